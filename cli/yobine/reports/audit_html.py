"""An audit as one HTML page, which needs no network and runs no script."""

from collections.abc import Sequence

from yobine.reports import audit_plot, audit_words
from yobine.reports.pages import environment
from yobine.terminal import rulebook_line
from yobine_conformance.audit.charts import Chart
from yobine_conformance.audit.report import AuditReport, Result

_MOST_OF_A_RESULT = 200


def audit_html(report: AuditReport, charts: Sequence[Sequence[Chart]]) -> str:
    plots = [
        [plot for chart in own for plot in audit_plot.plots_of(chart, file.findings)]
        for file, own in zip(report.files, charts, strict=True)
    ]
    page = environment().get_template("audit.html")
    return page.render(
        report=report,
        rules={rule.id: rule for rule in report.rules},
        rulebook=rulebook_line(report.rulebook),
        plots=plots,
        frame=audit_plot,
        words=audit_words,
        results=list(Result),
        most=_MOST_OF_A_RESULT,
    )

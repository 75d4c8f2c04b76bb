"""`yobine audit`."""

from typing import Annotated

from click.exceptions import Exit

from yobine.commands.options import COULD_NOT_RUN, FINDING, HOLDS, Jobs, Json, Rules
from yobine.commands.parameters import Argument, Option
from yobine.files.outputs import check_targets, deliver, save
from yobine.terminal import progress_bar, show
from yobine_spec.errors import BadFile, BadInput, quoted
from yobine_spec.rulebook.files import load_rulebook

_Widening = Annotated[int, Option(metavar="N", help="With --base: the multiple of that width.")]


def audit(
    files: Annotated[
        list[str],
        Argument(
            metavar="FILE...", help="Order logs, time and sales, or daily prices; - for input."
        ),
    ],
    venue: Annotated[
        str | None, Option(metavar="VENUE", help="Where they traded, if they do not say: tokyo.")
    ] = None,
    issue: Annotated[
        str | None, Option(metavar="CODE", help="For --actions: the issue of a file with none.")
    ] = None,
    date: Annotated[
        str | None, Option(metavar="YYYY-MM-DD", help="The day of a file that has no dates.")
    ] = None,
    base: Annotated[
        str | None, Option(metavar="YEN", help="The base price of a file's only or earliest day.")
    ] = None,
    widen_upper: _Widening = 1,
    widen_lower: _Widening = 1,
    last: Annotated[
        str | None,
        Option(
            metavar="YEN", help="A log begins in continuous trading, at this price, with no book."
        ),
    ] = None,
    lot: Annotated[int | None, Option(metavar="SHARES", help="The trading unit.")] = None,
    tick_table: Annotated[
        str | None, Option(metavar="KIND", help="general, fine or etf; general before it began.")
    ] = None,
    actions: Annotated[
        str | None,
        Option(
            metavar="FILE", help="CSV by date and issue: splits, dividends, bases, lots, tables."
        ),
    ] = None,
    column: Annotated[
        list[str] | None,
        Option(metavar="NAME=HEADING", help="Where a column is, by heading or number. Repeatable."),
    ] = None,
    date_format: Annotated[
        str | None, Option(metavar="FORMAT", help="For dates with the year last, as in %m/%d/%Y.")
    ] = None,
    max_findings: Annotated[
        int | None, Option(metavar="N", help="Kept of each result for each file; by default 1,000.")
    ] = None,
    jobs: Jobs = None,
    scheduler: Annotated[
        str | None, Option(metavar="ADDRESS", help="Run the shards on this Dask cluster.")
    ] = None,
    rules: Rules = None,
    json: Json = None,
    csv: Annotated[
        str | None, Option(metavar="FILE", help="Also write the findings as CSV.")
    ] = None,
    html: Annotated[
        str | None, Option(metavar="FILE", help="Also write one HTML page, with plots.")
    ] = None,
) -> None:
    """Check logs and price files against the rules in force on each date.

    Exit status: 0, no violation; 1, a violation; 2, a file is cut short or has nothing to check.
    """
    from yobine.api.audit import Facts, run_audit
    from yobine.reports.audit_text import audit_lines

    _check_targets({"--json": json, "--csv": csv, "--html": html}, [*files, actions])
    facts = Facts(
        venue=venue,
        issue=issue,
        date=date,
        base=base,
        widen_upper=widen_upper,
        widen_lower=widen_lower,
        last=last,
        lot=lot,
        tick_table=tick_table,
        actions=actions,
        columns=_mapping(column or []),
        date_format=date_format,
        max_findings=max_findings,
    )
    with progress_bar() as progress:
        report, charts = run_audit(
            files, facts, load_rulebook(rules), jobs, scheduler, progress, plots=html is not None
        )
    deliver(report, audit_lines(report), json)
    if csv is not None:
        from yobine.reports.audit_csv import audit_csv

        save(csv, audit_csv(report))
    if html is not None:
        from yobine.reports.audit_html import audit_html

        save(html, audit_html(report, charts).encode())
    show([f"yobine: {file.error}" for file in report.files if file.error], error=True)
    raise Exit(HOLDS if report.ok else FINDING if report.verdict == "violation" else COULD_NOT_RUN)


def _check_targets(targets: dict[str, str | None], inputs: list[str | None]) -> None:
    """`--json *.csv` would take the first file that was meant to be audited for the report."""
    from yobine_conformance.audit.files.layout import holds_trading

    check_targets(targets, *inputs)
    for option, target in targets.items():
        if target and holds_trading(target):
            raise BadFile(
                target, None, f"looks like a file to audit, and {option} would replace it"
            )


def _mapping(pairs: list[str]) -> dict[str, str]:
    mapping: dict[str, str] = {}
    for pair in (
        one for each in pairs for one in (each.split(",") if each.count("=") > 1 else [each])
    ):
        name, _, heading = (part.strip() for part in pair.partition("="))
        if not heading or name in mapping:
            raise BadInput(f"--column takes NAME=HEADING, once for each name; not {quoted(pair)}")
        mapping[name] = heading
    return mapping

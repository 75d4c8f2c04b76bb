"""An audit's findings as CSV, with a row for each, after one for each file's verdict."""

import csv
import io
from collections.abc import Iterator
from decimal import Decimal

from yobine.reports import audit_words as words
from yobine_conformance.audit.files.cells import as_a_cell
from yobine_conformance.audit.report import AuditReport, FileReport

_COLUMNS = (
    *("format", "file", "about", "result", "line", "last_line", "rows", "issue", "date", "time"),
    *("price", "check", "rule", "clause", "message", "missing"),
)


def audit_csv(report: AuditReport) -> bytes:
    clauses = {rule.id: "; ".join(map(str, rule.sources)) for rule in report.rules}
    writer = csv.DictWriter(text := io.StringIO(), _COLUMNS, extrasaction="ignore")
    writer.writeheader()
    for file in report.files:
        for row in _rows(file):
            row |= {
                "format": report.format,
                "file": file.file,
                "clause": clauses.get(str(row.get("rule"))),
            }
            writer.writerow({name: _cell(value) for name, value in row.items()})
    # Without the mark, Excel takes Japanese text for CP932.
    return text.getvalue().encode("utf-8-sig", "backslashreplace")


def _rows(file: FileReport) -> Iterator[dict[str, object]]:
    message = file.error or words.extent(file)
    yield {"about": "file", "result": file.verdict, "rows": file.rows, "message": message}
    for finding in file.findings:
        yield {"about": "finding"} | {
            name: getattr(finding, name, None) for name in _COLUMNS if name != "about"
        }
    for result, count in file.unlisted.items():
        yield {
            "about": "unlisted",
            "result": result,
            "rows": count,
            "message": "Beyond --max-findings",
        }


def _cell(value: object) -> str:
    if value is None or isinstance(value, int | Decimal):
        return "" if value is None else str(value)
    return as_a_cell(str(value))

"""A log as a table, with a row for each request and each event."""

from collections.abc import Iterator
from operator import itemgetter

from yobine_conformance.audit.files.layout import Layout, cells_of
from yobine_conformance.audit.files.rows import MAY_BE_CUT, evened, is_no_row, numbered_rows
from yobine_conformance.audit.files.text import Text
from yobine_conformance.audit.logs.records import END, Record, unreadable
from yobine_conformance.audit.logs.spelling import OWN, Spelling
from yobine_spec.errors import BadInput


def csv_records(text: Text, layout: Layout, date_format: str | None) -> Iterator[Record]:
    record_of, columns = Spelling(date_format).record, layout.columns
    separator, width = layout.separator, layout.width
    # A column that the file lacks is read from an empty cell, put at the end of each row.
    own = itemgetter(*(columns.get(name, -1) for name in OWN))
    cells: list[str] = []

    def by_name() -> dict[str, str]:
        return {name: cells[at] for name, at in columns.items()}

    for line, row in numbered_rows(text, layout):
        cells, issue = row.split(separator), None
        try:
            if len(cells) != width or '"' in row or " " in row:
                cells = [cell.strip() for cell in _cells(row, layout, line == text.unended)]
            cells.append("")
            if line == text.unended and cells[-2] and own(cells)[0] != END:
                raise BadInput(MAY_BE_CUT)
            issue = cells[columns.get("issue", -1)]
            yield record_of(line, own(cells), by_name)
        except BadInput as cause:
            if issue is None or not is_no_row(cells[:-1], layout):
                yield unreadable(line, cause, issue)


def _cells(row: str, layout: Layout, is_unended: bool) -> list[str]:
    """A row may leave off the empty cells at its end, unless the file could have been cut there."""
    cells = cells_of(row, layout.separator)
    return evened(cells, layout.width, ragged=not is_unended) or [""] * layout.width

"""A log as a table, with a row for each request and each event."""

from collections.abc import Iterator
from operator import itemgetter

from yobine_conformance.audit.files.layout import Layout
from yobine_conformance.audit.files.rows import is_no_row, rows_of
from yobine_conformance.audit.files.text import Text
from yobine_conformance.audit.logs.records import Record, unreadable
from yobine_conformance.audit.logs.spelling import OWN, Spelling
from yobine_spec.errors import BadInput


def csv_records(text: Text, layout: Layout, date_format: str | None) -> Iterator[Record]:
    record_of, columns = Spelling(date_format).record, layout.columns
    # A column that the file lacks is read from an empty cell, put at the end of each row.
    own = itemgetter(*(columns.get(name, -1) for name in OWN))
    broken: list[Record] = []
    cells: list[str] = []

    def note(line: int, cause: object) -> None:
        broken.append(unreadable(line, cause))

    def by_name() -> dict[str, str]:
        return {name: cells[at] for name, at in columns.items()}

    for line, cells in rows_of(text, layout, note, ragged=True):
        while broken:
            yield broken.pop(0)
        cells.append("")
        try:
            yield record_of(line, own(cells), by_name)
        except BadInput as cause:
            if not is_no_row(cells[:-1], layout):
                yield unreadable(line, cause, own(cells)[1])
    yield from broken

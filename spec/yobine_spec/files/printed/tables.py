"""Finding the price tables in a notice, and taking one edition of one."""

import re
from collections.abc import Iterator, Sequence
from itertools import takewhile
from typing import NamedTuple

from yobine_spec.errors import BadFile, quoted
from yobine_spec.files.amounts import check_unit
from yobine_spec.files.printed.headings import (
    Edition,
    bare_under,
    columns_by_edition,
    edition_called,
    has_remarks,
    is_a_header,
)
from yobine_spec.files.printed.lines import Line, lines_in
from yobine_spec.files.printed.rows import Rows, is_all_figures_and_marks, looks_like_a_row
from yobine_spec.files.printed.workbooks import lines_in_workbook
from yobine_spec.files.sheets import key_of
from yobine_spec.files.text import WORKBOOKS, decoded
from yobine_spec.rulebook.table_files import Kind, WrittenRow, merged

_LINES_OF_HEADING = 4
_FIGURE = re.compile(r"[~〜]? ?[¥\\]?\d")
# Not a date, or a clause's number.
_LIKE_A_ROW = re.compile(r"\d ?円|以 ?下|未 ?満|〃|^[~〜¥\\ ]*\d[\d,]*+(?![年/)]|-\d|\.(?!\d))")


class PrintedTable(NamedTuple):
    first_row: Line
    kind: Kind
    editions: dict[Edition, list[WrittenRow]]


def tables_in(file: str, data: bytes) -> list[PrintedTable]:
    is_workbook = data.startswith(WORKBOOKS)
    lines = lines_in_workbook(file, data) if is_workbook else lines_in(file, decoded(file, data)[0])
    if not (tables := list(_tables(iter(lines)))):
        raise BadFile(file, None, "no table here: no row begins with a price and 以下 or 未満")
    for line in lines:
        check_unit(line.file, line.number, line.text, is_a_heading=False)
    return tables


def chosen(
    file: str, tables: Sequence[PrintedTable], table: str | None, column: str | None
) -> tuple[Kind, list[WrittenRow]]:
    """`table` is a kind, or a number from 1. Either choice is needed only where there is one."""
    numbered = list(enumerate(tables, start=1))
    fitting = [one for number, one in numbered if table in (None, one.kind, str(number))]
    if len(fitting) != 1:
        listed = "; ".join(f"{n}: {t.kind}, from line {t.first_row.number}" for n, t in numbered)
        raise BadFile(file, None, f"choose one table with --table, by kind or number ({listed})")
    (found,) = fitting
    wanted = None if column is None else key_of(edition_called(column))
    rows = [rows for name, rows in found.editions.items() if wanted in (None, key_of(name))]
    if len(rows) != 1:
        names = ", ".join(map(quoted, filter(None, found.editions)))
        cause = (
            f"choose one of {names} with --column" if names else "there is no --column to choose"
        )
        raise found.first_row.error(cause)
    return found.kind, list(merged(rows[0]))


def _tables(lines: Iterator[Line]) -> Iterator[PrintedTable]:
    above: list[Line] = []
    ended = False
    for line in lines:
        above = [one for one in above[-_LINES_OF_HEADING:] if one.file == line.file]
        bare = bare_under(above[-1]) if above and _FIGURE.match(line.text) else None
        first = _without_its_remark(line, above)
        if looks_like_a_row(first) or bare:
            yield _table(above, Rows(first, bare), first, lines)
            above, ended = [], True
        elif ended and len(line.cells) > 1 and all(map(_FIGURE.match, line.cells)):
            raise line.error("a row after the table's last, which has no upper bound")
        else:
            above, ended = [*above, line], False


def _without_its_remark(line: Line, above: Sequence[Line]) -> Line:
    """A remark that reads as a price is left, and makes one value too many."""
    is_a_remark = len(line.cells) > 1 and not is_all_figures_and_marks(line.cells[-1])
    dropped = is_a_remark and any(map(has_remarks, above[-2:]))
    return line._replace(cells=line.cells[:-1], places=line.places[:-1]) if dropped else line


def _table(above: list[Line], rows: Rows, first: Line, lines: Iterator[Line]) -> PrintedTable:
    for line in above:
        check_unit(line.file, line.number, line.text)
    # Where rows give only their upper bounds, nothing else would show that the first is lost.
    for line in takewhile(lambda line: not is_a_header(line), reversed(above)):
        if _LIKE_A_ROW.search(line.text):
            raise line.error("this looks like the table's first row, but cannot be read as one")
    columns = columns_by_edition(above, rows.kind, rows.columns, first)
    last, repeated = first, [line.cells for line in above]
    while not rows.is_complete:
        if (following := next(lines, None)) is None or following.file != first.file:
            raise last.error("the table ends with no row for the prices above this one")
        if following.cells not in repeated:  # as on a new page
            rows.add(last := _without_its_remark(following, above))
    editions = {
        edition: [row._replace(values=tuple(row.values[at] for at in places)) for row in rows.read]
        for edition, places in columns.items()
    }
    return PrintedTable(first, rows.kind, editions)

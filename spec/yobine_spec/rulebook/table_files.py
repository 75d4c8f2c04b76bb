"""Reading a price table from CSV."""

import csv
import io
from collections.abc import Iterator, Sequence
from pathlib import Path

from yobine_spec.errors import BadFile, BadInput, quoted
from yobine_spec.rulebook.text_files import read_text
from yobine_spec.tables import LimitRow, LimitTable, TickRow, TickTable
from yobine_spec.units import Price, from_yen, show_yen

MOST_ROWS = 200

_Row = tuple[Price, Price | None, list[Price]]


def read_tick_table(folder: Path, name: str) -> TickTable:
    rows = _read_rows(folder / name, ("up_to", "tick"))
    return TickTable(name, tuple(TickRow(start, end, *values) for start, end, values in rows))


def read_limit_table(folder: Path, name: str) -> LimitTable:
    rows = _read_rows(folder / name, ("below", "width", "step"))
    return LimitTable(name, tuple(LimitRow(start, end, *values) for start, end, values in rows))


def _read_rows(path: Path, header: Sequence[str]) -> Iterator[_Row]:
    """Each row's two bounds and its values. A row starts where the one before it ends."""
    lines = list(_read_lines(path))
    if not lines or [cell.lower() for cell in lines[0][1]] != list(header):
        raise BadFile(path, lines[0][0] if lines else 1, f"the header must be {','.join(header)}")
    if not 1 <= len(lines) - 1 <= MOST_ROWS:
        raise BadFile(path, lines[-1][0], f"a table has from 1 to {MOST_ROWS} rows")
    start = 0
    for line, cells in lines[1:]:
        try:
            if len(cells) != len(header):
                raise BadInput(f"{len(cells)} cells, where the header has {len(header)}")
            end = _bound(header[0], cells[0], start, is_last=line == lines[-1][0])
            yield start, end, list(map(_amount, header[1:], cells[1:]))
        except BadInput as error:
            raise BadFile(path, line, error) from None
        start = end or start


def _read_lines(path: Path) -> Iterator[tuple[int, list[str]]]:
    reader = csv.reader(io.StringIO(read_text(path), newline=""), strict=True)
    try:
        for cells in reader:
            if any(cell.strip() for cell in cells):
                yield reader.line_num, [cell.strip() for cell in cells]
    except csv.Error as error:
        raise BadFile(path, reader.line_num, f"not valid CSV: {error}") from None


def _bound(column: str, cell: str, start: Price, *, is_last: bool) -> Price | None:
    if is_last:
        if cell:
            raise BadInput(f"{column} must be empty in the last row, or higher prices have no row")
        return None
    if not cell:
        raise BadInput(f"{column} is empty, which only the last row's may be")
    end = _amount(column, cell)
    if end <= start:
        raise BadInput(f"{column} {show_yen(end)} is not above the last row's {show_yen(start)}")
    return end


def _amount(column: str, cell: str) -> Price:
    try:
        amount = from_yen(cell)
    except BadInput as error:
        raise BadInput(f"{column}: {error}") from None
    if amount <= 0:
        raise BadInput(f"{column}: {quoted(cell)} is not above zero")
    return amount

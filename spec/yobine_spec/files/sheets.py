"""Reading named columns from a CSV file as people save one: any usual encoding or separator."""

import csv
import io
import re
from collections.abc import Collection, Iterable, Iterator, Mapping, Sequence
from functools import lru_cache
from itertools import compress, islice
from operator import not_
from pathlib import Path
from typing import NamedTuple

from yobine_spec.errors import BadFile, quoted
from yobine_spec.files.amounts import plain
from yobine_spec.files.text import decoded, read_bytes

Columns = Mapping[str, Sequence[str]]
"""Each column's name, and the other headings that it may have."""

_SEPARATORS = ",;\t"
# These change what a heading means, where other punctuation does not.
_SIGNS = "<>=≤≥≦≧%"
_LONGEST_LINE = 50_000
_MOST_TITLE_LINES = 20
_THOUSANDS = re.compile(r"0\d\d")
_SPREADSHEET_ERROR = re.compile(r"#(N/A|[A-Z/0]+[!?]|#+)")


class Sheet(NamedTuple):
    rows: list[tuple[int, dict[str, str]]]
    """Each with its line. Cells are trimmed, and full-width letters and digits made plain."""
    titles: list[tuple[int, list[str]]]
    """The lines above the header, as cells."""
    header_line: int
    ignored: list[str]
    """The headings of columns that were not asked for."""
    strays: list[int]
    """The lines with a cell under no heading; a first column that numbers the rows apart."""
    encoding: str = "utf-8"

    @property
    def notes(self) -> list[str]:
        """Whatever was guessed or passed over, for the user to see."""
        guessed = ["Read as CP932 (Shift_JIS), since it is not UTF-8"]
        return [
            *(guessed if self.encoding == "cp932" else []),
            *(f"Skipped line {at}, above the header" for at, _ in self.titles),
            *(f"Ignored the column {quoted(heading)}" for heading in self.ignored),
        ]


def read_sheet(name: str, data: bytes, columns: Columns, required: Collection[str]) -> Sheet:
    text, encoding = decoded(name, data)
    return sheet_in(name, text, columns, required)._replace(encoding=encoding)


def sheet_in(
    name: str, text: str, columns: Columns, required: Collection[str], most_rows: int | None = None
) -> Sheet:
    lines = io.StringIO(text, newline="").readlines()
    if long := next((at for at, line in enumerate(lines, 1) if len(line) > _LONGEST_LINE), None):
        raise BadFile(name, long, f"a line has at most {_LONGEST_LINE:,} characters")
    known = {key_of(h): column for column, others in columns.items() for h in (column, *others)}
    skipped, separator = _header(name, lines, known, required)
    records = _records(name, lines, skipped, separator)
    header_line, headings = next(records)
    found = [known.get(key_of(heading)) for heading in headings]
    if twice := next((column for column in columns if found.count(column) > 1), None):
        raise BadFile(name, header_line, f"two columns are headed as {twice}")
    body = list(islice(records, most_rows))
    rows = [(line, _row(name, line, found, cells)) for line, cells in body]
    strays = [line for line, cells in body if any(compress(cells[1:], map(not_, headings[1:])))]
    if beyond := next(records, None):
        raise BadFile(name, beyond[0], f"more than {most_rows} rows")
    above = enumerate(lines[:skipped], start=1)
    titles = [(at, _cells(title.split(separator))) for at, title in above if title.strip()]
    ignored = [h for h, column in zip(headings, found, strict=True) if h and not column]
    return Sheet(rows, titles, header_line, ignored, strays)


def read_lines(path: Path) -> list[str]:
    """A plain list, in any of the same encodings."""
    return io.StringIO(decoded(path, read_bytes(path))[0], newline=None).readlines()


def _row(name: str, line: int, found: Sequence[str | None], cells: Sequence[str]) -> dict[str, str]:
    row = {}
    for at, cell in enumerate(cells):
        column = found[at] if at < len(found) else None
        broken_off = not column and _THOUSANDS.fullmatch(cell) and cells[at - 1].isdigit()
        if cell and (at >= len(found) or broken_off):
            raise BadFile(name, line, "the row has too many cells: quote a number such as 1,000")
        if column and _SPREADSHEET_ERROR.fullmatch(cell):
            raise BadFile(name, line, f"{column} holds a spreadsheet's error, {cell}")
        if column and cell:
            row[column] = cell
    return row


def _cells(record: Iterable[str]) -> list[str]:
    return [cell and plain(cell) for cell in record]


def _header(
    name: str, lines: Sequence[str], known: Mapping[str, str], required: Collection[str]
) -> tuple[int, str]:
    """How many lines come before it, and its separator."""
    nearest: tuple[int, list[str]] = 0, list(required)
    for skipped, line in enumerate(lines[:_MOST_TITLE_LINES]):
        for separator in _SEPARATORS:
            found = {
                known.get(key_of(cell.strip().strip('"'))) for cell in set(line.split(separator))
            }
            missing = [column for column in required if column not in found]
            if not missing:
                return skipped, separator
            nearest = min(nearest, (skipped, missing), key=lambda one: len(one[1]))
    cause = f"the header has no {' or '.join(nearest[1])}" if lines else "empty"
    raise BadFile(name, nearest[0] + 1, f"{cause}: it needs the columns {', '.join(required)}")


def _records(
    name: str, lines: Sequence[str], skipped: int, separator: str
) -> Iterator[tuple[int, list[str]]]:
    reader = csv.reader(lines[skipped:], delimiter=separator, skipinitialspace=True, strict=True)
    try:
        for record in reader:
            if any(cells := _cells(record)):
                yield skipped + reader.line_num, cells
    except csv.Error as error:
        raise BadFile(name, skipped + reader.line_num, f"not valid CSV: {quoted(error)}") from None


@lru_cache(maxsize=1_024)  # every command reads nine tables, each under the same headings
def key_of(heading: str) -> str:
    return "".join(c for c in plain(heading).casefold() if c.isalnum() or c in _SIGNS)

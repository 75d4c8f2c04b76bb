"""Reading named columns from a CSV file as people save one: any usual encoding or separator."""

import codecs
import csv
import io
import re
from collections.abc import Collection, Iterable, Iterator, Mapping, Sequence
from contextlib import suppress
from pathlib import Path
from typing import NamedTuple
from unicodedata import normalize

from yobine_spec.errors import BadFile, quoted
from yobine_spec.rulebook.text_files import read_bytes

Columns = Mapping[str, Sequence[str]]
"""Each column's name, and the other headings that it may have."""

_SEPARATORS = ",;\t"
_MOST_TITLE_LINES = 20
_THOUSANDS = re.compile(r"0\d\d")
_SPREADSHEET_ERROR = re.compile(r"#(N/A|[A-Z/0]+[!?]|#+)")
_WORKBOOKS = (b"PK\x03\x04", b"\xd0\xcf\x11\xe0")


class Sheet(NamedTuple):
    rows: list[tuple[int, dict[str, str]]]
    """Each with its line. Cells are trimmed, and full-width letters and digits made plain."""
    titles: list[tuple[int, list[str]]]
    """The lines above the header, as cells."""
    notes: list[str]
    """Whatever was guessed or passed over, for the user to see."""


def read_sheet(name: str, data: bytes, columns: Columns, required: Collection[str]) -> Sheet:
    text, encoding = _decoded(name, data)
    lines = io.StringIO(text, newline="").readlines()
    known = {_key(h): column for column, others in columns.items() for h in (column, *others)}
    skipped, separator = _header(name, lines, known, required)
    (line, headings), *records = _records(name, lines, skipped, separator)
    found = [known.get(_key(heading)) for heading in headings]
    if twice := next((column for column in columns if found.count(column) > 1), None):
        raise BadFile(name, line, f"two columns are headed as {twice}")
    rows = [(line, _row(name, line, found, cells)) for line, cells in records]
    above = enumerate(lines[:skipped], start=1)
    titles = [(at, _cells(title.split(separator))) for at, title in above if title.strip()]
    ignored = (h for h, column in zip(headings, found, strict=True) if h and not column)
    notes = [
        *(["Read as CP932 (Shift_JIS), since it is not UTF-8"] if encoding == "cp932" else []),
        *(f"Skipped line {at}, above the header" for at, _ in titles),
        *(f"Ignored the column {quoted(heading)}" for heading in ignored),
    ]
    return Sheet(rows, titles, notes)


def read_lines(path: Path) -> list[str]:
    """A plain list, in any of the same encodings."""
    return io.StringIO(_decoded(str(path), read_bytes(path))[0], newline=None).readlines()


def _row(name: str, line: int, found: Sequence[str | None], cells: Sequence[str]) -> dict[str, str]:
    row = {}
    for at, cell in enumerate(cells):
        column = found[at] if at < len(found) else None
        broken_off = not column and _THOUSANDS.fullmatch(cell) and cells[at - 1].isdigit()
        if cell and (at >= len(found) or broken_off):
            raise BadFile(name, line, "more cells than were meant: quote a number such as 1,000")
        if column and _SPREADSHEET_ERROR.fullmatch(cell):
            raise BadFile(name, line, f"{column} holds a spreadsheet's error, {cell}")
        if column and cell:
            row[column] = cell
    return row


def _cells(record: Iterable[str]) -> list[str]:
    return [normalize("NFKC", cell).strip() for cell in record]


def _decoded(name: str, data: bytes) -> tuple[str, str]:
    if data.startswith(_WORKBOOKS):
        raise BadFile(name, None, "a workbook: save the sheet as CSV")
    encodings = ["utf-8-sig"] if data.startswith(codecs.BOM_UTF8) else ["utf-8", "cp932"]
    if data.startswith((codecs.BOM_UTF16_LE, codecs.BOM_UTF16_BE)):
        encodings = ["utf-16"]
    elif b"\0" in data:
        raise BadFile(name, None, "not text, or UTF-16 with no mark: save it as UTF-8")
    for encoding in encodings:
        with suppress(UnicodeDecodeError):
            return data.decode(encoding), encoding
    line = data.decode(encodings[0], "replace").partition("\ufffd")[0].count("\n") + 1
    raise BadFile(name, line, "not UTF-8, UTF-16 or CP932: save it as UTF-8")


def _header(
    name: str, lines: Sequence[str], known: Mapping[str, str], required: Collection[str]
) -> tuple[int, str]:
    """How many lines come before it, and its separator."""
    nearest: tuple[int, list[str]] = 0, list(required)
    for skipped, line in enumerate(lines[:_MOST_TITLE_LINES]):
        for separator in _SEPARATORS:
            found = {known.get(_key(cell.strip().strip('"'))) for cell in line.split(separator)}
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


def _key(heading: str) -> str:
    return "".join(c for c in normalize("NFKC", heading).casefold() if c.isalnum())

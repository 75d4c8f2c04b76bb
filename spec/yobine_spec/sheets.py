"""Reading named columns from a CSV file as people save one: any usual encoding or separator."""

import codecs
import csv
import io
from collections.abc import Collection, Iterator, Mapping, Sequence
from contextlib import suppress
from typing import NamedTuple
from unicodedata import normalize

from yobine_spec.errors import bad_file, quoted

Columns = Mapping[str, Sequence[str]]
"""Each column's name, and the other headings that it may have."""

_SEPARATORS = ",;\t"
_MOST_TITLE_LINES = 20
_WORKBOOKS = (b"PK\x03\x04", b"\xd0\xcf\x11\xe0")


class Sheet(NamedTuple):
    rows: list[tuple[int, dict[str, str]]]
    """Each with its line. Cells are trimmed, and full-width letters and digits made plain."""
    ignored: list[str]
    """The headings of any other columns."""


def read_sheet(name: str, data: bytes, columns: Columns, required: Collection[str]) -> Sheet:
    lines = io.StringIO(_decoded(name, data), newline="").readlines()
    known = {_key(h): column for column, others in columns.items() for h in (column, *others)}
    skipped, separator = _header(name, lines, known, required)
    (line, headings), *records = _records(name, lines, skipped, separator)
    found = [known.get(_key(heading)) for heading in headings]
    if twice := next((column for column in columns if found.count(column) > 1), None):
        raise bad_file(name, line, f"two columns are headed as {twice}")
    rows = []
    for line, cells in records:
        if any(cells[len(headings) :]):
            cause = f"more cells than the header's {len(headings)}: quote a number such as 1,000"
            raise bad_file(name, line, cause)
        rows.append((line, {c: cell for c, cell in zip(found, cells, strict=False) if c and cell}))
    return Sheet(rows, [h for h, column in zip(headings, found, strict=True) if h and not column])


def _decoded(name: str, data: bytes) -> str:
    if data.startswith(_WORKBOOKS):
        raise bad_file(name, None, "a workbook: save the sheet as CSV")
    encodings = ["utf-8-sig"] if data.startswith(codecs.BOM_UTF8) else ["utf-8", "cp932"]
    if data.startswith((codecs.BOM_UTF16_LE, codecs.BOM_UTF16_BE)):
        encodings = ["utf-16"]
    elif b"\0" in data:
        raise bad_file(name, None, "not text, or UTF-16 with no mark: save it as UTF-8")
    for encoding in encodings:
        with suppress(UnicodeDecodeError):
            return data.decode(encoding)
    line = data.decode(encodings[0], "replace").partition("\ufffd")[0].count("\n") + 1
    raise bad_file(name, line, "not UTF-8, UTF-16 or CP932: save it as UTF-8")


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
    cause = f"the header has no {' or '.join(nearest[1])}: it needs {', '.join(required)}"
    raise bad_file(name, nearest[0] + 1, cause if lines else f"empty, and {cause}")


def _records(
    name: str, lines: Sequence[str], skipped: int, separator: str
) -> Iterator[tuple[int, list[str]]]:
    reader = csv.reader(lines[skipped:], delimiter=separator, skipinitialspace=True, strict=True)
    try:
        for record in reader:
            cells = [normalize("NFKC", cell).strip() for cell in record]
            if any(cells):
                yield skipped + reader.line_num, cells
    except csv.Error as error:
        raise bad_file(name, skipped + reader.line_num, f"not valid CSV: {quoted(error)}") from None


def _key(heading: str) -> str:
    return "".join(c for c in normalize("NFKC", heading).casefold() if c.isalnum())

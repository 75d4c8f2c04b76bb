"""The sheets of an xlsx workbook as lines of cells. No formula or macro in it is run."""

import io
import re
import zipfile
import zlib
from collections.abc import Iterator, Sequence
from decimal import Decimal
from html import unescape

from yobine_spec.errors import BadFile, YobineError, quoted
from yobine_spec.files.printed.lines import MOST_LINES, Line, line_of

MOST_BYTES_UNPACKED = 20_000_000
_MOST_PARTS = 1_000
_MOST_CELLS = 1_000_000
_MOST_COLUMNS = 26 * 27
_FORMAT = re.compile(rb"""\bformatCode\s*=\s*(["'])([^<]{0,1000}?)\1""")
_SHOWN_UNIT = re.compile("[銭百千万億]")
_PLACE = re.compile(
    rb"""<(?:\w+:)?(?:c|row)\s(?:[^<>]*?\s)?r\s*=\s*["']\$?([A-Za-z]*)\$?(\d+)["']"""
)


def lines_in_workbook(file: str, data: bytes) -> list[Line]:
    try:
        from python_calamine import CalamineError, CalamineWorkbook
    except ImportError:
        raise YobineError("reading xlsx needs python-calamine: install the `xlsx` extra") from None
    _check_size(file, parts := list(_parts(file, data)))
    _check_formats(file, parts)
    try:
        book = CalamineWorkbook.from_filelike(io.BytesIO(data))
        sheets = {n: book.get_sheet_by_name(n).to_python(False) for n in book.sheet_names}
    except CalamineError as error:
        raise BadFile(file, None, f"not a readable xlsx workbook: {quoted(error)}") from None
    lines = (
        line_of(f"{file}[{name}]", number, map(_as_text, row))
        for name, rows in sheets.items()
        for number, row in enumerate(rows, start=1)
    )
    return [line for line in lines if line.cells]


def _as_text(cell: object) -> str:
    """A workbook holds numbers in binary. Fifteen digits is what a spreadsheet shows of one."""
    return f"{Decimal(f'{cell:.15g}'):f}" if isinstance(cell, float) else str(cell)


def _check_formats(file: str, parts: Sequence[bytes]) -> None:
    """A cell that shows 10銭 may hold just 10."""
    for part in parts:
        for _, code in _FORMAT.findall(part):
            if unit := _SHOWN_UNIT.search(unescape(code.decode(errors="replace"))):
                cause = f"a number format adds the unit {quoted(unit[0])}: give the table in yen"
                raise BadFile(file, None, cause)


def _check_size(file: str, parts: Sequence[bytes]) -> None:
    """A sheet is unpacked as a full grid, so one stray cell far out would take all the memory."""
    cells = 0
    for part in parts:
        places = _PLACE.findall(part)
        rows = max((int(row[:9]) for _, row in places), default=0)
        columns = max((_column(letters[:4]) for letters, _ in places), default=0)
        cells += rows * columns
        if rows > MOST_LINES or columns > _MOST_COLUMNS or cells > _MOST_CELLS:
            cause = f"its sheets span more than {MOST_LINES:,} rows or {_MOST_CELLS:,} cells"
            raise BadFile(file, None, f"{cause}: copy the table to a new workbook")


def _column(letters: bytes) -> int:
    return sum((letter - 64) * 26**place for place, letter in enumerate(reversed(letters.upper())))


def _parts(file: str, data: bytes) -> Iterator[bytes]:
    left = MOST_BYTES_UNPACKED
    try:
        with zipfile.ZipFile(io.BytesIO(data)) as archive:
            if "xl/workbook.xml" not in archive.namelist():
                raise zipfile.BadZipFile("it has no workbook")
            for number, entry in enumerate(archive.infolist()):
                with archive.open(entry) as packed:
                    part = packed.read(left + 1)
                if (left := left - len(part)) < 0 or number >= _MOST_PARTS:
                    raise BadFile(file, None, f"unpacks to over {MOST_BYTES_UNPACKED:,} bytes")
                yield part
    except (zipfile.BadZipFile, zlib.error, RuntimeError, EOFError, ValueError, OSError) as error:
        cause = f"not an xlsx workbook ({quoted(error)}): save it as xlsx or CSV"
        raise BadFile(file, None, cause) from None

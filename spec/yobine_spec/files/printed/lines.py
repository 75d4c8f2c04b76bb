"""A text, Markdown or CSV file, or a sheet, as lines of cells."""

import csv
import io
import re
from collections.abc import Iterable, Iterator
from html import unescape
from typing import NamedTuple

from yobine_spec.errors import BadFile, BadInput
from yobine_spec.files.amounts import plain

MOST_LINES = 20_000
_LONGEST_LINE = 2_000

# Underlining and bold type are how the notices mark a change. Struck-out text is left, and refused.
_EMPHASIS = re.compile(r"</?(?:u|b|i|em|strong|ins)>|\*\*|__", re.IGNORECASE)
_BREAK = re.compile("<br ?/?>", re.IGNORECASE)
_RULING = re.compile(r"[-=:+|─━┼├┤┌┐└┘┬┴\s]*")


class Line(NamedTuple):
    file: str
    number: int
    cells: list[str]
    """Those that are not empty."""
    places: list[int]
    """The column of each."""
    width: int
    """How many it has, empty or not. With one, only spaces set its columns apart."""

    @property
    def is_divided(self) -> bool:
        return self.width > 1

    @property
    def text(self) -> str:
        return " ".join(self.cells)

    def error(self, cause: object) -> BadFile:
        return BadFile(self.file, self.number, cause)


def line_of(file: str, number: int, cells: Iterable[str]) -> Line:
    cleaned = [
        cell and " ".join(plain(_EMPHASIS.sub("", _BREAK.sub(" ", cell))).split()) for cell in cells
    ]
    places = [at for at, cell in enumerate(cleaned) if cell]
    return Line(file, number, [cleaned[at] for at in places], places, len(cleaned))


def lines_in(file: str, text: str) -> list[Line]:
    """Blank lines and rulings are left out."""
    raw = io.StringIO(text, newline=None).readlines()
    if len(raw) > MOST_LINES:
        raise BadFile(file, MOST_LINES + 1, f"more than {MOST_LINES:,} lines")
    is_csv = file.lower().endswith(".csv") and "\t" not in text
    lines = _records(file, raw) if is_csv else (_split(file, *one) for one in enumerate(raw, 1))
    return [line for line in lines if not _RULING.fullmatch(line.text)]


def _split(file: str, number: int, text: str) -> Line:
    if len(text) > _LONGEST_LINE:  # a paragraph of the notice, and no row
        return line_of(file, number, ["(a long line)"])
    text = unescape(text)
    for separator in "\t|│｜;":
        if separator in text:
            return line_of(file, number, map(_unquoted, text.split(separator)))
    return line_of(file, number, [text])


def _unquoted(cell: str) -> str:
    """A CSV reader will not do: it takes a ditto mark for the start of a quotation."""
    text = cell.strip()
    return text[1:-1].replace('""', '"') if len(text) > 2 and text[0] == text[-1] == '"' else cell


def _records(file: str, raw: list[str]) -> Iterator[Line]:
    has_semicolon = [";" in line for line in raw if line.strip()]
    separator = ";" if 2 * sum(has_semicolon) > len(has_semicolon) else ","
    reader = csv.reader(raw, delimiter=separator, skipinitialspace=True, strict=True)
    try:
        for cells in reader:
            if sum(map(len, cells)) + len(cells) // 10 > _LONGEST_LINE:
                raise BadInput("too long for a row")
            yield line_of(file, reader.line_num, cells)
    except (csv.Error, BadInput) as error:
        cause = f'not valid CSV: {error}. In CSV, a ditto mark is 〃 or """"'
        raise BadFile(file, reader.line_num, cause) from None

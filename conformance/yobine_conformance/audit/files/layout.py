"""Finding out what a file holds, and where its columns are."""

import csv
import re
from collections.abc import Iterator, Mapping, Sequence
from contextlib import suppress
from enum import Enum
from itertools import islice
from pathlib import Path

from msgspec import Struct
from msgspec.structs import replace

from yobine_conformance.audit.files.cells import TooFine, is_blank, price_in
from yobine_conformance.audit.files.headings import COLUMNS, NEEDED, WITHOUT_A_HEADER
from yobine_conformance.audit.files.text import Text
from yobine_conformance.audit.report import Content
from yobine_spec.errors import BadFile, BadInput, quoted
from yobine_spec.files.amounts import check_unit, plain
from yobine_spec.files.sheets import key_of

_SEPARATORS = ",\t;|"
_MOST_TITLE_LINES, _MOST_LINES_BEFORE_FIX = 20, 200
_NOT_READ = "-"
_LONGEST_HEADER = 50_000
_UNIT = re.compile(r"(?<=.)(円|株|yen|jpy|shares|jst)$")
_LIKE_A_DATE = re.compile(r"\d{8}|\D{0,3}(\d+|元)\D+\d+\D+\d+.*|.*[A-Za-z]{3}.*\d{4}")


class Form(Enum):
    TABLE = "CSV"
    JSON_LINES = "JSON Lines"
    FIX = "FIX"


class Layout(Struct, frozen=True):
    content: Content
    form: Form = Form.TABLE
    separator: str = ","
    above: int = 0
    """How many lines come before the first row."""
    width: int = 0
    columns: dict[str, int] = {}
    header: tuple[str, ...] = ()
    notes: tuple[str, ...] = ()


def cells_of(line: str, separator: str) -> list[str]:
    """A row is one line, so that a stray quotation mark cannot swallow the rows after it."""
    if '"' not in line:
        return line.split(separator)
    try:
        return next(csv.reader((line,), delimiter=separator, skipinitialspace=True, strict=True))
    except csv.Error as error:
        raise BadInput(f"not valid CSV: {error}") from None


def layout_of(text: Text, mapping: Mapping[str, str]) -> Layout:
    head = list(islice(text.lines(), _MOST_LINES_BEFORE_FIX))
    written = [line for line in map(str.strip, head) if line and not line.startswith("#")]
    if not written:
        raise BadFile(text.name, None, text.cut_short or "empty")
    if any(line.startswith("{") for line in written[:2]):
        return Layout(Content.ORDER_LOG, Form.JSON_LINES)
    if any("8=FIX" in line for line in written):
        return Layout(Content.ORDER_LOG, Form.FIX)
    lines = [line[:_LONGEST_HEADER] for line in head[:_MOST_TITLE_LINES]]
    return _table(text.name, lines, mapping)


def _candidates(lines: Sequence[str]) -> Iterator[tuple[int, str, list[str]]]:
    for at, line in enumerate(lines):
        for separator in (one for one in _SEPARATORS if one in line):
            with suppress(BadInput):
                yield at, separator, [plain(cell) for cell in cells_of(line, separator)]


def _table(name: str, lines: Sequence[str], mapping: Mapping[str, str]) -> Layout:
    unknown: tuple[int, list[str]] | None = None
    for at, separator, cells in _candidates(lines):
        is_a_row = _is_a_row(cells)
        try:
            layout = _headless(cells, mapping) if is_a_row else _headed(cells, mapping)
        except BadInput as cause:
            raise BadFile(name, at + 1, cause) from None
        if layout and is_a_row and not mapping and unknown and len(unknown[1]) >= len(cells):
            break  # a header that names its columns in some other order is not to be guessed at
        if layout:
            notes = *_titles(name, lines[:at]), *layout.notes
            above = at + (not is_a_row)
            return replace(layout, separator=separator, above=above, width=len(cells), notes=notes)
        if not is_a_row and sum(map(bool, cells)) > (len(unknown[1]) if unknown else 1):
            unknown = at + 1, [cell for cell in cells if cell]
    raise BadFile(name, unknown[0] if unknown else 1, _why_not(unknown and unknown[1], mapping))


def _titles(name: str, lines: Sequence[str]) -> Iterator[str]:
    for line, title in enumerate(lines, start=1):
        check_unit(name, line, plain(title), is_a_heading=False)
        if title.strip(" " + _SEPARATORS):
            yield f"Passed over line {line}, above the table"


def _why_not(headings: Sequence[str] | None, mapping: Mapping[str, str]) -> str:
    keys = {key_of(heading) for heading in headings or ()}
    for column, heading in mapping.items():
        if not heading.isdecimal() and heading != _NOT_READ and key_of(heading) not in keys:
            return f"--column {column}: no column is headed {quoted(heading)}"
    seen = f"the headings are {quoted(', '.join(headings), 200)}" if headings else "no table"
    return (
        f"{seen}. Daily prices need a close, trades a price and a time, and an order log an event,"
        " id, side and price: name them with --column NAME=HEADING or --column NAME=NUMBER"
    )


def _is_a_row(cells: Sequence[str]) -> bool:
    return any(map(_is_a_number, cells))


def _is_a_number(cell: str) -> bool:
    try:
        price_in(cell)
    except BadInput as error:
        return isinstance(error, TooFine)
    return True


def _headless(cells: Sequence[str], mapping: Mapping[str, str]) -> Layout | None:
    if mapping:
        by_number = all(place.isdecimal() for place in mapping.values())
        return _headed([""] * len(cells), mapping) if by_number else None
    prices = [_is_a_number(cell) or is_blank(cell) for cell in cells[1:5]]
    if len(prices) < 4 or not all(prices) or not _LIKE_A_DATE.fullmatch(cells[0]):
        return None
    columns = {column: at for at, column in enumerate(WITHOUT_A_HEADER[: len(cells)])}
    note = f"No header: the columns are taken as {', '.join(columns)}"
    return Layout(Content.DAILY_PRICES, columns=columns, notes=(note,))


def _headed(headings: Sequence[str], mapping: Mapping[str, str]) -> Layout | None:
    keys = [key_of(heading) for heading in headings]
    chosen = {name: _place(place, keys) for name, place in mapping.items() if place != _NOT_READ}
    for content, known in COLUMNS.items():
        if not chosen.keys() <= known.keys() or None in chosen.values():
            continue
        places = {column: [at] for column, at in chosen.items() if at is not None}
        for column in known.keys() - mapping.keys():
            names = [key_of(name) for name in (column, *known[column])]
            if found := [at for at in _headed_as(names, keys) if at not in chosen.values()]:
                places[column] = found
        if any(needed <= places.keys() for needed in NEEDED[content]):
            columns = {column: _only(column, at) for column, at in sorted(places.items())}
            unread = [h for at, h in enumerate(headings) if h and at not in columns.values()]
            notes = [f"Columns that are not read: {quoted(', '.join(unread), 200)}"] * bool(unread)
            return Layout(content, columns=columns, header=tuple(headings), notes=tuple(notes))
    return None


def _headed_as(names: Sequence[str], keys: Sequence[str]) -> list[int]:
    """Under the first of the names that any column has."""
    for name in names:
        if found := [at for at, key in enumerate(keys) if name in (key, _UNIT.sub("", key))]:
            return found
    return []


def _place(heading: str, keys: Sequence[str]) -> int | None:
    if heading.isdecimal():
        return int(heading) - 1 if len(heading) < 9 and 0 < int(heading) <= len(keys) else None
    return keys.index(key_of(heading)) if keys.count(key_of(heading)) == 1 else None


def _only(column: str, places: Sequence[int]) -> int:
    if len(places) > 1:
        raise BadInput(f"two columns are headed as {column}: choose with --column {column}=NUMBER")
    return places[0]


def holds_trading(file: str) -> bool:
    """Whether it is a log or a price file, as no report of ours is."""
    try:
        if not Path(file).is_file():
            return False
        layout = layout_of(text := Text(file, file), {})
        first = next(text.lines())
    except BadFile:
        return False
    if layout.form is Form.JSON_LINES:
        return '"op"' in first or '"event"' in first
    return "about" not in layout.header and not first.startswith("<!DOCTYPE")

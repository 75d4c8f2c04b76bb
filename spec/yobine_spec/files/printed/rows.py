"""The rows of a printed table: a range of prices, in words, and then a value for each column."""

import re
from collections.abc import Iterator
from enum import Enum
from typing import NamedTuple

from yobine_spec.errors import BadInput, quoted
from yobine_spec.files.amounts import AMOUNT
from yobine_spec.files.printed.headings import Bare
from yobine_spec.files.printed.lines import Line
from yobine_spec.rulebook.table_files import MOST_ROWS, Kind, WrittenRow, amount
from yobine_spec.units import YEN, Price, show_yen


class Mark(Enum):
    """Each value is the mark's letter in a row's shape. An amount's is N."""

    UP_TO = "u"
    BELOW = "b"
    OVER = "o"
    FROM = "f"
    DITTO = "d"
    LEFT = "l"
    TO = "-"


_SPELLINGS = {
    Mark.UP_TO: "以下",
    Mark.BELOW: "未満",
    Mark.OVER: "を?超え?",
    Mark.FROM: "以上",
    Mark.LEFT: "同左",
    Mark.DITTO: "〃|\"|”|“|′′|''|//|同上|同",
    Mark.TO: "[~〜]",
}
_MARKS = "|".join(f"(?P<{mark.name}>{spelling})" for mark, spelling in _SPELLINGS.items())
# A width is printed as 上下30円, for it goes both ways.
_TOKEN = re.compile(rf" ?(?:(?:上下|±)? ?(?P<amount>{AMOUNT})|{_MARKS})", re.ASCII)
_BEGINS_A_ROW = re.compile(rf"(?:[~〜]\s*)?{AMOUNT}\s*(?:{_MARKS})", re.ASCII)
_THE_REST = re.compile(r"above|over|and over|上記超|上記以上|それ以上", re.IGNORECASE)
_WORDS: dict[Kind, tuple[Mark, Mark]] = {
    "ticks": (Mark.OVER, Mark.UP_TO),
    "limits": (Mark.FROM, Mark.BELOW),
}
_FIRST = re.compile(r"(?:N[of])?-?N([ub])(?=[Ndl])")

Token = Mark | str


class Range(NamedTuple):
    start: Price | None
    """None where the row leaves it to be understood."""
    end: Price | None


def tokens_in(cell: str) -> Iterator[Token]:
    if "~~" in cell:
        raise BadInput(f"{quoted(cell)} has struck-out text: take it out")
    at = 0
    while at < len(cell):
        if not (found := _TOKEN.match(cell, at)):
            raise BadInput(f"{quoted(cell[at:].strip())} is no price, bound or ditto mark")
        yield found["amount"] or Mark[str(found.lastgroup)]
        at = found.end()


def is_all_figures_and_marks(cell: str) -> bool:
    return not _TOKEN.sub("", cell)


def shape_of(tokens: list[Token]) -> str:
    return "".join(token.value if isinstance(token, Mark) else "N" for token in tokens)


def looks_like_a_row(line: Line) -> bool:
    """It begins with a price and a bound. Prose that does so goes on in other words."""
    return bool(_BEGINS_A_ROW.match(line.text)) and len(_TOKEN.sub("", line.text)) < 6


class Rows:
    """Reads one table, a line at a time. Its first row settles the kind and the columns."""

    def __init__(self, first: Line, header: Bare | None) -> None:
        self.read: list[WrittenRow] = []
        self._above, self._bare = first, None if looks_like_a_row(first) else header
        self._has_said_its_start = False
        if self._bare:
            self.kind, self.columns = self._bare.kind, self._bare.columns
        elif opening := _FIRST.match(shape := shape_of(self._tokens(first))):
            self.kind = "ticks" if opening[1] == Mark.UP_TO.value else "limits"
            self.columns = len(shape) - opening.end()
        else:
            raise first.error("a table's first row is a price, then 以下 or 未満, then its values")
        if header and header.kind != self.kind:
            raise first.error("the header and this row disagree on whether a bound is included")
        self.add(first)

    @property
    def is_complete(self) -> bool:
        return self.read[-1].end is None

    def add(self, line: Line) -> None:
        tokens = self._tokens(line)
        try:
            if len(self.read) >= MOST_ROWS:
                raise BadInput(f"more than {MOST_ROWS} rows")
            bounds, values = self._parted(line, tokens)
            start = (self.read[-1].end or 0) if self.read else 0
            end = self._end_of(self._range(bounds, values), start)
            self.read.append(WrittenRow(line.number, start, end, tuple(self._values(values))))
        except BadInput as cause:
            raise line.error(cause) from None
        self._above = line

    def _tokens(self, line: Line) -> list[Token]:
        first, *rest = line.cells
        if self._bare and (word := _THE_REST.match(first)):
            first = first[word.end() :]
        try:
            return [token for cell in (first, *rest) for token in tokens_in(cell)]
        except BadInput as cause:
            raise line.error(cause) from None

    def _parted(self, line: Line, tokens: list[Token]) -> tuple[list[Token], list[Token]]:
        bounds, values = tokens[: -self.columns], tokens[-self.columns :]
        if not (
            re.fullmatch(f"[Ndl]{{{self.columns}}}", shape_of(values)) and self._is_aligned(line)
        ):
            raise BadInput(self._misfit)
        # With no bound this is the last row, or else one that has lost a value.
        is_shown_to_be_last = _THE_REST.match(line.text) or line.places[0] > self._above.places[0]
        if self._bare and not bounds and not (is_shown_to_be_last and self._bare.bounds == 1):
            raise BadInput(self._misfit)
        if self._bare and bounds and _THE_REST.match(line.text):
            raise BadInput(self._misfit)
        return bounds, values

    def _is_aligned(self, line: Line) -> bool:
        """Each value is a whole cell, under the one above it, counting from either end."""
        above, last = self._above, slice(-self.columns, None)
        if not line.is_divided:
            return True
        shifts = {a - b for a, b in zip(line.places[last], above.places[last], strict=False)}
        # A first row has one bound, and in Sapporo's notice takes a cell less than the rest.
        taken = max(line.places[: -self.columns], default=-1) + 1
        pushed = max(taken - above.places[last][0], 0)
        in_line = not above.is_divided or shifts in ({pushed}, {line.width - above.width})
        return in_line and all(len(list(tokens_in(cell))) == 1 for cell in line.cells[last])

    @property
    def _misfit(self) -> str:
        values = "1 value" if self.columns == 1 else f"{self.columns} values"
        return f"expected a range of prices and then {values}: a cell is empty, or is one too many"

    def _range(self, tokens: list[Token], values: list[Token]) -> Range:
        shape = shape_of(tokens)
        prices = [
            amount("bound", t) if t.strip("0円 ") else 0 for t in tokens if isinstance(t, str)
        ]
        return (
            self._worded(shape, prices, values)
            if not self._bare
            else self._of_figures(shape, prices, self._bare)
        )

    def _of_figures(self, shape: str, prices: list[Price], bare: Bare) -> Range:
        match shape.replace("-", ""), bare.bounds:
            case "", 1:
                return Range(None, None)
            case "N", _:
                is_a_start = bare.bounds == 2 and self.read
                return Range(prices[0], None) if is_a_start else Range(None, prices[0])
            case "NN", 2:
                return Range(*prices)
        raise BadInput(self._misfit)

    def _worded(self, shape: str, prices: list[Price], values: list[Token]) -> Range:
        lower, upper = (mark.value for mark in _WORDS[self.kind])
        if set(shape) & set("ubof") - {lower, upper}:
            words = "超 and 以下" if self.kind == "ticks" else "以上 and 未満"
            raise BadInput(
                f"this table's bounds are {words}: with others, a price has two rows or none"
            )
        # A ditto mark repeats the word above it, so there must have been one.
        lower = f"[{lower}d]" if self._has_said_its_start else lower
        if re.fullmatch(f"N{lower}-?N[{upper}d]", shape):
            self._has_said_its_start = True
            return Range(*prices)
        # Sapporo's last row has no word at all. Only a lower bound can equal the last upper one.
        wordless = shape == "N" and self._has_said_its_start and isinstance(values[0], str)
        if wordless or re.fullmatch(f"N{lower}-?", shape):
            return Range(prices[0], None)
        if re.fullmatch(f"-?N[{upper}d]", shape) and not self._has_said_its_start:
            return Range(None, prices[0])
        raise BadInput(self._misfit)

    def _end_of(self, stated: Range, start: Price) -> Price | None:
        from_the_floor = (start, stated.start, self.kind) == (0, YEN, "limits")
        if stated.start not in (None, start) and not from_the_floor:
            before = f"the row before ends at {show_yen(start)}" if start else "it is the first"
            raise BadInput(f"the row starts at {show_yen(stated.start or 0)}, but {before}")
        if stated.end is not None and stated.end <= start:
            raise BadInput(
                f"{show_yen(stated.end)} is not above the row's start, {show_yen(start)}"
            )
        return stated.end

    def _values(self, tokens: list[Token]) -> list[Price]:
        values: list[Price] = []
        for column, token in enumerate(tokens):
            if isinstance(token, str):
                values.append(amount(f"column {column + 1}", token))
            elif token is Mark.LEFT and values:
                values.append(values[-1])
            elif token is Mark.DITTO and self.read:
                values.append(self.read[-1].values[column])
            else:
                raise BadInput("a ditto mark in the first row or column repeats nothing")
        return values

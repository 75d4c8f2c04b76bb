"""Laying out a table's values as a share of the price, on two logarithmic axes."""

from collections.abc import Iterator, Sequence
from decimal import Context, Decimal
from fractions import Fraction
from itertools import count
from typing import NamedTuple

from yobine_spec.tables import LimitTable, TickTable
from yobine_spec.units import YEN, Price, show_yen

WIDTH, HEIGHT = 900, 320
LEFT, RIGHT, TOP, BOTTOM = 62, 858, 12, 276

_LOWEST, _HIGHEST = 100 * YEN, 100_000_000 * YEN
_MOST_MARKS = 12
_ROUGH = Context(prec=9)

Stairs = Sequence[tuple[Price, Price | None, Price]]
"""Each row's lower bound, upper bound and value."""


class Plot(NamedTuple):
    lines: list[str]
    """The points of each, in the order given."""
    x_ticks: list[tuple[int, str]]
    y_ticks: list[tuple[int, str]]


def stairs_of(table: TickTable | LimitTable) -> Stairs:
    if isinstance(table, TickTable):
        return [(row.above, row.up_to, row.tick) for row in table.rows]
    return [(row.at_least, row.below, row.width) for row in table.rows]


def share_plot(tables: Sequence[Stairs]) -> Plot:
    """Along a row the share falls as the price rises, which on these axes is a straight line."""
    lines = [list(_corners(stairs)) for stairs in tables]
    shares = [share for line in lines for _, share in line]
    marks = _round_shares(min(shares), max(shares))

    def y(share: Fraction) -> int:
        return BOTTOM - _along(share, marks[0], marks[-1], BOTTOM - TOP)

    decades = (_LOWEST * 10**power for power in range(len(str(_HIGHEST // _LOWEST))))
    return Plot(
        [" ".join(f"{_x(price)},{y(share)}" for price, share in line) for line in lines],
        [(_x(price), show_yen(price)) for price in decades],
        [
            (y(share), _percent(share))
            for share in marks
            if len(marks) <= _MOST_MARKS or _is_a_power(share)
        ],
    )


def _corners(stairs: Stairs) -> Iterator[tuple[Price, Fraction]]:
    for lower, upper, value in stairs:
        ends = max(lower, _LOWEST), min(upper or _HIGHEST, _HIGHEST)
        if ends[0] < ends[1]:
            yield from ((price, Fraction(value, price)) for price in ends)


def _round_shares(low: Fraction, high: Fraction) -> list[Fraction]:
    """Ones, twos and fives, from the last under `low` to the first over `high`."""
    marks: list[Fraction] = []
    for mark in (digit * Fraction(10) ** power for power in count(-12) for digit in (1, 2, 5)):
        marks = [mark] if mark < low else [*marks, mark]
        if mark > high:
            break
    return marks


def _is_a_power(share: Fraction) -> bool:
    return _decimal(share).normalize().as_tuple().digits == (1,)


def _x(price: Price) -> int:
    return LEFT + _along(Fraction(price), Fraction(_LOWEST), Fraction(_HIGHEST), RIGHT - LEFT)


def _along(value: Fraction, low: Fraction, high: Fraction, length: int) -> int:
    return round(_ROUGH.ln(_decimal(value / low)) / _ROUGH.ln(_decimal(high / low)) * length)


def _decimal(ratio: Fraction) -> Decimal:
    return _ROUGH.divide(Decimal(ratio.numerator), Decimal(ratio.denominator))


def _percent(share: Fraction) -> str:
    return f"{_decimal(share * 100).normalize():,f}%"

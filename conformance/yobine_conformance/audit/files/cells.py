"""Prices, quantities and flags as files write them, and text as it is safe to write in one."""

import re
from decimal import Decimal
from fractions import Fraction

from yobine_spec.errors import BadInput, quoted
from yobine_spec.files.amounts import parse_amount, plain
from yobine_spec.units import YEN, Price, Quantity, parse_shares

_BLANKS = frozenset({"", "-", "--", "---", "―", "ー", "null", "none", "nan", "n/a", "na"})
_DECIMAL = re.compile(r"(\d{1,12}|[1-9]\d{0,2}(?:,\d{3}){1,3})(?:\.(\d{1,30}))?", re.ASCII)
# A price that has been through a 32-bit float is within this share of what it was.
_NOISE, _DIGITS_OF_NOISE = Fraction(1, 10**7), 5
_FLAGS = {
    **dict.fromkeys(("1", "1.0", "true", "yes", "y", "t", "s", "○", "あり"), True),
    **dict.fromkeys(("0", "0.0", "false", "no", "n", "f", "×", "なし"), False),
}
# A spreadsheet would run a cell that begins with one of these. The quote keeps names apart.
_FORMULA = tuple("=+-@'\t\r")


class TooFine(BadInput):
    """A price finer than 0.01 yen. No table holds it, so it is a finding and not a slip."""

    def __init__(self, cell: str, nearest: Price) -> None:
        super().__init__(f"{quoted(cell)} is finer than 0.01 yen")
        self.nearest = nearest


def is_blank(cell: str) -> bool:
    return plain(cell).casefold() in _BLANKS


def price_in(cell: str, *, points_may_group: bool = False) -> Price:
    """Where semicolons part the cells, 1.500 may be one and a half or fifteen hundred."""
    found = _DECIMAL.fullmatch(cell) or _DECIMAL.fullmatch(plain(cell))
    if not found or (points_may_group and len(found[2] or "") == 3):
        return parse_amount(cell)
    whole, fraction = int(found[1].replace(",", "")), (found[2] or "").rstrip("0")
    if len(fraction) <= 2:
        return whole * YEN + int(fraction.ljust(2, "0"))
    exact = Fraction(Decimal(f"{whole}.{fraction}")) * YEN
    if len(fraction) >= _DIGITS_OF_NOISE and abs(exact - round(exact)) <= exact * _NOISE:
        return round(exact)
    raise TooFine(cell, max(round(exact), 1))


def shares_in(cell: str, what: str) -> Quantity:
    text = plain(cell)
    if any(mark in text for mark in "億万千百"):
        shares, rest = divmod(parse_amount(text.removesuffix("株")), YEN)
        text = text if rest else str(shares)
    return parse_shares(text, what)


def flag_in(cell: str, what: str) -> bool | None:
    if is_blank(cell):
        return None
    if (flag := _FLAGS.get(plain(cell).casefold())) is None:
        raise BadInput(f"{what} is 1 or 0, not {quoted(cell)}")
    return flag


def as_a_cell(text: str) -> str:
    """Outside text for CSV, on one line and never a formula."""
    shown = text if text.isprintable() else text.encode("unicode_escape").decode()
    return f"'{shown}" if shown.lstrip().startswith(_FORMULA) else shown

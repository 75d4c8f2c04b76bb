"""Prices, quantities and times as whole numbers, and their written forms."""

import datetime
import re
from collections.abc import Callable
from decimal import Context, Decimal
from enum import Enum
from functools import lru_cache
from typing import Annotated, Final

from yobine_spec.errors import BadInput, quoted


class Unit(Enum):
    """Marks an integer annotation, so that a counterexample can be shown in yen and shares."""

    PRICE = "yen"
    QUANTITY = "shares"
    TIME = "time"


class Slope(Enum):
    """Marks a function of the price that is never negative, and only ever goes one way."""

    RISING = "rising"
    FALLING = "falling"


Price = Annotated[int, Unit.PRICE]
"""Hundredths of a yen."""

Quantity = Annotated[int, Unit.QUANTITY]
"""Shares."""

RisingCurve = Annotated[Callable[[Price], Quantity], Slope.RISING]
FallingCurve = Annotated[Callable[[Price], Quantity], Slope.FALLING]

Time = Annotated[int, Unit.TIME]
"""Microseconds since midnight, Japan time."""

Yen = Decimal | int | str
"""A price as people and programs write it. Never a float."""

YEN: Final = 100
SECOND: Final = 1_000_000
MINUTE: Final = 60 * SECOND

# Far above any share price, and low enough that "1e999999999" is refused before it is expanded.
_MOST_DIGITS = 15
_PRICES_REMEMBERED = 2**16
_EXACT = Context(prec=_MOST_DIGITS + 2)
_NUMBER = re.compile(r"-?(\d+|[1-9]\d{0,2}(,\d{3})+)(\.\d+)?([eE][-+]?\d{1,2})?")
# Not ".000", which elsewhere is a thousand.
_SHARES = re.compile(r"(\d{1,18}|[1-9]\d{0,2}(?:,\d{3}){1,5})(?:\.00?)? ?株?", re.ASCII)
_TIME = re.compile(r"(?:[01][0-9]|2[0-3]):[0-5][0-9]:[0-5][0-9](?:\.[0-9]{1,6})?")
_read_time = datetime.time.fromisoformat
_DATE = re.compile(r"\d{4}-\d\d-\d\d", re.ASCII)


def as_decimal(yen: Yen) -> Decimal:
    if isinstance(yen, float):
        raise BadInput(f"a float cannot hold a price exactly: pass {str(yen)!r} as a string")
    if isinstance(yen, Decimal) and yen.is_finite():
        return yen
    text = str(yen).strip()
    if not _NUMBER.fullmatch(text):
        raise BadInput(f"{quoted(yen)} is not a price: write yen as in 2999 or 751.6")
    return Decimal(text.replace(",", ""))


def as_decimal_or_none(yen: Yen | None) -> Decimal | None:
    return None if yen is None else as_decimal(yen)


def from_yen(yen: Yen) -> Price:
    """The exact price, or an error: nothing is ever rounded on the way in."""
    try:
        return _from_yen(yen)
    except TypeError:  # no price is unhashable, and this says what else it is
        return _from_yen.__wrapped__(yen)


@lru_cache(maxsize=_PRICES_REMEMBERED, typed=True)
def _from_yen(yen: Yen) -> Price:
    amount = as_decimal(yen)
    if amount.is_zero():
        return 0
    if amount.adjusted() >= _MOST_DIGITS:
        raise BadInput(f"{quoted(yen)} is too large for a price")
    # Checked first, since expanding a very long fraction takes minutes.
    if amount.adjusted() >= -2 and not any(amount.as_tuple().digits[_MOST_DIGITS + 2 :]):
        numerator, denominator = amount.normalize(_EXACT).as_integer_ratio()
        if YEN % denominator == 0:
            return numerator * (YEN // denominator)
    raise BadInput(f"{quoted(yen)} is finer than 0.01 yen")


@lru_cache(maxsize=_PRICES_REMEMBERED)
def to_yen(price: Price) -> Decimal:
    """The price in yen, with no exponent and no trailing zeros."""
    whole, hundredths = divmod(abs(price), YEN)
    digits = f"{whole}.{hundredths:02}".rstrip("0").rstrip(".")
    return Decimal(f"-{digits}" if price < 0 else digits)


def parse_shares(text: str, what: str) -> Quantity:
    if not (shares := _SHARES.fullmatch(text.strip())):
        raise BadInput(f"{what} is a whole number of shares, not {quoted(text)}")
    return int(shares[1].replace(",", ""))


def show_yen(price: Price) -> str:
    return f"{to_yen(price):,}"


def parse_time(text: str | datetime.time) -> Time:
    written = text if type(text) is str else str(text)
    if not _TIME.fullmatch(written):
        raise BadInput(f"{quoted(text)} is not a time: write HH:MM:SS or HH:MM:SS.ffffff")
    at = _read_time(written)
    return ((at.hour * 60 + at.minute) * 60 + at.second) * SECOND + at.microsecond


def show_time(time: Time) -> str:
    seconds, fraction = divmod(time, SECOND)
    clock = f"{seconds // 3600:02}:{seconds // 60 % 60:02}:{seconds % 60:02}"
    return f"{clock}.{fraction:06}" if fraction else clock


def parse_date(day: datetime.date | str) -> datetime.date:
    if isinstance(day, datetime.date):
        # A datetime is a date, but compares with none.
        return datetime.date(day.year, day.month, day.day)
    if not _DATE.fullmatch(str(day)):
        raise BadInput(f"{quoted(day)} is not a date: write YYYY-MM-DD")
    try:
        return datetime.date.fromisoformat(day)
    except ValueError as error:
        raise BadInput(f"{quoted(day)} is not a date: {error}") from None

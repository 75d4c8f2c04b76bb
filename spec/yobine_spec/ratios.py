"""Exact fractions as integer pairs, which the prover can read, and their written forms."""

import re
from decimal import Decimal
from fractions import Fraction
from typing import Final

from msgspec import Struct

from yobine_spec.errors import BadInput, quoted
from yobine_spec.units import YEN

Written = Fraction | Decimal | int | str
"""A ratio, or an amount that may be finer than a price. Never a float."""

_NUMBER = r"(?:\d{1,18}|[1-9]\d{0,2}(?:,\d{3}){1,5})(?:\.\d{1,30})?"
_WRITTEN = re.compile(rf"({_NUMBER})(?: */ *({_NUMBER}))?")
_MOST_PLACES = 6


class Ratio(Struct, frozen=True):
    """Not reduced. The denominator is positive."""

    numerator: int
    denominator: int = 1


NOTHING: Final = Ratio(0)


def plus(one: Ratio, other: Ratio) -> Ratio:
    numerator = one.numerator * other.denominator + other.numerator * one.denominator
    return Ratio(numerator, one.denominator * other.denominator)


def minus(one: Ratio, other: Ratio) -> Ratio:
    return plus(one, Ratio(-other.numerator, other.denominator))


def times(one: Ratio, other: Ratio) -> Ratio:
    return Ratio(one.numerator * other.numerator, one.denominator * other.denominator)


def over(one: Ratio, other: Ratio) -> Ratio:
    """Division, by a positive ratio."""
    return Ratio(one.numerator * other.denominator, one.denominator * other.numerator)


def parse_ratio(written: Written, what: str) -> Ratio:
    if isinstance(written, float):
        raise BadInput(f"{what}: a float is not exact: pass {str(written)!r} as a string")
    plain = isinstance(written, Decimal) and written.is_finite() and abs(written.adjusted()) < 40
    found = _WRITTEN.fullmatch(f"{written:f}" if plain else str(written).strip())
    if not found:
        raise BadInput(f"{what}: {quoted(written)} is not a number such as 3, 0.5 or 1/3")
    top, bottom = (Fraction(part.replace(",", "")) for part in found.groups("1"))
    if not bottom:
        raise BadInput(f"{what}: {quoted(written)} divides by zero")
    return Ratio(*(top / bottom).as_integer_ratio())


def parse_amount(yen: Written, what: str) -> Ratio:
    """In hundredths of a yen, as a price is."""
    return times(parse_ratio(yen, what), Ratio(YEN))


def as_fraction(ratio: Ratio) -> Fraction:
    return Fraction(ratio.numerator, ratio.denominator)


def show_amount(amount: Ratio) -> str:
    """Yen, exactly: as a short decimal if there is one, and otherwise as a mixed number."""
    yen = as_fraction(amount) / YEN
    sign, (whole, part) = "-" * (yen < 0), divmod(abs(yen), 1)
    scaled = part * 10**_MOST_PLACES
    if scaled.denominator == 1:
        return f"{sign}{whole:,}.{scaled.numerator:0{_MOST_PLACES}}".rstrip("0").rstrip(".")
    return f"{sign}{whole:,} {part}" if whole else f"{sign}{part}"

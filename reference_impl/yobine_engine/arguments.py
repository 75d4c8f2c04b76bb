"""Turning what a caller wrote into the spec's values, or saying what is wrong with it."""

import datetime
from collections.abc import Iterable, Mapping, Set
from enum import StrEnum
from typing import TypeVar, get_args

from yobine_spec.business_days import business_days_after, is_business_day
from yobine_spec.conditions import Condition
from yobine_spec.errors import BadInput, NotCovered, quoted
from yobine_spec.limits import LOWEST_PRICE, Band, daily_band, is_base_price
from yobine_spec.orders import Side
from yobine_spec.protocol.commands import EntryFlag
from yobine_spec.rulebook.model import RuleSet
from yobine_spec.short_sales import Short
from yobine_spec.ticks import ceil_to_tick, floor_to_tick
from yobine_spec.units import Price, Quantity, Time, Yen, from_yen, parse_time, show_time, show_yen

T = TypeVar("T")
Word = TypeVar("Word", bound=StrEnum)

# Far beyond any real widening, and small enough that every limit is a price that can be written.
_MOST_WIDENING = 1_000
_ENTRY_FLAGS = (*get_args(EntryFlag), None)

ORDER_KINDS: dict[tuple[str | None, ...], tuple[Side, Condition | None, Short | None]] = {}
"""What `order_kind` has answered so far."""


def positive_price(price: Yen) -> Price:
    exact = from_yen(price)
    if exact <= 0:
        raise BadInput(f"a price must be above zero, not {show_yen(exact)}")
    return exact


def tradable_price(rules: RuleSet, price: Yen, what: str = "a base price") -> Price:
    exact = positive_price(price)
    if is_base_price(rules.ticks, exact):
        return exact
    if exact < LOWEST_PRICE:
        raise BadInput(f"{what} is at least {show_yen(LOWEST_PRICE)} yen")
    below, above = floor_to_tick(rules.ticks, exact), ceil_to_tick(rules.ticks, exact)
    raise BadInput(
        f"{show_yen(exact)} cannot be {what} at {rules.venue} on {rules.date}: it is off the"
        f" {rules.tick_table} tick grid, between {show_yen(below)} and {show_yen(above)}"
    )


def band_around(rules: RuleSet, base: Price, widen_upper: int, widen_lower: int) -> Band:
    if not rules.has_auction:
        raise NotCovered(
            f"at {rules.venue} only market making is covered, and it had no daily limit"
        )
    return daily_band(rules.ticks, rules.limits, base, widening(widen_upper), widening(widen_lower))


def widening(multiple: int) -> int:
    return whole_number(multiple, _MOST_WIDENING, "a widening is a multiple of the width:")


def whole_number(number: int, most: int, lead: str) -> int:
    """`lead` begins the sentence that refuses it."""
    if type(number) is not int or not 1 <= number <= most:
        raise BadInput(f"{lead} a whole number from 1 to {most:,}, not {quoted(number)}")
    return number


def whole(shares: int) -> Quantity:
    if type(shares) is not int:
        raise BadInput(f"a quantity is a whole number of shares, not {quoted(shares)}")
    return shares


def trading_unit(lot: int) -> Quantity:
    if whole(lot) <= 0:
        raise BadInput(f"lot must be above zero, not {lot}")
    return lot


def order_kind(
    side: str, entry: str | None, condition: str | None, short: str | None
) -> tuple[Side, Condition | None, Short | None]:
    direction = word(Side, side, "side")
    when = None if condition is None else word(Condition, condition, "condition")
    if entry not in _ENTRY_FLAGS:
        raise BadInput(f"entry is automatic or manual, not {quoted(entry)}")
    flag = None if short is None else word(Short, short, "short")
    if flag and direction is Side.BUY:
        raise BadInput("only a sell order can be short")
    ORDER_KINDS[side, entry, condition, short] = direction, when, flag
    return direction, when, flag


def amendment(id: str, price: Yen | None, qty: int | None) -> tuple[Price | None, Quantity | None]:
    if price is None and qty is None:
        raise BadInput("an amendment needs a price, a qty or both")
    name(id, "an id")
    return None if price is None else from_yen(price), None if qty is None else whole(qty)


def flag(value: bool, what: str) -> bool:
    if type(value) is not bool:
        raise BadInput(f"{what} is True or False, not {quoted(value)}")
    return value


def listed(items: Iterable[T], what: str) -> Iterable[T]:
    """In an order that means something, so not a set; and not one string."""
    if not isinstance(items, Iterable) or isinstance(items, str | bytes | Set | Mapping):
        raise BadInput(f"{what} is a list, not {quoted(items)}")
    return items


def business_day(day: datetime.date) -> None:
    if not is_business_day(day):
        before, after = (business_days_after(day, count) for count in (-1, 1))
        raise BadInput(f"{day} is not a business day; the nearest are {before} and {after}")


def time_from(now: Time, time: str | None) -> Time:
    """A command with no time comes now."""
    then = now if time is None else parse_time(time)
    if then < now:
        raise BadInput(f"time runs backwards: {time} is before {show_time(now)}")
    return then


def name(text: str, what: str) -> str:
    if not isinstance(text, str) or not text:
        raise BadInput(f"{what} is a string that is not empty")
    return text


def word(kind: type[Word], text: str, what: str) -> Word:
    try:
        return kind(text)
    except ValueError:
        raise BadInput(f"{what} is {' or '.join(kind)}, not {quoted(text)}") from None

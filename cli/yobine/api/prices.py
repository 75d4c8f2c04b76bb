"""The public API's functions for base prices and short sales."""

from collections.abc import Iterable
from typing import Any

from yobine.api.arguments import Day, Folder, in_force
from yobine_engine import arguments
from yobine_engine import base_price as bases
from yobine_engine import short_sale as shorts
from yobine_spec.errors import BadInput
from yobine_spec.protocol.questions import AskBasePrice, AskShortSale, BaseReply, ShortSaleReply
from yobine_spec.protocol.wire import GENERAL
from yobine_spec.ratios import Written
from yobine_spec.short_sales import is_a_small_margin_sale
from yobine_spec.units import Yen, as_decimal, as_decimal_or_none, to_yen


def base_price(
    last: Yen | None = None,
    *,
    venue: str,
    date: Day,
    quote: Yen | None = None,
    dividend: Written | None = None,
    previous_dividend: Written | None = None,
    change_expected: bool = False,
    confirmed_dividend: Written | None = None,
    split: Written | None = None,
    allotment: Written | None = None,
    payment: Written | None = None,
    warrants: Written | None = None,
    exercise_price: Written | None = None,
    consolidation: Written | None = None,
    security: str = "share",
    occasion: str | None = None,
    reference_price: Yen | None = None,
    first_price: Yen | None = None,
    decided: Yen | None = None,
    tick_table: str = GENERAL,
    rules: Folder = None,
) -> BaseReply:
    """The base price for a date, from the day before's prices and what takes effect overnight."""
    given: dict[str, Any] = dict(locals())
    found = in_force(given.pop("rules"), venue, date, tick_table)
    given["date"] = found.date
    ask = AskBasePrice(**given)
    return BaseReply(to_yen(bases.base_price(found, ask).base))


def short_sale(
    price: Yen | None,
    *,
    venue: str,
    date: Day,
    base: Yen | None,
    trades: Iterable[Yen] = (),
    restricted: bool = False,
    exempt: bool = False,
    unclassified: bool = False,
    tick_table: str = GENERAL,
    rules: Folder = None,
) -> ShortSaleReply:
    """Whether the price rule allows a short sale. A `base` of None is a new listing's."""
    found = in_force(rules, venue, date, tick_table)
    limit, start = map(as_decimal_or_none, (price, base))
    day = start, restricted, tuple(map(as_decimal, arguments.listed(trades, "trades")))
    ask = AskShortSale(venue, found.date, *day, limit, tick_table, exempt, unclassified)
    return ShortSaleReply(shorts.short_sale(found, ask).allowed)


def short_exempt(
    units: int, *, on_margin: bool, qualified: bool = False, other_units: int = 0
) -> bool:
    """Whether a sale is exempt as a small margin sale. `other_units` are its other orders'."""
    if arguments.whole(units) <= 0 or arguments.whole(other_units) < 0:
        raise BadInput("a sale is of one trading unit or more")
    who = arguments.flag(on_margin, "on_margin"), arguments.flag(qualified, "qualified")
    return is_a_small_margin_sale(*who, units, other_units)

"""What can be said of a logged trade from its price alone."""

from decimal import Decimal
from typing import NamedTuple

from yobine_conformance.audit.logs.records import Record, yen_or_none
from yobine_conformance.audit.report import Check
from yobine_conformance.expected.steps import exact_or_none
from yobine_spec.limits import Band
from yobine_spec.orders import within_limits
from yobine_spec.registry import RULES, Rule
from yobine_spec.rulebook.model import Rulebook, RuleSet
from yobine_spec.ticks import on_grid
from yobine_spec.units import Price, show_yen


class WrongPrice(NamedTuple):
    check: Check
    rule: Rule
    price: Decimal
    message: str


def tables_holding(rulebook: Rulebook, rules: RuleSet, price: Price | None) -> list[str]:
    venue = rulebook.venue(rules.venue)
    kinds = venue.tick_tables(rules.date) if price else []
    return [kind for kind in kinds if on_grid(venue.rules(rules.date, kind).ticks, price or 0)]


def wrong_price(
    rulebook: Rulebook, rules: RuleSet, band: Band | None, trade: Record
) -> WrongPrice | None:
    if (yen := yen_or_none(trade.price)) is None:
        return None
    price = exact_or_none(yen)
    if band and price is not None and not within_limits(band, price):
        limits = f"{show_yen(band.lower)} to {show_yen(band.upper)}"
        message = f"A trade at {show_yen(price)}, outside the day's limits of {limits}"
        return WrongPrice(Check.BAND, RULES[within_limits], yen, message)
    if not (price and on_grid(rules.ticks, price)) and not tables_holding(rulebook, rules, price):
        message = f"A trade at {yen!s:.40}, a price that no tick table in force holds"
        return WrongPrice(Check.TICK, RULES[on_grid], yen, message)
    return None

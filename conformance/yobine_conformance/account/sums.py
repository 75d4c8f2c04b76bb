"""Examples that call a rule directly, where no reply in the protocol shows it as plainly."""

import datetime
from collections.abc import Callable, Iterator
from decimal import Decimal

from yobine_engine.base_price import base_price
from yobine_spec import readings
from yobine_spec.base_prices import Action, Eve, nearest_tick, short_sale_base
from yobine_spec.business_days import is_business_day
from yobine_spec.calendar import is_half_day, is_trading_day
from yobine_spec.errors import DecisionNeeded
from yobine_spec.limits import LOWEST_PRICE, daily_band, is_base_price
from yobine_spec.protocol.questions import AskBasePrice
from yobine_spec.ratios import Ratio
from yobine_spec.registry import RULES
from yobine_spec.rulebook.model import RuleSet
from yobine_spec.short_sales import MOST_EXEMPT_UNITS, is_a_small_margin_sale
from yobine_spec.steps import price_range, renewal_step
from yobine_spec.ticks import on_grid, tick_above, tick_below, tick_size
from yobine_spec.units import YEN, Price, show_yen

Sums = Iterator[tuple[str, str]]
"""What is given, and what the rule makes of it."""


def _ticks(rules: RuleSet) -> Sums:
    for price in _at_an_edge(rules):
        yield f"price {show_yen(price)}", f"tick {show_yen(tick_size(rules.ticks, price))}"


def _grid(rules: RuleSet) -> Sums:
    for price in _at_an_edge(rules):
        yield (
            f"price {show_yen(price)}",
            f"{'on' if on_grid(rules.ticks, price) else 'off'} the grid",
        )


def _bases(rules: RuleSet) -> Sums:
    for price in _at_an_edge(rules):
        yield (
            f"base {show_yen(price)}",
            "possible" if is_base_price(rules.ticks, price) else "impossible",
        )


def _range_edges(rules: RuleSet) -> Sums:
    edge, *_ = _at_an_edge(rules)
    last = max(tick_below(rules.ticks, edge), LOWEST_PRICE)
    step, band = renewal_step(rules.limits, last), daily_band(rules.ticks, rules.limits, last)
    found = price_range(rules.ticks, band, last, step)
    given = f"last price {show_yen(last)}, and a step of {show_yen(step)} either way"
    yield given, f"a range of {show_yen(found.lower)} to {show_yen(found.upper)}"


def _at_an_edge(rules: RuleSet) -> tuple[Price, Price, Price]:
    """The first bound of the tick table, a yen more, and the next price on the grid."""
    edge = next(iter(rules.ticks.edges), 1_000 * YEN)
    return edge, edge + YEN, tick_above(rules.ticks, edge + YEN)


def _new_year(rules: RuleSet) -> Sums:
    year = rules.date.year
    for day in (datetime.date(year, 12, 29) + datetime.timedelta(days) for days in range(8)):
        yield f"{day:%A} {day}", "open" if is_business_day(day) else "closed"


def _half_days(rules: RuleSet) -> Sums:
    for name, is_at_an_end in (("a year's first or last day", True), ("any other day", False)):
        yield name, "morning only" if is_half_day(rules.variants, is_at_an_end) else "both sessions"


def _small_sales(_: RuleSet) -> Sums:
    for units in (MOST_EXEMPT_UNITS, MOST_EXEMPT_UNITS + 1):
        exempt = is_a_small_margin_sale(True, False, units, 0)
        yield f"an individual sells {units} units on margin", "exempt" if exempt else "not exempt"


def _short_sale_base(rules: RuleSet) -> Sums:
    eve = Eve(1_000 * YEN, action=Action.SPLIT, ratio=Ratio(1, 2))
    yield "last price 1,000, then two shares for one", _base(short_sale_base(rules.ticks, eve))


def _under_a_yen(rules: RuleSet) -> Sums:
    yield "a formula gives a third of a yen", _base(nearest_tick(rules.ticks, Ratio(YEN, 3)))


def _two_rights(rules: RuleSet) -> Sums:
    ask = AskBasePrice(rules.venue, rules.date, Decimal(1_000), split="1/2", allotment="1/10")
    try:
        base = base_price(rules, ask).base
    except DecisionNeeded:
        base = None
    yield "last price 1,000, then a split and a free allotment at once", _base(base)


def _base(price: Price | None) -> str:
    return "the exchange sets the base" if price is None else f"base {show_yen(price)}"


SUMS: dict[str, Callable[[RuleSet], Sums]] = {
    RULES[tick_size].id: _ticks,
    RULES[on_grid].id: _grid,
    RULES[is_base_price].id: _bases,
    RULES[price_range].id: _range_edges,
    RULES[is_trading_day].id: _new_year,
    RULES[is_half_day].id: _half_days,
    RULES[is_a_small_margin_sale].id: _small_sales,
    RULES[short_sale_base].id: _short_sale_base,
    readings.UNDER_A_YEN.id: _under_a_yen,
    readings.TWO_RIGHTS.id: _two_rights,
}

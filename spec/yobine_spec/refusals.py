"""The rule behind each reason for refusing a request."""

from yobine_spec import conditions, orders, phases, readings, short_sales, ticks
from yobine_spec.conditions import Condition
from yobine_spec.registry import RULES, Predicate, Rule
from yobine_spec.short_sales import Short, Tape
from yobine_spec.units import Price
from yobine_spec.variants import PriceTest

_BY_REASON: dict[str, Predicate] = {
    "closed": phases.takes_orders,
    "missing_entry": orders.lacks_entry_flag,
    "off_tick": ticks.on_grid,
    "outside_limits": orders.within_limits,
    "bad_quantity": orders.in_whole_lots,
    "duplicate_id": orders.is_open,
    "unknown_order": orders.is_open,
    "missing_short_class": short_sales.lacks_its_class,
    "short_sale": short_sales.passes_the_price_test,
}
_BY_CONDITION: dict[Condition | None, Predicate] = {
    Condition.ON_OPEN: conditions.is_past_its_open,
    Condition.ON_CLOSE: conditions.waits_for_the_close,
    Condition.FUNARI: conditions.at_the_close,
    Condition.IOC: conditions.may_be_ioc,
    None: conditions.lapses_at_the_close,
}


def rule_of_condition(condition: Condition | None) -> Rule:
    """What says how long an order with this condition lives."""
    return RULES[_BY_CONDITION[condition]]


def rule_of_reason(reason: str, condition: Condition | None = None) -> Rule | None:
    if reason in _BY_REASON:
        return RULES[_BY_REASON[reason]]
    return rule_of_condition(condition) if condition else None


def rule_of_short(
    form: PriceTest,
    tape: Tape | None,
    short: Short | None,
    price: Price | None,
    condition: Condition | None,
) -> Rule:
    """What decides whether this short sale is taken, either way."""
    if short is Short.UNCLASSIFIED:
        return RULES[short_sales.lacks_its_class]
    if not short_sales.is_regulated(short):
        return RULES[short_sales.is_regulated]
    if tape is None:
        return readings.UNTESTED_LISTING
    if short_sales.could_trade_at_any_price(price, condition):
        return RULES[short_sales.could_trade_at_any_price]
    if not short_sales.is_restricted(form, tape):
        return RULES[short_sales.stays_above_the_trigger]
    return RULES[short_sales.passes_the_price_test if tape.traded else short_sales.before_the_open]

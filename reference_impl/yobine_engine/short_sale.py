"""The short-sale question: whether an order would be taken, after a day's trades so far."""

from functools import reduce
from typing import NamedTuple

from yobine_engine import arguments
from yobine_spec.errors import BadInput
from yobine_spec.orders import NO_FAULTS
from yobine_spec.protocol.questions import AskShortSale
from yobine_spec.refusals import rule_of_short
from yobine_spec.registry import Rule
from yobine_spec.rulebook.model import RuleSet
from yobine_spec.short_sales import Short, Tape, after_trade, before_the_open, short_faults
from yobine_spec.units import Price


class Working(NamedTuple):
    allowed: bool
    rule: Rule
    tape: Tape | None
    """None before a new listing's first price."""
    trades: list[Price]
    short: Short
    price: Price | None


def short_sale(rules: RuleSet, ask: AskShortSale) -> Working:
    trades = [arguments.tradable_price(rules, yen, "a trade's price") for yen in ask.trades]
    price = None if ask.price is None else arguments.positive_price(ask.price)
    base = next(iter(trades), None)
    if ask.base is not None:
        base = arguments.tradable_price(rules, ask.base)
    carried, tape = arguments.flag(ask.restricted, "restricted"), None
    if carried and ask.base is None:
        raise BadInput("a new listing has no day before from which to be restricted")
    if base is not None:
        tape = reduce(after_trade, trades, before_the_open(base, carried))
    short = _class_of(ask)
    case = rules.variants.short_sales, tape, short, price, None
    return Working(
        short_faults(*case) == NO_FAULTS, rule_of_short(*case), tape, trades, short, price
    )


def _class_of(ask: AskShortSale) -> Short:
    exempt = arguments.flag(ask.exempt, "exempt")
    if not arguments.flag(ask.unclassified, "unclassified"):
        return Short.EXEMPT if exempt else Short.REGULATED
    if exempt:
        raise BadInput("a short sale is exempt or unclassified, and not both")
    return Short.UNCLASSIFIED

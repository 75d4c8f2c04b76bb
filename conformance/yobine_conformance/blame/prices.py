"""Naming the rule behind a wrong base price, short-sale verdict, or list of bars."""

from collections.abc import Iterator

from yobine_conformance.expected.events import acknowledgements_in, trades_in
from yobine_conformance.expected.steps import exact_or_none
from yobine_conformance.judging.comparison import Kind
from yobine_conformance.judging.trial import Mismatch
from yobine_conformance.protocol_rules import ANSWER, REPLY
from yobine_engine.base_price import base_price
from yobine_engine.eligibility import RULE_OF_BAR
from yobine_engine.short_sale import short_sale
from yobine_spec import base_prices, readings, short_sales
from yobine_spec.errors import DecisionNeeded
from yobine_spec.protocol.commands import Amend, NewOrder, NextDay
from yobine_spec.protocol.events import Events, Rejected
from yobine_spec.protocol.messages import ErrorReply
from yobine_spec.protocol.questions import (
    AskBasePrice,
    AskEligibility,
    AskShortSale,
    BaseReply,
    EligibilityReply,
)
from yobine_spec.ratios import Ratio
from yobine_spec.refusals import rule_of_short
from yobine_spec.registry import RULES, Predicate, Rule
from yobine_spec.rulebook.model import RuleSet
from yobine_spec.short_sales import Tape, is_a_trigger, trigger_price
from yobine_spec.ticks import ceil_to_tick, floor_to_tick, tick_above
from yobine_spec.units import Price, from_yen
from yobine_spec.variants import PriceTest

_SHORT_REASONS = {"short_sale", "missing_short_class"}
_BY_PRICE = (
    *(short_sales.passes_the_price_test, short_sales.before_the_open),
    short_sales.stays_above_the_trigger,
)


def price_rule(failure: Mismatch) -> Rule | None:
    """None for a reply that is about none of these."""
    step, received = failure.steps[-1], failure.received
    if isinstance(step.request, AskBasePrice) and step.rules:
        return _base_rule(step.rules, step.request, received)
    if isinstance(step.request, AskShortSale | AskEligibility) and isinstance(received, ErrorReply):
        return ANSWER
    if isinstance(step.request, AskShortSale) and step.rules:
        working = short_sale(step.rules, step.request)
        return _short_rule(failure, working.rule, working.tape, working.price)
    if isinstance(step.expected, EligibilityReply) and isinstance(received, EligibilityReply):
        name, _ = min(set(step.expected.bars.items()) ^ set(received.bars.items()), key=str)
        return RULES[RULE_OF_BAR[name]] if name in RULE_OF_BAR else REPLY
    return _short_order_rule(failure)


def _base_rule(rules: RuleSet, ask: AskBasePrice, received: object) -> Rule:
    try:
        working = base_price(rules, ask)
    except DecisionNeeded as needed:
        return needed.rule
    rounding, plain = RULES[base_prices.nearest_tick], RULES[base_prices.final_price]
    theirs = exact_or_none(received.base) if isinstance(received, BaseReply) else None
    if working.exact and theirs is not None and _is_beside(rules, working.exact, theirs):
        return rounding
    # The case has been shrunk, so the first thing out of the ordinary in it is needed to fail.
    passed_over = (rounding, readings.CONSOLIDATED_QUOTE, *([] if ask.quote else [plain]))
    return next((rule for rule in working.rules if rule not in passed_over), plain)


def _is_beside(rules: RuleSet, exact: Ratio, price: Price) -> bool:
    under, over = exact.numerator // exact.denominator, -(-exact.numerator // exact.denominator)
    return floor_to_tick(rules.ticks, under) <= price <= ceil_to_tick(rules.ticks, over)


def _short_order_rule(failure: Mismatch) -> Rule | None:
    step, request = failure.steps[-1], failure.steps[-1].request
    if failure.difference.kind is not Kind.ACKNOWLEDGEMENT or not step.rules:
        return None
    replies = (reply for reply in (step.expected, failure.received) if isinstance(reply, Events))
    refusals = (event for reply in replies for event in acknowledgements_in(reply))
    if not any(isinstance(e, Rejected) and e.reason in _SHORT_REASONS for e in refusals):
        return None
    if not (isinstance(request, NewOrder | Amend) and (order := failure.orders.get(request.id))):
        return REPLY
    yen, form = request.price or order.price, step.rules.variants.short_sales
    price = None if yen is None else from_yen(yen)
    rule = rule_of_short(form, step.tape, order.short, price, order.condition)
    return _short_rule(failure, rule, step.tape, price)


def _short_rule(failure: Mismatch, rule: Rule, tape: Tape | None, price: Price | None) -> Rule:
    """Where the test that we did not apply gives their verdict, they mistake the restriction."""
    rules = failure.steps[-1].rules
    assert rules
    if tape is None or price is None or rule not in (RULES[test] for test in _BY_PRICE):
        return rule
    tests = short_sales.passes_the_price_test, short_sales.stays_above_the_trigger
    agree = len({test(tape, price) for test in tests}) == 1
    restricted = short_sales.is_restricted(rules.variants.short_sales, tape)
    if agree or (restricted and price == tape.last):
        return rule
    return RULES[_restriction_rule(failure, rules, tape, price)]


def _restriction_rule(failure: Mismatch, rules: RuleSet, tape: Tape, price: Price) -> Predicate:
    if rules.variants.short_sales is PriceTest.ALWAYS:
        return short_sales.is_restricted
    overnight = any(isinstance(request, NextDay) for request in failure.script)
    if not tape.triggered and (tape.carried or overnight):
        return short_sales.restricts_the_next_day
    trigger, low = trigger_price(rules.ticks, tape.base), min(_trades(failure), default=None)
    if low in (trigger, tick_above(rules.ticks, trigger)) or is_a_trigger(tape.base, tape.last):
        return is_a_trigger
    if tape.triggered:
        return short_sales.after_trade
    if any(state.quote for state in failure.steps[-1].every_state):
        return is_a_trigger
    at_the_edge = price == tick_above(rules.ticks, trigger)
    return short_sales.stays_above_the_trigger if at_the_edge else short_sales.is_restricted


def _trades(failure: Mismatch) -> Iterator[Price]:
    for step in failure.steps:
        if isinstance(step.request, AskShortSale):
            yield from map(from_yen, step.request.trades)
        if isinstance(step.expected, Events):
            yield from (from_yen(trade.price) for trade in trades_in(step.expected))

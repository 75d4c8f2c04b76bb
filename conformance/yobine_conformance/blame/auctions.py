"""Naming the rule behind a wrong auction price, or a wrong share of a deal."""

from collections.abc import Mapping, Sequence
from decimal import Decimal

from yobine_conformance.expected.steps import exact_or_none
from yobine_conformance.judging.comparison import Difference, Kind
from yobine_conformance.judging.trial import Mismatch
from yobine_conformance.protocol_rules import ANSWER, REPLY
from yobine_engine.auction import Survey
from yobine_engine.book import Deal
from yobine_spec import itayose, priority, simultaneous, ticks
from yobine_spec.protocol.messages import ErrorReply
from yobine_spec.protocol.questions import AskItayose
from yobine_spec.registry import RULES, Predicate, Rule


def itayose_rule(failure: Mismatch) -> Rule:
    step, found = failure.steps[-1], failure.difference
    assert step.working and isinstance(step.request, AskItayose)
    if isinstance(failure.received, ErrorReply):
        return ANSWER
    if (
        found.kind is Kind.ANSWER
        or not {o.id for o in step.request.orders} >= found.fills[1].keys()
    ):
        return REPLY
    if found.kind is Kind.SPLIT and found.at_a_proper_price:
        return RULES[deal_rule(found, step.working.deals) or priority.price_rank]
    broken = condition_broken(step.working.survey, found.price)
    return RULES[broken or (ticks.on_grid if found.kind is Kind.PRICE else itayose.qualifies)]


def condition_broken(seen: Survey, yen: Decimal | None) -> Predicate | None:
    """Which of a, b and c their price fails. With no price, c if its old form explains that."""
    price = exact_or_none(yen)
    if price is None:
        old_form_fails = not itayose.other_side_trades(seen.depth, seen.outlook.price)
        return itayose.fills_one_side if seen.outlook.clears and old_form_fails else None
    for condition in (itayose.fills_market_orders, itayose.fills_better_prices):
        if not condition(seen.depth, price):
            return condition
    return None


def deal_rule(found: Difference, deals: Sequence[Deal]) -> Predicate | None:
    """None unless the fills differ only inside simultaneous groups."""
    if not found.lies_within(deals):
        return None
    deal = next(deal for deal in deals if found.swapped & deal.members.keys())
    ours, theirs = (deal.by_participant(fills) for fills in found.fills)
    if deal.resumed:
        return simultaneous.take_turn
    if _is_by_time(deal, found.fills[1]):
        return simultaneous.in_group
    if sorted(ours.values()) == sorted(theirs.values()) and ours != theirs:
        return simultaneous.rank
    return simultaneous.after_rounds


def _is_by_time(deal: Deal, fills: Mapping[str, int]) -> bool:
    left = sum(fills.get(id, 0) for id in deal.members)
    for id, size in deal.sizes.items():
        if fills.get(id, 0) != min(left, size):
            return False
        left -= fills.get(id, 0)
    return True

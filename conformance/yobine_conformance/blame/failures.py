"""Naming the rule that a wrong reply breaks.

The verdict never depends on this: only which rule a failure is listed under. It is applied to
shrunk cases, in which whatever is left in the script is part of the cause.
"""

from decimal import Decimal
from itertools import zip_longest

from yobine_conformance.blame.allocations import off_auction_rule
from yobine_conformance.blame.auctions import itayose_rule
from yobine_conformance.blame.days import day_rule
from yobine_conformance.blame.makers import maker_rule
from yobine_conformance.blame.prices import price_rule
from yobine_conformance.expected.events import acknowledgements_in, parties_to, trades_in
from yobine_conformance.expected.steps import Step
from yobine_conformance.judging.comparison import same_acknowledgements
from yobine_conformance.judging.excuses import broken_on_any_reading
from yobine_conformance.judging.trial import Mismatch
from yobine_conformance.protocol_rules import REJECTION, REPLY, START
from yobine_engine.questions import grounds
from yobine_spec import amendments, limits, matching, orders, priority, steps, ticks
from yobine_spec.protocol.commands import Amend, Cancel, NewOrder, Start
from yobine_spec.protocol.events import Amended, Cancelled, Events, Quoted, Rejected, Trade
from yobine_spec.protocol.messages import Reply
from yobine_spec.protocol.questions import AskBand, BandReply, Question, TickReply
from yobine_spec.refusals import rule_of_reason
from yobine_spec.registry import RULES, Predicate, Rule
from yobine_spec.rulebook.model import Rulebook
from yobine_spec.units import from_yen, to_yen


def blame(rulebook: Rulebook, failure: Mismatch) -> Rule:
    step, received = failure.steps[-1], failure.received
    if step.makers:
        return START if failure.restarts else maker_rule(failure)
    if received is None:
        return REPLY
    if looked_up := _look_up_rule(rulebook, step, received):
        return looked_up
    if step.executed or step.rulings is not None:
        return START if failure.restarts else off_auction_rule(failure)
    if broken := broken_on_any_reading(failure):
        return broken
    if not failure.restarts and (priced := price_rule(failure)):
        return priced
    if step.working:
        return itayose_rule(failure)
    if isinstance(step.request, Question) and step.rules:
        return grounds(step.rules, step.request)[0]
    if failure.restarts:
        return START
    whole_day = failure.is_of_a_whole_day or isinstance(step.request, Start)
    named = day_rule(failure) if whole_day else _command_rule(failure)
    return named if isinstance(named, Rule) else RULES[named]


def _look_up_rule(rulebook: Rulebook, step: Step, received: Reply) -> Rule | None:
    if isinstance(step.expected, TickReply):
        tick_is_right = isinstance(received, TickReply) and received.tick == step.expected.tick
        return RULES[ticks.on_grid if tick_is_right else ticks.tick_size]
    if isinstance(step.request, AskBand) and isinstance(step.expected, BandReply):
        if not isinstance(received, BandReply):
            return RULES[limits.widened_width if _is_widened(step.request) else limits.limit_width]
        return RULES[_band_rule(rulebook, step.request, step.expected, received)]
    return None


def _is_widened(ask: AskBand) -> bool:
    return (ask.widen_upper, ask.widen_lower) != (1, 1)


def _band_rule(rulebook: Rulebook, ask: AskBand, ours: BandReply, theirs: BandReply) -> Predicate:
    upper_wrong, lower_wrong = ours.upper != theirs.upper, ours.lower != theirs.lower
    if not (upper_wrong or lower_wrong):
        return steps.renewal_step
    rules, base = rulebook.rules(ask.venue, ask.date, ask.tick_table), from_yen(ask.base)
    rise = limits.widened_width(rules.limits, base, ask.widen_upper)
    at_floor = (
        base - limits.widened_width(rules.limits, base, ask.widen_lower) < limits.LOWEST_PRICE
    )
    if lower_wrong and not upper_wrong and at_floor and theirs.lower < ours.lower:
        return limits.floored
    if upper_wrong and not lower_wrong and not ticks.on_grid(rules.ticks, base + rise):
        grid_price_below = ticks.floor_to_tick(rules.ticks, base + rise)
        if to_yen(grid_price_below) <= theirs.upper < ours.upper:
            return limits.upper_limit
    if _is_widened(ask):
        return limits.widened_width
    if upper_wrong and (lower_wrong or at_floor):
        return limits.limit_width
    return limits.upper_limit if upper_wrong else limits.lower_limit


def _command_rule(failure: Mismatch) -> Predicate | Rule:
    step = failure.steps[-1]
    assert isinstance(step.expected, Events)
    ours = acknowledgements_in(step.expected)
    theirs = failure.received if isinstance(failure.received, Events) else Events(())
    if isinstance(failure.received, Events) and same_acknowledgements(step.expected, theirs):
        pairs = zip_longest(trades_in(step.expected), trades_in(theirs))
        wrong = next((pair for pair in pairs if pair[0] != pair[1]), None)
        quoted = any(isinstance(event, Quoted) for event in theirs.events)
        return _History(failure).trade_rule(*wrong) if wrong and not quoted else day_rule(failure)
    if step.reading:
        return REPLY  # any proper reply would have been excused
    if ours and isinstance(ours[0], Rejected):
        return rule_of_reason(ours[0].reason) or REPLY
    refusal = next((event for event in theirs.events if isinstance(event, Rejected)), None)
    if refusal is None:
        return REPLY
    if isinstance(step.request, Cancel | Amend):
        if refusal.reason == "unknown_order" and step.request.id in _History(failure).traded:
            return matching.after_fill
        return orders.cancel_faults if isinstance(step.request, Cancel) else amendments.amended
    return rule_of_reason(refusal.reason) or REPLY


class _History:
    """What a script did to each of its orders."""

    def __init__(self, failure: Mismatch) -> None:
        self._orders: dict[str, NewOrder] = {}
        self._prices: dict[str, Decimal | None] = {}
        self._cancelled: set[str] = set()
        self._amended: set[str] = set()
        self._refused: set[str] = set()
        self.traded: set[str] = set()
        for step in failure.steps:
            assert isinstance(step.expected, Events)
            self._note(step.request, step.expected)
            if step is not failure.steps[-1]:
                self.traded |= parties_to(*trades_in(step.expected))

    def _note(self, request: object, reply: Events) -> None:
        match request, acknowledgements_in(reply):
            case _, [Rejected(id)]:
                self._refused.add(id)
            case NewOrder(id=id) as order, _:
                self._orders[id], self._prices[id] = order, order.price
            case Amend(id=id, price=price), [Amended()]:
                self._amended.add(id)
                self._prices[id] = price or self._prices[id]
            case _, [Cancelled(id)]:
                self._cancelled.add(id)

    def trade_rule(self, ours: Trade | None, theirs: Trade | None) -> Predicate | Rule:
        """The rule behind the first trade on which two replies differ."""
        parties = parties_to(ours, theirs)
        if parties & self._refused:
            return REJECTION
        if theirs and not self._is_between_a_buy_and_a_sell(theirs):
            return REPLY
        if parties & self._cancelled:
            return orders.cancel_faults
        if any(self._prices[id] != self._orders[id].price for id in parties):
            return amendments.amended
        if ours and theirs and (swapped := parties_to(ours) ^ parties_to(theirs)):
            return self._priority_rule(swapped)
        if ours and theirs and ours.price != theirs.price:
            return matching.trade_price
        if parties & self._amended:
            return amendments.amended
        if parties & self.traded:
            return matching.after_fill
        return matching.trade_quantity if ours and theirs else matching.crosses

    def _is_between_a_buy_and_a_sell(self, trade: Trade) -> bool:
        sides = [self._orders[id].side for id in (trade.buy, trade.sell) if id in self._orders]
        return sides == [orders.Side.BUY, orders.Side.SELL]

    def _priority_rule(self, swapped: set[str]) -> Predicate:
        if len({self._prices[id] for id in swapped}) > 1:
            return priority.price_rank
        if swapped & self._amended:
            return amendments.reduced
        return matching.after_fill if swapped & self.traded else priority.queue_place

"""Naming the rule that a wrong reply breaks, in a market-made issue."""

from collections.abc import Iterable, Iterator, Sequence
from itertools import zip_longest

from yobine_conformance.expected.events import parties_to, trades_in
from yobine_conformance.judging.comparison import Kind
from yobine_conformance.judging.maker_comparison import events_that_count, same_quotes
from yobine_conformance.judging.trial import Mismatch
from yobine_conformance.protocol_rules import ANSWER, REJECTION, REPLACEMENT, REPLY
from yobine_spec import maker_bounds, maker_conduct, market_making, matching, orders, views
from yobine_spec.orders import Side
from yobine_spec.protocol.commands import Amend, NewOrder
from yobine_spec.protocol.events import Cancelled, Events, Rejected, Trade
from yobine_spec.protocol.makers import ChangeHalt, MakerQuote, Sanction, View
from yobine_spec.protocol.messages import ErrorReply, ViewReply
from yobine_spec.registry import RULES, Predicate, Rule
from yobine_spec.variants import MakerPriority

Entered = NewOrder | MakerQuote


def maker_rule(failure: Mismatch) -> Rule:
    named = _named(failure)
    return named if isinstance(named, Rule) else RULES[named]


def never_allowed(failure: Mismatch) -> Iterator[Predicate]:
    """What is wrong with an engine's trades whichever way the sources are read."""
    *earlier, last = failure.steps
    assert last.makers
    entered, (ours, theirs) = _entered(failure), _trades(failure)
    moved = any(isinstance(one, Amend) for one in failure.script)
    if theirs and not ours and last.makers.halted and not any(s.is_open_to_doubt for s in earlier):
        yield maker_bounds.halted_until
    for trade in theirs:
        if (pair := _pair(entered, trade)) is None or not any(map(_is_quote, pair)):
            yield market_making.meets
        elif not 0 < trade.qty <= min(one.qty for one in pair):
            yield matching.trade_quantity
        elif trade.price not in {one.price for one in pair if _is_quote(one)}:
            yield market_making.price_between
        elif not moved and not (pair[1].price or 0) <= trade.price <= (pair[0].price or 0):
            yield market_making.meets


def _named(failure: Mismatch) -> Predicate | Rule:
    step, received = failure.steps[-1], failure.received
    assert step.makers and step.rulings is not None
    if isinstance(step.request, View) and failure.difference.kind is Kind.ANSWER:
        return _view_rule(failure)
    if failure.difference.kind is Kind.MISSING:
        named = next(never_allowed(failure), None) or _trade_rule(failure)
        changed = any(isinstance(request, ChangeHalt) for request in failure.script)
        halt = named is maker_bounds.halted_until
        return maker_bounds.may_change_the_halt if halt and changed else named
    if received is None or not step.rulings or failure.difference.kind is Kind.EXTRA:
        return ANSWER if isinstance(received, ErrorReply) else REPLY
    events = received.events if isinstance(received, Events) else ()
    refused = {event.reason for event in events if isinstance(event, Rejected)}
    if "outside_limits" in refused:
        return market_making.has_a_limit
    if refused or any(isinstance(ruled.event, Rejected) for ruled in step.rulings):
        two_quotes = RULES[market_making.counts_as_an_order]
        answers = (r.rule for r in step.rulings if not isinstance(r.event, Trade))
        return (
            two_quotes if any(r.rule is two_quotes for r in step.rulings) else next(answers, REPLY)
        )
    return ANSWER if isinstance(received, ErrorReply) else REPLY


def _view_rule(failure: Mismatch) -> Predicate | Rule:
    step, theirs = failure.steps[-1], failure.received
    assert step.makers and isinstance(step.expected, ViewReply)
    if not isinstance(theirs, ViewReply):
        if isinstance(theirs, ErrorReply):
            return ANSWER
        # An order that the desk sees with a field of the engine's own may be marked by it.
        return views.seen_by_the_desk if step.makers.sees_all and step.expected.orders else REPLY
    if not same_quotes(step.expected, theirs):
        return views.shown_to_all
    return views.seen_by_the_desk if step.makers.sees_all else views.shown_to


def _trade_rule(failure: Mismatch) -> Predicate | Rule:
    """The rule behind the first trade on which the replies differ."""
    ours, theirs = next(pair for pair in zip_longest(*_trades(failure)) if pair[0] != pair[1])
    parties, scene = parties_to(ours, theirs), failure.steps[-1].makers
    assert scene
    if named := _for_one_that_is_gone(failure, parties):
        return named
    if scene.has_halted or any(isinstance(request, ChangeHalt) for request in failure.script):
        return maker_bounds.halted_until
    entered = _entered(failure)
    earlier = (step.expected for step in failure.steps[:-1])
    filled = parties & parties_to(
        *(t for r in earlier if isinstance(r, Events) for t in trades_in(r))
    )
    if ours and theirs and len(swapped := parties_to(ours) ^ parties_to(theirs)) == 2:
        (other_side,) = parties - swapped
        rule = _priority_rule(scene.form, entered[other_side], *(entered[id] for id in swapped))
        return matching.after_fill if filled & swapped else rule
    if ours and theirs and ours.price != theirs.price:
        return market_making.price_between
    if filled or (ours and theirs):
        return matching.after_fill if filled else matching.trade_quantity
    return _meeting_rule([entered[id] for id in parties], entered.values())


def _meeting_rule(pair: Sequence[Entered], every: Iterable[Entered]) -> Predicate | Rule:
    """For a trade that only one of the replies has."""
    if all(map(_is_quote, pair)):
        return market_making.counts_as_an_order
    (maker,) = (one.participant for one in pair if _is_quote(one))
    requoted = sum(_is_quote(one) and one.participant == maker for one in every) > 1
    return REPLACEMENT if requoted else market_making.meets


def _for_one_that_is_gone(failure: Mismatch, parties: set[str]) -> Predicate | Rule | None:
    for step in failure.steps:
        assert step.makers
        if parties & step.makers.gone:
            return maker_conduct.may_quote if isinstance(step.request, Sanction) else REPLACEMENT
        for _, _, event in step.rulings or ():
            if isinstance(event, Cancelled | Rejected) and event.id in parties:
                return orders.cancel_faults if isinstance(event, Cancelled) else REJECTION
    return None


def _priority_rule(
    form: MakerPriority, counterparty: Entered, one: Entered, other: Entered
) -> Predicate:
    if form is MakerPriority.TIME_ONLY:
        return market_making.place_by_time
    if _is_quote(one) != _is_quote(other):
        return market_making.kind_rank
    own = [entry.participant == counterparty.participant for entry in (one, other)]
    if one.price == other.price and own[0] != own[1]:
        return market_making.firm_rank
    return market_making.maker_place


def _trades(failure: Mismatch) -> tuple[list[Trade], list[Trade]]:
    """Ours, then theirs."""
    step = failure.steps[-1]
    ours, theirs = (
        trades_in(events_that_count(step, reply)) if isinstance(reply, Events | ViewReply) else []
        for reply in (step.expected, failure.received)
    )
    return ours, theirs


def _entered(failure: Mismatch) -> dict[str, Entered]:
    return {one.id: one for one in reversed(failure.script) if isinstance(one, Entered)}


def _pair(entered: dict[str, Entered], trade: Trade) -> tuple[Entered, Entered] | None:
    buy, sell = entered.get(trade.buy), entered.get(trade.sell)
    return (buy, sell) if buy and sell and (buy.side, sell.side) == (Side.BUY, Side.SELL) else None


def _is_quote(entry: Entered) -> bool:
    return isinstance(entry, MakerQuote)

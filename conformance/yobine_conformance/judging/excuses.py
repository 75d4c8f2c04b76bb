"""Whether another reading of the sources could give a reply that differs from ours."""

from collections import Counter
from collections.abc import Iterator, Mapping, Sequence

from yobine_conformance.blame.makers import never_allowed
from yobine_conformance.expected.events import acknowledgements_in, expired_in, trades_in
from yobine_conformance.expected.other_answers import other_answers
from yobine_conformance.expected.steps import Doubt, Latitude, Step, exact_or_none
from yobine_conformance.judging.comparison import Difference, Kind
from yobine_conformance.judging.trial import Mismatch
from yobine_engine.book import Deal
from yobine_engine.journal import Cause
from yobine_spec import conditions, matching, orders, phases, steps, ticks
from yobine_spec.closing import closing_range
from yobine_spec.conditions import Condition
from yobine_spec.limits import in_band
from yobine_spec.orders import Side
from yobine_spec.protocol.commands import Amend, NewOrder
from yobine_spec.protocol.events import Accepted, Amended, Events, Quoted, Rejected, Trade
from yobine_spec.protocol.questions import AllocationReply, AskItayose, CallOrder, ItayoseReply
from yobine_spec.registry import RULES, Predicate, Rule
from yobine_spec.units import Price


def excuse(failure: Mismatch) -> Rule | None:
    """The reading whose alternative could give this reply."""
    if doubt := doubt_behind(failure):
        return None if any(_broken_anyway(failure)) else doubt.reading
    step, found, answer = failure.steps[-1], failure.difference, failure.received
    if step.executed:
        answer = AllocationReply(dict(found.fills[1])) if found.kind is Kind.SPLIT else None
    return next((rule for rule, other in other_answers(step) if other == answer), None)


def broken_on_any_reading(failure: Mismatch) -> Rule | None:
    """For a reply that a reading comes into, the rule that none of them bends."""
    broken = next(_broken_anyway(failure), None) if doubt_behind(failure) else None
    return RULES[broken] if broken else None


def doubt_behind(failure: Mismatch) -> Doubt | None:
    if not isinstance(failure.received, Events | ItayoseReply):
        return None
    *earlier, last = failure.steps
    standing = (d for step in earlier for d in step.doubts if d.latitude is Latitude.OPEN)
    explaining = (d for d in last.doubts if _explains(d, failure))
    return next(explaining, None) or next(standing, None)


def _explains(doubt: Doubt, failure: Mismatch) -> bool:
    step, found = failure.steps[-1], failure.difference
    if doubt.latitude is Latitude.VERDICT:
        return found.kind is Kind.ACKNOWLEDGEMENT and _is_the_other_verdict(failure)
    if doubt.latitude is Latitude.OPEN:
        return doubt.entry <= found.entry
    if doubt.latitude is Latitude.QUOTE:
        return found.kind is Kind.EXTRA and isinstance(found.theirs, Quoted)
    kind = Kind.PRICE if doubt.latitude is Latitude.PRICE else Kind.SPLIT
    if (doubt.entry, kind) != (found.entry, found.kind) or not found.at_a_proper_price:
        return False
    deals = step.working.deals if step.working else step.journal[found.entry].deals
    return doubt.latitude is not Latitude.DEAL or _is_some_deal(found, deals)


def _is_the_other_verdict(failure: Mismatch) -> bool:
    ours, theirs = failure.steps[-1].expected, failure.received
    assert isinstance(ours, Events) and isinstance(theirs, Events)
    match acknowledgements_in(ours), acknowledgements_in(theirs):
        case [Accepted(id) | Amended(id)], [Rejected() as refusal]:
            return refusal.id == id and not _has_traded(theirs, id)
        case [Rejected(id, "short_sale", ())], [Accepted(taken) | Amended(taken)]:
            return taken == id
    return False


def _has_traded(reply: Events, id: str) -> bool:
    return any(id in (trade.buy, trade.sell) for trade in trades_in(reply))


def _is_some_deal(found: Difference, deals: Sequence[Deal]) -> bool:
    """Every account of the deal has it stay inside its group, and begin with a unit each."""
    if not found.lies_within(deals):
        return False
    for deal in (deal for deal in deals if not deal.resumed):
        ours, theirs = (deal.by_participant(fills) for fills in found.fills)
        if all(ours.values()) and not all(theirs.values()):
            return False
    return True


def _broken_anyway(failure: Mismatch) -> Iterator[Predicate]:
    step, received = failure.steps[-1], failure.received
    if step.makers:
        yield from never_allowed(failure)
    elif isinstance(step.request, AskItayose) and isinstance(received, ItayoseReply):
        yield from _overfills({order.id: order for order in step.request.orders}, received.fills)
    elif isinstance(received, Events) and step.states:
        trades = trades_in(received)
        if trades and all(state.halted for state in step.every_state):
            yield phases.halted
        yield from _wrong_orders(failure, trades)
        yield from _wrong_prices(failure, received)
        yield from _nothing_lapses(step, received)


def _overfills(
    entered: Mapping[str, NewOrder | CallOrder], fills: Mapping[str, int]
) -> Iterator[Predicate]:
    if any(id not in entered or not 0 <= qty <= entered[id].qty for id, qty in fills.items()):
        yield matching.trade_quantity


def _wrong_orders(failure: Mismatch, trades: Sequence[Trade]) -> Iterator[Predicate]:
    entered = failure.orders
    moved = {r.id for r in failure.script if isinstance(r, Amend) and r.price}
    fills: Counter[str] = Counter()
    for trade in trades:
        for side, id in ((Side.BUY, trade.buy), (Side.SELL, trade.sell)):
            fills[id] += trade.qty
            if (
                (order := entered.get(id)) is None
                or order.side is not side
                or (id not in moved and _is_through_its_limit(order, trade))
            ):
                yield matching.crosses
    yield from _overfills(entered, fills)


def _is_through_its_limit(order: NewOrder, trade: Trade) -> bool:
    if not order.price or order.condition is Condition.FUNARI:
        return False
    return trade.price > order.price if order.side is Side.BUY else trade.price < order.price


def _wrong_prices(failure: Mismatch, received: Events) -> Iterator[Predicate]:
    """Each price is a valid one, within reach of the last price or of a quote shown since."""
    step, centres = failure.steps[-1], _references(failure)
    rules, band = step.rules, step.band
    assert rules and band
    closes = any(entry.cause is Cause.CLOSE for entry in step.journal)
    for event in (event for event in received.events if isinstance(event, Trade | Quoted)):
        price = exact_or_none(event.price)
        if price is None or not ticks.on_grid(rules.ticks, price):
            yield ticks.on_grid
        elif not in_band(band, price):
            yield orders.within_limits
        else:
            far = 2 if isinstance(event, Quoted) else rules.variants.closing_steps if closes else 1
            reaches = (closing_range(rules.ticks, rules.limits, band, far, c) for c in centres)
            if not any(in_band(reach, price) for reach in reaches):
                yield steps.immediate_range
            centres = {price} | (centres if isinstance(event, Quoted) else set())


def _references(failure: Mismatch) -> set[Price]:
    centres: set[Price] = set()
    for before in (step.states[0] for step in failure.steps if step.states):
        centres = {before.last} | (centres if before.last in centres else set())
        centres |= {before.quote.price} if before.quote else set()
    return centres


def _nothing_lapses(step: Step, received: Events) -> Iterator[Predicate]:
    assert isinstance(step.expected, Events)
    over = any(map(step.ends_the_day, step.journal))
    ours, theirs = (sum(t.qty for t in trades_in(reply)) for reply in (step.expected, received))
    if over and expired_in(step.expected) and not expired_in(received) and theirs <= ours:
        yield conditions.lapses_at_the_close

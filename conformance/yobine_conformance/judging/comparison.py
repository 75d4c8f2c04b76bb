"""Comparing an engine's reply with ours, in just what the rules fix."""

from collections import Counter, deque
from collections.abc import Iterable, Mapping, Sequence
from decimal import Decimal
from enum import Enum, auto

from msgspec import Struct
from msgspec.structs import replace

from yobine_conformance.expected.events import (
    acknowledgements_in,
    expired_in,
    trades_in,
)
from yobine_conformance.expected.steps import Step
from yobine_engine.book import Deal
from yobine_engine.journal import Entry
from yobine_spec.conditions import Condition
from yobine_spec.phases import may_trade
from yobine_spec.protocol.commands import File, NewOrder, Withdraw
from yobine_spec.protocol.events import (
    Accepted,
    Allocated,
    Cancelled,
    Events,
    Expired,
    QuoteCleared,
    Quoted,
    Rejected,
    Trade,
    announced,
)
from yobine_spec.protocol.messages import ErrorReply, Reply
from yobine_spec.protocol.questions import AllocationReply, AskItayose, ItayoseReply


class Kind(Enum):
    ANSWER = auto()
    """The reply as a whole: a wrong look-up, an error, or no reply's shape."""
    ACKNOWLEDGEMENT = auto()
    MISSING = auto()
    """A trade or quote of ours is not there, or something else is in its place."""
    EXTRA = auto()
    PRICE = auto()
    """The right fills, at another price."""
    SPLIT = auto()
    """The right price and volume, for other orders."""
    CLEARING = auto()
    EXPIRY = auto()


class Difference(Struct, frozen=True):
    """The first place at which two replies part."""

    kind: Kind
    entry: int = 0
    """In the step's journal. Past its end, if nothing of ours is at fault."""
    theirs: Trade | Quoted | None = None
    price: Decimal | None = None
    """Theirs, for an auction."""
    at_a_proper_price: bool = False
    """That is ours, or another that our rules would let trade."""
    fills: tuple[Mapping[str, int], Mapping[str, int]] = ({}, {})
    """For an auction or a deal, each order's total: ours, then theirs."""

    @property
    def swapped(self) -> set[str]:
        ours, theirs = self.fills
        return {id for id in {*ours, *theirs} if ours.get(id, 0) != theirs.get(id, 0)}

    def lies_within(self, deals: Sequence[Deal]) -> bool:
        return self.swapped <= {id for deal in deals for id in deal.members}


def difference(step: Step, received: Reply | None) -> Difference | None:
    expected = step.expected
    if isinstance(expected, ItayoseReply) and isinstance(received, ItayoseReply):
        return _itayose_difference(step, expected, received)
    if isinstance(expected, AllocationReply) and isinstance(received, AllocationReply):
        fills = expected.fills, received.fills
        return None if expected == received else Difference(Kind.SPLIT, fills=fills)
    if isinstance(received, ErrorReply) and _may_be_an_error(step):
        return None
    if not (isinstance(expected, Events) and isinstance(received, Events)):
        return None if expected == received else Difference(Kind.ANSWER)
    if step.rulings is not None:
        return _window_difference(step, expected, received)
    received = _with_a_lapse_as_a_refusal(step, _with_an_ioc_cancel_as_a_lapse(step, received))
    if any(isinstance(event, Allocated) for event in received.events):
        return Difference(Kind.ANSWER)
    # No source names the reason for a refusal that only a reading calls for.
    acknowledged = same_acknowledgements(expected, received, any_reason=step.reading is not None)
    unacknowledged = (
        None if acknowledged else Difference(Kind.ACKNOWLEDGEMENT, _acknowledging_entry(step))
    )
    found = _tape_difference(step, received) or _expiry_difference(step, received)
    first = min(filter(None, (unacknowledged, found)), key=lambda one: one.entry, default=None)
    return first or _clearing_difference(step, received)


def same_acknowledgements(expected: Events, received: Events, *, any_reason: bool = False) -> bool:
    match acknowledgements_in(expected), acknowledgements_in(received):
        case [Rejected() as ours], [Rejected() as theirs] if ours.id == theirs.id:
            reasons = ours.reason, *ours.also
            return any_reason or theirs.reason in reasons or "bad_condition" in reasons
    return acknowledgements_in(expected) == acknowledgements_in(received)


def _acknowledging_entry(step: Step) -> int:
    entries = enumerate(step.journal)
    return next(
        (at for at, entry in entries if acknowledgements_in(Events(tuple(entry.events)))), 0
    )


def _refused_for_its_condition(step: Step) -> Rejected | None:
    match acknowledgements_in(step.expected) if isinstance(step.expected, Events) else ():
        case [Rejected(reason="bad_condition", also=()) as refusal]:
            return refusal
    return None


def _may_be_an_error(step: Step) -> bool:
    """An error changes nothing, so it will do only where nothing else was due."""
    order, reply = step.request, step.expected
    if isinstance(order, File) and isinstance(reply, Events):
        return isinstance(reply.events[0], Rejected)
    if isinstance(reply, ErrorReply):
        return True
    if not (isinstance(order, NewOrder) and isinstance(reply, Events) and len(reply.events) == 1):
        return False
    return order.qty <= 0 or order.price == 0 or _refused_for_its_condition(step) is not None


def _with_an_ioc_cancel_as_a_lapse(step: Step, received: Events) -> Events:
    order = step.request
    if not (isinstance(order, NewOrder) and order.condition is Condition.IOC):
        return received
    cancel, lapse = Cancelled(order.id), Expired(order.id)
    return Events(tuple(lapse if event == cancel else event for event in received.events))


def _with_a_lapse_as_a_refusal(step: Step, received: Events) -> Events:
    """An order whose condition cannot be met may as well be accepted and lapse at once."""
    if refusal := _refused_for_its_condition(step):
        pair = Accepted(refusal.id), Expired(refusal.id)
        if all(received.events.count(event) == 1 for event in pair):
            return Events((*(event for event in received.events if event not in pair), refusal))
    return received


def _window_difference(step: Step, expected: Events, received: Events) -> Difference | None:
    ours, theirs = ([e for e in r.events if isinstance(e, Allocated)] for r in (expected, received))
    # What is left of the applications lapses, and an engine may say so.
    ends = step.executed is not None or isinstance(step.request, Withdraw)
    others = [e for e in received.events if not (ends and isinstance(e, Expired))]
    fills = _by_participant(ours), _by_participant(theirs)
    if len(others) - len(theirs) != len(acknowledgements_in(received)) or not same_acknowledgements(
        expected, received
    ):
        late = bool(fills[0]) != bool(fills[1])
        return Difference(Kind.MISSING, fills=fills) if late else Difference(Kind.ACKNOWLEDGEMENT)
    if any(event.qty < 0 for event in theirs):
        return Difference(Kind.ANSWER)
    if fills[1] and {e.price for e in theirs if e.qty} != {event.price for event in ours}:
        return Difference(Kind.PRICE, fills=fills)
    return None if fills[0] == fills[1] else Difference(Kind.SPLIT, fills=fills)


def _by_participant(events: Iterable[Allocated]) -> dict[str, int]:
    """An engine may report each tier, or each application, apart."""
    totals: Counter[str] = Counter()
    for event in events:
        totals[event.participant] += event.qty
    return {participant: qty for participant, qty in totals.items() if qty}


def _tape_difference(step: Step, received: Events) -> Difference | None:
    tape = _tape(step, received)
    for at, entry in enumerate(step.journal):
        if found := _entry_difference(entry, tape):
            return replace(found, entry=at, at_a_proper_price=step.allows(at, found.price))
    return Difference(Kind.EXTRA, len(step.journal), tape[0]) if tape else None


def _tape(step: Step, received: Events) -> deque[Trade | Quoted]:
    """Their trades and quotes. Announcing again the quote that is showing says nothing new."""
    tape: deque[Trade | Quoted] = deque()
    quote = step.states[0].quote if step.states else None
    showing = announced(quote) if quote else None
    for event in received.events:
        if isinstance(event, Trade) or (isinstance(event, Quoted) and event != showing):
            tape.append(event)
            showing = event if isinstance(event, Quoted) else None
    return tape


def _entry_difference(entry: Entry, tape: deque[Trade | Quoted]) -> Difference | None:
    ours = [replace(e, time=None) for e in entry.events if isinstance(e, Trade | Quoted)]
    if ours and isinstance(ours[0], Trade) and (entry.survey or entry.deals):
        return _pooled_difference(trades_in(Events(tuple(ours))), entry.deals, tape)
    for event in ours:
        theirs = tape.popleft() if tape else None
        if theirs != event:
            return Difference(Kind.MISSING, theirs=theirs)
    return None


def _pooled_difference(
    ours: Sequence[Trade], deals: Sequence[Deal], tape: deque[Trade | Quoted]
) -> Difference | None:
    """An auction or a deal: who meets whom, and in how many trades, is not fixed."""
    first = tape[0] if tape else None
    if not isinstance(first, Trade):
        return Difference(Kind.MISSING, theirs=first)
    theirs, wanted = [], sum(trade.qty for trade in ours)
    while wanted > 0 and tape and isinstance(trade := tape[0], Trade):
        if trade.price != first.price or trade.qty <= 0:
            break
        theirs.append(trade)
        wanted -= trade.qty
        tape.popleft()
    sides = [(_totals(ours, side), _totals(theirs, side)) for side in ("buy", "sell")]
    same = all(_same_fills(*side, deals) for side in sides)
    fills = sides[0][0] + sides[1][0], sides[0][1] + sides[1][1]
    kind = _kind(same, first.price == ours[0].price, same_volume=not wanted)
    return Difference(kind, 0, first, first.price, fills=fills) if kind else None


def _kind(same_fills: bool, same_price: bool, *, same_volume: bool) -> Kind | None:
    if same_fills:
        return None if same_price else Kind.PRICE
    return Kind.SPLIT if same_volume else Kind.MISSING


def _totals(trades: Iterable[Trade], side: str) -> Counter[str]:
    totals: Counter[str] = Counter()
    for trade in trades:
        totals[getattr(trade, side)] += trade.qty
    return totals


def _same_fills(ours: Mapping[str, int], theirs: Mapping[str, int], deals: Sequence[Deal]) -> bool:
    """Inside a simultaneous group, only each participant's total is fixed."""
    holders = {id: (at, firm) for at, deal in enumerate(deals) for id, firm in deal.members.items()}
    left: Counter[object] = Counter()
    for fills, sign in ((ours, 1), (theirs, -1)):
        for id, qty in fills.items():
            left[holders.get(id, id)] += sign * qty
    most = {id: qty for deal in deals for id, qty in deal.sizes.items()}
    possible = all(0 <= qty <= most.get(id, qty) for id, qty in theirs.items())
    return possible and not any(left.values())


def _itayose_difference(step: Step, ours: ItayoseReply, theirs: ItayoseReply) -> Difference | None:
    assert step.working and isinstance(step.request, AskItayose)
    same = _same_fills(ours.fills, theirs.fills, step.working.deals)
    volumes: Counter[object] = Counter()
    for order in step.request.orders:
        volumes[order.side] += ours.fills.get(order.id, 0) - theirs.fills.get(order.id, 0)
    kind = _kind(same, ours.price == theirs.price, same_volume=not any(volumes.values()))
    proper = step.allows(0, theirs.price)
    fills = ours.fills, theirs.fills
    return Difference(kind, 0, None, theirs.price, proper, fills) if kind else None


def _expiry_difference(step: Step, received: Events) -> Difference | None:
    assert isinstance(step.expected, Events)
    ours, theirs = expired_in(step.expected), expired_in(received)
    if ours == theirs:
        return None
    lacking = {Expired(id) for id in ours - theirs}
    entries = (at for at, entry in enumerate(step.journal) if lacking & set(entry.events))
    return Difference(Kind.EXPIRY, next(entries, len(step.journal)), fills=(ours, theirs))


def _clearing_difference(step: Step, received: Events) -> Difference | None:
    """`quote_cleared` is due when a quote goes, and optional if it is replaced or trading stops."""
    cleared = any(isinstance(event, QuoteCleared) for event in received.events)
    states = step.every_state
    if not any(state.quote for state in states):
        wrong = cleared
    elif not all(map(may_trade, states[1:])):
        wrong = False
    elif states[1].quote is None:
        wrong = not cleared
    else:
        wrong = cleared and not any(isinstance(event, Quoted) for event in received.events)
    return Difference(Kind.CLEARING, len(step.journal)) if wrong else None

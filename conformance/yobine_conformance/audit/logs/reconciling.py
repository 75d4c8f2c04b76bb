"""The close comparison. A log from elsewhere is held only to the kinds of event that it keeps."""

from collections import Counter
from collections.abc import Iterable, Iterator, Sequence
from typing import NamedTuple

from msgspec.structs import replace

from yobine_conformance.audit.logs.log_style import LogStyle
from yobine_conformance.audit.logs.records import NEXT_DAY, Record, as_event, as_request
from yobine_conformance.expected.events import acknowledgements_in, trades_in
from yobine_conformance.expected.steps import Step
from yobine_conformance.judging.comparison import Difference, Kind, difference
from yobine_engine.market import Market
from yobine_spec.protocol.events import (
    Event,
    Events,
    Expired,
    QuoteCleared,
    Quoted,
    Rejected,
    Trade,
)
from yobine_spec.units import SECOND, Time, parse_time

_ANSWERS = frozenset({"accepted", "rejected", "amended", "cancelled", "new_day"})


class Logged(NamedTuple):
    record: Record
    event: Event


class Comparison(NamedTuple):
    step: Step
    """Without the kinds of event that the log does not keep."""
    logged: list[Logged]
    received: Events
    """Those events, and our answer if the log has none."""
    difference: Difference | None

    @property
    def ids(self) -> frozenset[str]:
        """The orders that either side names."""
        assert isinstance(self.step.expected, Events)
        return frozenset(ids_in([*self.step.expected.events, *self.received.events]))

    @property
    def owed(self) -> frozenset[str]:
        """The orders that are filled less than they were due, if the log's volume is short."""
        assert isinstance(self.step.expected, Events)
        due, filled = fills_in(self.step.expected.events), fills_in(self.received.events)
        return frozenset(due - filled if filled.total() < due.total() else ())

    @property
    def falls_short(self) -> bool:
        """As it would if its last lines were lost."""
        assert isinstance(self.step.expected, Events)
        ours, theirs = self.step.expected.events, self.received.events
        return len(theirs) < len(ours) or bool(self.owed) or "" in fills_in(theirs)


def step_of(request: Record, events: Sequence[Event], market: Market) -> Step:
    floor = market.floor
    asked, expected = as_request(request, time=market.time), Events(tuple(events))
    if request.op == NEXT_DAY:
        return Step(asked, expected)
    states = floor.journal[0].before if floor.journal else floor.state, floor.state
    return Step(
        asked, expected, journal=floor.journal, states=states, rules=floor.rules, band=floor.band
    )


def answers(record: Record, request: Record) -> bool:
    """A cancellation that was not asked for answers nothing: it is the exchange's own doing."""
    unasked = record.op == "cancelled" and (request.op, request.id) != ("cancel", record.id)
    return record.op in _ANSWERS and not unasked


def removes(record: Record, request: Record) -> bool:
    return record.op in ("expired", "cancelled") and not answers(record, request)


def split(
    request: Record, ours: Sequence[Event], logged: Sequence[Record], now: Time, due: Time
) -> tuple[list[Record], list[Record]]:
    """A request's own events, and those of the timers that fell due before the next request."""
    owed = sum(event.qty for event in ours if isinstance(event, Trade))
    for at, record in enumerate(logged):
        time = now if record.time is None or answers(record, request) else parse_time(record.time)
        # A trade is stamped a moment after its order, which may be after a bell.
        if time >= due and (owed <= 0 or time > now + SECOND):
            own = [one for one in logged[at:] if answers(one, request)]
            return [*logged[:at], *own], [one for one in logged[at:] if not answers(one, request)]
        owed -= (record.qty or 0) if record.op == "trade" else 0
    return list(logged), []


def compare(step: Step, request: Record, records: Sequence[Record], style: LogStyle) -> Comparison:
    is_recorded = style.is_recorded
    if not is_recorded:
        records = [r for r in records if r.op != "quote_cleared" and not removes(r, request)]
        step = _without(step, (Expired, QuoteCleared, *[Quoted] * (not style.shows_quotes)))
    assert isinstance(step.expected, Events)
    logged = [Logged(record, as_event(record)) for record in records]
    ours, events = acknowledgements_in(step.expected), [one.event for one in logged]
    if not is_recorded and not any(answers(record, request) for record in records):
        events += ours
    # The reason for a refusal is the exchange's to word.
    if ours and isinstance(refusal := ours[0], Rejected):
        events = [
            replace(e, reason=refusal.reason) if isinstance(e, Rejected) else e for e in events
        ]
    found = difference(step, received := Events(tuple(events)))
    if found and found.kind is Kind.CLEARING and not is_recorded:
        found = None
    return Comparison(step, logged, received, found)


def books_otherwise(comparison: Comparison) -> bool:
    """Where the two agree, a participant's share went to other orders of its own than ours did."""
    found, journal = comparison.difference, comparison.step.journal
    ours = fills_in(e for entry in journal[: found.entry if found else None] for e in entry.events)
    theirs, left = [], ours.total()
    for trade in trades_in(comparison.received):
        if left > 0:
            theirs.append(trade)
            left -= 2 * trade.qty
    return ours != fills_in(theirs)


def ids_in(events: Iterable[Event]) -> Iterator[str]:
    for event in events:
        yield from (event.buy, event.sell) if isinstance(event, Trade) else ()
        yield from [event.id] if hasattr(event, "id") else ()


def fills_in(events: Iterable[Event]) -> Counter[str]:
    fills: Counter[str] = Counter()
    for trade in (event for event in events if isinstance(event, Trade)):
        fills[trade.buy] += trade.qty
        fills[trade.sell] += trade.qty
    return fills


def _without(step: Step, kinds: tuple[type, ...]) -> Step:
    def kept(events: Iterable[Event]) -> tuple[Event, ...]:
        return tuple(event for event in events if not isinstance(event, kinds))

    assert isinstance(step.expected, Events)
    journal = [replace(entry, events=kept(entry.events)) for entry in step.journal]
    return replace(step, expected=Events(kept(step.expected.events)), journal=journal)

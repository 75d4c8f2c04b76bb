"""Finding where a reply rests on a reading, so that no engine is failed for taking another.

Each test here errs toward doubt. That costs a case its power to accuse, never an engine its name.
"""

from collections.abc import Iterator, Sequence

from yobine_conformance.expected.events import acknowledgements_in
from yobine_conformance.expected.quote_doubts import QuoteDoubts
from yobine_conformance.expected.short_doubts import ShortDoubts
from yobine_conformance.expected.steps import Doubt, Latitude, exact_or_none
from yobine_engine.auction import Survey
from yobine_engine.book import Deal
from yobine_engine.floor import Floor
from yobine_engine.journal import Cause, Entry
from yobine_spec import closing, itayose, readings, simultaneous
from yobine_spec.business_days import sessions_on
from yobine_spec.conditions import Condition, is_for_the_close
from yobine_spec.evidence import Evidence
from yobine_spec.limits import Band
from yobine_spec.phases import Phase, Session, State, matches_continuously, reference_price
from yobine_spec.protocol.commands import Amend, Cancel, NewOrder
from yobine_spec.protocol.events import (
    Accepted,
    Amended,
    Cancelled,
    Event,
    Events,
    Expired,
    Quoted,
    Rejected,
    Trade,
)
from yobine_spec.protocol.messages import Request
from yobine_spec.registry import RULES
from yobine_spec.short_sales import is_regulated, is_restricted, may_sell_short
from yobine_spec.transitions import Ground
from yobine_spec.units import MINUTE, Time, from_yen, to_yen
from yobine_spec.variants import ConditionC, Dealing, Variants

# Any venue that opens by itayose takes orders this long before it does.
_SURELY_ACCEPTING = 10 * MINUTE
# The rule of 2001 counted only days with no trade, and no source dates the change.
_DAYS_SINCE_2020 = 2
_MOST_SPENT = 10_000


def auction_doubts(variants: Variants, seen: Survey, *, trades: bool) -> Iterator[Doubt]:
    several = seen.balanced.lower != seen.balanced.upper
    # Where one price alone balances the book and clears it, every reading of the old rule is met.
    old = variants.itayose is ConditionC.OTHER_SIDE_TRADES
    if old and seen.outlook.crossed and (several or seen.outlook.barred):
        yield Doubt(RULES[itayose.other_side_trades])
    if trades and several:
        yield Doubt(RULES[itayose.nearest_price], Latitude.PRICE)


def deal_doubts(variants: Variants, deals: Sequence[Deal]) -> Iterator[Doubt]:
    for deal in deals:
        if deal.is_contested:
            if variants.simultaneous is Dealing.FOUR_PASSES:
                yield Doubt(RULES[simultaneous.after_passes], Latitude.DEAL)
            if deal.reduced:
                yield Doubt(RULES[simultaneous.after_cancel], Latitude.DEAL)


class DayDoubts:
    """Follows one day's journal."""

    def __init__(self, floor: Floor, yesterday: "DayDoubts | None" = None) -> None:
        nearly = yesterday is not None and yesterday._shorts.nearly_triggered
        self._shorts: ShortDoubts = ShortDoubts(floor.rules, floor.tape, nearly_carried=nearly)
        self.tape = floor.tape
        """As the latest order or amendment found it."""
        self._rules, self._sessions = floor.rules, sessions_on(floor.rules)
        self._floor, self._quotes = floor, QuoteDoubts(floor)
        self._orders: dict[str, NewOrder] = {}
        self._open: dict[str, int] = {}
        self._shared: list[set[str]] = []
        """Sets of one participant's orders, among which a fill was booked by our own choice."""

    def of(self, request: Request, journal: Sequence[Entry], now: Time) -> Iterator[Doubt]:
        for at, entry in enumerate(journal):
            session = self._session(entry.time, closing=entry.cause is Cause.CLOSE)
            doubts = [
                *self._of_the_hour(request, entry, session),
                *self._of_shared_fills(entry),
                *self._of_a_short(request, entry),
                *map(Doubt, self._quotes.of(request, entry, session)),
                *deal_doubts(self._rules.variants, entry.deals),
                *(self._of_an_auction(entry, entry.survey, session) if entry.survey else ()),
            ]
            yield from (Doubt(doubt.reading, doubt.latitude, at) for doubt in doubts)
            restricted = self._is_restricted()
            self._follow(request, entry)
            if self._is_restricted() != restricted and self._resting_shorts():
                yield Doubt(readings.CHECKED_ON_ARRIVAL, entry=at + 1)
            if any(self._orders[id].condition for ids in self._shared for id in ids):
                yield Doubt(readings.OLDEST_FIRST, entry=at + 1)  # it decides what lapses
        yield from map(Doubt, self._quotes.at(now, self._session(now)))

    def overnight(self, tomorrow: Variants) -> Iterator[Doubt]:
        today, band, traded = self._rules.variants, self._floor.band, self._floor.traded
        only_at_a_limit = traded in (Band(band.lower, band.lower), Band(band.upper, band.upper))
        early = today.widening_days > _DAYS_SINCE_2020 and only_at_a_limit
        if early or today.widening_days != tomorrow.widening_days:
            yield Doubt(readings.EARLY_STUCK_DAYS)

    def _session(self, time: Time, *, closing: bool = False) -> Session:
        return next((s for s in self._sessions if time < s.closes + closing), self._sessions[-1])

    def _of_the_hour(self, request: Request, entry: Entry, session: Session) -> Iterator[Doubt]:
        state = entry.before
        for_the_close = (is_for_the_close(self._orders[id].condition) for id in self._open)
        if state.halted and entry.cause is Cause.CLOSE and any(for_the_close):
            yield Doubt(readings.HALTED_CLOSE)
        if not any(isinstance(e, Accepted | Cancelled | Amended | Rejected) for e in entry.events):
            return
        assumed = self._rules.basis_of("acceptance").provenance.evidence is Evidence.READING
        withdraws = isinstance(request, Cancel | Amend) and request.id in self._open
        if (assumed and entry.time < session.opens - _SURELY_ACCEPTING) or (
            withdraws and state.phase is Phase.CLOSED
        ):
            yield Doubt(readings.BETWEEN_SESSIONS)
        if isinstance(request, NewOrder):
            yield from self._of_a_condition(request.condition, state)

    def _of_a_condition(self, condition: Condition | None, state: State) -> Iterator[Doubt]:
        if condition is Condition.ON_OPEN and state.opened and state.phase is Phase.OPENING:
            yield Doubt(readings.UNTIMELY)
        if condition is not Condition.IOC or not self._rules.variants.ioc or state.halted:
            return
        if state.phase in (Phase.OPENING, Phase.PRE_CLOSING):
            yield Doubt(readings.UNTIMELY)
        elif matches_continuously(state):
            yield Doubt(readings.IOC_BRINGS_NO_QUOTE, Latitude.QUOTE)

    def _of_a_short(self, request: Request, entry: Entry) -> Iterator[Doubt]:
        shorts, form = self._shorts, self._rules.variants.short_sales
        restricted = self._is_restricted()
        if entry.cause is Cause.CLOSE and restricted and any(self._resting_shorts(waiting=True)):
            yield Doubt(readings.CHECKED_ON_ARRIVAL)
        if not (
            isinstance(request, NewOrder | Amend)
            and acknowledgements_in(Events(tuple(entry.events)))
        ):
            return
        self.tape = shorts.tape
        order = request if isinstance(request, NewOrder) else self._orders.get(request.id)
        if order is None or not is_regulated(order.short) or order.condition is Condition.FUNARI:
            return
        price = exact_or_none(request.price)
        found = list(shorts.at(price, entry.before)) if price else []
        if order is not request and not may_sell_short(form, shorts.tape, price, None):
            found += [readings.CHECKED_ON_ARRIVAL] if price or restricted else []
        yield from (Doubt(reading, Latitude.VERDICT) for reading in found)

    def _is_restricted(self) -> bool:
        return is_restricted(self._rules.variants.short_sales, self._shorts.tape)

    def _resting_shorts(self, *, waiting: bool = False) -> list[NewOrder]:
        shorts = (self._orders[id] for id in self._open if is_regulated(self._orders[id].short))
        return [order for order in shorts if order.condition or not waiting]

    def _of_shared_fills(self, entry: Entry) -> Iterator[Doubt]:
        named = {getattr(event, "id", None) for event in entry.events}
        regroups = entry.cause is Cause.CLOSE or entry.before.phase is Phase.OPENING
        if any(regroups or ids & named for ids in self._shared):
            yield Doubt(readings.OLDEST_FIRST)

    def _of_an_auction(self, entry: Entry, seen: Survey, session: Session) -> Iterator[Doubt]:
        variants, trades = self._rules.variants, any(isinstance(e, Trade) for e in entry.events)
        yield from auction_doubts(variants, seen, trades=trades)
        if trades and seen.balanced.lower != seen.balanced.upper and self._is_at_an_edge(entry):
            yield Doubt(RULES[itayose.nearest_price])  # the next price along would not have traded
        if entry.cause is not Cause.CLOSE or entry.before.halted or not seen.outlook.crossed:
            return
        waiting = [self._orders[id] for id in self._open]
        price = to_yen(entry.after.last)
        settled = session.stops < session.closes and entry.before.opened
        if not settled and any(
            o.condition is Condition.ON_CLOSE and o.price == price for o in waiting
        ):
            yield Doubt(readings.CLOSING_GROUP, Latitude.QUEUE)
        if not entry.before.opened and any(order.condition for order in waiting):
            on_open = any(order.condition is Condition.ON_OPEN for order in waiting)
            yield Doubt(readings.CLOSING_GROUP, Latitude.OPEN if on_open else Latitude.QUEUE)
        if entry.rule.id == Ground.STOP_ALLOCATION:
            yield from self._of_a_stop(entry, seen, trades=trades)

    def _is_at_an_edge(self, entry: Entry) -> bool:
        centre, price = reference_price(entry.before), entry.after.last
        reaches = self._floor.ranges.immediate(centre), self._floor.ranges.closing(centre)
        quoted = entry.before.quote is not None and price == centre
        return quoted or any(price in (reach.lower, reach.upper) for reach in reaches)

    def _of_a_stop(self, entry: Entry, seen: Survey, *, trades: bool) -> Iterator[Doubt]:
        quote = entry.before.quote
        quoted_there = quote is not None and quote.price in (seen.band.lower, seen.band.upper)
        stated = quoted_there or self._rules.variants.special_execution
        if not trades:
            yield Doubt(RULES[closing.has_a_unit_for_each])
        if not stated or len(self._sessions) == 1:
            yield Doubt(readings.LIMIT_IN_RANGE)

    def _follow(self, request: Request, entry: Entry) -> None:
        for event in entry.events:
            self._count(request, event)
        traded = {id for e in entry.events if isinstance(e, Trade) for id in (e.buy, e.sell)}
        for deal in entry.deals:
            for firm in {firm for id, firm in deal.members.items() if id in traded}:
                if len(ids := {id for id in deal.members if deal.members[id] == firm}) > 1:
                    self._shared.append(ids)
        self._shared = [ids for ids in self._shared if not ids.isdisjoint(self._open)]

    def _count(self, request: Request, event: Event) -> None:
        if isinstance(event, Trade | Quoted):
            follow = self._shorts.trade if isinstance(event, Trade) else self._shorts.quote
            follow(from_yen(event.price))
        match event, request:
            case Accepted(id), NewOrder(qty=qty):
                self._orders[id], self._open[id] = request, qty
            case Amended(id), Amend(qty=int(qty)):
                self._open[id] = qty
            case Cancelled(id) | Expired(id), _:
                del self._open[id]
            case Trade(qty=qty, buy=buy, sell=sell), _:
                for id in (buy, sell):
                    self._open[id] -= qty
                    if not self._open[id]:
                        del self._open[id]


class LongDayDoubts(DayDoubts):
    """For a real day, whose log shows each order's fills, and which may have millions of orders."""

    def skim(self, request: Request, journal: Sequence[Entry]) -> Iterator[Doubt]:
        """Keep up with a step that has no auction or quote, and whose own doubts are not wanted."""
        restricted = self._is_restricted()
        for entry in journal:
            self._quotes.skim(entry)
            self._follow(request, entry)
        if self._is_restricted() != restricted and self._resting_shorts():
            yield Doubt(readings.CHECKED_ON_ARRIVAL)

    def _follow(self, request: Request, entry: Entry) -> None:
        for event in entry.events:
            self._count(request, event)
        if len(self._orders) > 2 * len(self._open) + _MOST_SPENT:
            self._orders = {id: self._orders[id] for id in self._open}

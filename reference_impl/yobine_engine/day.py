"""One issue's day: its timetable, timers, halts and closes."""

from collections import deque
from collections.abc import Callable, Iterator, Sequence
from operator import attrgetter, itemgetter

from msgspec.structs import replace

from yobine_engine.floor import Floor
from yobine_engine.journal import Cause
from yobine_engine.ticket import Ticket
from yobine_spec import closing, phases
from yobine_spec.conditions import (
    Condition,
    at_the_close,
    is_for_the_close,
    lapses_at_the_close,
    waits_for_the_close,
)
from yobine_spec.itayose import Depth, demand, supply, volume
from yobine_spec.matching import accepts
from yobine_spec.next_day import Ending, next_base
from yobine_spec.orders import Side
from yobine_spec.phases import Phase, Session, may_trade, on_schedule, scheduled_phase
from yobine_spec.quotes import edge, is_held_to_the_close
from yobine_spec.registry import RULES, Predicate
from yobine_spec.simultaneous import in_group
from yobine_spec.transitions import Ground
from yobine_spec.units import MINUTE, Price, Time

_NEVER = 24 * 60 * MINUTE
_BELLS: dict[Phase, Predicate] = {
    Phase.PRE_OPEN: phases.takes_orders,
    Phase.OPENING: phases.scheduled_phase,
    Phase.PRE_CLOSING: closing.continuous_trading_ends,
}


class Day:
    def __init__(self, floor: Floor, sessions: Sequence[Session]) -> None:
        self._floor, self._book = floor, floor.book
        self._bells = deque(
            (time, session)
            for session in sessions
            for time in sorted({session.accepts, session.opens, session.stops, session.closes})
            if floor.state.phase is Phase.CLOSED or time > floor.now
        )
        self.quiet_until: Time = 0
        """Nothing is due before this, unless it is a quote."""
        self._restart: Time | None = None
        self._closing_since: int | None = None
        self.endings: dict[Side, Ending] = {}
        """Empty until the day is over."""

    def advance(self, time: Time) -> None:
        """Fire everything that is due by this time."""
        floor = self._floor
        while (timer := self._next_timer()) and timer[0] <= time:
            floor.now, fire = timer
            fire()
        floor.now, floor.cause = time, Cause.COMMAND
        self.quiet_until = timer[0] if timer else _NEVER

    def place(self, ticket: Ticket) -> None:
        """One that is to be matched continuously is left for the floor to queue."""
        closing = self._closing_since is not None
        if closing:
            ticket.order = at_the_close(ticket.order, ticket.condition)
        self._book.open(ticket)
        if waits_for_the_close(ticket.condition, closing):
            self._book.waiting.add(ticket.id)
        elif closing or not self._floor.is_continuous:
            self._book.queues[ticket.order.side].add(ticket)

    def halt(self, *, disclosed: bool) -> None:
        floor = self._floor
        self._restart = phases.restart_time(floor.rules.variants, floor.now) if disclosed else None
        self.quiet_until = floor.now
        floor.note(RULES[phases.halted], state=phases.halted(floor.state))

    def resume(self) -> None:
        floor = self._floor
        if floor.state.halted:
            ended_by = phases.restart_time if self._restart == floor.now else phases.halted
            floor.note(RULES[ended_by], state=phases.resumed(floor.state))
            self._restart = None
            self._reopen()
            self.quiet_until = floor.now

    @property
    def next_due(self) -> Time:
        timer = self._next_timer()
        return timer[0] if timer else _NEVER

    def _next_timer(self) -> tuple[Time, Callable[[], None]] | None:
        return min(self._timers(), key=itemgetter(0), default=None)

    def _timers(self) -> Iterator[tuple[Time, Callable[[], None]]]:
        """Of two at one instant, the first listed fires first."""
        if not self._bells:
            return
        state = self._floor.state
        yield self._bells[0][0], self._ring
        if self._restart is not None:
            yield self._restart, self._end_halt
        quote = state.quote if may_trade(state) else None
        # A quote that came due in a halt is overdue only if the restart found it held.
        if quote and not self._is_held(max(quote.due, self._floor.now)):
            yield quote.due, self._look_at_quote

    def _is_held(self, time: Time) -> bool:
        quote, (_, session) = self._floor.state.quote, self._bells[0]
        variants = self._floor.rules.variants
        return quote is not None and is_held_to_the_close(variants, quote, time, session.closes)

    def _end_halt(self) -> None:
        self._floor.cause = Cause.TIMETABLE
        self.resume()

    def _look_at_quote(self) -> None:
        self._floor.cause = Cause.QUOTE_DUE
        self._floor.call(due=True)

    def _reopen(self) -> None:
        if may_trade(self._floor.state):
            self._floor.cause = Cause.RESTART
            self._floor.call(due=not self._is_held(self._floor.now))

    def _ring(self) -> None:
        (time, session), floor = self._bells.popleft(), self._floor
        phase, floor.cause = scheduled_phase(session, time), Cause.TIMETABLE
        if time == session.stops:
            self._register_for_the_close()
        if phase is Phase.CLOSED:
            self._close(session)
        else:
            floor.note(RULES[_BELLS[phase]], state=on_schedule(floor.state, phase))
            self._reopen()

    def _register_for_the_close(self) -> None:
        if self._floor.state.phase is Phase.OPENING:
            self._book.gather(since=0)
        self._closing_since = self._book.arrivals
        tickets = [t for t in self._book.conditional() if is_for_the_close(t.condition)]
        for ticket in sorted(tickets, key=attrgetter("entered")):
            again = replace(ticket, order=in_group(ticket.order, self._book.arrivals))
            self._book.remove(ticket)
            self.place(again)

    def _close(self, session: Session) -> None:
        floor, traded_before = self._floor, self._floor.traded is not None
        self._book.gather(since=self._closing_since or 0)
        floor.cause, self._closing_since = Cause.CLOSE, None
        self._hold_auction(session)
        if session.ends_the_day:
            self.endings = {side: self._ending(side, traded_before) for side in Side}
        floor.lapse_on_open_orders()
        lapses = {each: lapses_at_the_close(each, session) for each in (None, *Condition)}
        tickets = self._book.tickets.values() if lapses[None] else self._book.conditional()
        floor.lapse(ticket for ticket in tickets if lapses[ticket.condition])
        if not session.ends_the_day:
            floor.withdraw_a_quote_without_cause()

    def _hold_auction(self, session: Session) -> None:
        floor, seen = self._floor, self._floor.survey()
        view = session, floor.state, seen.outlook
        price = closing.price_in_view(floor.ranges, *view)
        heavy, willing = self._heavy_side(seen.depth, price)
        qty, participants = volume(seen.depth, price), {t.participant for t in willing}
        imbalance = closing.Imbalance(heavy, qty // floor.lot, len(participants))
        ruling = closing.close(floor.rules.variants, floor.band, *view, price, imbalance)
        if ruling.trades and ruling.ground is not Ground.ITAYOSE:
            self._level(willing, price, together=ruling.ground is Ground.STOP_ALLOCATION)
        floor.carry_out(ruling, qty, seen)

    def _heavy_side(self, depth: Depth, price: Price) -> tuple[Side, list[Ticket]]:
        side = Side.BUY if demand(depth, price) > supply(depth, price) else Side.SELL
        best = self._book.best(side)
        if not (best and accepts(best.order, price)):
            return side, []
        orders = (t for t in self._book.tickets.values() if t.order.side is side)
        return side, [ticket for ticket in orders if accepts(ticket.order, price)]

    def _level(self, tickets: Sequence[Ticket], price: Price, *, together: bool) -> None:
        """Queue these afresh at one price: by when they were entered, or as one group."""
        since = self._book.arrivals
        for ticket in tickets:
            order = closing.at_the_closing_price(ticket.order, price, since + ticket.entered)
            self._book.remove(ticket)
            self._book.add(replace(ticket, order=order))
        if together:
            self._book.gather(since)

    def _ending(self, side: Side, traded_before: bool) -> Ending:
        floor, best = self._floor, self._book.best(side)
        limit = edge(floor.band, side)
        left_over = best is not None and accepts(best.order, limit)
        return Ending(limit, next_base(floor.state), floor.traded, traded_before, left_over)

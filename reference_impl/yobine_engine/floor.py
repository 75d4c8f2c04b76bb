"""One issue's book and state. It puts each change to the spec, and carries out the ruling."""

from collections.abc import Iterable, Sequence
from functools import cache, partial

from yobine_engine.auction import Survey, paired, survey
from yobine_engine.book import Book, Deal
from yobine_engine.checks import Checks
from yobine_engine.journal import Cause, Entry
from yobine_engine.ticket import Ticket
from yobine_spec.closing import closing_range
from yobine_spec.conditions import Condition, is_past_its_open, leaves_no_trace
from yobine_spec.itayose import volume
from yobine_spec.limits import Band
from yobine_spec.matching import crosses, opposite, trade_price, trade_quantity
from yobine_spec.messages import Event, Expired, QuoteCleared, announced
from yobine_spec.orders import Side
from yobine_spec.phases import Phase, State, matches_continuously, may_trade, reference_price
from yobine_spec.quotes import Quote, has_lost_its_cause
from yobine_spec.refusals import rule_of_condition
from yobine_spec.registry import BY_ID, Rule
from yobine_spec.rulebook.model import RuleSet
from yobine_spec.short_sales import Tape, after_trade
from yobine_spec.steps import Ranges, immediate_range, sweep_range
from yobine_spec.transitions import Ground, Ruling, call, left_resting, next_fill, withdrawal
from yobine_spec.units import Price, Quantity, Time, show_time

# Until Python 3.12, naming an enum's member costs as much as two calls.
_BUY, _SELL = Side.BUY, Side.SELL


class Floor:
    def __init__(
        self, rules: RuleSet, band: Band, lot: Quantity, state: State, tape: Tape, *, check: bool
    ) -> None:
        self.rules, self.band, self.lot, self.state = rules, band, lot, state
        self.variants = rules.variants
        tables = rules.ticks, rules.limits, band
        self.ranges = Ranges(
            cache(partial(immediate_range, *tables)),
            cache(partial(sweep_range, *tables)),
            partial(closing_range, *tables, rules.variants.closing_steps),
        )
        self.book = Book(rules.variants.simultaneous, lot)
        self._leaves_no_trace = cache(leaves_no_trace)
        self.now: Time = 0
        self.cause = Cause.COMMAND
        self.journal: list[Entry] = []
        self.events: list[Event] = []
        """Those in the journal."""
        self._may_trade, self._is_continuous = may_trade(state), matches_continuously(state)
        self.admitted: set[object] = set()
        """Terms on which an order has been taken in this phase. Most orders repeat some."""
        self._facing = {side: self.book.queues[opposite(side)] for side in Side}
        self.traded = Band(state.last, state.last) if state.opened else None
        """The day's low and high."""
        self.tape = after_trade(tape, state.last) if state.opened else tape
        self.checks = Checks(rules.ticks, band, lot, self.book) if check else None

    def note(self, rule: Rule, *events: Event, state: State | None = None) -> None:
        self._record(Entry(self.now, self.cause, rule, self.state, state or self.state, events))

    def tell(self, rule: Rule, answer: Event) -> None:
        """Note the answer to a command, which leaves the state as it is."""
        self.journal.append(Entry(self.now, self.cause, rule, self.state, self.state, (answer,)))
        self.events.append(answer)
        if self.checks:
            self.checks.events((answer,))

    def react(self, ticket: Ticket | None = None) -> None:
        """The book has changed: by this order's coming or, with none, by one's going."""
        if not self._may_trade:
            self.withdraw_a_quote_without_cause()
        elif not self._is_continuous:
            self.call(condition=ticket.condition if ticket else None)
        elif ticket and ticket.id not in self.book.waiting:
            self._match(ticket)
        if ticket and ticket.condition and ticket.condition is Condition.IOC and ticket.order.qty:
            self.lapse([ticket])

    def call(self, *, due: bool = False, condition: Condition | None = None) -> None:
        """Put the book to itayose."""
        seen, variants = self.survey(), self.rules.variants
        ruling = call(variants, self.ranges, self.state, seen.outlook, self.now, due)
        if leaves_no_trace(condition, ruling.trades):
            return
        first_price = ruling.trades and self.state.phase is Phase.OPENING
        if first_price:
            self.book.gather(since=0)
        self.carry_out(ruling, volume(seen.depth, ruling.state.last), seen)
        if first_price:
            self.lapse_on_open_orders()
        if ruling.ground is Ground.WITHDRAWN:
            self.call()

    def withdraw_a_quote_without_cause(self) -> None:
        if quote := self.state.quote:
            seen = self.survey()
            if has_lost_its_cause(quote, seen.outlook):
                self.carry_out(withdrawal(self.state), 0, seen)

    def survey(self) -> Survey:
        return survey(self.rules, self.book, self.band, reference_price(self.state))

    def carry_out(self, ruling: Ruling, qty: Quantity, seen: Survey | None = None) -> None:
        before, after = self.state, ruling.state
        rule = BY_ID[ruling.ground]
        if before is after and not ruling.trades:
            self.journal.append(Entry(self.now, self.cause, rule, before, after, (), seen))
            return
        deals: list[Deal] = []
        events = self._execute(after.last, qty, deals, seen) if ruling.trades else ()
        if before.quote is not after.quote:
            events = [*events, *_quote_events(before.quote, after.quote, self.now)]
        self._record(Entry(self.now, self.cause, rule, before, after, events, seen, deals))

    def lapse(self, tickets: Iterable[Ticket]) -> None:
        by_condition: dict[Condition | None, list[Ticket]] = {}
        for ticket in tickets:
            by_condition.setdefault(ticket.condition, []).append(ticket)
        for condition, lapsing in by_condition.items():
            for ticket in lapsing:
                self.book.remove(ticket)
            self.note(rule_of_condition(condition), *(Expired(ticket.id) for ticket in lapsing))

    def lapse_on_open_orders(self) -> None:
        tickets = self.book.tickets.values()
        self.lapse(t for t in tickets if t.condition and is_past_its_open(t.condition, self.state))

    def _match(self, ticket: Ticket) -> None:
        start, variants, ranges = self.state.last, self.variants, self.ranges
        facing = self._facing[ticket.order.side]
        while ticket.order.qty and self._is_continuous:
            resting = facing.front
            if resting and crosses(ticket.order, resting.order):
                price, qty = trade_price(resting.order), trade_quantity(ticket.order, resting.order)
                ruling = next_fill(variants, ranges, self.state, start, price, self.now)
            else:
                ruling, qty = left_resting(variants, ranges, self.state, ticket.order, self.now), 0
            if self._leaves_no_trace(ticket.condition, ruling.trades):
                return
            self.carry_out(ruling, qty)
            if not ruling.trades:
                break
        if self.state.quote:
            self.call()  # a quote on the resting side may be met by the very order that it stopped

    def _execute(
        self, price: Price, qty: Quantity, deals: list[Deal], seen: Survey | None
    ) -> Sequence[Event]:
        book, traded = self.book, self.traded or Band(price, price)
        before = book.orders() if self.checks else {}
        trades = paired(book.take(_BUY, qty, deals), book.take(_SELL, qty, deals), price, self.now)
        if not traded.lower <= price <= traded.upper:
            traded = Band(min(traded.lower, price), max(traded.upper, price))
        self.traded = traded
        self.tape = after_trade(self.tape, price)
        if self.checks:
            self.checks.trades(before, trades, auction=seen is not None)
        return trades

    def _record(self, entry: Entry) -> None:
        if (state := entry.after) is not self.state:
            was = self.state
            if (state.phase, state.opened, state.halted) != (was.phase, was.opened, was.halted):
                self.admitted.clear()
            self.state = state
            self._may_trade, self._is_continuous = may_trade(state), matches_continuously(state)
        self.journal.append(entry)
        self.events += entry.events
        if self.checks:
            self.checks.events(entry.events)


def _quote_events(before: Quote | None, after: Quote | None, time: Time) -> list[Event]:
    if after is None:
        return [] if before is None else [QuoteCleared(show_time(time))]
    unchanged = before is not None and announced(before) == announced(after)
    return [] if unchanged else [announced(after, show_time(time))]

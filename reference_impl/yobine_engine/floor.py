"""One issue's book and state. It puts each change to the spec, and carries out the ruling."""

from collections.abc import Iterable, Sequence
from functools import cache, partial

from yobine_engine.auction import Survey, paired, survey
from yobine_engine.book import Book, Deal
from yobine_engine.checks import Checks
from yobine_engine.journal import Cause, Entry
from yobine_engine.ticket import Ticket
from yobine_spec.closing import closing_range
from yobine_spec.conditions import Condition, admission_faults, is_past_its_open, leaves_no_trace
from yobine_spec.itayose import volume
from yobine_spec.limits import Band
from yobine_spec.matching import after_fill, crosses, opposite, trade_price, trade_quantity
from yobine_spec.orders import NO_FAULTS, Faults, Order, Side, Standing, cancel_faults, order_faults
from yobine_spec.phases import (
    Phase,
    State,
    matches_continuously,
    may_trade,
    reference_price,
    takes_orders,
)
from yobine_spec.protocol.events import Event, Expired, QuoteCleared, Trade, announced
from yobine_spec.quotes import Quote, has_lost_its_cause
from yobine_spec.refusals import rule_of_condition
from yobine_spec.registry import BY_ID, Rule
from yobine_spec.rulebook.model import RuleSet
from yobine_spec.short_sales import Tape, after_trade
from yobine_spec.steps import Ranges, immediate_range, sweep_range
from yobine_spec.transitions import Ground, Ruling, call, left_resting, next_fill, withdrawal
from yobine_spec.units import Price, Quantity, Time, show_time, to_yen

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
        self.now: Time = 0
        self.clock: str | None = None
        """The time as `show_time` writes it, if the command in hand has it so."""
        self.cause = Cause.COMMAND
        self.journal: list[Entry] = []
        self.events: list[Event] = []
        """Those in the journal."""
        self._take_stock()
        queues = self.book.queues
        self._queues = {side: (queues[side], queues[opposite(side)]) for side in Side}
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

    def faults_of(self, ticket: Ticket, flagged: bool) -> tuple[Faults, Faults]:
        """Of a new order, short sales apart."""
        order, standing = ticket.order, self.book.standing(ticket.id)
        return (
            admission_faults(self.variants, self.state, order, ticket.condition, flagged),
            order_faults(self.rules.ticks, self.band, self.lot, order, standing),
        )

    def react(self, ticket: Ticket | None = None) -> None:
        """The book has changed: by this order's coming or, with none, by one's going."""
        if not self._may_trade:
            self.withdraw_a_quote_without_cause()
        elif not self.is_continuous:
            self.call(condition=ticket.condition if ticket else None)
        elif ticket and ticket.id not in self.book.waiting:
            self.match(ticket)
        if ticket and ticket.condition is Condition.IOC and ticket.order.qty:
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
        events = self._cross(after.last, qty, deals) if ruling.trades else ()
        if before.quote is not after.quote:
            events = [*events, *_quote_events(before.quote, after.quote, self.now)]
        self._record(Entry(self.now, self.cause, rule, before, after, events, seen, deals))

    def lapse(self, tickets: Iterable[Ticket]) -> None:
        by_condition: dict[Condition | None, list[Ticket]] = {}
        for ticket in tickets:
            by_condition.setdefault(ticket.condition, []).append(ticket)
        for condition, lapsing in by_condition.items():
            self.book.remove_all(lapsing)
            self.note(rule_of_condition(condition), *(Expired(ticket.id) for ticket in lapsing))

    def lapse_on_open_orders(self) -> None:
        self.lapse(t for t in self.book.conditional() if is_past_its_open(t.condition, self.state))

    def match(self, ticket: Ticket) -> None:
        """In continuous trading. The order joins its queue only once it has traded what it can."""
        start, variants, ranges = self.state.last, self.variants, self.ranges
        own, facing = self._queues[ticket.order.side]
        while (order := ticket.order).qty:
            resting = facing.front
            if resting and crosses(order, resting.order):
                price = trade_price(resting.order)
                ruling = next_fill(variants, ranges, self.state, start, price, self.now)
            else:
                ruling = left_resting(variants, ranges, self.state, order, self.now)
            is_void = ticket.condition and leaves_no_trace(ticket.condition, ruling.trades)
            if resting and ruling.trades and not is_void:
                self._fill(ticket, resting.order, ruling)
                continue
            own.add(ticket)
            if not is_void:
                self.carry_out(ruling, 0)
            break
        if self.state.quote:
            self.call()  # a quote on the resting side may be met by the very order that it stopped

    def _fill(self, ticket: Ticket, resting: Order, ruling: Ruling) -> None:
        book, after, order = self.book, ruling.state, ticket.order
        price, qty = after.last, trade_quantity(order, resting)
        deals: list[Deal] = []
        before = book.orders() | {ticket.id: order} if self.checks else None
        yen, clock, trades = to_yen(price), self.clock or show_time(self.now), []
        for other, part in book.take(resting.side, qty, deals):
            buy, sell = (ticket.id, other.id) if order.side is _BUY else (other.id, ticket.id)
            trades.append(Trade(yen, part, buy, sell, clock))
        book.leave(ticket, after_fill(order, qty))
        self._print(price)
        if self.checks and before:
            left = {ticket.id: ticket.order} if ticket.order.qty else {}
            self.checks.trades(before, trades, book.orders() | left, auction=False)
        rule = BY_ID[ruling.ground]
        self._record(Entry(self.now, self.cause, rule, self.state, after, trades, None, deals))

    def _cross(self, price: Price, qty: Quantity, deals: list[Deal]) -> Sequence[Event]:
        """An auction's trades, from the front of both queues."""
        book = self.book
        before = book.orders() if self.checks else {}
        trades = paired(book.take(_BUY, qty, deals), book.take(_SELL, qty, deals), price, self.now)
        self._print(price)
        if self.checks:
            self.checks.trades(before, trades, book.orders(), auction=True)
        return trades

    def _print(self, price: Price) -> None:
        if not (traded := self.traded):
            self.traded = Band(price, price)
        elif not traded.lower <= price <= traded.upper:
            self.traded = Band(min(traded.lower, price), max(traded.upper, price))
        self.tape = after_trade(self.tape, price)

    def _record(self, entry: Entry) -> None:
        was, state = self.state, entry.after
        self.state = state
        if not (
            state.phase is was.phase
            and state.quote is was.quote
            and state.halted is was.halted
            and state.opened is was.opened
        ):
            self._take_stock()
        self.journal.append(entry)
        self.events += entry.events
        if self.checks:
            self.checks.events(entry.events)

    def _take_stock(self) -> None:
        """Of what changes with the phase, and not with each price."""
        self._may_trade = may_trade(self.state)
        self.is_continuous = self._may_trade and matches_continuously(self.state)
        self.takes_changes = takes_orders(self.state) and cancel_faults(Standing.OPEN) == NO_FAULTS
        self.admitted: set[object] = set()
        """Terms on which an order has been taken since. Most orders repeat some."""


def _quote_events(before: Quote | None, after: Quote | None, time: Time) -> list[Event]:
    if after is None:
        return [] if before is None else [QuoteCleared(show_time(time))]
    unchanged = before is not None and announced(before) == announced(after)
    return [] if unchanged else [announced(after, show_time(time))]

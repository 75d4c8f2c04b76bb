"""One issue for one day: commands in, events out."""

import datetime
from collections.abc import Mapping
from decimal import Decimal
from functools import cache
from itertools import chain
from typing import NamedTuple

from msgspec.structs import replace

from yobine_engine import arguments
from yobine_engine.day import Day
from yobine_engine.floor import Floor
from yobine_engine.opening import base_after, carried_over, sessions_of, under_way
from yobine_engine.ticket import Ticket
from yobine_spec.amendments import amended, amendment_faults, is_increase, reduced
from yobine_spec.conditions import Condition
from yobine_spec.errors import BadInput
from yobine_spec.next_day import Streak, multiple
from yobine_spec.orders import NO_FAULTS, Faults, Order, Side, cancel_faults
from yobine_spec.phases import Phase, State, takes_orders
from yobine_spec.protocol.commands import EntryFlag
from yobine_spec.protocol.events import (
    Accepted,
    Amended,
    Cancelled,
    Event,
    Quoted,
    Rejected,
    announced,
)
from yobine_spec.refusals import rule_of_reason, rule_of_short
from yobine_spec.registry import RULES, Rule
from yobine_spec.rulebook.model import Rulebook, RuleSet
from yobine_spec.short_sales import (
    before_the_open,
    is_restricted,
    restricts_the_next_day,
    short_faults,
)
from yobine_spec.units import SECOND, Price, Yen, from_yen, parse_time, show_time, to_yen

_TERMS_REMEMBERED = 1_000
_IN_FULL = len("HH:MM:SS.ffffff")
_CLOSED = Faults(closed=True)
_ADMISSION, _CANCELLATION = RULES[takes_orders], RULES[cancel_faults]


class OpenOrder(NamedTuple):
    id: str
    price: Decimal | None
    qty: int


class Market:
    """A command that raises has changed nothing. With no `time`, it comes at the latest so far."""

    def __init__(
        self,
        rulebook: Rulebook,
        rules: RuleSet,
        *,
        base: Yen,
        lot: int,
        time: str | None = None,
        last: Yen | None = None,
        widen_upper: int = 1,
        widen_lower: int = 1,
        short_restricted: bool = False,
        primary: bool = True,
        check: bool = False,
    ) -> None:
        self._rulebook, self._base = rulebook, arguments.tradable_price(rules, base)
        self._streaks: Mapping[Side, Streak] = {
            Side.BUY: Streak(widened=widen_upper != 1),
            Side.SELL: Streak(widened=widen_lower != 1),
        }
        band = arguments.band_around(rules, self._base, widen_upper, widen_lower)
        sessions, now = sessions_of(rules), None if time is None else parse_time(time)
        state = State(Phase.CLOSED, self._base)
        if last is not None:
            state = under_way(rules, band, sessions, now, last)
        self._primary = arguments.flag(primary, "primary")
        tape = before_the_open(self._base, arguments.flag(short_restricted, "short_restricted"))
        self.floor = Floor(rules, band, arguments.trading_unit(lot), state, tape, check=check)
        self.floor.now = now or 0
        self.day = Day(self.floor, sessions)
        self.day.advance(self.floor.now)

    @property
    def date(self) -> datetime.date:
        return self.floor.rules.date

    @property
    def time(self) -> str:
        return show_time(self.floor.now)

    @property
    def base(self) -> Decimal:
        return to_yen(self._base)

    @property
    def limits(self) -> tuple[Decimal, Decimal]:
        return to_yen(self.floor.band.lower), to_yen(self.floor.band.upper)

    @property
    def last(self) -> Decimal:
        """The latest trade's price; before any, the base price."""
        return to_yen(self.floor.state.last)

    @property
    def phase(self) -> str:
        state = self.floor.state
        return "halted" if state.halted and takes_orders(state) else str(state.phase)

    @property
    def quote(self) -> Quoted | None:
        quote = self.floor.state.quote
        return None if quote is None else announced(quote)

    @property
    def short_restricted(self) -> bool:
        """Whether the short-sale price test applies now."""
        return is_restricted(self.floor.rules.variants.short_sales, self.floor.tape)

    def queue(self, side: str) -> list[OpenOrder]:
        """One side of the book, first to trade first; simultaneous orders, as they were entered."""
        return [
            OpenOrder(ticket.id, None if order.price is None else to_yen(order.price), order.qty)
            for ticket, order in self.floor.book.queue(arguments.word(Side, side, "side"))
        ]

    def order(
        self,
        id: str,
        side: str,
        price: Yen | None,
        qty: int,
        *,
        time: str | None = None,
        participant: str | None = None,
        entry: EntryFlag | None = "automatic",
        condition: str | None = None,
        short: str | None = None,
    ) -> list[Event]:
        """A new limit order, or a market order when `price` is None."""
        firm, limit = (
            id if participant is None else participant,
            None if price is None else from_yen(price),
        )
        if not (type(id) is type(firm) is str and id and firm and type(qty) is int):
            arguments.name(id, "an id")
            arguments.name(firm, "a participant")
            arguments.whole(qty)
        try:
            direction, when, flag = arguments.ORDER_KINDS[side, entry, condition, short]
        except (KeyError, TypeError):
            direction, when, flag = arguments.order_kind(side, entry, condition, short)
        arrival = self._advance(time).book.arrivals
        ticket = Ticket(id, Order(direction, limit, qty, arrival), firm, when, arrival, flag)
        self._admit(ticket, entry is not None)
        return self._events()

    def cancel(self, id: str, *, time: str | None = None) -> list[Event]:
        arguments.name(id, "an id")
        floor = self._advance(time)
        if ticket := self._open_ticket(id):
            floor.book.remove(ticket)
            floor.tell(_CANCELLATION, Cancelled(id))
            floor.react()
        return self._events()

    def amend(
        self, id: str, *, price: Yen | None = None, qty: int | None = None, time: str | None = None
    ) -> list[Event]:
        """Give an open order a new price, a smaller open quantity, or both."""
        limit, open_qty = arguments.amendment(id, price, qty)
        self._advance(time)
        if ticket := self._open_ticket(id):
            self._amend(ticket, limit, open_qty)
        return self._events()

    def clock(self, time: str) -> list[Event]:
        """Let time pass."""
        self._advance(time)
        return self._events()

    def halt(self, *, disclosed: bool = False, time: str | None = None) -> list[Event]:
        """Stop trading until `resume`; or, once the news is `disclosed`, for the set time."""
        arguments.flag(disclosed, "disclosed")
        self._advance(time)
        self.day.halt(disclosed=disclosed)
        return self._events()

    def resume(self, *, time: str | None = None) -> list[Event]:
        self._advance(time)
        self.day.resume()
        return self._events()

    def next_day(self, *, base: Yen | None = None, primary_triggered: bool = False) -> "Market":
        """The next business day, with the base, widening and restriction that this one leaves it.

        `base` is for one that this day does not give, as on an ex-date. `primary_triggered` is
        for a market that is not the primary one, and says whether that had a short-sale trigger.
        """
        floor = self.floor
        rules, streaks = carried_over(self._rulebook, floor, self.day.endings, self._streaks)
        if arguments.flag(primary_triggered, "primary_triggered") and self._primary:
            raise BadInput("primary_triggered is for a day that was started with primary false")
        market = Market(
            self._rulebook,
            rules,
            base=to_yen(base_after(floor, rules)) if base is None else base,
            lot=floor.lot,
            widen_upper=multiple(rules.variants, streaks[Side.BUY]),
            widen_lower=multiple(rules.variants, streaks[Side.SELL]),
            short_restricted=restricts_the_next_day(self._primary, floor.tape, primary_triggered),
            primary=self._primary,
            check=floor.checks is not None,
        )
        market._streaks = streaks
        return market

    def _advance(self, time: str | None) -> Floor:
        """The last thing that can raise in a command: after it, the command takes effect."""
        floor = self.floor
        now = floor.now if time is None else parse_time(time)
        if now < floor.now:
            arguments.time_from(floor.now, time)
        floor.journal, floor.events = [], []
        if now >= self.day.quiet_until or floor.state.quote:
            self.day.advance(now)
        floor.now = now
        floor.clock = time if now % SECOND and type(time) is str and len(time) == _IN_FULL else None
        return floor

    def _events(self) -> list[Event]:
        if self.floor.checks:
            self.floor.checks.at_rest(self.floor.state)
        return self.floor.events

    def _admit(self, ticket: Ticket, flagged: bool) -> None:
        floor, order = self.floor, ticket.order
        # No fault turns on both the price and the quantity, so each is remembered apart.
        admitted, terms = floor.admitted, (order.price, ticket.condition, flagged)
        if (
            not (terms in admitted and order.qty in admitted)
            or ticket.short
            or ticket.id in floor.book.used
        ):
            if self._refuses_for(ticket, order, *floor.faults_of(ticket, flagged)):
                return
            if len(admitted) >= _TERMS_REMEMBERED:
                admitted.clear()
            admitted.update((terms, order.qty))
        if floor.is_continuous and not ticket.condition:
            floor.book.open(ticket)
            floor.tell(_ADMISSION, Accepted(ticket.id))
            floor.match(ticket)
        else:
            self.day.place(ticket)
            floor.tell(_ADMISSION, Accepted(ticket.id))
            floor.react(ticket)

    def _open_ticket(self, id: str) -> Ticket | None:
        floor = self.floor
        if floor.takes_changes and (ticket := floor.book.tickets.get(id)):
            return ticket
        faults = (
            NO_FAULTS if takes_orders(floor.state) else _CLOSED,
            cancel_faults(floor.book.standing(id)),
        )
        refused = faults != (NO_FAULTS, NO_FAULTS) and self._refuses(id, *faults)
        return None if refused else floor.book.tickets[id]

    def _amend(self, ticket: Ticket, price: Price | None, qty: int | None) -> None:
        floor, before = self.floor, ticket.order
        after = amended(before, price, qty, floor.book.arrivals)
        faults = amendment_faults(floor.rules.ticks, floor.band, floor.lot, before, after)
        rule = RULES[is_increase] if is_increase(before, after) else None
        if after.price == before.price:
            if not self._refuses(ticket.id, faults, rule=rule):
                floor.book.reduce(ticket, after)
                floor.tell(RULES[reduced], Amended(ticket.id))
                floor.react()
        elif not self._refuses_for(ticket, after, faults, rule=rule):
            moved = replace(ticket, order=after, entered=after.arrival)
            floor.book.remove(ticket)
            self.day.place(moved)
            floor.tell(RULES[amended], Amended(ticket.id))
            floor.react(moved)

    def _refuses_for(
        self, ticket: Ticket, order: Order, *faults: Faults, rule: Rule | None = None
    ) -> bool:
        """For these faults, or because it is a short sale that cannot have the order's price."""
        if ticket.short:
            floor = self.floor
            form = floor.rules.variants.short_sales
            case = form, floor.tape, ticket.short, order.price, ticket.condition
            rule = rule_of_short(*case) if set(faults) == {NO_FAULTS} else rule
            faults += (short_faults(*case),)
        return self._refuses(ticket.id, *faults, condition=ticket.condition, rule=rule)

    def _refuses(
        self, id: str, *faults: Faults, condition: Condition | None = None, rule: Rule | None = None
    ) -> bool:
        found = [each for each in faults if each != NO_FAULTS]
        if not found:
            return False
        reason, *also = chain.from_iterable(map(_reasons, found))
        rule = rule or rule_of_reason(reason, condition)
        assert rule is not None
        self.floor.tell(rule, Rejected(id, reason, tuple(also)))
        return True


@cache
def _reasons(faults: Faults) -> tuple[str, ...]:
    return tuple(name for name in faults.__struct_fields__ if getattr(faults, name))

"""Simultaneous orders at one price, and the deal among their participants."""

from bisect import bisect_right
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from functools import partial
from itertools import repeat

from yobine_engine.memo import Memo
from yobine_engine.ticket import Fill, Ticket
from yobine_spec.orders import Order
from yobine_spec.priority import Place
from yobine_spec.simultaneous import (
    LAST_PASS,
    Request,
    after_cancel,
    after_rounds,
    in_group,
    rank,
    take_turn,
)
from yobine_spec.units import Quantity
from yobine_spec.variants import Dealing


def shares(dealing: Dealing, requests: Sequence[Request], units: int) -> list[int]:
    """What each participant, in rank order, holds once the group has had so many units in all."""
    dealt = Memo(partial(_dealt, dealing, requests))
    rounds = _whole_rounds(dealt, requests, units)
    # The theorems about a deal assume just this of the search.
    assert dealt[rounds] <= units <= dealt[rounds + 1]
    spare, holdings = units - dealt[rounds], []
    for request in requests:
        held, spare = take_turn(dealing, request, rounds, spare)
        holdings.append(held)
    return holdings


def _dealt(dealing: Dealing, requests: Sequence[Request], rounds: int) -> int:
    """The units that have gone after so many rounds."""
    return sum(map(after_rounds, repeat(dealing), requests, repeat(rounds)))


def _whole_rounds(dealt: Memo[int, int], requests: Sequence[Request], units: int) -> int:
    """Rounds are all alike until somebody fills, so they are counted by one division."""
    changes = sorted({*range(LAST_PASS + 1), *(request.most for request in requests)})
    rounds = changes[bisect_right(changes, units, key=dealt.__getitem__) - 1]
    per_round = dealt[rounds + 1] - dealt[rounds]
    return rounds + (units - dealt[rounds]) // per_round if per_round else rounds


@dataclass(slots=True)
class _Holding:
    request: Request
    tickets: list[Ticket]
    """Oldest last."""
    held: int = 0

    def fills(self, qty: Quantity) -> Iterator[Fill]:
        while qty:
            ticket = self.tickets[-1]
            part = min(qty, ticket.order.qty)
            if part == ticket.order.qty:
                self.tickets.pop()
            if part:
                yield ticket, part
            qty -= part


class Group:
    """It stands in the queue as one order. The book keeps that order's quantity up to date."""

    def __init__(self, tickets: list[Ticket], arrival: int, dealing: Dealing, lot: int) -> None:
        first, qty = tickets[0].order, sum(ticket.order.qty for ticket in tickets)
        self.order = in_group(Order(first.side, first.price, qty, first.arrival), arrival)
        self.place: Place = (0, 0, 0)
        self._tickets, self._dealing, self._lot = tickets, dealing, lot
        # Most groups fill whole or not at all, so one is ranked only when it first has to be.
        self._holdings: dict[str, _Holding] = {}
        self.units_dealt = 0
        self.reduced = False
        self.members: dict[str, str] = {}
        """Each order's participant, in the order entered. Empty until the group is ranked."""
        self.sizes: dict[str, Quantity] = {}
        """Each order's quantity at that moment."""

    def tickets(self) -> list[Ticket]:
        """Those still open, in the order that they were entered."""
        return [ticket for ticket in self._tickets if ticket.order.qty]

    def deal(self, qty: Quantity) -> list[Fill]:
        if qty == self.order.qty:
            return [(ticket, left) for ticket in self._tickets if (left := ticket.order.qty)]
        holdings = self._ranked().values()
        self.units_dealt += qty // self._lot
        due = shares(self._dealing, [holding.request for holding in holdings], self.units_dealt)
        fills: list[Fill] = []
        for holding, units in zip(holdings, due, strict=True):
            if units > holding.held:
                fills += holding.fills((units - holding.held) * self._lot)
                holding.held = units
        return fills

    def withdraw(self, ticket: Ticket, qty: Quantity) -> None:
        """To be told before the ticket's quantity changes."""
        holding = self._ranked()[ticket.participant]
        holding.request = after_cancel(holding.request, qty // self._lot)
        self.reduced = True

    def _ranked(self) -> dict[str, _Holding]:
        if not self._holdings:
            own: dict[str, list[Ticket]] = {}
            for ticket in self._tickets:
                own.setdefault(ticket.participant, []).append(ticket)
            units = {name: sum(t.order.qty for t in own[name]) // self._lot for name in own}
            for name in sorted(own, key=lambda name: rank(units[name], own[name][0].entered)):
                self._holdings[name] = _Holding(Request(units[name], units[name]), own[name][::-1])
            self.members = {ticket.id: ticket.participant for ticket in self._tickets}
            self.sizes = {ticket.id: ticket.order.qty for ticket in self._tickets}
        return self._holdings

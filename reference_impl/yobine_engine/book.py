"""The order book (板): every open order, singly or in its simultaneous group."""

from collections import defaultdict
from collections.abc import Container, Iterator, Mapping, Sequence
from operator import attrgetter
from typing import NamedTuple

from yobine_engine.group import Group
from yobine_engine.queue import Queue, Slot
from yobine_engine.ticket import Fill, Ticket, standing_of
from yobine_spec.matching import after_fill
from yobine_spec.orders import Order, Side, Standing
from yobine_spec.simultaneous import in_group
from yobine_spec.units import Price, Quantity
from yobine_spec.variants import Dealing


class Deal(NamedTuple):
    """What an execution did to one simultaneous group."""

    whole: bool
    resumed: bool
    reduced: bool
    members: dict[str, str]
    sizes: dict[str, Quantity]

    def by_participant(self, fills: Mapping[str, Quantity]) -> dict[str, Quantity]:
        totals = dict.fromkeys(self.members.values(), 0)
        for id, participant in self.members.items():
            totals[participant] += fills.get(id, 0)
        return totals

    @property
    def is_contested(self) -> bool:
        """Several participants shared less than they asked for."""
        return not self.whole and len(set(self.members.values())) > 1


class Book:
    def __init__(self, dealing: Dealing, lot: Quantity) -> None:
        self._dealing, self._lot = dealing, lot
        self.queues = {side: Queue() for side in Side}
        self._groups: dict[str, Group] = {}
        self._ids: set[str] = set()
        self.used: Container[str] = self._ids
        """Every id that has been in the book."""
        self.waiting: set[str] = set()
        """The ids of orders that are open, but in no queue."""
        self._conditional: dict[str, Ticket] = {}
        self.tickets: dict[str, Ticket] = {}
        self.arrivals = 0

    def forget_spent_ids(self) -> None:
        """From now on, so that memory follows the open orders and not the length of the day."""
        self.used = self.tickets

    def standing(self, id: str) -> Standing:
        return standing_of(id, self.tickets, self.used)

    def conditional(self) -> list[Ticket]:
        """The open orders that have an execution condition."""
        return list(self._conditional.values())

    def best(self, side: Side) -> Slot | None:
        return self.queues[side].front

    def totals(self, side: Side) -> dict[Price | None, Quantity]:
        return self.queues[side].totals

    def queue(self, side: Side) -> Iterator[tuple[Ticket, Order]]:
        """First to trade first. A group's orders come as entered, all with the group's arrival."""
        for slot in self.queues[side].ranked():
            if isinstance(slot, Group):
                yield from ((t, in_group(t.order, slot.order.arrival)) for t in slot.tickets())
            else:
                yield slot, slot.order

    def orders(self) -> dict[str, Order]:
        return {ticket.id: order for side in Side for ticket, order in self.queue(side)}

    def open(self, ticket: Ticket) -> None:
        """It is in no queue yet."""
        self.tickets[ticket.id] = ticket
        if self.used is self._ids:
            self._ids.add(ticket.id)
        if ticket.condition:
            self._conditional[ticket.id] = ticket
        if ticket.order.arrival >= self.arrivals:
            self.arrivals = ticket.order.arrival + 1

    def add(self, ticket: Ticket) -> None:
        self.open(ticket)
        self.queues[ticket.order.side].add(ticket)

    @classmethod
    def simultaneous(cls, tickets: dict[str, Ticket], dealing: Dealing, lot: Quantity) -> "Book":
        """A book for one auction, whose orders never queue singly."""
        book = cls(dealing, lot)
        book.tickets = tickets
        book.gather(since=0)
        return book

    def reduce(self, ticket: Ticket, order: Order) -> None:
        queue, less = self.queues[order.side], ticket.order.qty - order.qty
        if group := self._groups.get(ticket.id):
            group.withdraw(ticket, less)
            queue.change(group, after_fill(group.order, less))
        elif ticket.id not in self.waiting:
            queue.change(ticket, order)
        self.leave(ticket, order)

    def remove(self, ticket: Ticket) -> None:
        """The ticket is spent: an order that comes back does so on a new one."""
        self.reduce(ticket, after_fill(ticket.order, ticket.order.qty))
        self.waiting.discard(ticket.id)

    def remove_all(self, tickets: Sequence[Ticket]) -> None:
        if len(tickets) < len(self.tickets):
            for ticket in tickets:
                self.remove(ticket)
            return
        for part in (self.tickets, self._groups, self._conditional, self.waiting):
            part.clear()
        for queue in self.queues.values():
            queue.replace(0, [])

    def take(self, side: Side, qty: Quantity, deals: list[Deal]) -> list[Fill]:
        """Fill the front of a queue, noting any groups that this reaches."""
        queue, fills = self.queues[side], []
        while qty and (slot := queue.front):
            order = slot.order
            part = qty if qty < order.qty else order.qty
            if isinstance(slot, Ticket):
                fills.append((slot, part))
                queue.change(slot, after_fill(order, part))
                if not slot.order.qty:
                    del self.tickets[slot.id]
                    if slot.condition:
                        del self._conditional[slot.id]
            else:
                fills += self._deal(slot, part, deals)
                queue.change(slot, after_fill(order, part))
            qty -= part
        return fills

    def gather(self, since: int) -> None:
        """Make the orders that arrived from `since` on one simultaneous group at each price."""
        if since >= self.arrivals > 0:
            return
        levels: dict[Side, dict[Price | None, list[Ticket]]] = {s: defaultdict(list) for s in Side}
        for id, ticket in self.tickets.items():
            order = ticket.order
            if order.arrival >= since and id not in self.waiting:
                levels[order.side][order.price].append(ticket)
        for side, queue in self.queues.items():
            queue.replace(since, [self._group(tickets, since) for tickets in levels[side].values()])

    def _group(self, tickets: list[Ticket], arrival: int) -> Group:
        tickets.sort(key=attrgetter("entered"))
        group = Group(tickets, arrival, self._dealing, self._lot)
        self._groups.update(dict.fromkeys(map(attrgetter("id"), tickets), group))
        return group

    def _deal(self, group: Group, qty: Quantity, deals: list[Deal]) -> list[Fill]:
        resumed, fills = group.units_dealt > 0, group.deal(qty)
        deals.append(
            Deal(qty == group.order.qty, resumed, group.reduced, group.members, group.sizes)
        )
        for ticket, part in fills:
            self.leave(ticket, after_fill(ticket.order, part))
        return fills

    def leave(self, ticket: Ticket, order: Order) -> None:
        """Leave this much of an order open."""
        ticket.order = order
        if not order.qty:
            del self.tickets[ticket.id]
            self._groups.pop(ticket.id, None)
            self._conditional.pop(ticket.id, None)

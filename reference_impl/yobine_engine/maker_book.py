"""The orders and quotes in a market-made issue, in one queue for each firm, side and kind."""

from collections import defaultdict
from collections.abc import Iterator

from yobine_engine.queue import Queue
from yobine_engine.ticket import Ticket
from yobine_spec.market_making import Interest, kind_rank, maker_place, meets
from yobine_spec.matching import after_fill, opposite
from yobine_spec.orders import Order, Side
from yobine_spec.priority import queue_place
from yobine_spec.units import Quantity
from yobine_spec.variants import MakerPriority


class MakerBook:
    def __init__(self, form: MakerPriority) -> None:
        self._form = form
        self._firms: dict[str, int] = {}
        self._queues: dict[tuple[Side, bool], dict[str, Queue]] = defaultdict(dict)
        self._quote_ids: set[str] = set()
        self.tickets: dict[str, Ticket] = {}
        self.arrivals = 0

    def firm(self, participant: str) -> int:
        return self._firms.setdefault(participant, len(self._firms))

    def interest(self, ticket: Ticket) -> Interest:
        return Interest(ticket.order, self.firm(ticket.participant), ticket.id in self._quote_ids)

    def quotes(self, side: Side) -> dict[str, Ticket]:
        """By maker: each has at most one on a side."""
        heads = ((maker, queue.front) for maker, queue in self._queues[side, True].items())
        return {maker: head for maker, head in heads if isinstance(head, Ticket)}

    def add(self, id: str, participant: str, order: Order, *, is_quote: bool) -> Ticket:
        ticket = self.tickets[id] = Ticket(id, order, participant, None, order.arrival)
        self.arrivals = max(self.arrivals, order.arrival + 1)
        if is_quote:
            self._quote_ids.add(id)
        self._queues[order.side, is_quote].setdefault(participant, Queue()).add(ticket)
        return ticket

    def take(self, ticket: Ticket, qty: Quantity) -> None:
        """Fill or withdraw this much. The rest keeps its place."""
        queue = self._queues[ticket.order.side, ticket.id in self._quote_ids][ticket.participant]
        queue.change(ticket, after_fill(ticket.order, qty))
        if not ticket.order.qty:
            del self.tickets[ticket.id]
            self._quote_ids.discard(ticket.id)

    def remove(self, ticket: Ticket) -> None:
        self.take(ticket, ticket.order.qty)

    def first_met_by(self, ticket: Ticket) -> Ticket | None:
        incoming = self.interest(ticket)
        met = (t for t in self._candidates(incoming) if meets(incoming, self.interest(t)))
        return min(
            met,
            key=lambda other: maker_place(self._form, self.interest(other), incoming.firm),
            default=None,
        )

    def first_pair(self) -> tuple[Ticket, Ticket] | None:
        """In a book that was left to cross: two that each put the other first."""
        quotes = [quote for side in Side for quote in self.quotes(side).values()]
        quotes.sort(key=lambda quote: (quote.order.side, queue_place(quote.order)))
        pairs = [(quote, met) for quote in quotes if (met := self.first_met_by(quote))]
        if not pairs:
            return None
        one, other = min(pairs, key=lambda pair: kind_rank(self.interest(pair[1])))
        while (preferred := self.first_met_by(other)) and preferred is not one:
            one, other = other, preferred
        return one, other

    def _candidates(self, incoming: Interest) -> Iterator[Ticket]:
        """Within a firm the new priority is price and time, so only its first can be next."""
        for is_quote in (True, False):
            for queue in self._queues[opposite(incoming.order.side), is_quote].values():
                slots = queue.ranked() if self._looks_deep(incoming) else [queue.front]
                yield from (slot for slot in slots if isinstance(slot, Ticket))

    def _looks_deep(self, incoming: Interest) -> bool:
        return incoming.is_quote and self._form is MakerPriority.TIME_ONLY

"""Holding a book to the spec's postconditions as it changes. The cost grows with the book."""

from collections.abc import Iterator, Sequence

from yobine_engine.book import Book
from yobine_spec import postconditions
from yobine_spec.limits import Band
from yobine_spec.phases import State
from yobine_spec.protocol.events import Accepted, Amended, Event, Trade
from yobine_spec.tables import TickTable
from yobine_spec.units import Quantity


class Checks:
    def __init__(self, ticks: TickTable, band: Band, lot: Quantity, book: Book) -> None:
        self._ticks, self._band, self._lot, self._book = ticks, band, lot, book
        self._open: dict[str, Quantity] = {}

    def events(self, events: Sequence[Event]) -> None:
        after = {id: ticket.order.qty for id, ticket in self._book.tickets.items()}
        entered = {e.id: after.get(e.id, -1) for e in events if isinstance(e, Accepted | Amended)}
        _require(postconditions.broken_by_events(self._open | entered, events, after))
        self._open = after

    def trades(
        self,
        before: postconditions.Book,
        trades: Sequence[Trade],
        after: postconditions.Book,
        *,
        auction: bool,
    ) -> None:
        change = before, trades, after
        _require(postconditions.broken_by_trades(self._ticks, self._band, *change, auction=auction))

    def at_rest(self, state: State) -> None:
        self.events(())
        day = self._ticks, self._band, self._lot
        _require(postconditions.broken_at_rest(*day, state, self._book.orders()))


def _require(broken: Iterator[str]) -> None:
    if first := next(broken, None):
        raise AssertionError(f"the reference engine broke a postcondition: {first}")

"""What must hold of any book, and of any change to one.

An engine's mutable books are not proved. These checks hold them to the rules instead. A book maps
ids to orders, each side in the order it would trade; simultaneous orders share one arrival.
"""

from collections import Counter
from collections.abc import Iterator, Mapping, Sequence
from itertools import pairwise

from yobine_spec.limits import Band, in_band
from yobine_spec.matching import accepts, crosses, trade_price
from yobine_spec.orders import NO_FAULTS, Order, Side, Standing, order_faults
from yobine_spec.phases import State, matches_continuously
from yobine_spec.priority import outranks
from yobine_spec.protocol.events import Cancelled, Event, Expired, Trade
from yobine_spec.tables import TickTable
from yobine_spec.ticks import on_grid
from yobine_spec.units import Quantity, from_yen

Book = Mapping[str, Order]


def broken_at_rest(
    ticks: TickTable, band: Band, lot: Quantity, state: State, book: Book
) -> Iterator[str]:
    """Between one command and the next."""
    for id, order in book.items():
        if order_faults(ticks, band, lot, order, Standing.UNUSED) != NO_FAULTS:
            yield f"resting order {id} is not one that the exchange would accept"
    bids, offers = _side(book, Side.BUY), _side(book, Side.SELL)
    if any(outranks(late, early) for queue in (bids, offers) for early, late in pairwise(queue)):
        yield "the book is not in priority order"
    elif matches_continuously(state):
        if any(order.price is None for order in book.values()):
            yield "a market order rests with no quote showing"
        elif bids and offers and crosses(bids[0], offers[0]):
            yield "the book is crossed outside a quote or an auction"
    if state.quote and not (on_grid(ticks, state.quote.price) and in_band(band, state.quote.price)):
        yield "the quote is not a grid price within the limits"


def broken_by_events(
    before: Mapping[str, Quantity], events: Sequence[Event], after: Mapping[str, Quantity]
) -> Iterator[str]:
    """Quantity is conserved: what was open has traded, been withdrawn or lapsed, or is open."""
    left = Counter(before)
    for event in events:
        if isinstance(event, Trade):
            left.subtract({event.buy: event.qty, event.sell: event.qty})
        elif isinstance(event, Cancelled | Expired) and left.pop(event.id, 0) <= 0:
            yield f"order {event.id} ended twice"
    if {id: qty for id, qty in left.items() if qty} != after:
        yield "the book is not what the events leave of the orders"


def broken_by_trades(
    ticks: TickTable, band: Band, before: Book, trades: Sequence[Trade], after: Book, auction: bool
) -> Iterator[str]:
    """One auction, or one continuous match."""
    if len({trade.price for trade in trades}) > 1:
        yield "one execution has two prices"
    for trade in trades:
        buy, sell, price = before.get(trade.buy), before.get(trade.sell), from_yen(trade.price)
        if buy is None or sell is None or (buy.side, sell.side) != (Side.BUY, Side.SELL):
            yield "a trade is not between an open buy and an open sell"
            continue
        if not (on_grid(ticks, price) and in_band(band, price)):
            yield "a trade is not at a grid price within the limits"
        if trade.qty <= 0 or not (accepts(buy, price) and accepts(sell, price)):
            yield "a trade is empty, or goes through an order's limit"
        resting = buy if buy.arrival < sell.arrival else sell
        if not auction and price != trade_price(resting):
            yield "a trade is not at the resting order's price"
        if any(outranks(other, one) for one in (buy, sell) for other in _side(after, one.side)):
            yield "an order traded while a better one waited"


def _side(book: Book, side: Side) -> list[Order]:
    return [order for order in book.values() if order.side is side]

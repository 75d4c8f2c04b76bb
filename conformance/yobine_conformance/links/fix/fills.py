"""From fills to trades. FIX reports each side of a trade apart, and names no counterparty."""

from collections import deque
from collections.abc import Iterator, Sequence
from decimal import Decimal
from typing import NamedTuple

from yobine_spec.orders import Side
from yobine_spec.protocol.events import Trade

_NOBODY = ""


class Fill(NamedTuple):
    id: str
    side: Side
    price: Decimal
    qty: int


def trades(fills: Sequence[Fill]) -> Iterator[Trade]:
    """Each side's fills are matched off in turn, so one of them may cover several of the other's.

    What finds no match at its price is a trade with nobody, which no case expects.
    """
    buys, sells = (deque(f for f in fills if f.side is side) for side in (Side.BUY, Side.SELL))
    while buys and sells and buys[0].price == sells[0].price:
        buy, sell = buys.popleft(), sells.popleft()
        qty = min(buy.qty, sell.qty)
        yield Trade(buy.price, qty, buy.id, sell.id)
        for fill, queue in ((buy, buys), (sell, sells)):
            if fill.qty > qty:
                queue.appendleft(fill._replace(qty=fill.qty - qty))
    yield from (Trade(fill.price, fill.qty, fill.id, _NOBODY) for fill in buys)
    yield from (Trade(fill.price, fill.qty, _NOBODY, fill.id) for fill in sells)

"""liquibook, a C++ order book, through its Python bindings: the plain book, with no depth feed."""

from decimal import Decimal
from importlib.metadata import version
from typing import Any

import liquibook

from yobine import Accepted, Adapter, Amended, Cancelled, Event, Rejected, Trade
from yobine.protocol import Amend, Cancel, NewOrder, Start

SCALE = 100  # liquibook's prices are integers, so they are sent in hundredths of a yen
NO_PRICE = 0  # a market order, or in a replacement an unchanged price


class Listener(liquibook.OrderListener):  # type: ignore[misc]
    """Turns callbacks into events, and updates the orders' own fields as liquibook expects."""

    def __init__(self) -> None:
        super().__init__()
        self.ids: dict[int, str] = {}
        self.events: list[Event] = []

    def on_accept(self, order: Any) -> None:
        order.accept()
        self.events.append(Accepted(self.ids[order.order_id_]))

    def on_fill(self, taker: Any, maker: Any, qty: int, price: int) -> None:
        buy, sell = (taker, maker) if taker.is_buy() else (maker, taker)
        for order in (buy, sell):
            order.fill(qty, qty * price, 0)
        ids = self.ids[buy.order_id_], self.ids[sell.order_id_]
        self.events.append(Trade(Decimal(price) / SCALE, qty, *ids))

    def on_cancel(self, order: Any) -> None:
        order.cancel()
        self.events.append(Cancelled(self.ids[order.order_id_]))

    def on_replace(self, order: Any, size_change: int, price: int) -> None:
        order.replace(size_change, price)
        self.events.append(Amended(self.ids[order.order_id_]))

    def on_reject(self, order: Any, reason: str) -> None:
        self.events.append(Rejected(self.ids[order.order_id_], reason))

    on_cancel_reject = on_replace_reject = on_reject

    def drain(self) -> list[Event]:
        events, self.events = self.events, []
        return events


class Liquibook(Adapter):
    name = "liquibook"
    version = version("liquibook")
    capabilities = ("matching", "market_orders", "amend")

    def start(self, request: Start) -> None:
        # The book holds no references of its own, so the listener and the orders are kept here.
        self.book = liquibook.liquibook_book_OrderBook()
        self.listener = Listener()
        self.book.set_order_listener(self.listener)
        self.orders: dict[str, Any] = {}

    def order(self, request: NewOrder) -> list[Event]:
        order = liquibook.SimpleOrder(request.side == "buy", scaled(request.price), request.qty)
        self.orders[request.id], self.listener.ids[order.order_id_] = order, request.id
        self.book.add(order)
        return self.listener.drain()

    def cancel(self, request: Cancel) -> list[Event]:
        self.book.cancel(self.orders[request.id])
        return self.listener.drain()

    def amend(self, request: Amend) -> list[Event]:
        order = self.orders[request.id]
        size_change = 0 if request.qty is None else request.qty - order.open_qty()
        self.book.replace(order, size_change, scaled(request.price))
        return self.listener.drain()


def scaled(price: Decimal | None) -> int:
    return NO_PRICE if price is None else int(price * SCALE)


if __name__ == "__main__":
    Liquibook().serve()

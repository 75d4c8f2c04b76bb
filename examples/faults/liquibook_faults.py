"""The fault in liquibook, shown through its own API."""

from typing import Any

import liquibook

BUY, SELL, SAME_PRICE = True, False, 0


class Makers(liquibook.OrderListener):  # type: ignore[misc]
    def __init__(self) -> None:
        super().__init__()
        self.filled: list[int] = []

    def on_accept(self, order: Any) -> None:
        order.accept()

    def on_replace(self, order: Any, size_change: int, price: int) -> None:
        order.replace(size_change, price)

    def on_fill(self, taker: Any, maker: Any, qty: int, price: int) -> None:
        self.filled.append(maker.order_id_)


book, makers = liquibook.liquibook_book_OrderBook(), Makers()
book.set_order_listener(makers)
a, b = liquibook.SimpleOrder(SELL, 500, 200), liquibook.SimpleOrder(SELL, 500, 100)
x = liquibook.SimpleOrder(BUY, 500, 100)
book.add(a)
book.add(b)
book.replace(a, -100, SAME_PRICE)
book.add(x)

assert (a.open_qty(), makers.filled) == (100, [b.order_id_]), makers.filled
print("amend.priority: a was first and was only reduced, yet b traded")

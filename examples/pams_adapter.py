"""The market of pams, an agent-based simulator, driven the way its own runner drives it."""

import random
from collections import Counter
from collections.abc import Iterator
from decimal import Decimal
from importlib.metadata import version

import pams

from yobine import Accepted, Adapter, Cancelled, Event, ItayoseReply, Trade
from yobine.protocol import AskItayose, Cancel, NewOrder, Start

SCALE = 100  # pams holds prices as floats, in which whole hundredths of a yen are exact


class Pams(Adapter):
    name = "pams"
    version = version("pams")
    capabilities = ("itayose", "matching", "market_orders")

    def itayose(self, request: AskItayose) -> ItayoseReply:
        """Its call auction: orders gather in a session with no execution, and then meet."""
        self._open(request.reference, running=False)
        for order in request.orders:
            self._add(order.id, order.side, order.price, order.qty)
        self.market._is_running = True
        trades, fills = list(self._execute()), Counter[str]()
        for trade in trades:
            fills.update({trade.buy: trade.qty, trade.sell: trade.qty})
        return ItayoseReply(trades[0].price if trades else None, dict(fills))

    def start(self, request: Start) -> None:
        self._open(request.base, running=True)

    def order(self, request: NewOrder) -> Iterator[Event]:
        self._add(request.id, request.side, request.price, request.qty)
        yield Accepted(request.id)
        yield from self._execute()

    def cancel(self, request: Cancel) -> Iterator[Event]:
        self.market._cancel_order(pams.Cancel(self.orders[request.id]))
        yield Cancelled(request.id)

    def _open(self, reference: Decimal, *, running: bool) -> None:
        price = float(reference * SCALE)
        self.market = pams.Market(0, random.Random(0), simulator=None, name="issue")
        self.market.setup({"tickSize": 1, "marketPrice": price})
        self.market._update_time(next_fundamental_price=price)
        self.market._is_running = running
        self.orders: dict[str, pams.Order] = {}
        self.ids: dict[int, str] = {}

    def _add(self, id: str, side: str, yen: Decimal | None, qty: int) -> None:
        price = None if yen is None else float(yen * SCALE)
        kind = pams.MARKET_ORDER if price is None else pams.LIMIT_ORDER
        order = pams.Order(0, 0, side == "buy", kind, qty, price=price)
        self.market._add_order(order)
        self.orders[id], self.ids[order.order_id] = order, id

    def _execute(self) -> Iterator[Trade]:
        for fill in self.market._execution():
            buy, sell = self.ids[fill.buy_order_id], self.ids[fill.sell_order_id]
            yield Trade(Decimal(fill.price) / SCALE, fill.volume, buy, sell)


if __name__ == "__main__":
    Pams().serve()

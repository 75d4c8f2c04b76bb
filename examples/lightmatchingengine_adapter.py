"""lightmatchingengine, an order book in pure Python."""

from collections.abc import Iterator
from importlib.metadata import version

from lightmatchingengine.lightmatchingengine import LightMatchingEngine, Side

from yobine import Accepted, Adapter, Cancelled, Event, Rejected, Trade
from yobine.protocol import Cancel, NewOrder, Start

ISSUE = "issue"
MARKET = 0


class Light(Adapter):
    name = "lightmatchingengine"
    version = version("lightmatchingengine")
    capabilities = ("matching", "market_orders")

    def start(self, request: Start) -> None:
        self.engine = LightMatchingEngine()
        self.ids: dict[int, str] = {}
        self.numbers: dict[str, int] = {}

    def order(self, request: NewOrder) -> Iterator[Event]:
        side = Side.BUY if request.side == "buy" else Side.SELL
        order, fills = self.engine.add_order(ISSUE, request.price or MARKET, request.qty, side)
        self.ids[order.order_id], self.numbers[request.id] = request.id, order.order_id
        yield Accepted(request.id)
        # Each level gives one fill for the incoming order, then one for each resting order.
        for fill in (fill for fill in fills if fill.order_id != order.order_id):
            ids = request.id, self.ids[fill.order_id]
            yield Trade(fill.trade_price, fill.trade_qty, *(ids if side == Side.BUY else ids[::-1]))

    def cancel(self, request: Cancel) -> Iterator[Event]:
        found = self.engine.cancel_order(self.numbers[request.id], ISSUE)
        yield Cancelled(request.id) if found else Rejected(request.id, "unknown_order")


if __name__ == "__main__":
    Light().serve()

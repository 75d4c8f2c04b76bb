"""One flow through the reference and two peers, back to back. Each is called from Python.

An engine is timed from its first request to its last, and hands over its trades in its own form.
They are compared afterwards.
"""

import gc
import statistics
import sys
import time
from collections.abc import Callable, Iterable, Iterator, Sequence
from typing import Any

import liquibook
from flow import Request, flow, market_under_way
from lightmatchingengine.lightmatchingengine import LightMatchingEngine, Side

import yobine

EVENTS, ROUNDS = 100_000, 9

Fill = tuple[int, int, str, str]
"""Price, quantity, buyer and seller."""
Run = tuple[float, Iterable[Fill]]


def reference(requests: Sequence[Request]) -> Run:
    market, events = market_under_way(), []
    start = time.perf_counter()
    for at, id, side, price, qty in requests:
        if side is None:
            market.cancel(id, time=at)
        else:
            events += market.order(id, side, price, qty, time=at)
    seconds = time.perf_counter() - start
    trades = (event for event in events if isinstance(event, yobine.Trade))
    return seconds, ((int(one.price), one.qty, one.buy, one.sell) for one in trades)


def light(requests: Sequence[Request]) -> Run:
    engine, fills = LightMatchingEngine(), []
    numbers: dict[str, int] = {}
    start = time.perf_counter()
    for _, id, side, price, qty in requests:
        if side is None:
            engine.cancel_order(numbers[id], "issue")
        else:
            direction = Side.BUY if side == "buy" else Side.SELL
            order, trades = engine.add_order("issue", price or 0, qty, direction)
            numbers[id] = order.order_id
            fills += trades
    return time.perf_counter() - start, _paired(fills, numbers)


def _paired(fills: Sequence[Any], numbers: dict[str, int]) -> Iterator[Fill]:
    """At each price it gives one fill for the incoming order, then one for each resting order."""
    ids, left = {number: id for id, number in numbers.items()}, 0
    for fill in fills:
        if not left:
            taker, left = ids[fill.order_id], fill.trade_qty
            continue
        maker, left = ids[fill.order_id], left - fill.trade_qty
        buy, sell = (maker, taker) if fill.trade_side == Side.BUY else (taker, maker)
        yield fill.trade_price, fill.trade_qty, buy, sell


class _Fills(liquibook.OrderListener):  # type: ignore[misc]
    def __init__(self) -> None:
        super().__init__()
        self.heard: list[tuple[Any, Any, int, int]] = []

    def on_fill(self, taker: Any, maker: Any, qty: int, price: int) -> None:
        self.heard.append((taker, maker, qty, price))

    def on_accept(self, order: Any) -> None:
        pass

    on_cancel = on_accept


def liqui(requests: Sequence[Request]) -> Run:
    book, listener = liquibook.liquibook_book_OrderBook(), _Fills()
    book.set_order_listener(listener)
    orders: dict[str, Any] = {}
    start = time.perf_counter()
    for _, id, side, price, qty in requests:
        if side is None:
            book.cancel(orders[id])
        else:
            order = orders[id] = liquibook.SimpleOrder(side == "buy", price or 0, qty)
            book.add(order)
    seconds = time.perf_counter() - start
    ids, fills = {order.order_id_: id for id, order in orders.items()}, []
    for taker, maker, qty, at in listener.heard:
        buy, sell = (taker, maker) if taker.is_buy() else (maker, taker)
        fills.append((at, qty, ids[buy.order_id_], ids[sell.order_id_]))
    return seconds, fills


ENGINES: dict[str, Callable[[Sequence[Request]], Run]] = {
    "reference": reference,
    "lightmatchingengine": light,
    "liquibook": liqui,
}


def one_round(requests: Sequence[Request]) -> tuple[dict[str, float], int]:
    """Each engine's seconds, and the number of trades, on which they all agree."""
    seconds, tapes = {}, {}
    for name, run in ENGINES.items():
        gc.collect()
        gc.freeze()  # or an engine would pay for collecting the flow, and the others' trades
        seconds[name], fills = run(requests)
        tapes[name] = list(fills)
        if tapes[name] != tapes["reference"]:
            sys.exit(f"the trades of {name} are not those of the reference")
    gc.unfreeze()
    return seconds, len(tapes["reference"])


def compare(events: int, rounds: int) -> None:
    requests = flow(events)
    times, trades = zip(*(one_round(requests) for _ in range(rounds)), strict=True)
    print(f"{events:,} events; all three engines make the same {trades[0]:,} trades")
    for name in ENGINES:
        rate = events / statistics.median(one[name] for one in times)
        ratios = [one[name] / one["reference"] for one in times]
        ratio = f"{statistics.median(ratios):.2f} ({min(ratios):.2f} to {max(ratios):.2f})"
        beside = "" if name == "reference" else f"  the reference's speed is {ratio} times this"
        print(f"  {name:<20} {rate:>8,.0f} a second{beside}")


if __name__ == "__main__":
    compare(EVENTS, ROUNDS)
    # Both peers slow down as their queues grow, so a short flow shows them at their best.
    compare(EVENTS // 10, ROUNDS)

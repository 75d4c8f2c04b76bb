"""One seeded flow of orders, which stays inside what a plain order book and the rules agree on."""

from random import Random
from typing import NamedTuple

import yobine
from yobine_spec.units import SECOND, show_time

BASE, LOT = 1_000, 100
OPENS = 9 * 3_600 * SECOND

_CENTRES = {"buy": 997, "sell": 1_003}
_DEVIATION, _MOST_LOTS = 5, 10
_PERCENT_CANCELS, _PERCENT_MARKET = 15, 5
_MICROSECONDS_APART = 1_003
# So that no market order meets a thin book, where it would bring a special quote.
_LIMIT_ORDERS_FIRST = 100


class Request(NamedTuple):
    """With no side, a cancel; with no price, a market order."""

    time: str
    id: str
    side: str | None = None
    price: int | None = None
    qty: int = 0


def market_under_way() -> yobine.Market:
    return yobine.start_day(
        venue="tokyo", date="2026-01-05", base=BASE, lot=LOT, time=show_time(OPENS), last=BASE
    )


def flow(length: int, seed: int = 0) -> list[Request]:
    """Each cancel is of any order that is then open: lightmatchingengine raises on the others."""
    random, market, requests = Random(seed), market_under_way(), []
    placed: list[str] = []
    unfilled: dict[str, int] = {}
    for number in range(length):
        time, kind = show_time(OPENS + number * _MICROSECONDS_APART), random.randrange(100)
        is_thin = number < _LIMIT_ORDERS_FIRST
        if kind < _PERCENT_CANCELS and not is_thin:
            request = Request(time, _drawn(random, placed, unfilled))
            market.cancel(request.id, time=time)
        else:
            side = random.choice(("buy", "sell"))
            at_market = kind >= 100 - _PERCENT_MARKET and not is_thin
            price = None if at_market else round(random.gauss(_CENTRES[side], _DEVIATION))
            request = Request(time, f"o{number}", side, price, random.randint(1, _MOST_LOTS) * LOT)
            placed.append(request.id)
            unfilled[request.id] = request.qty
            for trade in market.order(request.id, side, price, request.qty, time=time)[1:]:
                assert isinstance(trade, yobine.Trade), f"the flow brought on {trade}"
                unfilled[trade.buy] -= trade.qty
                unfilled[trade.sell] -= trade.qty
        requests.append(request)
    return requests


def _drawn(random: Random, placed: list[str], unfilled: dict[str, int]) -> str:
    while True:
        at = random.randrange(len(placed))
        placed[at], placed[-1] = placed[-1], placed[at]
        if unfilled[id := placed.pop()]:
            return id

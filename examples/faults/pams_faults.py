"""The faults in pams, shown through its own API. Orders are numbered from 0 as they arrive."""

import random

import pams

BUY, SELL, AT_MARKET = True, False, None
Trade = tuple[float, int, int, int]
"""Price, quantity, the buy order's number and the sell order's."""


def trades(*orders: tuple[bool, int, float | None], auction: bool) -> list[Trade]:
    """As its runner does: execute after each order, or once when a call session is over."""
    market = pams.Market(0, random.Random(0), simulator=None, name="issue")
    market.setup({"tickSize": 1, "marketPrice": 600.0 if auction else 500.0})
    market._update_time(next_fundamental_price=600.0 if auction else 500.0)
    made: list[pams.logs.ExecutionLog] = []
    for agent, (is_buy, qty, price) in enumerate(orders):
        market._is_running = not auction
        kind = pams.MARKET_ORDER if price is None else pams.LIMIT_ORDER
        market._add_order(pams.Order(agent, 0, is_buy, kind, qty, price=price))
        made += [] if auction else market._execution()
    market._is_running = True
    made += market._execution()
    return [(one.price, one.volume, one.buy_order_id, one.sell_order_id) for one in made]


seen = trades((SELL, 100, 498), (SELL, 100, 499), (BUY, 200, 502), auction=False)
assert seen == [(499, 100, 2, 0), (499, 100, 2, 1)], seen
print("matching.price: the offer at 498 traded at 499")

seen = trades((BUY, 200, AT_MARKET), (SELL, 100, 602), auction=True)
assert seen == [(602, 100, 0, 1)], seen
print("itayose.market_orders: it traded at 602 with half of a market order left over")

seen = trades((BUY, 100, 600), (SELL, 100, 599), (SELL, 100, 599), auction=True)
assert seen == [(600, 100, 0, 1)], seen
seen = trades((SELL, 100, 599), (SELL, 100, 599), (BUY, 100, 600), auction=True)
assert seen == [(599, 100, 2, 0)], seen
print("itayose.better_prices: it traded at 600 with an offer at 599 left; at 599 if offers led")

seen = trades((BUY, 100, AT_MARKET), (SELL, 100, AT_MARKET), auction=True)
assert seen == [], seen
print("itayose.price: two equal market orders did not trade")

seen = trades((BUY, 100, AT_MARKET), (BUY, 100, 601), (SELL, 100, AT_MARKET), auction=True)
assert seen == [], seen
print("itayose.at_price: nor did they at 601, where the bid behind them need trade nothing")

seen = trades((BUY, 200, 600), (BUY, 100, 600), (SELL, 200, 600), auction=True)
assert seen == [(600, 200, 0, 2)], seen
print("simultaneous.group: the first of two simultaneous bids got both units")

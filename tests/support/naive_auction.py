"""An auction done the slow way: the whole grid is tried, and a deal is a list of single units."""

import math
from bisect import bisect_left, bisect_right
from decimal import Decimal
from functools import cache
from itertools import pairwise

from .naive import Prices


def willing(order, price):
    if order["price"] is None:
        return True
    return price <= order["price"] if order["side"] == "buy" else price >= order["price"]


def total(orders, side, price):
    return sum(o["qty"] for o in orders if o["side"] == side and willing(o, price))


def left_unfilled(orders, side, price):
    """Market and better-priced quantity that the other side cannot fill, and what gets through."""
    other = total(orders, "sell" if side == "buy" else "buy", price)
    ahead = [o for o in orders if o["side"] == side and willing(o, price) and o["price"] != price]
    return sum(order["qty"] for order in ahead) - other


def volume_at(orders, price):
    return min(total(orders, "buy", price), total(orders, "sell", price))


def meets_conditions(orders, price, one_unit):
    if (traded := volume_at(orders, price)) <= 0:
        return False
    for side in ("buy", "sell"):
        short = left_unfilled(orders, side, price)
        if short > 0 or (one_unit and short == 0 and total(orders, side, price) > traded):
            return False
    return True


def is_calm(orders, price):
    return all(left_unfilled(orders, side, price) <= 0 for side in ("buy", "sell"))


def grid(prices, low, high):
    # As text, since 500 and 500.0 are one key but are not written alike in a reply.
    return _grid(prices.date, prices.kind, frozenset(prices.quirks), str(low), high)


@cache
def _grid(date, kind, quirks, low, high):
    prices, price, found = Prices({"date": date, "tick_table": kind}, quirks), Decimal(low), []
    while price <= high:
        found.append(price)
        price += prices.tick(price + Decimal("0.01"))
    return tuple(found)


def where(test, orders, prices):
    """The prices that pass. The book looks the same from all those between two orders' prices."""
    named = {order["price"] for order in orders} - {None}
    cuts = {cut(prices, price) for price in named for cut in (bisect_left, bisect_right)}
    passed = []
    for first, end in pairwise(sorted({0, *cuts, len(prices)})):
        if test(orders, prices[first]):
            passed += prices[first:end]
    return passed


def nearest(prices, reference):
    at = bisect_left(prices, reference)
    either_side = prices[max(at - 1, 0) : at + 1]
    return min(either_side, key=lambda price: abs(price - reference), default=None)


class Deal:
    def __init__(self, orders, lot, quirks, old):
        self.lot, self.quirks, self.old = lot, quirks, old
        self.orders = sorted(orders, key=lambda order: order["entered"])
        self.rank()

    def rank(self):
        units = {}
        for order in self.orders:
            firm = order["id"] if "deals_by_order" in self.quirks else order["firm"]
            order["holder"] = firm
            units[firm] = units.get(firm, 0) + order["qty"] // self.lot
        firms = list(units)[::-1] if "ties_go_to_the_last" in self.quirks else list(units)
        firms.sort(key=lambda firm: units[firm] * (1 if "smallest_first" in self.quirks else -1))
        self.turns, passes = [], [None, 3, 2, 1] if self.old else []
        if "no_deal" in self.quirks:
            self.turns = [o["holder"] for o in self.orders for _ in range(o["qty"] // self.lot)]
        while "no_deal" not in self.quirks and any(units.values()):
            part = passes.pop(0) if passes else None
            for firm in firms:
                helping = math.ceil(units[firm] / part) if part else min(units[firm], 1)
                self.turns += [firm] * helping
                units[firm] -= helping

    def withdraw(self, order, qty):
        for _ in range(qty // self.lot):
            del self.turns[len(self.turns) - 1 - self.turns[::-1].index(order["holder"])]

    def take(self, qty):
        """Fills as (order, shares), with the orders' quantities left to the caller."""
        if "deal_starts_afresh" in self.quirks:
            self.rank()
        turns, self.turns = self.turns[: qty // self.lot], self.turns[qty // self.lot :]
        due, fills = {firm: turns.count(firm) * self.lot for firm in set(turns)}, []
        for order in self.orders[:: -1 if "newest_in_firm_first" in self.quirks else 1]:
            if part := min(order["qty"], due.get(order["holder"], 0)):
                due[order["holder"]] -= part
                fills.append((order, part))
        return fills

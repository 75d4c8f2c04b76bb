"""A second engine, written plainly over lists and sharing no code or data with yobine.

With no quirks it keeps the rules. Each quirk is one fault, one reading taken the other way, or one
liberty that the protocol allows. Run as a script, it speaks the protocol: naive.py [QUIRK...]
"""

import json
import sys
from decimal import Decimal

if __package__:
    from .printed_tables import ANNEX_1, ANNEX_2, CUT_IN_2008, FINE
else:
    from printed_tables import ANNEX_1, ANNEX_2, CUT_IN_2008, FINE

ALL = ["tick", "band", "matching", "market_orders", "amend", "order_checks"]


class Prices:
    def __init__(self, request, quirks):
        self.date, self.kind = request["date"], request.get("tick_table", "general")
        self.quirks = quirks
        self.new = self.date >= "2010-01-04"

    def row(self, table, price, inclusive):
        return next(
            r for r in table if r[0] is None or price < r[0] or (inclusive and price == r[0])
        )

    def tick(self, price):
        inclusive = "next_tick_at_edge" not in self.quirks
        if "short_tick_table" in self.quirks:
            price = min(price, 50_000_000)
        if self.kind != "general":
            tick = Decimal(self.row(FINE, price, inclusive)[2 if self.date >= "2015-09-24" else 1])
            if "stale_etf_ticks" in self.quirks:
                return tick
            whole_yen = self.date < "2014-07-22" or (
                self.kind == "etf" and self.date >= "2025-05-07"
            )
            return max(tick, Decimal(1)) if whole_yen else tick
        for above, up_to, tick in CUT_IN_2008:
            if self.date < "2008-07-22" and above < price <= up_to:
                return Decimal(tick)
        new = self.new and "stale_ticks" not in self.quirks
        return Decimal(self.row(ANNEX_1, price, inclusive)[2 if new else 1])

    def on_grid(self, price):
        if "float_grid" in self.quirks:
            return (float(price) / float(self.tick(price))).is_integer()
        return price > 0 and price % self.tick(price) == 0

    def step(self, price):
        new = self.new and "stale_steps" not in self.quirks
        return self.row(ANNEX_2, price, False)[4 if new else 3]

    def band(self, base, up=1, down=1):
        new = self.new and "stale_widths" not in self.quirks
        width = self.row(ANNEX_2, base, "inclusive_limit_rows" in self.quirks)[2 if new else 1]
        if "widens_both_sides" in self.quirks:
            up = down = max(up, down)
        lower, upper = base - width * down, base + width * up
        tick = self.tick(upper)
        if "nearest_upper" in self.quirks:
            upper = (upper + tick / 2) // tick * tick
        elif upper % tick and "unrounded_upper" not in self.quirks:
            upper += tick - upper % tick
        return max(lower, 0 if "floor_of_zero" in self.quirks else 1), upper


class Naive:
    def __init__(self, *quirks, capabilities=ALL):
        self.quirks, self.capabilities = set(quirks), capabilities
        self.book, self.used, self.arrivals = [], set(), 0

    def has(self, quirk):
        return quirk in self.quirks

    def answer(self, line):
        request = json.loads(line)
        reply = getattr(self, request["op"])(request)
        if isinstance(reply, list):
            reply = {"events": self.loosely(reply) if self.has("loose") else reply}
        return json.dumps(reply, default=self.loose_value if self.has("loose") else str)

    def loose_value(self, value):
        return float(value) if isinstance(value, Decimal) else str(value)

    def loosely(self, events):
        """Acknowledges last, adds fields of its own, and gives prices as numbers."""
        events = sorted(events, key=lambda event: event["event"] not in ("trade", "quote"))
        return [{**event, "time": 5, "also": {}, "note": "x"} for event in events]

    def hello(self, request):
        return {"name": "naive", "version": "1", "capabilities": self.capabilities}

    def tick(self, request):
        prices, price = Prices(request, self.quirks), Decimal(request["price"])
        return {"tick": prices.tick(price), "on_grid": prices.on_grid(price)}

    def band(self, request):
        prices, base = Prices(request, self.quirks), Decimal(request["base"])
        lower, upper = prices.band(
            base, request.get("widen_upper", 1), request.get("widen_lower", 1)
        )
        return {"lower": lower, "upper": upper, "step": prices.step(base)}

    def start(self, request):
        self.prices, self.lot = Prices(request, self.quirks), request["lot"]
        self.limits = self.prices.band(
            Decimal(request["last" if self.has("limits_around_last") else "base"])
        )
        if not self.has("start_keeps_the_book"):
            self.book, self.used = [], set()
        return []

    def find(self, id):
        return next((order for order in self.book if order["id"] == id), None)

    def faults(self, price, qty):
        lower, upper = self.limits
        if self.has("limits_excluded"):
            lower, upper = lower + Decimal("0.01"), upper - Decimal("0.01")
        lot = 100 if self.has("lot_is_always_100") else self.lot
        checks = {
            "off_tick": price is not None and not self.prices.on_grid(price),
            "outside_limits": price is not None and not lower <= price <= upper,
            "bad_quantity": qty <= 0 or qty % lot,
        }
        return [name for name, bad in checks.items() if bad and not self.has(f"allows_{name}")]

    def refuse(self, id, reasons):
        reason = "no" if self.has("own_reasons") else reasons[-1 if self.has("loose") else 0]
        return [{"event": "rejected", "id": id, "reason": reason}]

    def order(self, request):
        id, price = request["id"], request["price"] and Decimal(request["price"])
        taken = self.find(id) or (id in self.used and not self.has("reuses_ids"))
        faults = self.faults(price, request["qty"])
        faults += ["duplicate_id"] if taken and not self.has("allows_duplicate_id") else []
        if not faults or self.has("refusal_uses_the_id"):
            self.used.add(id)
        if faults:
            return self.refuse(id, faults)
        order = {"id": id, "side": request["side"], "price": price, "qty": request["qty"]}
        order["entry"] = request.get("entry")
        self.to_the_back(order)
        accepted = [] if self.has("no_acknowledgement") else [{"event": "accepted", "id": id}]
        return accepted + self.match(order, request["time"])

    def cancel(self, request):
        order = self.find(request["id"])
        if order and not self.has("cancel_does_nothing"):
            self.book.remove(order)
        if order or self.has("cancels_anything"):
            return [{"event": "cancelled", "id": request["id"]}]
        return self.refuse(request["id"], ["unknown_order"])

    def amend(self, request):
        id = request["id"]
        if not (order := self.find(id)):
            return self.refuse(id, ["unknown_order"])
        price, qty = Decimal(request.get("price", order["price"])), request.get("qty", order["qty"])
        faults = self.faults(None if self.has("amended_price_unchecked") else price, qty)
        faults += ["bad_quantity"] if qty > order["qty"] and not self.has("allows_increase") else []
        if faults and self.has("refusal_loses_the_order") and faults != ["bad_quantity"]:
            self.book.remove(order)
        if faults:
            return self.refuse(id, faults)
        moved = price != order["price"] and not self.has("new_price_keeps_time")
        moved = moved or ("price" in request and self.has("any_price_loses_time"))
        if moved or self.has("reduction_loses_priority"):
            self.to_the_back(order)
        if price != order["price"] and self.has("new_price_goes_first"):
            order["time"] = -self.arrivals
        order["qty"] = order["qty"] if self.has("amend_ignores_qty") else qty
        order["price"] = order["price"] if self.has("amend_ignores_price") else price
        self.book.remove(order)
        return [{"event": "amended", "id": id}, *self.match(order, request["time"])]

    def to_the_back(self, order):
        self.arrivals += 1
        order["time"] = self.arrivals

    def queue(self, side):
        sign = (-1 if side == "buy" else 1) * (0 if self.has("ignores_price") else 1)
        orders = sorted((o for o in self.book if o["side"] == side), key=self.tie_break)
        if self.has("sorts_prices_as_text"):
            return sorted(orders, key=lambda order: str(order["price"]), reverse=side == "buy")
        return sorted(orders, key=lambda order: order["price"] * sign)

    def tie_break(self, order):
        if self.has("largest_first"):
            return -order["qty"], order["time"]
        if self.has("manual_first"):
            return order["entry"] != "manual", order["time"]
        if self.has("lowest_id_first"):
            return order["id"]
        return -order["time"] if self.has("newest_first") else order["time"]

    def reaches(self, order, resting):
        if order["price"] is None:
            return True
        gap = (order["price"] - resting["price"]) * (1 if order["side"] == "buy" else -1)
        return gap > 0 if self.has("equal_prices_miss") else gap >= 0

    def match(self, order, time):
        trades, queue = [], self.queue("sell" if order["side"] == "buy" else "buy")
        for resting in queue[: 32 if self.has("sees_32_orders") else None]:
            if order["qty"] > 0 and self.reaches(order, resting):
                trades.append(self.trade(order, resting, time))
        if trades and order["price"] is None and self.has("market_sweeps_at_one_price"):
            trades = [{**trade, "price": trades[0]["price"]} for trade in trades]
        if order["qty"] and order["price"] and not (trades and self.has("drops_remainder")):
            self.book.append(order)
        return trades

    def trade(self, order, resting, time):
        qty = min(order["qty"], resting["qty"])
        order["qty"] -= qty
        resting["qty"] -= qty
        if not resting["qty"]:
            self.book.remove(resting)
        elif self.has("partial_fill_loses_place"):
            self.to_the_back(resting)
        buy, sell = (order, resting) if order["side"] == "buy" else (resting, order)
        price = (self.has("trades_at_the_ask") and sell["price"]) or resting["price"]
        if self.has("trades_at_a_limit_price") and order["price"] in self.limits:
            price = order["price"]
        if self.has("quantities_in_16_bits"):
            qty %= 2**16
        ids = {"buy": buy["id"], "sell": sell["id"]}
        return {"event": "trade", "time": time, "price": price, "qty": qty, **ids}


if __name__ == "__main__":
    engine = Naive(*sys.argv[1:])
    for line in sys.stdin:
        print(engine.answer(line), flush=True)

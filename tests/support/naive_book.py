"""The naive engine's book, quotes and matching, with its eras written as plain dates."""

from decimal import Decimal
from functools import partial

from . import naive_auction as auction
from .naive import Naive, Prices

OTHER = {"buy": "sell", "sell": "buy"}
CENT = Decimal("0.01")


class NaiveBook(Naive):
    def since(self, date, rule):
        """A quirk `old_RULE` never makes the change, and `new_RULE` always has."""
        return (self.date >= date or self.has(f"new_{rule}")) and not self.has(f"old_{rule}")

    def setup(self, request):
        self.date, self.lot, self.book = request["date"], request["lot"], []
        self.limits = None
        self.prices, self.request = Prices(request, self.quirks), request

    def itayose(self, request):
        self.setup(request)
        for order in request["orders"]:
            self.book.append(self.ticket(order))
        reference = Decimal(request["reference"])
        named = [reference, *(order["price"] for order in self.book if order["price"])]
        # Against a market order, the old condition c may be met only just beyond them all.
        low, high = min(named), max(named)
        low, high = (
            max(low - self.prices.tick(low), min(low, 1)),
            high + self.prices.tick(high + CENT),
        )
        price = self.clearing_price(reference, low, high)
        self.gather(self.book)
        traded = auction.volume_at(self.book, price) if price else 0
        fills = [fill for side in OTHER for fill in self.take(side, traded)]
        return {"price": price, "fills": {order["id"]: qty for order, qty in fills}}

    def clearing_price(self, reference, low, high):
        old = not self.since("2010-01-04", "itayose")
        prices = auction.grid(self.prices, low, high)
        good = auction.where(partial(auction.meets_conditions, one_unit=old), self.live(), prices)
        if self.has("most_volume_wins"):
            most = max(auction.volume_at(self.live(), price) for price in prices)
            good = [p for p in prices if most and auction.volume_at(self.live(), p) == most]
        if self.has("least_imbalance_first"):
            even = [p for p in good if len({auction.total(self.live(), s, p) for s in OTHER}) == 1]
            good = even or good
        return auction.nearest(good, reference)

    def ticket(self, request):
        self.arrivals += 1
        price = request["price"] and Decimal(request["price"])
        terms = {
            "id": request["id"],
            "side": request["side"],
            "price": price,
            "qty": request["qty"],
        }
        terms |= {"firm": request["participant"], "condition": request.get("condition")}
        return terms | {
            "entered": self.arrivals,
            "time": self.arrivals,
            "deal": None,
            "closing": False,
        }

    def live(self):
        shown = self.has("on_close_trades_early")
        return [o for o in self.book if o["condition"] != "on_close" or o["closing"] or shown]

    def queue(self, side):
        def place(order):
            price = order["price"] or 0
            return price > 0, -price if side == "buy" else price, order["time"], order["entered"]

        return sorted((order for order in self.live() if order["side"] == side), key=place)

    def gather(self, orders):
        old, time = (
            not self.since("2010-01-04", "deal"),
            min((o["time"] for o in orders), default=0),
        )
        for key in {(order["side"], order["price"]) for order in orders}:
            members = [order for order in orders if (order["side"], order["price"]) == key]
            deal = auction.Deal(members, self.lot, self.quirks, old)
            for order in members:
                order.update(deal=deal, time=time)

    def take(self, side, qty):
        fills = []
        while qty:
            first = self.queue(side)[0]
            taken = first["deal"].take(qty) if first["deal"] else [(first, min(qty, first["qty"]))]
            for order, part in taken:
                order["qty"] -= part
                qty -= part
            self.book = [order for order in self.book if order["qty"]]
            fills += taken
        return fills

    def cross(self, price, qty):
        buys, sells = ([[o["id"], n] for o, n in self.take(side, qty)] for side in OTHER)
        if self.has("loose"):
            sells.reverse()
        while buys:
            part = min(buys[0][1], sells[0][1])
            self.say("trade", price=price, qty=part, buy=buys[0][0], sell=sells[0][0])
            for fills in (buys, sells):
                fills[0][1] -= part
                if not fills[0][1]:
                    del fills[0]
        self.last = price
        self.tape.append(price)

    def say(self, event, **fields):
        self.events.append({"event": event, **fields})

    def drop(self, order, qty=None):
        if order["deal"]:
            order["deal"].withdraw(order, qty or order["qty"])
        order["qty"] -= qty or order["qty"]
        self.book = [order for order in self.book if order["qty"]]

    def expire(self, *conditions):
        for order in [order for order in self.book if order["condition"] in conditions]:
            self.drop(order)
            self.say("expired", id=order["id"])

    # Quotes.

    def limit(self, side):
        return Decimal(self.limits[side == "buy"])

    @property
    def reference(self):
        return self.quote["price"] if self.quote else self.last

    def reach(self, centre, steps):
        width = steps * self.prices.step(centre)
        up, down = min(centre + width, self.limit("buy")), max(centre - width, self.limit("sell"))
        up += (self.prices.tick(up) - up % self.prices.tick(up)) % self.prices.tick(up)
        return {"buy": up, "sell": down - down % self.prices.tick(down)}

    def show(self, side, price=None, kind="special"):
        before, due = self.quote, self.now + (self.interval if kind == "special" else self.minute)
        self.quote = side and {"kind": kind, "side": side, "price": price, "due": due}
        if before and (not side or self.has("loose")) and not self.has("never_clears"):
            self.say("quote_cleared")
        if side and (
            self.has("loose") or not before or before != self.quote | {"due": before["due"]}
        ):
            self.say("quote", kind=kind, side=side, price=price)

    @property
    def minute(self):
        return 30 if self.has("half_a_minute") else 60

    def goal(self):
        """The price that the book points to, and whether it clears there."""
        if price := self.clearing_price(self.reference, *self.limits):
            return price, True
        orders = self.live()
        for side, beyond in (("buy", CENT), ("sell", -CENT)):
            if auction.left_unfilled(orders, side, self.limit(side)) > 0:
                return self.limit(side) + beyond, False
        prices = auction.grid(self.prices, self.limit("sell"), self.limit("buy"))
        calm = auction.where(auction.is_calm, orders, prices)
        return auction.nearest(calm, self.reference), False

    def call(self, due=False, only_to_trade=False):
        if self.bells and self.quote and not only_to_trade and self.is_unbacked(self.quote):
            self.show(None)
        if not self.trading:
            return
        (price, clears), quote, edges = self.goal(), self.quote, self.reach(self.reference, 1)
        in_range = edges["sell"] <= price <= edges["buy"]
        ahead = quote and (price - quote["price"]) * (1 if quote["side"] == "buy" else -1) > 0
        if ahead and not due and not (self.has("does_not_wait") and clears and in_range):
            return
        if clears and in_range:
            self.uncross(price)
        elif only_to_trade:
            return
        elif ahead:
            short = edges["sell"] < price < edges["buy"] and not self.has("passes_its_cause")
            self.show(quote["side"], price if short else edges[quote["side"]])
        elif not in_range:
            side = "buy" if price > edges["buy"] else "sell"
            self.show(side, edges[side])
        elif quote and due:
            self.show(quote["side"], quote["price"])

    def is_unbacked(self, quote):
        orders = self.live()
        prices = [*self.limits, *(order["price"] for order in orders if order["price"])]
        crossed = any(auction.volume_at(orders, price) for price in prices)
        backed = auction.total(orders, quote["side"], quote["price"])
        price, clears = (None, True) if backed else self.goal()
        barred = crossed and not clears and self.limit("sell") <= price <= self.limit("buy")
        return not (barred or backed or self.has("quote_outlives_its_cause"))

    def uncross(self, price):
        first, early = self.phase == "opening", self.quote and self.quote["kind"] == "continuous"
        if first or self.has("quotes_make_orders_simultaneous"):
            self.gather(self.live())
        self.cross(price, auction.volume_at(self.live(), price))
        self.show(None)
        bound = self.anchor and self.reach(self.anchor[0], 2)
        lasts = early and bound and bound["sell"] <= price <= bound["buy"]
        self.anchor = self.anchor if lasts and self.since("2019-11-05", "lasting") else None
        self.phase, self.opened = "continuous", True
        if not self.has("on_open_stays"):
            self.expire("on_open")

    def sweep(self, order):
        side, start, ioc = order["side"], self.last, order["condition"] == "ioc"
        while order["qty"]:
            edges, best = self.reach(self.last, 1), next(iter(self.queue(OTHER[side])), None)
            if best is None or not auction.willing(order, best["price"]):
                far = order["price"] is None or not self.is_within(order["price"], edges, side)
                quiet = ioc or (order["price"] and self.has("far_limit_orders_rest"))
                return self.show(side, edges[side]) if far and not quiet else None
            price = best["price"]
            if not self.is_within(price, edges, side):
                return None if ioc else self.show(side, edges[side])
            if self.stops_the_run(start, price, ioc):
                return None if ioc else self.call()
            offered = [o["qty"] for o in self.book if best["deal"] and o["deal"] is best["deal"]]
            self.cross(price, min(order["qty"], sum(offered) or best["qty"]))
        return None

    def is_within(self, price, edges, side):
        gap = (edges[side] - price) * (1 if side == "buy" else -1)
        return gap > 0 if self.has("step_excludes_its_edge") else gap >= 0

    def stops_the_run(self, start, price, ioc):
        fresh = self.anchor is None or self.now - self.anchor[1] >= 60
        anchor = (price, self.now) if fresh else self.anchor
        centres = [start] if self.since("2010-01-04", "continuous_quote") else []
        centres += [anchor[0]] if centres and self.since("2015-09-24", "multi_order") else []
        for side, nearest in (("buy", min), ("sell", max)):
            bounds = [self.reach(centre, 2)[side] for centre in centres]
            if bounds and not self.is_within(price, {side: nearest(bounds)}, side):
                if not ioc:
                    own = nearest(bounds) != self.reach(anchor[0], 2)[side]
                    self.anchor = (start, self.now) if own else self.anchor
                    self.show(side, nearest(bounds), "continuous")
                return True
        self.anchor = anchor
        return False

"""The naive engine's base prices and short sales, from the notice's formulas as printed."""

import math
from decimal import Decimal
from fractions import Fraction

from .naive import Prices
from .naive_day import NaiveDay

REFORM = "2013-11-05"
ASK = {"error": {"code": "ask", "message": "the exchange decides"}}


class NaivePrices(NaiveDay):
    def base_price(self, request):
        if "decided" in request:
            return {"base": request["decided"]}
        base = self.base_or_none(request)
        if base is None and self.has("guesses_a_base"):
            base = request.get("last", 1_000)
        return ASK if base is None else {"base": base}

    def base_or_none(self, request):
        security, occasion = request.get("security", "share"), request.get("occasion")
        old = request["venue"] == "sapporo" and request["date"] < REFORM
        old = old and not self.has("new_annex")
        rights = [n for n in ("split", "allotment", "warrants", "consolidation") if n in request]
        final = request.get("last" if self.has("ignores_quotes") else "quote", request.get("last"))
        if security == "bond":
            by_jsda = request["date"] >= REFORM and not self.has("old_bonds")
            return request.get("reference_price" if by_jsda else "last")
        if security == "convertible":
            return None if occasion else final
        if occasion or len(rights) > 1:
            return request.get("first_price") if security == "share" else None
        dividend = self.dividend(request)
        traded_only = old and (dividend or rights)
        if self.has("consolidates_the_last_trade") if "consolidation" in rights else traded_only:
            final = request.get("last")
        unformulated = old and security == "trust" and {"consolidation", "warrants"} & {*rights}
        if final is None or dividend is None or unformulated:
            return None
        return self.rounded(request, self.formula(request, final, dividend, old))

    def dividend(self, request):
        if "dividend" in request and not self.has("last_periods_dividend_always"):
            return request["dividend"]
        if request.get("change_expected"):
            return request.get("confirmed_dividend")
        return request.get("previous_dividend", request.get("dividend", 0))

    def formula(self, request, last, dividend, old):
        def number(text):
            return float(Fraction(text)) if self.has("floats") else Fraction(text)

        last, dividend = number(last), number(dividend)
        cum, after = (last, dividend) if self.has("dividend_last") else (last - dividend, 0)
        if "split" in request:
            ratio = number(request["split"])
            return cum * (1 / (1 + ratio) if self.has("split_as_allotment") else ratio) - after
        if "consolidation" in request:
            ratio = number(request["consolidation"])
            return (cum * ratio if self.has("consolidation_multiplies") else cum / ratio) - after
        new = number(request.get("allotment") or request.get("warrants") or 0)
        paid = number(request.get("payment", 0)) * (new if self.has("pays_per_new_share") else 1)
        once = old or self.has("old_warrants")
        paid += number(request.get("exercise_price", 0)) * (1 if once else new)
        return (cum + paid) / (1 + new) - after

    def rounded(self, request, value):
        if value <= 0:
            return None
        at = Fraction(request["last"]) if self.has("tick_of_the_last") else Fraction(value)
        tick = Prices(request, self.quirks).tick(Decimal(at.numerator) / at.denominator)
        count = Fraction(value) / Fraction(tick)
        if self.has("rounds_down") or (self.has("odd_ticks_go_down") and "5" in str(tick)):
            base = math.floor(count) * tick
        elif self.has("ties_to_even"):
            base = round(count) * tick
        else:
            base = math.floor(count + Fraction(1, 2)) * tick
        return base if base >= 1 else None

    # Short sales.

    def is_trigger(self, request, base, price):
        level = base * Decimal("0.9")
        if self.has("rounds_the_trigger_up"):
            tick = Prices(request, self.quirks).tick(level)
            level = math.ceil(level / tick) * tick
        return price <= level

    def triggered(self, request, base, trades):
        if self.has("trigger_excludes_a_tenth"):
            return any(10 * trade < 9 * base for trade in trades)
        seen = trades[-1:] if self.has("recovery_lifts") else trades
        return any(self.is_trigger(request, base, trade) for trade in seen)

    def may_short(self, request, base, carried, trades, price):
        if price is None:
            return self.has("market_shorts")
        always = request["date"] < REFORM or self.has("old_price_test")
        always = always and not self.has("new_price_test")
        carried = carried and not self.has("ignores_restricted")
        if not (always or carried or self.triggered(request, base, trades)):
            return not self.is_trigger(request, base, price) or self.has("no_floor")
        if not trades:
            return price >= base if self.has("base_will_do") else price > base
        *before, last = trades if self.has("no_stand_in") else [base, *trades]
        earlier = next((one for one in reversed(before) if one != last), last)
        if self.has("forgets_a_rise") and before:
            earlier = before[-1]
        return price > last or (price == last and (last > earlier or self.has("last_will_do")))

    def short_sale(self, request):
        trades, price = [*map(Decimal, request["trades"])], request["price"]
        base = Decimal(request["base"]) if request["base"] else next(iter(trades), None)
        if request.get("unclassified"):
            return {"allowed": base is None and not self.has("no_waiver")}
        if base is None or (request.get("exempt") and not self.has("no_exemption")):
            return {"allowed": True}
        day = base, request["restricted"], trades
        return {"allowed": self.may_short(request, *day, price and Decimal(price))}

    def short_faults(self, flag, price, condition, qty):
        if flag == "unclassified":
            return ["missing_short_class"]
        small = self.has("small_orders_are_exempt") and qty <= 50 * self.lot
        if flag != "regulated" or small:
            return []
        price = None if condition == "funari" and not self.has("funari_shorts") else price
        day = Decimal(self.request["base"]), self.request.get("short_restricted"), self.tape
        return [] if self.may_short(self.request, *day, price) else ["short_sale"]

    def ticket(self, request):
        return super().ticket(request) | {"short": request.get("short")}

    def more_faults(self, order, price):
        if price != order["price"] and self.has("amended_shorts_pass"):
            return []
        return self.short_faults(order["short"], price, order["condition"], order["qty"])

    def next_day(self, request):
        hit = self.triggered(self.request, Decimal(self.request["base"]), self.tape)
        if not (self.request.get("primary", True) or self.has("every_market_is_primary")):
            hit = request.get("primary_triggered", False)
        stays = self.has("restricted_for_ever") and self.request.get("short_restricted")
        carried = (hit or stays) and not self.has("nothing_carries_over")
        self.request = self.request | {"short_restricted": carried}
        return super().next_day(request)

"""A market-making system written from the notice with one list, and switches that break it."""

import json
from datetime import date
from fractions import Fraction
from math import ceil

CAPABILITIES = ("market_making", "order_views", "maker_controls", "maker_rules")
CHANGE = "2003-05-06"


def micros(time):
    hours, minutes, seconds = time.split(":")
    return int((int(hours) * 3600 + int(minutes) * 60 + Fraction(seconds)) * 10**6)


class NaiveMakers:
    def __init__(self, *quirks, capabilities=(*CAPABILITIES, "order_checks")):
        self.quirks, self.capabilities, self.book = set(quirks), list(capabilities), []

    def has(self, quirk):
        return quirk in self.quirks

    def answer(self, line):
        request = json.loads(line)
        op = request["op"]
        if op == "hello":
            return json.dumps({"name": "naive", "version": "1", "capabilities": self.capabilities})
        if op in ("permitted", "convertible_width"):
            return json.dumps(getattr(self, op)(request))
        self.events = []
        if op != "start":
            self.wait_until(micros(request["time"]))
        reply = getattr(self, op)(request) or {}
        return json.dumps(reply if "error" in reply else {"events": self.events, **reply})

    def start(self, request):
        self.new, self.lot = request["date"] >= CHANGE, request["lot"]
        self.book = self.book if self.has("remembers") else []
        self.makers = dict.fromkeys(request["market_makers"], "active")
        self.found, self.ids, self.spent, self.now, self.ends = set(), set(), set(), 0, 0
        base = Fraction(request["base"])
        self.halt = {"minutes": 15, "lower": base * 7 / 10, "upper": base * 13 / 10}
        self.halt |= request.get("halt", {})

    def say(self, event, id, **more):
        self.events.append({"event": event, "id": id, **more})

    def allow(self, id, allowed, reason="not_allowed"):
        reason = "no" if self.has("loose") and reason not in REASONS else reason
        self.say("accepted", id) if allowed else self.say("rejected", id, reason=reason)
        return allowed

    def order(self, request):
        if request["price"] is None and self.has("takes_market_orders"):
            request["price"] = "9999" if request["side"] == "buy" else "1"
        if request["price"] is None and self.has("loose"):
            return {"error": {"code": "bad_request", "message": "no price"}}
        if request["price"] is None:
            self.allow(request["id"], False, "bad_condition")
        elif self.is_stopped() and self.has("refuses_in_a_halt"):
            self.allow(request["id"], False, "halted")
        elif self.allow(request["id"], not self.fault(request), self.fault(request)):
            self.enter(request, quote=False)
        return None

    def fault(self, request):
        if request["id"] in self.ids:
            return "duplicate_id"
        return "bad_quantity" if request["qty"] % self.lot else None

    def maker_quote(self, request):
        maker, side, price = request["participant"], request["side"], Fraction(request["price"])
        if self.makers.get(maker) != "active" and not self.has("anyone_quotes"):
            self.allow(request["id"], False, "not_a_maker")
            return
        if self.fault(request) and not self.has("quotes_unchecked"):
            self.allow(request["id"], False, self.fault(request))
            return
        sign = 1 if side == "buy" else -1
        facing = [one for one in self.book if one["quote"] and one["side"] != side]
        crossed = any(
            (price - one["price"]) * sign > 0 or (price, maker) == (one["price"], one["firm"])
            for one in facing
        )
        if not self.allow(request["id"], not crossed or self.has("takes_crossed"), "crossed"):
            return
        for old in self.quotes_of(maker):
            if (old["side"] == side and not self.has("stacks")) or self.has("replaces_both"):
                self.book.remove(old)
                self.say("cancelled", old["id"]) if self.has("loose") else None
        self.enter(request, quote=True)

    def quotes_of(self, maker):
        return [one for one in self.book if one["quote"] and one["firm"] == maker]

    def enter(self, request, quote):
        self.ids.add(request["id"])
        entry = {name: request[name] for name in ("id", "side", "qty")}
        entry |= {"price": Fraction(request["price"]), "firm": request["participant"]}
        self.book.append(entry | {"quote": quote})
        self.match(self.book[-1])

    def meets(self, new, old):
        buy, sell = (new, old) if new["side"] == "buy" else (old, new)
        if new["side"] == old["side"] or buy["price"] < sell["price"]:
            return False
        if new["quote"] and old["quote"]:
            return not self.has("quotes_never_meet")
        return new["quote"] or old["quote"] or self.has("orders_meet")

    def rank(self, new, old):
        by_time = not self.new or self.has("time_only")
        if self.has("always_new") or (self.has("best_old_quote") and old["quote"] > new["quote"]):
            by_time = False
        price = old["price"] if old["side"] == "sell" else -old["price"]
        other = old["firm"] != new["firm"] and not self.has("no_own_firm")
        other = other if self.new or self.has("always_new") else False
        kind = old["quote"] and not self.has("quotes_in_turn")
        if by_time:
            return ()
        return (kind, other, price) if self.has("firm_before_price") else (kind, price, other)

    def match(self, new):
        unstoppable = new["quote"] and self.has("quotes_ignore_a_halt")
        while new["qty"] and (unstoppable or not self.is_stopped()):
            met = [old for old in self.book if self.meets(new, old)]
            if not met:
                return
            old = min(
                met[:: -1 if self.has("latest_first") else 1], key=lambda o: self.rank(new, o)
            )
            at = old if old["quote"] or not new["quote"] or self.has("resting_price") else new
            self.trade(new, old, at["price"])
            if new["quote"] and old["quote"] and self.has("remainder_is_an_order"):
                new["quote"] = new["qty"] == 0

    def trade(self, new, old, price):
        qty, ids = min(new["qty"], old["qty"]), {one["side"]: one["id"] for one in (new, old)}
        self.events.append({"event": "trade", "price": str(price), "qty": qty, **ids})
        new["qty"], old["qty"] = new["qty"] - qty, old["qty"] - qty
        if self.has("fill_loses_time") and old["qty"]:
            self.book.append(self.book.pop(self.book.index(old)))
        self.book = [one for one in self.book if one["qty"]]
        lower, upper = Fraction(self.halt["lower"]), Fraction(self.halt["upper"])
        bound = upper if price >= upper else lower if price <= lower else None
        if bound and bound not in self.spent and not self.has("never_halts"):
            self.spent.add(bound)
            self.ends = self.now + self.halt["minutes"] * 60 * 10**6 + self.has("halts_too_long")

    def span(self):
        return [micros(time) for time in self.halt.get("no_matching", ["00:00:00"] * 2)]

    def is_stopped(self):
        begins, ends = self.span()
        return self.now < self.ends or begins <= self.now < ends

    def wait_until(self, time):
        for due in sorted({self.ends, self.span()[1]}):
            if self.now < due <= time:
                self.now = due
                for quote in [one for one in self.book if one["quote"]]:
                    self.match(quote)
        self.now = time

    def clock(self, request):
        pass

    def cancel(self, request):
        if kept := [one for one in self.book if one["id"] == request["id"]]:
            self.book = (
                self.book if self.has("cancels_nothing") else [*filter(kept[0].__ne__, self.book)]
            )
            self.say("cancelled", request["id"])
        else:
            self.say("rejected", request["id"], reason="unknown_order")

    def amend(self, request):
        (entry,) = (one for one in self.book if one["id"] == request["id"])
        entry["qty"] = request["qty"]
        if self.has("amendment_loses_time"):
            self.book.append(self.book.pop(self.book.index(entry)))
        self.say("amended", request["id"])

    def view(self, request):
        quotes = [one for one in self.book if one["quote"] and not self.has("hides_quotes")]
        named = [self.shown(one, {"participant": one["firm"]}) for one in quotes]
        return {"orders": self.orders_seen(request), "quotes": named}

    def orders_seen(self, request):
        firm = request["participant"]
        is_maker = firm in self.makers or self.has("any_desk_sees_all")
        desk = request["desk"] == "market_making" or self.has("every_maker_desk_sees_all")
        orders = [one for one in self.book if not one["quote"]]
        orders.sort(key=lambda one: one["firm"] != firm and self.has("own_listed_first"))
        orders.sort(key=lambda o: (o["side"], o["price"] * (-1 if o["side"] == "buy" else 1)))
        if is_maker and desk:
            return [self.shown(one, self.hint(one, firm)) for one in orders]
        own = [one for one in orders if one["firm"] == firm or self.has("leaks")]
        return [self.shown(o, {"id": o["id"]}) for o in own[:: -1 if self.has("loose") else 1]]

    def hint(self, order, firm):
        if order["firm"] == firm and self.has("names_its_own"):
            return {"id": order["id"]}
        if order["firm"] == firm and self.has("null_id_on_its_own"):
            return {"id": None}
        if order["firm"] == firm and self.has("spells_its_own"):
            return {"price": f"{order['price']}.0"}
        return {"ours": True} if order["firm"] == firm and self.has("marks_its_own") else {}

    def shown(self, order, more):
        return {"side": order["side"], "price": str(order["price"]), "qty": order["qty"], **more}

    def finding(self, request):
        known = self.new or self.has("early_findings")
        if self.allow(request["id"], known and request["participant"] in self.makers):
            self.found.add(request["participant"])

    def sanction(self, request):
        maker, measure = request["participant"], request["measure"]
        if measure == "reinstate":
            if self.allow(request["id"], self.makers.get(maker) == "suspended"):
                self.makers[maker] = "active"
            return
        grounds = maker in self.found or self.has("needs_no_finding")
        if self.allow(request["id"], grounds and maker in self.makers):
            self.makers[maker] = "suspended"
            if measure == "disqualify" and not self.has("only_suspends"):
                del self.makers[maker]
            for quote in [] if self.has("quotes_outlast_a_measure") else self.quotes_of(maker):
                self.book.remove(quote)

    def change_halt(self, request):
        if self.allow(request["id"], self.new and request["unruly"]):
            self.halt |= {} if self.has("halt_never_changes") else request["halt"]

    def permitted(self, request):
        act, new = request["act"], request["date"] >= CHANGE
        most = 1 if self.has("one_unit_is_small") else 2
        either_way = new and not self.has("only_narrows")
        tests = {
            "qualify": lambda: act["depository_participant"] and not act["short_of_capital"],
            "withdraw_freely": lambda: (
                act["declared_period"] > act["underwriter"] + act["tender_agent"]
            ),
            "route": lambda: (
                act["route"] == "agency"
                or act.get("excepted")
                or not (new and act["limit"] and act["units"] <= most)
            ),
            "buy_own_shares": lambda: act["route"] != "other",
            "report": lambda: (
                date.fromisoformat(act["reported"]) == date.fromisoformat(act["particulars"])
            ),
            "change_width": lambda: (
                act["unruly"] and (either_way or int(act["new_width"]) < int(act["width"]))
            ),
        }
        return {"allowed": tests[act["kind"]]() != self.has(f"wrong_{act['kind']}")}

    def convertible_width(self, request):
        number = float if self.has("floats") else Fraction
        exact = number(request["share_width"]) * (100 / number(request["conversion_price"]))
        tenths = (round if self.has("rounds_to_nearest") else ceil)(exact * 10)
        tenths = max(tenths, 0 if self.has("no_least_width") else 5)
        return {"width": f"{tenths // 10}.{tenths % 10}0"}


REASONS = ("duplicate_id", "bad_quantity")

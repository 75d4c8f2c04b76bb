"""The naive engine's buybacks and distributions: in shares and fractions, with no folds."""

import datetime
import math
from collections import Counter
from fractions import Fraction

from .naive_day import EVERYTHING, business_day, seconds
from .naive_prices import NaivePrices

PRICES = ["base_price", "special_bases", "short_sale", "short_selling", "short_flags"]
OFF_AUCTION = ["buyback", "distribution", "window", "eligibility"]
HOURS = {"tokyo": ("08:00", "08:45"), "nagoya": ("08:20", "08:45"), "fukuoka": ("08:20", "08:50")}
JULY = "2011-07-01"


class NaiveVenue(NaivePrices):
    def __init__(self, *quirks, capabilities=(*EVERYTHING, *PRICES, *OFF_AUCTION)):
        super().__init__(*quirks, capabilities=list(capabilities))
        self.filing = None

    def buyback(self, request):
        fills, left = Counter(), request["total"]
        tiers = [{"customer"}, {"proprietary"}]
        if self.has("one_tier") or (self.has("one_tier_to_sell") and request["op"] != "buyback"):
            tiers = [{"customer", "proprietary"}]
        for accounts in tiers[:: -1 if self.has("firms_first") else 1]:
            tier = [one for one in request["applications"] if one["account"] in accounts]
            most = left if self.has("caps_at_what_is_left") else request["total"]
            given = self.share_out(tier, left, most, request["lot"])
            fills.update(given)
            left -= sum(given.values())
        return {"fills": fills}

    distribution = buyback

    def share_out(self, applications, left, most, lot):
        arrivals = [one["participant"] for one in applications]
        first_came = {name: place for place, name in enumerate(dict.fromkeys(arrivals))}.get
        whole = Counter()
        for one in applications:
            whole[one["participant"]] += (
                min(one["qty"], most) if self.has("caps_each") else one["qty"]
            )
        uncapped = self.has("no_cap") or self.has("caps_each")
        asked = {name: qty if uncapped else min(qty, most) for name, qty in whole.items()}
        if sum(asked.values()) <= left:
            return asked
        size = whole if self.has("ranks_uncapped") else asked
        names = sorted(asked, key=str if self.has("ties_by_name") else first_came)
        by_size = sorted(names, key=lambda name: size[name], reverse=not self.has("smallest_first"))
        firsts = 0 if self.has("no_first_unit") else left // lot
        got = {name: lot if place < firsts else 0 for place, name in enumerate(by_size)}
        left -= sum(got.values())
        rests = {n: asked[n] - (0 if self.has("ratio_of_whole_asks") else got[n]) for n in asked}
        all_rests = sum(rests.values())
        exact = {name: Fraction(rest * left, all_rests) for name, rest in rests.items()}
        if self.has("floats"):
            exact = {n: rest * (left / all_rests) for n, rest in rests.items()}
        for name in got:
            got[name] += math.floor(exact[name] / lot) * lot
            left -= math.floor(exact[name] / lot) * lot
        record = by_size if self.has("cut_ties_by_size") else sorted(asked, key=first_came)
        if self.has("record_is_the_latest"):
            record = sorted(asked, key=arrivals[::-1].index, reverse=True)
        by_cut = sorted(record, key=lambda name: -(exact[name] % lot))
        last = by_size if self.has("leftovers_by_size") else by_cut
        for name in last[: 0 if self.has("no_last_pass") else left // lot]:
            got[name] += lot
        return got

    # The window.

    def start(self, request, runs=None):
        self.filing = None
        return super().start(request, runs)

    def file(self, request):
        self.filing, self.applications = request, {}
        self.opens, self.closes = (seconds(f"{time}:00") for time in HOURS[request["venue"]])
        self.opens -= 1200 if self.has("opens_at_eight") else 0
        self.stands = self.is_priced(request, request["kind"]) or self.has("any_price")
        if self.has("minimum_size") and request["total"] < 2 * request["lot"]:
            self.stands = False
        return [self.answered(request, "accepted", bad_price=not self.stands)]

    def is_priced(self, request, kind):
        last, price = Fraction(request["last"]), Fraction(request["price"])
        return last * (1 if kind == "buyback" else Fraction(9, 10)) <= price <= last

    def answered(self, request, event, **faults):
        reasons = [reason for reason, applies in faults.items() if applies]
        id = request.get("id", self.filing["id"])
        return {
            "event": "rejected" if reasons else event,
            "id": id,
            "reason": reasons and reasons[-1],
        }

    def until(self, request):
        """The events that fall due, and whether the window is then shut."""
        now, events = seconds(request["time"]), []
        late = now > self.closes if self.has("allocates_late") else now >= self.closes
        if self.stands and late:
            ask = self.filing | {"op": self.filing["kind"], "applications": list(self.counted())}
            fills, price = self.buyback(ask)["fills"], self.filing["price"]
            events = [
                {"event": "allocated", "participant": name, "qty": qty, "price": price}
                for name, qty in fills.items()
                if qty or self.has("loose")
            ]
            self.stands, self.applications = False, {}
        return events, not (self.stands and self.opens <= now < self.closes)

    def counted(self):
        so_far = Counter()
        for one in self.applications.values():
            who = one["participant"] if self.has("caps_firms") else one.get("customer", one["id"])
            cap = None if self.has("no_customer_cap") else self.filing.get("cap")
            qty = min(one["qty"], cap - so_far[who]) if cap else one["qty"]
            so_far[who] += qty
            if qty == one["qty"] or (qty and not self.has("drops_over_the_cap")):
                yield one | {"qty": qty}

    def apply(self, request):
        events, closed = self.until(request)
        over = self.has("refuses_over_the_cap") and request["qty"] > self.filing.get(
            "cap", math.inf
        )
        faults = {"closed": closed, "duplicate_id": request["id"] in self.applications}
        odd = request["qty"] % self.filing["lot"] or over
        answer = self.answered(request, "accepted", bad_quantity=odd, **faults)
        if answer["event"] == "accepted":
            self.applications[request["id"]] = request
        return [answer, *events]

    def change(self, request, event):
        events, closed = self.until(request)
        barred = self.filing["date"] < JULY or self.has("no_changes")
        faults = {"closed": closed, "unknown_order": request["id"] not in self.applications}
        odd = request.get("qty", 0) % self.filing["lot"]
        answer = self.answered(
            request, event, not_allowed=barred and not closed, bad_quantity=odd, **faults
        )
        if answer["event"] == "amended" and not self.has("amendment_does_nothing"):
            take = (
                self.applications.pop if self.has("amendment_loses_time") else self.applications.get
            )
            self.applications[request["id"]] = take(request["id"]) | {"qty": request["qty"]}
        if answer["event"] == "cancelled":
            del self.applications[request["id"]]
        return [answer, *events]

    def amend(self, request):
        return self.change(request, "amended") if self.filing else super().amend(request)

    def cancel(self, request):
        return self.change(request, "cancelled") if self.filing else super().cancel(request)

    def clock(self, request):
        return self.until(request)[0] if self.filing else super().clock(request)

    def withdraw(self, request):
        events, _ = self.until(request)
        ground = request["delisting_risk"] or self.has("withdraws_at_will")
        answer = self.answered(request, "cancelled", closed=not self.stands, not_allowed=not ground)
        self.stands = self.stands and answer["event"] != "cancelled"
        return [answer, *events]

    # The bars.

    def eligibility(self, request):
        bars = {}
        if request["date"] >= JULY:
            today = datetime.date.fromisoformat(request["date"])
            ends = dict(sorted(self.last_barred_days(request), key=lambda one: one[1]))
            if self.has("holidays_extend_a_period"):
                ends = {n: business_day(end - datetime.timedelta(1), 1) for n, end in ends.items()}
            bars = {name: business_day(end, 1) for name, end in ends.items() if end >= today}
            bars |= {} if request["acquisitions"] else {"acquisition": None}
            bars |= {"abnormal_trading": None} if request["abnormal"] else {}
        if "price" in request and not self.is_priced(request, "distribution"):
            bars["price"] = None
        return {"bars": dict(list(bars.items())[: 1 if self.has("first_bar_only") else None])}

    def last_barred_days(self, request):
        parse, sooner = datetime.date.fromisoformat, int(self.has("counts_the_first_day"))
        resale = request.get("total", 1) <= request.get("unsold", 0) and not self.has("no_resale")
        if "previous" in request and not resale:
            days = 30 if self.has("a_month") else 28
            yield (
                "recent_distribution",
                parse(request["previous"]) + datetime.timedelta(days - sooner),
            )
        for disclosure in request.get("disclosures", ()):
            end = parse(disclosure["date"])
            for _ in range(10 - sooner):
                end = (
                    end + datetime.timedelta(1)
                    if self.has("calendar_days")
                    else business_day(end, 1)
                )
            if not disclosure["basket"] or self.has("basket_counts"):
                yield "recent_disclosure", end
        for acquisition in request["acquisitions"]:
            day = parse(acquisition["date"])
            if acquisition["how"] == "other" or self.has("any_recent_shares"):
                yield "acquisition", day.replace(year=day.year + 1) - datetime.timedelta(sooner)

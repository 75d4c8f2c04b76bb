"""The naive engine for a whole day: its timetable, closes and commands."""

import datetime
from decimal import Decimal

import jpholiday

from . import naive_auction as auction
from .naive import ALL
from .naive_book import OTHER, NaiveBook

EVERYTHING = [*ALL[:2], "itayose", *ALL[2:], "trading_day", "halts", "next_day"]


def seconds(text):
    hours, minutes, rest = text.split(":")
    return int(hours) * 3600 + int(minutes) * 60 + Decimal(rest)


def business_day(day, step):
    while True:
        day += datetime.timedelta(days=step)
        closed = day.weekday() > 4 or f"{day:%m-%d}" in ("12-31", "01-02", "01-03")
        if not (closed or jpholiday.is_holiday(day)):
            return day


class NaiveDay(NaiveBook):
    def __init__(self, *quirks, capabilities=EVERYTHING):
        super().__init__(*quirks, capabilities=capabilities)

    # The timetable.

    def start(self, request, runs=None):
        self.setup(request)
        self.runs = runs or {"buy": 0, "sell": 0}
        self.last = Decimal(request["base"])
        self.limits = self.prices.band(self.last, *map(self.widening, OTHER))
        self.used, self.tape, self.events = set(), [], []
        self.quote = self.anchor = self.restart = None
        self.phase, self.opened, self.halted, self.now = "closed", False, False, 0
        self.bells = self.timetable()
        if "last" in request:
            self.now, self.last = seconds(request["time"]), Decimal(request["last"])
            self.bells = [bell for bell in self.bells if bell[0] > self.now]
            self.phase, self.opened, self.tape = "continuous", True, [self.last]
        return [] if self.bells else {"error": {"code": "closed", "message": "the day is over"}}

    def timetable(self):
        venue, day = self.request["venue"], datetime.date.fromisoformat(self.date)
        noon = "11:30" if self.since("2011-11-21", "morning") else "11:00"
        bells = [("08:00", "accept"), ("09:00", "open"), (noon, "close")]
        edge = business_day(day, -1).year != business_day(day, 1).year
        if not edge or self.since("2009-12-30", "half_days"):
            late = venue == "tokyo" and "2006-01-19" <= self.date < "2006-04-24"
            end = "15:00" if venue == "tokyo" and self.date < "2024-11-05" else "15:30"
            end = "15:15" if venue == "nagoya" and self.date < "2007-05-07" else end
            bells += [("12:05", "accept"), ("13:00" if late else "12:30", "open")]
            bells += [("15:25", "stop")] if self.since("2024-11-05", "pre_closing") else []
            bells += [(end, "close")]
        return [(seconds(f"{time}:00"), what) for time, what in bells]

    @property
    def interval(self):
        return 180 if self.since("2011-05-09", "interval") else 300

    @property
    def trading(self):
        return self.phase in ("opening", "continuous") and not self.halted

    def is_held(self, time):
        close = next((at for at, what in self.bells if what == "close"), 0)
        special = self.quote and self.quote["kind"] == "special"
        return special and close - time <= self.interval and not self.has("renews_to_the_end")

    def advance(self, request):
        self.events, until = [], seconds(request["time"])
        while self.bells:
            timers = [self.bells[0]] + [(self.restart, "restart")] * (self.restart is not None)
            if self.quote and self.trading and not self.is_held(max(self.quote["due"], self.now)):
                timers.append((self.quote["due"], "due"))
            time, what = min(timers, key=lambda timer: timer[0])
            if time > until or (time == until and self.has("timers_fire_late")):
                break
            self.now = time
            self.fire(what)
        self.now = until

    def fire(self, what):
        if what == "restart":
            self.halted, self.restart = False, None
        elif what != "due":
            del self.bells[0]
        if what == "accept":
            self.phase, self.opened = "pre_open", False
        elif what == "stop":
            self.register()
        elif what == "close":
            self.close()
        else:
            self.phase = "opening" if what == "open" else self.phase
            self.call(due=not self.is_held(self.now))

    def register(self):
        if self.phase == "opening":
            self.gather(self.live())
        self.phase = "pre_closing"
        for order in list(self.book):
            if order["condition"] in ("on_close", "funari"):
                again = dict(order, deal=None)
                self.drop(order)
                self.put(again)

    def put(self, order):
        self.arrivals += 1
        order.update(time=self.arrivals, closing=self.phase == "pre_closing")
        if order["closing"] and order["condition"] == "funari" and not self.has("funari_stays"):
            order["price"] = None
        self.book.append(order)

    def close(self):
        if self.phase != "pre_closing":
            self.register()
        if not self.has("closing_orders_keep_time"):
            self.gather([order for order in self.book if order["closing"]])
        self.phase, self.traded_early, final = "closed", bool(self.tape), not self.bells
        if not self.halted:
            self.closing_auction(final)
        self.unfilled = {side: auction.total(self.book, side, self.limit(side)) for side in OTHER}
        self.expire("on_close", "funari", *["on_open"] * (self.opened or final))
        if final or self.has("all_lapse_at_lunch"):
            self.expire(None)
        else:
            self.call()

    def closing_auction(self, final):
        doubled = (final or self.has("doubles_the_morning")) and self.since("2019-11-05", "range")
        edges = self.reach(self.reference, 2 if doubled else 1)
        price = self.clearing_price(self.reference, *self.limits)
        if price is None or not edges["sell"] <= price <= edges["buy"]:
            price = self.forced_price(edges) if final or self.has("stops_at_lunch") else None
        if price:
            self.cross(price, auction.volume_at(self.book, price))
            self.opened, self.anchor = True, None
            self.show(None)

    def forced_price(self, edges):
        for side, edge in edges.items():
            heavy = [o for o in self.book if o["side"] == side and auction.willing(o, edge)]
            units = auction.total(self.book, OTHER[side], edge) // self.lot
            at_limit, old = edge == self.limit(side), not self.since("2010-01-04", "stop")
            # With no price at all, the old one-unit rule can bar even a price at the limit.
            short = auction.left_unfilled(self.book, side, edge)
            stuck = short > 0 or (short == 0 and sum(o["qty"] for o in heavy) > units * self.lot)
            enough = units >= (len({order["firm"] for order in heavy}) if at_limit and old else 1)
            if stuck and enough and (at_limit or self.since("2024-11-05", "special_execution")):
                for order in heavy if at_limit or not self.has("edge_keeps_price") else ():
                    order.update(price=edge, time=order["entered"], deal=None)
                if at_limit and not self.has("stop_by_time"):
                    self.gather(heavy)
                return edge
        return None

    # Commands.

    def react(self, order=None):
        ioc = order is not None and order["condition"] == "ioc"
        if self.quote or self.phase == "opening":
            self.call(only_to_trade=ioc)
        elif order and self.trading and any(order is other for other in self.live()):
            self.sweep(order)
        if not self.has("ioc_rests"):
            self.expire("ioc")
        return self.events

    def refuse(self, id, reasons):
        if reasons == ["bad_condition"] and self.has("loose"):
            return [*self.events, {"event": "accepted", "id": id}, {"event": "expired", "id": id}]
        return self.events + super().refuse(id, reasons)

    def order(self, request):
        self.advance(request)
        order, id, condition = self.ticket(request), request["id"], request.get("condition")
        ioc_works = self.phase == "continuous" and self.since("2011-01-24", "ioc")
        checks = {
            "closed": self.phase == "closed" and not self.has("always_open"),
            "missing_entry": "entry" not in request and self.since("2010-01-04", "entry"),
            "bad_condition": (condition == "on_open" and self.opened)
            or (condition == "ioc" and not ioc_works)
            or (condition == "funari" and order["price"] is None),
            "duplicate_id": id in self.used,
        }
        faults = [name for name, bad in checks.items() if bad]
        faults += self.more_faults(order, order["price"])
        if faults := faults + self.faults(order["price"], order["qty"]):
            return self.refuse(id, faults)
        self.used.add(id)
        self.put(order)
        self.say("accepted", id=id)
        return self.react(order)

    def more_faults(self, order, price):
        return []

    def reachable(self, request):
        self.advance(request)
        order = self.find(request["id"])
        return order, ["closed"] * (self.phase == "closed") + ["unknown_order"] * (order is None)

    def cancel(self, request):
        order, faults = self.reachable(request)
        if faults:
            return self.refuse(request["id"], faults)
        self.drop(order)
        self.say("cancelled", id=order["id"])
        return self.react()

    def amend(self, request):
        order, faults = self.reachable(request)
        if not faults:
            price = Decimal(request["price"]) if "price" in request else order["price"]
            qty = request.get("qty", order["qty"])
            faults = self.faults(price, qty) + ["bad_quantity"] * (qty > order["qty"])
            faults += self.more_faults(order, price) if price != order["price"] else []
        if faults:
            return self.refuse(request["id"], faults)
        self.say("amended", id=order["id"])
        if price == order["price"]:
            if qty < order["qty"]:
                self.drop(order, order["qty"] - qty)
            return self.react()
        moved = dict(order, price=price, qty=qty, deal=None, entered=self.arrivals + 1)
        self.drop(order)
        self.put(moved)
        return self.react(moved)

    def clock(self, request):
        self.advance(request)
        return self.events

    def halt(self, request):
        self.advance(request)
        self.halted = True
        self.phase = "opening" if self.phase == "continuous" else self.phase
        wait = 900 if self.since("2011-05-09", "halt") else 1_800
        self.restart = self.now + wait if request.get("disclosed") else None
        return self.events

    def resume(self, request):
        self.advance(request)
        if self.halted:
            self.fire("restart")
        return self.events

    def widening(self, side):
        days, multiple = (2, 4) if self.since("2020-08-03", "widening") else (3, 2)
        return multiple if self.runs[side] >= days else 1

    def next_day(self, request):
        base, runs = self.last if self.has("base_ignores_quotes") else self.reference, {}
        for side, days in self.runs.items():
            if self.widening(side) > 1:
                runs[side] = days if set(self.tape) <= {self.limit(side)} else 0
            else:
                stuck = base == self.limit(side) and self.unfilled[side] and not self.traded_early
                runs[side] = days + 1 if stuck else 0
        base = Decimal(request.get("base", base))
        date = str(business_day(datetime.date.fromisoformat(self.date), 1))
        again = {name: self.request[name] for name in self.request if name not in ("time", "last")}
        self.start(again | {"date": date, "base": base}, runs)
        lower, upper = self.limits
        return [{"event": "new_day", "date": date, "base": base, "lower": lower, "upper": upper}]

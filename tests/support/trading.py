"""Seeded days of trading, and the files that an exchange or a vendor might make of them."""

import csv
import datetime
import io
import json
from random import Random

from yobine_engine.reference import Reference
from yobine_engine.server import answer
from yobine_spec.rulebook.files import load_rulebook
from yobine_spec.units import MINUTE, SECOND, show_time

CONDITIONS = "on_open", "on_close", "funari", "ioc"


def played(requests, respond=None):
    """Each request with its events, all as they are on the wire."""
    reference = Reference(load_rulebook())
    respond = respond or (lambda line: answer(reference.respond, line))
    return [(one, json.loads(respond(json.dumps(one).encode()))["events"]) for one in requests]


def order(time, id, side, price, qty, participant=None, **more):
    terms = {"side": side, "price": price and str(price), "qty": qty, "entry": "automatic"}
    return {
        "op": "order",
        "time": time,
        "id": id,
        "participant": participant or id,
        **terms,
        **more,
    }


def start(date="2024-06-03", base=1000, **more):
    return {"op": "start", "venue": "tokyo", "date": date, "base": str(base), "lot": 100, **more}


def random_day(seed, date="2024-06-03", *, orders=150, base=1000, swing=4, plain=False):
    """From before the open to after the close. A wide `swing` brings quotes, and limits."""
    random, centre, live = Random(seed), base, []
    moments = sorted(
        random.randrange(8 * 60 * MINUTE + 40 * MINUTE, 15 * 60 * MINUTE)
        for _ in range(orders // 5)
    )
    times = sorted(at + random.randrange(20 * SECOND) for at in moments for _ in range(5))
    yield start(date, base)
    for number, time in enumerate(map(show_time, times)):
        centre = min(max(centre + random.randint(-swing, swing), base * 3 // 4), base * 5 // 4)
        side, dice = random.choice(("buy", "sell")), random.random()
        price = centre + random.randint(-3, 2) * (1 if side == "buy" else -1)
        if dice < 0.12 and live:
            yield {"op": "cancel", "time": time, "id": live.pop(random.randrange(len(live)))}
        elif dice < 0.18 and live and not plain:
            change = random.choice(({"qty": 100}, {"price": str(price)}))
            yield {"op": "amend", "time": time, "id": random.choice(live), **change}
        else:
            rare = {"condition": random.choice(CONDITIONS)} if dice > 0.93 and not plain else {}
            if side == "sell" and dice > 0.85 and not plain:
                rare["short"] = "regulated"
            terms = side, None if 0.18 < dice < 0.21 else price, 100 * random.randint(1, 6)
            yield order(time, f"o{number}", *terms, random.choice("ABCD"), **rare)
            live.append(f"o{number}")
    yield {"op": "clock", "time": "16:00:00"}


def flat(exchanges, issue=None, keep=None):
    """A line for each request and each event, in the order of a transcript."""
    for request, events in exchanges:
        for line in (request, *(e for e in events if keep is None or e["event"] in keep)):
            yield {**line, "issue": issue} if issue else dict(line)


def as_an_exchange_logs(exchanges, issue="7203", keep=("accepted", "rejected", "trade")):
    """With no clock: what a timer brings comes at its own time, before the next request."""
    for request, events in exchanges:
        answers = (
            at
            for at, e in enumerate(events)
            if e.get("id") == request.get("id", "") and e["event"] != "expired"
        )
        own = next(answers, len(events))
        lines = [*events[:own], *[request] * (request["op"] != "clock"), *events[own:]]
        yield from ({**one, "issue": issue} for one in lines if one.get("event", keep[0]) in keep)


def recorded(lines):
    return [{"op": "log", "format": 1}, *lines, {"op": "end"}]


def json_lines(lines):
    return "".join(json.dumps(line) + "\n" for line in lines)


def table(lines):
    rows = [{"event": line.get("op"), **line} for line in lines]
    names = [
        name for name in dict.fromkeys(n for row in rows for n in row) if name not in ("op", "also")
    ]
    writer = csv.DictWriter(
        text := io.StringIO(), names, extrasaction="ignore", lineterminator="\n"
    )
    writer.writeheader()
    writer.writerows(rows)
    return text.getvalue()


def trades_of(exchanges):
    return [event for _, events in exchanges for event in events if event["event"] == "trade"]


def time_and_sales(trades, *, newest_first=False, seconds=True):
    rows = [f"{t['price']},{t['qty']},{t['time'][: 8 if seconds else None]}\n" for t in trades]
    return "値段,株数,時刻\n" + "".join(rows[::-1] if newest_first else rows)


class FixWriter:
    """Each participant has a session of its own with the exchange."""

    def __init__(self, date="2024-06-03", symbol="7203", separator="\x01"):
        self._date, self._symbol, self._separator = date, symbol, separator
        self._orders, self._filled, self._count = {}, {}, 0

    def lines(self, log):
        """From a log with every acceptance in it, of plain orders and cancels."""
        time = request = None
        for line in log:
            time, kind = line.get("time", time), line.get("op") or line["event"]
            if kind == "order":
                request = self._orders[line["id"]] = line
                yield self._message("D", line["id"], time, self._terms(line))
            elif kind == "cancel":
                request = line
                yield self._message("F", line["id"], time, {11: f"x{line['id']}", 41: line["id"]})
            elif kind == "trade":
                fill = {150: "F", 31: line["price"], 32: line["qty"]}
                yield from (self._report(line[side], time, fill) for side in ("sell", "buy"))
            elif kind == "rejected" and request["op"] == "cancel":
                yield self._message("9", line["id"], time, {11: f"x{line['id']}", 41: line["id"]})
            elif kind == "cancelled":
                yield self._report(
                    line["id"], time, {150: "4", 11: f"x{line['id']}", 41: line["id"]}
                )
            elif kind in ("accepted", "rejected"):
                yield self._report(line["id"], time, {150: "0" if kind == "accepted" else "8"})

    def _terms(self, order):
        side = "5" if order.get("short") else "1" if order["side"] == "buy" else "2"
        price = {40: "2", 44: order["price"]} if order["price"] else {40: "1"}
        return {11: order["id"], 54: side, 38: order["qty"], **price}

    def _report(self, id, time, fields):
        return self._message("8", id, time, self._terms(self._orders[id]) | fields)

    def _message(self, kind, id, time, fields):
        firm, self._count = self._orders[id]["participant"], self._count + 1
        utc = datetime.datetime.fromisoformat(f"{self._date}T{time}") - datetime.timedelta(hours=9)
        ends = {49: "TSE", 56: firm} if kind in "89" else {49: firm, 56: "TSE"}
        head = {8: "FIX.4.4", 9: 0, 35: kind, 34: self._count, **ends, 55: self._symbol}
        message = head | fields | {60: f"{utc:%Y%m%d-%H:%M:%S.%f}", 10: "000"}
        return "".join(f"{tag}={value}{self._separator}" for tag, value in message.items()) + "\n"

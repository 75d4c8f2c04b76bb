"""Seeded files for timing the audit: order logs, time and sales, and daily prices."""

import datetime
from collections.abc import Iterable, Iterator
from random import Random
from typing import Any

import msgspec

import yobine
from yobine_spec.business_days import business_days_after
from yobine_spec.units import MINUTE, show_time

Line = dict[str, Any]

FIRST_DAY = datetime.date(2020, 1, 6)
_ISSUES, _REQUESTS_A_DAY = 100, 200_000
_BASE, _LOT = 2_000, 100
_LOG_COLUMNS = (
    *("event", "issue", "date", "time", "id", "side", "price", "qty", "participant", "entry"),
    *("buy", "sell", "reason", "kind", "venue", "base", "lot", "format"),
)


def business_days(first: datetime.date, count: int) -> list[datetime.date]:
    days = [first]
    while len(days) < count:
        days.append(business_days_after(days[-1], 1))
    return days


def market_day() -> Iterator[Line]:
    """A hundred issues' day, interleaved, from before the open to after the close.

    Of the requests, 80% are limit orders, 5% market orders and 15% cancels.
    """
    random, issues = Random(1), [str(1301 + number) for number in range(_ISSUES)]
    terms: Line = {"venue": "tokyo", "date": str(FIRST_DAY), "base": str(_BASE), "lot": _LOT}
    markets = {issue: yobine.start_day(**terms) for issue in issues}
    live: dict[str, list[str]] = {issue: [] for issue in issues}
    yield from ({"op": "start", "issue": issue, **terms} for issue in issues)
    for number, time in enumerate(_times(random)):
        issue, dice = random.choice(issues), random.random()
        if dice < 0.15 and (ids := live[issue]):
            request: Line = {"op": "cancel", "id": ids.pop(random.randrange(len(ids)))}
            events = markets[issue].cancel(request["id"], time=time)
        else:
            order = _order(random, f"o{number}", at_market=dice > 0.95)
            request, events = {"op": "order", **order}, markets[issue].order(**order, time=time)
            live[issue].append(order["id"])
        yield from _lines(issue, request | {"time": time}, events)
    for issue, market in markets.items():
        yield from _lines(issue, {"op": "clock", "time": "15:00:00"}, market.clock("15:00:00"))


def _times(random: Random) -> Iterator[str]:
    opens, lunch, length = 535 * MINUTE, 690 * MINUTE, 305 * MINUTE
    for since in sorted(random.randrange(length) for _ in range(_REQUESTS_A_DAY)):
        yield show_time(opens + since + (60 * MINUTE if opens + since >= lunch else 0))


def _order(random: Random, id: str, *, at_market: bool) -> Line:
    side = random.choice(("buy", "sell"))
    price = str(round(random.gauss(_BASE + (-3 if side == "buy" else 3), 5)))
    terms = {
        "side": side,
        "price": None if at_market else price,
        "qty": _LOT * random.randint(1, 10),
    }
    return {"id": id, **terms, "participant": f"P{random.randrange(20)}", "entry": "automatic"}


def _lines(issue: str, request: Line, events: Iterable[object]) -> Iterator[Line]:
    for line in (request, *map(msgspec.to_builtins, events)):
        yield line | {"issue": issue}


def as_json_lines(lines: Iterable[Line]) -> str:
    return "".join(msgspec.json.encode(line).decode() + "\n" for line in lines)


def as_csv(lines: Iterable[Line]) -> str:
    rows = ({"event": line.get("op")} | line for line in lines)
    return "".join(",".join(str(row.get(c) or "") for c in _LOG_COLUMNS) + "\n" for row in rows)


def csv_header() -> str:
    return ",".join(_LOG_COLUMNS) + "\n"


def as_fix(lines: Iterable[Line]) -> Iterator[str]:
    """Each order and cancel, with the execution reports on it."""
    orders: dict[str, str] = {}
    asked_at = "09:00:00"
    for line in lines:
        kind, id = line.get("op") or line["event"], line.get("id", "")
        asked_at = line.get("time", asked_at) if "op" in line else asked_at
        time = line.get("time", asked_at)
        utc = datetime.datetime.fromisoformat(f"{FIRST_DAY}T{time}") - datetime.timedelta(hours=9)
        stamp, cancel = f"55={line['issue']}|60={utc:%Y%m%d-%H:%M:%S.%f}", f"11=x{id}|41={id}"
        if kind == "order":
            price = f"40=2|44={line['price']}" if line["price"] else "40=1"
            side = 1 + (line["side"] == "sell")
            orders[id] = f"11={id}|54={side}|38={line['qty']}|{price}|1={line['participant']}"
            yield _fix("D", stamp, orders[id])
        elif kind == "accepted":
            yield _fix("8", stamp, f"150=0|{orders[id]}")
        elif kind in ("cancel", "rejected"):
            yield _fix("F" if kind == "cancel" else "9", stamp, cancel)
        elif kind == "cancelled":
            yield _fix("8", stamp, f"150=4|{cancel}")
        elif kind == "trade":
            fill = f"150=F|31={line['price']}|32={line['qty']}"
            yield from (_fix("8", stamp, f"{fill}|{orders[line[s]]}") for s in ("buy", "sell"))


def _fix(kind: str, stamp: str, fields: str) -> str:
    ends = "49=TSE|56=FIRM" if kind in "89" else "49=FIRM|56=TSE"
    return f"8=FIX.4.4|9=0|35={kind}|{ends}|{fields}|{stamp}|10=000|\n".replace("|", "\x01")


def daily_prices(issues: int, days: int) -> Iterator[str]:
    """A day at a time, with every issue's row. One issue in eight is on the fine table."""
    random = Random(1)
    closes = [random.randrange(300, 2_500) for _ in range(issues)]
    yield "Date,Code,Open,High,Low,Close,Volume\n"
    for day in business_days(datetime.date(2015, 10, 1), days):
        rows = []
        for issue, last in enumerate(closes):
            bits = random.getrandbits(32)
            close = closes[issue] = min(max(last + bits % 41 - 20, 200), 2_900)
            low, high = min(last, close) - (bits >> 8) % 9, max(last, close) + (bits >> 12) % 9
            half = ".5" if issue % 8 == 0 else ""
            rows.append(
                f"{day},{1301 + issue},{last},{high}{half},{low},{close},{(bits >> 16) + 1}00\n"
            )
        yield "".join(rows)

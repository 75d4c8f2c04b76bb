"""Published worked examples of auctions and quotes, run through the public API.

An order is [side, price, quantity] and then any details. Where a source gives no quantity, one unit
is used; where it gives no date, today's rules are.
"""

import json
from collections import Counter
from pathlib import Path

import pytest

import yobine
from yobine_spec.units import SECOND, parse_time, show_time

PUBLISHED = json.loads((Path(__file__).parents[1] / "data/auctions.json").read_bytes())


def each(kind):
    return pytest.mark.parametrize("example", PUBLISHED[kind], ids=lambda example: example["id"])


class Day:
    def __init__(self, example, base, **under_way):
        self.date, self.lot = example.get("date", "2024-11-05"), example.get("lot", 100)
        self.market = yobine.start_day(
            venue="tokyo", date=self.date, base=base, lot=self.lot, check=True, **under_way
        )
        self.events, self.firms = [], {}

    def enter(self, side, price, qty, details=None, time=None):
        id, details = str(len(self.firms)), details or {}
        self.firms[id] = details.get("participant")
        terms = {"participant": self.firms[id], "condition": details.get("condition"), "time": time}
        self.events += self.market.order(id, side, price, qty or self.lot, **terms)
        assert yobine.Accepted(id) in self.events

    def clock(self, time):
        self.events += self.market.clock(time)

    @property
    def trades(self):
        return [event for event in self.events if event.event == "trade"]

    def fills(self):
        filled = Counter()
        for trade in self.trades:
            filled.update({trade.buy: trade.qty, trade.sell: trade.qty})
        return [filled[id] for id in self.firms]

    def by_participant(self):
        totals = dict.fromkeys(filter(None, self.firms.values()), 0)
        for firm, qty in zip(self.firms.values(), self.fills(), strict=True):
            totals |= {firm: totals[firm] + qty} if firm else {}
        return totals

    def book(self):
        sides = (("sell", self.market.queue("sell")[::-1]), ("buy", self.market.queue("buy")))
        return [[side, order.price, order.qty] for side, queue in sides for order in queue]

    def auction(self):
        (price,) = {trade.price for trade in self.trades}
        return price, sum(trade.qty for trade in self.trades)


@each("itayose")
def test_itayose_price_and_volume(example):
    expected, orders = example["expected"], list(enumerate(example["orders"]))
    book = [(str(number), *order, str(number)) for number, order in orders]
    # A price that the source rejects is not chosen even when it is the reference itself.
    for reference in expected.get("rejected_prices") or [example["reference"]]:
        where = {"venue": "tokyo", "date": example["date"], "reference": reference}
        reply = yobine.itayose(book, **where, lot=example.get("lot", 1))
        got = reply.price, sum(reply.fills.values()) // 2
        assert got == (expected["price"], expected["volume"]), example["source"]


def test_the_book_that_the_guides_opening_leaves():
    example = next(one for one in PUBLISHED["itayose"] if "book_after" in one["expected"])
    day = Day(example, base=500, time="08:00:00")
    for order in example["orders"]:
        day.enter(*order)
    day.clock("09:00:00")
    assert day.book() == example["expected"]["book_after"], example["source"]


def opened_on(example):
    price = example["orders"][0][1]
    day = Day(example, base=price, time="08:00:00")
    for order in example["orders"]:
        day.enter(*order)
    day.clock("09:00:00")
    return day, price


@each("simultaneous")
def test_successive_executions_of_a_group(example):
    (day, price), expected = opened_on(example), example["expected"]
    for qty, held in zip(example["executions"], expected["cumulative_allocation"], strict=True):
        day.enter("sell", price, qty)
        assert day.by_participant() == held, example["source"]
    if "remaining" in expected:
        assert sum(order.qty for order in day.market.queue("buy")) == expected["remaining"]
    day, price = opened_on(example)
    for _ in expected.get("ranking", []):
        day.enter("sell", price, day.lot)
    assert [day.firms[trade.buy] for trade in day.trades] == expected.get("ranking", [])


def quoted_day(example):
    """The day, and the time of the example's first incoming order or of the open."""
    reference, opening = example["reference"], example.get("phase") == "opening"
    under_way = {"time": "08:00:00"} if opening else {"time": "10:00:00", "last": reference}
    day, start = Day(example, base=reference, **under_way), "09:00:00" if opening else "10:00:00"
    if "reference_execution" in example:
        day.enter("sell", reference, day.lot)
        day.enter("buy", reference, day.lot)
    for order in example["orders"]:
        day.enter(*order)
    day.events.clear()
    for side, price, qty, details in example.get("incoming", []):
        time = show_time(parse_time(start) + details["at_s"] * SECOND)
        if details.get("action") == "amend":
            (id,) = (o.id for o in day.market.queue(side) if o.price == details["from_price"])
            day.events += day.market.amend(id, price=price, time=time)
        else:
            day.enter(side, price, qty, time=time)
    return day, parse_time(start)


@each("quotes")
def test_quotes_and_what_ends_them(example):
    (day, start), expected = quoted_day(example), example["expected"]
    open_ended = expected.get("trades") == [] and "no_further_renewal" not in expected
    day.clock(show_time(start + (expected["quotes"][-1][3] if open_ended else 1_800) * SECOND))

    def second(event):
        return (parse_time(event.time) - start) // SECOND

    quotes = [[e.kind, e.side, e.price, second(e)] for e in day.events if e.event == "quote"]
    totals = Counter()
    for trade in day.trades:
        totals[trade.price, second(trade)] += trade.qty
    got = {
        "quotes": quotes,
        "quote_prices": [quote[2] for quote in quotes],
        "trades": [[price, qty, at] for (price, at), qty in totals.items()],
        "final_trade_price": day.market.last,
        "book_after": day.book(),
        "no_further_renewal": len(quotes) == len(expected.get("quotes", [])),
    }
    assert {name: got[name] for name in expected} == expected, example["source"]


def stop_allocation(example, orders):
    """A base of 420 has its upper limit at 500."""
    day = Day(example, base=420, time="14:59:00", last=500)
    assert day.market.limits[1] == example.get("upper_limit", 500)
    for order in orders:
        day.enter(*order)
    day.clock("15:30:00")
    return day


@each("stop_allocation")
def test_stop_allocation(example):
    day, expected = stop_allocation(example, example["orders"]), example["expected"]
    assert day.auction() == (expected.get("price", 500), expected["volume"]), example["source"]
    assert day.by_participant() == expected.get("allocation", {})
    bids = [order for order in example["orders"] if order[0] == "buy"]
    assert stop_allocation(example, bids).trades == []
    for units in range(1, len(expected.get("ranking", [])) + 1):
        held = stop_allocation(example, [*bids, ["sell", 500, units * 100]]).by_participant()
        assert {firm for firm in held if held[firm]} == set(expected["ranking"][:units])


@each("closing")
def test_closing_auction(example):
    day, expected = Day(example, base=500, time="15:00:00", last=500), example["expected"]
    for order in example["orders"]:
        if order[3:] == [] or order[3]["phase"] != "zaraba":
            day.clock("15:26:00")
        day.enter(*order)
    day.clock("15:30:00")
    assert day.auction() == (expected["price"], expected["volume"]), example["source"]
    assert day.fills() == expected["fills"]
    rule = next(entry.rule.id for entry in day.market.floor.journal if entry.survey)
    assert expected["method"] in rule


@each("closing_range")
def test_closing_range(example):
    def closes_at(price):
        day = Day(example, base=example["reference"], time="15:00:00", last=example["reference"])
        for side in ("buy", "sell"):
            day.enter(side, price, 100, time="15:26:00")
        day.clock("15:30:00")
        return bool(day.trades)

    lower, upper = example["expected"]["range"]
    closes = [closes_at(price) for price in (lower - 1, lower, upper, upper + 1)]
    assert closes == [False, True, True, False], example["source"]


def test_a_standing_quote_is_the_next_days_base():
    """Tokyo Stock Exchange, Guide to TSE Trading Methodology, 2024, Q8."""
    day = Day({}, base=1_000, time="15:20:00", last=1_000)
    day.enter("buy", None, 10_000, time="15:23:00")
    day.clock("15:30:00")
    tomorrow = day.market.next_day()
    assert (tomorrow.base, tomorrow.limits) == (1_030, (730, 1_330))

"""Whole days in every era, on the reference and on a list-based model side by side.

The reference checks the spec's postconditions after every step: quantity conserved, priority kept,
and no crossed book outside a quote or an auction.
"""

import json
from collections import Counter
from decimal import Decimal
from itertools import groupby

import pytest
from hypothesis import settings
from hypothesis import strategies as st
from hypothesis.stateful import (
    RuleBasedStateMachine,
    initialize,
    invariant,
    rule,
    run_state_machine_as_test,
)

from support.naive_prices import NaivePrices
from yobine_engine.reference import Reference
from yobine_engine.server import answer
from yobine_spec.rulebook.files import load_rulebook
from yobine_spec.units import SECOND, parse_time, show_time

TOKYO = sorted({str(era.rules.date) for era in load_rulebook().venues["tokyo"].eras()})
# These change only the ticks of other kinds of issue than the one that is traded here.
OF_OTHER_TICKS = {"2014-01-14", "2014-07-22", "2021-11-29", "2025-05-07"}
DAYS = [
    *(("tokyo", date) for date in TOKYO if date not in OF_OTHER_TICKS),
    *(pytest.param("tokyo", date, marks=pytest.mark.long) for date in sorted(OF_OTHER_TICKS)),
    *(("nagoya", "2007-05-02"), ("nagoya", "2007-05-07"), ("sapporo", "2008-12-30")),
    ("fukuoka", "2026-01-05"),
]
# A narrow band, an edge of the step table, and the one-yen floor.
BASES = [60, 60, 198, 20]
SIDE = st.sampled_from(["buy", "sell"])
AWAY = st.sampled_from([0, 0, 0, 1, -1, 2, -2, 4, -4, 5, -5, 8, -8, 11, -11, 30, None])
CONDITION = st.sampled_from([None] * 9 + ["on_open", "on_close", "funari", "ioc"])
ORDER = st.tuples(SIDE, AWAY, st.integers(1, 7), st.sampled_from("ABCD"), CONDITION)
BELLS = ["08:59", "09:00", "10:57", "11:00", "11:27", "11:30", "12:29", "12:30", "13:00"]
BELLS += ["14:56", "15:00", "15:14", "15:24", "15:25", "15:29"]


def comparable(events):
    """Trades as each order's total at each price in turn, since no rule fixes their pairing."""
    tape = []
    prints = (event for event in events if event["event"] in ("trade", "quote", "quote_cleared"))
    for (kind, price), run in groupby(
        prints, key=lambda e: (e["event"], Decimal(e.get("price", 0)))
    ):
        totals = Counter()
        for event in run:
            if kind == "trade":
                totals.update({event["buy"]: event["qty"], event["sell"]: event["qty"]})
            else:
                totals[event.get("kind"), event.get("side")] += 1
        tape.append((kind, price, totals))
    days = [[e["date"], e["base"], e["lower"], e["upper"]] for e in events if "date" in e]
    notices = sorted((event["event"], event["id"]) for event in events if "id" in event)
    return tape, notices, [[day, *map(Decimal, prices)] for day, *prices in days]


class Days(RuleBasedStateMachine):
    def __init__(self, venue, date, seen):
        super().__init__()
        self.reference, self.model = Reference(load_rulebook(), check=True), NaivePrices()
        self.where, self.seen, self.count, self.now = {"venue": venue, "date": date}, seen, 0, 0

    def send(self, op, **fields):
        line = json.dumps({"op": op, "time": show_time(self.now), **fields})
        ours = json.loads(answer(self.reference.respond, line.encode()))["events"]
        assert comparable(ours) == comparable(json.loads(self.model.answer(line))["events"])
        self.seen.update(
            entry.rule.id for entry in self.reference.market.floor.journal if entry.events
        )

    @initialize(base=st.sampled_from(BASES), orders=st.lists(ORDER, max_size=8), free=st.booleans())
    def start(self, base, orders, free):
        self.send("start", **self.where, base=str(base), lot=100, short_restricted=not free)
        self.now = parse_time("08:55:00")
        self.orders(orders)

    def price(self, away):
        return None if away is None else str(max(self.model.reference + away, 1))

    @rule(orders=st.lists(ORDER, min_size=1, max_size=5))
    def orders(self, orders):
        for side, away, lots, firm, condition in orders:
            self.count += 1
            terms = {"side": side, "price": self.price(away), "qty": lots * 100}
            terms |= {"entry": "manual"} if self.count % 23 else {}
            if side == "sell" and self.count % 3 == 0:
                terms["short"] = "regulated" if self.count % 5 else "exempt"
            self.send("order", id=f"o{self.count}", participant=firm, condition=condition, **terms)

    @rule(side=SIDE, gap=st.integers(3, 5), together=st.booleans(), condition=CONDITION)
    def run_up(self, side, gap, together, condition):
        """Left to chance, prices would seldom line up for a run."""
        other, way = ("sell", 1) if side == "buy" else ("buy", -1)
        self.orders([(other, way * gap * rung, 1, "E", None) for rung in range(1, 5)])
        self.orders(
            [(side, None, 4, "F", condition)] if together else [(side, None, 1, "F", None)] * 4
        )

    def open_id(self, index):
        return self.model.book[index % len(self.model.book)]["id"] if self.model.book else "none"

    @rule(index=st.integers(0, 30))
    def cancel(self, index):
        self.send("cancel", id=self.open_id(index))

    @rule(index=st.integers(0, 30), away=AWAY, lots=st.integers(1, 3))
    def amend(self, index, away, lots):
        terms = {"price": self.price(away)} if away and index % 2 else {"qty": lots * 100}
        self.send("amend", id=self.open_id(index), **terms)

    @rule(seconds=st.sampled_from([1, 30, 59, 60, 179, 180, 300, 900]))
    def wait(self, seconds):
        self.now = min(self.now + seconds * SECOND, parse_time("15:31:00"))
        self.send("clock")

    @rule(skip=st.integers(0, 3))
    def go_to_a_bell(self, skip):
        later = [time for bell in BELLS if (time := parse_time(f"{bell}:00")) > self.now]
        if later:
            self.now = later[min(skip, len(later) - 1)]
            self.send("clock")
        else:
            self.tomorrow()

    @rule(what=st.sampled_from(["halt", "disclose", "resume", "resume", "resume", "resume"]))
    def halts(self, what):
        self.send("resume") if what == "resume" else self.send("halt", disclosed=what == "disclose")

    def tomorrow(self):
        self.now = parse_time("16:00:00")
        self.send("clock")
        has_a_price = self.model.tape or self.model.quote
        self.send("next_day", **{} if has_a_price else {"base": str(self.model.last)})
        self.now = parse_time("08:55:00")

    def teardown(self):
        if self.now:
            self.tomorrow()

    @invariant()
    def the_books_are_the_same(self):
        for side in ("buy", "sell"):
            model = [(o["id"], o["price"], o["qty"]) for o in self.model.queue(side)]
            assert self.reference.market.queue(side) == model


@pytest.mark.parametrize(("venue", "date"), DAYS)
def test_the_reference_agrees_with_a_naive_model(venue, date):
    seen = Counter()
    run = settings(max_examples=20, stateful_step_count=50)
    run_state_machine_as_test(lambda: Days(venue, date, seen), settings=run)
    reached = {"itayose.price", "matching.price", "quotes.special", "quotes.renewal"}
    assert reached | {"conditions.expiry", "short.uptick"} <= set(seen)

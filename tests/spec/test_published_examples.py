"""Spec and engine could be wrong together, so both answer to published figures."""

import json
from decimal import Decimal
from functools import partial
from pathlib import Path

import pytest

import yobine

PUBLISHED = json.loads((Path(__file__).parents[1] / "data/published.json").read_bytes())


def each(kind):
    return pytest.mark.parametrize("example", PUBLISHED[kind], ids=lambda example: example["id"])


@each("bands")
def test_limit_band(example):
    widening = {name: example[name] for name in ("widen_upper", "widen_lower") if name in example}
    for table in example["tick_tables"]:
        where = {"venue": "tokyo", "date": example["date"], "tick_table": table}
        band = yobine.band(example["base"], **where, **widening)
        got = {limit: getattr(band, limit) for limit in example["expected"]}
        assert got == {k: Decimal(v) for k, v in example["expected"].items()}, example["source"]


@each("ticks")
def test_tick_grid(example):
    where = {"venue": "tokyo", "date": example["date"], "tick_table": example["tick_table"]}
    prices = example["on_grid"] + example["off_grid"]
    valid = [price for price in prices if yobine.tick(price, **where).on_grid]
    assert valid == example["on_grid"], example["source"]


@each("matching")
def test_continuous_matching(example):
    last = example["last"] or max(price for side, price, _ in example["resting"] if side == "buy")
    market = yobine.start_day(
        venue="tokyo", date="2024-11-05", base=last, last=last, lot=100, time="10:00:00", check=True
    )
    orders = enumerate(example["resting"] + example["incoming"])
    events = [event for number, order in orders for event in market.order(str(number), *order)]
    trades = [[event.price, event.qty] for event in events if event.event == "trade"]
    assert trades == example["trades"], example["source"]
    assert {event.event for event in events} <= {"accepted", "trade"}


@each("base_prices")
def test_base_price(example):
    where = {"venue": "tokyo", "date": example["date"]}
    base = yobine.base_price(example["last"], **where, **example["terms"]).base
    got = {"base": base, "upper": yobine.band(base, **where).upper}
    assert {name: str(got[name]) for name in example["expected"]} == example["expected"]


@each("short_sales")
def test_short_sale(example):
    """Asked as a question, and sent as orders. Where a source gives no base, the first trade is."""
    day = {"venue": "tokyo", "date": "2026-01-05", "base": example["base"]}
    prices, trades = example["accepted"] + example["rejected"], example["trades"]
    asked = partial(yobine.short_sale, **day, restricted=example["restricted"], trades=trades)
    assert [price for price in prices if asked(price).allowed] == example["accepted"]
    started = {"time": "10:00:00", "last": trades[-1]} if trades else {"time": "08:30:00"}
    market = yobine.start_day(**day, lot=100, short_restricted=example["restricted"], **started)
    replies = [market.order(f"at {p}", "sell", p, 5_100, short="regulated")[0] for p in prices]
    reasons = [None] * len(example["accepted"]) + ["short_sale"] * len(example["rejected"])
    assert [getattr(reply, "reason", None) for reply in replies] == reasons


@each("triggers")
def test_trigger_price(example):
    base, trigger = Decimal(example["base"]), Decimal(example["trigger_price"])
    where = {"venue": "tokyo", "date": "2026-01-05"}
    above = trigger + yobine.tick(trigger + 1, **where).tick

    def is_restricted_after(low):
        return not yobine.short_sale(above, **where, base=base, trades=[low, base]).allowed

    assert (is_restricted_after(trigger), is_restricted_after(above)) == (True, False)


@each("exemptions")
def test_orders_of_one_sale_count_together(example):
    resting, new = (example[name] // example["lot"] for name in ("resting", "new"))
    assert yobine.short_exempt(new, on_margin=True)
    assert yobine.short_exempt(new, on_margin=True, other_units=resting) == example["exempt"]


@each("distributions")
def test_the_terms_of_a_distribution(example, request):
    terms = {name: example[name] for name in ("last", "price", "total", "lot", "cap")}
    window = yobine.open_window("distribution", venue="nagoya", date="2026-04-27", **terms)
    window.apply("a", "A", "customer", example["cap"] + 100, time="08:30:00")
    price = Decimal(example["price"])
    assert window.clock("08:45:00") == [yobine.Allocated("A", example["cap"], price)]
    facts = ["--not-abnormal", "--acquired", "2020-01-06:other"]
    prices = ["--last", example["last"], "--price", example["price"]]
    run = request.getfixturevalue("yobine")
    done = run("eligibility", "--venue", "nagoya", "--date", "2026-04-27", *facts, *prices)
    assert done.returncode == 0
    assert f"is {example['discount']}% below" in done.stdout


def test_priority_in_the_exchanges_guide():
    """Tokyo Stock Exchange, Guide to TSE Trading Methodology, 2024, Q14."""
    market = yobine.start_day(
        venue="tokyo", date="2024-11-05", base=500, last=500, lot=100, time="10:00:00"
    )
    offers = [("C", 502, 400), ("A", 502, 300), ("F", 501, 500), ("E", 501, 900), ("D", 501, 1000)]
    bids = [("K", 499, 100), ("A", 499, 15000), ("H", 500, 8000), ("B", 500, 100), ("J", 500, 400)]
    for side, orders in (("sell", offers), ("buy", bids)):
        for firm, price, qty in orders:
            market.order(f"{firm} {side}", side, price, qty)
    assert [order.id[0] for order in market.queue("sell")] == list("FEDCA")
    assert [order.id[0] for order in market.queue("buy")] == list("HBJKA")


def test_the_tables_announced_for_2027_are_not_guessed():
    with pytest.raises(yobine.NotCovered, match="from 2003-01-06 to 2027-02-28"):
        yobine.tick(3000, venue="tokyo", date="2027-03-01")

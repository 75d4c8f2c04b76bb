"""Auctions, quotes and the days between, on cases worked out by hand."""

import datetime

import pytest
from hypothesis import given
from hypothesis import strategies as st

import yobine
from yobine import Accepted, BadInput, NotCovered
from yobine_engine import group
from yobine_spec.simultaneous import Request
from yobine_spec.variants import Dealing

WHERE = {"venue": "tokyo", "date": "2024-11-05"}


def day(date="2024-11-05", base=100, venue="tokyo", **options):
    """At 100 yen the step is 5 and the limits are 50 and 150, in every era."""
    return yobine.start_day(venue=venue, date=date, base=base, lot=100, check=True, **options)


def tape(events):
    prints = (event for event in events if event.event in ("trade", "quote"))
    return [(e.time, getattr(e, "kind", "trade"), e.price) for e in prints]


def itayose(date, *orders, reference=500):
    book = [(id, side, price, units * 100, id[0]) for id, side, price, units in orders]
    reply = yobine.itayose(book, venue="nagoya", date=date, reference=reference, lot=100)
    return reply.price, {id: qty // 100 for id, qty in reply.fills.items()}


BOTH_PRICES = [
    (f"{side}{price}", side, price, 1) for side in ("buy", "sell") for price in (500, 501)
]


def test_the_one_unit_requirement_ends_in_2010():
    assert itayose("2009-12-30", *BOTH_PRICES) == (None, {})
    assert itayose("2010-01-04", *BOTH_PRICES) == (500, {"buy501": 1, "sell500": 1})


def test_before_2010_the_price_moves_on_to_where_the_other_side_trades():
    book = ("a", "buy", 500, 1), ("b", "buy", 502, 1), ("s", "sell", 500, 1)
    assert (itayose("2009-12-30", *book)[0], itayose("2010-01-04", *book)[0]) == (501, 500)


@pytest.mark.parametrize(
    ("date", "units", "shares"),
    [
        # A unit each; then 4 of A's 12 and 2 of B's 6; then 4 of A's 8 and 2 of B's 4.
        ("2009-12-30", 2, {"A": 1, "B": 1}),
        ("2009-12-30", 7, {"A": 5, "B": 2}),
        ("2009-12-30", 13, {"A": 9, "B": 4}),
        ("2010-01-04", 7, {"A": 4, "B": 3}),
        ("2010-01-04", 17, {"A": 10, "B": 7}),
    ],
)
def test_the_deal_before_and_from_2010(date, units, shares):
    book = ("B", "buy", 500, 7), ("A", "buy", 500, 13), ("s", "sell", 500, units)
    assert itayose(date, *book) == (500, shares | {"s": units})


@given(st.sampled_from(Dealing), st.lists(st.integers(1, 9), min_size=1, max_size=5), st.data())
def test_a_deal_asks_the_rules_no_more_often_for_more_units(dealing, asks, data):
    units, calls = data.draw(st.integers(0, sum(asks))) * 10**15, []
    with pytest.MonkeyPatch.context() as patch:
        rule = group.after_rounds
        patch.setattr(group, "after_rounds", lambda *given: calls.append(1) or rule(*given))
        held = group.shares(dealing, [Request(ask * 10**15, ask * 10**15) for ask in asks], units)
    assert sum(held) == units
    assert len(calls) <= 10 * len(asks)


@pytest.mark.parametrize(
    ("date", "after"),
    [
        ("2009-12-30", [("10:00:00", "trade", 111)]),
        ("2010-01-04", [("10:00:00", "continuous", 110), ("10:01:00", "trade", 111)]),
    ],
)
def test_from_2010_a_run_stops_at_twice_the_step(date, after):
    market = day(date, time="10:00:00", last=100)
    for price in (105, 110, 111):
        market.order(str(price), "sell", price, 100)
    events = market.order("x", "buy", None, 300) + market.clock("10:30:00")
    assert tape(events) == [("10:00:00", "trade", 105), ("10:00:00", "trade", 110), *after]


def run_to_111(date, time):
    market = day(date, time="10:00:00", last=100)
    for price in (100, 104, 108, 111):
        market.order(f"at {price}", "sell", price, 100)
    for id in "xyz":
        market.order(id, "buy", None, 100)
    return market, market.order("last", "buy", None, 100, time=time)


@pytest.mark.parametrize(
    ("date", "time", "what"),
    [
        ("2015-09-18", "10:00:59", ("trade", 111)),
        ("2015-09-24", "10:00:59", ("continuous", 110)),
        ("2015-09-24", "10:01:00", ("trade", 111)),
    ],
)
def test_from_2015_several_orders_within_a_minute_make_one_run(date, time, what):
    assert tape(run_to_111(date, time)[1]) == [(time, *what)]


@pytest.mark.parametrize(
    ("date", "what"), [("2019-11-01", ("trade", 111)), ("2019-11-05", ("continuous", 110))]
)
def test_from_2019_the_bound_outlasts_an_early_itayose(date, what):
    market, _ = run_to_111(date, "10:00:10")
    assert tape(market.order("early", "sell", 110, 100)) == [("10:00:10", "trade", 110)]
    assert tape(market.order("on", "buy", None, 100)) == [("10:00:10", *what)]


@pytest.mark.parametrize(
    ("date", "renewal"), [("2011-05-06", "10:05:00"), ("2011-05-09", "10:03:00")]
)
def test_the_renewal_interval(date, renewal):
    market = day(date, time="10:00:00", last=100)
    market.order("x", "buy", None, 100)
    assert tape(market.clock("10:05:30")) == [(renewal, "special", 110)]
    assert market.quote == yobine.Quoted("special", "buy", 110)


@pytest.mark.parametrize(
    ("date", "offered", "traded"),
    [("2009-12-29", 200, 0), ("2009-12-29", 300, 300), ("2010-01-04", 100, 100)],
)
def test_what_a_stop_allocation_among_three_needs(date, offered, traded):
    market = day(date, time="14:59:00", last=150)
    for firm in "ABC":
        market.order(firm, "buy", None, 500)
    market.order("s", "sell", 150, offered)
    assert sum(e.qty for e in market.clock("15:00:00") if e.event == "trade") == traded


@pytest.mark.parametrize(("date", "taken"), [("2009-12-30", True), ("2010-01-04", False)])
def test_an_order_with_no_entry_flag(date, taken):
    (event,) = day(date, venue="nagoya", time="08:30:00").order("a", "buy", 100, 100, entry=None)
    assert event == (Accepted("a") if taken else yobine.Rejected("a", "missing_entry"))


@pytest.mark.parametrize(
    ("date", "restart"), [("2011-05-06", "10:40:00"), ("2011-05-09", "10:25:00")]
)
def test_a_halt_ends_a_set_time_after_the_news(date, restart):
    market = day(date, time="10:00:00", last=100)
    market.halt()
    for side in ("buy", "sell"):
        market.order(side, side, 101, 100)
    assert (market.halt(disclosed=True, time="10:10:00"), market.phase) == ([], "halted")
    assert tape(market.clock("10:50:00")) == [(restart, "trade", 101)]


def test_a_quote_whose_cause_is_cancelled_in_pre_closing_sets_neither_range_nor_base():
    market = day(time="15:00:00", last=100)
    market.order("x", "buy", None, 100)
    assert market.cancel("x", time="15:26:00")[-1] == yobine.QuoteCleared("15:26:00")
    for side in ("buy", "sell"):
        market.order(side, side, 100, 100)
    assert tape(market.clock("15:30:00")) == [("15:30:00", "trade", 100)]


def test_a_restart_in_the_last_three_minutes_renews_no_quote():
    market = day(time="11:20:00", last=100)
    market.order("x", "buy", None, 100)
    market.halt()
    assert (market.resume(time="11:29:00"), market.clock("11:29:59")) == ([], [])


def test_a_restart_beyond_a_bound_ends_it():
    market, _ = run_to_111("2023-06-01", "10:00:10")
    market.halt()
    assert tape(market.resume(time="10:00:20")) == [("10:00:20", "trade", 111)]
    market.order("s", "sell", 111, 100)
    assert tape(market.order("b", "buy", 111, 100)) == [("10:00:20", "trade", 111)]


def test_a_time_may_be_a_datetime_time():
    market = day(time=datetime.time(8, 30))
    assert (market.time, market.phase) == ("08:30:00", "pre_open")


def stuck(market):
    market.order("x", "buy", None, 100, time="08:30:00")
    market.clock("16:00:00")
    return market.next_day()


@pytest.mark.parametrize(
    ("date", "limits"),
    [
        ("2020-07-27", [(100, 200), (120, 280), (200, 440)]),
        ("2020-08-03", [(100, 200), (120, 520), (420, 920)]),
    ],
)
def test_days_stuck_at_the_upper_limit_widen_it(date, limits):
    """Widths are 50 at 100 and 150; 80 at 200 and 280; 100 at 520."""
    market, seen = day(date), []
    for _ in limits:
        seen.append((market := stuck(market)).limits)
    assert seen == limits


def test_a_trade_away_from_the_limit_ends_the_widening():
    market = day(widen_upper=4, time="10:00:00", last=200)
    market.clock("15:30:00")
    assert (market.limits, market.next_day().limits) == ((50, 300), (120, 280))


def ended(*arguments, **options):
    (market := day(*arguments, **options)).clock("16:00:00")
    return market


@pytest.mark.parametrize(
    ("call", "error", "cause"),
    [
        (lambda: day("2024-11-04"), BadInput, "nearest are 2024-11-01 and 2024-11-05"),
        (lambda: day(last=100), BadInput, "last needs a time"),
        (lambda: day(last=100, time="15:25:00"), BadInput, "12:30:00 to 15:25:00"),
        (lambda: day().order("a", "buy", 100, 100, condition="gtc"), BadInput, "on_open or"),
        (lambda: day().order("a", "buy", 100, 100, entry="robot"), BadInput, "automatic or manual"),
        (lambda: day().clock(900), BadInput, "not a time"),
        (lambda: day().halt(disclosed="no"), BadInput, "True or False"),
        (lambda: yobine.itayose([("a",)], **WHERE, reference=1, lot=1), BadInput, "an order is"),
        (lambda: day().next_day(), BadInput, "not over"),
        (lambda: ended("2027-02-26").next_day(), NotCovered, "2027-03-01 is not covered"),
        (lambda: ended("2015-09-18").next_day(), yobine.DecisionNeeded, "no trade and no quote"),
        (lambda: stuck(day(tick_table="etf")), NotCovered, "ETFs"),
        (lambda: itayose("2024-11-05", ("a", "buy", 500.0, 1)), BadInput, "float"),
        (lambda: itayose("2024-11-05", ("a", "buy", 3001, 1)), BadInput, "order 1, 'a': 3,001"),
    ],
)
def test_what_cannot_be_done_says_why(call, error, cause):
    with pytest.raises(error, match=cause):
        call()

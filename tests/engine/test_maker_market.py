"""JASDAQ's market-making system. Expected values are worked out from the notice of 2003-04-24."""

import json
from decimal import Decimal

import pytest

import yobine
from yobine import BadInput, HaltTerms, NotCovered, Trade

OLD, NEW = "2003-05-02", "2003-05-06"
QUIET = HaltTerms(no_matching=("10:00:00", "10:05:00"))


def market(date=NEW, base=500, **terms):
    makers = ["A", "B", "C"]
    return yobine.start_market_making(
        date=date, base=base, lot=1, market_makers=makers, time="10:00:00", **terms
    )


def trades(events):
    return [(e.buy, e.sell, e.qty, e.price) for e in events if isinstance(e, Trade)]


@pytest.mark.parametrize("date", [OLD, NEW])
def test_naito_securities_example(date):
    """http://www.naito-sec.co.jp/japan/rule/market-make.html"""
    day = market(date, base=815)
    day.quote("ask", "sell", 819, 5, participant="A")
    day.quote("bid", "buy", 810, 5, participant="B")
    assert trades(day.order("buyer", "buy", 815, 1, participant="X")) == []
    assert trades(day.order("seller", "sell", 810, 1, participant="Y")) == [
        ("bid", "seller", 1, 810)
    ]


@pytest.mark.parametrize(("date", "queue"), [(OLD, "early own best"), (NEW, "best own early")])
def test_priority_among_orders_on_both_sides_of_the_change(date, queue):
    day = market(date)
    for id, price, firm in (("early", 501, "X"), ("own", 501, "A"), ("best", 502, "Y")):
        day.order(id, "buy", price, 1, participant=firm)
    made = trades(day.quote("q", "sell", 500, 3, participant="A"))
    assert made == [(id, "q", 1, 500) for id in queue.split()]


def test_a_quote_takes_orders_at_or_inside_another_makers_and_then_that():
    day = market()
    day.quote("ask", "sell", 502, 5, participant="A")
    for id, price in (("at", 502), ("beyond", 503), ("inside", 501)):
        day.order(id, "sell", price, 1, participant="X")
    made = trades(day.quote("bid", "buy", 502, 3, participant="B"))
    assert made == [("bid", id, 1, 502) for id in ("inside", "at", "ask")]


def test_own_firm_priority_holds_when_matching_resumes():
    day = market(halt=QUIET)
    day.quote("first", "sell", 500, 1, participant="A")
    day.quote("own", "sell", 500, 1, participant="B")
    assert trades(day.order("o", "buy", 500, 1, participant="B")) == []
    assert trades(day.clock("10:05:00")) == [("o", "own", 1, 500)]


@pytest.mark.parametrize(("side", "other"), [("buy", "sell"), ("sell", "buy")])
def test_orders_go_before_a_quote_when_matching_resumes(side, other):
    day = market(halt=QUIET)
    day.quote("first", side, 500, 1, participant="B")
    day.order("o", side, 500, 1, participant="X")
    day.quote("second", other, 500, 1, participant="A")
    ((*parties, _, _),) = trades(day.clock("10:05:00"))
    assert set(parties) == {"o", "second"}


@pytest.mark.parametrize(("price", "halts"), [(350, True), (351, False), (649, False), (650, True)])
def test_the_usual_halt_is_15_minutes_at_30_percent(price, halts):
    day = market()
    day.quote("q", "sell", price, 2, participant="A")
    day.order("1", "buy", price, 1, participant="X")
    assert bool(trades(day.order("2", "buy", price, 1, participant="X"))) != halts
    assert day.clock("10:14:59.999999") == []
    assert [event.time for event in day.clock("11:00:00")] == ["10:15:00"] * halts


def test_a_finding_is_recorded_and_a_suspension_takes_the_quotes_away():
    day = market()
    day.quote("q", "sell", 500, 1, participant="A")
    assert day.sanction("s", "A", "suspend")[0].reason == "not_allowed"
    day.finding("f", "A", "leak")
    day.findings.clear()
    assert day.findings == {"A": ["leak"]}
    assert day.sanction("s", "A", "suspend") == [yobine.Accepted("s"), yobine.Expired("q")]
    assert day.quote("r", "sell", 500, 1, participant="A")[0].reason == "not_a_maker"


def test_who_sees_what():
    day = market()
    day.quote("q", "sell", 505, 9, participant="B")
    day.order("x", "buy", 500, 2, participant="X")
    day.order("a", "buy", 500, 1, participant="A")

    def seen(*terminal):
        view = day.view(*terminal)
        assert [(quote.price, quote.qty) for quote in view.quotes] == [(505, 9)]
        return [(order.id, order.qty) for order in view.orders]

    assert seen("A", "market_making") == seen("B", "market_making") == [(None, 2), (None, 1)]
    assert (seen("A"), seen("B")) == ([("a", 1)], [])
    assert seen("X") == seen("X", "market_making") == [("x", 2)]
    with pytest.raises(NotCovered, match="no source says"):
        market(OLD).view("A")


@pytest.mark.parametrize(
    ("share_width", "conversion_price", "width"),
    [(10, 500, "2"), (10, 600, "1.7"), (10, "499.9", "2.1"), (5, 2000, "0.5"), (70, 2500, "2.8")],
)
def test_a_convertibles_width(share_width, conversion_price, width):
    reply = yobine.convertible_width(conversion_price, share_width=share_width, date=NEW)
    assert reply.width == Decimal(width)


@pytest.mark.parametrize(
    ("kind", "facts", "before", "after"),
    [
        ("route", {"units": 2, "limit": True, "route": "principal"}, True, False),
        ("route", {"units": 3, "limit": True, "route": "principal"}, True, True),
        ("change_width", {"unruly": True, "width": 100, "new_width": 150}, False, True),
        ("change_width", {"unruly": False, "width": 100, "new_width": 80}, False, False),
        ("buy_own_shares", {"route": "other"}, False, False),
        ("report", {"reported": OLD, "particulars": NEW}, False, False),
    ],
)
def test_what_is_permitted_on_each_side_of_the_change(kind, facts, before, after):
    assert [yobine.permitted(kind, date=d, **facts).allowed for d in (OLD, NEW)] == [before, after]


@pytest.mark.parametrize(
    ("call", "error", "cause"),
    [
        (lambda: market("2008-03-24"), NotCovered, "2008-03-21"),
        (lambda: market(venue="tokyo"), NotCovered, "has an auction"),
        (lambda: market(halt=HaltTerms(minutes=0)), BadInput, "1 to 1,440"),
        (lambda: market(halt={"minutes": 5}), BadInput, "HaltTerms"),
        (
            lambda: market(halt=HaltTerms(lower=2000)),
            BadInput,
            "2,000, is not under its upper, 650",
        ),
        (lambda: market().view("A", "back"), BadInput, "desk is"),
        (lambda: market().quote("q", "buy", 500.0, 1, participant="A"), BadInput, "float"),
        (
            lambda: yobine.start_day(venue="jasdaq", date=NEW, base=5, lot=1),
            NotCovered,
            "only market",
        ),
        (lambda: yobine.convertible_width(0, share_width=5, date=NEW), BadInput, "0"),
        (lambda: yobine.convertible_width(500, date=NEW), BadInput, "width or its price"),
        (lambda: yobine.permitted("route", date=NEW), BadInput, "units"),
        (
            lambda: yobine.permitted("buy_own_shares", date=NEW, route="other", x=1),
            BadInput,
            "not x",
        ),
    ],
)
def test_bad_input_is_named(call, error, cause):
    with pytest.raises(error, match=cause):
        call()


def test_a_misspelt_term_of_a_halt_stops_a_replay(yobine):
    start = {"op": "start", "venue": "jasdaq", "date": NEW, "base": "500", "lot": 1}
    script = json.dumps(start | {"market_makers": ["A"], "halt": {"minuets": 5}})
    done = yobine("replay", "-", input=script)
    assert (done.returncode, "halt has no field 'minuets'" in done.stderr) == (2, True)


def test_a_day_at_jasdaq_has_its_rules_but_no_hours(yobine):
    shown = yobine("day", "--venue", "jasdaq", "--date", NEW).stdout
    assert "a business day, whose hours are not covered" in shown
    assert "price_firm_time" in shown

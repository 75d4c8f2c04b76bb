"""A certificate in the terminal, and a failure on its price ladder."""

import datetime
import json
from decimal import Decimal

import pytest
from msgspec import Raw
from msgspec.structs import replace

from yobine.reports.case_ladder import case_ladder
from yobine.reports.certificate_text import certificate_lines, finding_lines, plain
from yobine.reports.exhibit import both_replies
from yobine.reports.language import english, japanese
from yobine_conformance.cases import cases_for, rule_sets
from yobine_conformance.certifying.certificate import Finding
from yobine_conformance.expected.oracle import expect
from yobine_spec.orders import Side
from yobine_spec.protocol.commands import Amend, Clock, NewOrder, Start
from yobine_spec.protocol.questions import AskBand
from yobine_spec.registry import BY_ID

DAY = datetime.date(2010, 1, 5)
START = Start("nagoya", DAY, Decimal(500), 100, time="10:00:00", last=Decimal(500))


@pytest.fixture
def text(certificate, rulebook):
    return lambda name, **new: plain(certificate_lines(replace(certificate(name), **new), rulebook))


@pytest.mark.parametrize(
    ("name", "verdict"),
    [
        ("conforms", "CONFORMS in tick (for general ticks); claimed but not checked: halts"),
        ("partial", "The selected cases pass. Only a run of every case certifies."),
        ("fails", "FAILS on steps.renewal, matching.price"),
        ("known", "NOT CERTIFIED: it fails, as was known, on priority.time"),
        ("objected", "FAILS on --require halts, its list of known failures"),
        ("dies", "NOT CERTIFIED: the run could not be completed"),
    ],
)
def test_the_verdict_is_first_and_last(text, name, verdict):
    first, second, *_, last = text(name).splitlines()
    assert first == last == verdict
    assert second == "naive 1, against the rules of fukuoka on 2010-01-05"


@pytest.mark.parametrize(
    ("name", "changes", "line"),
    [
        ("partial", {}, "selected: matching/trade-is-at-the-resting-price"),
        ("partial", {"rounds": 3}, "seed 0, and 2 further rounds"),
        ("partial", {"address": "tcp://127.0.0.1:9"}, "naive 1 at tcp://127.0.0.1:9,"),
        ("objected", {}, "Required, but the engine does not claim halts"),
        ("objected", {}, "stale.txt:2: nonesuch is listed, but no rule or case is called that"),
        ("known", {}, "Breaks priority.time, as was known, in 2 cases"),
        ("differs", {}, "Differs, as it may, in which valid reason it gives: 2 cases"),
    ],
)
def test_the_terminal_leaves_nothing_out(text, name, changes, line):
    assert line in text(name, **changes)


def order(id, side, price, qty=100, **more):
    price = price and Decimal(price)
    return NewOrder("10:00:00", id, Side(side), price, qty, id.upper(), "manual", **more)


def trade(price, buy, sell):
    return {"event": "trade", "price": price, "qty": 100, "buy": buy, "sell": sell}


def finding(rulebook, script, received):
    *agreed, expected = (step.expected for step in expect(rulebook, script))
    reply = Raw(json.dumps({"events": received} if isinstance(received, list) else received))
    return Finding(BY_ID["matching.price"], "c", script, agreed, expected, reply, "again", ("c",))


@pytest.fixture
def ladder(rulebook):
    def ladder(script, received):
        rungs = case_ladder(finding(rulebook, script, received), rulebook, english)
        return [(r.sell, r.price, r.buy, r.marks, r.expected, r.received) for r in rungs]

    return ladder


def test_a_trade_at_the_wrong_price_is_on_the_wrong_rung(ladder, rulebook):
    script = START, order("a", "buy", 501), order("b", "buy", 498), order("x", "sell", 499)
    received = [{"event": "accepted", "id": "x"}, trade(499, "a", "x")]
    traded = [("trade 100 (buy a, sell x)", True)]
    assert ladder(script, received) == [
        ([], "501", [("a: 100", "resting")], [], traded, []),
        ([], "500", [], ["last"], [], []),
        ([("x: 100", "arriving")], "499", [], [], [], traded),
        ([], "498", [("b: 100", "resting")], [], [], []),
    ]
    assert (
        "  book              sell | price |    buy\n"
        "                         |   501 | a: 100\n"
        "                         |   500 |          last\n"
        "            x: 100 (new) |   499 |\n"
        "                         |   498 | b: 100\n"
    ) in plain(finding_lines(finding(rulebook, script, received), rulebook))


def test_an_amendment_leaves_one_rung_for_another_and_a_limit_shows_when_it_matters(ladder):
    script = START, order("a", "sell", 505), Amend("10:00:00", "a", Decimal(601))
    refused, amended = [("rejected a: outside_limits", True)], [("amended a", True)]
    assert ladder(script, [{"event": "amended", "id": "a"}]) == [
        ([("a: 100", "arriving")], "601", [], [], refused, amended),
        ([], "600", [], ["upper limit"], [], []),  # 500, and a width of 100
        ([("a: 100", "leaving")], "505", [], [], [], []),
        ([], "500", [], ["last"], [], []),
    ]


def test_an_order_that_waits_for_the_close_is_drawn(ladder):
    script = START, order("a", "buy", None, condition="on_close"), Clock("11:00:00")
    assert ladder(script, [])[0][1:3] == ("market", [("a: 100 on_close", "resting")])


def test_limits_are_drawn_around_their_base(ladder):
    script = (AskBand("nagoya", DAY, Decimal(2999)),)
    assert ladder(script, {"lower": 2499, "upper": 3499, "step": 50}) == [
        ([], "3,500", [], [], [("upper limit", True)], []),
        ([], "3,499", [], [], [], [("upper limit", True)]),
        ([], "2,999", [], ["base"], [], []),
        ([], "2,499", [], [], [("lower limit", False)], [("lower limit", False)]),
    ]


def test_a_difference_at_the_end_of_a_long_reply_is_not_cut_off(rulebook):
    queue = [order(f"a{n}", "sell", 500) for n in range(80)]
    received = [{"event": "accepted", "id": "x"}, *(trade(500, "x", a.id) for a in queue[:-1])]
    found = finding(rulebook, (START, *queue, order("x", "buy", 500, 8000)), received)
    last = "trade 100 at 500 (buy x, sell a78)", False
    both = [("the first 79 are alike", False), last]
    missing = "trade 100 at 500 (buy x, sell a79)", True
    assert both_replies(found, english) == ([*both, missing], both)
    (rung,) = case_ladder(found, rulebook, english)
    assert (rung.sell[-1].text, rung.expected[-1].differs) == ("and 74 more", True)


def test_a_reply_of_any_size_gives_a_short_ladder_that_keeps_the_order(ladder):
    rungs = ladder((START, order("x", "buy", 499)), [trade(p, "x", "?") for p in range(600, 2600)])
    assert len(rungs) < 20
    assert rungs[-1][1:3] == ("499", [("x: 100", "arriving")])


@pytest.mark.parametrize(("venue", "day"), [("nagoya", "2026-01-06"), ("jasdaq", "2003-05-06")])
def test_every_kind_of_request_can_be_shown_against_a_reply_of_no_shape(rulebook, venue, day):
    sets = rule_sets(rulebook, venue, datetime.date.fromisoformat(day), ("general",))
    scripts = (case.script for case in cases_for(rulebook, sets))
    by_op = {one.op: script[: at + 1] for script in scripts for at, one in enumerate(script)}
    for script in by_op.values():
        found = finding(rulebook, script, {})
        assert "which is malformed" in plain(finding_lines(found, rulebook))
        assert not any(rung.received for rung in case_ladder(found, rulebook, japanese))
        assert not both_replies(found, japanese)[0][0].text.isascii()

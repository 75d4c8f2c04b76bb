"""Engines that take orders by FIX."""

import json
import shlex
import sys
from datetime import date
from decimal import Decimal
from itertools import groupby

import pytest

import yobine
from support.fix_acceptor import SYMBOL, Acceptor, framed
from support.servers import listening
from yobine import Fix, command
from yobine_conformance.certifying.plan import Plan
from yobine_conformance.links.fix.codec import Codec

pytestmark = pytest.mark.usefixtures("shared_scripts")

DAY = {"venue": "sapporo", "date": "2020-01-06"}
OPTIONS = "--venue", "sapporo", "--date", "2020-01-06"
ALL = "matching", "market_orders", "amend", "order_checks"
TRADE = "matching/equal-prices-trade/offers"


def run(acceptor, *cases, timeout=30, **terms):
    terms = {"capabilities": ALL, "symbol": SYMBOL, "version": acceptor.version, **terms}
    with listening(acceptor.talk) as address:
        return yobine.certify(Fix(address, **terms), cases=cases, timeout=timeout, **DAY)


def with_habit(*quirks, **methods):
    return type("Odd", (Acceptor,), methods)(*quirks)


def outcome(result):
    return result.verdict, [found.rule.id for found in result.findings], result.error


@pytest.mark.parametrize("version", ["4.2", "4.4"])
def test_an_engine_that_keeps_the_rules_passes(version):
    named = "*/*-*/bids" if version == "4.2" else "*/*-*/offers"
    result = run(Acceptor(version=version), named, "order_checks/general/lot-of-*")
    assert (outcome(result), result.readings) == (("partial", [], None), ())
    assert {one.name for one in result.capabilities if one.cases_run} == set(ALL)


def test_what_fix_cannot_show_is_not_passed():
    blind = "matching/start-forgets-the-book", "matching/earlier-first-*"
    result = run(Acceptor(), *blind, "order_checks/odd-lots-are-refused/bids")
    assert sorted(result.cases.values()) == ["not_sent"] * 6 + ["passed"]
    note = next(one.note for one in result.capabilities if one.name == "order_checks")
    assert note == "not checked over FIX: the reason for a refusal"


def test_the_messages_of_a_replacement_after_a_fill():
    """Offer 600, of which 100 trade; then leave 300 open. FIX counts the 100 in OrderQty."""
    run(
        acceptor := Acceptor(),
        "amend/quantity-does-not-count-earlier-fills/offers",
        tags={528: "A"},
    )
    first, *_ = sessions = [m for m in acceptor.received if m[35] != "1"]
    assert "".join(m[35] for m in sessions) == "ADDGD5" * 2
    assert (first[49], first[56], first[141]) == ("YOBINE", "ENGINE", "Y")
    order, replace = sessions[1], sessions[3]
    assert [order[tag] for tag in (54, 38, 40, 44, 528)] == ["2", "600", "2", "500", "A"]
    assert [replace[tag] for tag in (41, 37, 38, 44)] == [order[11], f"#{order[11]}", "400", "500"]
    assert replace[11] != order[11]
    assert order[55] == replace[55] != sessions[7][55]


@pytest.mark.parametrize(
    ("quirk", "case", "rule"),
    [
        ("trades_at_the_ask", "matching/sweep-prints-each-price/bids", "matching.price"),
        ("lowest_id_first", "matching/earlier-first/bids", "priority.time"),
        ("reduction_loses_priority", "amend/reduction-keeps-priority/bids", "amend.priority"),
        ("allows_duplicate_id", "order_checks/open-id-is-refused/bids", "orders.id"),
        ("allows_bad_quantity", "order_checks/odd-lots-are-refused/bids", "orders.lot"),
    ],
)
def test_a_fault_is_found_and_named(quirk, case, rule):
    assert outcome(run(Acceptor(quirk), case)) == ("fails", [rule], None)


def one_fill_for_each_price(self, trades):
    for (id, price), same in groupby(trades, lambda trade: (trade["buy"], trade["price"])):
        self.fill_one(id, f"{Decimal(price):.4f}", sum(trade["qty"] for trade in same))
    for trade in trades:
        self.fill_one(trade["sell"], trade["price"], trade["qty"])


def pending_and_then_only_fills(self, id, trades):
    self.report(id, {150: "A"})
    self.fill(trades) if trades else self.report(id, {150: "0"})


def chatty(self, id, trades):
    self.send("1", {112: "are you there"})
    self.send("0", {})
    self.send("B", {148: "news", 95: 3, 96: "a|b"})
    self.send("8", {11: "old", 55: "OTHER", 150: "4"})
    self.write(framed("4.4", "35=0|34=1|43=Y|"))
    Acceptor.accept(self, id, trades)


class Queued(Acceptor):
    """Its gateway answers a test request before its book has seen the order."""

    order = None

    def on_D(self, message):  # noqa: N802
        self.order = message

    def on_1(self, message):
        super().on_1(message)
        if order := self.order:
            self.order = None
            super().on_D(order)


@pytest.mark.parametrize(
    "acceptor",
    [
        with_habit(fill=one_fill_for_each_price),
        with_habit(accept=pending_and_then_only_fills),
        Queued(),
    ],
    ids=["totals the taker's fills", "skips the acceptance", "queues orders"],
)
def test_a_habit_that_fix_allows_is_no_fault(acceptor):
    assert outcome(run(acceptor, "matching/size-gives-no-priority/offers")) == ("partial", [], None)


def test_test_requests_are_answered_and_other_news_is_passed_over():
    assert outcome(run(acceptor := with_habit(accept=chatty), TRADE)) == ("partial", [], None)
    assert [m[112] for m in acceptor.received if m[35] == "0"] == ["are you there"] * 4


@pytest.mark.parametrize(
    "fills",
    [
        [("buy", "500", 100)],
        [("buy", "500", 100), ("sell", "501", 100)],
        [("buy", "500", 100), ("sell", "500", 200)],
        [("buy", "500.0000000000000001", 100), ("sell", "500.0000000000000001", 100)],
    ],
    ids=["one side", "two prices", "two quantities", "finer than a float"],
)
def test_fills_that_are_not_the_trade_fail(fills):
    def fill(self, trades):
        for trade in trades:
            for side, price, qty in fills:
                self.fill_one(trade[side], price, qty)

    assert run(with_habit(fill=fill), TRADE).verdict == "fails"


class Lagging(Acceptor):
    """Its fills wait for the next order."""

    held = ()

    def accept(self, id, trades):
        self.fill(self.held)
        self.held = trades
        self.report(id, {150: "0"})


class AfterTheHeartbeat(Lagging):
    def on_1(self, message):
        write, parts = self.write, []
        self.write = parts.append
        super().on_1(message)
        self.fill(self.held)
        self.write, self.held = write, ()
        write(b"".join(parts))


def test_late_fills_are_a_breakdown_and_not_a_fault_in_matching():
    result = run(Lagging(), TRADE)
    assert (result.verdict, result.findings, result.error.code) == (
        "incomplete",
        (),
        "stray_report",
    )


def test_time_to_settle_lets_late_fills_count():
    assert run(AfterTheHeartbeat(), TRADE).error.code == "stray_report"
    assert outcome(run(AfterTheHeartbeat(), TRADE, settle=0.1)) == ("partial", [], None)


def sends(kind, fields):
    return lambda self, message: self.send(kind, {11: message.get(11), **fields})


def writes(data, then=None):
    return lambda self, message: self.write(data) and then


def floods(self, message):
    for _ in range(30):
        self.send("B", {95: 50_000, 96: "x" * 50_000})


def nothing(self, message):
    pass


@pytest.mark.parametrize(
    ("methods", "code", "words"),
    [
        ({"on_A": sends("5", {58: "who?"})}, "logon_refused", "'who?'"),
        ({"on_A": lambda *_: "hang up"}, "logon_refused", "comp ids"),
        ({"on_A": writes(framed("4.2", "35=A|34=1|"))}, "garbage", "not FIX.4.4"),
        ({"on_1": nothing}, "timeout", "Heartbeat"),
        ({"on_D": nothing}, "timeout", "answer to the order"),
        ({"on_1": writes(b"8=FIX.4.4\x019=99\x0135")}, "timeout", "no end"),
        ({"on_D": lambda *_: "hang up"}, "disconnected", "without replying"),
        ({"on_A": writes(b"8=FIX.4", "hang up")}, "disconnected", "half a message"),
        ({"on_D": sends("5", {58: "bye"})}, "disconnected", "logged out: 'bye'"),
        ({"on_D": writes(framed("4.4", "35=0|34=4|")[:-4] + b"999\x01")}, "garbage", "CheckSum"),
        ({"on_D": writes(framed("4.4", "35=0|x=4|"))}, "garbage", "tag=value"),
        ({"on_D": sends("8", {150: "F", 31: "5e2", 32: 100})}, "garbage", "'5e2' in tag 31"),
        ({"on_D": writes(b"8=FIX.4.4\x019=9999999\x01")}, "flood", "bytes"),
        ({"on_D": floods}, "flood", "bytes"),
        ({"on_D": sends("0", {34: 9})}, "out_of_sequence", "'9' when 4 was due"),
        ({"on_D": sends("2", {7: 1, 16: 0})}, "out_of_sequence", "resend"),
        ({"on_D": sends("8", {150: "H"})}, "stray_report", "ExecType 'H'"),
        ({"on_D": sends("8", {150: "8", 103: 1})}, "not_set_up", "new symbol"),
        ({"on_D": sends("8", {150: "8", 58: "no credit"})}, "not_set_up", "'no credit'"),
        ({"on_D": sends("3", {371: 528, 373: 1})}, "not_set_up", "tag '528'"),
        ({"on_D": sends("j", {380: 3})}, "not_set_up", "claim only"),
    ],
    ids=lambda value: value if isinstance(value, str) else "",
)
def test_a_breakdown_is_named_and_never_certified(methods, code, words):
    result = run(with_habit(**methods), TRADE, timeout=2 if code == "timeout" else 30)
    assert (result.verdict, result.error.code) == ("incomplete", code)
    assert words in result.error.message


def test_another_answer_in_a_second_session():
    def log_on(self, message):
        self.quirks = ("equal_prices_miss",) if self.books else ()
        Acceptor.on_A(self, message)

    result = run(with_habit(on_A=log_on), TRADE)
    assert (result.verdict, result.error.code) == ("incomplete", "unrepeatable")


def test_a_message_may_come_a_byte_at_a_time():
    codec, taken = Codec("4.2"), []
    for byte in framed("4.2", "35=0|34=12|112=a=b|"):
        codec.add(bytes([byte]))
        taken.append(codec.take())
    assert (any(taken[:-1]), taken[-1][112]) == (False, "a=b")


def test_a_findings_own_command_reruns_it(yobine):
    terms = {"version": "4.2", "sender": "US", "target": "THEM", "symbol": SYMBOL, "settle": 0.001}
    with listening(Acceptor("trades_at_the_ask", version="4.2").talk) as address:
        fix = Fix(address, tags={1: "my account"}, **terms)
        plan = Plan((), "sapporo", date(2020, 1, 6), remote=fix)
        rerun = plan.rerun("matching/trade-is-at-the-resting-price/bids", seed=0)
        done = yobine(*shlex.split(rerun)[1:], "--json")
    (finding,) = json.loads(done.stdout)["findings"]
    assert (done.returncode, finding["rerun"]) == (1, rerun)
    assert "--fix-version 4.2 --fix-sender US --fix-target THEM" in rerun


@pytest.mark.parametrize(
    ("words", "cause"),
    [
        ("--tcp", "needs HOST:PORT"),
        ("--fix {} --tcp {}", "name one engine"),
        ("--tcp {} -- engine", "name one engine"),
        ("--json engine run --tcp {}", "name one engine"),
        ("--tcp {} --claim amend", "only for --fix"),
        ("--fix {} --fix-version 5.0", "4.2 or 4.4"),
        ("--fix {} --claim matching,trading_day", "'trading_day' cannot be checked over FIX"),
        ("--fix {} --claim order_checks", "each issue's terms"),
        ("--fix {} --fix-symbol 7203", "needs {n}"),
        ("--fix {} --fix-symbol {n}{n.real}", "no term called 'n.real'"),
        ("--fix {} --fix-sender a\x0135=5", "printable ASCII"),
        ("--fix {} --fix-tag account", "TAG=VALUE"),
        ("--fix {} --fix-tag 1=a --fix-tag 1=b", "more than once"),
        ("--fix {} --fix-tag 44=1", "tag 44 cannot be set"),
        ("--fix {} --fix-settle nan", "from 0 to 60"),
    ],
)
def test_bad_options_are_refused_before_anything_is_sent(words, cause, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    with listening((acceptor := Acceptor()).talk) as address:
        arguments = ["certify", *OPTIONS, *words.replace("{}", address).split(" ")]
        with pytest.raises(yobine.YobineError) as error:
            command.run(arguments)
    assert (cause in str(error.value), acceptor.received) == (True, [])


def test_the_extra_is_named_when_it_is_missing(monkeypatch):
    monkeypatch.setitem(sys.modules, "simplefix", None)
    with pytest.raises(yobine.NotCovered, match="the fix extra"):
        Fix("127.0.0.1:9000")

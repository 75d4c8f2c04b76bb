"""The protocol on the wire."""

import io
import json

import pytest
from hypothesis import given
from hypothesis import strategies as st

from yobine_engine import server
from yobine_engine.reference import Reference
from yobine_engine.server import serve
from yobine_spec.rulebook.files import load_rulebook

WHERE = {"venue": "nagoya", "date": "2010-01-04"}
START = {"op": "start", **WHERE, "base": "500", "lot": 100, "time": "10:00:00", "last": "500"}
SELL = {"op": "order", "time": "10:00:01", "id": "売", "side": "sell", "price": "500", "qty": 100}
SELL |= {"participant": "A", "entry": "manual"}
BUY = SELL | {"id": "x", "side": "buy", "price": None}
ITAYOSE = {"op": "itayose", **WHERE, "reference": "500", "lot": 100, "orders": [SELL, BUY]}
TRADE = {"event": "trade", "time": "10:00:01", "price": "500", "qty": 100, "buy": "x", "sell": "売"}


def talk(*requests):
    lines = [line if isinstance(line, bytes) else json.dumps(line).encode() for line in requests]
    replies = io.BytesIO()
    serve(Reference(load_rulebook(), check=True).respond, io.BytesIO(b"\n".join(lines)), replies)
    return [json.loads(line) for line in replies.getvalue().splitlines()]


def test_questions():
    assert talk(
        {"op": "tick", **WHERE, "price": "3001"},
        {"op": "band", **WHERE, "base": 2999},
        b'\xef\xbb\xbf{"op":"tick","venue":"tokyo","date":"2024-11-05","price":100.3,'
        b'"tick_table":"fine"}\r',
    ) == [
        {"tick": "5", "on_grid": False},
        {"lower": "2499", "upper": "3500", "step": "50"},
        {"tick": "0.1", "on_grid": True},
    ]


def test_hello_claims_only_what_is_built():
    (hello,) = talk({"op": "hello", "protocol": 1})
    assert hello["capabilities"] == [
        "tick",
        "band",
        "itayose",
        "matching",
        "market_orders",
        "amend",
        "order_checks",
        "trading_day",
        "halts",
        "next_day",
        *("base_price", "special_bases", "short_sale", "short_selling", "short_flags"),
        *("buyback", "distribution", "window", "eligibility"),
        *("market_making", "order_views", "maker_controls", "maker_rules"),
    ]


def test_a_day_and_a_fresh_start():
    cancel = {"op": "cancel", "time": "10:00:02", "id": "売"}
    assert [reply["events"] for reply in talk(START, SELL, BUY, START, SELL, cancel, cancel)] == [
        [],
        [{"event": "accepted", "id": "売"}],
        [{"event": "accepted", "id": "x"}, TRADE],
        [],
        [{"event": "accepted", "id": "売"}],
        [{"event": "cancelled", "id": "売"}],
        [{"event": "rejected", "id": "売", "reason": "unknown_order"}],
    ]


BAD = {
    "not json": (b"{", "bad_input"),
    "blank": (b"", "bad_input"),
    "not utf-8": (b'{"op":"cancel","time":"10:00:01","id":"\xff"}', "bad_input"),
    "a list": (b"[]", "bad_input"),
    "deep": (b'{"x":' + b"[" * 100_000, "bad_input"),
    "no price": ({name: BUY[name] for name in BUY if name != "price"}, "bad_input"),
    "nan": (BUY | {"price": "NaN"}, "bad_input"),
    "vast": (BUY | {"price": "1e999999999999999999999"}, "bad_input"),
    "boolean qty": (BUY | {"qty": True}, "bad_input"),
    "earlier": (BUY | {"time": "10:00:00"}, "bad_input"),
    "bad start": (START | {"lot": 0}, "bad_input"),
    "no widening": ({"op": "band", **WHERE, "base": "500", "widen_upper": 0}, "bad_input"),
    "zero price": ({"op": "tick", **WHERE, "price": "0"}, "bad_input"),
    "venue": (START | {"venue": "osaka"}, "not_covered"),
    "holiday": (START | {"date": "2010-01-11"}, "bad_input"),
    "lunch": (START | {"time": "12:00:00"}, "bad_input"),
    "condition": (BUY | {"condition": "gtc"}, "bad_input"),
    "bad order after the close": (BUY | {"time": "16:00:00", "price": "0.001"}, "bad_input"),
    "tomorrow too soon": ({"op": "next_day"}, "bad_input"),
    "odd lot in an itayose": (ITAYOSE | {"lot": 1_000}, "bad_input"),
    "one id twice in an itayose": (ITAYOSE | {"orders": [SELL, SELL]}, "bad_input"),
    "off the grid in an itayose": (ITAYOSE | {"orders": [SELL | {"price": "0.5"}]}, "bad_input"),
    "a short buy": (BUY | {"short": "exempt"}, "bad_input"),
    "nothing filed": ({"op": "withdraw", "time": "10:00:01", "delisting_risk": True}, "bad_input"),
    "operation": ({"op": "dance"}, "not_covered"),
    "protocol": ({"op": "hello", "protocol": 2}, "not_covered"),
}


@pytest.mark.parametrize("name", BAD)
def test_a_bad_request_gets_one_error_and_changes_nothing(name):
    request, code = BAD[name]
    _, _, refusal, last = talk(START, SELL, request, BUY)
    assert refusal["error"]["code"] == code
    assert last["events"][-1] == TRADE


def test_a_line_that_is_too_long_gets_one_error(monkeypatch):
    monkeypatch.setattr(server, "MOST_REQUEST_BYTES", 1_000)
    _, _, refusal, last = talk(START, SELL, b" " * 3_000, BUY)
    assert "at most 1,000 bytes" in refusal["error"]["message"]
    assert last["events"][-1] == TRADE


def test_an_itayose_leaves_the_day_alone():
    *_, answer, last = talk(START, SELL, ITAYOSE, BUY)
    assert answer == {"price": "500", "fills": {"x": 100, "売": 100}}
    assert last["events"][-1] == TRADE


def test_an_order_before_start():
    assert "send start first" in talk(SELL)[0]["error"]["message"]


JUNK = st.none() | st.booleans() | st.integers() | st.floats() | st.text() | st.just(10**40)
AMEND = {"op": "amend", "time": "10:00:01", "id": "売", "price": "501", "qty": 100}
BAND = {"op": "band", **WHERE, "base": "500", "widen_lower": 2, "tick_table": "general"}


@given(
    st.sampled_from([START, BUY, AMEND, BAND, ITAYOSE, {"op": "clock", "time": "23:59:59"}]),
    st.data(),
)
def test_any_value_in_any_field_gets_exactly_one_reply(request, data):
    changed = request | {data.draw(st.sampled_from(list(request))): data.draw(JUNK)}
    assert len(talk(START, SELL, changed)) == 3

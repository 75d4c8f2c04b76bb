"""Replies are compared in what the rules fix, and in nothing less."""

import json

import pytest

from yobine_conformance.expected.oracle import expect
from yobine_conformance.judging.comparison import difference
from yobine_conformance.links.replies import read_reply
from yobine_engine.server import decode

WHERE = {"venue": "tokyo", "date": "2024-11-05", "tick_table": "fine"}


def start(**more):
    return {"op": "start", **WHERE, "base": "100", "lot": 1, **more}


def order(id, side, price, qty=1, firm="A", time="10:05:00", **more):
    terms = {"id": id, "side": side, "price": price, "qty": qty, "participant": firm}
    return {"op": "order", "time": time, "entry": "manual", **terms, **more}


def tick(price):
    return [{"op": "tick", **WHERE, "price": price}]


TICK, UNDER_WAY = tick("100"), start(time="10:00:00", last="100")
REFUSAL = [UNDER_WAY, order("x", "buy", "100.05", -1)]
OFFERS = [UNDER_WAY, order("a", "sell", "100.3"), order("7", "sell", "101")]
SWEEP = [*OFFERS, order("x", "buy", "101", 2)]
ACK = '{"event":"accepted","id":"x"}'
ONE = '{"event":"trade","price":"100.3","qty":1,"buy":"x","sell":"a"}'
TWO = '{"event":"trade","price":"101","qty":1,"buy":"x","sell":"7"}'


def events(*parts):
    return f'{{"events":[{",".join(parts)}]}}'


@pytest.mark.parametrize(
    ("script", "line", "same"),
    [
        (TICK, '{"tick":"0.10","on_grid":true,"extra":[1],"error":null}', True),
        (TICK, '{"tick":0.1,"on_grid":true}\r', True),
        (TICK, '{"tick":1e-1,"on_grid":true}', True),
        (TICK, '{"tick":0.10000000000000002,"on_grid":true}', False),
        (TICK, '{"tick":"0.1","on_grid":1}', False),
        (TICK, '{"tick":"sNaN","on_grid":true}', False),
        (TICK, '{"tick":"0.1"}', False),
        (TICK, '{"tick":"0.1","on_grid":true,"error":{"code":"x","message":"y"}}', False),
        (TICK, '{"tick":"0.1","on_grid":true,"error":"oops"}', False),
        (tick("5000"), '{"tick":true,"on_grid":true}', False),
        (tick("5000000"), '{"tick":"1,000","on_grid":true}', False),
        (TICK, "null", False),
        (SWEEP, events(ACK, ONE, TWO), True),
        (SWEEP, events(ONE.replace('"100.3"', "100.30"), TWO.replace(":1,", ":1.0,"), ACK), True),
        (SWEEP, events(ACK, TWO, ONE), False),
        (SWEEP, events(ONE, TWO), False),
        (SWEEP, events(ACK, ACK, ONE, TWO), False),
        (SWEEP, events(ACK, ONE, TWO, TWO), False),
        (SWEEP, events(ACK, ONE, TWO.replace(":1,", ":true,")), False),
        (SWEEP, events(ACK, ONE, TWO.replace(":1,", ":1.5,")), False),
        (SWEEP, events(ACK, ONE, TWO.replace('"7"', "7")), False),
        (SWEEP, events(ACK, ONE, TWO, '{"event":"expired","id":"x"}'), False),
        ([UNDER_WAY], "{}", False),
        ([UNDER_WAY], '{"events":{}}', False),
        (REFUSAL, events('{"event":"rejected","id":"x","reason":"bad_quantity"}'), True),
        (REFUSAL, events('{"event":"rejected","id":"y","reason":"off_tick"}'), False),
        (REFUSAL, events('{"event":"rejected","id":"x","reason":"no","also":["off_tick"]}'), False),
    ],
)
def test_agreement(rulebook, script, line, same):
    assert agrees(rulebook, script, line) == same


def agrees(rulebook, script, line):
    *_, step = expect(rulebook, [decode(json.dumps(request).encode()) for request in script])
    return difference(step, read_reply(line.encode(), like=step.expected)) is None


def trade(buy, sell, qty, price="100"):
    return {"event": "trade", "price": price, "qty": qty, "buy": buy, "sell": sell}


def quote(price, kind="special"):
    return {"event": "quote", "kind": kind, "side": "buy", "price": price}


# A asks for 3 and 2, and B for 4. Of the 5 that s and t sell, A gets 3 and B gets 2.
GROUP = [("a1", "buy", "100", 3, "A"), ("b", "buy", "100", 4, "B"), ("a2", "buy", "100", 2, "A")]
GROUP += [("s", "sell", "100", 2, "S"), ("t", "sell", "100", 3, "T")]
OPEN = [
    start(),
    *(order(*one, time="08:59:00") for one in GROUP),
    {"op": "clock", "time": "09:00:00"},
]
QUOTED = [UNDER_WAY, order("x", "buy", None)]
RENEWED = [*QUOTED, {"op": "clock", "time": "10:11:00"}]
WAITING = [*QUOTED, {"op": "clock", "time": "10:06:00"}]
MET = [*QUOTED, order("s", "sell", "105")]
TOO_LATE = [UNDER_WAY, order("x", "buy", "100", condition="on_open")]
CLEARED = {"event": "quote_cleared"}
X, S = ({"event": "accepted", "id": id} for id in "xs")


@pytest.mark.parametrize(
    ("script", "reply", "same"),
    [
        (OPEN, [trade("a1", "s", 2), trade("a1", "t", 1), trade("b", "t", 2)], True),
        (OPEN, [trade("b", "s", 2), trade("a2", "t", 2), trade("a1", "t", 1)], True),
        (OPEN, [trade("b", "s", 2), trade("a2", "t", 3)], False),  # more than a2 is for
        (OPEN, [trade("a1", "s", 2), trade("b", "t", 3)], False),
        (OPEN, [trade("s", "b", 2), trade("t", "a1", 3)], False),
        (OPEN, [trade("b", "s", 2), trade("a1", "t", 3, "100.1")], False),
        (OPEN, [trade("b", "s", 2), trade("a1", "t", 3), trade("b", "t", 1)], False),
        (OPEN, [trade("b", "s", 2), trade("b", "s", 0), trade("a1", "t", 3)], False),
        (OPEN, [trade("b", "s", 2), trade("a1", "t", 3), CLEARED], False),
        (QUOTED, [quote("105"), X], True),
        (QUOTED, [X, quote("105", "continuous")], False),
        (QUOTED, [X], False),
        (RENEWED, [quote(110), CLEARED, quote(115)], True),
        (RENEWED, [quote(115), quote(110)], False),
        (RENEWED, [quote(115)], False),
        (WAITING, [quote("105")], True),
        (WAITING, [CLEARED], False),
        (MET, [CLEARED, trade("x", "s", 1, "105"), S], True),
        (MET, [S, trade("x", "s", 1, "105")], False),
        (TOO_LATE, [{"event": "rejected", "id": "x", "reason": "too_late"}], True),
        (TOO_LATE, [X, {"event": "expired", "id": "x"}], True),
        (TOO_LATE, [X], False),
    ],
)
def test_agreement_over_a_day(rulebook, script, reply, same):
    assert agrees(rulebook, script, json.dumps({"events": reply})) == same


@pytest.mark.parametrize(
    ("price", "fills", "same"),
    [
        (100, {"a1": 3, "b": 2, "s": 2, "t": 3}, True),
        ("100.0", {"a1": 1, "a2": 2.0, "b": 2, "s": 2, "t": 3, "other": 0}, True),
        (100, {"a2": 3, "b": 2, "s": 2, "t": 3}, False),
        (100, {"a1": 4, "a2": -1, "b": 2, "s": 2, "t": 3}, False),
        (100, {"a1": 2, "b": 3, "s": 2, "t": 3}, False),
        (None, {"a1": 3, "b": 2, "s": 2, "t": 3}, False),
        ("100.001", {"a1": 3, "b": 2, "s": 2, "t": 3}, False),
    ],
)
def test_agreement_on_an_itayose(rulebook, price, fills, same):
    orders = [
        dict(zip(("id", "side", "price", "qty", "participant"), o, strict=True)) for o in GROUP
    ]
    script = [{"op": "itayose", **WHERE, "reference": "100", "lot": 1, "orders": orders}]
    assert agrees(rulebook, script, json.dumps({"price": price, "fills": fills})) == same

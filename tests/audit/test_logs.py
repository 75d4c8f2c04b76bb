"""Order and execution logs."""

from itertools import product

import pytest

from support import planting
from support.findings import counts, skipped, untold, violations
from support.naive_prices import NaivePrices
from support.planting import FAULTS, known_day, market_log, recorded_log
from support.trading import (
    as_an_exchange_logs,
    flat,
    json_lines,
    order,
    played,
    random_day,
    recorded,
    start,
    table,
)
from yobine_conformance.audit.logs import lead_up
from yobine_conformance.expected import doubts

END = {"op": "end"}
LOGS = {
    "recorded": lambda: recorded(recorded_log()),
    "an exchange's": lambda: [*market_log(), END],
    "orders and trades": lambda: [*market_log(keep=("trade",)), END],
}


@pytest.mark.parametrize("write", [json_lines, table])
@pytest.mark.parametrize("kind", LOGS)
@pytest.mark.parametrize("plant", FAULTS)
def test_a_planted_fault_is_found_at_its_line_and_the_other_days_go_on(audit, plant, kind, write):
    lines = LOGS[kind]()
    planted, rule = plant(lines)
    line = next(at for at, one in enumerate(lines, 1 + (write is table)) if one is planted)
    report = audit(write(lines))
    assert violations(report) == [(line, rule)]
    assert (report.findings[0].issue, str(report.findings[0].date)) == ("7203", "2012-06-04")
    conforming, wrong, unsure = counts(report, "issue_day")
    assert (conforming + unsure, wrong) == (5, 1) and not any(
        one.divergence for one in untold(report)
    )


@pytest.mark.parametrize("write", [json_lines, table])
@pytest.mark.parametrize("kind", ["recorded", "an exchange's"])
def test_with_no_fault_it_conforms(audit, kind, write):
    lines = LOGS[kind]()
    report = audit(write(lines))
    events = sum(line.get("op") not in ("log", "end") for line in lines)
    assert (report.verdict, report.rows, counts(report, "replay")) == (
        "conforms",
        events,
        (events - 6, 0, 0),
    )


def test_a_finding_has_the_request_both_sides_and_the_book(audit):
    lines = recorded(recorded_log())
    planting.skipped_queue_place(lines)
    shown = audit(json_lines(lines)).findings[0].divergence
    assert lines[shown.request_line - 1]["id"] == shown.request.id == "taker"
    assert (shown.expected[-1].sell, shown.logged[-1].sell) == ("first", "second")
    assert [(one.id, one.price, one.qty) for one in shown.book.book] == [
        ("first", 1002, 100),
        ("second", 1002, 100),
    ]


def day(keep=("accepted", "rejected", "trade")):
    """The known day alone, as an exchange logs it."""
    return list(as_an_exchange_logs(played(known_day("2012-06-04")), keep=keep))


def line_of(lines, **fields):
    return next(at for at, line in enumerate(lines, 1) if fields.items() <= line.items())


@pytest.mark.parametrize(
    ("change", "rule"),
    [
        ({"price": "1001"}, "matching.price"),
        ({"price": "1002.5"}, "ticks.grid"),
        ({"qty": 200}, "matching.quantity"),
        ({"sell": "opener"}, "matching.remainder"),
    ],
)
def test_other_wrong_trades_are_named(audit, change, rule):
    lines = day()
    lines[(at := line_of(lines, buy="taker")) - 1] |= change
    assert violations(audit(json_lines([*lines, END]))) == [(at, rule)]


def test_after_a_divergence_prices_are_still_checked(audit):
    lines = day()
    planting.skipped_queue_place(lines)
    planting.trade_outside_the_band(lines)
    assert [rule for _, rule in violations(audit(json_lines(lines)))] == [
        "priority.time",
        "orders.limits",
    ]


DATES = "2005-06-01", "2009-01-05", "2010-06-01", "2016-06-01", "2025-06-02"


def logs_of(engine, date, swing):
    exchanges = played(random_day(swing, date, swing=swing), engine.answer)
    yield json_lines(recorded(flat(exchanges)))
    yield table([*flat(exchanges, keep=("accepted", "rejected", "trade")), END])
    yield json_lines(
        [*(line for request, events in exchanges for line in (request, {"events": events})), END]
    )


@pytest.mark.parametrize("date", DATES)
def test_an_independent_engines_days_conform(audit, date):
    for swing in (3, 30, 90):
        assert {audit(log).verdict for log in logs_of(NaivePrices(), date, swing)} == {"conforms"}


def logs_on_other_readings():
    since_2010 = "newest_in_firm_first", "least_imbalance_first", "quote_outlives_its_cause"
    for date, swing in product(DATES, (2, 10, 40, 60)):
        engine = NaivePrices(*since_2010, "new_itayose", "new_deal", "new_stop")
        yield from logs_of(engine, date, swing)


def test_an_engine_that_takes_other_readings_is_not_accused(audit):
    reports = list(map(audit, logs_on_other_readings()))
    assert not any(map(violations, reports))
    assert (
        sum("only our reading" in one.message for report in reports for one in untold(report)) >= 5
    )


def without(lines, **fields):
    return [line for line in lines if not fields.items() <= line.items()]


def test_a_log_that_lacks_an_order_cannot_tell(audit):
    report = audit(json_lines([*without(day(), id="first"), END]))
    assert violations(report) == [] and "Order first is not in the log" in untold(report)[0].message


def test_a_line_that_cannot_be_read_excuses_only_what_comes_after(audit):
    lines = json_lines([*day(), END]).splitlines(keepends=True)
    at = line_of(day(), buy="taker")
    report = audit("".join([*lines[: at - 1], lines[at - 1][:30] + "\n", *lines[at:]]))
    assert (violations(report), skipped(report)) == ([], [at])
    assert f"Line {at} could not be read" in untold(report)[0].message
    earlier = day()
    planting.skipped_queue_place(earlier)
    assert len(violations(audit(json_lines(earlier) + "{\n"))) == 1


def test_a_deal_cannot_be_told_without_participants(audit):
    lines = [
        {name: value for name, value in line.items() if name != "participant"} for line in day()
    ]
    planting.wrong_allocation(lines)
    report = audit(json_lines(lines))
    assert violations(report) == [] and "participant" in untold(report)[0].missing


def test_a_log_with_no_start_takes_its_terms_from_the_options(audit):
    text = table([*({**line, "date": "2012-06-04"} for line in day()[1:]), END])
    assert "--base and --lot" in untold(audit(text))[0].missing
    assert audit(text, base=1000, lot=100).verdict == "conforms"
    assert (
        audit(text, actions="date,issue,base,lot\n2012-06-04,7203,1000,100\n").verdict == "conforms"
    )


def test_a_log_that_begins_after_the_open_is_accused_only_if_its_book_was_empty(audit):
    lines = day()
    planting.skipped_queue_place(lines)
    text, terms = (
        json_lines(lines[line_of(lines, id="first") - 1 :]),
        {"date": "2012-06-04", "base": 1000, "lot": 100},
    )
    assert "--last" in untold(audit(text, **terms))[0].missing
    assert violations(audit(text, **terms, last=1000)) == [(7, "priority.time")]


def test_a_table_that_is_not_stated_may_be_another(audit):
    requests = [
        start(base=500, tick_table="fine"),
        *(order("08:30:00", side, side, "500.5", 100) for side in ("buy", "sell")),
    ]
    lines = [*as_an_exchange_logs(played([*requests, {"op": "clock", "time": "16:00:00"}])), END]
    del lines[0]["tick_table"]
    assert "--tick-table fine" in untold(audit(json_lines(lines)))[0].missing
    assert audit(json_lines(lines), tick_table="fine").verdict == "conforms"
    assert violations(audit(json_lines(lines), tick_table="general")) == [(2, "ticks.grid")]


@pytest.mark.parametrize(
    ("reason", "verdict"), [("throttled", "cannot_tell"), ("off_tick", "violation")]
)
def test_a_refusal_on_the_exchanges_own_grounds_is_followed(audit, reason, verdict):
    refused = [
        order("09:11:30", "x", "buy", 1002, 100),
        {"event": "rejected", "id": "x", "reason": reason},
    ]
    lines = day()
    at = line_of(lines, id="taker") - 1
    lines[at:at] = ({**line, "issue": "7203"} for line in refused)
    report = audit(json_lines([*lines, END]))
    assert report.verdict == verdict
    assert counts(report, "replay")[2] == 1 or verdict == "violation"


def test_fills_are_paired(audit):
    def as_fills(line):
        if line.get("event") != "trade":
            return [line]
        shared = {name: line[name] for name in ("issue", "time", "price", "qty")}
        return [
            {"event": "fill", "id": line[side], "side": side, **shared} for side in ("sell", "buy")
        ]

    lines = [*(fill for line in day() for fill in as_fills(line)), END]
    assert audit(table(lines)).verdict == "conforms"
    report = audit(table(without(lines, event="fill", id="first")))
    assert violations(report) == [] and "only one side" in untold(report)[0].message


def test_a_log_in_japanese(audit):
    text = (
        "種別,日付,時刻,注文番号,売買,値段,数量,買注文番号,売注文番号\n"
        '新規,令和6年6月3日,8:30,1,売,"1,001円",200株,,\n'
        "新規,令和6年6月3日,8:31,2,買,成行,100,,\n"
        "約定,令和6年6月3日,9:00,,,1001,100,2,1\n"
        "取消,令和6年6月3日,9時5分,1,,,,,\n"
        "新規,令和6年6月3日,9:06,3,買,1001,100,,\n"
        "約定,令和6年6月3日,9:06,,,1001,100,3,1\n"
    )
    assert violations(audit(text.encode("cp932"), base=1000, lot=100)) == [(7, "orders.cancel")]


def test_the_days_after_a_divergence_are_taken_up_again(audit):
    two_days = [*known_day("2012-06-01"), {"op": "next_day"}, *known_day("2012-06-04")[1:]]
    lines = recorded(flat(played(two_days)))
    assert counts(audit(json_lines(lines)), "issue_day") == (2, 0, 0)
    for trade in (line for line in lines if line.get("buy") == "taker"):
        trade["sell"] = "second"
    report = audit(json_lines(lines))
    assert [(str(one.date), one.rule) for one in report.findings] == [
        ("2012-06-01", "priority.time"),
        ("2012-06-04", "priority.time"),
    ]


def test_dates_outside_the_rulebook_and_holidays(audit):
    def dated(date):
        return audit(json_lines([{**day()[0], "date": date}, *day()[1:]]))

    old = dated("2002-06-03")
    assert (old.verdict, old.not_covered) == ("incomplete", len(day()) - 1)
    assert violations(dated("2012-06-03")) == [
        (line_of(day(), event="trade"), "calendar.business_day")
    ]


def test_a_closing_auction_that_is_not_there_is_not_passed(audit):
    requests = [
        *known_day("2012-06-04")[:-1],
        order("14:00:00", "z", "sell", None, 100, condition="on_close"),
    ]
    report = audit(json_lines([*as_an_exchange_logs(played(requests)), END]))
    assert report.verdict == "cannot_tell" and "a trade at 15:00:00" in untold(report)[0].message


@pytest.mark.parametrize("write", [json_lines, table])
@pytest.mark.parametrize("is_recorded", [True, False])
def test_a_log_that_is_cut_anywhere_neither_conforms_nor_is_accused(audit, write, is_recorded):
    lines = recorded(flat(played(known_day("2012-06-04")))) if is_recorded else [*day(), END]
    text = write(lines)
    ends = [at + 1 for at, character in enumerate(text) if character == "\n"][:-1]
    verdicts = {
        audit(text[:end]).verdict
        for end in {*ends, *(end - 2 for end in ends), *range(0, ends[-1], 97)}
    }
    assert verdicts == ({"incomplete"} if is_recorded else {"incomplete", "cannot_tell"})


def test_a_later_format_is_named(audit):
    assert "format 1, not '2'" in audit(json_lines([{"op": "log", "format": 2}, *day()])).error


def test_a_market_made_day(audit):
    quote = {
        "op": "maker_quote",
        "time": "09:00:00",
        "participant": "M",
        "side": "sell",
        "qty": 100,
    }
    requests = [
        start("2004-06-01", venue="jasdaq", market_makers=["M", "N"]),
        quote | {"id": "m", "price": "1001"},
        quote | {"id": "n", "price": "1002", "participant": "N"},
        order("09:01:00", "x", "buy", 1002, 100),
    ]
    lines = recorded(flat(played(requests)))
    assert audit(json_lines(lines)).verdict == "conforms"
    lines[-2] |= {"sell": "n", "price": "1002"}
    assert [line for line, _ in violations(audit(json_lines(lines)))] == [7]


@pytest.mark.parametrize(
    ("time", "expected"),
    [("09:12:00.999", "conforms"), ("09:12:05", "cannot_tell"), ("03:00:00", "violation")],
)
def test_a_trades_own_time_is_checked(audit, time, expected):
    lines = day()
    lines[line_of(lines, buy="taker") - 1]["time"] = time
    assert audit(json_lines([*lines, END])).verdict == expected


def test_a_log_that_is_only_out_of_order_is_not_accused(audit):
    late_trade, late_cancel = day(), day()
    at = line_of(late_trade, buy="taker") - 1
    late_trade.insert(at + 2, late_trade.pop(at))
    planting.skipped_queue_place(late_cancel)
    late_cancel.insert(at + 1, {"op": "cancel", "issue": "7203", "time": "09:11:30", "id": "first"})
    for lines in (late_trade, late_cancel):
        report = audit(json_lines([*lines, END]))
        assert violations(report) == [] and "out of order" in untold(report)[0].message


@pytest.mark.parametrize(
    ("find", "change"),
    [
        ({"buy": "taker"}, lambda line: line.pop("issue")),
        ({"buy": "taker"}, lambda line: line.update(date="2012-06-05")),
        ({"id": "bid"}, lambda line: line.update(limit_px=line.pop("price"))),
    ],
)
def test_a_line_that_has_lost_a_field_is_skipped_and_accuses_nobody(audit, find, change):
    lines = day()
    change(lines[(at := line_of(lines, **find)) - 1])
    report = audit(json_lines([*lines, END]))
    assert (violations(report), skipped(report)) == ([], [at])


def test_an_error_in_place_of_a_trade_is_no_pass(audit):
    requests = [
        start(time="10:00:00", last="1000"),
        *(order("10:00:00", s, s, 1000, 100) for s in ("buy", "sell")),
    ]
    assert audit(json_lines([*requests, {"error": {"code": "x"}}, END])).verdict == "cannot_tell"
    assert audit(json_lines([requests[0], END])).verdict == "incomplete"


def test_a_missing_trade_after_a_deal_is_not_put_down_to_the_deal(audit):
    requests = [
        start(),
        *(order("08:30:00", id, "sell", 1000, 200, "A") for id in ("a", "b")),
        order("08:31:00", "opener", "buy", 1000, 100),
        order("09:05:00", "c", "sell", 1001, 100),
        order("09:10:00", "sweeper", "buy", 1001, 400),
    ]
    lines = without(as_an_exchange_logs(played(requests)), sell="c")
    assert violations(audit(json_lines([*lines, END]))) == [
        (line_of(lines, id="sweeper"), "matching.cross")
    ]


def test_other_names_numbers_and_further_fields_in_json(audit):
    def respelt(line):
        names = {"op": "type", "event": "type", "issue": "symbol", "qty": "shares"}
        return {names.get(name, name): value for name, value in line.items()}

    lines = day()
    planted, rule = planting.skipped_queue_place(lines)
    further = [{**line, "seq": at, "gateway": {"id": 1}} for at, line in enumerate(lines)]
    numbers = [{**line, "issue": 7203, "price": float(line.get("price", 0))} for line in lines]
    for each in (further, numbers, map(respelt, lines)):
        assert violations(audit(json_lines(each))) == [(lines.index(planted) + 1, rule)]


def test_a_long_day_is_judged_as_a_short_one_is(audit, monkeypatch):
    logs = list(logs_on_other_readings())[1::3]
    for plant in FAULTS:
        plant(lines := recorded(recorded_log()))
        logs.append(json_lines(lines))
    closely = [audit(log) for log in logs]
    monkeypatch.setattr(lead_up, "_STEPS_LOOKED_AT_CLOSELY", 0)
    monkeypatch.setattr(doubts, "_MOST_SPENT", 0)
    assert [audit(log) for log in logs] == closely
    assert {report.verdict for report in closely} == {"conforms", "cannot_tell", "violation"}

"""Time and sales. From 2010 the step is 10 from 500 yen, 15 from 700, and 30 from 1,000."""

import pytest

from support.findings import counts, skipped, untold, violations
from support.trading import played, random_day, time_and_sales, trades_of

DAY = {"date": "2024-06-03", "base": 1000, "lot": 100}


def tape(*trades, newest_first=False):
    """Each trade is its time and price, and perhaps a quantity."""
    rows = [
        {"time": time, "price": price, "qty": rest[0] if rest else 100}
        for time, price, *rest in trades
    ]
    return time_and_sales(rows, newest_first=newest_first)


def steady(price=1000):
    return [(f"09:0{minute}:00", price) for minute in range(6)]


def test_a_file_needs_its_date_base_and_lot(audit):
    text = tape(*steady())
    assert audit(text, **DAY).verdict == "conforms"
    assert "--date" in audit(text).error
    report = audit(text, name="7203-20240603.csv")
    assert "2024-06-03, is taken from the file's name" in report.notes[0]
    assert [(one.check, one.rows) for one in untold(report)] == [("band", 6), ("lot", 6)]


@pytest.mark.parametrize("newest_first", [False, True])
@pytest.mark.parametrize(
    ("trade", "rule"),
    [
        (("09:02:10", "1000.2"), "ticks.grid"),
        (("09:02:10", 1000, 150), "orders.lot"),
        (("09:02:10", 1301), "orders.limits"),
        (("09:02:10", 1031), "steps.immediate"),
        (("09:02:10", 900), "steps.immediate"),
    ],
)
def test_one_wrong_trade_is_one_violation_at_its_line(audit, trade, rule, newest_first):
    trades = [*steady()[:3], trade, ("09:02:20", 1000), *steady()[3:]]
    report = audit(tape(*trades, newest_first=newest_first), **DAY)
    assert violations(report) == [(6 if newest_first else 5, rule)]


@pytest.mark.parametrize(
    ("date", "time", "is_open"),
    [
        *(("2024-06-03", time, True) for time in ("09:00:00", "11:30:00", "12:30:00", "15:00:00")),
        *(("2024-06-03", time, False) for time in ("08:59:59", "11:31:00", "12:29:59", "15:10:00")),
        ("2011-11-18", "11:15:00", False),
        ("2011-11-21", "11:15:00", True),
        ("2024-11-05", "15:24:59", True),
        ("2024-11-05", "15:27:00", False),
        ("2024-11-05", "15:30:00", True),
        ("2008-12-30", "13:00:00", False),
    ],
)
def test_trading_hours_are_those_of_the_date(audit, date, time, is_open):
    report = audit(tape(*sorted([*steady(), (time, 1000)])), **DAY | {"date": date})
    assert [rule for _, rule in violations(report)] == ["hours.trading"] * (not is_open)


def test_hours_that_cannot_be_told(audit):
    late = audit(tape(*steady(), ("15:00:20", 1000)), **DAY)
    elsewhere = audit(tape(*steady(), ("15:20:00", 1000)), **DAY, venue=None)
    in_utc = audit(tape(*((f"00:0{minute}:00", 1000) for minute in range(6))), **DAY)
    for report, word in (
        (late, "stamped late"),
        (elsewhere, "Another venue"),
        (in_utc, "another zone"),
    ):
        assert violations(report) == [] and word in untold(report)[0].message


@pytest.mark.parametrize(
    ("date", "later", "furthest"),
    [
        ("2024-06-03", "10:00:59", 1030),
        ("2024-06-03", "10:01:00", 1060),  # a continuous execution quote lasts a minute
        ("2024-06-03", "10:03:59", 1060),
        ("2024-06-03", "10:04:00", 1090),
        ("2010-06-01", "10:05:59", 1060),  # renewals were every five minutes
        ("2010-06-01", "10:06:00", 1090),
        ("2009-06-01", "10:04:59", 1020),  # the step was 20, and every quote a special one
        ("2009-06-01", "10:05:00", 1040),
    ],
)
def test_a_jump_needs_time_for_its_quotes(audit, date, later, furthest):
    for price, expected in ((furthest, []), (furthest + 1, [(3, "steps.immediate")])):
        assert violations(audit(tape(("10:00:00", 1000), (later, price)), date=date)) == expected


@pytest.mark.parametrize(("date", "furthest"), [("2019-11-01", 1060), ("2019-11-05", 1090)])
def test_a_close_reaches_its_range_from_a_quote(audit, date, furthest):
    for price, count in ((furthest, 0), (furthest + 1, 1)):
        assert (
            len(violations(audit(tape(("14:59:50", 1000), ("15:00:00", price)), date=date)))
            == count
        )


def test_the_open_is_held_to_the_base(audit):
    for opens, expected in (("09:00:00", [(2, "steps.immediate")]), ("09:03:00", [])):
        assert violations(audit(tape((opens, 1050), ("09:30:00", 1050)), **DAY)) == expected


def test_a_jump_is_not_accused_where_trades_may_be_out_of_order_or_missing(audit):
    shuffled = tape(("10:00:00", 1000), ("10:00:01", 1050), ("10:00:01", 1025), ("10:00:02", 1050))
    unsorted = tape(("10:00:00", 1000), ("10:00:02", 1050), ("10:00:01", 1025))
    holed = tape(("10:00:00", 1000), ("10:00:01", "#N/A"), ("10:00:02", 1050))
    for text in (shuffled, unsorted, holed):
        report = audit(text, **DAY)
        assert (violations(report), report.verdict) == ([], "cannot_tell")
    assert skipped(report) == [3]


def test_a_wrong_lot_is_said_once(audit):
    report = audit(tape(*((time, price, 30) for time, price in steady())), **DAY)
    assert violations(report) == [] and "multiple of 30" in untold(report)[0].missing


def test_a_widening_goes_with_the_base(audit):
    text = tape(("14:00:00", 1400), ("14:10:00", 1400))
    assert len(violations(audit(text, **DAY))) == 2
    assert audit(text, **DAY, widen_upper=4).verdict == "conforms"


def test_each_days_last_trade_points_to_the_next_base(audit):
    rows = [
        *("2024-06-03 10:00:00,990", "2024-06-03 15:00:00,1000"),
        *("2024-06-04T01:00:00Z,1300", "2024-06-04T06:00:00Z,1290"),
        *("2024-06-05 10:00:00,1290", "2024-06-05 14:00:00,2091"),
        "2024-06-08 10:00:00,2000",
    ]
    report = audit("timestamp,price\n" + "\n".join(rows) + "\n", tick_table="general")
    assert violations(report) == [(7, "limits.upper"), (8, "calendar.business_day")]
    assert counts(report, "band") == (3, 1, 2)


@pytest.mark.parametrize(
    "date", ["2005-06-01", "2009-01-05", "2010-06-01", "2016-06-01", "2025-06-02"]
)
def test_days_that_the_engine_trades_conform(audit, date):
    for seed, swing in enumerate((10, 25, 40, 90)):
        trades = trades_of(played(random_day(seed, date, swing=swing)))
        text = time_and_sales(trades, newest_first=seed % 2, seconds=seed < 2)
        assert audit(text, **DAY | {"date": date}).verdict == "conforms"


def test_no_timer_runs_over_lunch(audit):
    for price, expected in ((1060, []), (1061, [(3, "steps.immediate")])):
        text = tape(("11:29:59", 1000), ("12:30:00", price))
        assert violations(audit(text, date="2024-06-03")) == expected


def test_a_lone_opening_trade_is_held_to_the_base(audit):
    assert violations(audit(tape(("09:00:00", 1200)), **DAY)) == [(2, "steps.immediate")]


def test_trades_out_of_order_never_conform(audit):
    times = tape(("09:00:00", 1000), ("14:00:00", 1200), ("09:00:01", 1200))
    assert counts(audit(times, **DAY), "step") == (0, 0, 3)
    days = "date,time,price\n2024-06-03,9:00,1000\n2024-06-04,9:00,1000\n2024-06-03,9:01,1200\n"
    assert counts(audit(days), "step") == (2, 0, 1)


def test_a_quantity_that_cannot_be_read_costs_only_its_own_check(audit):
    report = audit(tape(("10:00:00", 1000), ("10:00:01", 1200, "")), **DAY)
    assert (violations(report), counts(report, "lot")) == ([(3, "steps.immediate")], (1, 0, 1))


def test_a_zone_in_the_time_column_can_move_the_date(audit):
    text = "date,time,price\n2024-06-02,19:10:00-05:00,1000\n"
    assert audit(text, base=1000).verdict == "conforms"


@pytest.mark.parametrize(
    ("last", "verdict"), [("10:00:01", "conforms"), ("10:00:0", "cannot_tell")]
)
def test_a_last_time_is_whole_if_it_is_as_long_as_the_one_above(audit, last, verdict):
    assert audit(f"price,time\n1000,10:00:00\n1000,{last}", **DAY).verdict == verdict


def test_a_last_price_with_no_line_end_is_not_accused(audit):
    report = audit("time,price\n10:00:00,998\n10:00:01,100", **DAY)
    assert (violations(report), skipped(report)) == ([], [3])

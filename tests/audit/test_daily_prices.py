"""Daily prices. Limits are worked out from the notices' tables: from 2010, a base under 700 has a
width of 100; under 1,000, 150; under 1,500, 300; under 2,000, 400; under 3,000, 500."""

import datetime
from decimal import Decimal
from random import Random

import pytest

import yobine
from support.findings import counts, skipped, untold, violations
from support.trading import played, random_day, trades_of
from yobine_conformance.audit.prices.bases import band_of, holds, possible_bases
from yobine_spec.limits import Band

HEADER = "Date,Open,High,Low,Close,Volume\n"
JUNE = [f"2024-06-{day:02}" for day in (3, 4, 5, 6, 7, 10, 11, 12, 13, 14, 17, 18, 19, 20, 21)]


def rows(*days, dates=JUNE, newest_first=False):
    """Each day is its low, high and close. It opens at its close."""
    lines = [
        f"{d},{close},{high},{low},{close},100\n"
        for d, (low, high, close) in zip(dates, days, strict=False)
    ]
    return HEADER + "".join(lines[::-1] if newest_first else lines)


CALM = 990, 1010, 1000


def test_days_inside_their_limits_conform_once_the_first_has_a_base(audit):
    text = rows(CALM, (700, 1300, 1300), (1000, 1600, 1001))
    assert audit(text, base=1000).verdict == "conforms"
    report = audit(text)
    assert (report.verdict, counts(report, "band")) == ("cannot_tell", (2, 0, 1))
    assert "--base" in untold(report)[0].missing


@pytest.mark.parametrize(
    ("low", "high", "rule"), [(990, 1301, "limits.upper"), (699, 990, "limits.lower")]
)
def test_a_yen_outside_is_a_violation_only_from_a_known_base(audit, low, high, rule):
    text = rows(CALM, (low, high, 990))
    report = audit(text, base=1000)
    assert (violations(report), [one.line for one in untold(report)]) == ([], [3])
    assert violations(audit(text, base=1000, actions="date,base\n2024-06-04,1000\n")) == [(3, rule)]


@pytest.mark.parametrize("newest_first", [False, True])
def test_a_range_that_no_base_could_hold_is_a_violation(audit, newest_first):
    # The highest base with 990 in its band is 1,290, whose upper limit is 1,590.
    for high, expected in ((1590, []), (1591, [(3, "limits.upper")])):
        text = rows(CALM, (990, high, 1000), CALM, newest_first=newest_first)
        assert violations(audit(text)) == expected


MARCH_2011 = [f"2011-03-{day}" for day in (11, 14, 15, 16, 17)]
STUCK = (2112, 2150, 2121), (1621,) * 3, (1221,) * 3, (921,) * 3


def test_a_limit_may_be_widened_after_stuck_days(audit):
    text = rows(*STUCK, (621, 1000, 798), dates=MARCH_2011)
    (finding,) = untold(audit(text, base=2153))
    assert (finding.line, "widen_lower 2" in finding.missing) == (6, True)
    assert audit(text, base=2153, actions="date,widen_lower\n2011-03-17,2\n").verdict == "conforms"
    # The same range, after a day that traded at two prices, fits no band.
    moving = rows(*STUCK[:3], (921, 922, 921), (621, 1300, 798), dates=MARCH_2011)
    assert violations(audit(moving)) == [(6, "limits.upper")]
    assert violations(audit(moving.replace("922", "921"))) == []


@pytest.mark.parametrize("multiple", [1, 2, 3])
def test_a_widening_given_for_one_side_leaves_the_other_in_doubt(audit, multiple):
    text = rows((1000,) * 3, (600,) * 3, dates=MARCH_2011[-2:])
    report = audit(text, actions=f"date,base,widen_upper\n2011-03-17,1000,{multiple}\n")
    assert violations(report) == []
    assert "widen_lower 2" in untold(report)[-1].missing


def test_a_closing_quote_may_have_moved_the_base(audit):
    text = rows((696, 762, 696), (566, 566, 566), dates=["2011-03-28", "2011-03-29"])
    (finding,) = untold(audit(text, base=846))
    assert "A base of 666 would hold it" in finding.message and "quote" in finding.missing
    assert audit(text, base=846, actions="date,base\n2011-03-29,666\n").verdict == "conforms"


SPLIT = (10250, 10460, 10380), (2040, 2080, 2073)
EX_DATE = ["2021-09-28", "2021-09-29"]


def test_a_split_cannot_be_told_until_it_is_listed(audit):
    text = rows(*SPLIT, dates=EX_DATE)
    (finding,) = untold(audit(text, base=10300))
    assert "ex-date" in finding.message
    assert audit(text, base=10300, actions="date,split\n2021-09-29,1/5\n").verdict == "conforms"


@pytest.mark.parametrize(
    ("actions", "expected"),
    [
        ("date,dividend\n2021-03-30,135\n", [(4, "limits.lower")]),
        ("date,issue,dividend\n2021-03-30,7203.T,135\n", [(4, "limits.lower")]),
        ("date,issue,dividend\n2021-03-30,6758,135\n", []),
        ("date,lot\n2021-03-30,100\n", []),
    ],
)
def test_only_a_list_of_the_issues_own_actions_rules_out_a_split(audit, actions, expected):
    text = rows(SPLIT[0], *SPLIT, dates=["2021-09-27", *EX_DATE])
    text = "Code," + text.replace("\n2021", "\n72030,2021")
    assert violations(audit(text, actions=actions)) == expected


def test_a_price_that_no_table_holds_is_a_violation(audit):
    text = rows(CALM, (990, "1010.2", 1000), CALM, ("990.123", 1010, 1000), CALM, CALM)
    assert violations(audit(text)) == [(3, "ticks.grid"), (5, "ticks.grid")]


def test_another_table_is_said_once_and_only_from_its_first_day(audit):
    days = [(6001, 6020, 6010)] * 4
    january = [f"2014-01-{day}" for day in (10, 14, 15, 16)]
    report = audit(rows(*days, dates=january), base=6000)
    (finding,) = untold(report)
    assert violations(report) == [(2, "ticks.grid")]
    assert (finding.rows, finding.line, finding.last_line) == (
        3,
        3,
        5,
    ) and "fine" in finding.message
    from_the_day = rows((6000, 6020, 6010), *days[1:], dates=january)
    assert audit(from_the_day, base=6000, tick_table="fine").verdict == "conforms"
    assert (
        audit(from_the_day, base=6000, actions="date,tick_table\n2014-01-14,fine\n").verdict
        == "conforms"
    )


def test_a_stray_price_off_the_table_given_is_a_violation_and_many_are_not(audit):
    on, off = (3000, 3010, 3005), (3000, 3011, 3005)
    assert violations(audit(rows(on, on, off, on, on), tick_table="general")) == [(4, "ticks.grid")]
    report = audit(rows(*[off, on, on] * 4), tick_table="general", base=3000)
    assert (violations(report), [one.rows for one in untold(report)]) == ([], [4])


def test_adjusted_prices_are_said_once_and_not_accused(audit):
    adjusted = [(f"{330 + day}.33", f"{336 + day}.67", 335 + day) for day in range(10)]
    report = audit(rows(*adjusted, ("330.33", 900, 340)), base=335)
    assert violations(report) == []
    assert [(one.check, one.rows) for one in untold(report)] == [("tick", 11), ("band", 1)]
    assert all("adjusted" in one.message for one in untold(report))


def test_dates_before_the_rulebook_are_not_covered_but_give_the_first_base(audit):
    report = audit(
        rows(("1.234", 9999, 1000), CALM, CALM, dates=["1983-01-08", "2002-12-30", "2003-01-06"])
    )
    assert (report.verdict, report.not_covered, counts(report, "band")) == (
        "cannot_tell",
        2,
        (1, 0, 0),
    )
    assert audit(rows(CALM, dates=["2002-12-30"])).verdict == "incomplete"


@pytest.mark.parametrize("day", ["2024-06-08", "2024-07-15", "2024-12-31"])
def test_prices_on_a_weekend_or_holiday_are_a_violation_unless_nothing_traded(audit, day):
    text = rows(CALM, CALM, CALM, dates=[*JUNE[3:5], day])
    assert violations(audit(text)) == [(4, "calendar.business_day")]
    filled_in = audit(text.removesuffix("100\n") + "0\n")
    assert (violations(filled_in), skipped(filled_in)) == ([], [4])


def test_weekly_prices_are_not_accused(audit):
    sundays = [f"2024-06-{day:02}" for day in (2, 9, 16, 23, 30)]
    report = audit(rows(*[(500, 2000, 1000)] * 5, dates=sundays))
    assert violations(report) == [] and "weekly" in untold(report)[0].message


def test_the_table_of_limits_is_that_of_the_date(audit):
    # At a base of 1,000 the width went from 200 to 300 on 2010-01-04.
    for day, expected in (("2009-12-30", [(2, "limits.upper")]), ("2010-01-04", [])):
        assert violations(audit(rows((1000, 1250, 1000), dates=[day]), base=1000)) == expected


def test_the_upper_limit_is_raised_to_the_tick(audit):
    # 2,999 + 500 is raised to 3,500.
    assert audit(rows((3000, 3500, 3500)), base=2999).verdict == "conforms"
    assert violations(audit(rows((3000, 3505, 3500)), base=2999)) == [(2, "limits.upper")]


@pytest.mark.parametrize(
    ("high", "flag", "is_wrong"),
    [(1300, 1, False), (1299, 0, False), (1300, 0, True), (1299, 1, True)],
)
def test_limit_flags(audit, high, flag, is_wrong):
    header = "Date,Open,High,Low,Close,UpLimit,UnderLimit\n"
    day = f"2024-06-04,1000,{high},990,1000,{flag},0\n"
    assert violations(audit(header + day, base=1000)) == [(2, "limits.upper")] * is_wrong
    report = audit(f"{header}2024-06-03,1000,1000,990,1000,,\n{day}", base=1000)
    assert counts(report, "limit_flags") == (not is_wrong, 0, is_wrong)


def test_rows_that_are_skipped_are_counted_and_named(audit):
    text = rows(CALM) + (
        "2024-06-04,#VALUE!,#VALUE!,#VALUE!,#VALUE!,0\n"
        "2024-06-05,1000,990,1010,1000,100\n"
        "\n"
        f"{HEADER}"
        "2024-06-31,1000,1010,990,1000,100\n"
        "2024-06-06,1,000,1,010,990,1,000,100\n"
        "2024-06-07,1000,1010,990,1000,100\n"
        "2024-06-07,1000,1010,990,1000,100\n"
    )
    report = audit(text, base=1000)
    assert (skipped(report), report.skipped, report.rows) == ([3, 4, 7, 8, 10], 5, 7)
    assert counts(report, "band") == (1, 0, 1)


def test_issues_are_judged_apart_however_their_rows_are_mixed(audit):
    cheap, dear = (rows(*[day] * 3).splitlines()[1:] for day in (CALM, (9000, 9100, 9050)))
    dear[1] = dear[1].replace("9100", "19100")
    mixed = [
        f"{code},{row}\n"
        for pair in zip(cheap, dear[::-1], strict=True)
        for code, row in zip("AB", pair, strict=True)
    ]
    report = audit(f"Code,{HEADER}" + "".join(mixed))
    assert [(one.issue, one.line) for one in report.findings if one.result == "violation"] == [
        ("B", 5)
    ]
    assert counts(report, "band") == (3, 1, 2)
    assert "--base is for one" in audit(f"Code,{HEADER}" + "".join(mixed), base=1000).error


def test_possible_bases_are_those_that_a_search_finds(rulebook):
    rules, random = rulebook.rules("tokyo", datetime.date(2024, 6, 3), "general"), Random(0)
    grid = [yen * 100 for yen in (*range(1, 3000), *range(3000, 5000, 5), *range(5000, 9000, 10))]
    for widening in ((1, 1), (4, 4)):
        bands = {base: band_of(rules, base, widening) for base in grid}
        for _ in range(60):
            traded = Band(
                low := random.choice(grid[:3200]),
                random.choice([p for p in grid if low <= p <= low + 200_000]),
            )
            runs = list(possible_bases(rules, traded, widening))
            found = [base for base in grid if any(run.lower <= base <= run.upper for run in runs)]
            assert found == [base for base in grid if holds(bands[base], traded)]


@pytest.mark.parametrize("first", ["2009-12-24", "2024-06-03"])
def test_days_that_the_engine_trades_are_never_accused(audit, first):
    """With wide swings they end in quotes and at limits, so the base is often not the close."""
    date, base, lines = datetime.date.fromisoformat(first), 500, []
    for seed in range(12):
        exchanges = played(
            [
                *random_day(seed, str(date), base=base, swing=base // 8, orders=40),
                {"op": "next_day"},
            ]
        )
        if prices := [Decimal(trade["price"]) for trade in trades_of(exchanges)]:
            lines.append(f"{date},{prices[0]},{max(prices)},{min(prices)},{prices[-1]},100\n")
        date, base = (
            yobine.business_day(date, venue="tokyo", after=1),
            int(exchanges[-1][1][0]["base"]),
        )
    report = audit(HEADER + "".join(lines), actions="date,dividend\n2004-03-26,5\n")
    assert violations(report) == [] and counts(report, "band")[0] >= 5


@pytest.mark.parametrize("newest_first", [False, True])
def test_a_base_is_not_handed_on_from_a_first_day_with_no_trade(audit, newest_first):
    report = audit(rows((0, 0, 0), (1390, 1450, 1400), newest_first=newest_first), base=1000)
    assert (violations(report), report.skipped, counts(report, "band")) == ([], 1, (0, 0, 1))


def test_a_base_and_a_listed_widening_go_together(audit):
    listed = "date,widen_upper\n2024-06-03,4\n"
    assert audit(rows((1400, 1500, 1500)), base=1000, actions=listed).verdict == "conforms"


def test_prices_that_do_not_move_on_a_listed_split_look_adjusted(audit):
    text = rows((2050, 2092, 2076), SPLIT[1], dates=EX_DATE)
    (finding,) = audit(text, base=2060, actions="date,split\n2021-09-29,1/5\n").findings
    assert finding.result == "cannot_tell" and "adjusted" in finding.message


def test_a_file_with_no_issue_is_matched_to_the_list_only_if_that_is_plain(audit):
    text, one = rows(*SPLIT, dates=EX_DATE), "date,issue,split\n2021-09-29,7203,1/5\n"
    assert "Taken to be 7203" in audit(text, base=10300, actions=one).notes[-1]
    two = one + "2021-09-29,6758,1/2\n"
    assert "--issue" in audit(text, base=10300, actions=two).error
    assert audit(text, base=10300, actions=two, issue="7203").verdict == "conforms"


def test_flags_that_cannot_be_checked_cost_no_other_check(audit):
    closes = audit("Date,Close,UpLimit\n2024-06-03,1250,1\n", base=1000)
    assert (violations(closes), "limit_flags" in closes.checks) == ([], False)
    prices = "Date,High,Low,Close,UpperLimit\n2024-06-03,1301,990,1000,1300\n"
    assert violations(audit(prices, base=1000)) == [(2, "limits.upper")]
    assert not untold(audit(prices, base=1000, columns={"upper_flag": "-"}))


def test_a_base_for_a_row_that_is_not_covered_is_said_to_be_unused(audit):
    report = audit(rows(CALM, CALM, dates=["2002-12-30", "2003-01-06"]), base=1000)
    assert any(note.startswith("The base given is not used") for note in report.notes)


def test_a_jump_across_missing_rows_says_so(audit):
    report = audit(rows(CALM, (99, 101, 100), dates=[JUNE[0], JUNE[4]]), base=1000)
    assert "from a base of 1,000, a close before a gap in the rows" in untold(report)[0].message

"""`yobine diff` against the old and new columns of the notices of 2009."""

from datetime import date

import pytest

import yobine
from support.edits import LIMITS, built_in, changed, no_cases
from support.printed_tables import ANNEX_1, ANNEX_2
from yobine.api import gate as gate_api
from yobine_conformance import case_changes
from yobine_conformance.case_changes import compare_cases
from yobine_conformance.cases import cases_for, rule_sets
from yobine_conformance.cases.day import short_selling
from yobine_proofs.gate.results import Day
from yobine_spec.rulebook.files import rulebook_in


@pytest.fixture(autouse=True)
def without_cases(monkeypatch):
    monkeypatch.setattr(gate_api, "compare_cases", no_cases)


def differing(annex):
    starts = [0, *(row[0] for row in annex)]
    rows = ((start, *row) for start, row in zip(starts, annex, strict=False))
    return [row for row in rows if row[2::2] != row[3::2]]


@pytest.mark.parametrize("venue", ["nagoya", "sapporo", "tokyo", "fukuoka"])
def test_2010_changed_exactly_the_rows_whose_columns_differ(venue):
    report = yobine.diff("2009-12-30", date(2010, 1, 4), venue=venue)
    ranges = {change.subject: change.ranges for change in report.changes if change.ranges}
    assert [(r.above, r.up_to, r.old_tick, r.new_tick) for r in ranges.pop("ticks")] == differing(
        ANNEX_1
    )
    assert [
        (r.at_least, r.below, r.old_width, r.new_width, r.old_step, r.new_step)
        for r in ranges.pop("limits")
    ] == differing(ANNEX_2)
    assert (report.ok, ranges) == (True, {})
    assert ("variants.itayose", "other_side_trades", "one_side_fills") in [
        (change.subject, change.old, change.new) for change in report.changes
    ]


def test_between_venues_and_between_tick_tables():
    venues = yobine.diff("tokyo", "sapporo:2026-01-05", date="2026-01-05").changes
    assert ("ticks/fine-2015.csv", None) in [(change.old, change.new) for change in venues]
    (ticks,) = yobine.diff("fine", "etf", venue="tokyo", date="2026-01-05").changes
    lost = [one.no_longer_valid for one in ticks.ranges]
    # Nine in ten of the tenths from 1 to 1,000 yen, and then every half to 3,000.
    assert [(str(p.first), str(p.last), p.count) for p in lost] == [
        *(("1.1", "999.9", 999 * 9), ("1000.5", "2999.5", 2_000))
    ]
    assert not yobine.diff("2026-01-05", "2026-01-06", venue="tokyo").changes


@pytest.mark.parametrize(
    ("old", "new", "cause"),
    [
        ("2010-01-04", "2011-01-04", "has no venue"),
        ("tokyo", "nagoya", "has no date"),
        ("osaka:2010-01-04", "tokyo:2010-01-04", "'osaka' is not covered"),
        ("tokyo:2010-01-04", "tokyo:2030-01-04", "2030-01-04 is not covered"),
        ("tokyo:2010-01-04:fine", "tokyo:2020-01-06:fine", "'fine' is not covered"),
        ("tokyo:2020-01-06:fine", "tokyo:2020-01-06", "for both sides"),
        ("tokyo:nagoya:2020-01-06", "tokyo:2020-01-06", "is not a date, a venue"),
    ],
)
def test_a_side_that_is_not_one(old, new, cause):
    with pytest.raises(yobine.YobineError, match=cause):
        yobine.diff(old, new)


def test_the_cases_that_an_edit_changes(rulebook, monkeypatch):
    day = Day("sapporo", date(2020, 1, 7))
    edited = rulebook_in(changed(built_in(), LIMITS, "5000,700,70", "5000,750,70"))
    cases = compare_cases(rulebook, day, edited, day)
    bases = {id.split("/")[2] for id in cases.other_replies if id.startswith("band/")}
    assert {"3000", "4995"} <= bases and all(3000 <= int(base[:4]) < 5000 for base in bases)
    # The base from which the upper limit meets the tick edge at 5,000 moves from 4,300 to 4,250.
    assert "band/general/4250" in cases.added and "band/general/4300" in cases.removed
    assert not any(id.startswith("tick/") for id in cases.other_replies)
    assert cases.solved_afresh == ("band",)
    monkeypatch.setattr(case_changes, "_is_enough", lambda *_: False)
    assert compare_cases(rulebook, day, edited, day) == cases


def test_an_entry_that_repeats_the_last_changes_no_case(rulebook):
    entry = '[[variants.ioc]]\nfrom = 2026-06-02\nuse = true\nevidence = "reading"\nnote = "x"\n'
    edited = rulebook_in(changed(built_in(), "venues/sapporo.toml", "", entry))
    ids = [
        [case.id for case in cases_for(book, rule_sets(book, "sapporo", date(2026, 6, 1), ()))]
        for book in (rulebook, edited)
    ]
    assert ids[0] == ids[1]


@pytest.mark.parametrize("row", ["700,20,10", "700,100,0.01"])
def test_there_are_cases_for_a_table_under_which_no_trigger_can_be_reached(row):
    edited = rulebook_in(changed(built_in(), LIMITS, "700,100,10", row))
    sets = rule_sets(edited, "sapporo", date(2020, 1, 7), ())
    scripts = [case.script for case in short_selling.cases(sets[0], overnight=False)]
    assert 0 < max(map(len, scripts)) < 200


def test_a_later_day_under_the_same_rules_changes_no_case(rulebook):
    cases = compare_cases(
        rulebook, Day("nagoya", date(2012, 2, 7)), rulebook, Day("nagoya", date(2012, 2, 14))
    )
    assert cases.compared > 2_000
    assert cases.other_replies + cases.other_requests + cases.added + cases.removed == ()

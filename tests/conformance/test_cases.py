"""The cases reach every table edge, and keep to what the rules fix."""

from datetime import date
from decimal import Decimal
from itertools import pairwise

import pytest

from support.printed_tables import ANNEX_1, ANNEX_2
from yobine_conformance.cases import cases_for, rule_sets
from yobine_conformance.cases.day.desk import DayDesk
from yobine_conformance.expected.oracle import expect
from yobine_spec.errors import NotCovered
from yobine_spec.protocol.questions import AskBasePrice
from yobine_spec.rulebook.files import load_rulebook
from yobine_spec.units import YEN, parse_time

CHANGES = sorted({era.rules.date for era in load_rulebook().venues["tokyo"].eras()})
# The first era, arrowhead, the first ticks under a yen, and the newest two.
QUICK = {CHANGES[0], date(2010, 1, 4), date(2014, 7, 22), *CHANGES[-2:]}


@pytest.mark.parametrize(
    "day",
    [pytest.param(day, marks=() if day in QUICK else pytest.mark.long) for day in CHANGES],
    ids=str,
)
def test_in_every_era_each_case_is_covered_and_declares_its_reading(rulebook, day):
    cases = cases_for(rulebook, rule_sets(rulebook, "tokyo", day, ()))
    assert len({case.id for case in cases}) == len(cases)
    for case in cases:
        rests_on_a_reading = any(step.reading for step in expect(rulebook, case.script))
        assert rests_on_a_reading == (case.otherwise is not None), case.id


@pytest.mark.parametrize("day", [26, 27, 28])
def test_cases_of_several_days_keep_to_the_half_days_among_them(rulebook, day):
    cases = cases_for(rulebook, rule_sets(rulebook, "sapporo", date(2006, 12, day), ()))
    replies = [
        s.expected for c in cases if c.capability == "next_day" for s in expect(rulebook, c.script)
    ]
    reasons = {
        event.reason for reply in replies for event in reply.events if event.event == "rejected"
    }
    assert replies and "closed" not in reasons


def asked(rulebook, capability, field):
    cases = cases_for(rulebook, rule_sets(rulebook, "nagoya", date(2010, 1, 4), ()))
    requests = (r for case in cases if case.capability == capability for r in case.script)
    return {getattr(request, field, None) for request in requests}


@pytest.mark.parametrize("capability", ["tick", "matching", "order_checks"])
def test_each_tick_edge_is_met_from_both_sides(rulebook, capability):
    prices = asked(rulebook, capability, "price")
    for (edge, _, tick), (_, _, next_tick) in pairwise(ANNEX_1):
        if tick != next_tick:
            assert {edge - tick, edge, edge + next_tick} <= prices
            assert (Decimal(edge + tick) in prices) == (capability != "matching")


@pytest.mark.parametrize("capability", ["band", "order_checks"])
def test_each_limit_edge_is_a_base_and_so_is_the_price_below_it(rulebook, capability):
    bases = asked(rulebook, capability, "base")
    for edge, *_ in ANNEX_2[:-1]:
        tick = next(new for up_to, _, new in ANNEX_1 if edge <= up_to)
        assert {edge - tick, edge} <= bases


@pytest.mark.parametrize("table", ["general", "fine", "etf"])
def test_no_case_needs_less_than_a_tenth_of_a_yen_or_a_unit_that_costs_a_fraction(rulebook, table):
    for case in cases_for(rulebook, rule_sets(rulebook, "tokyo", date(2026, 1, 5), (table,))):
        for request in case.script:
            assert (getattr(request, "price", None) or 0) * 10 % 1 == 0, case.id
            assert table != "fine" or getattr(request, "lot", 10) % 10 == 0, case.id


def test_no_engine_is_asked_for_a_base_that_is_under_a_yen_until_it_is_rounded(rulebook):
    ask = AskBasePrice(
        "sapporo", date(2013, 11, 1), Decimal(6), dividend=Decimal("0.08"), split="1/6"
    )
    with pytest.raises(NotCovered, match="may ask for the base"):
        expect(rulebook, [ask])


def doubts_at_the_end(rulebook, desk):
    return {doubt.reading.id for doubt in expect(rulebook, desk.script)[-1].doubts}


@pytest.mark.parametrize(("shown", "doubts"), [("15:23:00", {"quotes.held"}), ("15:24:10", set())])
def test_whether_a_quote_moves_in_pre_closing_is_open_until_1527(rulebook, shown, doubts):
    desk = DayDesk(rulebook.rules("tokyo", date(2026, 1, 5), "general"))
    desk.under_way(parse_time(shown))
    desk.push(None)
    desk.clock(parse_time("15:29:00"))
    assert doubts_at_the_end(rulebook, desk) == doubts


@pytest.mark.parametrize(("left", "doubts"), [(610, {"quotes.withdrawn"}), (611, set())])
def test_a_quote_may_go_with_the_last_order_that_pressed_past_it(rulebook, left, doubts):
    desk = DayDesk(rulebook.rules("tokyo", date(2026, 1, 5), "general"))
    desk.under_way()
    cause = desk.push(None)  # from 600, the quote is at 610
    desk.push(left * YEN)
    desk.cancel(cause)
    assert doubts_at_the_end(rulebook, desk) == doubts


def test_a_kind_of_issue_that_shares_a_table_is_still_asked_its_ticks(rulebook):
    cases = cases_for(rulebook, rule_sets(rulebook, "tokyo", date(2021, 11, 29), ()))
    assert {case.capability for case in cases if "/etf/" in case.id} == {"tick"}

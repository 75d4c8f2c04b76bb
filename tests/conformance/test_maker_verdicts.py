"""The certifier at JASDAQ, against another engine."""

import json
from functools import partial

import pytest

from support.links import certified
from support.naive_makers import CAPABILITIES, NaiveMakers
from yobine_conformance.certifying.certificate import Verdict

pytestmark = pytest.mark.usefixtures("shared_scripts")

OLD, NEW = "2003-05-02", "2003-05-06"
NAMED = "market_making/[!r]*"


def at_jasdaq(*quirks, day=NEW, only=(), **options):
    return certified(partial(NaiveMakers, *quirks), *only, venue="jasdaq", day=day, **options)


def rules(findings):
    return {finding.rule.id for finding in findings}


def passed(certificate):
    return {one.name for one in certificate.capabilities if one.status == "passed"}


@pytest.mark.parametrize(("day", "not_covered"), [(OLD, {"order_views"}), (NEW, set())])
def test_a_right_engine_conforms_even_on_readings(day, not_covered):
    certificate = at_jasdaq(day=day, strict=True)
    assert (certificate.findings, certificate.error) == ((), None)
    assert passed(certificate) == set(CAPABILITIES) - not_covered


@pytest.mark.parametrize(
    ("day", "also"), [(OLD, {"makers.old_quotes"}), (NEW, {"makers.still_a_quote"})]
)
def test_an_engine_that_differs_only_where_it_may_conforms(day, also):
    quirks = "loose", "takes_crossed", "refuses_in_a_halt", "amendment_loses_time"
    certificate = at_jasdaq(*quirks, "best_old_quote", "remainder_is_an_order", day=day, seed=4)
    assert (certificate.verdict, certificate.findings) == (Verdict.CONFORMS, ())
    assert rules(certificate.readings) == {
        *("makers.crossing", "makers.in_a_halt", "makers.amendments", *also)
    }


def test_market_making_alone_asks_only_for_orders_quotes_and_cancels():
    log, engine = [], partial(NaiveMakers, capabilities=["market_making"])
    certificate = certified(engine, venue="jasdaq", day=NEW, log=log)
    assert (certificate.verdict, passed(certificate)) == (Verdict.CONFORMS, {"market_making"})
    ops = {json.loads(line)["op"] for line in log}
    assert ops == {"hello", "start", "order", "maker_quote", "cancel"}


def test_a_time_only_engine_fails_from_the_change_and_conforms_before_it():
    certificate = at_jasdaq("time_only", only=["market_making"])
    assert rules(certificate.findings) == {
        "makers.priority",
        "makers.own_firm",
        "makers.orders_first",
    }
    assert {len(finding.script) for finding in certificate.findings} == {4}
    assert at_jasdaq("time_only", day=OLD).verdict == Verdict.CONFORMS


def test_the_new_priority_fails_before_the_change():
    assert rules(at_jasdaq("always_new", day=OLD, only=[NAMED]).findings) == {"makers.time_only"}


def test_a_leak_is_shown_with_one_order():
    (finding,) = at_jasdaq("leaks", only=["order_views"]).findings
    _, order, view = finding.script
    assert (finding.rule.id, finding.expected.orders) == ("makers.view", ())
    assert order.participant != view.participant


FAULTS = [
    ("orders_meet", NAMED, "makers.meet"),
    ("resting_price", NAMED, "makers.price"),
    ("no_own_firm", NAMED, "makers.own_firm"),
    ("firm_before_price", NAMED, "makers.priority"),
    ("latest_first", NAMED, "makers.priority"),
    ("quotes_in_turn", NAMED, "makers.orders_first"),
    ("quotes_never_meet", NAMED, "makers.quote_as_order"),
    ("anyone_quotes", NAMED, "makers.may_quote"),
    ("quotes_unchecked", "market_making/a-bad-quote*", "orders.lot"),
    ("stacks", NAMED, "protocol.maker_quote"),
    ("replaces_both", NAMED, "protocol.maker_quote"),
    ("fill_loses_time", NAMED, "matching.remainder"),
    ("cancels_nothing", NAMED, "orders.cancel"),
    ("remembers", "market_making/start*", "protocol.start"),
    ("any_desk_sees_all", "order_views", "makers.view"),
    ("every_maker_desk_sees_all", "order_views", "makers.view"),
    ("hides_quotes", "order_views", "makers.quotes_shown"),
    ("names_its_own", "order_views", "makers.desk_view"),
    ("marks_its_own", "order_views", "makers.desk_view"),
    ("null_id_on_its_own", "order_views", "makers.desk_view"),
    ("spells_its_own", "order_views", "makers.desk_view"),
    ("quotes_ignore_a_halt", "maker_controls/nothing-of*", "makers.halt"),
    ("own_listed_first", "order_views", "makers.desk_view"),
    ("takes_market_orders", "maker_controls", "makers.limit_only"),
    ("needs_no_finding", "maker_controls", "makers.sanction"),
    ("quotes_outlast_a_measure", "maker_controls", "makers.may_quote"),
    ("only_suspends", "maker_controls/*reinstated*", "makers.sanction"),
    ("never_halts", "maker_controls/*halts-matching*", "makers.halt"),
    ("halts_too_long", "maker_controls/a-trade*", "makers.halt"),
    ("halt_never_changes", "maker_controls", "makers.halt_changes"),
    ("wrong_qualify", "maker_rules", "makers.qualification"),
    ("wrong_withdraw_freely", "maker_rules", "makers.withdrawal"),
    ("one_unit_is_small", "maker_rules", "makers.small_orders"),
    ("wrong_buy_own_shares", "maker_rules", "jasdaq.own_shares"),
    ("wrong_report", "maker_rules", "jasdaq.same_day"),
    ("only_narrows", "maker_rules", "jasdaq.width_changes"),
    ("floats", "maker_rules", "jasdaq.convertible_width"),
    ("rounds_to_nearest", "maker_rules", "jasdaq.convertible_width"),
    ("no_least_width", "maker_rules", "jasdaq.convertible_width"),
]


@pytest.mark.parametrize(("quirk", "cases", "rule"), FAULTS)
def test_a_fault_is_found_and_named(quirk, cases, rule):
    assert rules(at_jasdaq(quirk, only=[cases]).findings) == {rule}


def test_findings_had_no_place_before_the_change():
    certificate = at_jasdaq("early_findings", day=OLD, only=["maker_controls"])
    assert rules(certificate.findings) == {"makers.prohibited"}


def test_a_reading_does_not_excuse_orders_that_meet():
    case = "market_making/what-is-left-of-a-quote-that-met-another"
    assert not at_jasdaq("remainder_is_an_order", only=[case]).findings
    assert rules(at_jasdaq("orders_meet", "takes_crossed", only=[NAMED]).findings) == {
        "makers.meet"
    }


@pytest.mark.parametrize("quirk", ["no_own_firm", "quotes_in_turn", "fill_loses_time"])
def test_the_random_runs_find_faults_by_themselves(quirk):
    assert at_jasdaq(quirk, only=["market_making/random"]).verdict == Verdict.FAILS

"""The certifier on base prices, short sales and off-auction trades, against another engine."""

import json
from functools import partial

import pytest

from support.links import certified
from support.naive_off_auction import OFF_AUCTION, PRICES, NaiveVenue
from yobine_conformance.certifying.certificate import Verdict

pytestmark = pytest.mark.usefixtures("shared_scripts")

TESTED = (*PRICES, *OFF_AUCTION)
GENERAL = {"tick_tables": ("general",)}
NAGOYA = {"venue": "nagoya", "day": "2026-01-06", **GENERAL}


def rules(findings):
    return {finding.rule.id for finding in findings}


def passed(certificate):
    return {one.name for one in certificate.capabilities if one.status == "passed"}


@pytest.mark.parametrize(
    ("venue", "day", "not_covered"),
    [
        ("nagoya", "2011-06-30", {"buyback"}),
        pytest.param("nagoya", "2011-07-01", set(), marks=pytest.mark.long),
        ("nagoya", "2026-01-06", set()),
        ("sapporo", "2013-11-01", {*OFF_AUCTION}),
        pytest.param("sapporo", "2013-11-05", {*OFF_AUCTION}, marks=pytest.mark.long),
        ("tokyo", "2015-09-24", {"distribution", "eligibility"}),
        pytest.param(
            "fukuoka", "2009-04-01", {"distribution", "eligibility"}, marks=pytest.mark.long
        ),
    ],
)
def test_a_right_engine_conforms_even_on_readings(venue, day, not_covered):
    certificate = certified(
        NaiveVenue, *set(TESTED) - not_covered, venue=venue, day=day, strict=True
    )
    assert (certificate.findings, certificate.error) == ((), None)
    assert passed(certificate) == set(TESTED) - not_covered


def test_what_a_venue_does_not_cover_is_not_passed():
    engine = partial(NaiveVenue, capabilities=["buyback", "distribution"])
    certificate = certified(engine, venue="tokyo")
    notes = {one.name: one.note for one in certificate.capabilities if one.status == "not_checked"}
    assert notes == {"distribution": "the rulebook does not cover it at tokyo on 2024-11-05"}
    assert [basis.subject for basis in certificate.assumed] == ["buyback"]
    assert certified(engine, venue="sapporo").verdict == Verdict.INCOMPLETE


READINGS = {
    "odd_ticks_go_down": "base.other_rounding",
    "consolidates_the_last_trade": "base.consolidation_quote",
    "rounds_the_trigger_up": "short.exact_trigger",
    "no_stand_in": "short.earlier_price",
    "amended_shorts_pass": "short.on_arrival",
    "caps_at_what_is_left": "allocation.second_tier",
    "ranks_uncapped": "allocation.capped_tie",
    "record_is_the_latest": "allocation.record_order",
    "one_tier_to_sell": "distribution.tiers",
    "refuses_over_the_cap": "distribution.over_cap",
    "amendment_loses_time": "window.time_kept",
    "counts_the_first_day": "bars.counting",
}


def test_an_engine_that_differs_only_where_it_may_conforms():
    certificate = certified(partial(NaiveVenue, "loose", *READINGS), *TESTED, seed=3, **NAGOYA)
    assert (certificate.findings, passed(certificate)) == ((), set(TESTED))
    assert rules(certificate.readings) == set(READINGS.values())


@pytest.mark.parametrize(
    ("quirk", "case", "reading"),
    [
        ("drops_over_the_cap", "window/distribution", "distribution.over_cap"),
        ("holidays_extend_a_period", "eligibility", "bars.counting"),
    ],
)
def test_a_readings_further_alternative_is_excused(quirk, case, reading):
    certificate = certified(partial(NaiveVenue, quirk), case, **NAGOYA)
    assert (certificate.findings, rules(certificate.readings)) == ((), {reading})


def test_the_old_annex_says_nothing_of_rounding():
    engine, cases = partial(NaiveVenue, "rounds_down"), "base_price/*/836"
    verdicts = [
        certified(engine, cases, venue="sapporo", day=day).ok
        for day in ("2013-11-01", "2013-11-05")
    ]
    assert verdicts == [True, False]


def test_strict_makes_a_reading_count():
    engine = partial(NaiveVenue, "ranks_uncapped")
    findings = certified(engine, "buyback/reading*", strict=True, **NAGOYA).findings
    assert rules(findings) == {"allocation.capped_tie"}


# A fault, the capability that must catch it, and the rules to name.
FAULTS = [
    ("rounds_down", "base_price", "base.rounding"),
    ("ties_to_even", "base_price", "base.rounding"),
    ("floats", "base_price", "base.rounding"),
    ("tick_of_the_last", "base_price/general/to-*", "base.rounding"),
    ("dividend_last", "base_price/*ex-dividend*", "base.dividend"),
    ("split_as_allotment", "base_price", "base.split"),
    ("consolidation_multiplies", "base_price", "base.consolidation"),
    ("pays_per_new_share", "base_price", "base.paid_increase"),
    ("ignores_quotes", "special_bases/quote", "base.final_price"),
    ("old_warrants", "special_bases", "base.warrants"),
    ("old_bonds", "special_bases", "base.bonds"),
    ("last_periods_dividend_always", "special_bases", "base.which_dividend"),
    ("guesses_a_base", "special_bases/decided", "base.decided"),
    *(
        (fault, capability, rule)
        for capability in ("short_sale", "short_selling")
        for fault, rule in {
            "trigger_excludes_a_tenth": "short.trigger",
            "recovery_lifts": "short.lasting",
            "market_shorts": "short.market",
            "old_price_test": "short.always",
            "ignores_restricted": "short.carry_over",
            "no_floor": "short.untriggered",
            "base_will_do": "short.before_open",
            "forgets_a_rise": "short.uptick",
            "last_will_do": "short.uptick",
        }.items()
    ),
    ("no_exemption", "short_sale", "short.exempt"),
    ("no_waiver", "short_flags", "short.flag"),
    ("small_orders_are_exempt", "short_selling/the-flag*", "short.carry_over"),
    ("funari_shorts", "short_selling", "short.market"),
    ("nothing_carries_over", "short_selling", "short.carry_over"),
    ("restricted_for_ever", "short_selling", "short.carry_over"),
    ("every_market_is_primary", "short_selling", "short.carry_over"),
    *(
        (fault, capability, rule)
        for capability in ("buyback", "distribution")
        for fault, rule in {
            "firms_first": "allocation.tiers",
            "no_cap": "allocation.cap",
            "caps_each": "allocation.cap",
            "smallest_first": "allocation.size_order",
            "ties_by_name": "allocation.size_order",
            "no_first_unit": "allocation.first_unit",
            "ratio_of_whole_asks": "allocation.pro_rata",
            "cut_ties_by_size": "allocation.cut_order",
            "leftovers_by_size": "allocation.cut_order",
            "no_last_pass": "allocation.last_unit",
            "floats": "allocation.cut_order",
        }.items()
    ),
    ("one_tier", "buyback", "allocation.tiers"),
    ("opens_at_eight", "window", "window.hours"),
    ("allocates_late", "window", "window.execution"),
    ("no_changes", "window", "window.changes"),
    ("amendment_does_nothing", "window", "window.changes"),
    ("withdraws_at_will", "window", "window.withdrawal"),
    ("minimum_size", "window/buyback", "buyback.no_minimum"),
    ("any_price", "window/buyback", "buyback.price"),
    ("any_price", "window/distribution", "distribution.price"),
    ("no_customer_cap", "window", "distribution.customer_cap"),
    ("caps_firms", "window", "distribution.customer_cap"),
    ("a_month", "eligibility", "bars.recent_distribution"),
    ("no_resale", "eligibility", "bars.recent_distribution"),
    ("calendar_days", "eligibility", "bars.recent_disclosure"),
    ("basket_counts", "eligibility", "bars.recent_disclosure"),
    ("any_recent_shares", "eligibility", "bars.acquisition"),
    ("first_bar_only", "eligibility", "bars.abnormal_trading"),
]


# These faults also give replies that, on their own, look like the breach of another rule.
KNOCK_ON = {
    "tick_of_the_last": ["base.dividend"],
    "allocates_late": ["window.withdrawal"],
    "floats": ["base.dividend"],
    "trigger_excludes_a_tenth": ["short.carry_over", "short.lasting"],
    "last_periods_dividend_always": ["base.dividend"],
    "no_customer_cap": ["window.changes"],
    "recovery_lifts": ["short.trigger", "short.carry_over"],
    "old_price_test": ["short.trigger", "short.untriggered", "short.carry_over"],
    "ignores_restricted": ["short.before_open"],
    "no_first_unit": ["allocation.cut_order"],
    "ratio_of_whole_asks": ["allocation.cut_order"],
}


@pytest.mark.parametrize(("fault", "cases", "rule"), FAULTS, ids=[f"{f}-{c}" for f, c, _ in FAULTS])
def test_a_fault_is_found_and_named(fault, cases, rule):
    certificate = certified(partial(NaiveVenue, fault), cases, **NAGOYA)
    assert (certificate.verdict, certificate.error) == (Verdict.FAILS, None)
    assert rule in rules(certificate.findings) <= {rule, *KNOCK_ON.get(fault, ())}


def test_the_rules_from_2013_11_05_fail_for_the_day_before_at_sapporo():
    engine = partial(NaiveVenue, "new_annex", "new_price_test")
    certificate = certified(
        engine, "special_bases", "short_sale", venue="sapporo", day="2013-11-01"
    )
    assert rules(certificate.findings) >= {
        *("base.ex_date_price", "base.warrants", "base.trusts", "short.always")
    }


def sent(*capabilities):
    log = []
    certificate = certified(partial(NaiveVenue, capabilities=capabilities), log=log, **NAGOYA)
    assert (certificate.verdict, passed(certificate)) == (Verdict.CONFORMS, set(capabilities))
    return [request for request in map(json.loads, log) if request["op"] != "hello"]


def test_the_plain_questions_carry_only_their_documented_fields():
    fields = {}
    for request in sent("base_price", "short_sale", "buyback", "distribution"):
        fields.setdefault(request.pop("op"), set()).update(
            request, *request.get("applications", ())
        )
    applications = {"total", "lot", "applications", "id", "participant", "account", "qty"}
    assert {op: names - {"venue", "date"} for op, names in fields.items()} == {
        "base_price": {"last", "dividend", "split", "allotment", "payment", "consolidation"},
        "short_sale": {"base", "restricted", "trades", "price", "exempt"},
        "buyback": applications,
        "distribution": applications,
    }


def test_short_selling_alone_meets_no_auction_quote_or_other_refusal():
    requests, model = sent("short_selling"), NaiveVenue()
    events = [e for r in requests for e in json.loads(model.answer(json.dumps(r)))["events"]]
    assert {request["op"] for request in requests} == {"start", "order"}
    assert {event.get("reason", event["event"]) for event in events} == {
        *("accepted", "trade", "short_sale")
    }


@pytest.mark.parametrize(
    ("case", "reply"),
    [
        ("buyback/one-participant", {"fills": {"A": "400"}}),
        ("buyback/one-participant", {"fills": {"A": 400, "nobody": 100}}),
        ("buyback/one-participant", {"fills": [["A", 400]]}),
        ("base_price/nothing/836", {"base": None}),
        ("short_sale/rise/market", {"allowed": 0}),
        ("short_sale/rise/market", {}),
        ("eligibility/no-bar", {"bars": []}),
        ("eligibility/no-bar", {"bars": {"weather": None}}),
    ],
)
def test_a_reply_of_another_shape_is_a_wrong_reply(case, reply):
    class Odd(NaiveVenue):
        def answer(self, line):
            return super().answer(line) if b"hello" in line else json.dumps(reply)

    assert rules(certified(Odd, case, **NAGOYA).findings) == {"protocol.reply"}

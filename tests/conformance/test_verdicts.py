"""The certifier against an independent engine: right, wrong in one way, or merely different."""

import json
from functools import partial

import pytest

from support.links import certified
from support.naive import ALL, Naive
from support.naive_makers import CAPABILITIES as MAKERS
from support.naive_off_auction import OFF_AUCTION, PRICES
from yobine_conformance.certifying.certificate import Verdict

pytestmark = pytest.mark.usefixtures("shared_scripts")

ELSEWHERE = ("itayose", "trading_day", "halts", "next_day", *PRICES, *OFF_AUCTION, *MAKERS)
READINGS = {
    "new_price_keeps_time": "amend.reprice",
    "any_price_loses_time": "amend.same_price",
    "allows_increase": "amend.increase",
    "amended_price_unchecked": "amend.checks",
    "reuses_ids": "orders.id_reuse",
    "refusal_uses_the_id": "orders.id_reuse",
}


def statuses(certificate):
    results = (result for result in certificate.capabilities if result.name not in ELSEWHERE)
    return {result.name: str(result.status) for result in results}


def rules(findings):
    return [finding.rule.id for finding in findings]


@pytest.mark.parametrize(
    ("venue", "day"),
    [
        pytest.param("fukuoka", "2007-04-20", marks=pytest.mark.long),
        pytest.param("sapporo", "2009-12-30", marks=pytest.mark.long),
        pytest.param("tokyo", "2014-08-01", marks=pytest.mark.long),
        ("tokyo", "2026-01-05"),
    ],
)
def test_a_right_engine_conforms_even_on_readings(venue, day):
    certificate = certified(Naive, venue=venue, day=day, strict=True)
    assert (certificate.verdict, certificate.findings) == (Verdict.CONFORMS, ())
    assert statuses(certificate) == dict.fromkeys(ALL, "passed")


def test_an_engine_that_differs_only_where_it_may_conforms():
    certificate = certified(
        partial(Naive, "loose", *READINGS.keys() - {"any_price_loses_time"}), seed=7
    )
    assert (certificate.verdict, certificate.findings) == (Verdict.CONFORMS, ())
    assert set(rules(certificate.readings)) == set(READINGS.values()) - {"amend.same_price"}


@pytest.mark.parametrize(("quirk", "reading"), READINGS.items())
def test_a_reading_counts_only_when_strict(quirk, reading):
    cases = "amend/*/offers", "order_checks/*/offers"
    lenient, strict = (certified(partial(Naive, quirk), *cases, strict=s) for s in (False, True))
    assert (lenient.ok, rules(lenient.readings)) == (True, [reading])
    assert (strict.verdict, rules(strict.findings)) == (Verdict.FAILS, [reading])


@pytest.mark.parametrize(
    ("reply", "excused"),
    [
        ({"error": {"code": "no", "message": "no increases"}}, True),
        ([{"event": "cancelled", "id": "a"}], True),
        ([{"event": "trade", "price": "500", "qty": 100, "buy": "a", "sell": "a"}], False),
        ([], False),
        ({"done": True}, False),
    ],
)
def test_a_reading_excuses_only_a_reply_that_some_reading_allows(reply, excused):
    class Odd(Naive):
        def amend(self, request):
            return reply

    certificate = certified(Odd, "amend/increase-is-refused")
    assert (certificate.ok, bool(certificate.readings)) == (excused, excused)
    assert "orders.lot" not in rules(certificate.findings)


# A fault, the capability that must catch it, the rule to name, and the requests that it takes.
FAULTS = [
    ("next_tick_at_edge", "tick", "ticks.size", 1),
    ("short_tick_table", "tick", "ticks.size", 1),
    ("stale_ticks", "tick", "ticks.size", 1),
    ("float_grid", "tick", "ticks.grid", 1),
    ("inclusive_limit_rows", "band", "limits.width", 1),
    ("stale_widths", "band", "limits.width", 1),
    ("stale_steps", "band", "steps.renewal", 1),
    ("unrounded_upper", "band", "limits.upper", 1),
    ("nearest_upper", "band", "limits.upper", 1),
    ("floor_of_zero", "band", "limits.floor", 1),
    ("widens_both_sides", "band", "limits.widening", 1),
    ("equal_prices_miss", "matching", "matching.cross", 3),
    ("trades_at_the_ask", "matching", "matching.price", 3),
    ("trades_at_a_limit_price", "matching", "matching.price", 3),
    ("ignores_price", "matching", "priority.price", 4),
    ("sorts_prices_as_text", "matching", "priority.price", 4),
    ("newest_first", "matching", "priority.time", 4),
    ("largest_first", "matching", "priority.time", 4),
    ("manual_first", "matching", "priority.time", 4),
    ("lowest_id_first", "matching", "priority.time", 4),
    ("partial_fill_loses_place", "matching", "matching.remainder", 5),
    ("drops_remainder", "matching", "matching.remainder", 4),
    ("cancel_does_nothing", "matching", "orders.cancel", 4),
    ("quantities_in_16_bits", "matching", "matching.quantity", 3),
    ("sees_32_orders", "matching/long-queue-keeps-its-order/bids", "matching.cross", 35),
    ("no_acknowledgement", "matching", "protocol.reply", 2),
    ("market_sweeps_at_one_price", "market_orders", "matching.price", 4),
    ("reduction_loses_priority", "amend", "amend.priority", 5),
    ("amend_ignores_qty", "amend", "amend.terms", 4),
    ("amend_ignores_price", "amend", "amend.terms", 4),
    ("new_price_goes_first", "amend", "amend.terms", 5),
    ("allows_off_tick", "order_checks", "ticks.grid", 2),
    ("allows_outside_limits", "order_checks", "orders.limits", 2),
    ("limits_excluded", "order_checks", "orders.limits", 2),
    ("limits_around_last", "order_checks", "orders.limits", 2),
    ("refusal_loses_the_order", "order_checks", "protocol.rejection", 5),
    ("allows_bad_quantity", "order_checks", "orders.lot", 2),
    ("lot_is_always_100", "order_checks", "orders.lot", 2),
    ("allows_duplicate_id", "order_checks", "orders.id", 3),
    ("cancels_anything", "order_checks", "orders.id", 2),
]


@pytest.mark.parametrize(("fault", "cases", "rule", "requests"), FAULTS, ids=[f[0] for f in FAULTS])
def test_one_fault_is_one_finding_with_the_smallest_case(fault, cases, rule, requests):
    certificate = certified(partial(Naive, fault), cases)
    assert (certificate.verdict, certificate.error) == (Verdict.FAILS, None)
    assert rules(certificate.findings) == [rule]
    assert len(certificate.findings[0].script) == requests
    assert statuses(certificate)[cases.partition("/")[0]] == "failed"


@pytest.mark.parametrize(
    ("fault", "case", "requests"),
    [
        ("newest_first", "matching/random", 4),
        ("partial_fill_loses_place", "matching/random", 5),
        ("market_sweeps_at_one_price", "market_orders/random", 4),
        ("reduction_loses_priority", "amend/random", 5),
        ("allows_duplicate_id", "order_checks/random", 3),
        ("unrounded_upper", "band/*/random", 1),
    ],
)
def test_the_random_cases_find_and_shrink_faults_on_their_own(fault, case, requests):
    (finding,) = certified(partial(Naive, fault), case).findings
    assert len(finding.script) == requests


def test_order_entry_on_a_stale_table_is_caught_far_from_the_present_edges():
    engine = partial(Naive, "stale_etf_ticks")
    assert rules(certified(engine, "order_checks/etf", day="2026-01-05").findings) == ["ticks.grid"]


def test_a_reason_that_does_not_apply_is_a_fault():
    assert "orders.lot" in rules(
        certified(partial(Naive, "own_reasons"), "order_checks/odd-*").findings
    )


def test_an_engine_that_remembers_across_start_is_told_so():
    certificate = certified(partial(Naive, "start_keeps_the_book", capabilities=["matching"]))
    assert certificate.verdict is Verdict.FAILS
    assert rules(certificate.findings) == ["protocol.start"]


def test_a_difference_on_a_reading_must_recur_too():
    engines = iter([Naive("allows_increase")])
    certificate = certified(lambda: next(engines, Naive()), "amend/increase-is-refused")
    assert (certificate.ok, certificate.readings) == (False, ())


def test_trades_sent_on_a_second_line_are_a_breakdown_not_a_trading_fault():
    class TwoLines(Naive):
        late = None

        def answer(self, line):
            late, reply = self.late, json.loads(super().answer(line))
            if len(reply.get("events", [])) > 1:
                self.late = {"events": [reply["events"].pop()]}
            return json.dumps(late or reply)

    certificate = certified(TwoLines, "matching/equal-prices-trade/bids")
    assert (certificate.findings, certificate.error.code) == ((), "extra_output")


def test_a_wrong_reply_that_does_not_recur_neither_accuses_nor_certifies():
    engines = iter([Naive("stale_steps")])
    certificate = certified(lambda: next(engines, Naive()), "band/general/499")
    assert (certificate.verdict, certificate.findings) == (Verdict.INCOMPLETE, ())
    assert (certificate.error.code, statuses(certificate)["band"]) == ("unrepeatable", "partial")


def sent(*only, capabilities=ALL, **options):
    log = []
    certificate = certified(partial(Naive, capabilities=capabilities), *only, log=log, **options)
    return certificate, [json.loads(line) for line in log]


def test_an_engine_is_sent_only_what_it_claims():
    certificate, requests = sent(capabilities=["matching"], day="2010-01-04")
    assert {request["op"] for request in requests} == {"hello", "start", "order", "cancel"}
    model = Naive()
    commands = [request for request in requests if request["op"] != "hello"]
    events = [e for r in commands for e in json.loads(model.answer(json.dumps(r)))["events"]]
    assert {event["event"] for event in events} == {"accepted", "trade", "cancelled"}
    assert all(request["price"] for request in requests if request["op"] == "order")
    assert statuses(certificate) == dict.fromkeys(ALL, "not_claimed") | {"matching": "passed"}


def test_claims_that_cannot_be_checked_are_not_passed():
    certificate, _ = sent(capabilities=["tick", "amend", "teleport"])
    checked = {
        name: status for name, status in statuses(certificate).items() if status != "not_claimed"
    }
    assert checked == {"tick": "passed", "amend": "not_checked", "teleport": "not_checked"}


@pytest.mark.parametrize("capabilities", [[], ["teleport"], ["amend"]])
def test_checking_nothing_certifies_nothing(capabilities):
    certificate, _ = sent(capabilities=capabilities)
    assert (certificate.verdict, certificate.error.code) == (Verdict.INCOMPLETE, "nothing_to_check")


def test_a_selection_of_cases_is_not_a_certificate():
    certificate, _ = sent("tick/general/3000")
    assert (certificate.verdict, statuses(certificate)["tick"]) == (Verdict.PARTIAL, "partial")


def test_a_seed_fixes_the_sequences(monkeypatch):
    monkeypatch.undo()  # each run must draw its own
    first, again, other = (sent("amend/random", seed=seed)[1] for seed in (3, 3, 4))
    assert first == again != other


@pytest.mark.parametrize(
    ("venue", "day", "options", "tables"),
    [
        ("nagoya", "2015-01-05", {}, ("general", "fine")),
        ("sapporo", "2026-01-05", {}, ("general",)),
        ("tokyo", "2024-11-05", {}, ("general", "fine", "etf")),
        ("tokyo", "2026-01-05", {}, ("general", "fine", "etf")),
        ("tokyo", "2026-01-05", {"tick_tables": ("fine",)}, ("fine",)),
        ("nagoya", "2026-01-05", {}, ("general", "fine")),  # no source gives Nagoya an etf table
        ("nagoya", "2026-01-05", {"strict": True}, ("general", "fine", "etf")),
    ],
)
def test_the_tick_tables_that_are_asked_about(venue, day, options, tables):
    certificate, requests = sent("tick/*/1", venue=venue, day=day, **options)
    assert certificate.tick_tables == tables
    asked = [r.get("tick_table", "general") for r in requests if r["op"] != "hello"]
    assert asked == [*tables, *reversed(tables)]  # passes are repeated, last first


def test_a_start_date_that_is_a_reading_is_on_the_certificate():
    certificate, _ = sent("tick/general/1", venue="sapporo", day="2010-01-04")
    assert "ticks/general-2010.csv" in [basis.value for basis in certificate.assumed]

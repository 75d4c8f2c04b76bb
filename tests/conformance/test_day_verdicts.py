"""The certifier on auctions and whole days, against an independent engine."""

import json
from functools import partial

import pytest

from support.links import certified
from support.naive_day import NaiveDay
from yobine_conformance.certifying.certificate import Verdict
from yobine_engine.reference import Reference
from yobine_engine.server import answer
from yobine_spec.rulebook.files import load_rulebook

pytestmark = pytest.mark.usefixtures("shared_scripts")

AUCTIONS = ("itayose", "trading_day", "halts", "next_day")
GENERAL = {"tick_tables": ("general",)}


def rules(findings):
    return {finding.rule.id for finding in findings}


@pytest.mark.parametrize(
    ("venue", "day"),
    [
        ("nagoya", "2006-12-29"),
        pytest.param("sapporo", "2012-06-01", marks=pytest.mark.long),
        ("tokyo", "2026-01-06"),
    ],
)
def test_a_right_engine_conforms_even_on_readings(venue, day):
    engine = partial(NaiveDay, capabilities=[*AUCTIONS, "amend"])
    certificate = certified(engine, venue=venue, day=day, strict=True, **GENERAL)
    assert (certificate.verdict, certificate.findings) == (Verdict.CONFORMS, ())
    assert {one.name for one in certificate.capabilities if one.status == "passed"} >= {*AUCTIONS}


@pytest.mark.parametrize(
    ("day", "quirks", "readings"),
    [
        (
            "2026-01-06",
            ["loose", "newest_in_firm_first", "least_imbalance_first", "quote_outlives_its_cause"],
            {"quotes.withdrawn", "itayose.nearest"},
        ),
        (
            "2009-12-29",
            ["new_itayose", "new_deal", "new_stop"],
            # The new itayose also clears a book that the old leaves short of its quote.
            {
                "itayose.one_unit",
                "simultaneous.passes",
                "closing.unit_for_each",
                "quotes.near_side",
            },
        ),
    ],
)
def test_an_engine_that_differs_only_where_it_may_conforms(day, quirks, readings):
    engine = partial(NaiveDay, *quirks, capabilities=AUCTIONS)
    certificate = certified(engine, day=day, seed=5, **GENERAL)
    assert (certificate.verdict, rules(certificate.readings)) == (Verdict.CONFORMS, readings)


@pytest.mark.parametrize(
    ("price", "listed", "rule"),
    [
        ("605", "readings", "itayose.nearest"),
        ("607", "findings", "itayose.price"),
        ("603.5", "findings", "ticks.grid"),
    ],
)
def test_a_tie_excuses_only_a_price_that_qualifies(price, listed, rule):
    """One unit bid at 606 and one offered at 602."""

    class Elsewhere(NaiveDay):
        def itayose(self, request):
            reply = super().itayose(request)
            return reply | {"price": reply["price"] and price}

    case = "itayose/several-prices-beyond-the-reference/up"
    certificate = certified(Elsewhere, case, **GENERAL)
    assert certificate.ok == (listed == "readings")
    assert rules(getattr(certificate, listed)) <= {rule, "itayose.better_prices"}
    assert not certified(Elsewhere, case, strict=True, **GENERAL).ok


def doubting(case, change, day="2026-01-06"):
    """The findings on an engine whose last reply in a case about a reading is changed."""

    class Odd(NaiveDay):
        def answer(self, line):
            reply = json.loads(super().answer(line))
            return json.dumps(change(json.loads(line), reply) or reply)

    return rules(certified(Odd, case, day=day, **GENERAL).findings)


def trading_at(price, qty=100):
    def change(request, reply):
        if request.get("id") == "s2":
            trade = {"event": "trade", "price": price, "qty": qty, "buy": "b1", "sell": "s2"}
            return {"events": [{"event": "accepted", "id": "s2"}, trade]}
        return None

    return change


@pytest.mark.parametrize(
    ("change", "broken"),
    [
        (trading_at(600), set()),
        (trading_at(560), {"steps.immediate"}),
        (trading_at(559), {"matching.cross"}),
        (trading_at("600.5"), {"ticks.grid"}),
        (trading_at(600, qty=200), {"matching.quantity"}),
    ],
)
def test_a_reading_on_quotes_excuses_nothing_that_every_reading_forbids(change, broken):
    """A market bid for one unit is quoted at 610 when five are offered at 560."""
    assert doubting("*/a-book-that-turns-far-back*/up", change) == broken


def test_doubt_about_which_order_lapses_does_not_excuse_none_lapsing():
    def on_clock(request, reply):
        kept = [event for event in reply.get("events", []) if event["event"] != "expired"]
        return {"events": kept} if request["op"] == "clock" else None

    assert doubting("*/a-participants-orders-count*/up", on_clock) == {"conditions.expiry"}


def test_the_old_deal_is_a_reading_but_time_priority_is_not_one():
    certificate = certified(partial(NaiveDay, "no_deal"), "itayose/one-unit*", day="2009-06-01")
    assert rules(certificate.findings) == {"simultaneous.group"}


# A fault, cases that must catch it, and the rule to name.
FAULTS = [
    ("old_itayose", "itayose/other-side*", "itayose.at_price"),
    ("old_itayose", "trading_day/opening/other-side*", "itayose.at_price"),
    ("most_volume_wins", "itayose/market-orders-must*", "itayose.market_orders"),
    ("most_volume_wins", "itayose/better-prices-must*", "itayose.better_prices"),
    ("no_deal", "itayose/one-unit*", "simultaneous.group"),
    ("old_deal", "itayose/one-unit*", "simultaneous.deal"),
    ("old_deal", "itayose/random", "simultaneous.deal"),
    ("smallest_first", "itayose/largest*", "simultaneous.rank"),
    ("ties_go_to_the_last", "itayose/ties*", "simultaneous.rank"),
    ("deal_starts_afresh", "*/a-deal-resumes*", "simultaneous.resume"),
    ("quotes_make_orders_simultaneous", "*/time-priority*", "priority.time"),
    ("always_open", "*/orders-are-taken*", "hours.orders"),
    ("timers_fire_late", "*/nothing-trades-before*", "hours.sessions"),
    ("old_morning", "*/the-morning-ends*", "hours.orders"),
    ("old_entry", "*/each-order-says*", "orders.entry"),
    ("step_excludes_its_edge", "*/a-full-step*", "quotes.special"),
    ("far_limit_orders_rest", "*/a-limit-order*", "steps.resting"),
    ("old_interval", "*/a-quote-walks*", "quotes.interval"),
    ("old_interval", "trading_day/random-under-way", "quotes.interval"),
    ("passes_its_cause", "*/a-quote-stops*", "quotes.renewal"),
    ("does_not_wait", "*/an-order-beyond*", "quotes.waiting"),
    ("renews_to_the_end", "*/no-renewal*", "quotes.last_minutes"),
    ("never_clears", "*/a-book-that-clears-at*", "protocol.quote_cleared"),
    ("old_continuous_quote", "*/further-it-waits*", "quotes.continuous"),
    ("half_a_minute", "*/further-it-waits*", "quotes.continuous"),
    ("old_multi_order", "*/several-orders*", "quotes.multi_order"),
    ("old_lasting", "*/an-early-itayose*", "quotes.lasting"),
    ("on_open_stays", "*/on-open*", "conditions.on_open"),
    ("on_close_trades_early", "*/on-close-takes*", "conditions.on_close"),
    ("funari_stays", "*/funari*", "conditions.funari"),
    ("ioc_rests", "*/ioc*", "conditions.ioc"),
    ("all_lapse_at_lunch", "*/the-mornings-leftovers*", "conditions.expiry"),
    ("old_range", "*/the-day-closes*", "closing.range"),
    ("doubles_the_morning", "*/the-morning-does-not*", "closing.range"),
    ("old_pre_closing", "*/the-last-minutes*", "closing.pre_closing"),
    ("closing_orders_keep_time", "*/orders-for-the-close*", "closing.queue"),
    ("old_stop", "*/one-unit-makes*", "closing.stop_allocation"),
    ("stop_by_time", "*/market-and-limit*", "closing.stop_allocation"),
    ("old_special_execution", "*/an-imbalance*", "closing.special_execution"),
    ("edge_keeps_price", "*/an-imbalance*", "closing.special_execution"),
    ("old_halt", "halts/trading-restarts*", "halts.disclosure"),
    ("base_ignores_quotes", "next_day/the-base*", "next_day.base"),
    ("old_widening", "next_day/days-stuck*/up", "next_day.widening"),
]


@pytest.mark.parametrize(("fault", "cases", "rule"), FAULTS, ids=[f[0] for f in FAULTS])
def test_a_fault_is_found_and_named(fault, cases, rule):
    certificate = certified(partial(NaiveDay, fault), cases, day="2026-01-06", **GENERAL)
    assert (certificate.verdict, certificate.error) == (Verdict.FAILS, None)
    assert rules(certificate.findings) == {rule}


@pytest.mark.parametrize("cases", ["*/opening/other-side*", "*/a-deal-resumes-where*"])
def test_buyers_reported_as_sellers_in_an_auction_are_a_wrong_reply(cases):
    class Crossed(NaiveDay):
        def say(self, event, **fields):
            if event == "trade":
                fields["buy"], fields["sell"] = fields["sell"], fields["buy"]
            super().say(event, **fields)

    certificate = certified(Crossed, cases, day="2026-01-06", **GENERAL)
    assert (certificate.verdict, rules(certificate.findings)) == (Verdict.FAILS, {"protocol.reply"})


def test_a_wrong_deal_among_forty_is_shrunk_to_a_few():
    engine = partial(NaiveDay, "old_deal")
    (finding,) = certified(engine, "itayose/many-participants/up", **GENERAL).findings
    assert len(finding.script[0].orders) <= 5


CHANGED_IN_2010 = {
    "ticks.size": "tick/general/3000",
    "limits.width": "band/general/1000",
    "steps.renewal": "band/general/200",
    "itayose.at_price": "itayose/other-side*",
    "simultaneous.deal": "itayose/one-unit*",
    "closing.stop_allocation": "*/one-unit-makes*",
    "closing.range": "*/at-1200/the-day-closes*",
    "quotes.continuous": "*/runs/further-it-waits*",
    "orders.entry": "*/each-order-says*",
    "calendar.half_day": "*/the-mornings-leftovers*",
}


class Frozen:
    """The reference engine on a rulebook whose last entries are those in force on 2009-12-29."""

    def __init__(self, rulebook):
        self.reference = Reference(rulebook)

    def answer(self, line):
        return answer(self.reference.respond, line).decode()


@pytest.mark.parametrize("venue", ["nagoya", "sapporo"])
def test_the_rules_of_2009_12_29_fail_for_2010_01_04_on_each_change(folder, venue):
    file = folder / f"venues/{venue}.toml"
    entries = file.read_text(encoding="utf-8").split("\n[[")
    kept = [one for one in entries if one.partition("from = ")[2][:10] <= "2009-12-29"]
    file.write_text("\n[[".join(kept), encoding="utf-8")
    engine = partial(Frozen, load_rulebook(folder))
    certificate = certified(engine, *CHANGED_IN_2010.values(), venue=venue, day="2010-01-04")
    assert rules(certificate.findings) - {"hours.sessions"} == set(CHANGED_IN_2010)
    assert certified(
        engine, "itayose/one-unit*", "*/one-unit-makes*", venue=venue, day="2009-12-29"
    ).ok


def test_an_engine_that_claims_only_a_trading_day_gets_no_halt_or_amendment():
    log, engine = [], partial(NaiveDay, capabilities=["trading_day"])
    assert certified(engine, "*/up", log=log, **GENERAL).ok
    assert {json.loads(line)["op"] for line in log} == {
        "hello",
        "start",
        "order",
        "cancel",
        "clock",
    }


@pytest.mark.parametrize(("claims", "listed"), [(["tick"], False), (["tick", "trading_day"], True)])
def test_an_assumed_date_is_listed_only_if_it_was_tested(claims, listed):
    engine = partial(NaiveDay, capabilities=claims)
    certificate = certified(engine, "tick/general/1", venue="fukuoka")
    assert ("closing_steps" in [basis.subject for basis in certificate.assumed]) == listed


def test_the_assumed_length_of_a_halt_is_listed_if_halts_were_tested():
    case = "halts/trading-restarts-a-set-time-after-the-news"
    certificate = certified(NaiveDay, case, venue="sapporo", day="2020-01-06")
    assert "halt_minutes" in [basis.subject for basis in certificate.assumed]

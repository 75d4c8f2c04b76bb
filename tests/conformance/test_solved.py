"""The solver's cases: they are up to date, and take the engine every way through the rules."""

from datetime import date
from decimal import Decimal

import pytest

from support.decisions import EVERY_WAY, ways_taken
from yobine_conformance.cases import rule_sets, solved
from yobine_conformance.cases.solved import SHAPES, store
from yobine_conformance.cases.solved.__main__ import every_kind_of_day, stages_of
from yobine_conformance.cases.solved.shape import stage_for
from yobine_engine.reference import Reference
from yobine_spec.errors import DecisionNeeded
from yobine_spec.rulebook.files import load_rulebook

DAYS = [
    ("nagoya", date(2026, 1, 6)),
    ("nagoya", date(2011, 6, 30)),
    ("sapporo", date(2009, 1, 5)),
    ("sapporo", date(2015, 12, 30)),
    ("jasdaq", date(2003, 5, 2)),
    ("jasdaq", date(2003, 5, 6)),
]
OUT_OF_REACH = {
    "the engine, or the rule's own caller, has ruled this out before it asks": (
        "crosses: incoming.side is not resting.side: False",
        "trade_price: resting.price is None: True",
        "in_limit_row: row.at_least <= price: False",
        "in_tick_row: row.above < price: False",
        "tick_below: price > 1: False",
        "may_change: takes_applications(terms, time): False",
        "may_withdraw: time < terms.closes: False",
        "may_sell_short: price is None: True",
        "scheduled_phase: time < session.accepts: True",
        "meets: incoming.order.side is resting.order.side: True",
        "would_cross: facing: False",
        "would_cross: other.is_quote: False",
        "would_cross: quote.order.side is not other.order.side: False",
    ),
    "the engine tries only prices that no side presses past, and there these hold": (
        "fills_better_prices: depth.market_bids + over <= traded: False",
        "fills_better_prices: depth.market_offers + under <= traded: False",
        "fills_better_prices: offers_fill: False",
        "fills_market_orders: max(depth.market_offers, depth.market_bids) <= volume(depth, price):"
        " False",
        "qualifies: fills_better_prices(depth, price): False",
        "qualifies: fills_market_orders(depth, price): False",
    ),
    "no reply in the protocol shows it": (
        *(
            f"is_a_small_margin_sale: {test}: {way}"
            for test in ("on_margin", "qualified", "units + other_units <= MOST_EXEMPT_UNITS")
            for way in (True, False)
        ),
        *(f"outranks: queue_place(order) < queue_place(other): {way}" for way in (True, False)),
        "short_sale_base: has_no_formula(eve.action): True",
        "short_sale_base: price is None: True",
    ),
    "no source says what the reply is, so no engine is asked": (
        "is_base_price: base >= LOWEST_PRICE: False",
        "is_base_price: on_grid(ticks, base): False",
        "nearest_tick: base >= LOWEST_PRICE: False",
        "nearest_tick: halves <= 0: True",
        "admission_faults: order.price is None: True",
        "has_no_formula: action is Action.SPIN_OFF: True",
    ),
}


@pytest.fixture(scope="module")
def days(rulebook):
    return list(every_kind_of_day(rulebook))


def shape_called(name):
    return next(shape for shape in SHAPES if shape.name == name)


@pytest.mark.parametrize("shape", SHAPES, ids=lambda shape: shape.name)
def test_every_era_has_its_inputs_stored_and_the_model_allows_each(days, shape):
    stages = stages_of(shape, days)
    assert stages and stages.keys() <= store.stored(shape).keys(), "run `make solve`"
    for stage in stages.values():
        for given in set(store.inputs(shape, stage).values()):
            shape.model(stage, given)  # raises if an assumption is not met


def test_the_engine_is_taken_both_ways_at_every_decision_that_it_can_be(rulebook, monkeypatch):
    cases = [case for day in DAYS for case in solved.cases(rule_sets(rulebook, *day, ()))]
    with ways_taken(monkeypatch) as taken:
        for case in cases:
            engine = Reference(rulebook)
            for request in case.script:
                try:
                    engine.respond(request)
                except DecisionNeeded:
                    assert request.op == "base_price"
    missed = {f"{decision}: {way}" for decision, way in EVERY_WAY - taken}
    # The date is the user's choice and not the solver's.
    missed = {way for way in missed if not way.startswith("is_trading_day")}
    assert missed == {way for ways in OUT_OF_REACH.values() for way in ways}


@pytest.mark.parametrize("name", ["crossing", "sale", "resting"])
def test_solving_again_gives_what_is_stored(rulebook, name):
    shape, stage = (
        shape_called(name),
        stage_for(rulebook.rules("tokyo", date(2026, 1, 5), "general")),
    )
    stored = store.stored(shape)[store.digest(shape, stage)]
    assert bytes(store.solve(shape, stage)) == bytes(stored)


def test_an_edited_table_is_solved_for_its_own_edges(edit, monkeypatch):
    monkeypatch.setattr(solved, "SHAPES", [shape_called("tick")])
    rulebook = load_rulebook(edit("ticks/general-2010.csv", "\n3000,", "\n2500,"))
    cases = solved.cases(rule_sets(rulebook, "tokyo", date(2026, 1, 5), ("general",)))
    prices = {case.script[0].price for case in cases}
    assert {Decimal("2499.9"), Decimal(2500), Decimal("2500.1")} <= prices
    assert Decimal(3000) not in prices


def test_an_id_says_which_decision_a_case_is_for(rulebook):
    cases = {c.id: c for c in solved.cases(rule_sets(rulebook, "tokyo", date(2026, 1, 5), ()))}
    edge = cases["tick/solved/general/in-tick-row.3-at-3000-equal"]
    assert edge.script[0].price == 3000 and "ticks.size" in edge.rules

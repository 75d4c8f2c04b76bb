"""No theorem merely restates its rule: for each, a change to the spec's source refutes it."""

import pytest
from msgspec.structs import replace

from support.auction_breaks import BREAKS_OF_AUCTIONS
from support.maker_breaks import BREAKS_OF_MAKERS
from support.mutation import mutated
from support.notice_breaks import BREAKS_OF_NOTICES
from yobine_proofs import prover
from yobine_proofs.prover import prove
from yobine_proofs.results import Outcome
from yobine_proofs.search import Search
from yobine_proofs.theorems import CLAIMS
from yobine_spec import allocation, amendments, limits, matching, orders, priority, steps, ticks
from yobine_spec.registry import RULES

THEOREMS = {claim.name: claim for claim in CLAIMS if claim.kind == "theorem"}

# A theorem, then the function to break, the text to take out and the text to put in.
BREAKS = [
    ("tick_rows_have_no_gap_or_overlap", ticks.in_tick_row, "price <= row", "price < row"),
    ("tick_rows_have_no_gap_or_overlap", ticks.in_tick_row, "above < price", "above <= price"),
    ("tick_never_shrinks", ticks.tick_size, "return row.tick", "return row.tick % 1000 + 1"),
    ("tick_edges_lie_on_both_grids", ticks.tick_size, "return row.tick", "return row.tick * 7"),
    ("rounding_up_gives_the_nearest_grid_price", ticks.ceil_to_tick, "-price %", "price %"),
    (
        "rounding_up_gives_the_nearest_grid_price",
        ticks.ceil_to_tick,
        "+ -price % tick_size(ticks, price)",
        "+ -price % (2 * tick_size(ticks, price))",
    ),
    ("rounding_down_gives_the_nearest_grid_price", ticks.floor_to_tick, "price - ", "price + "),
    ("rounding_down_gives_the_nearest_grid_price", ticks.on_grid, "== 0", "<= 1"),
    ("a_tick_up_and_a_tick_down_cancel", ticks.tick_above, "price + 1", "price"),
    ("limit_rows_have_no_gap_or_overlap", limits.in_limit_row, "price < row", "price <= row"),
    ("width_never_shrinks", limits.limit_width, ").width", ").width - base // 100"),
    ("limit_edges_lie_on_both_grids", ticks.tick_size, "return row.tick", "return row.tick * 3"),
    ("band_brackets_the_base", limits.floored, "max(price, LOWEST_PRICE)", "price"),
    ("band_brackets_the_base", limits.lower_limit, "base - widened", "base + widened"),
    ("band_brackets_the_base", limits.is_base_price, "base >= LOWEST_PRICE and ", ""),
    ("upper_limit_is_on_the_grid", limits.upper_limit, "ceil_to_tick(ticks, ", "("),
    ("lower_limit_is_on_the_grid", limits.widened_width, "* multiple", "* multiple + multiple - 1"),
    ("upper_limit_never_falls", limits.limit_width, "return ", "return 2_000_000_000 - "),
    ("upper_limit_covers_the_width_and_no_more", limits.upper_limit, "base + ", "base + 1 + "),
    ("widening_moves_one_limit_outward", limits.widened_width, " * multiple", ""),
    (
        "widening_moves_one_limit_outward",
        limits.daily_band,
        "base, widen_lower)",
        "base, widen_upper)",
    ),
    ("step_never_shrinks", steps.renewal_step, ".step", ".step % 1000"),
    ("step_is_at_least_one_tick", steps.renewal_step, ".step", ".step // 100"),
    ("two_steps_fit_in_the_width", steps.renewal_step, ".step", ".width"),
    (
        "a_range_ends_on_the_grid_inside_the_band",
        steps.price_range,
        "min(centre + reach, band.upper)",
        "centre + reach",
    ),
    ("a_range_ends_on_the_grid_inside_the_band", steps.price_range, "floor_to_tick(ticks, ", "("),
    ("a_rise_of_one_tick_needs_no_quote", steps.immediate_range, "renewal_step(limits, last)", "0"),
    ("a_rise_of_one_tick_needs_no_quote", steps.sweep_range, "2 * renewal", "0 * renewal"),
    (
        "an_order_resting_quietly_pays_no_more_than_the_range",
        steps.rests_without_a_quote,
        "<= immediate.upper",
        ">= immediate.lower",
    ),
    (
        "an_anchor_holds_for_one_minute",
        steps.anchor_after,
        "return anchor\n",
        "return Anchor(anchor.price, time)\n",
    ),
    ("the_limits_are_the_last_prices_accepted", limits.in_band, "price <= band", "price < band"),
    ("the_limits_are_the_last_prices_accepted", orders.within_limits, "is None", "is not None"),
    ("the_limits_are_the_last_prices_accepted", orders.in_whole_lots, "qty > 0", "qty > lot"),
    (
        "an_id_that_can_be_cancelled_cannot_be_reused",
        orders.order_faults,
        "is_open(standing) or ",
        "",
    ),
    (
        "the_limits_are_the_last_prices_accepted",
        orders.order_faults,
        "not within_limits(band, order.price)",
        "False",
    ),
    (
        "accepted_orders_make_only_valid_trades",
        orders.order_faults,
        " and not on_grid(ticks, order.price)",
        " and False",
    ),
    ("an_anchor_holds_for_one_minute", steps.anchor_after, "< ANCHOR_LIFE", "< 0"),
    (
        "a_range_ends_on_the_grid_inside_the_band",
        steps.price_range,
        "min(centre +",
        "min(band.lower +",
    ),
    ("priority_is_a_strict_order", priority.outranks, ") < queue", ") <= queue"),
    ("priority_is_total", priority.queue_place, "order.arrival", "0"),
    ("priority_ignores_size", priority.queue_place, "order.arrival", "order.arrival - order.qty"),
    (
        "an_order_ahead_accepts_any_price_that_one_behind_does",
        priority.price_rank,
        "Side.BUY",
        "Side.SELL",
    ),
    (
        "an_order_ahead_accepts_any_price_that_one_behind_does",
        priority.price_rank,
        "return 0, 0",
        "return 2, 0",
    ),
    ("only_a_better_price_overtakes", priority.queue_place, "order.arrival", "-order.arrival"),
    (
        "orders_cross_when_some_price_suits_both",
        matching.crosses,
        "trade_price(resting))",
        "trade_price(resting) + 1)",
    ),
    ("no_trade_goes_through_a_limit", matching.crosses, " and accepts", " or accepts"),
    ("no_trade_goes_through_a_limit", matching.trade_price, "return resting.price", "return 1"),
    ("matching_may_stop_at_the_first_miss", matching.accepts, "price <= order", "price == order"),
    ("a_trade_finishes_an_order_and_overfills_none", matching.trade_quantity, "min(", "max("),
    ("a_partial_fill_keeps_its_place", matching.after_fill, "order.arrival", "order.arrival + 1"),
    ("trading_leaves_no_odd_lot", matching.trade_quantity, "resting.qty)", "resting.qty, 50)"),
    (
        "a_reduction_moves_no_order_in_the_queue",
        amendments.amended,
        " and is_new_price(order, price)",
        "",
    ),
    ("a_reduction_moves_no_order_in_the_queue", amendments.reduced, "order.arrival", "qty"),
    ("no_amendment_jumps_a_queue", amendments.repriced, "qty, arrival)", "qty, order.arrival)"),
    ("an_amendment_is_no_way_round_the_checks", amendments.is_increase, " > ", " < "),
    (
        "an_amendment_is_no_way_round_the_checks",
        amendments.amendment_faults,
        "band, after.price",
        "band, before.price",
    ),
    *BREAKS_OF_AUCTIONS,
    *BREAKS_OF_NOTICES,
    *BREAKS_OF_MAKERS,
]


def until_refuted(discharge):
    """One refuted table refutes the theorem, whatever becomes of the tables after it."""
    latest = None

    def once_more(*arguments):
        nonlocal latest
        if latest is None or latest.outcome is not Outcome.REFUTED:
            latest = discharge(*arguments)
        return latest

    return once_more


@pytest.mark.parametrize(
    ("name", "function", "old", "new"), BREAKS, ids=[f"{b[0]}-{b[1].__name__}" for b in BREAKS]
)
def test_a_broken_rule_is_refuted(rulebook, tmp_path, monkeypatch, name, function, old, new):
    # Any counterexample will do. Among fractions, finding the smallest can take minutes.
    monkeypatch.setattr(Search, "_shrunk", lambda _, model: model)
    monkeypatch.setattr(prover, "discharge", until_refuted(prover.discharge))
    one_venue = replace(rulebook, venues={"nagoya": rulebook.venues["nagoya"]}, tick_tables={})
    with mutated(function, old, new, tmp_path):
        report = prove(one_venue, [THEOREMS[name]])
    assert (report.ok, report.claims[0].outcome) == (False, Outcome.REFUTED)


def test_the_sum_of_an_allocation_does_not_take_its_denominator_on_trust(rulebook, tmp_path):
    """The solver finds no counterexample to this one in good time, but it must find no proof."""
    claim = THEOREMS["an_allocation_sums_to_the_total"]
    with mutated(allocation.pool_after, ", asked - first_units)", ", asked)", tmp_path):
        assert not prove(rulebook, [claim], seconds_each=5).ok


def test_every_theorem_has_been_seen_to_fail():
    assert {name for name, *_ in BREAKS} == set(THEOREMS)


def test_which_rules_have_no_theorem():
    """Each of these is a bare fact, of which a theorem could only be a copy. Cases hold them."""
    proved_about = {predicate for claim in THEOREMS.values() for predicate in claim.about}
    unproved = {RULES[predicate].id for predicate in set(RULES) - proved_about}
    assert {id for id in unproved if not id.startswith(("calendar.", "conditions."))} == {
        *("orders.id_reuse", "orders.entry", "halts.disclosure", "quotes.last_minutes"),
        *("closing.pre_closing", "closing.queue"),
        *("base.which_dividend", "bars.abnormal_trading"),
        *("makers.qualification", "makers.prohibited", "makers.withdrawal", "makers.small_orders"),
        *("makers.quotes_shown", "makers.halt_changes", "jasdaq.own_shares", "jasdaq.same_day"),
    }

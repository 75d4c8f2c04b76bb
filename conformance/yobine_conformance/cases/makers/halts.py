"""Cases for `maker_controls`: the matching halt, and changes to it."""

from collections.abc import Iterator

from msgspec.structs import replace

from yobine_conformance.cases.makers.desk import MakerDesk, Scenario
from yobine_spec.maker_conduct import Measure
from yobine_spec.protocol.makers import HaltTerms
from yobine_spec.units import MINUTE, SECOND, Time, show_time
from yobine_spec.variants import MakerVariants

_MINUTES = 7


def a_trade_at_a_bound_halts_matching_for_its_time(desk: MakerDesk) -> None:
    desk.start(desk.bound_at(3, _MINUTES))
    _trade_at(desk, 2)
    _wait_out(desk, _trade_at(desk, 3) + _MINUTES * MINUTE)


def a_trade_beyond_a_bound_halts_matching(desk: MakerDesk) -> None:
    desk.start(desk.bound_at(3, _MINUTES))
    _wait_out(desk, _trade_at(desk, 4) + _MINUTES * MINUTE)


def a_halt_stops_the_order_that_causes_it(desk: MakerDesk) -> None:
    desk.start(desk.bound_at(3, _MINUTES))
    desk.quote("M1", 3)
    desk.quote("M2", 3)
    desk.order("A", 3, 2)


def what_a_halt_held_back_trades_by_priority(desk: MakerDesk) -> None:
    desk.start(desk.bound_at(3, _MINUTES))
    ends = _trade_at(desk, 3) + _MINUTES * MINUTE
    desk.quote("M1", 1)
    desk.order("A", 1)
    desk.order("B", 2)
    desk.clock(ends)


def nothing_matches_in_a_span_without_matching(desk: MakerDesk) -> None:
    begins, ends = desk.now + MINUTE, desk.now + 5 * MINUTE
    desk.start(HaltTerms(no_matching=(show_time(begins), show_time(ends))))
    _trade_at(desk, 2)
    desk.now = begins - desk.pace * 2
    _wait_out(desk, ends)


def the_association_changes_the_bounds_and_the_time(desk: MakerDesk) -> None:
    desk.start(desk.bound_at(3, _MINUTES))
    desk.change_halt(desk.bound_at(4, 2))
    _trade_at(desk, 3)
    if desk.ladder.rules.maker_variants.halt_changes:
        _wait_out(desk, _trade_at(desk, 4) + 2 * MINUTE)
    else:
        _wait_out(desk, desk.now + _MINUTES * MINUTE)


def the_association_changes_the_span_without_matching(desk: MakerDesk) -> None:
    ends = desk.now + 5 * MINUTE
    desk.change_halt(HaltTerms(no_matching=(show_time(desk.now), show_time(ends))))
    _wait_out(desk, ends)


def a_change_needs_an_unruly_market(desk: MakerDesk) -> None:
    desk.change_halt(desk.bound_at(3, _MINUTES), unruly=False)
    _trade_at(desk, 3)
    _trade_at(desk, 2)


def nothing_of_any_kind_trades_in_a_halt(desk: MakerDesk) -> None:
    desk.start(desk.bound_at(3, _MINUTES))
    _trade_at(desk, 3)
    desk.order("A", 1)
    desk.quote("M2", 1)
    desk.order("M2", 1)
    desk.quote_against("M3", 1)


def a_quote_that_comes_second_starts_a_halt(desk: MakerDesk) -> None:
    desk.start(desk.bound_at(3, _MINUTES))
    desk.order("M1", 3)
    desk.quote("M1", 3)
    _trade_at(desk, 2)


def a_trade_between_quotes_starts_a_halt(desk: MakerDesk) -> None:
    desk.start(desk.bound_at(3, _MINUTES))
    desk.quote("M2", 3)
    desk.quote_against("M3", 3)
    _trade_at(desk, 2)


def the_book_outlasts_a_halt_that_no_clock_ends(desk: MakerDesk) -> None:
    desk.start(desk.bound_at(3, _MINUTES))
    desk.quote_against("M2", 0)
    desk.now = _trade_at(desk, 3) + _MINUTES * MINUTE
    desk.join("B", 0)


def cancels_and_new_quotes_count_in_a_halt(desk: MakerDesk) -> None:
    desk.start(desk.bound_at(3, _MINUTES))
    desk.now += SECOND // 2
    gone = desk.order("B", 2)
    ends = _trade_at(desk, 3) + _MINUTES * MINUTE
    desk.cancel(gone)
    desk.quote("M1", 0)
    _wait_out(desk, ends)


def a_span_that_ends_within_a_halt(desk: MakerDesk) -> None:
    _halt_with_a_span(desk, _MINUTES - 2)


def a_span_that_outlasts_a_halt(desk: MakerDesk) -> None:
    _halt_with_a_span(desk, _MINUTES + 2)


def _halt_with_a_span(desk: MakerDesk, minutes: int) -> None:
    begins, ends = desk.now + MINUTE, desk.now + minutes * MINUTE
    span = show_time(begins), show_time(ends)
    desk.start(replace(desk.bound_at(3, _MINUTES), no_matching=span))
    _wait_out(desk, max(ends, _trade_at(desk, 3) + _MINUTES * MINUTE))


def a_change_leaves_a_halt_that_is_on(desk: MakerDesk) -> None:
    desk.start(desk.bound_at(3, _MINUTES))
    ends = _trade_at(desk, 3) + _MINUTES * MINUTE
    desk.change_halt(HaltTerms(minutes=2))
    _wait_out(desk, ends)


def changes_can_narrow_and_keep_the_other_terms(desk: MakerDesk) -> None:
    begins, ends = desk.now + 30 * MINUTE, desk.now + 40 * MINUTE
    desk.start(HaltTerms(no_matching=(show_time(begins), show_time(ends))))
    desk.change_halt(desk.bound_at(3))
    desk.change_halt(HaltTerms(minutes=2))
    _wait_out(desk, _trade_at(desk, 3) + 2 * MINUTE)
    desk.now = begins
    _wait_out(desk, ends)


def a_halt_opens_no_view_and_a_view_can_end_it(desk: MakerDesk) -> None:
    desk.start(desk.bound_at(3, _MINUTES))
    desk.order("B", 0)
    ends = _trade_at(desk, 3) + _MINUTES * MINUTE
    _trade_at(desk, 2)
    desk.view("B")
    desk.now = ends
    desk.view("A")


def a_suspension_counts_in_a_halt(desk: MakerDesk) -> None:
    desk.start(desk.bound_at(3, _MINUTES))
    ends = _trade_at(desk, 3) + _MINUTES * MINUTE
    _trade_at(desk, 2)
    desk.find("M1")
    desk.sanction("M1", Measure.SUSPEND)
    desk.clock(ends)


def _trade_at(desk: MakerDesk, level: int) -> Time:
    desk.quote("M1", level)
    desk.order("A", level)
    return desk.now


def _wait_out(desk: MakerDesk, ends: Time) -> None:
    _trade_at(desk, 2)
    desk.clock(ends - 1)
    desk.clock(ends)


def scenarios(variants: MakerVariants) -> Iterator[Scenario]:
    yield from (
        a_trade_at_a_bound_halts_matching_for_its_time,
        a_trade_beyond_a_bound_halts_matching,
        a_halt_stops_the_order_that_causes_it,
        what_a_halt_held_back_trades_by_priority,
        nothing_matches_in_a_span_without_matching,
        the_association_changes_the_bounds_and_the_time,
        the_association_changes_the_span_without_matching,
        a_change_needs_an_unruly_market,
        nothing_of_any_kind_trades_in_a_halt,
        a_quote_that_comes_second_starts_a_halt,
        a_trade_between_quotes_starts_a_halt,
        the_book_outlasts_a_halt_that_no_clock_ends,
        cancels_and_new_quotes_count_in_a_halt,
        a_span_that_ends_within_a_halt,
        a_span_that_outlasts_a_halt,
        a_change_leaves_a_halt_that_is_on,
        changes_can_narrow_and_keep_the_other_terms,
    )
    if variants.prohibitions:
        yield a_suspension_counts_in_a_halt
    if variants.private_orders:
        yield a_halt_opens_no_view_and_a_view_can_end_it

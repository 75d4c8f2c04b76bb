"""Cases for `maker_controls`: findings, measures, the matching halt, and the rarer commands."""

from collections.abc import Iterator

from yobine_conformance.cases.makers.desk import MakerDesk, Scenario
from yobine_spec.maker_conduct import Measure, Misconduct
from yobine_spec.maker_messages import HaltTerms
from yobine_spec.units import MINUTE, Time, show_time
from yobine_spec.variants import MakerVariants

_MINUTES = 7


def an_order_at_market_is_refused(desk: MakerDesk) -> None:
    desk.quote("M1", 2)
    desk.order("A", None)


def a_cancelled_quote_is_gone(desk: MakerDesk) -> None:
    desk.cancel(desk.quote("M1", 2))
    desk.order("A", 2)


def a_reduced_order_keeps_its_place(desk: MakerDesk) -> None:
    first = desk.order("A", 2, 3)
    desk.order("B", 2)
    desk.reduce(first, 1)
    desk.quote("M1", 2, 3)


def findings_are_against_makers_and_do_not_stop_them(desk: MakerDesk) -> None:
    desk.quote("M1", 2)
    for act in Misconduct:
        desk.find("M1", act)
    desk.find("A")
    desk.order("B", 2)
    desk.quote("M1", 2)


def a_measure_needs_a_finding_against_that_maker(desk: MakerDesk) -> None:
    desk.find("M2")
    for measure in Measure:
        desk.sanction("M1", measure)
    desk.quote("M1", 2)


def a_suspended_maker_has_no_quotes_until_it_is_reinstated(desk: MakerDesk) -> None:
    _stop_a_maker(desk, Misconduct.STALE_QUOTES, Measure.SUSPEND)


def a_disqualified_maker_is_not_reinstated(desk: MakerDesk) -> None:
    _stop_a_maker(desk, Misconduct.IMPROPER_DEALING, Measure.DISQUALIFY)


def _stop_a_maker(desk: MakerDesk, act: Misconduct, measure: Measure) -> None:
    desk.quote("M1", 2)
    desk.quote_against("M1", 0)
    desk.quote("M2", 2)
    desk.join("M1", 4)
    desk.find("M1", act)
    desk.sanction("M1", measure)
    desk.order("A", 2, 3)
    desk.join("B", 0)
    desk.quote("M1", 2)
    desk.sanction("M1", Measure.REINSTATE)
    desk.quote("M1", 2)
    desk.quote_against("M3", 1)


def a_disqualified_makers_desk_sees_only_its_own(desk: MakerDesk) -> None:
    desk.order("A", 2)
    desk.order("M1", 2, 2)
    desk.find("M1", Misconduct.BREACH_OF_DUTY)
    desk.sanction("M1", Measure.DISQUALIFY)
    desk.view("M1", "market_making")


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
        an_order_at_market_is_refused,
        a_cancelled_quote_is_gone,
        a_reduced_order_keeps_its_place,
        a_trade_at_a_bound_halts_matching_for_its_time,
        a_trade_beyond_a_bound_halts_matching,
        a_halt_stops_the_order_that_causes_it,
        what_a_halt_held_back_trades_by_priority,
        nothing_matches_in_a_span_without_matching,
        the_association_changes_the_bounds_and_the_time,
        the_association_changes_the_span_without_matching,
        a_change_needs_an_unruly_market,
        findings_are_against_makers_and_do_not_stop_them,
        a_measure_needs_a_finding_against_that_maker,
    )
    if variants.prohibitions:
        yield a_suspended_maker_has_no_quotes_until_it_is_reinstated
        yield a_disqualified_maker_is_not_reinstated
    if variants.prohibitions and variants.private_orders:
        yield a_disqualified_makers_desk_sees_only_its_own

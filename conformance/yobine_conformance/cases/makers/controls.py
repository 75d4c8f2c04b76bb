"""Cases for `maker_controls`: findings, measures, and the rarer commands."""

from collections.abc import Iterator

from yobine_conformance.cases.makers.desk import MakerDesk, Scenario
from yobine_spec.maker_conduct import Measure, Misconduct
from yobine_spec.variants import MakerVariants


def an_order_at_market_is_refused(desk: MakerDesk) -> None:
    desk.quote("M1", 2)
    desk.order("A", None)


def a_cancelled_quote_is_gone(desk: MakerDesk) -> None:
    desk.quote_against("M1", 0)
    desk.cancel(desk.quote("M1", 2))
    desk.order("A", 2)
    desk.join("B", 0)


def a_replaced_quote_cannot_be_cancelled(desk: MakerDesk) -> None:
    old = desk.quote("M1", 1)
    desk.quote("M1", 2)
    desk.cancel(old)
    desk.order("A", 2)


def there_is_no_daily_limit(desk: MakerDesk) -> None:
    desk.spread_over(100, 900)
    desk.order("A", 0)
    desk.quote("M1", 899)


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


def a_suspended_maker_sees_as_before(desk: MakerDesk) -> None:
    desk.order("A", 2)
    desk.order("M1", 2, 2)
    _measure(desk, "M1", Measure.SUSPEND)
    desk.view("M1", "market_making")
    desk.view("M1")


def a_stopped_makers_firm_still_trades_as_a_member(desk: MakerDesk) -> None:
    for maker, measure in (("M1", Measure.SUSPEND), ("M2", Measure.DISQUALIFY)):
        ids = [desk.order(maker, 2) for _ in range(2)]
        _measure(desk, maker, measure)
        desk.cancel(ids[1])
        desk.order(maker, 2)
        desk.quote("M3", 2, 2)


def each_maker_has_its_own_measures_and_lapsed_quotes_stay_gone(desk: MakerDesk) -> None:
    for maker in ("M2", "M1"):
        desk.quote(maker, 2)
        _measure(desk, maker, Measure.SUSPEND)
    desk.quote("M2", 3)
    desk.sanction("M1", Measure.REINSTATE)
    desk.order("A", 2)
    desk.quote("M2", 2)
    _measure(desk, "M2", Measure.DISQUALIFY)
    desk.find("M2")
    desk.order("M1", 2)
    desk.quote("M1", 2)
    desk.sanction("M1", Measure.SUSPEND)


def start_forgets_findings_and_measures(desk: MakerDesk) -> None:
    _measure(desk, "M1", Measure.SUSPEND)
    desk.start()
    desk.quote("M1", 2)
    desk.sanction("M1", Measure.SUSPEND)


def _measure(desk: MakerDesk, maker: str, measure: Measure) -> None:
    desk.find(maker)
    desk.sanction(maker, measure)


def scenarios(variants: MakerVariants) -> Iterator[Scenario]:
    yield from (
        an_order_at_market_is_refused,
        there_is_no_daily_limit,
        a_cancelled_quote_is_gone,
        a_replaced_quote_cannot_be_cancelled,
        a_reduced_order_keeps_its_place,
        findings_are_against_makers_and_do_not_stop_them,
        a_measure_needs_a_finding_against_that_maker,
    )
    if variants.prohibitions:
        yield a_suspended_maker_has_no_quotes_until_it_is_reinstated
        yield a_disqualified_maker_is_not_reinstated
        yield a_stopped_makers_firm_still_trades_as_a_member
        yield each_maker_has_its_own_measures_and_lapsed_quotes_stay_gone
        yield start_forgets_findings_and_measures
    if variants.prohibitions and variants.private_orders:
        yield a_disqualified_makers_desk_sees_only_its_own
        yield a_suspended_maker_sees_as_before

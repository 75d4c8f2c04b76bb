"""Simultaneous orders in a day."""

from yobine_conformance.cases.day.desk import DayDesk, Scenario
from yobine_spec.conditions import Condition
from yobine_spec.units import MINUTE, Price


def rivals(desk: DayDesk, price: Price | None = None) -> list[str]:
    """Three participants at one price, whose order by size is not their order by time."""
    return [
        desk.push(price or desk.centre, lots, firm)
        for firm, lots in (("C", 7), ("A", 13), ("B", 3))
    ]


def reduced_order_ranks_by_what_is_left(desk: DayDesk) -> None:
    desk.before_the_open()
    desk.amend(rivals(desk)[1], lots=2)
    desk.meet(desk.at())
    desk.open()


def orders_are_simultaneous_until_the_first_price(desk: DayDesk) -> None:
    desk.before_the_open()
    desk.push(desk.at(), 2)
    desk.clock(desk.morning.opens + MINUTE)
    desk.push(desk.at(), 3)
    desk.meet(desk.at(), 3)


def one_unit_each_in_turn(desk: DayDesk) -> None:
    desk.before_the_open()
    rivals(desk)
    desk.meet(desk.at(), 12)
    desk.open()


def _partly_dealt(desk: DayDesk) -> None:
    desk.before_the_open()
    rivals(desk)
    desk.meet(desk.at(), 2)
    desk.open()


def a_deal_resumes_where_it_stopped(desk: DayDesk) -> None:
    _partly_dealt(desk)
    for lots in (1, 1, 7, 2):
        desk.meet(desk.at(), lots)


def a_price_that_did_not_open_is_dealt_too(desk: DayDesk) -> None:
    desk.before_the_open()
    rivals(desk, desk.at(ticks=-1))
    desk.push(desk.at())
    desk.meet(desk.at())
    desk.open()
    desk.meet(desk.at(ticks=-1), 5)


def the_group_comes_before_later_orders(desk: DayDesk) -> None:
    desk.before_the_open()
    rivals(desk)
    desk.meet(desk.at(), 3)
    desk.open()
    desk.push(desk.at(), 30, "C")
    desk.push(desk.at(), 40)
    desk.meet(desk.at(), 19)
    desk.meet(desk.at(), 3)


def the_ranking_stands_after_a_cancel(desk: DayDesk) -> None:
    desk.before_the_open()
    desk.push(desk.at(), 4, "A")
    desk.push(desk.at(), 7, "B")
    second = desk.push(desk.at(), 5, "A")
    desk.push(desk.at(ticks=1))
    desk.meet(desk.at(ticks=1))
    desk.open()
    desk.cancel(second)
    desk.meet(desk.at())


def a_deal_gives_nothing_that_was_cancelled(desk: DayDesk) -> None:
    desk.before_the_open()
    desk.push(desk.at(), 2, "A")
    desk.push(desk.at(), 9, "B")
    second = desk.push(desk.at(), 8, "A")
    desk.trade(desk.at(ticks=1))
    desk.open()
    desk.cancel(second)
    desk.meet(desk.at(), 8)


def a_deal_that_ends_in_the_third_pass(desk: DayDesk) -> None:
    desk.before_the_open()
    desk.push(desk.at(), 13)
    desk.push(desk.at(), 25)
    desk.meet(desk.at(), 21)
    desk.open()


def the_mornings_leftovers_are_simultaneous(desk: DayDesk) -> None:
    desk.under_way()
    rivals(desk)
    desk.now = desk.final.opens - MINUTE
    desk.push(desk.at(), 9)
    desk.meet(desk.at(), 6)
    desk.clock(desk.final.opens)


def a_participants_orders_are_totalled(desk: DayDesk) -> None:
    desk.before_the_open()
    desk.push(desk.at(), 3, "B")
    for _ in ("automatic", "manual"):
        desk.push(desk.at(), 2, "A")
    desk.meet(desk.at())
    desk.open()


def ties_go_by_the_record(desk: DayDesk) -> None:
    desk.before_the_open()
    for firm in "BCA":
        desk.push(desk.at(), 4, firm)
    desk.meet(desk.at(), 4)
    desk.open()


def a_unit_is_the_issues_own(desk: DayDesk) -> None:
    desk.lot *= 10
    _partly_dealt(desk)


def orders_under_an_opening_quote_are_simultaneous(desk: DayDesk) -> None:
    desk.before_the_open()
    desk.push(None)
    desk.push(desk.at(1), 4)
    desk.clock(desk.morning.opens + MINUTE)
    desk.push(desk.at(1), 7)
    desk.meet(desk.at(1), 4)


def a_deal_resumes_at_a_close(desk: DayDesk) -> None:
    _partly_dealt(desk)
    desk.meet(None, 2, condition=Condition.ON_CLOSE)
    desk.clock(desk.morning.closes)


def a_deal_resumes_after_a_quote(desk: DayDesk) -> None:
    _partly_dealt(desk)
    desk.trade(desk.at(1))
    desk.trade(desk.at(1, 5))
    desk.now += 2 * MINUTE
    desk.meet(None, 2)
    desk.wait(desk.interval)


def the_mornings_group_is_ranked_afresh(desk: DayDesk) -> None:
    _partly_dealt(desk)
    desk.now = desk.final.opens - MINUTE
    desk.push(desk.at(), 9)
    desk.meet(desk.at(), 2)
    desk.clock(desk.final.opens)


def a_morning_with_no_trade_joins_the_afternoons_group(desk: DayDesk) -> None:
    desk.before_the_open()
    rivals(desk)
    desk.now = desk.final.opens - MINUTE
    desk.push(desk.at(), 9)
    desk.meet(desk.at(), 6)
    desk.clock(desk.final.opens)


MORNING: tuple[Scenario, ...] = (
    reduced_order_ranks_by_what_is_left,
    orders_are_simultaneous_until_the_first_price,
    one_unit_each_in_turn,
    a_deal_resumes_where_it_stopped,
    a_price_that_did_not_open_is_dealt_too,
    the_group_comes_before_later_orders,
    the_ranking_stands_after_a_cancel,
    a_deal_gives_nothing_that_was_cancelled,
    a_deal_that_ends_in_the_third_pass,
    a_participants_orders_are_totalled,
    ties_go_by_the_record,
    a_unit_is_the_issues_own,
    orders_under_an_opening_quote_are_simultaneous,
    a_deal_resumes_at_a_close,
    a_deal_resumes_after_a_quote,
)
AFTERNOON: tuple[Scenario, ...] = (
    the_mornings_leftovers_are_simultaneous,
    the_mornings_group_is_ranked_afresh,
    a_morning_with_no_trade_joins_the_afternoons_group,
)

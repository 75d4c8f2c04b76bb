"""The pre-open, both opens, and lunch."""

from yobine_conformance.cases.day.desk import INSTANT, DayDesk, Scenario
from yobine_spec.conditions import Condition
from yobine_spec.units import MINUTE, SECOND


def nothing_trades_before_the_open(desk: DayDesk) -> None:
    desk.before_the_open()
    desk.meet(desk.at(ticks=2))
    desk.push(desk.at(ticks=2))
    desk.until(desk.morning.opens)


def a_request_at_the_open_comes_after_it(desk: DayDesk) -> None:
    desk.before_the_open()
    desk.meet(desk.at(), 3)
    desk.push(desk.at())
    desk.now = desk.morning.opens
    desk.push(desk.at(ticks=3))


def all_trade_at_one_price(desk: DayDesk) -> None:
    desk.before_the_open()
    for ticks, lots in ((-2, 1), (1, 2), (3, 4), (5, 1)):
        desk.meet(desk.at(ticks=ticks), lots)
    desk.meet(None)
    desk.push(None, 2)
    desk.push(desk.at(ticks=4), 3)
    desk.push(desk.at(ticks=2), 5)
    desk.open()
    desk.push(desk.at(ticks=5), 3)


def cancelled_order_takes_no_part(desk: DayDesk) -> None:
    desk.before_the_open()
    desk.meet(desk.at(), 3)
    desk.push(desk.at())
    desk.cancel(desk.push(None, 9))
    desk.open()


def other_side_need_trade_no_unit(desk: DayDesk) -> None:
    desk.before_the_open()
    for ticks in (0, 1):
        desk.push(desk.at(ticks=ticks))
        desk.meet(desk.at(ticks=ticks))
    desk.open()


def opens_a_full_step_away(desk: DayDesk) -> None:
    desk.before_the_open()
    desk.meet(desk.at(1), 2)
    desk.push(desk.at(1))
    desk.open()


def further_away_it_opens_late(desk: DayDesk) -> None:
    desk.before_the_open()
    desk.meet(desk.at(1, 1), 2)
    desk.push(desk.at(1, 1))
    desk.until(desk.morning.opens)
    desk.wait(desk.interval)


def unfilled_market_order_holds_up_the_open(desk: DayDesk) -> None:
    desk.before_the_open()
    desk.meet(desk.at())
    desk.push(None, 2)
    desk.open()
    desk.now += MINUTE
    desk.meet(desk.at(1), 2)


def uncrossed_book_opens_with_its_first_cross(desk: DayDesk) -> None:
    desk.before_the_open()
    desk.meet(desk.at(ticks=1))
    desk.meet(desk.at(ticks=2), 2)
    desk.open()
    desk.now += MINUTE
    desk.push(desk.at(ticks=3), 2)


def orders_are_taken_from_the_set_time(desk: DayDesk) -> None:
    desk.before_the_open()
    for time in (desk.morning.accepts - INSTANT, desk.morning.accepts):
        desk.now = time
        desk.push(desk.at())


def each_order_says_how_it_was_entered(desk: DayDesk) -> None:
    desk.under_way()
    desk.push(desk.at())
    desk.change_the_last_request(entry=None)
    desk.meet(desk.at())


def the_morning_ends_on_time(desk: DayDesk) -> None:
    desk.under_way(desk.morning.closes - SECOND)
    desk.meet(desk.at(), 3)
    desk.now = desk.morning.closes - INSTANT
    desk.push(desk.at())
    desk.clock(desk.morning.closes)
    desk.push(desk.at())


def orders_are_taken_again_from_the_set_time(desk: DayDesk) -> None:
    desk.under_way()
    for time in (desk.final.accepts - INSTANT, desk.final.accepts):
        desk.now = time
        desk.push(desk.at())


def the_afternoon_opens_from_the_mornings_last_price(desk: DayDesk) -> None:
    desk.under_way()
    desk.meet(desk.at(1))
    desk.push(desk.at(1))
    desk.meet(desk.at(2), 2)
    desk.clock(desk.final.opens - MINUTE)
    desk.push(desk.at(2))
    desk.until(desk.final.opens)


def the_afternoon_opens_only_within_a_step(desk: DayDesk) -> None:
    desk.under_way()
    desk.now = desk.final.opens - MINUTE
    desk.meet(desk.at(1, 1), 2)
    desk.push(desk.at(1, 1))
    desk.clock(desk.final.opens)


def a_cancel_is_taken_before_the_afternoon_opens(desk: DayDesk) -> None:
    desk.under_way()
    id = desk.push(desk.at())
    desk.now = desk.final.opens - MINUTE
    desk.cancel(id)


def the_afternoon_opens_from_the_mornings_closing_price(desk: DayDesk) -> None:
    desk.under_way()
    desk.meet(desk.at(1), 2)
    desk.push(None, condition=Condition.ON_CLOSE)
    desk.now = desk.final.opens - MINUTE
    desk.meet(desk.at(2), 2)
    desk.push(None, 2)
    desk.clock(desk.final.opens)


def a_quote_that_is_met_at_lunch_waits(desk: DayDesk) -> None:
    desk.under_way(desk.morning.closes - MINUTE)
    desk.push(None)
    desk.now = desk.final.opens - MINUTE
    desk.meet(desk.at(1), 2)


MORNING: tuple[Scenario, ...] = (
    nothing_trades_before_the_open,
    a_request_at_the_open_comes_after_it,
    all_trade_at_one_price,
    cancelled_order_takes_no_part,
    other_side_need_trade_no_unit,
    opens_a_full_step_away,
    further_away_it_opens_late,
    unfilled_market_order_holds_up_the_open,
    uncrossed_book_opens_with_its_first_cross,
    orders_are_taken_from_the_set_time,
    each_order_says_how_it_was_entered,
    the_morning_ends_on_time,
)
AFTERNOON: tuple[Scenario, ...] = (
    orders_are_taken_again_from_the_set_time,
    the_afternoon_opens_from_the_mornings_last_price,
    the_afternoon_opens_only_within_a_step,
    a_cancel_is_taken_before_the_afternoon_opens,
    the_afternoon_opens_from_the_mornings_closing_price,
    a_quote_that_is_met_at_lunch_waits,
)

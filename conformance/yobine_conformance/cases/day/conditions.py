"""On-open, on-close, funari and IOC orders."""

from yobine_conformance.cases.day.desk import DayDesk, Scenario
from yobine_conformance.cases.day.runs import staircase
from yobine_spec.conditions import Condition
from yobine_spec.units import MINUTE, SECOND

ON_OPEN, ON_CLOSE, FUNARI, IOC = Condition


def on_open_lapses_after_the_open(desk: DayDesk) -> None:
    desk.before_the_open()
    desk.push(desk.at(), 3, condition=ON_OPEN)
    desk.push(desk.at(ticks=-2), condition=ON_OPEN)
    desk.meet(desk.at())
    desk.open()
    desk.meet(desk.at(ticks=-2))


def on_open_waits_for_a_late_open(desk: DayDesk) -> None:
    desk.before_the_open()
    desk.push(desk.at(), 3, condition=ON_OPEN)
    desk.clock(desk.morning.opens + 10 * MINUTE)
    desk.push(desk.at(ticks=-2), condition=ON_OPEN)
    desk.meet(desk.at())


def on_open_is_too_late_after_the_open(desk: DayDesk) -> None:
    desk.under_way()
    desk.meet(desk.at())
    desk.push(desk.at(), condition=ON_OPEN)


def on_close_takes_no_part_before_the_close(desk: DayDesk) -> None:
    desk.before_the_open()
    desk.push(None, 5, condition=ON_CLOSE)
    desk.push(desk.at())
    desk.meet(desk.at(), 3)
    desk.open()
    desk.push(desk.at(), condition=ON_CLOSE)


def on_close_trades_at_the_mornings_close_and_lapses(desk: DayDesk) -> None:
    desk.under_way()
    desk.meet(desk.at(), 2)
    desk.push(None, condition=ON_CLOSE)
    desk.push(desk.at(ticks=-3), condition=ON_CLOSE)
    desk.until(desk.morning.closes)


def on_close_can_be_cancelled(desk: DayDesk) -> None:
    desk.under_way()
    desk.meet(desk.at(), 2)
    desk.cancel(desk.push(None, condition=ON_CLOSE))
    desk.clock(desk.morning.closes)


def funari_is_a_limit_order_until_the_close(desk: DayDesk) -> None:
    desk.under_way()
    desk.meet(desk.at(), 5)
    desk.push(desk.at(ticks=-2), 3, condition=FUNARI)
    desk.meet(desk.at(ticks=-2))
    desk.until(desk.morning.closes)


def funari_lapses_with_its_session(desk: DayDesk) -> None:
    desk.under_way()
    desk.push(desk.at(), condition=FUNARI)
    desk.clock(desk.morning.closes)


def funari_turns_to_market_at_the_days_close(desk: DayDesk) -> None:
    desk.near_the_close()
    desk.meet(desk.at(), 2)
    desk.push(desk.at(ticks=-5), condition=FUNARI)
    desk.until(desk.final.closes)


def ioc_trades_what_it_can(desk: DayDesk) -> None:
    desk.under_way()
    desk.meet(desk.at())
    desk.meet(desk.at(ticks=3))
    desk.push(desk.at(ticks=1), 3, condition=IOC)
    desk.meet(desk.at(ticks=1))
    desk.push(desk.at(ticks=1), condition=IOC)
    desk.push(desk.at(), condition=IOC)


def ioc_brings_no_special_quote(desk: DayDesk) -> None:
    desk.under_way()
    desk.meet(desk.at(1, 1))
    desk.push(None, condition=IOC)
    desk.wait(desk.interval)


def ioc_stops_at_twice_the_step(desk: DayDesk) -> None:
    desk.under_way()
    staircase(desk)
    desk.push(None, 5, condition=IOC)


def ioc_under_a_quote_must_clear_the_book(desk: DayDesk) -> None:
    desk.under_way()
    desk.push(None, 2)
    desk.meet(desk.at(1), condition=IOC)
    desk.meet(desk.at(1), 3, condition=IOC)


def ioc_can_end_a_continuous_execution_quote(desk: DayDesk) -> None:
    desk.under_way()
    staircase(desk)
    desk.push(None, 5)
    desk.meet(desk.at(2), 2, condition=IOC)


def funari_far_ahead_brings_a_quote(desk: DayDesk) -> None:
    desk.under_way()
    desk.push(desk.at(1, 5), condition=FUNARI)


def funari_entered_at_the_last_turns_to_market(desk: DayDesk) -> None:
    desk.near_the_close()
    desk.meet(desk.at(), 2)
    desk.now = desk.final.closes - SECOND
    desk.push(desk.at(ticks=-5), condition=FUNARI)
    desk.close()


def on_open_lapses_with_a_day_that_never_opens(desk: DayDesk) -> None:
    desk.before_the_open()
    desk.push(desk.at(), condition=ON_OPEN)
    desk.close()


def ioc_is_refused_before_the_open(desk: DayDesk) -> None:
    desk.before_the_open()
    desk.meet(desk.at())
    desk.push(desk.at(), condition=IOC)
    desk.open()


def on_open_stays_if_the_morning_never_opens(desk: DayDesk) -> None:
    desk.before_the_open()
    desk.push(desk.at(), 2, condition=ON_OPEN)
    desk.clock(desk.final.opens - MINUTE)
    desk.meet(desk.at())
    desk.clock(desk.final.opens)


def on_open_lapses_if_the_morning_opens_at_its_close(desk: DayDesk) -> None:
    desk.before_the_open()
    desk.push(desk.at(), 2, condition=ON_OPEN)
    desk.meet(desk.at(), condition=ON_CLOSE)
    desk.clock(desk.morning.closes)


def on_open_at_lunch_is_for_the_afternoon(desk: DayDesk) -> None:
    desk.under_way()
    desk.meet(desk.at())
    desk.now = desk.final.opens - MINUTE
    desk.push(desk.at(), 2, condition=ON_OPEN)
    desk.push(None, condition=ON_CLOSE)
    desk.clock(desk.final.opens)


def on_open_waits_under_a_quote(desk: DayDesk) -> None:
    desk.before_the_open()
    desk.push(None, condition=ON_OPEN)
    desk.open()
    desk.meet(desk.at(1), 2)


def ioc_is_refused_until_a_late_open(desk: DayDesk) -> None:
    desk.before_the_open()
    desk.meet(desk.at())
    desk.clock(desk.morning.opens + MINUTE)
    desk.push(desk.at(), condition=IOC)


MORNING: tuple[Scenario, ...] = (
    on_open_lapses_after_the_open,
    on_open_waits_for_a_late_open,
    on_open_is_too_late_after_the_open,
    on_close_takes_no_part_before_the_close,
    on_close_trades_at_the_mornings_close_and_lapses,
    on_close_can_be_cancelled,
    funari_is_a_limit_order_until_the_close,
    funari_lapses_with_its_session,
    funari_turns_to_market_at_the_days_close,
    ioc_trades_what_it_can,
    ioc_brings_no_special_quote,
    ioc_stops_at_twice_the_step,
    ioc_under_a_quote_must_clear_the_book,
    ioc_is_refused_before_the_open,
    ioc_can_end_a_continuous_execution_quote,
    funari_far_ahead_brings_a_quote,
    funari_entered_at_the_last_turns_to_market,
    on_open_lapses_with_a_day_that_never_opens,
    on_open_waits_under_a_quote,
    ioc_is_refused_until_a_late_open,
)
AFTERNOON: tuple[Scenario, ...] = (
    on_open_stays_if_the_morning_never_opens,
    on_open_lapses_if_the_morning_opens_at_its_close,
    on_open_at_lunch_is_for_the_afternoon,
)

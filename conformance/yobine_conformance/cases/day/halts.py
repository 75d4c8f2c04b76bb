"""Cases for `halts`."""

from yobine_conformance.cases.day.changes import amend_across_the_book, bad_orders
from yobine_conformance.cases.day.conditions import IOC, ON_CLOSE
from yobine_conformance.cases.day.deals import rivals
from yobine_conformance.cases.day.desk import DayDesk, Scenario
from yobine_spec.protocol.commands import Halt, Resume
from yobine_spec.units import MINUTE, SECOND, show_time


def halt(desk: DayDesk, *, disclosed: bool = False) -> None:
    desk.script.append(Halt(show_time(desk.now), disclosed))


def resume(desk: DayDesk) -> None:
    desk.script.append(Resume(show_time(desk.now)))


def orders_gather_and_trade_at_one_price(desk: DayDesk) -> None:
    desk.under_way()
    desk.meet(desk.at(ticks=1))
    halt(desk)
    desk.meet(desk.at(ticks=2), 2)
    desk.push(None, 2)
    desk.cancel(desk.push(None, 9))
    desk.push(desk.at(ticks=1), condition=IOC)
    desk.clock(desk.now + 40 * MINUTE)
    resume(desk)
    desk.push(desk.at(ticks=2))


def every_order_is_simultaneous_at_the_restart(desk: DayDesk) -> None:
    desk.under_way()
    rivals(desk)
    halt(desk)
    desk.push(desk.at(), 9)
    resume(desk)
    desk.meet(desk.at(), 6)


def the_restart_keeps_to_the_step(desk: DayDesk) -> None:
    desk.under_way()
    halt(desk)
    desk.meet(desk.at(1, 1), 2)
    desk.push(None)
    desk.now += MINUTE
    resume(desk)
    desk.wait(desk.interval)


def a_halt_puts_off_the_open(desk: DayDesk) -> None:
    desk.before_the_open()
    halt(desk)
    desk.meet(desk.at())
    desk.push(desk.at())
    desk.clock(desk.morning.opens + MINUTE)
    resume(desk)


def trading_restarts_a_set_time_after_the_news(desk: DayDesk) -> None:
    desk.under_way()
    halt(desk)
    desk.meet(desk.at())
    desk.push(desk.at())
    desk.now += 4 * MINUTE
    halt(desk, disclosed=True)
    desk.wait(desk.rules.variants.halt_minutes * MINUTE)


def the_restart_is_from_the_last_price(desk: DayDesk) -> None:
    desk.under_way(last=desk.at(3))
    halt(desk)
    desk.trade(desk.at(3, 5))
    resume(desk)


def a_halt_outlasts_a_close_and_lunch(desk: DayDesk) -> None:
    desk.under_way()
    halt(desk)
    desk.trade(desk.at())
    desk.clock(desk.morning.closes)
    desk.clock(max(desk.now, desk.final.opens + MINUTE))
    desk.close()


def a_restart_in_the_last_minutes(desk: DayDesk) -> None:
    desk.near_the_close()
    halt(desk)
    desk.trade(desk.at())
    desk.now = desk.final.closes - 20 * SECOND
    resume(desk)
    desk.close()


def orders_can_be_amended_in_a_halt(desk: DayDesk) -> None:
    desk.under_way()
    halt(desk)
    amend_across_the_book(desk)
    resume(desk)


def orders_are_checked_in_a_halt(desk: DayDesk) -> None:
    desk.under_way()
    halt(desk)
    bad_orders(desk)


def a_quote_neither_moves_nor_trades_in_a_halt(desk: DayDesk) -> None:
    desk.under_way()
    desk.push(None, 2)
    halt(desk)
    desk.clock(desk.now + 2 * desk.interval)
    desk.meet(desk.at(1), 3)


def a_resumption_before_the_open_does_not_open(desk: DayDesk) -> None:
    desk.before_the_open()
    halt(desk)
    desk.trade(desk.at())
    resume(desk)
    desk.open()


def an_order_for_the_close_outlives_a_halt(desk: DayDesk) -> None:
    desk.under_way()
    desk.meet(desk.at(), 2)
    desk.push(None, condition=ON_CLOSE)
    halt(desk)
    resume(desk)
    desk.clock(desk.morning.closes)


def an_order_for_the_close_lapses_in_a_halt(desk: DayDesk) -> None:
    desk.under_way()
    desk.meet(desk.at(), 2)
    desk.push(None, condition=ON_CLOSE)
    halt(desk)
    desk.clock(desk.morning.closes)


SCENARIOS: tuple[Scenario, ...] = (
    orders_gather_and_trade_at_one_price,
    every_order_is_simultaneous_at_the_restart,
    the_restart_keeps_to_the_step,
    a_halt_puts_off_the_open,
    trading_restarts_a_set_time_after_the_news,
    the_restart_is_from_the_last_price,
    a_halt_outlasts_a_close_and_lunch,
    a_restart_in_the_last_minutes,
    orders_can_be_amended_in_a_halt,
    orders_are_checked_in_a_halt,
    a_quote_neither_moves_nor_trades_in_a_halt,
    a_resumption_before_the_open_does_not_open,
    an_order_for_the_close_outlives_a_halt,
    an_order_for_the_close_lapses_in_a_halt,
)

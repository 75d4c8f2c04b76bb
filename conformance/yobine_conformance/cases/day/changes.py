"""Amendments, cancels and order checks, in every part of the day."""

from yobine_conformance.cases.day.desk import DayDesk, Scenario
from yobine_conformance.cases.probes import TENTH
from yobine_spec.conditions import Condition
from yobine_spec.units import SECOND


def amend_across_the_book(desk: DayDesk, condition: Condition | None = None) -> None:
    desk.meet(desk.at(ticks=1), 3)
    id = desk.push(desk.at(), 2, condition=condition)
    desk.amend(id, lots=1)
    desk.amend(id, price=desk.at(ticks=1))


def an_amendment_before_the_open_does_not_trade(desk: DayDesk) -> None:
    desk.before_the_open()
    amend_across_the_book(desk)
    desk.open()


def an_amendment_in_the_last_minutes(desk: DayDesk) -> None:
    desk.near_the_close()
    desk.now = desk.final.closes - SECOND
    amend_across_the_book(desk)
    desk.close()


def an_amended_order_stays_on_close(desk: DayDesk) -> None:
    desk.under_way()
    amend_across_the_book(desk, Condition.ON_CLOSE)
    desk.clock(desk.morning.closes)


def a_reduced_order_stays_funari(desk: DayDesk) -> None:
    desk.under_way()
    desk.meet(desk.at(), 3)
    desk.amend(desk.push(desk.at(ticks=-1), 2, condition=Condition.FUNARI), lots=1)
    desk.clock(desk.morning.closes)


def a_new_price_keeps_to_the_step(desk: DayDesk) -> None:
    desk.under_way()
    desk.meet(desk.at(1, 5))
    desk.amend(desk.push(desk.at()), price=desk.at(1, 5))


def a_new_price_far_ahead_brings_a_quote(desk: DayDesk) -> None:
    desk.under_way()
    desk.amend(desk.push(desk.at()), price=desk.at(1, 5))


def a_reduction_can_clear_a_quote(desk: DayDesk) -> None:
    desk.under_way()
    id = desk.push(None, 3)
    desk.meet(desk.at(1), 2)
    desk.amend(id, lots=1)


def a_cancel_can_clear_a_quote(desk: DayDesk) -> None:
    desk.under_way()
    desk.push(None)
    id = desk.push(None, 3)
    desk.meet(desk.at(1), 2)
    desk.cancel(id)


def an_order_for_the_close_can_be_cancelled_to_the_last(desk: DayDesk) -> None:
    desk.near_the_close()
    desk.meet(desk.at())
    id = desk.push(None, condition=Condition.ON_CLOSE)
    desk.now = desk.final.closes - SECOND
    desk.cancel(id)
    desk.close()


def bad_orders(desk: DayDesk, condition: Condition | None = None) -> None:
    desk.push(desk.at(ticks=1, start=desk.limit), condition=condition)
    desk.push(desk.at() + TENTH, condition=condition)
    desk.push(desk.at(), condition=condition)
    desk.change_the_last_request(qty=desk.lot + 1)


def orders_are_checked_before_the_open(desk: DayDesk) -> None:
    desk.before_the_open()
    bad_orders(desk)
    bad_orders(desk, Condition.ON_OPEN)
    desk.open()
    bad_orders(desk)


def orders_with_a_condition_are_checked(desk: DayDesk) -> None:
    desk.under_way()
    for condition in (Condition.ON_CLOSE, Condition.FUNARI, Condition.IOC):
        bad_orders(desk, condition)


def orders_are_checked_under_a_quote_and_at_the_last(desk: DayDesk) -> None:
    desk.near_the_close()
    desk.push(None)
    bad_orders(desk)
    desk.now = desk.final.closes - SECOND
    bad_orders(desk)


SCENARIOS: tuple[Scenario, ...] = (
    an_amendment_before_the_open_does_not_trade,
    an_amendment_in_the_last_minutes,
    an_amended_order_stays_on_close,
    a_reduced_order_stays_funari,
    a_new_price_keeps_to_the_step,
    a_new_price_far_ahead_brings_a_quote,
    a_reduction_can_clear_a_quote,
    a_cancel_can_clear_a_quote,
    an_order_for_the_close_can_be_cancelled_to_the_last,
    orders_are_checked_before_the_open,
    orders_with_a_condition_are_checked,
    orders_are_checked_under_a_quote_and_at_the_last,
)

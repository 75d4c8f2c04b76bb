"""Short sales that meet an auction, a quote, a halt or an amendment."""

from yobine_conformance.cases.day.desk import DayDesk, Scenario
from yobine_conformance.cases.day.halts import halt, resume
from yobine_conformance.cases.day.short_moves import (
    near_the_trigger,
    probe,
    sell_off_at_the_close,
    short,
    trades_at,
    up,
)
from yobine_spec.conditions import Condition
from yobine_spec.short_sales import Short
from yobine_spec.units import MINUTE


def every_phase_that_takes_orders_tests_shorts(desk: DayDesk) -> None:
    desk.before_the_open()
    desk.change_the_last_request(short_restricted=True)
    final = desk.final
    for time in (desk.morning.opens + MINUTE, final.opens - MINUTE, final.closes - MINUTE):
        desk.now = max(desk.now, time)
        short(desk, desk.at(ticks=1))


def every_phase_keeps_shorts_above_the_trigger(desk: DayDesk) -> None:
    desk.before_the_open()
    short(desk, up(desk, 0), condition=Condition.ON_OPEN)
    final = desk.final
    for time in (desk.morning.opens + MINUTE, final.opens - MINUTE, final.closes - MINUTE):
        desk.now = max(desk.now, time)
        short(desk, up(desk, 0))


def a_resting_short_survives_the_trigger(desk: DayDesk) -> None:
    near_the_trigger(desk)
    short(desk, up(desk, 6))
    trades_at(desk, 0)
    desk.meet(up(desk, 6))


def a_new_price_is_tested_afresh(desk: DayDesk) -> None:
    near_the_trigger(desk)
    id = short(desk, up(desk, 8))
    desk.amend(id, price=up(desk, 7))
    desk.amend(id, price=up(desk, 0))


def before_the_open(desk: DayDesk) -> None:
    desk.before_the_open()
    probe(desk, desk.base)
    short(desk, up(desk, 1))
    short(desk, up(desk, 0))
    short(desk, None)


def before_the_open_on_a_restricted_day(desk: DayDesk) -> None:
    desk.before_the_open()
    desk.change_the_last_request(short_restricted=True)
    probe(desk, desk.base)


def the_opening_price_replaces_the_base(desk: DayDesk) -> None:
    desk.before_the_open()
    desk.change_the_last_request(short_restricted=True)
    desk.trade(desk.at(ticks=4))
    desk.open()
    probe(desk, desk.at(ticks=4))


def conditions_are_no_way_round(desk: DayDesk) -> None:
    near_the_trigger(desk)
    for condition in (Condition.FUNARI, Condition.ON_CLOSE, Condition.IOC):
        for price in (up(desk, 7), up(desk, 0)):
            short(desk, price, condition=condition)
    short(desk, None, condition=Condition.ON_CLOSE)
    short(desk, up(desk, 7), flag=Short.EXEMPT, condition=Condition.FUNARI)


def a_quote_is_no_trigger(desk: DayDesk) -> None:
    near_the_trigger(desk)
    desk.push(None)
    short(desk, up(desk, 2))
    short(desk, up(desk, 0))


def an_auction_triggers_and_lunch_lifts_nothing(desk: DayDesk) -> None:
    near_the_trigger(desk)
    sell_off_at_the_close(desk)
    desk.clock(desk.morning.closes)
    desk.now = max(desk.now, desk.final.opens - MINUTE)
    trades_at(desk, 5)
    desk.clock(max(desk.now, desk.final.opens))
    probe(desk, up(desk, 5))


def a_halt_lifts_nothing(desk: DayDesk) -> None:
    near_the_trigger(desk)
    trades_at(desk, 0, 6, 5)
    halt(desk)
    probe(desk, up(desk, 5))
    resume(desk)
    short(desk, up(desk, 4))


def a_rise_still_counts_in_a_halt(desk: DayDesk) -> None:
    near_the_trigger(desk)
    trades_at(desk, 0, 5)
    halt(desk)
    short(desk, up(desk, 5))


IN_EACH_PHASE: tuple[Scenario, ...] = (
    every_phase_that_takes_orders_tests_shorts,
    every_phase_keeps_shorts_above_the_trigger,
    a_resting_short_survives_the_trigger,
    a_new_price_is_tested_afresh,
    before_the_open,
    before_the_open_on_a_restricted_day,
    the_opening_price_replaces_the_base,
    conditions_are_no_way_round,
    a_quote_is_no_trigger,
    an_auction_triggers_and_lunch_lifts_nothing,
    a_halt_lifts_nothing,
    a_rise_still_counts_in_a_halt,
)

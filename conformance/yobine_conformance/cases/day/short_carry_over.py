"""Cases for `short_selling` in which a trigger does or does not last into another day."""

from yobine_conformance.cases.day.desk import DayDesk, Scenario
from yobine_conformance.cases.day.next_day import tomorrow
from yobine_conformance.cases.day.short_moves import (
    near_the_trigger,
    sell_off_at_the_close,
    short,
    trades_at,
    up,
    walk,
)
from yobine_spec.units import Price, to_yen

_FRIDAY = 4


def _next_morning(desk: DayDesk, base: Price, /, **next_day: object) -> None:
    tomorrow(desk, base)
    desk.change_the_last_request(**next_day)
    desk.cancel(short(desk, desk.at(ticks=-1)))
    short(desk, desk.at(ticks=1))


def a_trigger_carries_over_for_one_day(desk: DayDesk) -> None:
    near_the_trigger(desk)
    trades_at(desk, 0, 6)
    _next_morning(desk, up(desk, 6))
    desk.trade(desk.base)
    _next_morning(desk, desk.base)


def a_trigger_at_the_close_carries_over(desk: DayDesk) -> None:
    desk.near_the_close(last=up(desk, 5))
    sell_off_at_the_close(desk)
    _next_morning(desk, up(desk, 0))


def a_trigger_carries_over_to_a_base_that_is_given(desk: DayDesk) -> None:
    near_the_trigger(desk)
    trades_at(desk, -2)
    _next_morning(desk, up(desk, -9), base=to_yen(up(desk, -9)))


def a_trigger_carries_over_a_weekend(desk: DayDesk) -> None:
    desk.before_the_open()
    for _ in range(max(_FRIDAY - desk.rules.date.weekday(), 0)):
        tomorrow(desk)
        desk.change_the_last_request(base=to_yen(desk.base))
    desk.now = desk.morning.opens
    walk(desk, desk.base, up(desk, 0))
    _next_morning(desk, up(desk, 0))


def a_second_trigger_extends_it(desk: DayDesk) -> None:
    near_the_trigger(desk, short_restricted=True)
    trades_at(desk, 0)
    _next_morning(desk, up(desk, 0))


def another_markets_trigger_does_not_carry_over(desk: DayDesk) -> None:
    near_the_trigger(desk, primary=False)
    trades_at(desk, 0, 6)
    _next_morning(desk, up(desk, 6))
    walk(desk, desk.base, up(desk, 0))
    _next_morning(desk, up(desk, 0))


def the_primary_markets_trigger_carries_over_to_another(desk: DayDesk) -> None:
    near_the_trigger(desk, primary=False)
    _next_morning(desk, up(desk, 5), primary_triggered=True)


OVERNIGHT: tuple[Scenario, ...] = (
    a_trigger_carries_over_for_one_day,
    a_trigger_at_the_close_carries_over,
    a_trigger_carries_over_to_a_base_that_is_given,
    a_trigger_carries_over_a_weekend,
    a_second_trigger_extends_it,
    another_markets_trigger_does_not_carry_over,
    the_primary_markets_trigger_carries_over_to_another,
)

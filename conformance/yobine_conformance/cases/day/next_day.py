"""Cases for `next_day`."""

from yobine_conformance.cases.day.changes import bad_orders
from yobine_conformance.cases.day.conditions import ON_CLOSE
from yobine_conformance.cases.day.desk import DayDesk, Scenario
from yobine_spec.matching import opposite
from yobine_spec.protocol.commands import NextDay
from yobine_spec.units import MINUTE, SECOND, Price, parse_time, to_yen

_EVENING = parse_time("20:00:00")


def tomorrow(desk: DayDesk, base: Price | None = None, widening: int = 1) -> None:
    desk.clock(_EVENING)
    desk.script.append(NextDay())
    desk.turn_the_page()
    desk.rebase(base or desk.base, widening)
    desk.now = desk.morning.opens - MINUTE


def _after_a_day_with_no_price(desk: DayDesk, base: Price) -> None:
    tomorrow(desk, base)
    desk.change_the_last_request(base=to_yen(base))


def a_base_that_the_exchange_sets(desk: DayDesk) -> None:
    desk.before_the_open()
    desk.push(desk.at(ticks=3))
    _after_a_day_with_no_price(desk, desk.at(2))


def the_base_is_the_closing_price(desk: DayDesk) -> None:
    desk.near_the_close(last=desk.at(2))
    desk.meet(desk.at(2, 3), 2)
    desk.push(None, condition=ON_CLOSE)
    tomorrow(desk, desk.at(2, 3))
    desk.push(None)
    desk.open()


def the_base_is_a_standing_quote(desk: DayDesk) -> None:
    desk.near_the_close()
    desk.push(None)
    tomorrow(desk)


def a_limit_with_nothing_to_allocate_is_no_price(desk: DayDesk) -> None:
    desk.near_the_close(last=desk.at(ticks=-3, start=desk.limit))
    desk.push(None, condition=ON_CLOSE)
    tomorrow(desk)


def _stuck_day(desk: DayDesk, *, dealt: bool = False, widening: int = 1) -> None:
    desk.now = max(desk.now, desk.final.opens - MINUTE)  # no source says what lunch does to a quote
    desk.push(None, 5)
    if dealt:
        desk.meet(desk.limit)
    tomorrow(desk, desk.limit, widening)


def _until_widened(desk: DayDesk) -> None:
    variants = desk.rules.variants
    desk.before_the_open()
    for day in range(variants.widening_days, 0, -1):
        _stuck_day(desk, widening=variants.widening if day == 1 else 1)


def days_stuck_at_a_limit_widen_it(desk: DayDesk) -> None:
    _until_widened(desk)
    desk.meet(desk.limit)


def a_stop_allocation_alone_leaves_a_day_stuck(desk: DayDesk) -> None:
    desk.before_the_open()
    for _ in range(desk.rules.variants.widening_days):
        _stuck_day(desk, dealt=True)


def a_widened_day_at_its_limit_stays_as_wide(desk: DayDesk) -> None:
    _until_widened(desk)
    _stuck_day(desk, dealt=True)


def a_close_at_the_limit_with_nothing_left_does_not_count(desk: DayDesk) -> None:
    desk.before_the_open()
    for _ in range(desk.rules.variants.widening_days):
        desk.now = desk.final.opens - MINUTE
        desk.push(desk.limit)
        desk.meet(desk.limit, 2, condition=ON_CLOSE)
        tomorrow(desk, desk.limit)


def orders_that_come_too_late_to_reach_the_limit_do_not_count(desk: DayDesk) -> None:
    desk.before_the_open()
    for _ in range(desk.rules.variants.widening_days):
        desk.now = desk.final.stops - 50 * SECOND
        desk.push(None)
        tomorrow(desk)


def days_at_opposite_limits_do_not_add_up(desk: DayDesk) -> None:
    desk.before_the_open()
    for _ in range(desk.rules.variants.widening_days - 1):
        _stuck_day(desk)
    desk.side = opposite(desk.side)
    _stuck_day(desk)


def a_day_with_a_morning_trade_does_not_count(desk: DayDesk) -> None:
    desk.before_the_open()
    desk.trade(desk.at())
    for _ in range(desk.rules.variants.widening_days):
        _stuck_day(desk)


def orders_are_checked_against_the_new_limits(desk: DayDesk) -> None:
    desk.near_the_close(last=desk.at(3))
    tomorrow(desk, desk.at(3))
    desk.meet(desk.limit)
    bad_orders(desk)


def widening_lasts_until_a_trade_elsewhere(desk: DayDesk) -> None:
    _until_widened(desk)
    _after_a_day_with_no_price(desk, desk.base)
    desk.trade(desk.at())
    tomorrow(desk)


def a_day_with_earlier_trades_does_not_count(desk: DayDesk) -> None:
    desk.near_the_close(last=desk.limit)
    desk.push(desk.limit)
    desk.meet(desk.limit)
    for _ in range(desk.rules.variants.widening_days):
        _stuck_day(desk)


def the_days_must_be_in_a_row(desk: DayDesk) -> None:
    desk.before_the_open()
    for _ in range(desk.rules.variants.widening_days - 1):
        _stuck_day(desk)
    _after_a_day_with_no_price(desk, desk.base)
    _stuck_day(desk)


def the_count_starts_afresh_after_an_ordinary_day(desk: DayDesk) -> None:
    desk.near_the_close()
    tomorrow(desk)
    for _ in range(desk.rules.variants.widening_days):
        _stuck_day(desk)


def widening_ends_even_if_the_day_closes_at_the_limit(desk: DayDesk) -> None:
    _until_widened(desk)
    desk.trade(desk.at())
    desk.clock(desk.morning.opens)
    _stuck_day(desk, dealt=True)


SCENARIOS: tuple[Scenario, ...] = (
    a_base_that_the_exchange_sets,
    the_base_is_the_closing_price,
    the_base_is_a_standing_quote,
    a_limit_with_nothing_to_allocate_is_no_price,
    days_stuck_at_a_limit_widen_it,
    a_stop_allocation_alone_leaves_a_day_stuck,
    a_widened_day_at_its_limit_stays_as_wide,
    a_close_at_the_limit_with_nothing_left_does_not_count,
    orders_that_come_too_late_to_reach_the_limit_do_not_count,
    days_at_opposite_limits_do_not_add_up,
    a_day_with_a_morning_trade_does_not_count,
    orders_are_checked_against_the_new_limits,
    widening_lasts_until_a_trade_elsewhere,
    a_day_with_earlier_trades_does_not_count,
    the_days_must_be_in_a_row,
    the_count_starts_afresh_after_an_ordinary_day,
    widening_ends_even_if_the_day_closes_at_the_limit,
)

"""Special quotes."""

from yobine_conformance.cases.day.deals import rivals
from yobine_conformance.cases.day.desk import DayDesk, Scenario
from yobine_spec.units import MINUTE, SECOND


def market_order_alone_brings_a_quote(desk: DayDesk) -> None:
    desk.under_way()
    desk.push(None)


def a_full_step_trades_at_once(desk: DayDesk) -> None:
    desk.under_way()
    desk.meet(desk.at(1))
    desk.push(None)


def a_tick_further_waits_for_a_renewal(desk: DayDesk) -> None:
    desk.under_way()
    desk.meet(desk.at(1, 1), 2)
    desk.push(None)
    desk.wait(desk.interval)
    desk.push(desk.at(1, 1))


def an_order_beyond_the_quote_waits_too(desk: DayDesk) -> None:
    desk.under_way()
    desk.push(None)
    due = desk.now + desk.interval
    desk.now += MINUTE
    desk.meet(desk.at(1, 3), 2)
    desk.until(due)


def a_limit_order_a_full_step_ahead_rests(desk: DayDesk) -> None:
    desk.under_way()
    desk.push(desk.at(1))
    desk.push(desk.at(1, 1))


def each_trade_moves_the_range(desk: DayDesk) -> None:
    desk.under_way()
    desk.meet(desk.at(ticks=3))
    desk.meet(desk.at(1, 4), 2)
    desk.push(None, 2)


def a_quote_walks_to_the_price(desk: DayDesk) -> None:
    desk.under_way()
    desk.meet(desk.at(2))
    desk.meet(desk.at(3), 3)
    desk.push(None, 2)
    for _ in range(3):
        desk.wait(desk.interval)


def one_request_brings_every_renewal_due(desk: DayDesk) -> None:
    desk.under_way()
    desk.meet(desk.at(3, 2), 2)
    desk.push(None)
    desk.now += 3 * desk.interval + SECOND
    desk.push(desk.at(3, 2))


def a_quote_stops_at_its_orders_price(desk: DayDesk) -> None:
    desk.under_way()
    desk.push(desk.at(2, 4))
    desk.clock(desk.now + 4 * desk.interval)
    desk.meet(desk.at(2, 4), 2)


def a_quote_stops_at_the_daily_limit(desk: DayDesk) -> None:
    desk.under_way(last=desk.at(-1, -4, start=desk.limit))
    desk.push(None, 2)
    desk.clock(desk.now + 3 * desk.interval)
    desk.meet(desk.limit)
    desk.wait(desk.interval)
    desk.meet(desk.limit, 2)


def orders_under_a_quote_do_not_put_off_its_renewal(desk: DayDesk) -> None:
    desk.under_way()
    desk.push(None, 3)
    due = desk.now + desk.interval
    desk.now += MINUTE
    desk.meet(desk.at(1))
    desk.push(None)
    desk.until(due)


def a_book_that_clears_at_the_quote_trades_at_once(desk: DayDesk) -> None:
    desk.under_way()
    desk.push(None, 2)
    desk.now += MINUTE
    desk.meet(desk.at())
    desk.meet(desk.at(1), 2)
    desk.wait(desk.interval)
    desk.push(desk.at(1))


def time_priority_holds_under_a_quote(desk: DayDesk) -> None:
    desk.under_way()
    desk.push(None)
    rivals(desk, desk.at(1))
    desk.meet(desk.at(1), 6)


def a_quote_goes_with_its_cause(desk: DayDesk) -> None:
    desk.under_way()
    desk.cancel(desk.push(None))
    desk.wait(desk.interval)


def a_book_that_clears_short_of_the_quote_trades_at_once(desk: DayDesk) -> None:
    desk.under_way()
    desk.push(None)
    desk.meet(desk.at(ticks=5), 2)


def a_book_that_turns_far_back_does_not_trade(desk: DayDesk) -> None:
    desk.under_way()
    desk.push(None)
    desk.meet(desk.at(-4), 5)


def no_renewal_just_before_the_days_close(desk: DayDesk) -> None:
    desk.under_way(desk.final.closes - desk.interval - 150 * SECOND)
    desk.push(None)
    desk.clock(desk.final.closes - SECOND)


def no_renewal_just_before_the_close(desk: DayDesk) -> None:
    desk.under_way(desk.morning.closes - desk.interval - 2 * MINUTE)
    desk.push(None)
    desk.clock(desk.morning.closes - SECOND)


def a_renewal_a_little_earlier_is_made(desk: DayDesk) -> None:
    desk.under_way(desk.morning.closes - 2 * desk.interval - SECOND)
    desk.push(None)
    desk.wait(desk.interval)


def a_quote_stands_over_lunch(desk: DayDesk) -> None:
    desk.under_way(desk.morning.closes - MINUTE)
    desk.push(None)
    desk.until(desk.final.opens)


def an_idle_quote_that_is_pressed_again_waits(desk: DayDesk) -> None:
    desk.under_way()
    desk.push(desk.at(1, 4))
    due = desk.now + 3 * desk.interval
    desk.clock(due - MINUTE)
    desk.push(None)
    desk.until(due)


SCENARIOS: tuple[Scenario, ...] = (
    market_order_alone_brings_a_quote,
    a_full_step_trades_at_once,
    a_tick_further_waits_for_a_renewal,
    an_order_beyond_the_quote_waits_too,
    a_limit_order_a_full_step_ahead_rests,
    each_trade_moves_the_range,
    a_quote_walks_to_the_price,
    one_request_brings_every_renewal_due,
    a_quote_stops_at_its_orders_price,
    a_quote_stops_at_the_daily_limit,
    orders_under_a_quote_do_not_put_off_its_renewal,
    a_book_that_clears_at_the_quote_trades_at_once,
    time_priority_holds_under_a_quote,
    a_quote_goes_with_its_cause,
    a_book_that_clears_short_of_the_quote_trades_at_once,
    no_renewal_just_before_the_close,
    a_renewal_a_little_earlier_is_made,
    a_book_that_turns_far_back_does_not_trade,
    no_renewal_just_before_the_days_close,
    an_idle_quote_that_is_pressed_again_waits,
)


def the_step_is_that_of_the_quote(desk: DayDesk) -> None:
    desk.under_way()
    desk.push(None)
    desk.clock(desk.now + desk.interval)

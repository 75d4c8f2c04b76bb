"""Runs, and the continuous execution quote."""

from yobine_conformance.cases.day.deals import rivals
from yobine_conformance.cases.day.desk import DayDesk, Scenario
from yobine_spec.units import MINUTE, SECOND, Price


def staircase(desk: DayDesk) -> None:
    """A unit every few ticks up to twice the step, and two more a tick beyond."""
    for price in (desk.at(ticks=4), desk.at(1), desk.at(1, 6), desk.reach(2)):
        desk.meet(price)
    desk.meet(desk.reach(2, 1), 2)


def one_order_runs_to_twice_the_step(desk: DayDesk) -> None:
    desk.under_way()
    staircase(desk)
    desk.push(None, 4)


def further_it_waits_a_minute(desk: DayDesk) -> None:
    desk.under_way()
    staircase(desk)
    desk.push(None, 5)
    desk.wait(MINUTE)


def the_quote_shows_where_nothing_traded(desk: DayDesk) -> None:
    desk.under_way()
    for price in (desk.at(ticks=8), desk.at(1, 6), desk.at(2, 3)):
        desk.meet(price)
    desk.push(desk.at(2, 3), 3)
    desk.wait(MINUTE)


def after_the_minute_a_special_quote_shows(desk: DayDesk) -> None:
    desk.under_way()
    staircase(desk)
    desk.meet(desk.at(3, 1), 2)
    desk.push(None, 7)
    desk.wait(MINUTE)
    desk.wait(desk.interval)


def an_order_at_the_quote_ends_the_minute(desk: DayDesk) -> None:
    desk.under_way()
    staircase(desk)
    desk.push(None, 5)
    desk.now += 20 * SECOND
    desk.meet(desk.at(2), 2)


def an_order_short_of_the_quote_ends_the_minute(desk: DayDesk) -> None:
    desk.under_way()
    staircase(desk)
    desk.push(None, 5)
    desk.now += 20 * SECOND
    desk.meet(desk.at(2, -3), 2)


def a_larger_market_order_reverses_the_book(desk: DayDesk) -> None:
    desk.under_way()
    staircase(desk)
    desk.push(None, 5)
    desk.push(desk.at(2, -2), 4)
    desk.meet(None, 3)


def an_amendment_to_the_quote_ends_the_minute(desk: DayDesk) -> None:
    desk.under_way()
    staircase(desk)
    desk.push(None, 5)
    desk.now += 20 * SECOND
    desk.amend(desk.meet(desk.at(2, 5), 3), price=desk.at(2))


def _small_orders_run(desk: DayDesk, seconds: tuple[int, int, int]) -> None:
    """A trade at the base, then one order for each of three prices, so long after it."""
    desk.under_way()
    anchored = desk.now
    desk.trade(desk.at())
    for price, after in zip((desk.at(ticks=8), desk.at(1, 6), desk.at(2, 2)), seconds, strict=True):
        desk.now = anchored + after * SECOND
        desk.trade(price)


def several_orders_within_a_minute(desk: DayDesk) -> None:
    _small_orders_run(desk, (10, 20, 59))
    desk.wait(MINUTE)


def the_minute_does_not_slide(desk: DayDesk) -> None:
    _small_orders_run(desk, (40, 50, 61))


def an_early_itayose_and_a_further_run(desk: DayDesk) -> None:
    _small_orders_run(desk, (5, 10, 15))
    desk.now += 5 * SECOND
    desk.meet(desk.at(2), 2)
    desk.now += 5 * SECOND
    desk.push(desk.at(2, 2), 2)


def the_bound_does_not_last_for_ever(desk: DayDesk) -> None:
    _small_orders_run(desk, (5, 10, 15))
    desk.meet(desk.at(2), 2)
    desk.now += 8 * MINUTE
    desk.push(desk.at(2, 2), 2)


def _trades(desk: DayDesk, *trades: tuple[int, Price]) -> None:
    """Each so many seconds from now."""
    start = desk.now
    for seconds, price in trades:
        desk.now = start + seconds * SECOND
        desk.trade(price)


def the_opening_price_is_no_anchor(desk: DayDesk) -> None:
    desk.before_the_open()
    desk.trade(desk.at())
    desk.open()
    _trades(desk, (5, desk.at(ticks=8)), (10, desk.at(1, 6)), (15, desk.at(2, 2)))


def a_later_trade_is_a_new_anchor(desk: DayDesk) -> None:
    desk.under_way()
    _trades(desk, (0, desk.at(ticks=8)), (480, desk.at()))
    _trades(desk, (5, desk.at(ticks=8)), (10, desk.at(1, 6)), (15, desk.at(2, 2)))


def trades_within_the_minute_are_no_anchors(desk: DayDesk) -> None:
    desk.under_way()
    _trades(desk, (0, desk.at()), (30, desk.at(ticks=-5)), (40, desk.at(ticks=3)))
    _trades(desk, (25, desk.at(1)), (30, desk.at(1, 8)))


def a_run_need_not_be_one_way(desk: DayDesk) -> None:
    desk.under_way()
    path = (desk.at(ticks=ticks) for ticks in (0, 8, 6, 16, 22))
    _trades(desk, *enumerate(path))


def other_orders_do_not_put_off_the_minute(desk: DayDesk) -> None:
    desk.under_way()
    staircase(desk)
    desk.push(None, 5)
    due = desk.now + MINUTE
    desk.now += 30 * SECOND
    desk.push(desk.at())
    desk.until(due)


def the_minute_ends_even_just_before_a_close(desk: DayDesk) -> None:
    desk.under_way(desk.morning.closes - 2 * MINUTE)
    staircase(desk)
    desk.push(None, 5)
    desk.wait(MINUTE)


def time_priority_holds_in_the_minute(desk: DayDesk) -> None:
    desk.under_way()
    staircase(desk)
    desk.push(None, 5)
    rivals(desk, desk.at(2))
    desk.meet(desk.at(2), 6)


def a_cancel_can_end_the_minute(desk: DayDesk) -> None:
    desk.under_way()
    staircase(desk)
    large = desk.push(None, 9)
    desk.push(None)
    desk.meet(desk.at(2), 2)
    desk.cancel(large)


def a_gap_at_the_bound_does_not_trade(desk: DayDesk) -> None:
    desk.under_way()
    desk.meet(desk.at(1))
    desk.meet(desk.at(6))
    desk.push(None, 2)


def a_trade_under_a_special_quote_is_no_anchor(desk: DayDesk) -> None:
    desk.under_way()
    desk.push(None)
    desk.cancel(desk.meet(desk.at(1), 2))
    _trades(desk, (5, desk.at(1, 8)), (10, desk.at(2, 6)), (15, desk.at(3, 2)))


def the_anchor_lapses_at_sixty_seconds(desk: DayDesk) -> None:
    _small_orders_run(desk, (40, 50, 60))


SCENARIOS: tuple[Scenario, ...] = (
    one_order_runs_to_twice_the_step,
    further_it_waits_a_minute,
    the_quote_shows_where_nothing_traded,
    after_the_minute_a_special_quote_shows,
    an_order_at_the_quote_ends_the_minute,
    an_order_short_of_the_quote_ends_the_minute,
    a_larger_market_order_reverses_the_book,
    an_amendment_to_the_quote_ends_the_minute,
    several_orders_within_a_minute,
    the_minute_does_not_slide,
    an_early_itayose_and_a_further_run,
    the_bound_does_not_last_for_ever,
    the_opening_price_is_no_anchor,
    a_later_trade_is_a_new_anchor,
    trades_within_the_minute_are_no_anchors,
    a_run_need_not_be_one_way,
    other_orders_do_not_put_off_the_minute,
    the_minute_ends_even_just_before_a_close,
    time_priority_holds_in_the_minute,
    a_cancel_can_end_the_minute,
    a_gap_at_the_bound_does_not_trade,
    a_trade_under_a_special_quote_is_no_anchor,
    the_anchor_lapses_at_sixty_seconds,
)

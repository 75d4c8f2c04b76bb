"""Cases for `matching` and `market_orders`. Each is named for the one thing that it shows."""

from collections.abc import Iterator

from yobine_conformance.cases.case import Case
from yobine_conformance.cases.desk import Desk, Scenario, both_sides
from yobine_conformance.cases.ladders import ladder_at, ladders_at_the_limits, usual_lot
from yobine_spec.matching import opposite
from yobine_spec.rulebook.model import RuleSet
from yobine_spec.units import YEN, to_yen


def equal_prices_trade(desk: Desk) -> None:
    desk.rest("a", level=2)
    desk.take("x", level=2)


def a_tick_apart_both_rest(desk: Desk) -> None:
    desk.rest("a", level=2)
    desk.take("x", level=1)
    desk.cancel("a")
    desk.cancel("x")


def trade_is_at_the_resting_price(desk: Desk) -> None:
    desk.rest("a", level=1)
    desk.take("x", level=3)


def better_price_first(desk: Desk) -> None:
    desk.rest("a", level=2)
    desk.rest("b", level=1)
    desk.rest("c", level=3)
    desk.take("x", level=3)


def earlier_first(desk: Desk) -> None:
    for id in "bca":  # in neither alphabetical order
        desk.rest(id, level=2)
    desk.take("x", level=2)
    desk.take("y", level=2)


def earlier_first_by_a_microsecond(desk: Desk) -> None:
    desk.pace = 1
    earlier_first(desk)


def earlier_first_within_one_timestamp(desk: Desk) -> None:
    desk.pace = 0
    earlier_first(desk)


def size_gives_no_priority(desk: Desk) -> None:
    for id, lots in (("a", 2), ("b", 5), ("c", 1)):
        desk.rest(id, level=2, lots=lots)
    desk.take("x", level=2, lots=3)


def sweep_prints_each_price(desk: Desk) -> None:
    for level in range(len(desk.levels)):
        desk.rest(f"a{level}", level)
    desk.take("x", level=-1, lots=len(desk.levels))


def sweep_stops_at_its_limit(desk: Desk) -> None:
    desk.rest("a", level=1)
    desk.rest("b", level=3)
    desk.take("x", level=2, lots=2)


def remainder_rests_at_its_limit(desk: Desk) -> None:
    desk.rest("a", level=1)
    desk.take("x", level=2, lots=3)
    desk.rest("b", level=0, lots=5)


def partial_fill_keeps_its_place(desk: Desk) -> None:
    desk.rest("a", level=2, lots=3)
    desk.rest("b", level=2, lots=3)
    desk.take("x", level=2)
    desk.take("y", level=2, lots=3)


def filled_order_trades_no_more(desk: Desk) -> None:
    equal_prices_trade(desk)
    desk.take("y", level=2)
    desk.rest("b", level=2, lots=2)


def cancelled_order_trades_no_more(desk: Desk) -> None:
    desk.rest("a", level=1)
    desk.rest("b", level=2)
    desk.cancel("a")
    desk.take("x", level=2, lots=2)


def cancel_leaves_the_queue_in_order(desk: Desk) -> None:
    for id in "abcde":
        desk.rest(id, level=2)
    desk.cancel("b")
    desk.take("x", level=2, lots=5)


def cancel_after_a_partial_fill(desk: Desk) -> None:
    desk.rest("a", level=2, lots=3)
    desk.take("x", level=2)
    desk.cancel("a")
    desk.take("y", level=2)


def long_queue_keeps_its_order(desk: Desk) -> None:
    for place in range(260):
        desk.rest(f"a{place}", level=2)
    desk.cancel("a33")
    desk.take("x", level=2, lots=260)


def large_quantities_are_exact(desk: Desk) -> None:
    desk.rest("a", level=2, lots=200_001)
    desk.take("x", level=2, lots=200_000)
    desk.take("y", level=2, lots=2)


def order_priced_far_through_the_book(desk: Desk) -> None:
    desk.rest("a", level=2)
    desk.order("x", opposite(desk.side), desk.daily_limit(), desk.lot)


def order_at_the_far_limit_rests(desk: Desk) -> None:
    desk.order("a", desk.side, desk.daily_limit(), desk.lot)
    desk.rest("b", level=2)
    desk.take("x", level=2, lots=2)
    desk.cancel("a")


def start_forgets_the_book(desk: Desk) -> None:
    desk.rest("a", level=1)
    desk.start()
    desk.rest("a", level=2)
    desk.take("x", level=2, lots=2)


def takes_the_best_price(desk: Desk) -> None:
    desk.rest("a", level=3)
    desk.rest("b", level=1)
    desk.take("x", level=None)


def takes_the_earlier_order(desk: Desk) -> None:
    desk.rest("b", level=2, lots=2)
    desk.rest("a", level=2, lots=3)
    desk.take("x", level=None)
    desk.take("y", level=None, lots=2)


def sweeps_at_each_price(desk: Desk) -> None:
    for level in range(3):
        desk.rest(f"a{level}", level, lots=2)
    desk.take("x", level=None, lots=5)


def leaves_nothing_behind(desk: Desk) -> None:
    desk.rest("a", level=2)
    desk.take("x", level=None)
    desk.rest("b", level=2)


LIMIT_ORDERS: tuple[Scenario, ...] = (
    start_forgets_the_book,
    equal_prices_trade,
    a_tick_apart_both_rest,
    trade_is_at_the_resting_price,
    better_price_first,
    earlier_first,
    earlier_first_by_a_microsecond,
    earlier_first_within_one_timestamp,
    size_gives_no_priority,
    sweep_prints_each_price,
    sweep_stops_at_its_limit,
    remainder_rests_at_its_limit,
    partial_fill_keeps_its_place,
    filled_order_trades_no_more,
    cancelled_order_trades_no_more,
    cancel_leaves_the_queue_in_order,
    cancel_after_a_partial_fill,
    long_queue_keeps_its_order,
    large_quantities_are_exact,
    order_priced_far_through_the_book,
    order_at_the_far_limit_rests,
)
MARKET_ORDERS: tuple[Scenario, ...] = (
    takes_the_best_price,
    takes_the_earlier_order,
    sweeps_at_each_price,
    leaves_nothing_behind,
)


def range_cases(rules: RuleSet) -> Iterator[Case]:
    # More levels than a depth display holds, across 1,000, where prices sorted as text break.
    ladders = {"deep": ladder_at(rules, 1_000 * YEN, most=16)}
    ladders |= {f"at-{name}-limit": at for name, at in ladders_at_the_limits(rules).items()}
    for name, ladder in ladders.items():
        yield from both_sides(f"matching/{name}", ladder, [sweep_prints_each_price])


def edge_cases(rules: RuleSet) -> Iterator[Case]:
    for edge in rules.ticks.edges:
        prefix, ladder = f"matching/{rules.tick_table}/{to_yen(edge)}", ladder_at(rules, edge, 3)
        yield from both_sides(prefix, ladder, [sweep_prints_each_price], usual_lot(rules))

"""Cases for `market_making`. The same scripts serve on both sides of the change of priority."""

from yobine_conformance.cases.makers.desk import MakerDesk


def an_order_trades_at_the_quotes_price(desk: MakerDesk) -> None:
    desk.quote("M1", 1, 2)
    desk.order("A", 1)
    desk.order("B", 3)


def a_quote_that_comes_second_still_sets_the_price(desk: MakerDesk) -> None:
    desk.order("A", 3)
    desk.quote("M1", 1)


def nothing_trades_through_a_limit(desk: MakerDesk) -> None:
    desk.quote("M1", 2)
    desk.order("A", 1)
    desk.quote("M2", 2)


def orders_never_meet_each_other(desk: MakerDesk) -> None:
    desk.join("A", 1)
    desk.order("B", 1)
    desk.order("C", 3)
    desk.join("M1", 2)
    desk.order("M2", 4)


def an_order_passes_a_better_order_to_reach_a_quote(desk: MakerDesk) -> None:
    desk.join("A", 1)
    desk.quote("M1", 3)
    desk.order("B", 3, 2)


def what_is_left_of_an_order_rests_and_keeps_its_place(desk: MakerDesk) -> None:
    desk.quote("M1", 2)
    desk.order("B", 2, 4)
    desk.order("A", 2, 2)
    desk.quote("M2", 2, 2)
    desk.quote("M3", 2, 4)


def what_is_left_of_a_quote_rests_and_keeps_its_place(desk: MakerDesk) -> None:
    desk.order("A", 2)
    desk.quote("M2", 2, 4)
    desk.quote("M1", 2, 2)
    desk.order("B", 2, 2)
    desk.order("C", 2, 4)


def a_later_order_at_a_better_price(desk: MakerDesk) -> None:
    desk.order("A", 2)
    desk.order("B", 4)
    desk.order("C", 3)
    desk.quote("M1", 1, 2)


def an_early_order_out_of_reach_blocks_nothing(desk: MakerDesk) -> None:
    desk.order("A", 0)
    desk.order("A", 2)
    desk.quote("M1", 1, 2)


def a_later_quote_at_a_better_price(desk: MakerDesk) -> None:
    desk.quote("M1", 3)
    desk.quote("M2", 1)
    desk.quote("M3", 2)
    desk.order("A", 3, 2)


def an_early_quote_out_of_reach_blocks_nothing(desk: MakerDesk) -> None:
    desk.quote("M1", 3)
    desk.quote("M2", 1)
    desk.order("A", 2, 2)


def orders_at_one_price_go_by_time(desk: MakerDesk) -> None:
    desk.pace = 0
    for firm, lots in (("B", 2), ("C", 1), ("A", 3), ("M2", 2), ("B", 1)):
        desk.order(firm, 2, lots)
    desk.quote("M1", 2, 8)


def quotes_at_one_price_go_by_time(desk: MakerDesk) -> None:
    for maker, lots in (("M3", 2), ("M1", 1), ("M2", 3)):
        desk.quote(maker, 2, lots)
    desk.order("A", 2, 5)


def a_makers_own_firms_later_orders(desk: MakerDesk) -> None:
    for firm in ("A", "M2", "M1", "B", "M1"):
        desk.order(firm, 3)
    desk.quote("M1", 2, 4)


def an_orders_own_firms_later_quote(desk: MakerDesk) -> None:
    for maker in ("M3", "M1", "M2"):
        desk.quote(maker, 2)
    desk.order("M2", 3, 2)


def the_own_firms_order_at_a_worse_price(desk: MakerDesk) -> None:
    desk.order("A", 3)
    desk.order("M1", 2)
    desk.quote("M1", 2)


def the_own_firms_quote_at_a_worse_price(desk: MakerDesk) -> None:
    desk.quote("M2", 1)
    desk.quote("M1", 2)
    desk.order("M1", 2)


def the_own_firm_at_every_price_of_a_sweep(desk: MakerDesk) -> None:
    for firm, level in (("A", 2), ("B", 3), ("M1", 2), ("M1", 3), ("C", 1), ("M1", 1)):
        desk.order(firm, level)
    desk.quote("M1", 1, 5)


def a_quote_meets_another_makers(desk: MakerDesk) -> None:
    desk.quote("M2", 2, 2)
    desk.quote("M3", 2, 2)
    desk.quote_against("M1", 2, 3)
    desk.order("A", 2, 2)


def a_quote_takes_the_orders_before_another_makers(desk: MakerDesk) -> None:
    desk.quote("M2", 2, 2)
    for firm, level in (("A", 2), ("B", 3), ("C", 1), ("M1", 2)):
        desk.join(firm, level)
    desk.quote_against("M1", 2, 4)


def orders_can_leave_nothing_for_another_makers_quote(desk: MakerDesk) -> None:
    desk.quote("M2", 2)
    desk.join("A", 2)
    desk.quote_against("M1", 2)


def what_is_left_of_a_quote_that_met_another(desk: MakerDesk) -> None:
    desk.quote("M2", 2)
    desk.quote_against("M1", 2, 2)
    desk.join("A", 2)


def a_quote_that_goes_through_another(desk: MakerDesk) -> None:
    desk.quote("M2", 1)
    desk.quote_against("M1", 2)


def a_quote_that_reaches_its_own_makers(desk: MakerDesk) -> None:
    desk.quote("M1", 2)
    desk.quote_against("M1", 2)


def a_new_quote_replaces_only_that_makers_on_that_side(desk: MakerDesk) -> None:
    desk.quote_against("M1", 0)
    desk.quote("M1", 2, 3)
    desk.quote("M2", 3)
    desk.quote("M1", 3)
    desk.order("A", 3, 4)
    desk.join("B", 0)


def a_new_quote_at_the_same_price_takes_a_new_time(desk: MakerDesk) -> None:
    desk.quote("M1", 2)
    desk.quote("M2", 2)
    desk.quote("M1", 2, 2)
    desk.order("A", 2, 4)


def a_moved_quote_takes_the_orders_that_it_reaches(desk: MakerDesk) -> None:
    desk.quote("M1", 3)
    desk.order("A", 2)
    desk.quote("M1", 1, 2)


def a_cancelled_order_is_gone(desk: MakerDesk) -> None:
    first = desk.order("A", 2)
    desk.order("B", 2)
    desk.cancel(first)
    desk.quote("M1", 2, 2)


def only_a_maker_quotes(desk: MakerDesk) -> None:
    desk.quote("A", 2)
    desk.order("B", 2)


def bad_orders_are_refused(desk: MakerDesk) -> None:
    desk.order("A", 2, odd=1)
    good = desk.order("B", 2)
    desk.order("C", 2, id=good)
    desk.quote("M1", 2, 3)
    desk.cancel(good)


def start_forgets_orders_quotes_and_makers(desk: MakerDesk) -> None:
    desk.quote("M1", 3)
    desk.order("A", 2)
    desk.start(makers=("M2",))
    desk.quote("M1", 4)
    desk.order("B", 3)
    desk.quote("M2", 2, 2)


def a_sweep_over_many_prices_where_a_digit_is_gained(desk: MakerDesk) -> None:
    desk.spread_over(94, 12)
    for turn in range(24):
        desk.order("ABC"[turn % 3], turn * 5 % 12)
    desk.quote("M1", 0, 22)


def the_own_firms_order_deep_in_a_queue(desk: MakerDesk) -> None:
    for firm in (*"ABC" * 6, "M1"):
        desk.order(firm, 2)
    desk.quote("M1", 2, 2)


def an_order_that_its_own_firm_part_filled(desk: MakerDesk) -> None:
    desk.order("A", 2, 2)
    desk.order("M1", 2, 3)
    for maker in ("M1", "M2", "M1"):
        desk.quote(maker, 2)


def a_quote_that_another_part_filled_keeps_its_place(desk: MakerDesk) -> None:
    desk.quote("M2", 2, 2)
    desk.quote("M3", 2)
    desk.quote_against("M1", 2)
    desk.order("A", 2)


def a_smaller_quote_takes_a_new_time_too(desk: MakerDesk) -> None:
    desk.quote("M1", 2, 2)
    desk.quote("M2", 2)
    desk.quote("M1", 2)
    desk.order("A", 2)


def a_cancel_leaves_the_queue_in_order(desk: MakerDesk) -> None:
    ids = [desk.order(firm, 2) for firm in "ABCAB"]
    desk.cancel(ids[0])
    desk.cancel(ids[2])
    desk.quote("M1", 2, 3)


def a_bad_quote_is_refused_and_replaces_nothing(desk: MakerDesk) -> None:
    taken = desk.quote("M2", 3), desk.order("A", 0)
    desk.quote("M1", 2)
    desk.quote("M1", 1)
    desk.change_the_last_request(qty=desk.lot + 1)
    for id in taken:
        desk.quote("M1", 1)
        desk.change_the_last_request(id=id)
    desk.order("B", 2)


SCENARIOS = (
    an_order_trades_at_the_quotes_price,
    a_quote_that_comes_second_still_sets_the_price,
    nothing_trades_through_a_limit,
    orders_never_meet_each_other,
    an_order_passes_a_better_order_to_reach_a_quote,
    what_is_left_of_an_order_rests_and_keeps_its_place,
    what_is_left_of_a_quote_rests_and_keeps_its_place,
    a_later_order_at_a_better_price,
    an_early_order_out_of_reach_blocks_nothing,
    a_later_quote_at_a_better_price,
    an_early_quote_out_of_reach_blocks_nothing,
    orders_at_one_price_go_by_time,
    quotes_at_one_price_go_by_time,
    a_makers_own_firms_later_orders,
    an_orders_own_firms_later_quote,
    the_own_firms_order_at_a_worse_price,
    the_own_firms_quote_at_a_worse_price,
    the_own_firm_at_every_price_of_a_sweep,
    a_quote_meets_another_makers,
    a_quote_takes_the_orders_before_another_makers,
    orders_can_leave_nothing_for_another_makers_quote,
    what_is_left_of_a_quote_that_met_another,
    a_quote_that_goes_through_another,
    a_quote_that_reaches_its_own_makers,
    a_new_quote_replaces_only_that_makers_on_that_side,
    a_new_quote_at_the_same_price_takes_a_new_time,
    a_moved_quote_takes_the_orders_that_it_reaches,
    a_cancelled_order_is_gone,
    only_a_maker_quotes,
    bad_orders_are_refused,
    start_forgets_orders_quotes_and_makers,
    a_sweep_over_many_prices_where_a_digit_is_gained,
    the_own_firms_order_deep_in_a_queue,
    an_order_that_its_own_firm_part_filled,
    a_quote_that_another_part_filled_keeps_its_place,
    a_smaller_quote_takes_a_new_time_too,
    a_cancel_leaves_the_queue_in_order,
    a_bad_quote_is_refused_and_replaces_nothing,
)

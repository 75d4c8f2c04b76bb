"""Cases for `order_views`: what each kind of terminal shows."""

from yobine_conformance.cases.makers.desk import MakerDesk


def _a_mixed_book(desk: MakerDesk) -> None:
    desk.quote("M1", 4)
    desk.quote("M3", 4, 2)
    for firm, level, lots in (("A", 1, 2), ("M2", 1, 4), ("M1", 1, 1), ("B", 2, 3), ("A", 1, 3)):
        desk.order(firm, level, lots)
    for firm, level, lots in (("B", 3, 1), ("M1", 3, 2), ("A", 0, 5)):
        desk.join(firm, level, lots)


def a_member_sees_only_its_own(desk: MakerDesk) -> None:
    _a_mixed_book(desk)
    for firm in "ABC":
        desk.view(firm)


def a_member_that_is_no_maker_has_no_desk_that_sees_more(desk: MakerDesk) -> None:
    _a_mixed_book(desk)
    desk.view("A", "market_making")


def a_makers_other_desks_see_only_its_own(desk: MakerDesk) -> None:
    _a_mixed_book(desk)
    for maker in ("M1", "M2", "M3"):
        desk.view(maker)


def every_market_making_desk_sees_all_alike(desk: MakerDesk) -> None:
    _a_mixed_book(desk)
    for maker in ("M1", "M2", "M3"):
        desk.view(maker, "market_making")


def a_view_follows_fills_and_cancels_and_changes_nothing(desk: MakerDesk) -> None:
    ids = [desk.order(firm, 2, 3) for firm in "ABA"]
    desk.view("A")
    desk.quote("M1", 2, 4)
    desk.cancel(ids[2])
    desk.view("M2", "market_making")
    desk.view("A")
    desk.view("B")
    desk.quote("M2", 2, 3)


def a_deep_book_with_large_orders_and_like_names(desk: MakerDesk) -> None:
    desk.spread_over(94, 12)
    for turn in range(24):
        desk.order(("A", "AB", "a", "M1", "M10")[turn % 5], turn * 5 % 12, 1 + turn * turn // 6)
    for firm in ("A", "AB", "M1"):
        desk.view(firm)
    desk.view("M1", "market_making")


SCENARIOS = (
    a_member_sees_only_its_own,
    a_member_that_is_no_maker_has_no_desk_that_sees_more,
    a_makers_other_desks_see_only_its_own,
    every_market_making_desk_sees_all_alike,
    a_view_follows_fills_and_cancels_and_changes_nothing,
    a_deep_book_with_large_orders_and_like_names,
)

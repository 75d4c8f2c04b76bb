"""Cases for `amend`. Those with `otherwise` or `any_reply_will_do` are about a reading."""

from yobine_conformance.cases.desk import Desk, Scenario
from yobine_spec.protocol.events import Accepted


def with_an_order_behind(desk: Desk) -> None:
    """So that a later trade shows whether "a" kept its place as well as its quantity."""
    desk.rest("a", level=2, lots=2)
    desk.rest("b", level=2)


def reduction_keeps_priority(desk: Desk) -> None:
    with_an_order_behind(desk)
    desk.reduce("a", lots=1)
    desk.take("x", level=2)


def reduction_naming_the_same_price_keeps_priority(desk: Desk) -> None:
    with_an_order_behind(desk)
    desk.amend("a", price=desk.levels[2], qty=desk.lot)
    desk.take("x", level=2)
    desk.otherwise(Accepted("x"), desk.trade("b", "x", level=2))


def reduction_gains_no_priority(desk: Desk) -> None:
    desk.rest("a", level=2, lots=2)
    desk.rest("b", level=2, lots=2)
    desk.reduce("b", lots=1)
    desk.take("x", level=2)


def quantity_is_what_stays_open(desk: Desk) -> None:
    desk.rest("a", level=2, lots=5)
    desk.reduce("a", lots=2)
    desk.take("x", level=2, lots=5)


def quantity_does_not_count_earlier_fills(desk: Desk) -> None:
    desk.rest("a", level=2, lots=6)
    desk.take("x", level=2)
    desk.reduce("a", lots=3)
    desk.take("y", level=2, lots=6)


def order_trades_at_its_new_price(desk: Desk) -> None:
    desk.rest("a", level=3)
    desk.move("a", level=1)
    desk.take("x", level=3)


def order_leaves_its_old_price(desk: Desk) -> None:
    desk.rest("a", level=1)
    desk.move("a", level=3)
    desk.take("x", level=2)


def new_price_trades_at_once(desk: Desk) -> None:
    desk.rest("a", level=3, lots=2)
    desk.take("x", level=1)
    desk.move("a", level=1)
    desk.take("y", level=1, lots=2)


def new_price_stays_behind_earlier_orders(desk: Desk) -> None:
    desk.rest("a", level=1)
    desk.rest("b", level=2)
    desk.move("b", level=1)
    desk.take("x", level=1)


def price_and_quantity_together(desk: Desk) -> None:
    desk.rest("a", level=3, lots=3)
    desk.amend("a", price=desk.levels[2], qty=desk.lot)
    desk.take("x", level=3, lots=3)


def amended_order_can_be_cancelled(desk: Desk) -> None:
    desk.rest("a", level=3, lots=2)
    desk.move("a", level=2)
    desk.reduce("a", lots=1)
    desk.cancel("a")
    desk.take("x", level=3)


def new_price_loses_priority(desk: Desk) -> None:
    desk.rest("a", level=2)
    desk.rest("b", level=1)
    desk.move("a", level=1)
    desk.take("x", level=1)
    desk.otherwise(Accepted("x"), desk.trade("a", "x", level=1))


def increase_is_refused(desk: Desk) -> None:
    desk.rest("a", level=2, lots=3)
    desk.rest("b", level=2)
    desk.take("x", level=2, lots=2)
    desk.amend("a", qty=2 * desk.lot)  # more than is open, though less than was entered
    desk.any_reply_will_do()
    desk.take("y", level=2, lots=3)


AMENDMENTS: tuple[Scenario, ...] = (
    reduction_keeps_priority,
    reduction_naming_the_same_price_keeps_priority,
    reduction_gains_no_priority,
    quantity_is_what_stays_open,
    quantity_does_not_count_earlier_fills,
    order_trades_at_its_new_price,
    order_leaves_its_old_price,
    new_price_trades_at_once,
    new_price_stays_behind_earlier_orders,
    price_and_quantity_together,
    amended_order_can_be_cancelled,
    new_price_loses_priority,
    increase_is_refused,
)

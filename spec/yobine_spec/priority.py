"""Price and time priority (価格優先・時間優先) among the orders on one side."""

from yobine_spec.orders import Order, Side
from yobine_spec.registry import rule
from yobine_spec.sources import TSE_GUIDE

Place = tuple[int, int, int]
"""A sort key: the order with the lowest trades first."""


@rule("priority.price", TSE_GUIDE.clause("Q4 and Q14"))
def price_rank(order: Order) -> tuple[int, int]:
    """Market orders come first, then the highest bid or the lowest offer."""
    if order.price is None:
        return 0, 0
    return 1, -order.price if order.side is Side.BUY else order.price


@rule("priority.time", TSE_GUIDE.clause("Q14"))
def queue_place(order: Order) -> Place:
    """At one price, the order accepted first trades first, whatever its size."""
    kind, price = price_rank(order)
    return kind, price, order.arrival


def outranks(order: Order, other: Order) -> bool:
    """The first order trades before the second."""
    return queue_place(order) < queue_place(other)

"""An open order, with what the book needs to know of it beyond its terms."""

from collections.abc import Container

from msgspec import Struct

from yobine_spec.conditions import Condition
from yobine_spec.orders import Order, Standing
from yobine_spec.priority import Place
from yobine_spec.short_sales import Short
from yobine_spec.units import Quantity


class Ticket(Struct, eq=False, gc=False):
    id: str
    order: Order
    participant: str
    condition: Condition | None
    entered: int
    """Its number in the record. It keeps this when it queues afresh for the close."""
    short: Short | None = None
    place: Place = (0, 0, 0)
    """Set by the queue that it joins."""


Fill = tuple[Ticket, Quantity]


def standing_of(id: str, open_ids: Container[str], used: Container[str]) -> Standing:
    if id in open_ids:
        return Standing.OPEN
    return Standing.FINISHED if id in used else Standing.UNUSED

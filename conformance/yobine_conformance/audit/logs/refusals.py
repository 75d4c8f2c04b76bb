"""Requests that a log shows as turned away, and that are never put to the engine."""

from collections.abc import Sequence

from yobine_conformance.audit.logs.records import COMMAND_ERROR, Record, as_request
from yobine_engine.floor import Floor
from yobine_engine.ticket import Ticket
from yobine_spec.orders import NO_FAULTS, Faults, Order
from yobine_spec.protocol.commands import NewOrder
from yobine_spec.short_sales import short_faults
from yobine_spec.units import from_yen

# A log from elsewhere seldom has the entry flag, and the replay forgets which ids are spent.
_OUR_REASONS = frozenset(Faults.__struct_fields__) - {"missing_entry", "duplicate_id"}


def turning_away(
    request: Record, logged: Sequence[Record], floor: Floor, *, is_recorded: bool
) -> Record | None:
    """An error, or a refusal on grounds of the exchange's own, which the replay follows."""
    for record in logged:
        if record.op == COMMAND_ERROR:
            return record
        if (
            record.op == "rejected"
            and record.id == request.id
            and record.reason not in _OUR_REASONS
        ):
            is_open = request.id in floor.book.tickets
            if record.reason == "duplicate_id":
                return None if is_open else record
            # An order with an open id, like a change to one that is not, fails anyway.
            return None if is_recorded or is_open == (request.op == "order") else record
    return None


def is_refused_by_the_rules(request: Record, floor: Floor) -> bool:
    """Asked of the spec, since the engine would book an order that has no fault."""
    order = as_request(request)
    if not isinstance(order, NewOrder):
        return False
    price = None if order.price is None else from_yen(order.price)
    ticket = Ticket(order.id, Order(order.side, price, order.qty, 0), "", order.condition, 0)
    return {NO_FAULTS} != {
        *floor.faults_of(ticket, flagged=True),
        short_faults(floor.variants.short_sales, floor.tape, order.short, price, order.condition),
    }

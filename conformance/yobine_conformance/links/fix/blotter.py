"""The orders sent for one symbol, and the FIX messages that enter and change them."""

from dataclasses import dataclass
from decimal import Decimal

from yobine_conformance.links.fix.session import timestamp
from yobine_conformance.links.fix.tags import Message, MsgType, Tag
from yobine_spec.orders import Side
from yobine_spec.protocol.commands import Amend, Cancel, NewOrder, Start

Instruction = NewOrder | Cancel | Amend

_SIDES = {Side.BUY: "1", Side.SELL: "2"}
_MARKET, _LIMIT = "1", "2"
_AUTOMATED, _DAY = "1", "0"


@dataclass
class Order:
    id: str
    """As the script has it."""
    cl_ord_id: str
    side: Side
    price: Decimal | None
    qty: int
    """As FIX counts it: what has been filled is included."""
    account: str | None = None
    order_id: str | None = None
    filled: int = 0


@dataclass(frozen=True)
class Ticket:
    """One request, as it is sent."""

    kind: MsgType
    fields: Message
    order: Order

    @property
    def cl_ord_id(self) -> str:
        return self.fields[Tag.CL_ORD_ID]


class Blotter:
    def __init__(self, start: Start, symbol: str, serial: str) -> None:
        self.symbol, self.serial, self.start = symbol, serial, start
        self._by_id: dict[str, Order] = {}
        self._by_cl_ord_id: dict[str, Order] = {}

    def ticket(self, request: Instruction) -> Ticket:
        if isinstance(request, NewOrder):
            return self._new(request)
        order = self._by_id.get(request.id) or self._never_sent(request.id)
        cl_ord_id = f"{self.serial}_{len(self._by_cl_ord_id)}"
        self._by_cl_ord_id[cl_ord_id] = order
        fields = {Tag.ORIG_CL_ORD_ID: order.cl_ord_id, **self._naming(order, cl_ord_id)}
        if isinstance(request, Cancel):
            fields[Tag.ORDER_QTY] = str(order.qty)
            return Ticket(MsgType.ORDER_CANCEL_REQUEST, fields, order)
        qty = order.qty if request.qty is None else order.filled + request.qty
        fields |= _terms(order.price if request.price is None else request.price, qty)
        return Ticket(MsgType.ORDER_CANCEL_REPLACE_REQUEST, fields, order)

    def taken(self, ticket: Ticket) -> None:
        """The engine has accepted a new order or a replacement, so its terms now stand."""
        order, price = ticket.order, ticket.fields.get(Tag.PRICE)
        order.cl_ord_id, order.qty = ticket.cl_ord_id, int(ticket.fields[Tag.ORDER_QTY])
        order.price = None if price is None else Decimal(price)
        self._by_id[order.id] = self._by_cl_ord_id[order.cl_ord_id] = order

    def named_in(self, report: Message) -> Order | None:
        names = (report.get(tag, "") for tag in (Tag.CL_ORD_ID, Tag.ORIG_CL_ORD_ID))
        return next(filter(None, map(self._by_cl_ord_id.get, names)), None)

    def _new(self, request: NewOrder) -> Ticket:
        # An id that is used again is sent as the same ClOrdID, or no duplicate would be tested.
        earlier = self._by_id.get(request.id)
        cl_ord_id = earlier.cl_ord_id if earlier else self._first_cl_ord_id(request.id)
        terms = request.side, request.price, request.qty, request.participant
        order = Order(request.id, cl_ord_id, *terms)
        self._by_cl_ord_id[cl_ord_id] = earlier or order
        fields = {**self._naming(order, cl_ord_id), **_terms(order.price, order.qty)}
        return Ticket(MsgType.NEW_ORDER_SINGLE, fields, order)

    def _first_cl_ord_id(self, id: str) -> str:
        """Not a count, which would hide an engine that ranks orders by their ids."""
        return f"{self.serial}-{id}"

    def _never_sent(self, id: str) -> Order:
        """Or sent and refused. FIX still wants a side and terms."""
        return Order(id, self._first_cl_ord_id(id), Side.BUY, self.start.base, self.start.lot)

    def _naming(self, order: Order, cl_ord_id: str) -> dict[int, str]:
        fields: dict[int, str | None] = {
            Tag.CL_ORD_ID: cl_ord_id,
            Tag.ORDER_ID: order.order_id,
            Tag.ACCOUNT: order.account,
            Tag.SYMBOL: self.symbol,
            Tag.SIDE: _SIDES[order.side],
            Tag.TRANSACT_TIME: timestamp(),
        }
        return {tag: value for tag, value in fields.items() if value}


def _terms(price: Decimal | None, qty: int) -> dict[int, str]:
    terms: dict[int, str] = {
        Tag.HANDL_INST: _AUTOMATED,
        Tag.ORDER_QTY: str(qty),
        Tag.ORD_TYPE: _MARKET if price is None else _LIMIT,
        Tag.TIME_IN_FORCE: _DAY,
    }
    return terms if price is None else terms | {Tag.PRICE: f"{price:f}"}

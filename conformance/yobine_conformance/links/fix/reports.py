"""Reading what an engine reports about one request as the protocol's events."""

import re
from decimal import Decimal

from yobine_conformance.links.fix.blotter import Blotter, Order, Ticket
from yobine_conformance.links.fix.fills import Fill, trades
from yobine_conformance.links.fix.session import text_of
from yobine_conformance.links.fix.tags import ExecType, Message, MsgType, Tag
from yobine_conformance.links.link import EngineFault
from yobine_spec.errors import quoted
from yobine_spec.protocol.events import (
    Accepted,
    Amended,
    Cancelled,
    Event,
    Events,
    Expired,
    Rejected,
)

_FILLS = ExecType.PARTIAL_FILL, ExecType.FILL, ExecType.TRADE
_NO_NEWS = (
    *(ExecType.PENDING_NEW, ExecType.PENDING_CANCEL, ExecType.PENDING_REPLACE),
    ExecType.ORDER_STATUS,
)
_NOTICES: dict[str, type[Accepted | Amended | Cancelled | Expired]] = {
    ExecType.NEW: Accepted,
    ExecType.REPLACED: Amended,
    ExecType.CANCELED: Cancelled,
    ExecType.EXPIRED: Expired,
    ExecType.DONE_FOR_DAY: Expired,
}
# FIX 4.2 says with ExecTransType what 4.4 says with ExecType.
_TRANSACTIONS = {"1": "H", "2": "G", "3": ExecType.ORDER_STATUS}
_REASONS = {
    (Tag.ORD_REJ_REASON, "5"): "unknown_order",
    (Tag.ORD_REJ_REASON, "6"): "duplicate_id",
    (Tag.ORD_REJ_REASON, "13"): "bad_quantity",
    (Tag.ORD_REJ_REASON, "16"): "outside_limits",
    (Tag.ORD_REJ_REASON, "18"): "off_tick",
    (Tag.CXL_REJ_REASON, "0"): "unknown_order",
    (Tag.CXL_REJ_REASON, "1"): "unknown_order",
    (Tag.CXL_REJ_REASON, "8"): "outside_limits",
    (Tag.CXL_REJ_REASON, "18"): "off_tick",
    (Tag.REF_TAG_ID, "38"): "bad_quantity",
}
_ANY_SYMBOL = "it must take a new symbol for each case"
# These refusals say that the test is not set up, and nothing about the rules of trading.
_NOT_SET_UP = {
    (Tag.ORD_REJ_REASON, "1"): _ANY_SYMBOL,
    (Tag.ORD_REJ_REASON, "2"): "it must be in continuous trading",
    (Tag.ORD_REJ_REASON, "15"): "it must take any Account, or be given one with --fix-tag",
    (Tag.BUSINESS_REJECT_REASON, "2"): _ANY_SYMBOL,
    (Tag.BUSINESS_REJECT_REASON, "3"): "claim only what it supports",
    (Tag.BUSINESS_REJECT_REASON, "4"): "its application is not available",
    (Tag.BUSINESS_REJECT_REASON, "5"): "--fix-tag adds a field",
    (Tag.BUSINESS_REJECT_REASON, "6"): "the session is not authorized",
}
_VALUE_IS_INCORRECT = "5"
_PRICE = re.compile(r"-?([0-9]{1,30}\.?[0-9]{0,30}|\.[0-9]{1,30})")
_SHARES = re.compile(r"-?[0-9]{1,30}(\.0{0,30})?")


class Reports:
    def __init__(self, blotter: Blotter, ticket: Ticket) -> None:
        self._blotter, self._ticket = blotter, ticket
        self._notices: list[Event] = []
        self._fills: list[Fill] = []

    @property
    def is_answered(self) -> bool:
        return bool(self._notices) or self._is_filled_on_entry

    def read(self, message: Message) -> None:
        match message[Tag.MSG_TYPE]:
            case MsgType.EXECUTION_REPORT:
                self._execution(message)
            case MsgType.ORDER_CANCEL_REJECT:
                if order := self._order_in(message):
                    self._refuse(order, message)
            case MsgType.BUSINESS_MESSAGE_REJECT:
                self._refuse(self._ticket.order, message)
            case MsgType.REJECT:
                _check_is_about_the_terms(message)
                self._refuse(self._ticket.order, message)

    def finish(self) -> Events:
        """The reply. The blotter learns from it whether the request was taken."""
        id, notices = self._ticket.order.id, self._notices
        # FIX lets an order that trades at once go without a report of its acceptance.
        if self._is_filled_on_entry and Accepted(id) not in notices:
            notices = [Accepted(id), *notices]
        if Accepted(id) in notices or Amended(id) in notices:
            self._blotter.taken(self._ticket)
        return Events((*notices, *trades(self._fills)))

    @property
    def _is_filled_on_entry(self) -> bool:
        return self._ticket.kind is MsgType.NEW_ORDER_SINGLE and self._ticket.order.filled > 0

    def _execution(self, report: Message) -> None:
        kind = _exec_type(report)
        if kind in _NO_NEWS or not (order := self._order_in(report)):
            return
        if kind == ExecType.REJECTED:
            self._refuse(order, report)
            return
        order.order_id = report.get(Tag.ORDER_ID, order.order_id)
        if kind in _FILLS:
            price, qty = (
                _number(report, Tag.LAST_PX, _PRICE),
                _number(report, Tag.LAST_QTY, _SHARES),
            )
            order.filled += int(qty)
            self._fills.append(Fill(order.id, order.side, price, int(qty)))
        elif kind in _NOTICES:
            self._notices.append(_NOTICES[kind](order.id))
        else:
            what = f"ExecType {quoted(kind)} for order {order.id}"
            raise EngineFault("stray_report", f"the engine sent {what}, which no case calls for")

    def _order_in(self, report: Message) -> Order | None:
        """None for news of another symbol, such as an earlier case's order being swept away."""
        if order := self._blotter.named_in(report):
            return order
        check_is_no_fill(report)
        if report.get(Tag.SYMBOL) == self._blotter.symbol:
            name = quoted(report.get(Tag.CL_ORD_ID, ""))
            raise EngineFault("stray_report", f"the engine reported on an unknown ClOrdID, {name}")
        return None

    def _refuse(self, order: Order, message: Message) -> None:
        if hint := _look_up(_NOT_SET_UP, message):
            raise _not_understood(message, hint)
        # The serial would make the same refusal look different on a rerun.
        text = message.get(Tag.TEXT, "").replace(self._blotter.serial, "{n}")
        self._notices.append(Rejected(order.id, _look_up(_REASONS, message) or text or "unstated"))


def check_is_no_fill(message: Message) -> None:
    """For a message about no order of the case in hand."""
    if message[Tag.MSG_TYPE] == MsgType.EXECUTION_REPORT and _exec_type(message) in _FILLS:
        raise EngineFault(
            "stray_report",
            "the engine reported a fill in an order of another case. Either its reports come"
            " after its heartbeats, which --fix-settle allows for, or its symbols share a book",
        )


def _exec_type(report: Message) -> str:
    return _TRANSACTIONS.get(report.get(Tag.EXEC_TRANS_TYPE, ""), report.get(Tag.EXEC_TYPE, ""))


def _look_up(table: dict[tuple[Tag, str], str], message: Message) -> str | None:
    return next((found for (tag, code), found in table.items() if message.get(tag) == code), None)


def _check_is_about_the_terms(reject: Message) -> None:
    """A session may turn away a bad price or quantity. Anything else, it did not understand."""
    tag, cause = reject.get(Tag.REF_TAG_ID), reject.get(Tag.SESSION_REJECT_REASON)
    if cause != _VALUE_IS_INCORRECT or tag not in (str(Tag.ORDER_QTY), str(Tag.PRICE)):
        where = f"the fault is in tag {quoted(tag)}, and " if tag else ""
        raise _not_understood(reject, f"{where}--fix-tag sets a field")


def _not_understood(message: Message, hint: str) -> EngineFault:
    return EngineFault(
        "not_set_up", f"the engine turned a message away ({text_of(message)}): {hint}"
    )


def _number(report: Message, tag: Tag, form: re.Pattern[str]) -> Decimal:
    if not form.fullmatch(text := report.get(tag, "")):
        raise EngineFault("garbage", f"the engine sent a fill with {quoted(text)} in tag {tag}")
    return Decimal(text)

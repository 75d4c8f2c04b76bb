"""One line of an order and execution log: a request of the protocol, or an event."""

import datetime
from decimal import Decimal
from typing import Any, Final, Literal

import msgspec
from msgspec import Struct

from yobine_engine.memo import Memo
from yobine_spec.errors import BadInput, quoted
from yobine_spec.files.validation import fault_in
from yobine_spec.protocol.events import Event
from yobine_spec.protocol.messages import Request
from yobine_spec.units import as_decimal

FORMAT: Final = 1

HEADING, END, START, NEXT_DAY = "log", "end", "start", "next_day"
COMMANDS = frozenset(
    {
        *("order", "cancel", "amend", "clock", "halt", "resume"),
        *("maker_quote", "finding", "sanction", "change_halt"),
    }
)
EVENTS = frozenset(
    {
        *("accepted", "cancelled", "amended", "rejected", "expired"),
        *("trade", "fill", "quote", "quote_cleared", "new_day"),
    }
)
USUAL = frozenset(
    {
        "order",
        "cancel",
        "amend",
        "clock",
        "accepted",
        "cancelled",
        "amended",
        "rejected",
        "expired",
        "trade",
        "fill",
    }
)
"""The kinds that have no field beyond a record's own."""


class Record(Struct, gc=False):
    op: str = ""
    """Once read, an event's kind is here too."""
    issue: str = ""
    date: datetime.date | None = None
    time: str | None = None
    id: str | None = None
    side: Literal["buy", "sell"] | None = None
    price: str | int | None = None
    qty: int | None = None
    participant: str | None = None
    entry: Literal["automatic", "manual"] | None = None
    condition: str | None = None
    short: str | None = None
    buy: str | None = None
    sell: str | None = None
    reason: str | None = None
    event: str = ""
    line: int = 0
    more: dict[str, Any] | None = None
    """The other fields of a kind that is not usual."""


UNREADABLE, COMMAND_ERROR = "unreadable", "error"
RESTAMPED = "restamped"
"""The next request was stamped at this time, and is given the later one in `reason`."""


def unreadable(line: int, cause: object, issue: str | None = None) -> Record:
    """With no issue, it may have been about any."""
    more = {"of_any_issue": issue is None}
    return Record(UNREADABLE, issue or "", reason=str(cause), line=line, more=more)


def yen_or_none(written: str | int | None) -> Decimal | None:
    try:
        return None if written is None else as_decimal(written)
    except BadInput:
        return None


YEN_OF = Memo(yen_or_none)
"""The same, remembered, for what is asked of every trade."""


def as_request(record: Record, **defaults: object) -> Request:
    fields = defaults | _fields(record) | {"op": record.op}
    if record.op == "order":
        fields = {"price": None, "participant": record.id} | fields
    request: Request = _converted(record, fields, Request)
    return request


def as_event(record: Record) -> Event:
    fields = {"reason": "unstated", **_fields(record), "event": record.op, "time": None}
    event: Event = _converted(record, fields, Event)
    return event


def _fields(record: Record) -> dict[str, object]:
    fields = msgspec.structs.asdict(record) | (record.more or {})
    if fields["price"] is not None:
        fields["price"] = as_decimal(fields["price"])
    return {name: value for name, value in fields.items() if value is not None}


def _converted(record: Record, fields: dict[str, object], shape: Any) -> Any:
    try:
        converted = msgspec.convert(fields, shape, strict=False)
    except msgspec.ValidationError as error:
        keys, cause = fault_in(error, shape)
        where = "".join(f"{key}: " for key in keys)
        raise BadInput(f"not a valid {quoted(record.op)}: {where}{cause:.200}") from None
    for value in msgspec.structs.astuple(converted):
        if isinstance(value, Decimal):
            as_decimal(str(value))  # NaN compares with nothing
    return converted

"""Reading an engine's reply."""

from decimal import Decimal
from functools import cache
from typing import Any, get_type_hints

import msgspec

from yobine_conformance.links.link import EngineFault
from yobine_spec.errors import BadInput, quoted
from yobine_spec.protocol.events import Event, Events
from yobine_spec.protocol.messages import ErrorReply, Greeting, Problem, Reply, ViewReply
from yobine_spec.protocol.questions import (
    Answer,
    BaseReply,
)
from yobine_spec.units import as_decimal

# A number such as 100.3 is read from its digits: through a float it would equal no price.
_JSON = msgspec.json.Decoder(float_hook=Decimal)
_PRICES = {
    **{kind: ["price"] for kind in ("trade", "quote", "allocated")},
    "new_day": ["base", "lower", "upper"],
}
_LISTS = "orders", "quotes"

_fields_of = cache(get_type_hints)


def parse_line(line: bytes) -> Any:
    try:
        return _JSON.decode(line)
    except (msgspec.DecodeError, ValueError, ArithmeticError, RecursionError):
        text = quoted(line.decode(errors="replace"), 200)
        cause = f"the engine sent a line that is not JSON: {text}. Logs belong on standard error"
        raise EngineFault("garbage", cause) from None


def read_greeting(line: bytes) -> Greeting:
    match parse_line(line):
        case {"capabilities": [*claimed]} as hello if all(isinstance(c, str) for c in claimed):
            name, version = (str(hello.get(field) or "") for field in ("name", "version"))
            return Greeting(name or "unnamed engine", version, tuple(dict.fromkeys(claimed)))
    text = quoted(line.decode(errors="replace"), 200)
    raise EngineFault("bad_hello", f"the reply to hello has no list of capabilities: {text}")


class Malformed(Exception):
    """A line is JSON, but not a reply to its request."""


def read_reply(line: bytes, like: Reply) -> Reply | None:
    """The reply, if it is an error or has the expected shape. Unknown fields are dropped."""
    try:
        return shaped_reply(line, like)
    except Malformed:
        return None


def shaped_reply(line: bytes, like: Reply) -> Reply:
    reply = parse_line(line)
    try:
        if (error := msgspec.convert(reply, dict[str, Any]).get("error")) is not None:
            problem = msgspec.convert(error, dict[str, Any])
            return ErrorReply(Problem(str(problem["code"]), str(problem["message"])))
        return _shaped(reply, like)
    except KeyError as field:
        raise Malformed(f"{field} is missing") from None
    except (BadInput, msgspec.ValidationError) as error:
        raise Malformed(str(error)) from None


def _shaped(reply: dict[str, Any], like: Reply) -> Reply:
    if isinstance(like, Answer | ErrorReply):
        # Only a base is ever expected to be refused.
        return _answer(reply, BaseReply if isinstance(like, ErrorReply) else type(like))
    events = tuple(map(_event, msgspec.convert(reply["events"], list[dict[str, Any]])))
    return _view(reply, events) if isinstance(like, ViewReply) else Events(events)


def _answer(reply: dict[str, Any], shape: type[Answer]) -> Answer:
    read: dict[str, Any] = {}
    for name, kind in _fields_of(shape).items():
        if kind == dict[str, int]:
            read[name] = _fills(reply[name])
        elif kind is Decimal or (kind == Decimal | None and reply[name] is not None):
            read[name] = _price(reply[name])
        else:
            read[name] = msgspec.convert(reply[name], kind)
    return shape(**read)


def _view(reply: dict[str, Any], events: tuple[Event, ...]) -> ViewReply:
    """Here an unknown field is refused, since it could be the leak."""
    fields = {name: value for name, value in reply.items() if (name, value) != ("error", None)}
    orders, quotes = (msgspec.convert(reply[name], list[dict[str, Any]]) for name in _LISTS)
    _check_are_written_alike([order for order in orders if order.get("id") is None])
    quotes = [{name: one[name] for name in one if name != "participant"} for one in quotes]
    for name, lines in zip(_LISTS, (orders, quotes), strict=True):
        fields[name] = [o | {"price": _price(o["price"]), "qty": _shares(o["qty"])} for o in lines]
    shown = msgspec.convert(fields | {"events": ()}, ViewReply)
    return ViewReply(events, shown.orders, shown.quotes)


def _check_are_written_alike(unnamed: list[dict[str, Any]]) -> None:
    """Or the way in which an order is written could say whose it is."""
    shapes = {(tuple(order), type(order["qty"])) for order in unnamed}
    spellings = {repr(order["price"]): _price(order["price"]) for order in unnamed}
    if len(shapes) > 1 or len(spellings) > len(set(spellings.values())):
        raise BadInput("orders with no id differ in their fields, or in how one price is written")


def _fills(written: Any) -> dict[str, int]:
    fills = msgspec.convert(written, dict[str, Any])
    return {name: _shares(qty) for name, qty in fills.items() if qty != 0}


def _price(value: Any) -> Decimal:
    if isinstance(value, str) and "," in value:
        raise BadInput("a price on the wire has no separators")
    return as_decimal(value)


def _shares(qty: Any) -> int:
    if isinstance(qty, Decimal) and qty.adjusted() < 20 and qty == qty.to_integral_value():
        return int(qty)
    return msgspec.convert(qty, int)


def _event(fields: dict[str, Any]) -> Event:
    # Ours to add or not compared, so an engine's own use of these names is no fault.
    fields = {name: value for name, value in fields.items() if name not in ("also", "time")}
    kind = msgspec.convert(fields["event"], str)
    fields |= {name: _price(fields[name]) for name in _PRICES.get(kind, ())}
    if kind in ("trade", "allocated"):
        fields["qty"] = _shares(fields["qty"])
    event: Event = msgspec.convert(fields, Event)
    return event

"""The protocol as JSON Schema (draft 2020-12), made from the types of its messages."""

from collections.abc import Iterable
from typing import Any, get_args

from msgspec.json import schema_components

from yobine_spec.protocol.messages import PROTOCOL_VERSION, Reply, Request

_YEN = r"^-?\d+(\.\d+)?$"
_TIME = r"^([01]\d|2[0-3]):[0-5]\d:[0-5]\d(\.\d{1,6})?$"


def request_schema() -> dict[str, Any]:
    return _schema("request", get_args(Request), prices="string", times=_TIME)


def reply_schema() -> dict[str, Any]:
    """An event's time is not compared, so it may take any form."""
    schema = _schema("reply", get_args(Reply), prices=["string", "number"], times="")
    kinds = schema["$defs"]
    kinds["Greeting"]["required"] = ["capabilities"]
    kinds["SeenQuote"]["properties"]["participant"] = {"type": "string"}
    # Unknown fields are ignored, so without these a bad reply of one kind could pass for another.
    kinds["Events"]["not"] = {"required": ["orders"]}
    kinds["AllocationReply"]["not"] = {"required": ["price"]}
    return schema


def _schema(what: str, messages: Iterable[type], prices: object, times: str) -> dict[str, Any]:
    choices, definitions = schema_components(tuple(messages))
    return {
        "$schema": "https://json-schema.org/draft/2020-12/schema",
        "title": f"A {what} in version {PROTOCOL_VERSION} of yobine's engine protocol",
        "anyOf": list(choices),
        "$defs": _on_the_wire(definitions, prices, times),
    }


def _on_the_wire(part: Any, prices: object, times: str, name: str = "") -> Any:
    """With the forms of a price and a time, which their Python types do not give."""
    if isinstance(part, list):
        return [_on_the_wire(one, prices, times, name) for one in part]
    if not isinstance(part, dict):
        return part
    if part.get("format") == "decimal":
        return {"type": prices, "pattern": _YEN}
    if times and name == "time" and part.get("type") == "string":
        return part | {"pattern": times}
    return {
        key: _on_the_wire(one, prices, times, name if key == "anyOf" else key)
        for key, one in part.items()
    }

"""The protocol as JSON Schema (draft 2020-12), made from the types of its messages."""

from collections.abc import Iterable
from typing import Any, get_args

from msgspec.json import schema_components

from yobine_spec.messages import PROTOCOL_VERSION, Reply, Request

_YEN = r"^-?\d+(\.\d+)?$"
_TIME = r"^([01]\d|2[0-3]):[0-5]\d:[0-5]\d(\.\d{1,6})?$"


def request_schema() -> dict[str, Any]:
    return _schema("request", get_args(Request), prices="string")


def reply_schema() -> dict[str, Any]:
    return _schema("reply", get_args(Reply), prices=["string", "number"])


def _schema(what: str, messages: Iterable[type], prices: object) -> dict[str, Any]:
    choices, definitions = schema_components(tuple(messages))
    return {
        "$schema": "https://json-schema.org/draft/2020-12/schema",
        "title": f"A {what} in version {PROTOCOL_VERSION} of yobine's engine protocol",
        "anyOf": list(choices),
        "$defs": _on_the_wire(definitions, prices),
    }


def _on_the_wire(part: Any, prices: object, is_a_time: bool = False) -> Any:
    """With the forms of a price and a time, which their Python types do not give."""
    if isinstance(part, list):
        return [_on_the_wire(one, prices, is_a_time) for one in part]
    if not isinstance(part, dict):
        return part
    if part.get("format") == "decimal":
        return {"type": prices, "pattern": _YEN}
    if is_a_time and part.get("type") == "string":
        return part | {"pattern": _TIME}
    return {key: _on_the_wire(one, prices, is_a_time or key == "time") for key, one in part.items()}

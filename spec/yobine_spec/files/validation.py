"""Saying where and why outside data does not fit its declared shape."""

import re
from collections.abc import Iterator, Sequence
from typing import Any

from msgspec import ValidationError, inspect

Keys = Sequence[str | int]


def fault_in(error: ValidationError, shape: Any) -> tuple[list[str | int], str]:
    """The keys that lead to it, and the cause, with the choices if there are only a few."""
    cause, _, where = str(error).partition(" - at `$")
    keys: list[str | int] = [
        name or int(at) for name, at in re.findall(r"\.(\w+)|\[(\d+)\]", where)
    ]
    if cause.startswith("Invalid") and (
        choices := dict.fromkeys(_choices(inspect.type_info(shape), keys))
    ):
        cause = f"{cause}: the choices are {', '.join(map(str, choices))}"
    return keys, cause


def _choices(shape: inspect.Type, keys: Keys) -> Iterator[object]:
    match shape, keys:
        case inspect.UnionType(), _:
            yield from (choice for one in shape.types for choice in _choices(one, keys))
        case inspect.EnumType(), []:
            yield from (member.value for member in shape.cls)
        case inspect.LiteralType(), []:
            yield from shape.values
        case inspect.StructType(), [key] if key == shape.tag_field:
            yield shape.tag
        case inspect.StructType(), [key, *rest]:
            inner = (field.type for field in shape.fields if field.encode_name == key)
            yield from (choice for one in inner for choice in _choices(one, rest))
        case inspect.CollectionType(), [_, *rest]:
            yield from _choices(shape.item_type, rest)

"""The values that encoded functions work on, and how they are merged and compared.

A value is a Python constant (integer, boolean, None, enum member, frozen record), a Z3 integer or
boolean, a tuple of values, or one of the classes here.
"""

from dataclasses import dataclass
from enum import Enum, Flag, StrEnum
from functools import cache
from types import FunctionType
from typing import Any, TypeAlias

import z3
from msgspec import NODEFAULT, Struct
from msgspec.structs import fields

from yobine_proofs.encoder import terms
from yobine_proofs.encoder.logic import Condition, Term, all_of, any_of, negated
from yobine_proofs.encoder.source import Unsupported

Value: TypeAlias = Any


@dataclass(frozen=True, eq=False)
class Maybe:
    """A value that may be None."""

    is_none: Condition
    value: Value


@dataclass(frozen=True, eq=False)
class Member:
    """An open member of an enum, by its position."""

    enum: type[Enum]
    index: Term


@dataclass(frozen=True, eq=False)
class Record:
    """A frozen record whose fields may be open."""

    shape: type[Struct]
    fields: dict[str, Value]


@dataclass(frozen=True, eq=False)
class Partial:
    """A function with its first arguments given. It can only be passed on and called."""

    function: FunctionType
    arguments: tuple[Value, ...]


def is_boolean(value: Value) -> bool:
    return isinstance(value, bool | z3.BoolRef)


def is_integer(value: Value) -> bool:
    return type(value) is int or isinstance(value, z3.ArithRef)


def is_record_type(shape: object) -> bool:
    """Whether the type is plain data: making or comparing one runs no code of its own."""
    return isinstance(shape, type) and issubclass(shape, Struct) and _is_plain_data(shape)


@cache
def _is_plain_data(shape: type[Struct]) -> bool:
    config = shape.__struct_config__
    computed = any(field.default_factory is not NODEFAULT for field in fields(shape))
    return config.frozen and config.eq and not computed and not _has_hooks(shape)


def is_enum_type(shape: object) -> bool:
    # A flag has values beyond its members, and an IntEnum's members equal plain integers.
    if not (isinstance(shape, type) and issubclass(shape, Enum)):
        return False
    return not (issubclass(shape, Flag | int) or _has_hooks(shape))


def _has_hooks(shape: type) -> bool:
    """Whether the class, or any mixed into it, changes how its values are made or compared."""
    hooks = {"__post_init__", "__eq__", "__ne__", "__getattribute__"}
    own = (base for base in shape.__mro__ if base not in (*Struct.__mro__, *StrEnum.__mro__))
    return any(hooks & vars(base).keys() for base in own)


def as_record(value: Value) -> Record | None:
    if is_record_type(type(value)):
        return Record(type(value), {name: getattr(value, name) for name in value.__struct_fields__})
    return value if isinstance(value, Record) else None


def as_member(value: Value) -> Member | None:
    if isinstance(value, Enum) and is_enum_type(type(value)):
        return Member(type(value), list(type(value)).index(value))
    return value if isinstance(value, Member) else None


def as_maybe(value: Value) -> Maybe:
    return value if isinstance(value, Maybe) else Maybe(value is None, value)


def as_condition(value: Value) -> Condition:
    if not is_boolean(value):
        raise Unsupported(f"{describe(value)} is used as a condition; compare it explicitly")
    return value


def as_integer(value: Value) -> Value:
    if is_boolean(value):
        return choose(value, 1, 0)
    if not is_integer(value):
        raise Unsupported(f"{describe(value)} is used as an integer")
    return value


def describe(value: Value) -> str:
    if is_integer(value) or is_boolean(value):
        return "a boolean" if is_boolean(value) else "an integer"
    if isinstance(value, Record | Member):
        return f"a value of {(value.shape if isinstance(value, Record) else value.enum).__name__}"
    if isinstance(value, Maybe):
        return f"{describe(value.value)} or None"
    return "None" if value is None else f"a value of {type(value).__name__}"


def identity(value: Value) -> object:
    """Equal for two values only if they are the same integer, term or object."""
    if isinstance(value, z3.ExprRef):
        return "term", value.get_id()
    return ("integer", value) if type(value) is int else id(value)


def choose(condition: Condition, then: Value, otherwise: Value) -> Value:
    """`then if condition else otherwise`, for values of one type."""
    if isinstance(condition, bool):
        return then if condition else otherwise
    if then is otherwise:
        return then
    if _both(is_integer, then, otherwise) or _both(is_boolean, then, otherwise):
        return terms.choice(condition, then, otherwise)
    if any(value is None or isinstance(value, Maybe) for value in (then, otherwise)):
        return _choose_maybe(condition, as_maybe(then), as_maybe(otherwise))
    parts = [choose(condition, *pair) for pair in _paired_parts(then, otherwise)]
    if member := as_member(then):
        return Member(member.enum, *parts)
    if record := as_record(then):
        return Record(record.shape, dict(zip(record.fields, parts, strict=True)))
    return tuple(parts)


def _choose_maybe(condition: Condition, then: Maybe, otherwise: Maybe) -> Maybe:
    is_none = choose(condition, then.is_none, otherwise.is_none)
    if then.value is None or otherwise.value is None:
        return Maybe(is_none, otherwise.value if then.value is None else then.value)
    return Maybe(is_none, choose(condition, then.value, otherwise.value))


def equal(left: Value, right: Value) -> Condition:
    if left is None or right is None:
        return as_maybe(right if left is None else left).is_none
    if isinstance(left, Maybe) or isinstance(right, Maybe):
        one, other = as_maybe(left), as_maybe(right)
        present = all_of(negated(one.is_none), negated(other.is_none))
        return any_of(
            all_of(one.is_none, other.is_none), all_of(present, equal(one.value, other.value))
        )
    if _both(is_integer, left, right) or _both(is_boolean, left, right):
        return terms.equals(left, right)
    return all_of(*(equal(*pair) for pair in _paired_parts(left, right)))


def identical(left: Value, right: Value) -> Condition:
    """`is`, which means the same as `==` for None and enum members, and for nothing else."""
    if left is None or right is None or _both(as_member, left, right):
        return equal(left, right)
    raise Unsupported("`is` compares only with None or between enum members")


def less(left: Value, right: Value) -> Condition:
    if type(left) is not tuple:
        return terms.below(as_integer(left), as_integer(right))
    result: Condition = False
    for one, other in reversed(_paired_parts(left, right)):
        result = any_of(less(one, other), all_of(equal(one, other), result))
    return result


def _both(test: Any, one: Value, other: Value) -> bool:
    return bool(test(one) and test(other))


def _paired_parts(one: Value, other: Value) -> list[tuple[Value, Value]]:
    """The parts of two compound values of the same type, side by side."""
    if type(one) is type(other) is tuple and len(one) == len(other):
        return list(zip(one, other, strict=True))
    member, other_member = as_member(one), as_member(other)
    if member and other_member and member.enum is other_member.enum:
        return [(member.index, other_member.index)]
    record, other_record = as_record(one), as_record(other)
    if record and other_record and record.shape is other_record.shape:
        return [(part, other_record.fields[name]) for name, part in record.fields.items()]
    raise Unsupported(f"{describe(one)} and {describe(other)} are not of one encodable type")

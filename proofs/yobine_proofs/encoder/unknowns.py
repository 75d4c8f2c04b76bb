"""Open values for a function's parameters, and their Python values in a solver's model."""

from collections.abc import Callable, Iterator
from dataclasses import dataclass, field
from functools import partial
from itertools import count
from types import NoneType, UnionType
from typing import Annotated, Any, Union, get_args, get_origin, get_type_hints

import z3

from yobine_proofs.encoder.logic import Condition, Term
from yobine_proofs.encoder.source import Unsupported
from yobine_proofs.encoder.terms import value_in
from yobine_proofs.encoder.unbounded import OpenFunction, OpenTuple, Tabulated
from yobine_proofs.encoder.values import (
    Maybe,
    Member,
    Record,
    Value,
    as_maybe,
    as_member,
    as_record,
    describe,
    is_boolean,
    is_enum_type,
    is_integer,
    is_record_type,
)
from yobine_spec.units import Slope

_DEEPEST = 8


def hints_of(owner: object) -> dict[str, Any]:
    return get_type_hints(owner, include_extras=True)


def without_none(hint: Any) -> Any:
    """T, for the annotation `T | None`; anything else as it is."""
    parts = get_args(hint)
    if get_origin(hint) in (Union, UnionType) and len(parts) == 2 and NoneType in parts:
        return parts[1 - parts.index(NoneType)]
    return hint


def is_any_length(hint: Any) -> bool:
    return get_origin(hint) is tuple and get_args(hint)[1:] == (...,)


@dataclass
class Unknowns:
    integers: list[Term] = field(default_factory=list)
    domain: list[Condition] = field(default_factory=list)
    """What the types alone say. An integer may be anything: a theorem assumes the rest."""
    length: int | None = None
    """Of every tuple. With None, a tuple has any length and can only be walked by induction."""
    fixed: dict[type, Value] = field(default_factory=dict)
    """The one value of each of these types, wherever a parameter holds it."""
    prefix: str = ""
    """Of their names, for a solver that takes a parameter called `div` for the operator."""

    has_tuples: bool = False
    _numbers: Iterator[int] = field(default_factory=count)

    @property
    def any_length(self) -> bool:
        return self.has_tuples and self.length is None

    def declare(self, name: str, hint: Any) -> Value:
        if name.count(".") > _DEEPEST:
            raise Unsupported(f"{name.partition('.')[0]} has records nested too deep")
        if without_none(hint) is not hint:
            return Maybe(
                z3.Bool(f"{self.prefix}{name} is None"), self.declare(name, without_none(hint))
            )
        if get_origin(hint) is Annotated:
            inner, *marks = get_args(hint)
            slope = next((mark for mark in marks if isinstance(mark, Slope)), None)
            return self._function(name, inner, slope) if slope else self.declare(name, inner)
        if get_origin(hint) is Callable:
            return self._function(name, hint, None)
        if is_any_length(hint):
            return self._tuple(name, get_args(hint)[0])
        if hint is bool:
            return z3.Bool(self.prefix + name)
        if hint is int:
            self.integers.append(z3.Int(self.prefix + name))
            return self.integers[-1]
        if is_enum_type(hint):
            index = z3.Int(self.prefix + name)
            self.domain += [index >= 0, index < len(hint)]
            return Member(hint, index)
        if is_record_type(hint):
            return self.fixed.get(hint) or self._record(name, hint)
        raise Unsupported(f"{name} must be an integer, boolean, enum or frozen record, or optional")

    def _record(self, name: str, shape: Any) -> Record:
        hints, fields = hints_of(shape), shape.__struct_fields__
        return Record(shape, {f: self.declare(f"{name}.{f}", hints[f]) for f in fields})

    def _function(self, name: str, hint: Any, slope: Slope | None) -> OpenFunction:
        takes, gives = get_args(hint)
        if [get_args(one)[:1] or (one,) for one in takes] != [(int,)]:
            raise Unsupported(f"{name} must be a function of one integer")
        return OpenFunction(partial(self._numbered, name, gives), slope, self.domain)

    def _tuple(self, name: str, item: Any) -> Value:
        self.has_tuples = True
        if self.length is None:
            return OpenTuple(item, partial(self._numbered, name))
        return tuple(self._numbered(name, item) for _ in range(self.length))

    def _numbered(self, name: str, hint: Any) -> Value:
        return self.declare(f"{name}!{next(self._numbers)}", hint)


def type_of(value: Value) -> Any:
    if is_boolean(value) or is_integer(value):
        return bool if is_boolean(value) else int
    if member := as_member(value):
        return member.enum
    if record := as_record(value):
        return record.shape
    raise Unsupported(f"a loop of any length cannot carry {describe(value)}")


def fits(value: Value, hint: Any) -> bool:
    """Whether an unknown of this type could be the value. Python itself does not check fields."""
    if without_none(hint) is not hint:
        present = as_maybe(value).value
        return present is None or fits(present, without_none(hint))
    if get_origin(hint) is Annotated:
        return fits(value, get_args(hint)[0])
    if value is None or isinstance(value, Maybe) or type_of(value) is not hint:
        return False
    record = as_record(value)
    return not record or all(fits(part, hints_of(hint)[n]) for n, part in record.fields.items())


def concrete(value: Value, model: Any) -> Any:
    """The Python value that an encoded one takes in a model."""
    match value:
        case z3.ExprRef():
            return value_in(model, value)
        case Maybe(is_none, present):
            return None if concrete(is_none, model) else concrete(present, model)
        case Member(enum, index):
            return list(enum)[concrete(index, model)]
        case Record(shape, fields):
            return shape(**{name: concrete(part, model) for name, part in fields.items()})
        case OpenFunction():
            return Tabulated({concrete(x, model): concrete(y, model) for x, y in value.calls})
        case tuple():
            return tuple(concrete(part, model) for part in value)
    return value

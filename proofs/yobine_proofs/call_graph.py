"""The functions that a function may call, at any depth, going by the names in its code."""

from collections.abc import Iterator
from functools import cache
from types import CodeType, FunctionType, ModuleType


@cache
def within(outermost: FunctionType) -> list[FunctionType]:
    found = [outermost]
    for function in found:
        found += [one for one in dict.fromkeys(_named_by(function)) if one not in found]
    return found


def _named_by(function: FunctionType) -> Iterator[FunctionType]:
    names = list(names_in(function.__code__))
    values = [function.__globals__.get(name) for name in names]
    modules = [value for value in values if isinstance(value, ModuleType)]
    values += [vars(module).get(name) for module in modules for name in names]
    return (value for value in values if isinstance(value, FunctionType))


def names_in(code: CodeType) -> Iterator[str]:
    yield from code.co_names
    for inner in code.co_consts:
        yield from names_in(inner) if isinstance(inner, CodeType) else ()

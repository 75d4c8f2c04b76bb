"""Finding the functions to change, reading their text, and having one run other code."""

import ast
import importlib
import inspect
import sys
import textwrap
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from functools import reduce
from types import CodeType, FunctionType, ModuleType

from yobine_spec import business_days, ratios
from yobine_spec.registry import RULES

# They stand beside parsers and API checks, and decide as much as any rule.
_HELPERS: tuple[Callable[..., object], ...] = (
    *(ratios.plus, ratios.minus, ratios.times, ratios.over),
    *(business_days.business_days_after, business_days.business_days_between),
    *(business_days.begins_or_ends_a_year, business_days.sessions_on),
)


def in_rule_modules() -> list[FunctionType]:
    """Every function in a module that has a rule."""
    modules = dict.fromkeys(sys.modules[predicate.__module__] for predicate in RULES)
    return [function for module in modules for function in defined_in(module)]


def defined_in(module: ModuleType) -> list[FunctionType]:
    functions = (one for one in vars(module).values() if isinstance(one, FunctionType))
    return [one for one in functions if one.__module__ == module.__name__]


def places() -> list[str]:
    """Of the functions that are mutated, each as `module:name`."""
    every: list[Callable[..., object]] = [*in_rule_modules(), *_HELPERS]
    return [f"{function.__module__}:{function.__name__}" for function in every]


def function_at(
    place: str, module: Callable[[str], ModuleType] = importlib.import_module
) -> FunctionType:
    name, _, path = place.partition(":")
    found: object = reduce(getattr, path.split("."), module(name))
    function = getattr(found, "__wrapped__", found)
    assert isinstance(function, FunctionType), place
    return function


def definition(place: str) -> ast.FunctionDef:
    """Without its decorators, and numbered from its first line."""
    (node,) = ast.parse(textwrap.dedent(inspect.getsource(function_at(place)))).body
    assert isinstance(node, ast.FunctionDef)
    node.decorator_list = []
    return node


def code_of(source: str, file: str = "<mutant>") -> CodeType:
    """Of the one function that the text defines."""
    return [c for c in compile(source, file, "exec").co_consts if isinstance(c, CodeType)][-1]


@contextmanager
def running(function: FunctionType, code: CodeType) -> Iterator[None]:
    original, function.__code__ = function.__code__, code
    try:
        yield
    finally:
        function.__code__ = original

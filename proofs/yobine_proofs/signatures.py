"""What a claim takes and what it assumes, read from its source."""

import ast
import inspect
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from types import FunctionType
from typing import Any

from yobine_proofs.claims import LEMMAS, Check, assume
from yobine_proofs.encoder.source import OutsideSubset, Unsupported, body_of
from yobine_proofs.encoder.unknowns import hints_of
from yobine_spec.tables import LimitTable, Table, TickTable


def parameters_of(check: Check) -> dict[str, Any]:
    with errors_at(check):
        hints = hints_of(check)
    return {name: hints.get(name) for name in inspect.signature(check).parameters}


def table_parameters_of(check: Check) -> dict[str, type[Table]]:
    tables = {
        n: hint for n, hint in parameters_of(check).items() if hint in (TickTable, LimitTable)
    }
    with errors_at(check):
        if len(set(tables.values())) < len(tables):
            raise Unsupported("two tables of one kind, which are never in force together")
    return tables


@contextmanager
def errors_at(check: Check) -> Iterator[None]:
    """Give the claim's own line to what cannot be pinned to a line inside it."""
    where = check.__code__.co_filename, check.__code__.co_firstlineno
    try:
        yield
    except (Unsupported, NameError) as what:
        raise OutsideSubset(*where, what) from None
    except RecursionError:
        raise OutsideSubset(*where, "the nesting is too deep") from None


def assumptions_of(check: Callable[..., object]) -> tuple[str, ...]:
    """Its own, and those of the lemmas that it calls."""
    found: list[str] = []
    for node in (node for line in body_of(check.__code__) for node in ast.walk(line)):
        if isinstance(node, ast.Call):
            called = _named(check, node.func)
            found += map(ast.unparse, node.args if called is assume else ())
            if isinstance(called, FunctionType) and called in LEMMAS:
                found += (f"in {called.__name__}: {one}" for one in assumptions_of(called))
    return tuple(dict.fromkeys(found))


def _named(check: Callable[..., object], node: ast.expr) -> object:
    """What a name, dotted or not, means outside the function; whatever it was imported as."""
    if isinstance(node, ast.Attribute):
        return getattr(_named(check, node.value), node.attr, None)
    scopes = inspect.getclosurevars(check)
    return (
        {**check.__globals__, **scopes.nonlocals}.get(node.id)
        if isinstance(node, ast.Name)
        else None
    )

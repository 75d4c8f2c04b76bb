"""Deciding one claim for one choice of tables."""

import ast
import inspect
import time
from collections.abc import Callable, Iterator, Mapping, Sequence
from contextlib import contextmanager
from functools import partial
from types import FunctionType
from typing import Any

from yobine_proofs.claims import LEMMAS, Check, assume
from yobine_proofs.encoder.functions import Encoding, encode
from yobine_proofs.encoder.logic import Condition, Term, all_of, any_of, negated
from yobine_proofs.encoder.source import OutsideSubset, Unsupported, body_of
from yobine_proofs.encoder.unknowns import Unknowns, concrete, hints_of
from yobine_proofs.encoder.values import as_condition
from yobine_proofs.replay import Replay, replay
from yobine_proofs.results import Obligation, Outcome, Use
from yobine_proofs.search import Model, Search, Undecided, stretches
from yobine_spec.tables import LimitRow, LimitTable, TickRow, TickTable
from yobine_spec.units import Price

Table = TickTable | LimitTable

_EXAMPLE_LENGTH = 2
_LONGEST_TRIED = 4


def parameters_of(check: Check) -> dict[str, Any]:
    with _errors_at(check):
        hints = hints_of(check)
    return {name: hints.get(name) for name in inspect.signature(check).parameters}


def table_parameters_of(check: Check) -> dict[str, type[Table]]:
    tables = {
        n: hint for n, hint in parameters_of(check).items() if hint in (TickTable, LimitTable)
    }
    with _errors_at(check):
        if len(set(tables.values())) < len(tables):
            raise Unsupported("two tables of one kind, which are never in force together")
    return tables


@contextmanager
def _errors_at(check: Check) -> Iterator[None]:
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


def discharge(
    check: Check, tables: Mapping[str, Table], seconds: float, in_force: Sequence[Use] = ()
) -> Obligation:
    names = tuple(table.name for table in tables.values())
    try:
        with _errors_at(check):
            outcome, details = _decide(partial(_Problem, check, tables, time.monotonic() + seconds))
    except Undecided as reason:
        outcome, details = Outcome.UNKNOWN, {"reason": str(reason)}
    return Obligation(names, tuple(in_force), outcome, **details)


def _decide(problem_of: "Callable[[int | None], _Problem]") -> tuple[Outcome, dict[str, Any]]:
    problem = problem_of(None)
    if not problem.is_inductive:
        return problem.refutation() or problem.example()
    if (cause := problem.gap()) is None:
        return problem_of(_EXAMPLE_LENGTH).example()
    # Where induction fails, the state that it shows may be one that no run reaches.
    for length in range(_LONGEST_TRIED + 1):
        if refuted := problem_of(length).refutation():
            return refuted
    raise Undecided(f"{cause}, but nothing of up to {_LONGEST_TRIED} items shows the claim false")


def _is_looked_up(price: Term, encoding: Encoding) -> bool:
    """Cutting any other price fixes no look-up, so the solver repeats its work in each piece."""
    for call in encoding.calls:
        given = call.arguments.values()
        if any(one is price for one in given) and {TickRow, LimitRow} & set(map(type, given)):
            return True
    return False


class _Problem:
    def __init__(
        self, check: Check, tables: Mapping[str, Table], deadline: float, length: int | None
    ) -> None:
        unknowns, parameters = Unknowns(length=length), parameters_of(check)
        self._check = check
        self._arguments = {
            name: tables[name] if name in tables else unknowns.declare(name, hint)
            for name, hint in parameters.items()
        }
        self._encoding = encode(check, self._arguments)
        prices = [self._arguments[name] for name, hint in parameters.items() if hint == Price]
        edges = [edge for table in tables.values() for edge in table.edges]
        worth_cutting = prices and _is_looked_up(prices[0], self._encoding)
        cases = stretches(prices[0], edges) if worth_cutting else [True]
        self._search = Search(unknowns, self._encoding.facts, cases, deadline)
        self.is_inductive = unknowns.any_length

    def gap(self) -> str | None:
        """What keeps an induction from going through."""
        if (model := self._search.find(self._fails())) is None:
            return None
        return next(iter(self._hazards(model)), "the invariant does not give the conclusion")

    def refutation(self) -> tuple[Outcome, dict[str, Any]] | None:
        if (model := self._search.find(self._fails(), smallest=True)) is None:
            return None
        failure = self._replay(model)
        if failure.holds is not False:
            raise Undecided(self._why_not_reproduced(model, failure))
        return Outcome.REFUTED, {"counterexample": failure.example}

    def example(self) -> tuple[Outcome, dict[str, Any]]:
        """For a claim that cannot fail: it is proved if anything meets its assumptions."""
        if (model := self._search.find(self._encoding.returns)) is None:
            return Outcome.VACUOUS, {"reason": "nothing meets the assumptions"}
        success = self._replay(model)
        if success.holds is not True:
            raise Undecided(self._why_not_reproduced(model, success))
        return Outcome.PROVED, {"assumptions_met_by": success.example}

    def _fails(self) -> Condition:
        encoding = self._encoding
        holds = encoding.returns is False or as_condition(encoding.value)
        return any_of(all_of(encoding.returns, negated(holds)), encoding.goes_wrong)

    def _hazards(self, model: Model) -> list[str]:
        return [one.what for one in self._encoding.hazards if concrete(one.when, model)]

    def _replay(self, model: Model) -> Replay:
        arguments = {name: concrete(value, model) for name, value in self._arguments.items()}
        return replay(self._check, arguments)

    def _why_not_reproduced(self, model: Model, run: Replay) -> str:
        # A negative divisor does not raise in Python, but Z3's division is not Python's there.
        cause = next(iter(self._hazards(model)), "the solver and Python disagree")
        arguments = "; ".join(f"{name} {text}" for name, text in run.example.arguments.items())
        return f"{cause}, for {arguments}"

"""A default run's scripts for one day, kept so that thousands of mutants can be put to them."""

import ast
from collections.abc import Container, Iterable, Iterator, Sequence
from contextlib import ExitStack
from functools import cached_property
from typing import NamedTuple

import msgspec

from mutants.functions import definition, places
from mutants.mutant import Day
from mutants.twin import Twin
from yobine_conformance.cases import Case
from yobine_conformance.certifying.plan import Plan
from yobine_conformance.expected.steps import Step
from yobine_conformance.judging.judge import Judge, scripts_of
from yobine_spec.protocol.capabilities import CAPABILITIES

Statement = tuple[str, int]


class Exchange(NamedTuple):
    case: Case
    requests: list[bytes]
    replies: list[bytes]


class Suite:
    """Either the fixed cases, or the random ones at the default seed."""

    def __init__(self, twin: Twin, day: Day, *, random: bool) -> None:
        self._twin, self._plan = twin, Plan(("mutant",), *day)
        self._judge = Judge(self._plan.rulebook, frozenset(CAPABILITIES))
        self._cases = [case for case in self._plan.cases if bool(case.scripts) is random]
        self._exchanges: dict[str, list[Exchange]] = {}

    def exchanges(self, first: Container[str] = ()) -> Iterator[Exchange]:
        """Worked out only as they are wanted, beginning with the cases named."""
        for case in sorted(self._cases, key=lambda case: case.id not in first):
            if case.id not in self._exchanges:
                self._exchanges[case.id] = [_exchange(case, steps) for steps in self._due(case)]
            yield from self._exchanges[case.id]

    def _due(self, case: Case) -> Iterable[list[Step]]:
        if (fixed := self._judge.due(case)) is None:
            return ()
        if case.scripts is None:
            return [fixed]
        return self._judge.those_fair(case, scripts_of(self._plan.rulebook, case, self._plan.seed))

    def reaching(self, statement: Statement) -> Sequence[Exchange]:
        """No other script can get another reply if only this statement changes."""
        return self._reach.get(statement, ())

    @cached_property
    def _reach(self) -> dict[Statement, list[Exchange]]:
        reach: dict[Statement, list[Exchange]] = {}
        reached: set[Statement] = set()
        with ExitStack() as stack:
            for place in places():
                self._twin.function_at(place).__globals__["_at"] = reached.add
                stack.enter_context(self._twin.rewritten(place, _traced(place)))
            engine = self._twin.engine()
            for exchange in self.exchanges():
                assert list(map(engine, exchange.requests)) == exchange.replies, exchange.case.id
                for statement in reached:
                    reach.setdefault(statement, []).append(exchange)
                reached.clear()
        return reach


def _exchange(case: Case, steps: Sequence[Step]) -> Exchange:
    encode = msgspec.json.encode
    return Exchange(case, [encode(s.request) for s in steps], [encode(s.expected) for s in steps])


def _traced(place: str) -> str:
    def traced(body: list[ast.stmt]) -> Iterator[ast.stmt]:
        for statement in body:
            yield from ast.parse(f"_at({(place, statement.lineno)!r})").body
            if isinstance(statement, ast.If | ast.For | ast.While):
                statement.body = list(traced(statement.body))
                statement.orelse = list(traced(statement.orelse))
            yield statement

    tree = definition(place)
    tree.body = list(traced(tree.body))
    return ast.unparse(tree)

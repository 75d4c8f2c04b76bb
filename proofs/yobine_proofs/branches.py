"""Inputs that take each decision in the rules each way that it can go.

A comparison of two integers has three ways: under, equal and over. Anything else that is tested has
two. Where it can, the solver gives an input that is as near the edge as any, and for which getting
just that decision wrong would change the result.
"""

import ast
from collections import defaultdict
from collections.abc import Collection, Iterator, Mapping
from dataclasses import dataclass
from functools import cache
from types import CodeType, FunctionType
from typing import Any, NamedTuple

import z3

from yobine_proofs.encoder.expressions import COMPOUND
from yobine_proofs.encoder.frame import Decision
from yobine_proofs.encoder.functions import encode
from yobine_proofs.encoder.logic import Condition, Term, all_of, any_of, negated
from yobine_proofs.encoder.source import body_of
from yobine_proofs.encoder.unknowns import Unknowns, concrete, hints_of
from yobine_proofs.encoder.values import Value, choose, equal, is_integer
from yobine_proofs.search import Model, Undecided

# How far from the edge "just over" may be, tried in this order.
_MARGINS = tuple(10**power for power in (0, 1, 2, 3, 4, 6, 8, 12))
# In Z3's own count of its work, so that the answers do not depend on the machine's speed.
_MOST_WORK = 20_000_000


class Goal(NamedTuple):
    function: FunctionType
    number: int
    """Of the decision, in the order of the function's text."""
    edge: int | None
    """The table's value, in a function that looks at a row."""
    way: str


def decisions_in(code: CodeType) -> list[tuple[ast.AST, int]]:
    return _decisions_in(code, code.co_filename)


@cache
def _decisions_in(code: CodeType, _file: str) -> list[tuple[ast.AST, int]]:
    return [found for statement in body_of(code) for found in _decisions(statement)]


def _decisions(node: ast.AST, is_tested: bool = False) -> Iterator[tuple[ast.AST, int]]:
    match node:
        case ast.Compare(ops=operators):
            yield from ((node, part) for part in range(len(operators)))
        case ast.Call(ast.Name("min" | "max")):
            yield node, 0
        case _ if is_tested and not isinstance(node, COMPOUND):
            yield node, 0
    for child in ast.iter_child_nodes(node):
        yield from _decisions(child, _tests(node, child))


def _tests(node: ast.AST, child: ast.AST) -> bool:
    if isinstance(node, ast.If | ast.IfExp):
        return child is node.test
    negates = isinstance(node, ast.UnaryOp) and isinstance(node.op, ast.Not)
    return isinstance(child, ast.expr) and (negates or isinstance(node, ast.BoolOp))


@dataclass(frozen=True)
class Question:
    model: FunctionType
    """Has one parameter beside those given, and assumes whatever must be true of it."""
    given: Mapping[str, object]
    watched: Collection[FunctionType]
    by_row: Collection[FunctionType] = ()
    """Those for which each value in a table makes a decision of its own."""
    length: int = 0
    """Of every tuple in the input."""


def inputs_for(question: Question) -> dict[Goal, Any]:
    """A goal is left out only if the solver shows that no input reaches it."""
    model, unknowns = question.model, Unknowns(length=question.length)
    (name,) = hints_of(model).keys() - {"return", *question.given}
    arguments = {**question.given, name: unknowns.declare(name, hints_of(model)[name])}
    goals = _Goals(question)
    right, wrong = encode(model, arguments, goals.note), encode(model, arguments, goals.mistake)
    shows = any_of(wrong.goes_wrong, negated(equal(right.value, wrong.value)))
    valid = *unknowns.domain, *right.facts, right.returns, negated(right.goes_wrong)
    solver = _Solver(goals, [*valid, *wrong.facts], shows)
    found = {goal: solver.best_for(goal) for goal in goals.numbers}
    return {goal: concrete(arguments[name], one) for goal, one in found.items() if one is not None}


class _Goals:
    def __init__(self, question: Question) -> None:
        self._question = question
        self.chosen, self.margin = z3.Int("(goal)"), z3.Int("(margin)")
        self.numbers: dict[Goal, int] = {}
        self.reached: defaultdict[Goal, list[Condition]] = defaultdict(list)

    def note(self, decision: Decision) -> Condition:
        for goal, goes in self._ways(decision):
            if (reached := all_of(decision.reached, goes)) is not False:
                self.numbers.setdefault(goal, len(self.numbers))
                self.reached[goal].append(reached)
        return decision.holds

    def mistake(self, decision: Decision) -> Condition:
        """The opposite, in the chosen goal's situation. What the givens decide stays decided."""
        if isinstance(decision.holds, bool):
            return decision.holds
        ways = (way for way in self._ways(decision) if way[0] in self.numbers)
        errs = any_of(*(all_of(self.chosen == self.numbers[goal], goes) for goal, goes in ways))
        return choose(errs, negated(decision.holds), decision.holds)

    def _ways(self, decision: Decision) -> Iterator[tuple[Goal, Condition]]:
        function, operands = decision.function, decision.operands
        if function not in self._question.watched:
            return
        number = decisions_in(function.__code__).index((decision.node, decision.part)) + 1
        in_a_table = (one for one in operands if type(one) is int)
        edge = next(in_a_table, None) if function in self._question.by_row else None
        for way, goes in self._outcomes(decision.holds, operands).items():
            yield Goal(function, number, edge, way), goes

    def _outcomes(self, holds: Condition, operands: tuple[Value, ...]) -> dict[str, Condition]:
        if not (operands and all(map(is_integer, operands))):
            return {"true": holds, "false": negated(holds)}
        gap = operands[0] - operands[1]
        under, over = all_of(gap < 0, -self.margin <= gap), all_of(gap > 0, self.margin >= gap)
        return {"under": under, "equal": gap == 0, "over": over}


class _Solver:
    def __init__(self, goals: _Goals, facts: list[Condition], shows: Condition) -> None:
        self._goals, solver = goals, z3.Solver()
        solver.add(*facts, z3.Implies(z3.Bool("(shows)"), shows))
        for goal, number in goals.numbers.items():
            solver.add(z3.Implies(goals.chosen == number, any_of(*goals.reached[goal])))
        # In a context of its own, what it answers does not depend on what Z3 was asked before.
        self._context = z3.Context()
        self._solver = solver.translate(self._context)
        self._solver.set(ctrl_c=False, rlimit=_MOST_WORK)

    def best_for(self, goal: Goal) -> Model | None:
        if (reached := self._model(goal, _MARGINS[-1], shows=False)) is None:
            return None
        margins = _MARGINS if goal.way in ("under", "over") else _MARGINS[-1:]
        for shows in (True, False):
            try:
                if self._model(goal, margins[-1], shows=shows) is not None:
                    nearest = (self._model(goal, margin, shows=shows) for margin in margins)
                    return next(model for model in nearest if model is not None)
            except Undecided:
                continue
        return reached

    def _model(self, goal: Goal, margin: int, *, shows: bool) -> Model | None:
        goals = self._goals
        wanted: list[Term] = [goals.chosen == goals.numbers[goal], goals.margin == margin]
        wanted += [z3.Bool("(shows)")] if shows else []
        answer = self._solver.check(*(term.translate(self._context) for term in wanted))
        if answer == z3.unknown:
            raise Undecided(self._solver.reason_unknown())
        return self._solver.model().translate(z3.main_ctx()) if answer == z3.sat else None

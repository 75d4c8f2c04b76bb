"""Inputs that take each decision in the rules each way that it can go.

A comparison of two integers has three ways: under, equal and over. Anything else that is tested has
two. Where it can, the solver gives an input that is as near the edge as any, and for which getting
just that decision wrong would change the result.
"""

import ast
from collections import defaultdict
from collections.abc import Callable, Collection, Iterator, Mapping, Sequence
from contextlib import suppress
from dataclasses import dataclass
from functools import cache, partial
from types import CodeType, FunctionType
from typing import Any, NamedTuple

import z3

from yobine_proofs.encoder.expressions import COMPOUND
from yobine_proofs.encoder.frame import Decision
from yobine_proofs.encoder.functions import encode
from yobine_proofs.encoder.logic import Condition, all_of, any_of, negated
from yobine_proofs.encoder.source import body_of
from yobine_proofs.encoder.unknowns import Unknowns, concrete, hints_of
from yobine_proofs.encoder.values import Value, choose, is_integer
from yobine_proofs.remainders import without_idle_remainders
from yobine_proofs.search import Model, Undecided
from yobine_spec.units import Price

# How far from the edge "just over" may be, tried in this order.
_MARGINS = tuple(10**power for power in (0, 1, 2, 3, 5, 7, 12))
# Each is limited by Z3's own count of its work, so no answer depends on the machine's speed.
_ATTEMPTS = (z3.SimpleSolver, 4_000_000), (z3.Solver, 400_000_000)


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
    grain: Price = 1
    """Every price in the input is a multiple of this. As an assumption, that would slow Z3."""


@dataclass
class _Grained(Unknowns):
    grain: Price = 1

    def declare(self, name: str, hint: Any) -> Value:
        value = super().declare(name, hint)
        return self.grain * value if hint == Price else value


def inputs_for(question: Question) -> dict[Goal, Any]:
    """A goal is left out only if the solver shows that no input reaches it."""
    model, unknowns = question.model, _Grained(length=question.length, grain=question.grain)
    (name,) = hints_of(model).keys() - {"return", *question.given}
    arguments = {**question.given, name: unknowns.declare(name, hints_of(model)[name])}
    goals = _Goals(question)
    right, wrong = encode(model, arguments, goals.note), encode(model, arguments, goals.mistake)
    shows = wrong.departs_from(right)
    valid = *unknowns.domain, *right.facts, right.returns, negated(right.goes_wrong)
    solver = _Solver(goals, all_of(*valid, *wrong.facts), shows)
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
    def __init__(self, goals: _Goals, valid: Condition, shows: Condition) -> None:
        self._goals = goals
        reached = (any_of(*goals.reached[goal]) for goal in goals.numbers)
        # One formula, so that the terms that its parts share are looked at once.
        whole = without_idle_remainders(z3.And(valid, shows, *reached))
        self._valid, self._shows, *self._reached = whole.children()

    def best_for(self, goal: Goal) -> Model | None:
        model = cache(partial(self._model, goal))
        if (reached := model(_MARGINS[-1], shows=False)) is None:
            return None
        # To take the wrong row is a mistake that shows wherever any can.
        margins = _MARGINS if goal.way in ("under", "over") else _MARGINS[-1:]
        for shows in (True, False) if goal.edge is None else (False,):
            with suppress(Undecided):
                if model(margins[-1], shows=shows) is not None:
                    nearest = (model(margin, shows=shows) for margin in margins)
                    return next(one for one in nearest if one is not None)
        return reached

    def _model(self, goal: Goal, margin: int, *, shows: bool) -> Model | None:
        goals, number = self._goals, self._goals.numbers[goal]
        wanted = z3.And(self._valid, self._reached[number], self._shows if shows else True)
        chosen = (goals.chosen, z3.IntVal(number)), (goals.margin, z3.IntVal(margin))
        # Whether a goal can be reached must be settled. The rest only improves its input.
        is_decisive = margin == _MARGINS[-1] and not shows
        return _solved(z3.substitute(wanted, *chosen), _ATTEMPTS if is_decisive else _ATTEMPTS[:1])


def _solved(formula: Condition, attempts: Sequence[tuple[Callable[..., Any], int]]) -> Model | None:
    for make, work in attempts:
        # In a context of its own, what Z3 answers does not depend on what it was asked before.
        solver = make(ctx=z3.Context())
        solver.set(ctrl_c=False, rlimit=work)
        solver.add(z3.simplify(formula.translate(solver.ctx)))
        if (answer := solver.check()) != z3.unknown:
            return solver.model().translate(z3.main_ctx()) if answer == z3.sat else None
    raise Undecided(solver.reason_unknown())

"""The state of one function call as it is being encoded."""

import ast
import builtins
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from dataclasses import dataclass, field
from pathlib import Path
from types import FunctionType

from yobine_proofs.claims import LEMMAS, assume
from yobine_proofs.encoder.logic import Condition, all_of
from yobine_proofs.encoder.source import OutsideSubset, Unsupported
from yobine_proofs.encoder.values import Maybe, Value


@dataclass(frozen=True, eq=False)
class Hazard:
    """A way for a call to go wrong. A proof must show that it never arises."""

    when: Condition
    what: str


@dataclass(frozen=True, eq=False)
class Call:
    arguments: dict[str, Value]
    """Kept alive, so that nothing else can take their identities."""
    result: Value
    hazards: list[Hazard]


@dataclass(frozen=True, eq=False)
class Decision:
    """A comparison, or a flag that is tested, at one point of a run."""

    function: FunctionType
    node: ast.AST
    part: int
    """Which operator, in a chain of comparisons."""
    reached: Condition
    holds: Condition
    operands: tuple[Value, ...]
    """The two sides, where they are ranked."""


Watch = Callable[[Decision], Condition]
"""Hears of each decision, and gives the condition that the run is to go on with."""


@dataclass(eq=False)
class Frame:
    function: FunctionType
    locals: dict[str, Value]
    callers: tuple[FunctionType, ...]
    facts: list[Condition]
    """Definitions of auxiliary unknowns, shared by all the frames of one encoding."""
    calls: dict[object, Call]
    """Those already encoded, shared likewise."""
    watch: Watch | None = None
    entered: Condition = True
    """When this call is made. Kept only for a watch."""
    path: Condition = True
    """When execution reaches the present point."""
    hazards: list[Hazard] = field(default_factory=list)
    returns: list[tuple[Condition, Value]] = field(default_factory=list)
    line: int = 0

    def look_up(self, name: str) -> Value:
        """A name's value, by Python's own scope rules."""
        code = self.function.__code__
        if name in self.locals:
            return self.locals[name]
        if name in (*code.co_varnames, *code.co_cellvars):
            raise Unsupported(f"{name} is not assigned on every path to this line")
        if name in code.co_freevars and self.function.__closure__:
            return self.function.__closure__[code.co_freevars.index(name)].cell_contents
        for scope in (self.function.__globals__, vars(builtins)):
            if name in scope:
                return scope[name]
        raise Unsupported(f"{name} is not defined")

    def assign(self, target: ast.expr, value: Value) -> None:
        if value is assume or (isinstance(value, FunctionType) and value in LEMMAS):
            raise Unsupported("assume and lemmas are called by name, so that reports can list them")
        if isinstance(target, ast.Name):
            self.locals[target.id] = value
        elif isinstance(target, ast.Tuple) and len(self.items(value)) == len(target.elts):
            for part, item in zip(target.elts, self.items(value), strict=True):
                self.assign(part, item)
        else:
            raise Unsupported("only a name, or a tuple of the right length, can be assigned to")

    def items(self, value: Value) -> tuple[Value, ...]:
        value = self.present(value)
        if type(value) is not tuple:
            raise Unsupported("only a tuple can be looped over, unpacked or indexed")
        return value

    def present(self, value: Value) -> Value:
        """A value that is about to be used, and so must not be None here."""
        if not isinstance(value, Maybe):
            return value
        self.beware(value.is_none, "None is used as a value")
        return value.value

    def ordered(self, value: Value) -> Value:
        """A value that is about to be ranked, and so must hold no None at any depth."""
        value = self.present(value)
        return tuple(map(self.ordered, value)) if type(value) is tuple else value

    def decide(self, node: ast.AST, part: int, holds: Condition, *operands: Value) -> Condition:
        if self.watch is None:
            return holds
        reached = all_of(self.entered, self.path)
        return self.watch(Decision(self.function, node, part, reached, holds, operands))

    def beware(self, condition: Condition, what: str) -> None:
        if condition is not False and self.path is not False:
            where = f"{Path(self.function.__code__.co_filename).name}:{self.line}"
            self.inherit(Hazard(condition, f"{what} at {where}"))

    def inherit(self, hazard: Hazard) -> None:
        when = all_of(self.path, hazard.when)
        if when is not False:
            self.hazards.append(Hazard(when, hazard.what))

    @contextmanager
    def only_if(self, condition: Condition) -> Iterator[None]:
        """For the part of an expression that Python evaluates only under a condition."""
        path, self.path = self.path, all_of(self.path, condition)
        yield
        self.path = path

    def visit(self, node: ast.stmt | ast.expr, visitor: object) -> Value:
        """Call the visitor's method for this kind of node, at the node's line."""
        line, self.line = self.line, node.lineno
        try:
            value = getattr(visitor, f"_{type(node).__name__.lower()}")(node)
        except Unsupported as what:
            raise OutsideSubset(self.function.__code__.co_filename, node.lineno, what) from None
        except OutsideSubset as inner:
            # A rule that is called wrongly fails on a line of its own, where nothing is amiss.
            if self.callers or inner.path == (file := self.function.__code__.co_filename):
                raise
            cause = f"in {inner.path}:{inner.line}: {inner.cause}"
            raise OutsideSubset(file, node.lineno, cause) from None
        self.line = line
        return value

"""Encoding a whole function: its statements, branches, loops and calls."""

import ast
from collections.abc import Callable, Mapping
from dataclasses import dataclass
from types import FunctionType

import z3

from yobine_proofs.claims import LEMMAS, assume, invariant
from yobine_proofs.encoder.expressions import Expressions
from yobine_proofs.encoder.frame import Call, Frame, Hazard, Watch
from yobine_proofs.encoder.logic import Condition, all_of, any_of, negated
from yobine_proofs.encoder.source import OutsideSubset, Unsupported, body_of
from yobine_proofs.encoder.unbounded import OpenTuple
from yobine_proofs.encoder.unknowns import fits, type_of
from yobine_proofs.encoder.values import Value, choose, equal, identity


@dataclass(frozen=True, eq=False)
class Encoding:
    """What a call does, for every value of its open arguments.

    Where no hazard arises, the call returns `value` if `returns` holds, and otherwise stops at
    an assumption that is not met.
    """

    value: Value
    returns: Condition
    hazards: tuple[Hazard, ...]
    facts: tuple[Condition, ...]
    """To be given to the solver. They define auxiliary unknowns, and rule out no arguments."""
    calls: tuple[Call, ...]
    """Those that it makes, at any depth."""

    @property
    def goes_wrong(self) -> Condition:
        return any_of(*(hazard.when for hazard in self.hazards))

    def departs_from(self, right: "Encoding") -> Condition:
        """This call goes wrong, or gives another value than the right one."""
        return any_of(self.goes_wrong, negated(equal(right.value, self.value)))


def encode(
    function: Callable[..., object], arguments: Mapping[str, Value], watch: Watch | None = None
) -> Encoding:
    if not isinstance(function, FunctionType):
        raise OutsideSubset(repr(function), 0, "not a plain function")
    frame = _run(Frame(function, dict(arguments), callers=(), facts=[], calls={}, watch=watch))
    returns = _returns(frame)
    value = _result(frame) if frame.returns else None
    calls = tuple(frame.calls.values())
    return Encoding(value, returns, tuple(frame.hazards), tuple(frame.facts), calls)


def _inline(caller: Frame, function: FunctionType, arguments: dict[str, Value]) -> Value:
    if function in (assume, invariant):
        raise Unsupported(f"{function.__name__} is a statement of the theorem itself")
    if function in LEMMAS:
        raise Unsupported(f"{function.__name__} is a lemma, whose call a claim must assign")
    # Rules look the same price up again and again, and a call does not depend on where it is made.
    key = function, *map(identity, arguments.values())
    if key not in caller.calls or caller.watch:
        frame = _called(caller, function, arguments)
        caller.calls[key] = Call(arguments, _result(frame), frame.hazards)
    for hazard in caller.calls[key].hazards:
        caller.inherit(hazard)
    return caller.calls[key].result


def _as_part_of_the_claim(caller: Frame, lemma: FunctionType, arguments: dict[str, Value]) -> Value:
    """The claim goes on only where the lemma returns: what that assumes, the claim does."""
    frame = _called(caller, lemma, arguments)
    for hazard in frame.hazards:
        caller.inherit(hazard)
    caller.path = all_of(caller.path, _returns(frame))
    return _result(frame)


def _called(caller: Frame, function: FunctionType, arguments: dict[str, Value]) -> Frame:
    callers = (*caller.callers, caller.function)
    if function in callers:
        raise Unsupported(f"{function.__name__} is recursive")
    frame = Frame(function, dict(arguments), callers, caller.facts, caller.calls, caller.watch)
    if caller.watch:
        frame.entered = all_of(caller.entered, caller.path)
    if not _run(frame).returns:
        raise Unsupported(f"{function.__name__} never returns from this call")
    return frame


def _run(frame: Frame) -> Frame:
    body = body_of(frame.function.__code__)
    _Statements(frame).block(body)
    frame.line = body[-1].lineno if body else frame.function.__code__.co_firstlineno
    frame.beware(True, "the function ends without returning")
    return frame


def _returns(frame: Frame) -> Condition:
    return any_of(*(when for when, _ in frame.returns))


def _result(frame: Frame) -> Value:
    *earlier, (_, result) = frame.returns
    code = frame.function.__code__
    try:
        for when, value in reversed(earlier):
            result = choose(when, value, result)
    except Unsupported as what:
        raise OutsideSubset(code.co_filename, code.co_firstlineno, f"returns: {what}") from None
    return result


def _names_assigned(node: ast.AST) -> set[str]:
    names = (name for name in ast.walk(node) if isinstance(name, ast.Name))
    return {name.id for name in names if isinstance(name.ctx, ast.Store)}


class _Statements:
    def __init__(self, frame: Frame) -> None:
        self._frame = frame
        self._expressions = Expressions(frame, _inline)
        self._is_of_the_claim = not frame.callers or frame.function in LEMMAS

    def block(self, statements: list[ast.stmt]) -> None:
        for statement in statements:
            if self._frame.path is False:
                return
            self._frame.visit(statement, self)

    def _return(self, node: ast.Return) -> None:
        value = self._expressions.value(node.value) if node.value else None
        self._frame.returns.append((self._frame.path, value))
        self._frame.path = False

    def _raise(self, node: ast.Raise) -> None:
        self._frame.beware(True, "an error is raised")
        self._frame.path = False

    def _assign(self, node: ast.Assign) -> None:
        value = self._assigned(node.value)
        for target in node.targets:
            self._frame.assign(target, value)

    def _assigned(self, node: ast.expr) -> Value:
        if isinstance(node, ast.Call) and self._is_of_the_claim:
            callee = self._expressions.value(node.func)
            if isinstance(callee, FunctionType) and callee in LEMMAS:
                arguments = self._expressions.arguments(callee, node)
                return _as_part_of_the_claim(self._frame, callee, arguments)
        return self._expressions.value(node)

    def _annassign(self, node: ast.AnnAssign) -> None:
        if node.value:
            self._frame.assign(node.target, self._expressions.value(node.value))

    def _augassign(self, node: ast.AugAssign) -> None:
        operands = map(self._expressions.value, (node.target, node.value))
        self._frame.assign(node.target, self._expressions.operate(node.op, *operands))

    def _expr(self, node: ast.Expr) -> None:
        if condition := self._argument_of(assume, node):
            self._assume(condition)
        elif condition := self._argument_of(invariant, node):
            self._require(condition, "the invariant does not hold")
        else:
            raise Unsupported("the only bare calls are assume and invariant, in a theorem itself")

    def _argument_of(self, marker: object, node: ast.stmt) -> ast.expr | None:
        match node:
            case ast.Expr(ast.Call(callee, [condition], [])) if self._is_of_the_claim:
                return condition if self._expressions.value(callee) is marker else None
        return None

    def _assume(self, condition: ast.expr) -> None:
        self._frame.path = all_of(self._frame.path, self._expressions.condition(condition))

    def _require(self, condition: ast.expr, what: str) -> None:
        if self._frame.path is not False:
            self._frame.beware(negated(self._expressions.condition(condition)), what)

    def _for(self, node: ast.For) -> None:
        items = self._expressions.value(node.iter)
        if isinstance(items, OpenTuple):
            self._induction(node, items)
            return
        for item in self._frame.items(items):
            self._frame.assign(node.target, item)
            self.block(node.body)

    def _induction(self, node: ast.For, items: OpenTuple) -> None:
        """The invariant holds at first, and any turn keeps it; so it is all we know afterwards."""
        frame, holds = self._frame, self._argument_of(invariant, node.body[0])
        if holds is None:
            raise Unsupported("a loop over a tuple of any length must begin with invariant(...)")
        assigned, target = _names_assigned(node), _names_assigned(node.target)
        # The invariant is about what is carried from turn to turn, never about one item.
        if target & ({*frame.locals} | {n.id for n in ast.walk(holds) if isinstance(n, ast.Name)}):
            raise Unsupported("the loop's own variable is used before it, or in its invariant")
        self._require(holds, "the invariant does not hold at the start")
        # What the loop assigns could be anything of its type that meets the invariant.
        types = {name: type_of(value) for name, value in frame.locals.items() if name in assigned}
        self._keep_types(types)
        frame.locals = frame.locals | {name: items.anything(hint) for name, hint in types.items()}
        self._assume(holds)
        path, before, goes_on = frame.path, frame.locals, z3.FreshBool("another turn")
        frame.path, frame.locals = all_of(path, goes_on), dict(before)
        frame.assign(node.target, items.anything(items.item))
        self.block(node.body[1:])
        self._require(holds, "a turn of the loop does not keep the invariant")
        if frame.path is not False:
            self._keep_types(types)
        frame.path, frame.locals = all_of(path, negated(goes_on)), before

    def _keep_types(self, types: Mapping[str, object]) -> None:
        for name, hint in types.items():
            if not fits(self._frame.look_up(name), hint):
                raise Unsupported(f"{name} does not keep to its type throughout the loop")

    def _if(self, node: ast.If) -> None:
        frame, test = self._frame, self._expressions.condition(node.test)
        path, before = frame.path, frame.locals
        then_path, then = self._branch(all_of(path, test), before, node.body)
        else_path, otherwise = self._branch(all_of(path, negated(test)), before, node.orelse)
        frame.path = any_of(then_path, else_path)
        if then_path is False or else_path is False:
            frame.locals = otherwise if then_path is False else then
        else:
            shared = (name for name in then if name in otherwise)
            frame.locals = {name: choose(test, then[name], otherwise[name]) for name in shared}

    def _branch(
        self, path: Condition, before: dict[str, Value], body: list[ast.stmt]
    ) -> tuple[Condition, dict[str, Value]]:
        self._frame.path, self._frame.locals = path, dict(before)
        self.block(body)
        return self._frame.path, self._frame.locals

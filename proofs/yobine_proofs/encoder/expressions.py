"""Encoding expressions."""

import ast
import inspect
from collections.abc import Callable
from functools import partial, reduce
from types import FunctionType, ModuleType

from msgspec.structs import replace

from yobine_proofs.encoder import arithmetic
from yobine_proofs.encoder.frame import Frame
from yobine_proofs.encoder.logic import Condition, all_of, any_of, negated
from yobine_proofs.encoder.source import Unsupported
from yobine_proofs.encoder.unbounded import OpenFunction
from yobine_proofs.encoder.values import (
    Partial,
    Record,
    Value,
    as_condition,
    as_integer,
    as_record,
    choose,
    describe,
    equal,
    identical,
    is_enum_type,
    is_record_type,
    less,
)

Inline = Callable[[Frame, FunctionType, dict[str, Value]], Value]

COMPOUND = (ast.Compare, ast.BoolOp, ast.UnaryOp)
"""Conditions whose decisions are made in their parts."""

_BUILTINS = (abs, all, any, len, max, min, sum)


class Expressions:
    def __init__(self, frame: Frame, inline: Inline) -> None:
        self._frame = frame
        self._inline = inline

    def value(self, node: ast.expr) -> Value:
        return self._frame.visit(node, self)

    def condition(self, node: ast.expr) -> Condition:
        holds = as_condition(self.value(node))
        return holds if isinstance(node, COMPOUND) else self._frame.decide(node, 0, holds)

    def arguments(self, callee: Callable[..., object], node: ast.Call) -> dict[str, Value]:
        return _bind(
            callee,
            [self.value(argument) for argument in node.args],
            {str(keyword.arg): self.value(keyword.value) for keyword in node.keywords},
        )

    def _integer(self, value: Value) -> Value:
        return as_integer(self._frame.present(value))

    def _constant(self, node: ast.Constant) -> Value:
        return node.value

    def _name(self, node: ast.Name) -> Value:
        return self._frame.look_up(node.id)

    def _tuple(self, node: ast.Tuple) -> Value:
        return tuple(map(self.value, node.elts))

    def _attribute(self, node: ast.Attribute) -> Value:
        owner = self._frame.present(self.value(node.value))
        if (record := as_record(owner)) and node.attr in record.fields:
            return record.fields[node.attr]
        if (is_enum_type(owner) or isinstance(owner, ModuleType)) and hasattr(owner, node.attr):
            return getattr(owner, node.attr)
        raise Unsupported(f"{node.attr} is not a field of {describe(owner)}")

    def _subscript(self, node: ast.Subscript) -> Value:
        items, index = self._frame.items(self.value(node.value)), self.value(node.slice)
        if type(index) is not int or not -len(items) <= index < len(items):
            raise Unsupported("an index must be a constant inside the tuple")
        return items[index]

    def _unaryop(self, node: ast.UnaryOp) -> Value:
        if isinstance(node.op, ast.Not):
            return negated(self.condition(node.operand))
        return -self._integer(self.value(node.operand))

    def _binop(self, node: ast.BinOp) -> Value:
        return self.operate(node.op, self.value(node.left), self.value(node.right))

    def operate(self, operator: ast.operator, left: Value, right: Value) -> Value:
        return arithmetic.apply(self._frame, operator, self._integer(left), self._integer(right))

    def _boolop(self, node: ast.BoolOp) -> Value:
        is_and = isinstance(node.op, ast.And)
        result: Condition = is_and
        for operand in node.values:
            undecided = result if is_and else negated(result)
            if undecided is False:
                break
            with self._frame.only_if(undecided):
                result = (all_of if is_and else any_of)(result, self.condition(operand))
        return result

    def _ifexp(self, node: ast.IfExp) -> Value:
        test = self.condition(node.test)
        if isinstance(test, bool):
            return self.value(node.body if test else node.orelse)
        with self._frame.only_if(test):
            then = self.value(node.body)
        with self._frame.only_if(negated(test)):
            return choose(test, then, self.value(node.orelse))

    def _compare(self, node: ast.Compare) -> Value:
        left, result = self.value(node.left), True
        for part, operand in enumerate(node.comparators):
            if result is False:
                break
            with self._frame.only_if(result):
                right = self.value(operand)
                result = all_of(result, self._relation(node, part, left, right))
            left = right
        return result

    def _relation(self, node: ast.Compare, part: int, left: Value, right: Value) -> Condition:
        operator, decide = node.ops[part], partial(self._frame.decide, node, part)
        if isinstance(operator, ast.Eq | ast.NotEq | ast.Is | ast.IsNot):
            same = (equal if isinstance(operator, ast.Eq | ast.NotEq) else identical)(left, right)
            return decide(same if isinstance(operator, ast.Eq | ast.Is) else negated(same))
        left, right = self._frame.ordered(left), self._frame.ordered(right)
        strictly = (
            less(left, right) if isinstance(operator, ast.Lt | ast.GtE) else less(right, left)
        )
        holds = strictly if isinstance(operator, ast.Lt | ast.Gt) else negated(strictly)
        return decide(holds, left, right)

    def _generatorexp(self, node: ast.GeneratorExp) -> Value:
        raise Unsupported("a generator can only be the one argument of all, any, sum, min or max")

    def _call(self, node: ast.Call) -> Value:
        callee = self.value(node.func)
        if any(callee is builtin for builtin in _BUILTINS) and not node.keywords:
            return self._builtin(callee, node)
        if callee is partial and node.args and not node.keywords:
            return _with_arguments(*map(self.value, node.args))
        if isinstance(callee, OpenFunction) and len(node.args) == 1 and not node.keywords:
            return callee.at(self._integer(self.value(node.args[0])))
        if callee is replace and len(node.args) == 1:
            return self._replaced(node)
        if isinstance(callee, Partial) and not node.keywords:
            given = [*callee.arguments, *map(self.value, node.args)]
            return self._inline(self._frame, callee.function, _bind(callee.function, given, {}))
        if not (isinstance(callee, FunctionType) or is_record_type(callee)):
            raise Unsupported(f"{ast.unparse(node.func)} is not a plain function or frozen record")
        arguments = self.arguments(callee, node)
        if isinstance(callee, FunctionType):
            return self._inline(self._frame, callee, arguments)
        return Record(callee, {name: arguments[name] for name in callee.__struct_fields__})

    def _replaced(self, node: ast.Call) -> Value:
        record = as_record(self._frame.present(self.value(node.args[0])))
        changes = {str(keyword.arg): self.value(keyword.value) for keyword in node.keywords}
        if record is None or not changes.keys() <= record.fields.keys():
            raise Unsupported("replace takes a frozen record and some of its fields")
        return Record(record.shape, record.fields | changes)

    def _builtin(self, builtin: object, node: ast.Call) -> Value:
        arguments = node.args
        if builtin in (min, max) and len(arguments) > 1:
            items = [self.value(argument) for argument in arguments]
        elif len(arguments) != 1:
            raise Unsupported("this built-in takes one argument here")
        elif builtin is abs:
            number = self._integer(self.value(arguments[0]))
            return choose(number < 0, -number, number)
        elif isinstance(arguments[0], ast.GeneratorExp) and builtin is not len:
            items = self._generated(arguments[0])
        else:
            items = list(self._frame.items(self.value(arguments[0])))
        return self._fold(builtin, items, node)

    def _fold(self, builtin: object, items: list[Value], node: ast.Call) -> Value:
        if builtin is len:
            return len(items)
        if builtin in (all, any):
            return (all_of if builtin is all else any_of)(*map(as_condition, items))
        if builtin is sum:
            return sum(map(self._integer, items))
        if not items:
            raise Unsupported("min or max of nothing")

        def better(best: Value, item: Value) -> Value:
            beats = less(item, best) if builtin is min else less(best, item)
            return choose(self._frame.decide(node, 0, beats, best, item), item, best)

        return reduce(better, [self._frame.ordered(item) for item in items])

    def _generated(self, node: ast.GeneratorExp) -> list[Value]:
        """Every element. Python's all and any may stop sooner, so this can only add hazards."""
        loop, *more = node.generators
        if more or loop.ifs or loop.is_async:
            raise Unsupported("a generator has one plain for and no if")
        source, outer = self._frame.items(self.value(loop.iter)), self._frame.locals
        elements = []
        for item in source:
            self._frame.locals = dict(outer)
            self._frame.assign(loop.target, item)
            elements.append(self.value(node.elt))
        self._frame.locals = outer
        return elements


def _with_arguments(function: Value, *arguments: Value) -> Partial:
    if not isinstance(function, FunctionType):
        raise Unsupported("partial takes a plain function")
    return Partial(function, arguments)


def _bind(
    callee: Callable[..., object], positional: list[Value], named: dict[str, Value]
) -> dict[str, Value]:
    if isinstance(callee, FunctionType) and not named:
        # The usual call, for which a signature is slow to make.
        code = callee.__code__
        if len(positional) == code.co_argcount and not code.co_kwonlyargcount:
            return dict(zip(code.co_varnames, positional, strict=False))
    try:
        bound = inspect.signature(callee, follow_wrapped=False).bind(*positional, **named)
    except TypeError as error:
        raise Unsupported(f"{callee.__name__}: {error}") from None
    bound.apply_defaults()
    return dict(bound.arguments)

"""Mutants of the spec's text: each operator, constant and branch."""

import ast
from collections import Counter
from collections.abc import Iterator, Mapping
from copy import copy, deepcopy
from enum import Enum, EnumType

from mutants.functions import definition, function_at, places
from mutants.mutant import CALENDAR_DAYS, DAYS, Kind, Mutant

_COMPARISONS: dict[type[ast.cmpop], tuple[type[ast.cmpop], ...]] = {
    ast.Lt: (ast.LtE, ast.GtE),
    ast.LtE: (ast.Lt, ast.Gt),
    ast.Gt: (ast.GtE, ast.LtE),
    ast.GtE: (ast.Gt, ast.Lt),
    ast.Eq: (ast.NotEq,),
    ast.NotEq: (ast.Eq,),
    ast.Is: (ast.IsNot,),
    ast.IsNot: (ast.Is,),
}
_ARITHMETIC: dict[type[ast.operator], type[ast.operator]] = {
    ast.Add: ast.Sub,
    ast.Sub: ast.Add,
    ast.Mult: ast.Add,
    ast.FloorDiv: ast.Mult,
    ast.Mod: ast.FloorDiv,
}
_EXTREMES = {"min": "max", "max": "min"}


def mutants() -> Iterator[Mutant]:
    for place in places():
        function, tree, seen = function_at(place), definition(place), Counter[str]()
        name = place.removeprefix("yobine_spec.").replace(":", ".")
        for line, old, new in _changes(tree, function.__globals__):
            label = f"{name}: {ast.unparse(old)} -> {ast.unparse(new)}"
            seen[label] += 1
            # The memo makes the copy take the new node where the old one stood.
            source = ast.unparse(deepcopy(tree, {id(old): new}))
            yield Mutant(
                f"{label} ({seen[label]})" if seen[label] > 1 else label,
                Kind.CODE,
                CALENDAR_DAYS if name.startswith(("calendar", "business_days")) else DAYS,
                place=place,
                source=source,
                line=line,
            )


def _changes(
    tree: ast.FunctionDef, names: Mapping[str, object]
) -> Iterator[tuple[int, ast.AST, ast.AST]]:
    for line, parent, node in _nodes(tree.body):
        is_a_test = isinstance(parent, ast.If | ast.IfExp) and node is parent.test
        branches = [ast.Constant(True), ast.Constant(False)] if is_a_test else []
        for new in (*branches, *_operators(node), *_constants(node, names)):
            yield line, node, new


def _nodes(body: list[ast.stmt]) -> Iterator[tuple[int, ast.AST, ast.AST]]:
    """In the order of the text, each with its parent and the line of its statement."""

    def walk(node: ast.AST, parent: ast.AST, line: int) -> Iterator[tuple[int, ast.AST, ast.AST]]:
        line = node.lineno if isinstance(node, ast.stmt) else line
        yield line, parent, node
        for child in () if isinstance(node, ast.Raise) else ast.iter_child_nodes(node):
            yield from walk(child, node, line)

    for statement in body:
        yield from walk(statement, statement, statement.lineno)


def _operators(node: ast.AST) -> Iterator[ast.AST]:
    match node:
        case ast.Compare(left, ops, rest):
            for at, op in enumerate(ops):
                for other in _COMPARISONS[type(op)]:
                    yield ast.Compare(left, [*ops[:at], other(), *ops[at + 1 :]], rest)
        case ast.BinOp() | ast.AugAssign():
            changed = copy(node)
            changed.op = _ARITHMETIC[type(node.op)]()
            yield changed
        case ast.BoolOp(op, values):
            yield ast.BoolOp(ast.Or() if isinstance(op, ast.And) else ast.And(), values)
            for at in range(len(values)):
                fewer = [*values[:at], *values[at + 1 :]]
                yield ast.BoolOp(op, fewer) if len(fewer) > 1 else fewer[0]
        case ast.UnaryOp(_, operand):
            yield operand
        case ast.Call(ast.Name(name), arguments, []) if name in _EXTREMES:
            yield ast.Call(ast.Name(_EXTREMES[name]), arguments, [])
            yield from arguments


def _constants(node: ast.AST, names: Mapping[str, object]) -> Iterator[ast.AST]:
    match node:
        case ast.Constant(bool(flag)):
            yield ast.Constant(not flag)
        case ast.Constant(int(number)):
            yield from (ast.parse(str(number + by), mode="eval").body for by in (1, -1))
        case ast.Name(name) if type(names.get(name)) is int:
            yield from (ast.BinOp(copy(node), op, ast.Constant(1)) for op in (ast.Add(), ast.Sub()))
        case ast.Attribute(ast.Name(owner), member) if isinstance(
            enum := names.get(owner), EnumType
        ):
            yield ast.Attribute(ast.Name(owner), next_member(enum[member]).name)


def next_member(member: Enum) -> Enum:
    members = list(type(member))
    return members[(members.index(member) + 1) % len(members)]

"""A function's syntax tree, checked to lie inside the subset that can be encoded."""

import ast
import inspect
from functools import cache
from types import CodeType

from yobine_spec.errors import BadFile

_STATEMENTS = (ast.Return, ast.Assign, ast.AnnAssign, ast.AugAssign, ast.If, ast.For, ast.Expr)
_EXPRESSIONS = (
    *(ast.Constant, ast.Name, ast.Attribute, ast.Subscript, ast.Tuple, ast.Call, ast.keyword),
    *(ast.BinOp, ast.UnaryOp, ast.BoolOp, ast.Compare, ast.IfExp),
    *(ast.GeneratorExp, ast.comprehension, ast.Load, ast.Store),
)
_OPERATORS = (
    *(ast.Add, ast.Sub, ast.Mult, ast.FloorDiv, ast.Mod, ast.USub, ast.Not, ast.And, ast.Or),
    *(ast.Eq, ast.NotEq, ast.Lt, ast.LtE, ast.Gt, ast.GtE, ast.Is, ast.IsNot),
)


class OutsideSubset(BadFile):
    """A function uses something that the encoder cannot translate exactly."""

    def __str__(self) -> str:
        return f"{self.path}:{self.line}: cannot be proved: {self.cause}"


class Unsupported(Exception):
    """Raised where the line is not known. It reaches the user as OutsideSubset."""


def body_of(code: CodeType) -> list[ast.stmt]:
    """The statements of a function, without its docstring, numbered as in its file.

    It takes the code, not the function, so that a wrapper is never mistaken for what it wraps.
    """
    return _body_of(code, code.co_filename)


@cache
def _body_of(code: CodeType, file: str) -> list[ast.stmt]:
    definition = _definition(code)
    if definition.args.vararg or definition.args.kwarg:
        raise OutsideSubset(file, definition.lineno, "*args or **kwargs")
    body = definition.body[1:] if ast.get_docstring(definition) else definition.body
    for statement in body:
        _check(statement, file, statement.lineno)
    return body


def _definition(code: CodeType) -> ast.FunctionDef:
    where = code.co_filename, code.co_firstlineno
    try:
        lines, _ = inspect.findsource(code)
    except OSError:
        raise OutsideSubset(*where, f"the source of {code.co_name} is not available") from None
    definition = _definitions("".join(lines)).get((code.co_name, code.co_firstlineno))
    if definition is None:
        raise OutsideSubset(*where, f"{code.co_name} is not a plain def")
    return definition


@cache
def _definitions(module: str) -> dict[tuple[str, int], ast.FunctionDef]:
    return {
        (node.name, min([node.lineno, *(mark.lineno for mark in node.decorator_list)])): node
        for node in ast.walk(ast.parse(module))
        if isinstance(node, ast.FunctionDef)
    }


def _check(node: ast.AST, file: str, line: int) -> None:
    line = getattr(node, "lineno", line)
    if isinstance(node, ast.Raise):
        return  # only whether it is reached matters, not what it raises
    if not isinstance(node, (*_STATEMENTS, *_EXPRESSIONS, *_OPERATORS)):
        raise OutsideSubset(file, line, f"Python's {type(node).__name__} is outside the subset")
    if isinstance(node, ast.Constant) and not isinstance(node.value, int | None):
        raise OutsideSubset(file, line, f"{node.value!r} is not an integer, a boolean or None")
    if isinstance(node, ast.For) and node.orelse:
        raise OutsideSubset(file, line, "for with else")
    for child in ast.iter_child_nodes(node):
        if not (isinstance(node, ast.AnnAssign) and child is node.annotation):
            _check(child, file, line)

"""Watching which way each decision in the spec goes, as the reference engine really runs."""

import ast
import inspect
from contextlib import ExitStack, contextmanager
from copy import deepcopy

from mutants.functions import code_of, in_rule_modules, running
from yobine_proofs.branches import decisions_in
from yobine_proofs.encoder.source import body_of

FUNCTIONS = in_rule_modules()


def _comparison(node, part):
    if not isinstance(node, ast.Compare):
        return node
    return ast.Compare(
        [node.left, *node.comparators][part], [node.ops[part]], [node.comparators[part]]
    )


def name_of(function, node, part):
    return f"{function.__name__}: {ast.unparse(_comparison(node, part))}"


EVERY_WAY = {
    (name_of(function, *decision), way)
    for function in FUNCTIONS
    for decision in decisions_in(function.__code__)
    for way in (True, False)
}


def _watched(function):
    body = body_of(function.__code__)
    decisions = decisions_in(function.__code__)
    copies = {}
    # Inner decisions first, so that each is already watched when what holds it is copied.
    for node in reversed(dict.fromkeys(node for node, _ in decisions)):
        parts = [
            _noted(name_of(function, node, part), deepcopy(_comparison(node, part), dict(copies)))
            for one, part in decisions
            if one is node
        ]
        copies[id(node)] = parts[0] if len(parts) == 1 else ast.BoolOp(ast.And(), parts)
    (definition,) = ast.parse(inspect.getsource(function)).body
    definition.body, definition.decorator_list = deepcopy(body, copies), []
    return code_of(ast.unparse(definition), "<watched>")


def _noted(name, node):
    if isinstance(node, ast.Call) and getattr(node.func, "id", "") in ("min", "max"):
        return ast.Call(ast.Name("_picked"), [ast.Constant(name), node.func, *node.args], [])
    return ast.Call(ast.Name("_went"), [ast.Constant(name), node], [])


@contextmanager
def ways_taken(monkeypatch):
    taken = set()

    def went(name, holds):
        taken.add((name, holds))
        return holds

    def picked(name, extreme, first, second):
        went(name, extreme(first, second) != first)
        return extreme(first, second)

    with monkeypatch.context() as patch, ExitStack() as stack:
        for function, code in [(one, _watched(one)) for one in FUNCTIONS]:
            patch.setitem(function.__globals__, "_went", went)
            patch.setitem(function.__globals__, "_picked", picked)
            stack.enter_context(running(function, code))
        yield taken

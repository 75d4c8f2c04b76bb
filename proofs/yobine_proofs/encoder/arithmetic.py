"""Python's integer operators on Z3 terms.

A tick or a width is a choice among a table's constants. Multiplying or dividing by such a choice
is kept linear here, which is what lets Z3 settle a claim for every price.
"""

import ast

import z3

from yobine_proofs.encoder.frame import Frame
from yobine_proofs.encoder.terms import is_choice, parts_of, times
from yobine_proofs.encoder.values import Value, choose, identity


def apply(frame: Frame, operator: ast.operator, left: Value, right: Value) -> Value:
    if isinstance(operator, ast.Add):
        return left + right
    if isinstance(operator, ast.Sub):
        return left - right
    if isinstance(operator, ast.Mult):
        return _product(right, left) if is_choice(left) else _product(left, right)
    # For a negative divisor Python and SMT-LIB round differently, and for zero only Python raises.
    frame.beware(right <= 0, "a divisor is not positive")
    quotient, remainder = _divide(frame, left, right)
    return quotient if isinstance(operator, ast.FloorDiv) else remainder


def _divide(frame: Frame, dividend: Value, divisor: Value) -> tuple[Value, Value]:
    if isinstance(dividend, int) and isinstance(divisor, int):
        return divmod(dividend, divisor) if divisor else (0, 0)
    if identity(dividend) == identity(divisor):  # which would otherwise make a problem nonlinear
        return 1, 0
    if not is_choice(divisor):
        return dividend / divisor, dividend % divisor  # on Z3 integers, `/` is integer division
    # One unknown quotient serves every branch. The fact fixes it and constrains nothing else.
    # Z3 gives equal terms one id, so the same division twice has the same quotient.
    term = z3.IntVal(dividend) if isinstance(dividend, int) else dividend
    quotient = z3.Int(
        f"(quotient) {term.get_id()} {divisor.get_id()}"
    )  # no parameter has such a name
    remainder = term - _product(quotient, divisor)
    frame.facts.append(z3.Implies(divisor > 0, z3.And(remainder >= 0, remainder < divisor)))
    return quotient, remainder


def _product(factor: Value, choice: Value) -> Value:
    """`factor * choice`, multiplied out inside each branch."""
    if type(factor) is int and factor == 1:  # so that the two are one term, and looked up once
        return choice
    branches = []
    while is_choice(choice):
        condition, then, choice = parts_of(choice)
        branches.append((condition, _product(factor, then)))
    result = times(factor, choice)
    for condition, then in reversed(branches):
        result = choose(condition, then, result)
    return result

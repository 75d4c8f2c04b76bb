"""The commonest work on Z3 terms, done through its C interface.

Z3's Python operators ask the library for the sort of each operand several times over, which costs
many times as much as making the term. Here the encoder has already checked the types, and the
library still refuses a term whose sorts do not fit.
"""

from collections.abc import Callable
from functools import lru_cache
from typing import Any, TypeAlias

import z3

# Z3 ships no type information.
Term: TypeAlias = Any
Operand: TypeAlias = Any
"""A term, or a Python integer or boolean."""

_CONTEXT = z3.main_ctx()


def conjunction(*conditions: Operand) -> Term:
    return _of_many(z3.BoolRef, z3.Z3_mk_and, conditions)


def disjunction(*conditions: Operand) -> Term:
    return _of_many(z3.BoolRef, z3.Z3_mk_or, conditions)


def negation(condition: Term) -> Term:
    return _of_each(z3.BoolRef, z3.Z3_mk_not, condition)


def choice(condition: Term, then: Operand, otherwise: Operand) -> Term:
    kind = z3.BoolRef if isinstance(then, bool | z3.BoolRef) else z3.ArithRef
    return _of_each(kind, z3.Z3_mk_ite, condition, then, otherwise)


def is_choice(value: Operand) -> bool:
    if not isinstance(value, z3.ExprRef) or not z3.Z3_is_app(_CONTEXT.ref(), value.ast):
        return False
    operator = z3.Z3_get_app_decl(_CONTEXT.ref(), value.ast)
    return bool(z3.Z3_get_decl_kind(_CONTEXT.ref(), operator) == z3.Z3_OP_ITE)


def parts_of(integer_choice: Term) -> tuple[Term, Term, Term]:
    def part(kind: type, index: int) -> Term:
        return kind(z3.Z3_get_app_arg(_CONTEXT.ref(), integer_choice.ast, index), _CONTEXT)

    return part(z3.BoolRef, 0), part(z3.ArithRef, 1), part(z3.ArithRef, 2)


def tell(solver: Any, *conditions: Operand) -> None:
    for condition in map(_term, conditions):
        z3.Z3_solver_assert(_CONTEXT.ref(), solver.solver, condition.ast)


def value_in(model: Any, term: Term) -> int | bool:
    context, found = _CONTEXT.ref(), (z3.Ast * 1)()
    if not z3.Z3_model_eval(context, model.model, term.ast, True, found):
        raise z3.Z3Exception("the model gives the term no value")
    value = z3.ExprRef(found[0], _CONTEXT)
    if not isinstance(term, z3.BoolRef):
        return int(z3.Z3_get_numeral_string(context, value.ast))
    if (truth := z3.Z3_get_bool_value(context, value.ast)) == z3.Z3_L_UNDEF:
        raise z3.Z3Exception("the model leaves the condition open")
    return bool(truth == z3.Z3_L_TRUE)


# Each of these gives a Python value where neither operand is a term.


def equals(left: Operand, right: Operand) -> Operand:
    if isinstance(left, int):
        return left == right if isinstance(right, int) else equals(right, left)
    return _of_each(z3.BoolRef, z3.Z3_mk_eq, left, right)


def below(left: Operand, right: Operand) -> Operand:
    if not isinstance(left, int):
        return _of_each(z3.BoolRef, z3.Z3_mk_lt, left, right)
    if isinstance(right, int):
        return left < right
    return _of_each(z3.BoolRef, z3.Z3_mk_gt, right, left)


def times(left: Operand, right: Operand) -> Operand:
    if isinstance(left, int) and isinstance(right, int):
        return left * right
    return _of_many(z3.ArithRef, z3.Z3_mk_mul, (left, right))


def _of_each(kind: type, make: Callable[..., object], *operands: Operand) -> Term:
    terms = [_term(operand) for operand in operands]  # held, or Z3 could free a constant too soon
    return kind(make(_CONTEXT.ref(), *[term.ast for term in terms]), _CONTEXT)


def _of_many(kind: type, make: Callable[..., object], operands: tuple[Operand, ...]) -> Term:
    terms = [_term(operand) for operand in operands]
    array = (z3.Ast * len(terms))(*[term.ast for term in terms])
    return kind(make(_CONTEXT.ref(), len(terms), array), _CONTEXT)


def _term(operand: Operand) -> Term:
    return _constant(operand) if isinstance(operand, int) else operand


@lru_cache(maxsize=4_096, typed=True)
def _constant(value: int) -> Term:
    return z3.BoolVal(value) if isinstance(value, bool) else z3.IntVal(value)

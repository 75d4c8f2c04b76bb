"""Dropping remainders that are plainly zero.

Rounding a grid price to the grid does nothing, but Z3 can spend seconds on finding that out.
"""

from math import gcd, prod

import z3

from yobine_proofs.encoder.logic import Term


def without_idle_remainders(formula: Term) -> Term:
    factors: dict[int, int] = {}
    idle: list[Term] = []
    todo = [(formula, list[Term]())]
    while todo:  # children first, without recursion: a formula can be thousands of terms deep
        term, parts = todo.pop()
        if term.get_id() in factors:
            continue
        if not parts and (parts := term.children()):
            todo += [(term, parts), *((part, []) for part in parts)]
            continue
        factor = factors[term.get_id()] = _factor(term, parts, [factors[p.get_id()] for p in parts])
        if factor == 0 and z3.is_mod(term):
            idle.append(term)
    return z3.substitute(formula, *((term, z3.IntVal(0)) for term in idle))


def _factor(term: Term, parts: list[Term], factors: list[int]) -> int:
    """A number that always divides the term. Only a term that is always 0 has 0."""
    match term.decl().kind():
        case z3.Z3_OP_ANUM:
            return abs(int(term.as_long()))
        case z3.Z3_OP_ADD | z3.Z3_OP_SUB | z3.Z3_OP_UMINUS:
            return gcd(*factors)
        case z3.Z3_OP_ITE:
            return gcd(*factors[1:])
        case z3.Z3_OP_MUL:
            return prod(factors)
        case z3.Z3_OP_MOD if z3.is_int_value(parts[1]) and factors[1]:
            return 1 if factors[0] % factors[1] else 0
    return 1

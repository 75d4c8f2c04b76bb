"""Connectives over conditions that are either known (bool) or open (a Z3 term).

Known conditions fold away, so a loop over a table leaves only what depends on the unknowns.
"""

from collections.abc import Callable, Iterable
from typing import Any, TypeAlias

from yobine_proofs.encoder import terms

Term: TypeAlias = terms.Term
Condition: TypeAlias = Any


def all_of(*conditions: Condition) -> Condition:
    return _connect(terms.conjunction, conditions, decisive=False)


def any_of(*conditions: Condition) -> Condition:
    return _connect(terms.disjunction, conditions, decisive=True)


def negated(condition: Condition) -> Condition:
    return not condition if isinstance(condition, bool) else terms.negation(condition)


def _connect(
    join: Callable[..., Term], conditions: Iterable[Condition], *, decisive: bool
) -> Condition:
    open_ones = []
    for condition in conditions:
        if condition is decisive:
            return decisive
        if not isinstance(condition, bool):
            open_ones.append(condition)
    if len(open_ones) > 1:
        return join(*open_ones)
    return open_ones[0] if open_ones else not decisive

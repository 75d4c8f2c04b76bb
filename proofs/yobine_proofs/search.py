"""Asking Z3 for the smallest values that satisfy a condition."""

import time
from collections.abc import Iterator, Sequence
from contextlib import contextmanager, suppress
from itertools import count, pairwise
from typing import Any

import z3

from yobine_proofs.encoder import terms
from yobine_proofs.encoder.logic import Condition, Term, all_of, negated
from yobine_proofs.encoder.unknowns import Unknowns, concrete

Model = Any

_FIRST_SECONDS = 2
_LEAST_SECONDS = 0.001
_MOST_RESTARTS_ON_GIVING_UP = 3


class Undecided(Exception):
    """The solver gave no answer; the message is its reason."""


def stretches(price: Term, edges: Sequence[int]) -> list[Condition]:
    """Conditions that between them cover every integer, cut at the edges, lowest first.

    Inside one stretch a look-up has few rows to choose from, which makes each check far easier.
    """
    cuts = sorted(set(edges))
    if not cuts:
        return [True]
    above = [terms.below(cut, price) for cut in cuts]
    inner = [all_of(low, negated(high)) for low, high in pairwise(above)]
    return [negated(above[0]), *inner, above[-1]]


class Search:
    """One incremental solver, with one allowance of time for all its checks."""

    def __init__(
        self,
        unknowns: Unknowns,
        facts: Sequence[Condition],
        cases: Sequence[Condition],
        deadline: float,
    ) -> None:
        self._integers = unknowns.integers
        self._cases = cases
        self._deadline = deadline
        self._solver = z3.Solver()
        self._solver.set(ctrl_c=False)  # or Z3 swallows the interrupt and answers "unknown"
        terms.tell(self._solver, *unknowns.domain, *facts)

    def find(self, condition: Condition, *, smallest: bool = False) -> Model | None:
        """A model of the condition; None only when there is none."""
        with self._given(condition):
            for case in self._cases:
                with self._given(case):
                    if (model := self._model()) is not None:
                        return self._shrunk(model) if smallest else model
        return None

    def _shrunk(self, model: Model) -> Model:
        """Bring each integer as near zero as it will go, in the order of the parameters."""
        with suppress(Undecided):  # a larger counterexample is still a counterexample
            for integer in self._integers:
                too_small = -1
                while (size := abs(concrete(integer, model))) > too_small + 1:
                    middle = (too_small + size) // 2
                    with self._given(z3.And(-middle <= integer, integer <= middle)):
                        if (smaller := self._model()) is None:
                            too_small = middle
                        else:
                            model = smaller
                self._solver.add(integer == concrete(integer, model))
        return model

    def _model(self) -> Model | None:
        """Z3 usually settles a nonlinear check at once, and now and then loses its way for good.

        So a check that takes long is begun again, with another seed and twice the time.
        """
        for restart in count():
            if (left := self._deadline - time.monotonic()) < _LEAST_SECONDS:
                break
            solver = self._afresh(seed=restart) if restart else self._solver
            solver.set(timeout=int(1000 * min(left, _FIRST_SECONDS * 2**restart)))
            if (answer := solver.check()) == z3.unsat:
                return None
            if answer == z3.sat:
                return solver.model().translate(z3.main_ctx()) if restart else solver.model()
            reason = solver.reason_unknown()
            if reason not in ("canceled", "timeout") and restart >= _MOST_RESTARTS_ON_GIVING_UP:
                raise Undecided(reason)
        raise Undecided("timeout")

    def _afresh(self, seed: int) -> Any:
        """In a context of its own, where nothing that was asked before bears on the search."""
        solver = z3.Solver(ctx=z3.Context())
        solver.set(ctrl_c=False, random_seed=seed)
        solver.push()  # keeps it to the incremental method, as the first one is
        solver.add(self._solver.assertions().translate(solver.ctx))
        return solver

    @contextmanager
    def _given(self, condition: Condition) -> Iterator[None]:
        self._solver.push()
        try:
            terms.tell(self._solver, condition)
            yield
        finally:
            self._solver.pop()

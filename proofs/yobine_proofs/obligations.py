"""Deciding one claim for one choice of tables."""

import time
from collections.abc import Callable, Sequence
from functools import partial
from typing import Any

from yobine_proofs.claims import Check
from yobine_proofs.encoder.unknowns import Unknowns
from yobine_proofs.problem import Given, Problem
from yobine_proofs.replay import Replay
from yobine_proofs.results import Obligation, Outcome, Span
from yobine_proofs.search import Model, Search, Undecided
from yobine_proofs.signatures import errors_at
from yobine_spec.tables import Table

EXAMPLE_LENGTH = 2
_LONGEST_TRIED = 4

_Decision = tuple[Outcome, dict[str, Any]]


def discharge(
    check: Check, given: Given, seconds: float, in_force: Sequence[Span] = ()
) -> Obligation:
    names = tuple(table.name for table in given.values() if isinstance(table, Table))
    try:
        with errors_at(check):
            outcome, details = _decide(partial(_Attempt, check, given, time.monotonic() + seconds))
    except Undecided as reason:
        outcome, details = Outcome.UNKNOWN, {"reason": str(reason)}
    return Obligation(names, tuple(in_force), outcome, **details)


def _decide(attempt_at: "Callable[[int | None], _Attempt]") -> _Decision:
    attempt = attempt_at(None)
    if not attempt.problem.is_inductive:
        return attempt.refutation() or attempt.example()
    if (cause := attempt.gap()) is None:
        return attempt_at(EXAMPLE_LENGTH).example()
    # Where induction fails, the state that it shows may be one that no run reaches.
    for length in range(_LONGEST_TRIED + 1):
        if refuted := attempt_at(length).refutation():
            return refuted
    raise Undecided(f"{cause}, but nothing of up to {_LONGEST_TRIED} items shows the claim false")


class _Attempt:
    def __init__(self, check: Check, given: Given, deadline: float, length: int | None) -> None:
        problem = self.problem = Problem(check, given, Unknowns(length=length))
        self._search = Search(problem.unknowns, problem.facts, problem.cases, deadline)

    def gap(self) -> str | None:
        """What keeps an induction from going through."""
        if (model := self._search.find(self.problem.fails)) is None:
            return None
        return self.problem.hazard_in(model) or "the invariant does not give the conclusion"

    def refutation(self) -> _Decision | None:
        if (model := self._search.find(self.problem.fails, smallest=True)) is None:
            return None
        failure = self.problem.replay(model)
        if failure.holds is not False:
            raise Undecided(self._why_not_reproduced(model, failure))
        return Outcome.REFUTED, {"counterexample": failure.example}

    def example(self) -> _Decision:
        """For a claim that cannot fail: it is proved if anything meets its assumptions."""
        if (model := self._search.find(self.problem.is_met)) is None:
            return Outcome.VACUOUS, {"reason": "nothing meets the assumptions"}
        success = self.problem.replay(model)
        if success.holds is not True:
            raise Undecided(self._why_not_reproduced(model, success))
        return Outcome.PROVED, {"assumptions_met_by": success.example}

    def _why_not_reproduced(self, model: Model, run: Replay) -> str:
        # A negative divisor does not raise in Python, but Z3's division is not Python's there.
        cause = self.problem.hazard_in(model) or "the solver and Python disagree"
        return f"{cause}, for {run.example.in_words}"

"""Proving every claim for every table, and every pairing of tables, in a rulebook."""

from collections.abc import Iterable, Sequence
from functools import partial

import z3
from msgspec.structs import replace

from yobine_proofs.choices import Choice, Choices
from yobine_proofs.claims import Claim
from yobine_proofs.obligations import discharge
from yobine_proofs.results import ClaimResult, Obligation, Outcome, ProofReport
from yobine_proofs.signatures import assumptions_of
from yobine_proofs.theorems import CLAIMS
from yobine_proofs.workers import Task, Workers
from yobine_spec.errors import BadInput, quoted
from yobine_spec.long_work import SECONDS_PER_OBLIGATION, check_timeout
from yobine_spec.rulebook.model import Rulebook

SOLVER = f"Z3 {z3.get_version_string()}"


def select(names: Sequence[str], among: Sequence[Claim] = CLAIMS) -> list[Claim]:
    """The claims whose names contain any of these; all of them when none is given."""
    for name in names:
        if not any(name in claim.name for claim in among):
            raise BadInput(f"no theorem or witness has {quoted(name)} in its name")
    return [claim for claim in among if not names or any(name in claim.name for name in names)]


def prove(
    rulebook: Rulebook,
    claims: Sequence[Claim] = CLAIMS,
    seconds_each: float = SECONDS_PER_OBLIGATION,
    workers: Workers | None = None,
) -> ProofReport:
    choices = Choices(rulebook)
    results = decide([(c, choices.of(c)) for c in claims], seconds_each, workers or Workers())
    return ProofReport(
        ok=bool(results) and all(result.ok for result in results),
        complete=set(claims) >= set(CLAIMS),
        rulebook=rulebook.digest,
        solver=SOLVER,
        claims=results,
    )


def decide(
    wanted: Iterable[tuple[Claim, Sequence[Choice]]], seconds_each: float, workers: Workers
) -> tuple[ClaimResult, ...]:
    """Whatever else the workers have been given is done along with this."""
    check_timeout(seconds_each)

    def task_for(claim: Claim, choice: Choice) -> Task[Obligation]:
        work = partial(discharge, claim.check, choice.given, seconds_each, choice.in_force)
        return workers.add(claim.name, work)

    begun = [(claim, [task_for(claim, one) for one in choices]) for claim, choices in wanted]
    workers.run()
    return tuple(result_of(claim, [task.result for task in tasks]) for claim, tasks in begun)


def result_of(claim: Claim, obligations: Sequence[Obligation]) -> ClaimResult:
    if claim.kind == "witness":
        obligations = [_unless_it_raised(obligation) for obligation in obligations]
    outcome = Outcome.of_all(obligation.outcome for obligation in obligations)
    return ClaimResult(
        name=claim.name,
        kind=claim.kind,
        statement=claim.statement,
        rules=claim.rules,
        assumptions=assumptions_of(claim.check),
        reach=claim.reach,
        outcome=outcome,
        ok=outcome is (Outcome.PROVED if claim.kind == "theorem" else Outcome.REFUTED),
        obligations=tuple(obligations),
    )


def _unless_it_raised(obligation: Obligation) -> Obligation:
    """A witness must be false, not merely able to raise, or one that came true would stay green."""
    if obligation.counterexample and obligation.counterexample.error:
        return replace(obligation, outcome=Outcome.UNKNOWN, reason="the witness raises an error")
    return obligation

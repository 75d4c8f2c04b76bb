"""Proving every claim for every table, and every pairing of tables, in a rulebook."""

from collections.abc import Sequence
from dataclasses import dataclass

import z3
from msgspec.structs import replace

from yobine_proofs.claims import Claim
from yobine_proofs.obligations import Table, assumptions_of, discharge, table_parameters_of
from yobine_proofs.results import ClaimResult, Obligation, Outcome, ProofReport, Use
from yobine_proofs.theorems import CLAIMS
from yobine_spec.errors import BadInput, quoted
from yobine_spec.long_work import SECONDS_PER_OBLIGATION, Progress, check_timeout
from yobine_spec.rulebook.model import Rulebook


@dataclass(frozen=True)
class _Choice:
    tables: dict[str, Table]
    in_force: list[Use]


def select(names: Sequence[str]) -> list[Claim]:
    """The claims whose names contain any of these; all of them when none is given."""
    for name in names:
        if not any(name in claim.name for claim in CLAIMS):
            raise BadInput(f"no theorem or witness has {quoted(name)} in its name")
    return [claim for claim in CLAIMS if not names or any(name in claim.name for name in names)]


def prove(
    rulebook: Rulebook,
    claims: Sequence[Claim] = CLAIMS,
    seconds_each: float = SECONDS_PER_OBLIGATION,
    progress: Progress | None = None,
) -> ProofReport:
    check_timeout(seconds_each)
    results = []
    for done, claim in enumerate(claims):
        if progress:
            progress(claim.name, done, len(claims))
        obligations = [
            discharge(claim.check, choice.tables, seconds_each, choice.in_force)
            for choice in _choices(claim, rulebook)
        ]
        results.append(_result(claim, obligations))
    return ProofReport(
        ok=bool(results) and all(result.ok for result in results),
        complete=set(claims) >= set(CLAIMS),
        rulebook=rulebook.digest,
        solver=f"Z3 {z3.get_version_string()}",
        claims=tuple(results),
    )


def _result(claim: Claim, obligations: Sequence[Obligation]) -> ClaimResult:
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


def _choices(claim: Claim, rulebook: Rulebook) -> list[_Choice]:
    """Each distinct way to fill the claim's table parameters, with when it was in force."""
    wanted = table_parameters_of(claim.check)
    if not wanted:
        return [_Choice({}, [])]
    choices: dict[tuple[str, ...], _Choice] = {}

    def choice_of(*tables: Table) -> _Choice:
        by_type = {type(table): table for table in tables}
        chosen = {name: by_type[hint] for name, hint in wanted.items()}
        return choices.setdefault(tuple(t.name for t in chosen.values()), _Choice(chosen, []))

    for era in sorted(rulebook.eras(), key=lambda era: era.rules.date):
        use = Use(era.rules.venue, era.rules.tick_table, era.rules.date, era.last_day)
        if claim.during is None or (era.rules.has_auction and claim.during(era.rules.variants)):
            _extend(choice_of(era.rules.ticks, era.rules.limits).in_force, use)
    # A table that no venue uses yet still answers to the claims about tables of its kind alone.
    listed: list[Table] = [*rulebook.tick_tables.values(), *rulebook.limit_tables.values()]
    for table in listed:
        if set(wanted.values()) == {type(table)}:
            choice_of(table)
    return list(choices.values())


def _extend(uses: list[Use], use: Use) -> None:
    eve = (use.venue, use.tick_table, use.first_day.toordinal() - 1)
    for index, earlier in enumerate(uses):
        if (earlier.venue, earlier.tick_table, earlier.last_day.toordinal()) == eve:
            uses[index] = replace(earlier, last_day=use.last_day)
            return
    uses.append(use)

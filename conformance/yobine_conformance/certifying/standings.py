"""A run's results case by case, rule by rule and clause by clause."""

from collections.abc import Iterator, Mapping, Sequence
from functools import cache

from yobine_conformance.account.files import NOTICES, Clause, read_clauses
from yobine_conformance.certifying.certificate import ClauseResult, Outcome, RuleResult, Standing
from yobine_conformance.certifying.plan import Plan
from yobine_conformance.certifying.record import Record, confirmed
from yobine_conformance.rule_names import RULES_BY_ID
from yobine_spec.evidence import Source
from yobine_spec.rulebook.files import BUILTIN, read_sources

_DEPARTURES = (Outcome.FAILED, Outcome.KNOWN, Outcome.DIFFERS)


def outcomes(plan: Plan, record: Record) -> dict[str, Outcome]:
    unsent = Outcome.NOT_SENT if record.engine else Outcome.NOT_RUN
    found = {case.id: unsent for case in plan.cases}
    found |= {case.id: Outcome.NOT_RUN for case in record.due}
    found |= {case.id: Outcome.PASSED for case in record.finished}
    found |= dict.fromkeys(record.departed, Outcome.NOT_RUN)
    if record.error and record.error.case:
        found[record.error.case] = Outcome.NOT_RUN
    for outcome, failures in zip(_DEPARTURES, record.departures, strict=True):
        found |= {one.case.id: outcome for group in confirmed(failures) for one in group}
    return {id: outcome for id, outcome in found.items() if plan.selects(id)}


def rule_results(plan: Plan, record: Record, cases: Mapping[str, Outcome]) -> list[RuleResult]:
    named: dict[str, Standing] = {}
    for outcome, failures in zip(_DEPARTURES, record.departures, strict=True):
        for first, *_ in confirmed(failures):
            named.setdefault(first.rule.id, Standing(outcome))
    results = []
    for id in sorted({*plan.cases_by_rule, *named}):
        own = [cases.get(case) for case in plan.cases_by_rule.get(id, ())]
        status, passed = named.get(id) or _of_cases(own), own.count(Outcome.PASSED)
        results.append(RuleResult(RULES_BY_ID[id], status, len(own), passed))
    return results


def _of_cases(own: Sequence[Outcome | None]) -> Standing:
    """None is for a case that was not selected.

    One that was not sent counts against a pass too, or an engine that claims no `band` would pass
    the rules on limits by the one order that it was sent near a limit.
    """
    if Outcome.PASSED not in own:
        return Standing.NOT_TESTED
    settled = set(own) <= {Outcome.PASSED, Outcome.DIFFERS}
    return Standing.PASSED if settled else Standing.PARTIAL


def clause_results(rules: Sequence[RuleResult]) -> Iterator[ClauseResult]:
    standing = {result.rule.id: result.status for result in rules}
    for notice, clause in _clauses():
        if ids := tuple(id for id in clause.rules if id in standing):
            status = _of_rules({standing[id] for id in ids})
            yield ClauseResult(notice, clause.at, clause.says, ids, status)


def _of_rules(found: set[Standing]) -> Standing:
    if found == {Standing.PASSED, Standing.NOT_TESTED}:
        return Standing.PARTIAL
    return next(standing for standing in Standing if standing in found)


@cache
def _clauses() -> list[tuple[Source, Clause]]:
    sources = read_sources(BUILTIN)
    return [(sources[notice], clause) for notice in NOTICES for clause in read_clauses(notice)]

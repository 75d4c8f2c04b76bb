"""A certificate as the results of the pytest tests that were selected."""

from collections.abc import Iterator, Sequence
from typing import Literal, NamedTuple

from yobine.reports.certificate_text import (
    breakdown_lines,
    finding_lines,
    objection_line,
    plain,
    scope_lines,
    verdict_line,
)
from yobine.terminal import Lines
from yobine_conformance.certifying.certificate import Certificate, Finding, Outcome, Status, Verdict
from yobine_spec.rulebook.model import Rulebook

VERDICT = "verdict"
_Outcome = Literal["passed", "failed", "skipped", "xfailed"]


class Result(NamedTuple):
    outcome: _Outcome
    text: str = ""


def results_of(
    certificate: Certificate, rulebook: Rulebook, names: Sequence[str]
) -> dict[str, Result]:
    """By name: a case's id, or VERDICT."""
    results = {name: _of_a_case(certificate, name) for name in names if name != VERDICT}
    unshown = [one for one in certificate.findings if results.keys().isdisjoint(one.cases)]
    for findings, outcome in _departures(certificate):
        for finding in findings:
            tests = [name for name in finding.cases if name in results]
            results |= _of_a_finding(finding, rulebook, tests, outcome)
    summary = plain(_summary(certificate, rulebook, unshown))
    if VERDICT in names:
        results[VERDICT] = _of_the_verdict(certificate, summary)
    elif certificate.error or certificate.objections or unshown:
        # These belong to no case, and must fail the session whichever tests were selected.
        last = results[names[-1]]
        own = f"{last.text}\n\n" if last.outcome == "failed" else ""
        results[names[-1]] = Result("failed", own + summary)
    return results


def _of_a_case(certificate: Certificate, case: str) -> Result:
    if certificate.cases[case] is Outcome.PASSED:
        return Result("passed")
    if certificate.cases[case] is not Outcome.NOT_SENT:
        return Result("skipped", "not run: the engine broke down")
    name = case.partition("/")[0]
    if any(r.name == name and r.status is Status.NOT_CLAIMED for r in certificate.capabilities):
        return Result("skipped", f"the engine does not claim {name}")
    return Result("skipped", "it needs more than the engine claims, or its transport can show")


def _departures(certificate: Certificate) -> list[tuple[Sequence[Finding], _Outcome]]:
    return [
        (certificate.readings, "skipped"),
        (certificate.known, "xfailed"),
        (certificate.findings, "failed"),
    ]


def _of_a_finding(
    finding: Finding, rulebook: Rulebook, tests: Sequence[str], outcome: _Outcome
) -> Iterator[tuple[str, Result]]:
    """One fault may fail hundreds of cases, so only one of them shows it in full."""
    rule = finding.rule
    for test in tests:
        if outcome == "skipped":
            text = f"differs on the reading {rule.id}: {rule.statement}"
        elif test == tests[0]:
            text = plain(finding_lines(finding, rulebook))
        else:
            text = f"Breaks {rule.id} ({rule.evidence}): {rule.statement}\n  see {tests[0]}"
        yield test, Result(outcome, text)


def _of_the_verdict(certificate: Certificate, summary: str) -> Result:
    if certificate.verdict is Verdict.PARTIAL:
        return Result("skipped", verdict_line(certificate).text)
    if certificate.verdict is Verdict.KNOWN_FAILURES:
        return Result("xfailed", summary)
    return Result("passed" if certificate.verdict is Verdict.CONFORMS else "failed", summary)


def _summary(certificate: Certificate, rulebook: Rulebook, unshown: Sequence[Finding]) -> Lines:
    yield verdict_line(certificate)
    yield from scope_lines(certificate)
    for finding in unshown:
        yield from finding_lines(finding, rulebook)
    yield from map(objection_line, certificate.objections)
    if certificate.error:
        yield from breakdown_lines(certificate.error)

"""From the record of a run to its certificate."""

from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass, field

from msgspec import Raw

from yobine_conformance.cases import Case
from yobine_conformance.certificate import (
    Breakdown,
    CapabilityResult,
    Certificate,
    Finding,
    Status,
    Verdict,
)
from yobine_conformance.plan import Plan
from yobine_conformance.steps import WHOLE_DAY
from yobine_conformance.trial import Mismatch
from yobine_spec.messages import CAPABILITIES, Greeting
from yobine_spec.registry import Rule


@dataclass
class Failure:
    case: Case
    rule: Rule
    smallest: Mismatch
    confirmed: bool = False


@dataclass
class Record:
    engine: Greeting | None = None
    due: list[Case] = field(default_factory=list)
    """The selected cases that the engine's claims call for; and of the rest, one a capability."""
    finished: list[Case] = field(default_factory=list)
    failures: list[Failure] = field(default_factory=list)
    differences: list[Failure] = field(default_factory=list)
    error: Breakdown | None = None


def by_rule(failures: Sequence[Failure]) -> list[list[Failure]]:
    """One group for each rule, its shortest failure first."""
    groups: dict[str, list[Failure]] = {}
    for failure in failures:
        groups.setdefault(failure.rule.id, []).append(failure)
    return [sorted(group, key=lambda one: len(one.smallest.steps)) for group in groups.values()]


def certificate(plan: Plan, record: Record) -> Certificate:
    confirmed = _confirmed(record.failures)
    error = record.error
    if error is None and not record.finished:
        error = Breakdown("nothing_to_check", _why_nothing(plan))
    return Certificate(
        verdict=_verdict(bool(confirmed), error, record),
        engine=record.engine,
        command=plan.command,
        venue=plan.venue,
        date=plan.date,
        tick_tables=tuple(rules.tick_table for rules in plan.rule_sets),
        rulebook=plan.rulebook.digest,
        seed=plan.seed,
        strict=plan.strict,
        assumed=plan.assumed(record.engine.capabilities if record.engine else ()),
        capabilities=_capabilities(
            plan, record, [failure for group in confirmed for failure in group]
        ),
        findings=tuple(_finding(plan, group) for group in confirmed),
        readings=tuple(_finding(plan, group) for group in _confirmed(record.differences)),
        error=error,
    )


def _confirmed(failures: Sequence[Failure]) -> list[list[Failure]]:
    return [group for group in by_rule(failures) if group[0].confirmed]


def _why_nothing(plan: Plan) -> str:
    if plan.only:
        return "the engine does not claim what the selected cases need"
    covered = dict.fromkeys(case.capability for case in plan.cases)
    return f"the engine claims nothing that can be checked; these can: {', '.join(covered)}"


def _verdict(failed: bool, error: Breakdown | None, record: Record) -> Verdict:
    if failed:
        return Verdict.FAILS
    if error or record.failures:
        return Verdict.INCOMPLETE
    return Verdict.CONFORMS if len(record.finished) == len(record.due) else Verdict.PARTIAL


def _finding(plan: Plan, group: Sequence[Failure]) -> Finding:
    shown = group[0]
    return Finding(
        rule=shown.rule,
        case=shown.case.id,
        script=shown.smallest.script,
        agreed=tuple(step.expected for step in shown.smallest.steps[:-1]),
        expected=shown.smallest.steps[-1].expected,
        received=Raw(shown.smallest.line.strip()),
        rerun=plan.rerun(shown.case.id),
        cases=tuple(failure.case.id for failure in group),
    )


def _capabilities(
    plan: Plan, record: Record, confirmed: Sequence[Failure]
) -> tuple[CapabilityResult, ...]:
    if record.engine is None:
        return ()
    claimed = record.engine.capabilities
    due = Counter(case.capability for case in record.due)
    failed = Counter(failure.case.capability for failure in confirmed)
    doubted = {failure.case.capability for failure in record.failures}
    ran = {case.id: case for case in (*record.finished, *(f.case for f in record.failures))}
    run = Counter(case.capability for case in ran.values())

    def result(name: str) -> CapabilityResult:
        if name not in claimed:
            return CapabilityResult(name, Status.NOT_CLAIMED)
        if not run[name]:
            return CapabilityResult(
                name, Status.NOT_CHECKED, note=_why_not_checked(plan, name, due[name])
            )
        whole = run[name] == due[name] and name not in doubted
        status = Status.FAILED if failed[name] else Status.PASSED if whole else Status.PARTIAL
        return CapabilityResult(name, status, run[name], failed[name])

    return tuple(map(result, dict.fromkeys((*CAPABILITIES, *claimed))))


def _why_not_checked(plan: Plan, name: str, due: int) -> str:
    if name not in CAPABILITIES:
        return "this version of yobine has no cases for it"
    if due:
        return "none of its cases was run"
    if not any(case.capability == name for case in plan.cases):
        return f"the rulebook does not cover it at {plan.venue} on {plan.date}"
    if name == "window":
        return "its cases also need buyback or distribution"
    if name in ("order_views", "maker_controls"):
        return "its cases also need market_making"
    return f"its cases also need {'trading_day' if name in WHOLE_DAY else 'matching'}"

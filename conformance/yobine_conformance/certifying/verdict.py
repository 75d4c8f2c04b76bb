"""From the record of a run to its certificate."""

from collections import Counter
from collections.abc import Sequence

from msgspec import Raw

from yobine_conformance.certifying.certificate import (
    Breakdown,
    CapabilityResult,
    Certificate,
    Finding,
    Status,
    Verdict,
)
from yobine_conformance.certifying.objections import objections
from yobine_conformance.certifying.plan import Plan
from yobine_conformance.certifying.record import Failure, Record, confirmed
from yobine_conformance.certifying.standings import clause_results, outcomes, rule_results
from yobine_conformance.expected.steps import WHOLE_DAY
from yobine_spec.protocol.capabilities import CAPABILITIES


def certificate(plan: Plan, record: Record) -> Certificate:
    findings, known, readings = (
        tuple(_finding(plan, group) for group in confirmed(each)) for each in record.departures
    )
    error = record.error
    if error is None and not record.finished:
        error = Breakdown("nothing_to_check", _why_nothing(plan))
    capabilities, cases = _capabilities(plan, record), outcomes(plan, record)
    objected = tuple(objections(plan, record, capabilities, cases))
    rules = rule_results(plan, record, cases)
    return Certificate(
        verdict=_verdict(bool(findings or objected), error, record),
        engine=record.engine,
        command=plan.command,
        address=plan.remote.address if plan.remote else None,
        venue=plan.venue,
        date=plan.date,
        tick_tables=tuple(rules.tick_table for rules in plan.rule_sets),
        rulebook=plan.rulebook.digest,
        seed=plan.seed,
        rounds=record.rounds,
        strict=plan.strict,
        selected=(*plan.only_rules, *plan.only),
        required=plan.required,
        assumed=plan.assumed(record.engine.capabilities if record.engine else ()),
        capabilities=capabilities,
        findings=findings,
        known=known,
        objections=objected,
        readings=readings,
        liberties=tuple(record.liberties.values()),
        error=error,
        rules=tuple(rules),
        clauses=tuple(clause_results(rules)),
        cases=cases,
    )


def _why_nothing(plan: Plan) -> str:
    if plan.selected is not None:
        return "the engine does not claim what the selected cases need"
    covered = dict.fromkeys(case.capability for case in plan.cases)
    return f"the engine claims nothing that can be checked; these can: {', '.join(covered)}"


def _verdict(failed: bool, error: Breakdown | None, record: Record) -> Verdict:
    if failed:
        return Verdict.FAILS
    if error or record.failures:
        return Verdict.INCOMPLETE
    if record.known:
        return Verdict.KNOWN_FAILURES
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
        rerun=plan.rerun(shown.case.id, shown.seed),
        cases=tuple(failure.case.id for failure in group),
    )


def _capabilities(plan: Plan, record: Record) -> tuple[CapabilityResult, ...]:
    if record.engine is None:
        return ()
    claimed = record.engine.capabilities
    due = Counter(case.capability for case in record.due)
    groups = *confirmed(record.failures), *confirmed(record.known)
    failed = Counter(failure.case.capability for group in groups for failure in group)
    wrong = [failure.case for failure in (*record.failures, *record.known)]
    stopped_in = record.error and record.error.case and record.error.case.partition("/")[0]
    doubted = {stopped_in, *(case.capability for case in wrong)}
    ran = {case.id: case for case in (*record.finished, *wrong)}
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
        note = plan.blind_spots.notes.get(name)
        return CapabilityResult(name, status, run[name], failed[name], note)

    return tuple(map(result, dict.fromkeys((*CAPABILITIES, *claimed))))


def _why_not_checked(plan: Plan, name: str, due: int) -> str:
    if name not in CAPABILITIES:
        return "this version of yobine knows no such name: check its spelling"
    if due:
        return "none of its cases was run"
    if not any(case.capability == name for case in plan.cases):
        return f"the rulebook does not cover it at {plan.venue} on {plan.date}"
    if name == "window":
        return "its cases also need buyback or distribution"
    if name in ("order_views", "maker_controls"):
        return "its cases also need market_making"
    return f"its cases also need {'trading_day' if name in WHOLE_DAY else 'matching'}"

"""Holding a run to what its user asked for: required capabilities, and known failures."""

from collections.abc import Iterator, Mapping, Sequence

from yobine_conformance.certifying.certificate import CapabilityResult, Objection, Outcome, Status
from yobine_conformance.certifying.known_failures import Known
from yobine_conformance.certifying.plan import Plan
from yobine_conformance.certifying.record import Record

_PASSES = Outcome.PASSED, Outcome.DIFFERS
_MOST_NAMED = 3


def objections(
    plan: Plan, record: Record, results: Sequence[CapabilityResult], cases: Mapping[str, Outcome]
) -> Iterator[Objection]:
    """A run that broke down cannot show that something is missing from it."""
    for result in (result for result in results if result.name in plan.required):
        if result.status is Status.NOT_CLAIMED:
            yield Objection("required", result.name, f"the engine does not claim {result.name}")
        elif result.status is Status.NOT_CHECKED and not record.error:
            yield Objection("required", result.name, f"{result.name} is unchecked: {result.note}")
    for known in () if record.error or not record.finished else plan.known:
        if found := (_to_a_rule if known.is_a_rule else _to_cases)(plan, record, known, cases):
            yield found


def _to_a_rule(
    plan: Plan, record: Record, known: Known, cases: Mapping[str, Outcome]
) -> Objection | None:
    own = plan.cases_by_rule.get(known.entry, set())
    is_narrowed = plan.selected is not None and not (own and own <= plan.selected)
    if is_narrowed or any(failure.rule.id == known.entry for failure in record.known):
        return None
    if any(cases[case] in _PASSES for case in own):
        return _unexpected(known, "no failure is on that rule")
    return _unmatched(known, "no failure is on that rule, and no case of it passed")


def _to_cases(
    plan: Plan, _: Record, known: Known, cases: Mapping[str, Outcome]
) -> Objection | None:
    if not (ids := plan.index.matching(known.entry)):
        return _unmatched(known, "no rule or case is called that")
    if passed := [id for id in ids if cases.get(id) in _PASSES]:
        more = f" and {len(passed) - _MOST_NAMED:,} more" if len(passed) > _MOST_NAMED else ""
        return _unexpected(known, f"{', '.join(passed[:_MOST_NAMED])}{more} passed")
    if all(cases.get(id) is Outcome.NOT_SENT for id in ids):
        return _unmatched(known, "the engine does not claim what its cases need")
    return None


def _unexpected(known: Known, cause: str) -> Objection:
    message = f"{known.where}: {known.entry} is listed as failing, but {cause}"
    return Objection("unexpected_pass", known.entry, message)


def _unmatched(known: Known, cause: str) -> Objection:
    return Objection(
        "unmatched", known.entry, f"{known.where}: {known.entry} is listed, but {cause}"
    )

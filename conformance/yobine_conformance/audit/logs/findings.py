"""Making a finding of a divergence: a violation, or something that this log cannot tell."""

from msgspec.structs import replace

from yobine_conformance.audit import unknowns
from yobine_conformance.audit.logs.divergence_facts import DivergenceFacts, refusal_in
from yobine_conformance.audit.logs.excuses import another_table, excuse_for
from yobine_conformance.audit.logs.lead_up import Kept, doubts_on_admission
from yobine_conformance.audit.logs.naming import Naming, named
from yobine_conformance.audit.logs.prices import wrong_price
from yobine_conformance.audit.logs.reconciling import Logged
from yobine_conformance.audit.report import Divergence, Finding, Result
from yobine_conformance.audit.unknowns import Unknown
from yobine_spec.evidence import Evidence
from yobine_spec.protocol.commands import NewOrder
from yobine_spec.protocol.events import Quoted, Trade

_MOST_EVENTS_SHOWN = 40


def finding_of(facts: DivergenceFacts, blank: Finding) -> Finding:
    """`blank` gives the issue-day, and the request's line and time."""
    blank = replace(blank, divergence=_divergence(facts, blank.line))
    trades = [seen for seen in facts.comparison.logged if isinstance(seen.event, Trade)]
    for seen in trades:
        rules = facts.step.rules
        if rules and (wrong := wrong_price(facts.rulebook, rules, facts.band, seen.record)):
            return _filled_in(blank, facts, Naming(wrong.rule, wrong.message, seen), None)
    for seen in () if facts.style.shows_answers else trades:
        # Where answers are not logged, an order that had to be refused shows by trading.
        for id in (seen.record.buy or "", seen.record.sell or ""):
            if (
                id in facts.entered
                and id not in facts.open_ids
                and refusal_in(facts.entered[id].step)
            ):
                return _of_a_refused_order(blank, facts, facts.entered[id], seen)
    naming = named(facts.rulebook, facts.mismatch(), facts.comparison, facts.lead_up.book)
    return _filled_in(blank, facts, naming, excuse_for(facts, naming))


def excused(found: Finding, unknown: Unknown | None) -> Finding:
    if unknown is None:
        return found
    message = f"{found.message}. {unknown.why}"
    return replace(found, result=Result.CANNOT_TELL, message=message, missing=unknown.missing)


def _divergence(facts: DivergenceFacts, line: int) -> Divergence:
    logged = tuple(seen.event for seen in facts.comparison.logged[:_MOST_EVENTS_SHOWN])
    unlogged = set(facts.theirs.events) - {seen.event for seen in facts.comparison.logged}
    due = tuple(event for event in facts.ours.events if event not in unlogged)
    expected, lead_up = due[:_MOST_EVENTS_SHOWN], facts.lead_up
    request = facts.step.request
    if isinstance(request, NewOrder) and request.entry is None:
        request = replace(request, entry=facts.style.entry)
    return Divergence(line, request, expected, logged, lead_up.book, lead_up.left_out)


def _filled_in(
    blank: Finding, facts: DivergenceFacts, naming: Naming, unknown: Unknown | None
) -> Finding:
    due = (event for event in facts.ours.events if isinstance(event, Trade | Quoted))
    priced = naming.at.event if naming.at else next(due, facts.step.request)
    found = replace(
        blank, rule=naming.rule.id, message=naming.message, price=getattr(priced, "price", None)
    )
    if naming.at:
        found = replace(found, line=naming.at.record.line, time=naming.at.record.time or found.time)
    return excused(found, unknown)


def _of_a_refused_order(
    blank: Finding, facts: DivergenceFacts, kept: Kept, seen: Logged
) -> Finding:
    refusal, order = refusal_in(kept.step), kept.step.request
    assert refusal and isinstance(order, NewOrder)
    rule = next(entry.rule for entry in kept.step.journal if refusal in entry.events)
    message = (
        f"{order.id} had to be refused ({refusal.reason}), and trades at line {seen.record.line}"
    )
    readings = [*doubts_on_admission(kept.step), *[rule] * (rule.evidence is Evidence.READING)]
    excuses = another_table(facts, order), *map(unknowns.reading, readings), facts.unknown
    found = replace(
        blank, line=kept.line, rule=rule.id, message=message, time=order.time, price=order.price
    )
    return excused(found, next(filter(None, excuses), None))

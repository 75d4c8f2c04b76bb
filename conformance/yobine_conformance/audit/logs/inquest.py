"""Making a finding of a divergence: a violation, or something that this log cannot tell."""

from msgspec.structs import replace

from yobine_conformance.audit.logs import unknowns
from yobine_conformance.audit.logs.defences import another_table, defence
from yobine_conformance.audit.logs.dossier import Dossier, refusal_in
from yobine_conformance.audit.logs.naming import Naming, named
from yobine_conformance.audit.logs.prices import wrong_price
from yobine_conformance.audit.logs.reconciling import Logged
from yobine_conformance.audit.logs.unknowns import Unknown
from yobine_conformance.audit.logs.witness import Kept, doubts_on_admission
from yobine_conformance.audit.report import Divergence, Finding, Result
from yobine_spec.evidence import Evidence
from yobine_spec.protocol.commands import NewOrder
from yobine_spec.protocol.events import Quoted, Trade

_MOST_EVENTS_SHOWN = 40


def inquest(case: Dossier, blank: Finding) -> Finding:
    """`blank` gives the issue-day, and the request's line and time."""
    blank = replace(blank, divergence=_divergence(case, blank.line))
    trades = [seen for seen in case.comparison.logged if isinstance(seen.event, Trade)]
    for seen in trades:
        rules = case.step.rules
        if rules and (wrong := wrong_price(case.rulebook, rules, case.band, seen.record)):
            return _filled_in(blank, case, Naming(wrong.rule, wrong.message, seen), None)
    for seen in () if case.habits.shows_answers else trades:
        # Where answers are not logged, an order that had to be refused shows by trading.
        for id in (seen.record.buy or "", seen.record.sell or ""):
            if id in case.entered and id not in case.open_ids and refusal_in(case.entered[id].step):
                return _of_a_refused_order(blank, case, case.entered[id], seen)
    naming = named(case.rulebook, case.mismatch(), case.comparison, case.witness.book)
    return _filled_in(blank, case, naming, defence(case, naming))


def with_a_defence(found: Finding, unknown: Unknown | None) -> Finding:
    if unknown is None:
        return found
    message = f"{found.message}. {unknown.why}"
    return replace(found, result=Result.CANNOT_TELL, message=message, missing=unknown.missing)


def _divergence(case: Dossier, line: int) -> Divergence:
    logged = tuple(seen.event for seen in case.comparison.logged[:_MOST_EVENTS_SHOWN])
    unlogged = set(case.theirs.events) - {seen.event for seen in case.comparison.logged}
    due = tuple(event for event in case.ours.events if event not in unlogged)
    expected, witness = due[:_MOST_EVENTS_SHOWN], case.witness
    request = case.step.request
    if isinstance(request, NewOrder) and request.entry is None:
        request = replace(request, entry=case.habits.entry)
    return Divergence(line, request, expected, logged, witness.book, witness.left_out)


def _filled_in(blank: Finding, case: Dossier, naming: Naming, unknown: Unknown | None) -> Finding:
    due = (event for event in case.ours.events if isinstance(event, Trade | Quoted))
    priced = naming.at.event if naming.at else next(due, case.step.request)
    found = replace(
        blank, rule=naming.rule.id, message=naming.message, price=getattr(priced, "price", None)
    )
    if naming.at:
        found = replace(found, line=naming.at.record.line, time=naming.at.record.time or found.time)
    return with_a_defence(found, unknown)


def _of_a_refused_order(blank: Finding, case: Dossier, kept: Kept, seen: Logged) -> Finding:
    refusal, order = refusal_in(kept.step), kept.step.request
    assert refusal and isinstance(order, NewOrder)
    rule = next(entry.rule for entry in kept.step.journal if refusal in entry.events)
    message = (
        f"{order.id} had to be refused ({refusal.reason}), and trades at line {seen.record.line}"
    )
    readings = [*doubts_on_admission(kept.step), *[rule] * (rule.evidence is Evidence.READING)]
    defences = another_table(case, order), *map(unknowns.reading, readings), case.unknown
    found = replace(
        blank, line=kept.line, rule=rule.id, message=message, time=order.time, price=order.price
    )
    return with_a_defence(found, next(filter(None, defences), None))

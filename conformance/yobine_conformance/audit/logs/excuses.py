"""Every way in which a divergence could be lawful: what the log lacks, and our readings."""

from collections.abc import Iterator

from yobine_conformance.audit import unknowns
from yobine_conformance.audit.logs.divergence_facts import DivergenceFacts, refusal_in
from yobine_conformance.audit.logs.lead_up import doubts_on_admission
from yobine_conformance.audit.logs.naming import Naming
from yobine_conformance.audit.logs.prices import tables_holding
from yobine_conformance.audit.logs.reconciling import ids_in
from yobine_conformance.audit.unknowns import Unknown
from yobine_conformance.expected.events import acknowledgements_in, trades_in
from yobine_conformance.expected.steps import Doubt, Step, exact_or_none
from yobine_conformance.judging.comparison import Kind
from yobine_conformance.judging.excuses import broken_on_any_reading, doubt_behind
from yobine_conformance.protocol_rules import REPLY
from yobine_spec import amendments, readings
from yobine_spec.evidence import Evidence
from yobine_spec.orders import is_spent
from yobine_spec.protocol.commands import Amend, NewOrder
from yobine_spec.protocol.events import Amended, Rejected
from yobine_spec.registry import RULES, Rule
from yobine_spec.short_sales import is_regulated
from yobine_spec.steps import immediate_range


def excuse_for(facts: DivergenceFacts, naming: Naming) -> Unknown | None:
    if facts.unknown:
        return facts.unknown
    lacks = () if facts.style.is_recorded else _lacks(facts, naming)
    rules = _readings(facts, naming)
    return next(filter(None, lacks), None) or next(map(unknowns.reading, rules), None)


def another_table(facts: DivergenceFacts, priced: object) -> Unknown | None:
    rules, price = facts.step.rules, exact_or_none(getattr(priced, "price", None))
    if facts.terms.states_table or rules is None:
        return None
    kinds = tables_holding(facts.rulebook, rules, price)
    return unknowns.another_table(kinds[0]) if kinds and rules.tick_table not in kinds else None


def _lacks(facts: DivergenceFacts, naming: Naming) -> Iterator[Unknown | None]:
    named = ids_in(event for event in facts.theirs.events if not isinstance(event, Rejected))
    yield from (unknowns.stranger(id) for id in named if id not in facts.entered)
    if facts.found.kind is Kind.ACKNOWLEDGEMENT:
        yield another_table(facts, facts.step.request)
        reasons = (e.reason for e in acknowledgements_in(facts.theirs) if isinstance(e, Rejected))
        if "short_sale" in reasons and not facts.terms.states_restriction:
            yield unknowns.MAY_BE_RESTRICTED
    yield from (another_table(facts, trade) for trade in trades_in(facts.theirs))
    deals = [deal for entry in facts.step.journal for deal in entry.deals]
    is_of_a_deal = facts.found.kind is Kind.SPLIT and deals and facts.found.lies_within(deals)
    if is_of_a_deal and (facts.guesses_participants or facts.lead_up.lacks_participants):
        yield unknowns.NO_PARTICIPANTS
    if naming.at and naming.at.record.time is None and facts.found.kind is Kind.EXTRA:
        yield unknowns.UNTIMED
    if naming.rule is REPLY:
        yield unknowns.INCONSISTENT


def _readings(facts: DivergenceFacts, naming: Naming) -> Iterator[Rule]:
    if naming.rule.evidence is Evidence.READING:
        yield naming.rule
    for standing in (None, *map(Doubt, _standing(facts, naming))):
        failure = facts.mismatch(standing)
        broken = broken_on_any_reading(failure)
        # A trade is within a step of the quote before it, which this log may not show.
        if broken is RULES[immediate_range] and not facts.style.shows_quotes:
            broken = None
        if (doubt := doubt_behind(failure)) and not broken:
            yield doubt.reading


def _standing(facts: DivergenceFacts, naming: Naming) -> Iterator[Rule]:
    """The readings that could have left the exchange in another state than ours."""
    lead_up, request, history = facts.lead_up, facts.step.request, facts.steps_of(naming.ids)
    is_an_answer = facts.found.kind is Kind.ACKNOWLEDGEMENT
    if lead_up.passing and (not is_an_answer or getattr(request, "condition", None)):
        yield lead_up.passing.reading
    if facts.books_otherwise:
        yield readings.OLDEST_FIRST
    has_a_short = any(is_regulated(getattr(step.request, "short", None)) for step in history)
    is_of_a_quote = naming.ids is None and not trades_in(facts.ours)
    if lead_up.has_resting_shorts and (has_a_short or is_of_a_quote):
        yield readings.CHECKED_ON_ARRIVAL
    if is_an_answer:
        yield from _of_an_answer(facts, history)
    elif _is_of_priority(facts, naming) and any(map(_moves_an_order, (*history, facts.step))):
        yield RULES[amendments.repriced]
    for step in () if facts.style.shows_answers else history:
        yield from doubts_on_admission(step)


def _of_an_answer(facts: DivergenceFacts, history: list[Step]) -> Iterator[Rule]:
    request, refusal = facts.step.request, refusal_in(facts.step)
    if isinstance(request, NewOrder) and history and request.id not in facts.open_ids:
        yield RULES[is_spent]
    if isinstance(request, Amend) and refusal and refusal.reason != "unknown_order":
        yield RULES[amendments.amendment_faults]


def _is_of_priority(facts: DivergenceFacts, naming: Naming) -> bool:
    """It is about who trades, or whose price is taken; not about whether anything does."""
    if facts.step.pairs_freely:
        return facts.found.kind is Kind.SPLIT
    return facts.found.kind is Kind.MISSING and (naming.at is not None or naming.ids is None)


def _moves_an_order(step: Step) -> bool:
    entries = (entry for entry in step.journal if entry.rule is RULES[amendments.amended])
    return any(isinstance(event, Amended) for entry in entries for event in entry.events)

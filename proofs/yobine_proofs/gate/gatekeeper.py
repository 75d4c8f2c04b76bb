"""The gate: what an edit changes, whether the theorems still hold, and a verdict."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from datetime import date
from functools import partial

from msgspec.structs import replace

from yobine_proofs import prover
from yobine_proofs.gate import changes, differences, findings
from yobine_proofs.gate.case_days import CompareCases, days_to_compare
from yobine_proofs.gate.differences import Difference, Differences, Occurrence, spans_of
from yobine_proofs.gate.edit import Edit
from yobine_proofs.gate.lapses import lapses
from yobine_proofs.gate.results import Change, GateReport, Place
from yobine_proofs.gate.timeline import comparisons, joined
from yobine_proofs.gate.touched import touched
from yobine_proofs.results import Span
from yobine_proofs.workers import Workers
from yobine_spec.long_work import SECONDS_PER_OBLIGATION
from yobine_spec.rulebook.model import Rulebook
from yobine_spec.tables import Table


@dataclass(frozen=True)
class Terms:
    today: date
    frozen_history: bool = False
    every_era: bool = False
    seconds_each: float = SECONDS_PER_OBLIGATION


def gate(edit: Edit, terms: Terms, workers: Workers, compare: CompareCases) -> GateReport:
    old, new, seconds = edit.old, edit.new, terms.seconds_each
    dated = differences.in_force(comparisons(old, new), (old, new))
    # The longest tasks go first, so that no core is left with one at the end.
    cases = [
        workers.add(f"the cases of {now}", partial(compare, old, was, new, now))
        for was, now in days_to_compare(dated, every_era=terms.every_era)
    ]
    lapsed = workers.add("what still applies", lambda: list(lapses(edit, dated, seconds)))
    begun = [
        (changes.begin(workers, difference, spans, seconds), places)
        for difference, spans, places in _located(edit, dated)
    ]
    theorems = prover.decide(touched(old, new, dated), seconds, workers)
    told = [
        replace(task.result, places=places, past=_is_past(edit, task.result, terms.today))
        for task, places in begun
        if changes.is_worth_telling(task.result)
    ]
    found = [
        *findings.of_theorems(edit, theorems, told),
        *findings.of_sources(edit),
        *findings.of_changes(told, frozen_history=terms.frozen_history),
        *lapsed.result,
        *findings.of_cases(task.result for task in cases),
    ]
    ok = not any(one.fails for one in found)
    return GateReport(
        ok=ok,
        verdict="failed" if not ok else "changed" if told else "equivalent",
        old=old.digest if old.files else None,
        new=new.digest,
        today=terms.today,
        frozen_history=terms.frozen_history,
        files=edit.files,
        findings=tuple(sorted(found, key=lambda one: not one.fails)),
        changes=tuple(told),
        cases=tuple(task.result for task in cases),
        solver=prover.SOLVER,
        theorems=theorems,
    )


def _is_past(edit: Edit, change: Change, today: date) -> bool:
    """Today counts, since its trading may have begun. A first rulebook has no history to change."""
    return bool(edit.old.venues) and any(span.first_day <= today for span in change.spans)


def _located(
    edit: Edit, dated: Differences
) -> Iterable[tuple[Difference, tuple[Span, ...], tuple[Place, ...]]]:
    for difference, occurrences in dated.items():
        yield difference, spans_of(occurrences), _places(edit, difference, occurrences)
    for difference, table in differences.of_the_tables(edit.old, edit.new, dated):
        places = _rows(edit, difference) or (edit.listing_of(table),)
        yield difference, _uses_of(edit.new, table), places


def _places(
    edit: Edit, difference: Difference, occurrences: Sequence[Occurrence]
) -> tuple[Place, ...]:
    if difference.subject == differences.ROUNDING:
        return ()
    if (table := difference.subject.removeprefix(differences.EVIDENCE)) in edit.new.tables:
        return (edit.listing_of(table),)
    if rows := _rows(edit, difference):
        return rows
    headings = dict.fromkeys(one.heading for one in occurrences)
    entries = (
        edit.entry_for(span, heading)
        for heading in headings
        for span in spans_of(one for one in occurrences if one.heading == heading)
    )
    return tuple(dict.fromkeys(entries))


def _rows(edit: Edit, difference: Difference) -> tuple[Place, ...]:
    """Of a table that was edited where it stands."""
    _, old, new = difference
    is_edited = isinstance(old, Table) and isinstance(new, Table) and old.name == new.name
    return tuple(edit.edited_rows(new.name)) if is_edited else ()


def _uses_of(rulebook: Rulebook, table: str) -> tuple[Span, ...]:
    return joined(
        Span(era.rules.venue, None, era.rules.date, era.last_day)
        for era in rulebook.eras()
        if table in (era.rules.ticks.name, era.rules.limits.name)
    )

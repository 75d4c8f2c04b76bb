"""The gate: what an edit changes, whether the theorems still hold, and a verdict."""

from dataclasses import dataclass
from datetime import date
from functools import partial

from msgspec.structs import replace

from yobine_proofs import prover
from yobine_proofs.gate import changes, differences, findings
from yobine_proofs.gate.case_days import CompareCases, days_to_compare
from yobine_proofs.gate.edit import Edit
from yobine_proofs.gate.lapses import lapses
from yobine_proofs.gate.locations import located
from yobine_proofs.gate.results import Change, GateReport
from yobine_proofs.gate.timeline import comparisons
from yobine_proofs.gate.touched import touched
from yobine_proofs.workers import Workers
from yobine_spec.long_work import SECONDS_PER_OBLIGATION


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
        for difference, spans, places in located(edit, dated)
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

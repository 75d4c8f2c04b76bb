"""Which fixed cases differ between two rulebooks, or between two days of one."""

from collections.abc import Callable, Sequence
from datetime import date
from operator import eq
from typing import Any

from msgspec import to_builtins
from msgspec.structs import replace

from yobine_conformance.cases import cases_for, rule_sets, solved
from yobine_conformance.judging.trial import Script
from yobine_engine.reference import Reference
from yobine_proofs.gate.results import CaseChanges, Day
from yobine_spec.errors import YobineError
from yobine_spec.rulebook.model import Period, Rulebook, RuleSet
from yobine_spec.tables import Table


def compare_cases(old: Rulebook, was: Day, new: Rulebook, now: Day) -> CaseChanges:
    try:
        return _compared(old, was, new, now)
    except YobineError as error:
        return CaseChanges(was, now, error=str(error))


def _compared(old: Rulebook, was: Day, new: Rulebook, now: Day) -> CaseChanges:
    sets = _rule_sets(old, was), _rule_sets(new, now)
    unsolved = solved.unsolved(sets[0]) | solved.unsolved(sets[1])
    before, after = _scripts(old, sets[0], unsolved), _scripts(new, sets[1], unsolved)
    same: Callable[[Any, Any], bool] = eq if was == now else _are_alike
    shared = [id for id in after if id in before]
    rewritten = {id: None for id in shared if not same(before[id], after[id])}
    common = _with_the_rows_that_both_have(old, new, now.venue) if was == now else None
    in_doubt = (id for id in shared if id not in rewritten and not _is_enough(common, after[id]))
    answered_otherwise = (
        id for id in in_doubt if not same(_replies(old, before[id]), _replies(new, after[id]))
    )
    return CaseChanges(
        old=was,
        new=now,
        compared=len(before | after),
        other_replies=tuple(answered_otherwise),
        other_requests=tuple(rewritten),
        added=tuple(id for id in after if id not in before),
        removed=tuple(id for id in before if id not in after),
        solved_afresh=tuple(sorted(unsolved)),
    )


def _rule_sets(rulebook: Rulebook, day: Day) -> list[RuleSet]:
    return rule_sets(rulebook, day.venue, day.date, (day.tick_table,) if day.tick_table else ())


def _scripts(rulebook: Rulebook, sets: Sequence[RuleSet], unsolved: set[str]) -> dict[str, Script]:
    return {c.id: c.script for c in cases_for(rulebook, sets, but_for=unsolved) if c.script}


def _with_the_rows_that_both_have(old: Rulebook, new: Rulebook, name: str) -> Rulebook | None:
    """For an edit to tables alone. A script that needs no other row gets the same from both."""
    if old.files[file := f"venues/{name}.toml"] != new.files[file]:
        return None

    def pared(periods: Sequence[Period[Any]]) -> list[Period[Any]]:
        return [
            replace(one, value=_shared(old.tables[one.value.name], one.value)) for one in periods
        ]

    venue = new.venues[name]
    ticks = {kind: pared(periods) for kind, periods in venue.ticks.items()}
    return replace(new, venues={name: replace(venue, ticks=ticks, limits=pared(venue.limits))})


def _shared(old: Table, new: Table) -> Table:
    return replace(new, rows=tuple(row for row in new.rows if row in old.rows))


def _is_enough(rulebook: Rulebook | None, script: Script) -> bool:
    try:
        return bool(rulebook and _replies(rulebook, script))
    except ValueError:  # no row holds some price
        return False


def _replies(rulebook: Rulebook, script: Script) -> list[object]:
    engine, replies = Reference(rulebook), list[object]()
    for request in script:
        try:
            replies.append(engine.respond(request))
        except YobineError as error:
            replies.append(error.code)
    return replies


def _are_alike(*sides: object) -> bool:
    """But for the venue, the dates and the kind of tick table, which differ throughout."""
    one, other = (_undated(to_builtins(side, builtin_types=[date])) for side in sides)
    return bool(one == other)


def _undated(value: Any) -> Any:
    if isinstance(value, dict):
        return {k: _undated(part) for k, part in value.items() if k not in ("venue", "tick_table")}
    if isinstance(value, list | tuple):
        return list(map(_undated, value))
    return None if isinstance(value, date) else value

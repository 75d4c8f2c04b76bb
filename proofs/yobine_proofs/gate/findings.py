"""What fails an edit, or is worth a warning, and the lines to blame for it."""

from collections.abc import Iterable, Iterator, Sequence
from typing import TypeVar

from msgspec.structs import replace

from yobine_proofs.gate.differences import means_the_same
from yobine_proofs.gate.edit import Edit
from yobine_proofs.gate.results import ROUNDING, CaseChanges, Change, Code, Finding, Place
from yobine_proofs.results import ClaimResult, Obligation, Outcome
from yobine_proofs.spans import joined
from yobine_spec.units import YEN

T = TypeVar("T")


def of_theorems(
    edit: Edit, theorems: Iterable[ClaimResult], changes: Sequence[Change]
) -> Iterator[Finding]:
    """One for each distinct way that a theorem fails, whatever tables it fails for so."""
    for theorem in theorems:
        alike: dict[object, Finding] = {}
        for obligation in theorem.obligations:
            if obligation.outcome is not Outcome.PROVED:
                new = _of_an_obligation(edit, theorem, obligation, changes)
                example = new.counterexample
                key = new.message, new.blame, example and example.calls
                first = alike.setdefault(key, new)
                alike[key] = replace(
                    first,
                    spans=joined(first.spans + new.spans),
                    tables=_distinct(first.tables + new.tables),
                    also_read=_distinct(first.also_read + new.also_read),
                )
        yield from alike.values()


def _of_an_obligation(
    edit: Edit, theorem: ClaimResult, obligation: Obligation, changes: Sequence[Change]
) -> Finding:
    example = obligation.counterexample
    looked_up = [(one.table, int(one.price * YEN)) for one in example.looked_up] if example else []
    read = _distinct(edit.row_at(table, price) for table, price in looked_up)
    blame = _edited_rows(edit, obligation, looked_up) or _entries(obligation, changes) or read
    hint = "; a longer --timeout may settle it" if obligation.reason == "timeout" else ""
    reason = f" ({obligation.reason}{hint})" if obligation.reason else ""
    return Finding(
        code=Code(obligation.outcome),
        fails=True,
        message=f"{theorem.name} is {obligation.outcome}{reason}: {theorem.statement}",
        blame=blame,
        spans=joined(obligation.in_force),
        theorem=theorem.name,
        tables=obligation.tables,
        counterexample=example,
        also_read=tuple(place for place in read if place not in blame),
    )


def _edited_rows(
    edit: Edit, obligation: Obligation, looked_up: Sequence[tuple[str, int]]
) -> tuple[Place, ...]:
    tables, every = obligation.tables, [price for _, price in looked_up]
    if not looked_up:
        edited = {table: edit.edited_rows(table) for table in tables}
        return tuple(rows[0] if len(rows) == 1 else Place(t) for t, rows in edited.items() if rows)
    behind = (edit.edited_rows_behind(t, [p for of, p in looked_up if of == t]) for t in tables)
    # The theorems about edges read a bound itself, and look up only the ticks around it.
    edges = (place for table in tables for place in edit.new_edges_at(table, every))
    found = _distinct(place for places in behind for place in places) or _distinct(edges)
    return tuple(sorted(found, key=lambda place: (place.file, place.line)))


def _entries(obligation: Obligation, changes: Sequence[Change]) -> tuple[Place, ...]:
    """No row that it reads is new, so the fault is in bringing these tables into force."""
    return _distinct(
        place
        for change in changes
        if change.new in obligation.tables and change.old != change.new
        for place in change.places
    )


def of_sources(edit: Edit) -> Iterator[Finding]:
    old, new = edit.old, edit.new
    faults = {edit.place_of(fault): fault.cause for fault in edit.unsourced}
    yield from (Finding(Code.UNSOURCED, True, cause, (place,)) for place, cause in faults.items())
    for name, table in new.tables.items():
        sources, was = new.provenance[name].sources, old.tables.get(name)
        if any(means_the_same(table, one) for one in ([was] if was else old.tables.values())):
            continue
        place = edit.listing_of(name)
        if not sources and not {place, Place(name)} & faults.keys():
            message = f"{name} has new values, and cites no source for them"
            yield Finding(Code.UNSOURCED, True, message, (place,))
        elif sources and was and sources == old.provenance[name].sources:
            message = f"{name} has new values, and cites the same sources as for the old"
            yield Finding(Code.SAME_SOURCES, False, message, (place,))


def of_changes(changes: Iterable[Change], *, frozen_history: bool) -> Iterator[Finding]:
    for change in changes:
        if change.checked is False:
            message = f"the solver did not confirm the ranges given for {change.subject}"
            yield Finding(Code.UNCHECKED, True, message, change.places, change.spans)
        if change.past and change.subject != ROUNDING:  # which only follows from the ticks
            message = f"this change of {change.subject} reaches days that are already past"
            yield Finding(Code.HISTORY, frozen_history, message, change.places, change.spans)


def of_cases(cases: Iterable[CaseChanges]) -> Iterator[Finding]:
    for one in cases:
        if one.error:
            message = f"the cases for {one.new} could not be compared: {one.error}"
            yield Finding(Code.NO_CASES, False, message)


def _distinct(items: Iterable[T]) -> tuple[T, ...]:
    return tuple(dict.fromkeys(items))

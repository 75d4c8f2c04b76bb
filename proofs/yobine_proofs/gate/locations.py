"""Each difference of an edit, with the days that it reaches and the lines that make it."""

from collections.abc import Iterable, Sequence

from yobine_proofs.gate.differences import (
    Difference,
    Differences,
    Occurrence,
    of_the_tables,
    spans_of,
)
from yobine_proofs.gate.edit import Edit
from yobine_proofs.gate.results import EVIDENCE, ROUNDING, Place
from yobine_proofs.results import Span
from yobine_proofs.spans import joined
from yobine_spec.rulebook.model import Rulebook
from yobine_spec.tables import Table


def located(
    edit: Edit, dated: Differences
) -> Iterable[tuple[Difference, tuple[Span, ...], tuple[Place, ...]]]:
    for difference, occurrences in dated.items():
        yield difference, spans_of(occurrences), _places(edit, difference, occurrences)
    for difference, table in of_the_tables(edit.old, edit.new, dated):
        places = _rows(edit, difference) or (edit.listing_of(table),)
        yield difference, _uses_of(edit.new, table), places


def _places(
    edit: Edit, difference: Difference, occurrences: Sequence[Occurrence]
) -> tuple[Place, ...]:
    if difference.subject == ROUNDING:
        return ()
    if (table := difference.subject.removeprefix(EVIDENCE)) in edit.new.tables:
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

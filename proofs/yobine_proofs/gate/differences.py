"""What differs in meaning between the two sides of a comparison."""

from collections.abc import Iterable, Iterator
from typing import Any, NamedTuple

from msgspec.structs import replace

from yobine_proofs.gate.ranges import Pairing
from yobine_proofs.gate.results import COVERAGE, EVIDENCE, LIMITS, ROUNDING, TICKS
from yobine_proofs.gate.timeline import Comparison, InForce
from yobine_proofs.results import Span
from yobine_proofs.spans import joined
from yobine_spec.rulebook.model import Period, Provenance, Rulebook
from yobine_spec.tables import Table, TickTable

_COVERED = "covered"


class Difference(NamedTuple):
    subject: str
    old: Any
    new: Any
    """Tables, pairings, or values; None for what is not there."""


class Occurrence(NamedTuple):
    comparison: Comparison
    heading: str
    """Of the dated list that has it; empty where there is none."""

    @property
    def span(self) -> Span:
        group, _, kind = self.heading.partition(".")
        return replace(self.comparison.span, tick_table=kind if group == TICKS else None)


_Rulebooks = tuple[Rulebook, Rulebook]
Differences = dict[Difference, list[Occurrence]]


def spans_of(occurrences: Iterable[Occurrence]) -> tuple[Span, ...]:
    return joined(one.span for one in occurrences)


def means_the_same(old: object, new: object) -> bool:
    if isinstance(old, Table) and isinstance(new, Table):
        return old.rows == new.rows  # loading has joined equal rows, so this is exact
    return type(old) is type(new) and old == new


def in_force(comparisons: Iterable[Comparison], edit: _Rulebooks | None = None) -> Differences:
    """Given the two rulebooks of an edit, with the differences in evidence too."""
    found: Differences = {}
    for comparison in comparisons:
        for heading, difference in _in_one(comparison, edit):
            found.setdefault(difference, []).append(Occurrence(comparison, heading))
    return found


def _in_one(comparison: Comparison, edit: _Rulebooks | None) -> Iterator[tuple[str, Difference]]:
    if comparison.new is None:
        yield "", Difference(COVERAGE, _COVERED, None)
    elif comparison.is_newly_covered:
        yield "", Difference(COVERAGE, None, _COVERED)
    if not (comparison.old and comparison.new):
        return
    old, new = comparison.old.in_force, comparison.new.in_force
    for heading in {**new, **old}:
        was, now = old.get(heading), new.get(heading)
        if not (was and now and means_the_same(was.value, now.value)):
            yield from ((heading, one) for one in _of_a_list(heading, old, new))
        elif edit:
            yield from ((heading, one) for one in _of_evidence(heading, was, now, edit))


def _of_evidence(
    heading: str, was: Period[Any], now: Period[Any], edit: _Rulebooks
) -> Iterator[Difference]:
    behind = {heading: (was.provenance, now.provenance)}
    if isinstance(now.value, Table):  # whatever each side calls it
        old, new = edit
        behind[now.value.name] = old.provenance[was.value.name], new.provenance[now.value.name]
    for what, sides in behind.items():
        if len(set(grades := tuple(map(_grade, sides)))) > 1:
            yield Difference(f"{EVIDENCE}{what}", *grades)


def _of_a_list(heading: str, old: InForce, new: InForce) -> Iterator[Difference]:
    was, now = _value(old.get(heading)), _value(new.get(heading))
    yield Difference(TICKS if heading.startswith(f"{TICKS}.") else heading, was, now)
    if isinstance(was, TickTable) and isinstance(now, TickTable):
        yield Difference(ROUNDING, Pairing(was, old[LIMITS].value), Pairing(now, new[LIMITS].value))


def _value(period: Period[Any] | None) -> Any:
    return period and period.value


def of_the_tables(
    old: Rulebook, new: Rulebook, known: Differences
) -> Iterator[tuple[Difference, str]]:
    """What the dated lists do not show: tables that no venue of the old rulebook uses."""
    shown = {table for difference in known for table in (difference.old, difference.new)}
    for name in {**new.tables, **old.tables}:
        was, now = old.tables.get(name), new.tables.get(name)
        table, others = (now, old) if now else (was, new)
        if table not in shown and not any(means_the_same(table, t) for t in others.tables.values()):
            yield Difference(name.partition("/")[0], was, now), name


def _grade(provenance: Provenance) -> str:
    """All of a source that bears on a result: an engine is not failed on a reading."""
    return f"{provenance.evidence}{'' if provenance.sources else ', with no source'}"

"""The days on which to compare the conformance cases."""

from collections.abc import Callable, Iterable, Iterator
from datetime import date, timedelta
from itertools import islice

from yobine_proofs.gate.differences import Differences
from yobine_proofs.gate.results import EVIDENCE, CaseChanges, Day
from yobine_proofs.gate.timeline import Comparison
from yobine_spec.business_days import begins_or_ends_a_year, is_business_day
from yobine_spec.rulebook.model import Rulebook

CompareCases = Callable[[Rulebook, Day, Rulebook, Day], CaseChanges]
"""The cases belong to a layer above this one, which hands this down."""

_DAY = timedelta(days=1)


def days_to_compare(differences: Differences, *, every_era: bool) -> list[tuple[Day, Day]]:
    """For each change the latest era that has it, at the venue with the most tables then."""
    days: dict[tuple[Day, Day], None] = {}
    for (subject, _, _), occurrences in differences.items():
        if not subject.startswith((EVIDENCE, "facts.")):
            eras = sorted((one.comparison for one in occurrences), key=_how_telling, reverse=True)
            found = _in_each(eras, at_a_years_turn=subject == "variants.half_days")
            days |= dict.fromkeys(islice(found, None if every_era else 1))
    return list(days)


def _how_telling(comparison: Comparison) -> tuple[date, int, str]:
    headings = comparison.new.in_force if comparison.new else ()
    tables = sum(heading.startswith("ticks.") for heading in headings)
    return comparison.span.last_day, tables, comparison.span.venue


def _in_each(eras: Iterable[Comparison], *, at_a_years_turn: bool) -> Iterator[tuple[Day, Day]]:
    for span, old, new, is_newly_covered in eras:
        day = _business_day(span.first_day, span.last_day, at_a_years_turn)
        if old and new and day:
            was: date | None = day
            if is_newly_covered:
                first, last = old.venue.first_day, old.venue.last_day
                was = _business_day(old.day, first if old.day == last else last, at_a_years_turn)
            yield from [(Day(span.venue, was), Day(span.venue, day))] if was else ()


def _business_day(start: date, end: date, at_a_years_turn: bool) -> date | None:
    """The nearest to the start, going towards the end."""
    step = _DAY if start <= end else -_DAY
    days = (start + step * count for count in range(abs((end - start).days) + 1))
    return next(
        (
            day
            for day in days
            if is_business_day(day) and begins_or_ends_a_year(day) == at_a_years_turn
        ),
        None,
    )

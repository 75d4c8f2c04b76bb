"""Finding the cases that test a rule."""

from collections.abc import Mapping, Sequence
from datetime import date
from functools import cache

from yobine_conformance.account.files import Ties, read_ties
from yobine_conformance.account.in_force import holds
from yobine_conformance.cases import Case, cases_for, rule_sets
from yobine_conformance.cases.index import Index
from yobine_conformance.cases.solved import SHAPES
from yobine_spec.errors import NotCovered
from yobine_spec.protocol.wire import GENERAL
from yobine_spec.rulebook.model import Rulebook, Venue


class CaseFinder:
    """Among the named cases, which are all that the account names: none has to be solved."""

    def __init__(self, rulebook: Rulebook) -> None:
        self._rulebook = rulebook
        self._days: dict[tuple[str, date], tuple[dict[str, Case], Index]] = {}

    def matching(self, venue: str, day: date, patterns: Sequence[str]) -> list[Case]:
        cases, index = self._on(venue, day)
        return [cases[id] for pattern in patterns for id in index.matching(pattern)]

    def _on(self, venue: str, day: date) -> tuple[dict[str, Case], Index]:
        if (venue, day) not in self._days:
            try:
                sets = rule_sets(self._rulebook, venue, day, ())
                cases = cases_for(self._rulebook, sets, but_for=[shape.name for shape in SHAPES])
            except NotCovered:  # an edited rulebook may have dropped the venue or the day
                cases = []
            by_id = {case.id: case for case in cases}
            self._days[venue, day] = by_id, Index(by_id)
        return self._days[venue, day]


def cases_by_rule(venue: Venue, day: date, cases: Sequence[Case]) -> dict[str, set[str]]:
    """For each rule in force on a day, the ids of those of that day's cases that test it."""
    index, kinds = Index(case.id for case in cases), venue.tick_tables(day)
    found: dict[str, set[str]] = {}
    for id, ties in _ties().items():
        if holds(ties, venue, day):
            patterns = {pattern for link in ties.cases for pattern in link.patterns}
            patterns = {p.replace(f"/{GENERAL}", f"/{kind}") for p in patterns for kind in kinds}
            found[id] = {case for pattern in patterns for case in index.matching(pattern)}
    for case in cases:
        for id in case.rules & found.keys():
            found[id].add(case.id)
    return found


@cache
def _ties() -> Mapping[str, Ties]:
    return read_ties()

"""A worked example of a rule: one of its cases, with the reference engine's replies."""

import datetime
from collections.abc import Iterator
from typing import NamedTuple

from yobine_conformance.account.case_finder import CaseFinder
from yobine_conformance.account.files import Ties
from yobine_conformance.account.maker_examples import among_makers
from yobine_conformance.account.sums import SUMS
from yobine_conformance.cases import Case
from yobine_conformance.expected.oracle import expect
from yobine_conformance.expected.steps import Step
from yobine_spec.business_days import business_days_after, is_business_day
from yobine_spec.errors import YobineError
from yobine_spec.protocol.wire import GENERAL
from yobine_spec.rulebook.model import Rulebook, RuleSet


class Example(NamedTuple):
    date: datetime.date
    cases: tuple[str, ...] = ()
    steps: tuple[Step, ...] = ()
    sums: tuple[tuple[str, str], ...] = ()


class Examples:
    """Always at the venue, and on its day or a near one with the same rules."""

    def __init__(self, rulebook: Rulebook, rules: RuleSet) -> None:
        self._rulebook, self._rules, self._finder = rulebook, rules, CaseFinder(rulebook)
        day = rules.date
        self.day = day if is_business_day(day) else business_days_after(day, -1)
        """A holiday has its rules, but nothing happens on it."""

    def of(self, id: str, ties: Ties) -> Example | None:
        """None if an edited rulebook leaves no room for any."""
        if id in SUMS:
            return Example(self.day, sums=tuple(SUMS[id](self._rules)))
        try:
            return self._among_makers(id) or self._from_its_cases(ties)
        except YobineError:
            return None

    def _among_makers(self, id: str) -> Example | None:
        script = () if self._rules.has_auction else among_makers(id, self._rules.venue, self.day)
        return Example(self.day, steps=tuple(expect(self._rulebook, script))) if script else None

    def _from_its_cases(self, ties: Ties) -> Example | None:
        patterns = tuple(pattern for link in ties.cases for pattern in link.patterns)
        for day in self._days_alike():
            chosen = [case for case in self._fixed(day, ties.example) if case.id in ties.example]
            if cases := chosen or self._fixed(day, patterns)[:1]:
                steps = (step for case in cases for step in expect(self._rulebook, case.script))
                return Example(day, tuple(case.id for case in cases), tuple(steps))
        return None

    def _days_alike(self) -> Iterator[datetime.date]:
        """A half day has no lunch, and the last day covered no morrow."""
        venue = self._rulebook.venue(self._rules.venue)
        yield self.day
        for day in (business_days_after(self.day, count) for count in (1, -1, -10)):
            if venue.covers(day) and venue.rules(day, GENERAL).basis == self._rules.basis:
                yield day

    def _fixed(self, day: datetime.date, patterns: tuple[str, ...]) -> list[Case]:
        found = self._finder.matching(self._rules.venue, day, patterns)
        return [case for case in found if case.script]

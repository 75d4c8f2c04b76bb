"""Finding the cases that a rule's patterns name, as `certify --case` would."""

import re
from datetime import date

from yobine_conformance.account.files import CaseLink
from yobine_conformance.cases import Case, cases_for
from yobine_conformance.plan import matches, rule_sets
from yobine_spec.errors import NotCovered
from yobine_spec.rulebook.model import Rulebook

_WILDCARD = re.compile(r"[*?\[]")


class CaseFinder:
    def __init__(self, rulebook: Rulebook) -> None:
        self._rulebook = rulebook
        self._days: dict[tuple[str, date], list[Case]] = {}

    def matching(self, link: CaseLink, pattern: str) -> list[Case]:
        # Hundreds of patterns meet thousands of ids, and a prefix is far cheaper to test.
        stem = _WILDCARD.split(pattern)[0]
        near = [case for case in self._on(link.venue, link.date) if case.id.startswith(stem)]
        return [case for case in near if matches(case.id, pattern)]

    def _on(self, venue: str, day: date) -> list[Case]:
        if (venue, day) not in self._days:
            try:
                cases = cases_for(self._rulebook, rule_sets(self._rulebook, venue, day, ()))
            except NotCovered:  # an edited rulebook may have dropped the venue or the day
                cases = []
            self._days[venue, day] = cases
        return self._days[venue, day]

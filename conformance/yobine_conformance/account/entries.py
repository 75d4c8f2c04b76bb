"""The account, put together from the registry, the claims, the rulebook and its own data."""

import datetime
import inspect
from collections.abc import Collection, Iterator, Mapping

from msgspec import Struct
from msgspec.structs import replace

from yobine_conformance.account.case_finder import CaseFinder
from yobine_conformance.account.files import (
    NOTICES,
    CaseLink,
    Ties,
    Unchecked,
    read_clauses,
    read_ties,
)
from yobine_conformance.account.in_force import InForce, holds, in_force
from yobine_conformance.rule_names import rule_called
from yobine_proofs.theorems import CLAIMS
from yobine_spec.evidence import Citation, Evidence, Source
from yobine_spec.registry import BY_ID, RULES
from yobine_spec.rulebook.files import BUILTIN, read_sources
from yobine_spec.rulebook.model import Rulebook

PREDICATES = {rule.id: predicate for predicate, rule in RULES.items()}


class Theorem(Struct, frozen=True):
    name: str
    statement: str
    reach: str


class Cases(Struct, frozen=True):
    venue: str
    date: datetime.date
    patterns: tuple[str, ...]
    ids: tuple[str, ...]


class Mention(Struct, frozen=True):
    notice: str
    at: str
    says: str


class RuleEntry(Struct, frozen=True):
    id: str
    statement: str
    evidence: Evidence
    sources: tuple[Citation, ...]
    in_force: tuple[InForce, ...]
    predicate: str | None
    clauses: tuple[Mention, ...]
    theorems: tuple[Theorem, ...]
    cases: tuple[Cases, ...]


class Fact(Struct, frozen=True):
    name: str
    venue: str
    since: datetime.date
    says: str


class ClauseEntry(Struct, frozen=True):
    at: str
    says: str
    rules: tuple[str, ...]
    facts: tuple[Fact, ...]
    unchecked: Unchecked | None
    why: str | None


class Notice(Struct, frozen=True):
    key: str
    source: Source
    clauses: tuple[ClauseEntry, ...]

    def narrowed_to(self, ids: Collection[str]) -> "Notice":
        """Only these rules, and the clauses that have one of them."""
        clauses = (replace(c, rules=tuple(id for id in c.rules if id in ids)) for c in self.clauses)
        return replace(self, clauses=tuple(clause for clause in clauses if clause.rules))


class Account:
    def __init__(self, rulebook: Rulebook, ties: Mapping[str, Ties] | None = None) -> None:
        self._rulebook, self._finder = rulebook, CaseFinder(rulebook)
        self._ties = read_ties() if ties is None else ties
        self._clauses = {notice: read_clauses(notice) for notice in NOTICES}

    def rule(self, id: str, *, with_cases: bool = True) -> RuleEntry:
        """Finding its cases means making all those of their days, which is the slow part."""
        rule, ties = rule_called(id), self._ties.get(id, Ties())
        return RuleEntry(
            id=id,
            statement=rule.statement,
            evidence=rule.evidence,
            sources=rule.sources,
            in_force=in_force(self._rulebook, ties),
            predicate=inspect.getsource(PREDICATES[id]) if id in PREDICATES else None,
            clauses=tuple(self._mentions(id)),
            theorems=tuple(_theorems(id, ties)),
            cases=tuple(map(self._cases, ties.cases)) if with_cases else (),
        )

    def ids_in_force(self, venue: str | None, day: datetime.date | None) -> list[str]:
        """With no venue, at any; with no day, on any."""
        venues = self._rulebook.venues.values() if venue is None else [self._rulebook.venue(venue)]
        if day and not any(each.covers(day) for each in venues):
            max(venues, key=lambda each: each.last_day).check_covers(day)

        def is_kept(ties: Ties) -> bool:
            if day:
                return any(holds(ties, each, day) for each in venues)
            return not venue or any(it.venue == venue for it in in_force(self._rulebook, ties))

        return [id for id in sorted(BY_ID) if is_kept(self._ties.get(id, Ties()))]

    def notice(self, key: str) -> Notice:
        clauses = tuple(
            ClauseEntry(c.at, c.says, c.rules, tuple(self._facts(c.facts)), c.unchecked, c.why)
            for c in read_clauses(key)
        )
        return Notice(key, read_sources(BUILTIN)[key], clauses)

    def _mentions(self, id: str) -> Iterator[Mention]:
        for notice, clauses in self._clauses.items():
            yield from (Mention(notice, c.at, c.says) for c in clauses if id in c.rules)

    def _cases(self, link: CaseLink) -> Cases:
        found = (case.id for case in self._finder.matching(link.venue, link.date, link.patterns))
        return Cases(link.venue, link.date, link.patterns, tuple(dict.fromkeys(found)))

    def _facts(self, names: tuple[str, ...]) -> Iterator[Fact]:
        for name in names:
            for venue in self._rulebook.venues.values():
                for period in venue.facts.get(name, ()):
                    yield Fact(name, venue.name, period.start, period.value)


def _theorems(id: str, ties: Ties) -> Iterator[Theorem]:
    for claim in CLAIMS:
        if claim.kind == "theorem" and (id in claim.rules or claim.name in ties.relied_on_by):
            yield Theorem(claim.name, claim.statement, claim.reach)

"""A loaded rulebook, and the rules that it puts in force for a venue and a date."""

import sys
from collections.abc import Callable, Iterator, Mapping, Sequence
from datetime import date, timedelta
from functools import cached_property, lru_cache
from itertools import starmap
from typing import Any, Generic, TypeVar

from msgspec import Struct
from msgspec.structs import asdict, astuple

from yobine_spec.errors import NotCovered, quoted
from yobine_spec.evidence import Citation, Evidence
from yobine_spec.tables import LimitTable, Table, TickTable
from yobine_spec.units import Time, show_time
from yobine_spec.variants import Acceptance, Hours, MakerVariants, Terms, Variants

T = TypeVar("T")


class Provenance(Struct, frozen=True):
    evidence: Evidence
    sources: tuple[Citation, ...]
    note: str | None


class Period(Struct, Generic[T], frozen=True):
    """A table or variant from its first day. The provenance is that of the date."""

    start: date
    value: T
    provenance: Provenance


class Basis(Struct, frozen=True):
    """One dated choice behind a set of rules, for reports."""

    subject: str
    value: str
    since: date
    provenance: Provenance


class RuleSet(Struct, frozen=True):
    """Everything dated, as it stood for one kind of issue at one venue on one day."""

    venue: str
    date: date
    tick_table: str
    ticks: TickTable
    limits: LimitTable
    forms: Variants | MakerVariants
    basis: tuple[Basis, ...]
    facts: tuple[Basis, ...]
    """What a notice changed that no order or price shows."""
    off_auction: Mapping[str, Terms]
    """Those of `buyback` and `distribution` that are covered."""

    @property
    def has_auction(self) -> bool:
        return isinstance(self.forms, Variants)

    @property
    def variants(self) -> Variants:
        if not isinstance(self.forms, Variants):
            raise NotCovered(f"at {self.venue} only market making is covered, and no auction")
        return self.forms

    @property
    def maker_variants(self) -> MakerVariants:
        if not isinstance(self.forms, MakerVariants):
            raise NotCovered(f"{self.venue} has an auction: market making is JASDAQ's")
        return self.forms

    def terms_of(self, kind: str) -> Terms:
        if kind not in self.off_auction:
            raise NotCovered(
                f"{kind}s at {self.venue} on {self.date} are not covered:"
                " the rulebook has no source for how they are allocated"
            )
        return self.off_auction[kind]

    def basis_of(self, subject: str) -> Basis:
        return next(basis for basis in self.basis if basis.subject == subject)


class Era(Struct, frozen=True):
    """A run of days over which nothing dated changes."""

    rules: RuleSet
    last_day: date


class Venue(Struct, frozen=True, dict=True):
    name: str
    first_day: date
    last_day: date
    ticks: Mapping[str, Sequence[Period[TickTable]]]
    limits: Sequence[Period[LimitTable]]
    variants: Mapping[str, Sequence[Period[Any]]]
    has_auction: bool
    """Otherwise its variants are those of market making."""
    off_auction: Mapping[str, Sequence[Period[Terms]]]
    facts: Mapping[str, Sequence[Period[str]]]

    def covers(self, day: date) -> bool:
        return self.first_day <= day <= self.last_day

    def check_covers(self, day: date) -> None:
        if not self.covers(day):
            raise NotCovered(
                f"{day} is not covered: the rulebook covers {self.name}"
                f" from {self.first_day} to {self.last_day}"
            )

    def tick_tables(self, day: date) -> list[str]:
        """The kinds of tick table in use on a day."""
        self.check_covers(day)
        return [kind for kind, periods in self.ticks.items() if periods[0].start <= day]

    def rules(self, day: date, tick_table: str) -> RuleSet:
        if tick_table not in self.tick_tables(day):
            known = ", ".join(f"{kind} from {p[0].start}" for kind, p in self.ticks.items())
            raise NotCovered(
                f"tick table {quoted(tick_table)} is not covered on {day}: {self.name} has {known}"
            )
        return self._remembered(day, tick_table)

    @cached_property
    def _remembered(self) -> Callable[[date, str], RuleSet]:
        """Every request asks for its day's rules, and mostly for those of the last."""
        return lru_cache(self._in_force)

    def _in_force(self, day: date, tick_table: str) -> RuleSet:
        ticks, limits = _on(day, self.ticks[tick_table]), _on(day, self.limits)
        off_auction = begun(day, self.off_auction)
        dated = {"ticks": ticks, "limits": limits} | begun(day, self.variants) | off_auction
        basis = tuple(starmap(_basis, dated.items()))
        facts = tuple(starmap(_basis, begun(day, self.facts).items()))
        terms = {kind: period.value for kind, period in off_auction.items()}
        values = ticks.value, limits.value, self.variants_on(day)
        # A message leaves out a default only if it is that very object, and a run must not vary.
        kind = sys.intern(str(tick_table))
        return RuleSet(self.name, day, kind, *values, basis, facts, terms)

    def variants_on(self, day: date) -> Variants | MakerVariants:
        shape = Variants if self.has_auction else MakerVariants
        return shape(**{name: _on(day, each).value for name, each in self.variants.items()})

    def eras(self) -> Iterator[Era]:
        lists = *self.variants.values(), *self.off_auction.values()
        shared = _starts(self.limits).union(*map(_starts, lists))
        for kind, periods in self.ticks.items():
            starts = sorted(day for day in shared | _starts(periods) if day >= periods[0].start)
            ends = [day - timedelta(days=1) for day in starts[1:]] + [self.last_day]
            for start, end in zip(starts, ends, strict=True):
                yield Era(self.rules(start, kind), end)


def dated_lists(venue: Venue) -> dict[str, Sequence[Period[Any]]]:
    """By their headings in the venue's file."""
    groups: dict[str, Mapping[str, Sequence[Period[Any]]]] = {
        "ticks": venue.ticks,
        "variants" if venue.has_auction else "market_making": venue.variants,
        "off_auction": venue.off_auction,
        "facts": venue.facts,
    }
    nested = {
        f"{group}.{name}": each for group, lists in groups.items() for name, each in lists.items()
    }
    return {"limits": venue.limits, **nested}


def _basis(subject: str, period: Period[Any]) -> Basis:
    return Basis(subject, in_words(period.value), period.start, period.provenance)


def in_words(value: object) -> str:
    if isinstance(value, Table):
        return value.name
    if isinstance(value, Terms):
        known = {name: flag for name, flag in asdict(value).items() if isinstance(flag, bool)}
        flags = (f", {name}" if flag else f", not {name}" for name, flag in known.items())
        return f"{_minutes(value.opens)} to {_minutes(value.closes)}{''.join(flags)}"
    if isinstance(value, Hours | Acceptance):
        form = "{} to {}, {} to {}" if isinstance(value, Hours) else "{}, {}"
        return form.format(*map(_minutes, astuple(value)))
    return str(value).lower() if isinstance(value, bool) else str(value)


def _minutes(time: Time) -> str:
    return show_time(time).removesuffix(":00")


def begun(day: date, lists: Mapping[str, Sequence[Period[T]]]) -> dict[str, Period[T]]:
    return {name: _on(day, each) for name, each in lists.items() if each and each[0].start <= day}


def _starts(periods: Sequence[Period[T]]) -> set[date]:
    return {period.start for period in periods}


def _on(day: date, periods: Sequence[Period[T]]) -> Period[T]:
    return next(period for period in reversed(periods) if period.start <= day)


class Rulebook(Struct, frozen=True):
    venues: Mapping[str, Venue]
    tick_tables: Mapping[str, TickTable]
    limit_tables: Mapping[str, LimitTable]
    provenance: Mapping[str, Provenance]
    """Where each table's values come from, by the table's name."""
    files: Mapping[str, str]
    """The text of every file, by its path in the rulebook's folder."""

    @property
    def tables(self) -> Mapping[str, Table]:
        return {**self.tick_tables, **self.limit_tables}

    def venue(self, name: str) -> Venue:
        if not isinstance(name, str) or name not in self.venues:
            covered = ", ".join(
                f"{venue.name} ({venue.first_day} to {venue.last_day})"
                for venue in self.venues.values()
            )
            raise NotCovered(f"venue {quoted(name)} is not covered: the rulebook covers {covered}")
        return self.venues[name]

    def rules(self, venue: str, day: date, tick_table: str) -> RuleSet:
        return self.venue(venue).rules(day, tick_table)

    def eras(self) -> list[Era]:
        return [era for venue in self.venues.values() for era in venue.eras()]

    @property
    def digest(self) -> str:
        """Names this exact rulebook in a report, whatever line endings it was saved with."""
        from hashlib import sha256  # slow to load, and only reports need it

        content = sha256()
        for name, text in sorted(self.files.items()):
            content.update("\0".join([name, *text.splitlines(), "\0"]).encode())
        return f"sha256:{content.hexdigest()}"

"""The rules of each date, worked out once, since a file asks for them on every row."""

import datetime
from bisect import bisect_right
from collections.abc import Mapping
from functools import cached_property
from operator import attrgetter

from msgspec.structs import replace

from yobine_engine.memo import Memo
from yobine_spec.business_days import business_days_after, is_business_day, sessions_on
from yobine_spec.limits import LOWEST_PRICE, Band, daily_band
from yobine_spec.phases import Session
from yobine_spec.protocol.wire import GENERAL
from yobine_spec.rulebook.model import RuleSet, Venue
from yobine_spec.ticks import on_grid
from yobine_spec.units import Price

Tables = int
"""A set of kinds of tick table, with a bit for each."""


class Grids:
    """The tick tables that were in force together, and the limits that went with them."""

    def __init__(self, rules: Mapping[str, RuleSet], bits: Mapping[str, Tables]) -> None:
        self._rules, self._bits = rules, bits
        self.prices: dict[str, tuple[Price, Tables]] = {}
        """Cells that have been read, each with the tables that hold it."""
        self.narrowest_bands = Memo(self._narrowest_band)

    def holding(self, price: Price) -> Tables:
        held = (
            k for k, r in self._rules.items() if price >= LOWEST_PRICE and on_grid(r.ticks, price)
        )
        return sum(self._bits[kind] for kind in held)

    def kinds(self, tables: Tables) -> list[str]:
        return [kind for kind in self._rules if self._bits[kind] & tables]

    def _narrowest_band(self, base: Price) -> Band:
        """The tables differ only in how far they raise the upper limit."""
        bands = (daily_band(rules.ticks, rules.limits, base) for rules in self._rules.values())
        return min(bands, key=attrgetter("upper"))


class Day:
    def __init__(self, date: datetime.date, eras: Mapping[str, RuleSet], grids: Grids) -> None:
        self.date, self.grids, self._eras = date, grids, eras
        self.prices, self.bands = grids.prices, grids.narrowest_bands
        self.ordinal, self.is_covered = date.toordinal(), bool(eras)
        self.trades = self.is_covered and is_business_day(date)
        self.previous = business_days_after(date, -1).toordinal() if self.trades else None
        """The ordinal of the business day before."""

    def kind(self, wanted: str | None) -> str:
        """Before a finer table came in, its issues were on the general one."""
        return wanted if wanted and wanted in self._eras else GENERAL

    def rules(self, kind: str | None) -> RuleSet:
        return replace(self._eras[self.kind(kind)], date=self.date)

    @cached_property
    def sessions(self) -> tuple[Session, ...]:
        return sessions_on(self.rules(GENERAL))


class Calendar:
    def __init__(self, venue: Venue) -> None:
        self.venue = venue
        self.bits = {kind: 1 << at for at, kind in enumerate(venue.ticks)}
        self._eras: dict[str, list[RuleSet]] = {kind: [] for kind in venue.ticks}
        for era in venue.eras():
            self._eras[era.rules.tick_table].append(era.rules)
        self._grids: dict[tuple[str, ...], Grids] = {}
        self._days: dict[datetime.date, Day] = {}

    def day(self, date: datetime.date) -> Day:
        if date not in self._days:
            eras = self._in_force(date)
            tables = tuple(t.name for rules in eras.values() for t in (rules.ticks, rules.limits))
            if tables not in self._grids:
                self._grids[tables] = Grids(eras, self.bits)
            self._days[date] = Day(date, eras, self._grids[tables])
        return self._days[date]

    def _in_force(self, date: datetime.date) -> dict[str, RuleSet]:
        if date > self.venue.last_day:
            return {}
        begun = {k: bisect_right(e, date, key=lambda r: r.date) for k, e in self._eras.items()}
        return {kind: self._eras[kind][count - 1] for kind, count in begun.items() if count}


def on_a_closed_day(what: str, date: datetime.date) -> str:
    return f"{what} on {date}, a {date:%A} with no trading"

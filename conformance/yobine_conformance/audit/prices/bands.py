"""The band check for one day's prices, which accuses only if no base could excuse them."""

from typing import NamedTuple

from msgspec import Struct

from yobine_conformance.audit.actions import Action
from yobine_conformance.audit.days import Day, Tables
from yobine_conformance.audit.prices import bases
from yobine_conformance.audit.prices.bases import PLAIN, Widening, band_of, holds
from yobine_conformance.audit.prices.grid import UNADJUSTED
from yobine_conformance.audit.prices.subject import Subject
from yobine_conformance.audit.report import Check, Finding
from yobine_spec.limits import Band, lower_limit, upper_limit
from yobine_spec.next_day import next_base
from yobine_spec.rulebook.model import RuleSet
from yobine_spec.units import Price, show_yen

_ETF = "etf"
_BEFORE_A_GAP = ", a close before a gap in the rows"
_GIVE_THE_BASE = "give that day's base in --actions"


class Bar(Struct, gc=False):
    """One issue's day."""

    line: int
    day: Day
    low: Price
    high: Price
    close: Price
    tables: Tables
    """Those that hold all of its prices."""
    base: Price | None = None
    flags: tuple[bool | None, bool | None] | None = None
    """Whether the file says that it reached its upper limit, and its lower."""

    @property
    def traded(self) -> Band:
        return Band(self.low, self.high)

    def follows(self, before: "Bar | None") -> bool:
        return before is not None and self.day.previous == before.day.ordinal


class Ruling(NamedTuple):
    band: Band | None
    """The one that the file points to."""
    message: str | None = None
    """None if the prices conform."""
    missing: str | None = None
    """None for a violation."""
    is_routine: bool = False
    """Nothing is amiss, but the file does not show the base."""


_NO_BASE = (
    "The file does not show the day before its first, and so not that day's base",
    "the base price (基準値段): give --base, or the bases in --actions",
)
_AFTER_A_GAP = (
    "The business day before has no row with a trade, so the file does not show the base",
    "the base price (基準値段): give it in --actions",
)
ALREADY_ADJUSTED = "The prices do not move on a listed ex-date, so they look adjusted for it"


class BandCheck:
    def __init__(self, bar: Bar, table: str | None, action: Action) -> None:
        self._bar, self._table, self._action = bar, table, action
        kinds, expected = bar.day.grids.kinds(bar.tables), bar.day.kind(table)
        self.rules = bar.day.rules(expected if expected in kinds or not kinds else kinds[0])
        self._stated = action.widening
        self.known_base = action.base or bar.base

    def ruling(self, before: Bar | None, earlier: Bar | None, *, listed: bool) -> Ruling:
        """`listed` says that every corporate action of the issue is known."""
        bar, rules = self._bar, self.rules
        base = self.base(before)
        band = None if base is None else band_of(rules, base, self._stated)
        no_base = _AFTER_A_GAP if before else _NO_BASE
        is_shown = self.known_base is not None or bar.follows(before)
        if band and holds(band, bar.traded):
            return Ruling(band) if is_shown else Ruling(band, *no_base, is_routine=True)
        if band is None and holds(band_of(rules, bar.close), bar.traded):
            return Ruling(band, *no_base, is_routine=True)
        if self._action.ratios and before and holds(band_of(rules, before.close), bar.traded):
            return Ruling(band, ALREADY_ADJUSTED, UNADJUSTED)
        upper, lower = map(max, self._stated, self._widening(bar, before, rules))
        widening = upper, lower
        if self.known_base and band and base:
            return self._from_a_known_base(band, base, widening if before else self._stated)
        runs = list(bases.possible_bases(rules, bar.traded, widening))
        if not runs:
            span = f"{show_yen(bar.low)} and {show_yen(bar.high)}"
            return Ruling(band, f"No base has a band that holds both {span}")
        if not (band and base and before):
            return Ruling(band, *no_base, is_routine=True)
        beyond = self._outside(band, base) + ("" if is_shown else _BEFORE_A_GAP)
        if holds(band_of(rules, base, widening), bar.traded):
            return self._widened(band, beyond)
        quotes = self._quotes(before, earlier)
        return self._from_another_base(band, base, beyond, runs, quotes, listed)

    def base(self, before: Bar | None) -> Price | None:
        """The one that the file points to."""
        if self.known_base or before is None:
            return self.known_base
        return self._action.base_after(self.rules, before.close)

    def _from_a_known_base(self, band: Band, base: Price, widening: Widening) -> Ruling:
        beyond = self._outside(band, base)
        if holds(band_of(self.rules, base, widening), self._bar.traded):
            return self._widened(band, beyond)
        return Ruling(band, beyond)

    def _widened(self, band: Band, beyond: str) -> Ruling:
        side, times = (
            "upper" if self._bar.high > band.upper else "lower",
            self.rules.variants.widening,
        )
        return Ruling(
            band,
            f"{beyond}. It fits a limit widened after stuck days",
            f"any widening (制限値幅の拡大): give widen_{side} {times} in --actions",
        )

    def _from_another_base(
        self,
        band: Band,
        base: Price,
        beyond: str,
        runs: list[Band],
        quotes: Band | None,
        listed: bool,
    ) -> Ruling:
        if listed and quotes and not bases.overlapping(runs, quotes):
            return Ruling(band, f"{beyond}. No closing quote or listed action could explain it")
        if near := bases.overlapping(runs, band):
            other = bases.nearest_base(self.rules, near, base, above=self._bar.high > band.upper)
            missing = f"any quote (気配) or dividend after the last close: {_GIVE_THE_BASE}"
            return Ruling(band, f"{beyond}. A base of {show_yen(other)} would hold it", missing)
        missing = "any split or other corporate action (権利落ち): list it in --actions"
        return Ruling(band, f"{beyond}. It fits an ex-date", missing)

    def _quotes(self, before: Bar, earlier: Bar | None) -> Band | None:
        """The bases that a quote at the last close could have given. None if any could be."""
        if not (self._bar.follows(before) and before.day.trades):
            return None
        rules = before.day.rules(None)
        quotes = bases.possible_quotes(rules, before.traded, self._widening(before, earlier, rules))
        if quotes is None:
            return None
        lower, upper = (
            self._action.base_after(self.rules, q) for q in (quotes.lower, quotes.upper)
        )
        return Band(lower or 0, upper) if upper else None

    def _widening(self, bar: Bar, before: Bar | None, rules: RuleSet) -> Widening:
        """The most that there could have been, on either side."""
        widest = rules.variants.widening, rules.variants.widening
        # A stuck day, like one that keeps a limit widened, trades at one price or not at all.
        if before is None or not bar.follows(before) or before.low == before.high:
            return widest
        # An ETF need only have closed at a limit.
        may_be_an_etf = self._table in (None, _ETF) and bar.day.kind(_ETF) == _ETF
        return widest if may_be_an_etf and before.close in (before.low, before.high) else PLAIN

    def _outside(self, band: Band, base: Price) -> str:
        price = self._bar.high if self._bar.high > band.upper else self._bar.low
        return outside(price, band, base)


def band_finding(subject: Subject, bar: Bar, ruling: Ruling) -> Finding | None:
    if ruling.message is None:
        return None
    is_low = ruling.band is not None and bar.high <= ruling.band.upper
    rule = next_base if ruling.is_routine else lower_limit if is_low else upper_limit
    price = None if ruling.is_routine else bar.low if is_low else bar.high
    place = bar.line, bar.day.date, None, price
    return subject.finding(Check.BAND, rule, place, ruling.message, ruling.missing)


def outside(price: Price, band: Band, base: Price) -> str:
    side, limit = (
        ("above the upper", band.upper) if price > band.upper else ("below the lower", band.lower)
    )
    return f"{show_yen(price)} is {side} limit, {show_yen(limit)}, from a base of {show_yen(base)}"

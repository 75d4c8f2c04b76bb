"""The step check (更新値幅): no jump between trades that leaves no time for a quote."""

from itertools import pairwise
from typing import NamedTuple

from msgspec.structs import replace

from yobine_conformance.audit.days import Day
from yobine_conformance.audit.prices.reach import Reach
from yobine_conformance.audit.prices.subject import Subject
from yobine_conformance.audit.prices.suspects import Suspects
from yobine_conformance.audit.report import Check
from yobine_conformance.audit.tally import Tally
from yobine_spec.phases import Session
from yobine_spec.steps import immediate_range
from yobine_spec.units import Price, Time, show_time, show_yen

_OUT_OF_ORDER = (
    "The trades are not in order of time, so a jump may have others inside it",
    "the trades in the order that they were made",
)
_SAME_TIME = (
    "Trades with one time could be in another order, which would leave no jump",
    "finer times, or the trades in the order that they were made",
)


class Print(NamedTuple):
    line: int
    time: Time
    grain: Time
    price: Price
    close: Session | None
    """The session whose closing auction it may have been."""


class _Leap(NamedTuple):
    """Two neighbours in the file, more than a step apart."""

    above: Print
    below: Print
    is_bridged: bool = False
    """Other trades at their times lie between them, a step or less apart."""


class Jumps:
    def __init__(self, subject: Subject, tally: Tally, day: Day, table: str | None) -> None:
        self._subject, self._day, self._reach = subject, day, Reach(day, table)
        self._sure, self._unsure = Suspects(tally, Check.STEP), Suspects(tally, Check.STEP)
        self._tally = tally
        self._rises: bool | None = None
        self.is_in_order = True
        self._neighbour: Print | None = None
        self._now: set[Price] = set()
        self._just_before: set[Price] = set()
        self._leaps: list[_Leap] = []
        self._held: _Leap | None = None
        self._first: Print | None = None
        self._last: Print | None = None

    @property
    def ends(self) -> tuple[Print, Print] | None:
        """The day's earliest trade and its latest."""
        if not (self._first and self._last):
            return None
        return (self._last, self._first) if self._rises is False else (self._first, self._last)

    def add(self, trade: Print) -> None:
        if (last := self._last) is None:
            self._first = trade
        elif trade.time != last.time:
            self._rises = trade.time > last.time if self._rises is None else self._rises
            self.is_in_order &= self._rises == (trade.time > last.time)
            self._weigh_leaps()
            self._just_before, self._now = self._now, set()
        self._now.add(trade.price)
        if (other := self._neighbour) and other.price != trade.price:
            prices = other.price, trade.price
            if not (self._is_a_step(*prices) and self._is_a_step(*reversed(prices))):
                self._leaps.append(_Leap(other, trade))
        self._neighbour = self._last = trade

    def pass_over(self) -> None:
        """A trade that is skipped, or at fault already, leaves a gap that is not judged."""
        self._neighbour = None

    def finish(self, base: Price | None, rows: int) -> None:
        """With the base, if the file is known to hold the day's first trade."""
        if not self.is_in_order and self._first:
            place = self._first.line, self._day.date, None, None
            unsorted = self._subject.finding(Check.STEP, immediate_range, place, *_OUT_OF_ORDER)
            self._tally.once(replace(unsorted, rows=rows))
            return
        self._weigh_leaps()
        self._report(self._held)
        if base and (ends := self.ends):
            start = Print(0, self._day.sessions[0].opens, 0, base, None)
            firsts = ends if self._rises is None else ends[:1]
            if not any(self._allows(start, first) for first in firsts):
                self._tell(self._sure, start, firsts[0], "the base")
        self._unsure.excuse(*_SAME_TIME)
        self._sure.accuse()

    def _is_a_step(self, last: Price, price: Price) -> bool:
        step = self._reach.step(last)
        return step.lower <= price <= step.upper

    def _allows(self, earlier: Print, later: Print) -> bool:
        times = earlier.time, later.time + later.grain - 1
        return self._reach.allows(earlier.price, later.price, times, later.close)

    def _weigh_leaps(self) -> None:
        for leap in self._leaps:
            ways = [(leap.above, leap.below)] * (self._rises is not False)
            ways += [(leap.below, leap.above)] * (not self._rises)
            if not any(self._allows(*way) for way in ways):
                self._hold(leap._replace(is_bridged=self._is_bridged(leap)))
        self._leaps = []

    def _is_bridged(self, leap: _Leap) -> bool:
        near = self._now | (self._just_before if leap.above.time != leap.below.time else set())
        low, high = sorted((leap.above.price, leap.below.price))
        between = sorted(price for price in near if low <= price <= high)
        return len(between) > 2 and all(self._is_a_step(b, a) for a, b in pairwise(between))

    def _hold(self, leap: _Leap) -> None:
        """One stray price makes two leaps, there and back. It is reported once, at its own line."""
        held, self._held = self._held, leap
        if (
            held
            and held.below is leap.above
            and self._is_a_step(held.above.price, leap.below.price)
        ):
            held, self._held = leap if self._rises is False else held, None
        self._report(held)

    def _report(self, leap: _Leap | None) -> None:
        if leap:
            trades = (leap.below, leap.above) if self._rises is False else (leap.above, leap.below)
            self._tell(self._unsure if leap.is_bridged else self._sure, *trades, "a trade")

    def _tell(self, suspects: Suspects, earlier: Print, later: Print, what: str) -> None:
        step = self._reach.step(earlier.price)
        message = (
            f"{show_yen(later.price)} follows {what} of {show_yen(earlier.price)} at"
            f" {show_time(earlier.time)}. One step reaches from {show_yen(step.lower)} to"
            f" {show_yen(step.upper)}, and there was no time for quotes to go so far"
        )
        place = later.line, self._day.date, later.time, later.price
        suspects.add(self._subject.finding(Check.STEP, immediate_range, place, message))

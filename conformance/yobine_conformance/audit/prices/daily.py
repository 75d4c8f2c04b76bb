"""One issue's daily prices: tick, band, business days and limit flags."""

import datetime
from collections.abc import Sequence

from yobine_conformance.audit.actions import NO_ACTION, lists_corporate_actions, standing
from yobine_conformance.audit.days import Day, Tables, on_a_closed_day
from yobine_conformance.audit.job import Job
from yobine_conformance.audit.prices.bands import (
    ALREADY_ADJUSTED,
    BandCheck,
    Bar,
    band_finding,
)
from yobine_conformance.audit.prices.flags import wrong_flag
from yobine_conformance.audit.prices.grid import ADJUSTED, UNADJUSTED, GridCheck
from yobine_conformance.audit.prices.series import Series
from yobine_conformance.audit.prices.subject import Subject
from yobine_conformance.audit.prices.suspects import Suspects
from yobine_conformance.audit.report import Check, Result
from yobine_spec.calendar import is_trading_day
from yobine_spec.limits import lower_limit, upper_limit
from yobine_spec.protocol.wire import GENERAL
from yobine_spec.units import Price

_NOT_DAILY = (
    "Hardly a row follows the business day before it, so these look weekly or monthly",
    "daily prices",
)
_FILLED_IN = (
    "Many rows fall on days with no trading, so they look filled in or dated in another zone",
    "only the days that traded, by their dates in Japan",
)
_BASE_UNUSED = "The base given is not used: it is that of the earliest row, which is not checked"
_UNSORTED = "The rows are out of order, so --base may not be this day's", "the rows by date"
_FEWEST_TO_LOOK_WEEKLY = 4
_EVERY_DAY = range(datetime.date.max.toordinal())


class DailyPrices(Subject):
    def __init__(self, job: Job, issue: str, since: int) -> None:
        super().__init__(issue, since)
        self._job, self._tally = job, job.tally
        self._chart = job.begin(since, issue)
        self._diary = job.diary(issue)
        self._is_listed = lists_corporate_actions(self._diary)
        self._table_changes = {date: one for date, one in self._diary.items() if one.tick_table}
        """Kept apart, since every row looks through them, and the diary may have a base a day."""
        self._marked = _EVERY_DAY if self._chart else {date.toordinal() for date in self._diary}
        """The days that are always judged closely."""
        self.earliest_skipped = _EVERY_DAY.stop
        """A given base is that row's, if it is the earliest of all."""
        self._looks_adjusted = False
        self.series = Series(self._judge)
        self.grid = GridCheck(self, self._tally)
        self._outside = Suspects(self._tally, Check.BAND)
        self._misflagged = Suspects(self._tally, Check.FLAGS)
        self._holidays = Suspects(self._tally, Check.BUSINESS_DAY)
        self._table = job.given.tick_table
        self.rows = self._after_a_gap = self._flagged = 0
        self._wanted: Tables = 0 if self._table_changes else self._bit(self._table or GENERAL)
        """A row that is on one of these needs no closer look."""

    def table_on(self, day: Day) -> str | None:
        listed = standing(self._table_changes, day.date)[0] if self._table_changes else None
        return listed or self._table

    def takes(self, bar: Bar) -> bool:
        """Add a row, unless it needs a closer look."""
        day, series = bar.day, self.series
        latest = series.latest
        if not day.trades or (latest is not None and latest.day is day):
            return False
        is_on_its_table = bar.tables & self._wanted or bar.tables & self._wanted_on(day)
        if not (is_on_its_table or self.grid.repeats(bar.tables, bar.line)):
            return False
        self.rows += 1
        if series.rises and latest is not None and self._is_plain(bar, latest):
            series.previous, series.latest = latest, bar
        else:
            series.add(bar)
        return True

    def look_closer(self, bar: Bar, prices: Sequence[tuple[str, Price, Tables]]) -> bool:
        """At a row that is not plainly in order. Whether it is a day of trading, to be added."""
        day, table = bar.day, self.table_on(bar.day)
        if not day.is_covered:
            self._job.not_covered(bar.line, self.issue, day.date)
            return True
        self.rows += 1
        if not day.trades:
            place = bar.line, day.date, None, bar.close
            message = on_a_closed_day("Prices", day.date)
            self._holidays.add(self.finding(Check.BUSINESS_DAY, is_trading_day, place, message))
            self._holidays.note_row(self.rows)
            return False
        if not bar.tables & (bit := self._wanted_on(day)):
            cell, price, _ = min(prices, key=lambda one: (bool(one[2]), bool(one[2] & bit)))
            self.grid.off(
                self.rows, day, table, bar.tables, cell, (bar.line, day.date, None, price)
            )
        return True

    def finish(self) -> None:
        self.series.finish()
        traded, applied = self.rows - self._holidays.count, self._tally.applied
        applied.update({Check.BUSINESS_DAY: self.rows, Check.TICK: traded, Check.BAND: traded})
        applied[Check.FLAGS] += self._flagged
        self.grid.finish(traded)
        followers = traded - self._after_a_gap
        is_weekly = self.rows >= _FEWEST_TO_LOOK_WEEKLY and 10 * followers < self.rows
        weekly, filled_in = _NOT_DAILY if is_weekly else None, self._holidays.are_excused
        self._holidays.settle(weekly or (_FILLED_IN if filled_in else None))
        for suspects in (self._outside, self._misflagged):
            suspects.settle(weekly or self._why_bands_are_unsure(traded))

    def _why_bands_are_unsure(self, traded: int) -> tuple[str, str] | None:
        if self._looks_adjusted:
            return ALREADY_ADJUSTED, UNADJUSTED
        if self.grid.looks_adjusted(traded):
            return ADJUSTED, UNADJUSTED
        return _UNSORTED if self.series.runs > 1 and self._job.given.base else None

    def _wanted_on(self, day: Day) -> Tables:
        is_given = self._table or self._table_changes
        return self._bit(day.kind(self.table_on(day))) if is_given else self._wanted

    def _bit(self, kind: str) -> Tables:
        return self._job.calendar.bits[kind]

    def _judge(self, bar: Bar, before: Bar | None, earlier: Bar | None) -> None:
        if (
            before is None
            and self._job.given.base
            and self.series.runs == 1
            and not self._takes_the_given_base(bar)
        ):
            self._tally.notes.add(_BASE_UNUSED)
        if bar.day.is_covered and not (before and self._is_plain(bar, before)):
            self._after_a_gap += not bar.follows(before)
            self._judge_closely(bar, before, earlier)

    def _takes_the_given_base(self, first: Bar) -> bool:
        is_earliest = first.day.ordinal < self.earliest_skipped and self.series.runs == 1
        return is_earliest and first.day.is_covered

    def _is_plain(self, bar: Bar, before: Bar) -> bool:
        """It lies inside the limits from its base or the last close, and no flag is set."""
        day = bar.day
        if day.previous != before.day.ordinal or day.ordinal in self._marked:
            return False
        band = day.bands[bar.base or before.close]
        if not (band.lower < bar.low and bar.high < band.upper):
            return False
        if bar.flags is not None and True not in bar.flags:
            self._flagged += 1
            return True
        return bar.flags is None

    def _judge_closely(self, bar: Bar, before: Bar | None, earlier: Bar | None) -> None:
        action = self._diary.get(bar.day.date, NO_ACTION)
        if before is None and self._takes_the_given_base(bar):
            action = self._job.given.on_the_first_day(action)
        check = BandCheck(bar, self.table_on(bar.day), action)
        ruling = check.ruling(before, earlier, listed=self._is_listed)
        self._looks_adjusted |= ruling.missing == UNADJUSTED
        if self._chart:
            self._chart.add_day(bar.day.date, bar.low, bar.high, ruling.band)
        if finding := band_finding(self, bar, ruling):
            tell = self._tally.once if ruling.is_routine else self._tally.add
            (tell if ruling.missing else self._outside.add)(finding)
        if bar.flags is None:
            return
        self._flagged += 1
        if finding or not (base := check.base(before)):
            self._tally.results[Check.FLAGS, Result.CANNOT_TELL] += 1
        elif wrong := wrong_flag(bar, base, self.table_on(bar.day), action):
            self._flag_finding(bar, *wrong, is_sure=check.known_base is not None)

    def _flag_finding(self, bar: Bar, price: Price, message: str, *, is_sure: bool) -> None:
        rule = upper_limit if price == bar.high else lower_limit
        place = bar.line, bar.day.date, None, price
        if is_sure:
            self._misflagged.add(self.finding(Check.FLAGS, rule, place, message))
        else:
            missing = "the day's base, which may not be the last close: give it in --actions"
            self._tally.add(self.finding(Check.FLAGS, rule, place, message, missing))

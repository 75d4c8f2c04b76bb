"""One issue's trades on one day: tick, lot, band, hours and jumps."""

from yobine_conformance.audit.actions import NO_ACTION, Action, standing
from yobine_conformance.audit.days import Day, Tables
from yobine_conformance.audit.job import Job
from yobine_conformance.audit.prices.bands import Bar, outside
from yobine_conformance.audit.prices.bases import band_of, holds
from yobine_conformance.audit.prices.grid import ADJUSTED, UNADJUSTED, GridCheck
from yobine_conformance.audit.prices.hours import HoursCheck, close_at, is_in_session
from yobine_conformance.audit.prices.jumps import Jumps, Print
from yobine_conformance.audit.prices.lots import LotCheck
from yobine_conformance.audit.prices.subject import Place, Subject
from yobine_conformance.audit.prices.suspects import Suspects
from yobine_conformance.audit.report import Check, Finding, Result
from yobine_spec.limits import Band, in_band
from yobine_spec.orders import within_limits
from yobine_spec.units import Price, Time


class Sales(Subject):
    def __init__(self, job: Job, issue: str, since: int, day: Day) -> None:
        super().__init__(issue, since)
        self.day, self._tally, given = day, job.tally, job.given
        diary = job.diary(issue)
        table, lot = standing(diary, day.date)
        self.table = table or given.tick_table
        self.action: Action = given.on_the_first_day(diary.get(day.date, NO_ACTION))
        self.chart = job.begin(since, issue, day.date)
        self._wanted = job.calendar.bits[day.kind(self.table)]
        self._grid, self._hours = GridCheck(self, self._tally), HoursCheck(self, job, day)
        self.lots = LotCheck(self, self._tally, lot or given.lot)
        self._beyond = Suspects(self._tally, Check.BAND)
        self._jumps = Jumps(self, self._tally, day, self.table)
        self._band = self._given_band()
        self.rows = self.last_line = 0
        self.sound = 0
        """The rows that are in hours, on some table and in any band that is given."""
        self._tables: Tables = -1
        self._low = self._high = Print(0, 0, 0, 0, None)
        self._is_whole = True
        self._open: tuple[Time, Time] = (0, 0)
        """A stretch that is known to be in session."""

    def add(
        self, line: int, time: Time, grain: Time, cell: str, price: Price, tables: Tables
    ) -> None:
        self.rows, self.last_line = self.rows + 1, line
        place, is_sound, close = (line, self.day.date, time, price), tables != 0, None
        if not self._open[0] <= time < self._open[1]:
            close = close_at(self.day.sessions, time)
            if not (close or self._is_in_session(time)):
                self._hours.outside(time, place)
                is_sound = False
        if not tables & self._wanted:
            self._grid.off(self.rows, self.day, self.table, tables, cell, place)
        if self._band and not in_band(self._band, price):
            self._beyond.add(self._outside(place, price))
            is_sound = False
        if self.chart:
            self.chart.add_trade(time, price)
        if not is_sound:
            self.pass_over()
            return
        self._jumps.add(trade := Print(line, time, grain, price, close))
        self._tables &= tables
        self.sound += 1
        if price > self._high.price:
            self._high = trade
        if price < self._low.price or not self._low.line:
            self._low = trade

    def pass_over(self) -> None:
        self._is_whole = False
        self._jumps.pass_over()

    def mark_as_a_part(self) -> None:
        """The file has had some of this day before, with another in between."""
        self._jumps.is_in_order = False

    def finish(self) -> Bar | None:
        """The day as a whole, for a band that the day before has to give."""
        applied = self._tally.applied
        applied.update({Check.HOURS: self.rows, Check.TICK: self.rows, Check.STEP: self.sound})
        applied[Check.BAND] += self.rows if self._band else self.sound
        self._grid.finish(self.rows)
        self._hours.finish(self.rows)
        self.lots.finish((self.since, self.day.date, None, None), self.last_line)
        is_adjusted = self._grid.looks_adjusted(self.rows)
        self._beyond.settle((ADJUSTED, UNADJUSTED) if is_adjusted else None)
        if is_adjusted or self._hours.looks_mistimed(self.rows):
            self._tally.results[Check.STEP, Result.CANNOT_TELL] += self.sound
        else:
            self._jumps.finish(self.action.base if self._is_whole else None, self.sound)
        if not (ends := self._jumps.ends):
            return None
        return Bar(
            self.since, self.day, self._low.price, self._high.price, ends[1].price, self._tables
        )

    def extreme(self, price: Price | None) -> Print | None:
        return next((one for one in (self._low, self._high) if one.price == price), None)

    def _is_in_session(self, time: Time) -> bool:
        stretches = ((s.opens, s.stops) for s in self.day.sessions if s.opens <= time < s.stops)
        self._open = next(stretches, self._open)
        return is_in_session(self.day.sessions, time)

    def _given_band(self) -> Band | None:
        if not (base := self.action.base):
            return None
        band = band_of(self.day.rules(self.table), base, self.action.widening)
        if self.chart:
            self.chart.band = band
        return band

    def _outside(self, place: Place, price: Price) -> Finding:
        assert self._band and self.action.base
        rules, message = self.day.rules(self.table), outside(price, self._band, self.action.base)
        times = rules.variants.widening
        if holds(band_of(rules, self.action.base, (times, times)), Band(price, price)):
            message += ", and no widening of it is given"
        return self.finding(Check.BAND, within_limits, place, message)

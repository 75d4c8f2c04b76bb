"""One issue's trades on one day: tick, lot, band, hours and jumps."""

from math import gcd

from msgspec.structs import replace

from yobine_conformance.audit.actions import NO_ACTION, Action, standing
from yobine_conformance.audit.days import Day, Tables
from yobine_conformance.audit.prices.bands import Bar, outside
from yobine_conformance.audit.prices.bases import band_of, holds
from yobine_conformance.audit.prices.grid import ADJUSTED, UNADJUSTED, GridCheck
from yobine_conformance.audit.prices.hours import HoursCheck, close_at, is_in_session
from yobine_conformance.audit.prices.jumps import Jumps, Print
from yobine_conformance.audit.prices.subject import Place, Subject
from yobine_conformance.audit.prices.suspects import Suspects
from yobine_conformance.audit.report import Check, Finding, Result
from yobine_conformance.audit.shard import Sitting
from yobine_spec.limits import Band, in_band
from yobine_spec.orders import in_whole_lots, within_limits
from yobine_spec.units import Price, Quantity, Time

_ANOTHER_LOT = "Many quantities are not in lots of {:,}, so the issue looks to have another"
_NO_QUANTITY = "Quantities that cannot be read are not checked", "the number of shares"
_NO_LOT = "The trading unit (売買単位) is not in the file", "the lot: give --lot"


class Sales(Subject):
    def __init__(self, sitting: Sitting, issue: str, since: int, day: Day) -> None:
        super().__init__(issue, since)
        self.day, self._tally, given = day, sitting.tally, sitting.given
        diary = sitting.diary(issue)
        table, lot = standing(diary, day.date)
        self.table, self._lot = table or given.tick_table, lot or given.lot
        self.action: Action = given.on_the_first_day(diary.get(day.date, NO_ACTION))
        self.chart = sitting.begin(since, issue, day.date)
        self._wanted = sitting.calendar.bits[day.kind(self.table)]
        self._grid, self._hours = GridCheck(self, self._tally), HoursCheck(self, sitting, day)
        self._odd, self._beyond = (
            Suspects(self._tally, Check.LOT),
            Suspects(self._tally, Check.BAND),
        )
        self._jumps = Jumps(self, self._tally, day, self.table)
        self._band = self._given_band()
        self.rows = self.last_line = self._sized = self._common_divisor = 0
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

    def is_a_part(self) -> None:
        """The file has had some of this day before, with another in between."""
        self._jumps.is_in_order = False

    def add_quantity(self, line: int, time: Time, price: Price, qty: Quantity | None) -> None:
        if qty is None:
            place = line, self.day.date, time, None
            self._tally.applied[Check.LOT] += 1
            self._tally.once(self.finding(Check.LOT, in_whole_lots, place, *_NO_QUANTITY))
            return
        self._sized += 1
        self._common_divisor = gcd(self._common_divisor, qty)
        if self._lot and not in_whole_lots(self._lot, qty):
            message = f"A quantity of {qty:,}, when the lot is {self._lot:,}"
            at = line, self.day.date, time, price
            self._odd.add(self.finding(Check.LOT, in_whole_lots, at, message))

    def finish(self) -> Bar | None:
        """The day as a whole, for a band that the day before has to give."""
        applied = self._tally.applied
        applied.update({Check.HOURS: self.rows, Check.TICK: self.rows, Check.STEP: self.sound})
        applied[Check.BAND] += self.rows if self._band else self.sound
        applied[Check.LOT] += self._sized
        self._grid.finish(self.rows)
        self._hours.finish(self.rows)
        self._finish_lots()
        if self._grid.looks_adjusted(self.rows):
            self._beyond.excuse(ADJUSTED, UNADJUSTED)
        else:
            self._beyond.accuse()
        if self._grid.looks_adjusted(self.rows) or self._hours.looks_mistimed(self.rows):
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
        band = band_of(
            self.day.rules(self.table), base, (self.action.widen_upper, self.action.widen_lower)
        )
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

    def _finish_lots(self) -> None:
        if self._lot and self._odd.are_common(self._sized):
            missing = f"the lot: every quantity is a multiple of {self._common_divisor:,}"
            self._odd.excuse(_ANOTHER_LOT.format(self._lot), missing)
        elif self._lot:
            self._odd.accuse()
        elif self._sized:
            place = self.since, self.day.date, None, None
            unknown = self.finding(Check.LOT, in_whole_lots, place, *_NO_LOT)
            self._tally.once(replace(unknown, rows=self._sized, last_line=self.last_line))

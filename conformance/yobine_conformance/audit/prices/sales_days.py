"""One issue's time and sales, day after day. Each day's last trade points to the next base."""

from msgspec.structs import replace

from yobine_conformance.audit.actions import lists_corporate_actions
from yobine_conformance.audit.days import Day, on_a_closed_day
from yobine_conformance.audit.job import Job
from yobine_conformance.audit.prices.bands import BandCheck, Bar, band_finding
from yobine_conformance.audit.prices.sales import Sales
from yobine_conformance.audit.prices.series import Series
from yobine_conformance.audit.prices.subject import Subject
from yobine_conformance.audit.report import Check
from yobine_spec.calendar import is_trading_day
from yobine_spec.units import from_yen, show_time


class SalesDays:
    def __init__(self, job: Job, issue: str) -> None:
        self._job, self._tally, self.issue = job, job.tally, issue
        self._series = Series(self._judge)
        self._unjudged: dict[int, Sales] = {}
        self._span: tuple[int, int] | None = None
        self.day: Day | None = None
        self.sales: Sales | None = None
        """None on a day with no trading, or that is not covered."""

    def begin(self, line: int, day: Day) -> None:
        if self.day:
            self._job.check_base_is_for_one(line, "day")
        self._end_the_day()
        self.day = day
        self.sales = Sales(self._job, self.issue, line, day) if day.trades else None
        if self.sales and self._span and self._span[0] <= day.ordinal <= self._span[1]:
            self.sales.mark_as_a_part()
        ends = day.ordinal, *(self._span or ())
        self._span = min(ends), max(ends)
        if day.is_covered and not day.trades:
            message = on_a_closed_day("Trades", day.date)
            place, subject = (line, day.date, None, None), Subject(self.issue, line)
            self._tally.add(subject.finding(Check.BUSINESS_DAY, is_trading_day, place, message))
        self._tally.applied[Check.BUSINESS_DAY] += day.is_covered

    def finish(self) -> None:
        self._end_the_day()
        self._series.finish()

    def _end_the_day(self) -> None:
        if not (sales := self.sales):
            return
        if bar := sales.finish():
            self._unjudged[bar.line] = sales
            self._series.add(bar)

    def _judge(self, bar: Bar, before: Bar | None, earlier: Bar | None) -> None:
        sales = self._unjudged.pop(bar.line)
        if sales.action.base:
            return  # each trade has been held to that base's band already
        listed = lists_corporate_actions(self._job.diary(self.issue))
        ruling = BandCheck(bar, sales.table, sales.action).ruling(before, earlier, listed=listed)
        if sales.chart:
            sales.chart.band = ruling.band
        if not (finding := band_finding(sales, bar, ruling)):
            return
        if finding.price and (trade := sales.extreme(from_yen(finding.price))):
            finding = replace(finding, line=trade.line, time=show_time(trade.time))
        if ruling.missing:
            finding = replace(finding, rows=sales.sound, last_line=sales.last_line)
        (self._tally.once if ruling.is_routine else self._tally.add)(finding)

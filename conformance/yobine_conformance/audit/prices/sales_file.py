"""Reading a file of time and sales (歩み値), of one issue-day or of many."""

from functools import partial

from yobine_conformance.audit.days import Day
from yobine_conformance.audit.files.cells import shares_in
from yobine_conformance.audit.files.moments import Clock
from yobine_conformance.audit.files.rows import is_no_row, rows_of
from yobine_conformance.audit.job import Job
from yobine_conformance.audit.prices.rows import issue_of_row, read_price
from yobine_conformance.audit.prices.sales_days import SalesDays
from yobine_engine.memo import Memo
from yobine_spec.errors import BadFile, BadInput, quoted
from yobine_spec.units import Quantity


def audit_time_and_sales(job: Job) -> None:
    _Reader(job).read()


class _Reader:
    def __init__(self, job: Job) -> None:
        self._job, self._at = job, job.layout.columns
        self._issues: dict[str, SalesDays | None] = {}
        self._clock = Clock(job.given.date_format)
        self._shares = Memo(_quantity)
        self._only_day: Day | None = None

    def read(self) -> None:
        job, issue_at = self._job, self._at.get("issue")
        for line, cells in rows_of(job.text, job.layout, self._unreadable, job.unended):
            issue = "" if issue_at is None else cells[issue_at]
            if not (
                days := self._issues[issue] if issue in self._issues else self._begin(line, cells)
            ):
                continue
            try:
                self._read_trade(days, line, cells)
            except BadFile:
                raise
            except BadInput as cause:
                if is_no_row(cells, job.layout):
                    continue
                job.tally.skip(line, cause)
                if days.sales:
                    days.sales.pass_over()
            job.tally.rows += 1
        for days in filter(None, self._issues.values()):
            days.finish()

    def _unreadable(self, line: int, cause: object) -> None:
        """It may have been a trade in any issue."""
        self._job.unreadable(line, cause)
        for days in filter(None, self._issues.values()):
            if days.sales:
                days.sales.pass_over()

    def _begin(self, line: int, cells: list[str]) -> SalesDays | None:
        return issue_of_row(self._job, self._issues, line, cells, partial(SalesDays, self._job))

    def _read_trade(self, days: SalesDays, line: int, cells: list[str]) -> None:
        at, job = self._at, self._job
        written = (
            cells[at["date"]] if "date" in at else "",
            cells[at["time"]] if "time" in at else "",
        )
        date, time, grain = self._clock.read(*written)
        if time is None:
            hint = "for closing prices, give --column close=NUMBER"
            raise BadInput(f"{quoted(' '.join(written).strip())} has no time of day: {hint}")
        if date is None and "date" in at:
            raise BadInput("no date")
        day = job.calendar.day(date) if date else self._day_of_the_file()
        price, tables = read_price(day.grids, cells[at["price"]], job.layout.separator)
        if (qty := self._shares[cells[at["qty"]]] if "qty" in at else None) == 0:
            raise BadInput("a quantity of 0 is no trade")
        if day is not days.day:
            days.begin(line, day)
        if days.sales:
            days.sales.add(line, time, grain, cells[at["price"]], price, tables)
            if "qty" in at:
                days.sales.lots.add((line, day.date, time, price), qty)
        elif not day.is_covered:
            job.not_covered(line, days.issue, day.date)

    def _day_of_the_file(self) -> Day:
        if self._only_day is None:
            self._only_day = self._job.calendar.day(self._job.date_of_the_file())
        return self._only_day


def _quantity(cell: str) -> Quantity | None:
    """One that cannot be read costs its row only the check on lots."""
    try:
        return shares_in(cell, "a quantity")
    except BadInput:
        return None

"""Reading a file of daily prices (日足), of one issue or of many."""

from collections.abc import Sequence
from functools import partial, reduce
from operator import and_, itemgetter

from yobine_conformance.audit.days import Day, Tables
from yobine_conformance.audit.files.cells import flag_in, is_blank
from yobine_conformance.audit.files.moments import parse_day
from yobine_conformance.audit.files.rows import is_no_row, rows_of
from yobine_conformance.audit.job import Job
from yobine_conformance.audit.prices.bands import Bar
from yobine_conformance.audit.prices.daily import DailyPrices
from yobine_conformance.audit.prices.rows import issue_of_row, read_price
from yobine_conformance.audit.report import Finding, Result
from yobine_engine.memo import MOST_REMEMBERED
from yobine_spec.errors import BadFile, BadInput
from yobine_spec.files.amounts import plain
from yobine_spec.units import Price

_ZERO = frozenset({"0", "0.0", "0.00", "０", " 0", "0株"})
_Flags = tuple[bool | None, bool | None] | None


def audit_daily_prices(job: Job) -> None:
    _Reader(job).read()


class _Reader:
    def __init__(self, job: Job) -> None:
        self._job, self._columns = job, job.layout.columns
        at = self._columns
        # A price that the file lacks is stood in for by one that it has.
        self._has_a_range, close = {"high", "low"} <= at.keys(), at.get("close", at.get("high", 0))
        self._price_columns = [*(at.get(name, close) for name in ("open", "high", "low")), close]
        self._flag_cells = itemgetter(at.get("upper_flag", 0), at.get("lower_flag", 0))
        self._has_flags = self._has_a_range and ("upper_flag" in at or "lower_flag" in at)
        self._flags: dict[tuple[str, str], _Flags] = {}
        self._days: dict[str, Day] = {}
        self._issues: dict[str, DailyPrices | None] = {}
        self._only_day = None if "date" in at else job.calendar.day(job.date_of_the_file())

    def read(self) -> None:
        """Nearly every row is in order and made of cells seen before, and is settled here."""
        job, issues, days, at = self._job, self._issues, self._days, self._columns
        issue_at, date_at, volume_at = at.get("issue"), at.get("date", 0), at.get("volume", 0)
        (open_at, high_at, low_at, close_at), base_at = self._price_columns, at.get("base")
        rows = rows_of(job.text, job.layout, job.unreadable, job.unended)
        has_flags, count = self._has_flags, 0
        for line, cells in rows:
            try:
                prices = issues["" if issue_at is None else cells[issue_at]]
            except KeyError:
                prices = self._begin(line, cells)
            if prices is None:
                continue
            count += 1
            try:
                day = days[cells[date_at]]
                known = day.prices
                first, a = known[cells[open_at]]
                high, b = known[cells[high_at]]
                low, c = known[cells[low_at]]
                last, d = known[cells[close_at]]
                base = None if base_at is None else known[cells[base_at]][0]
                flags = self._flags[self._flag_cells(cells)] if has_flags else None
            except KeyError:
                self._read_closely(prices, line, cells)
                continue
            if not (
                low <= first <= high
                and low <= last <= high
                and cells[volume_at] not in _ZERO
                and prices.takes(Bar(line, day, low, high, last, a & b & c & d, base, flags))
            ):
                self._read_closely(prices, line, cells)
        job.tally.rows += count
        for prices in filter(None, issues.values()):
            prices.finish()

    def _begin(self, line: int, cells: list[str]) -> DailyPrices | None:
        begin = partial(DailyPrices, self._job, since=line)
        return issue_of_row(self._job, self._issues, line, cells, begin)

    def _read_closely(self, prices: DailyPrices, line: int, cells: list[str]) -> None:
        day = None
        try:
            day = self._only_day or self._day(cells[self._columns["date"]])
            read = [(cell, *self._price(day, cell)) for cell in self._traded(cells)]
            self._check_is_new(prices.series.latest, line, day)
            bar = self._bar(line, day, cells, read)
        except BadFile:
            raise
        except BadInput as cause:
            self._skip(line, cells, cause)
            if day:
                prices.earliest_skipped = min(prices.earliest_skipped, day.ordinal)
            return
        if prices.look_closer(bar, read):
            prices.series.add(bar)

    def _bar(
        self, line: int, day: Day, cells: list[str], read: Sequence[tuple[str, Price, Tables]]
    ) -> Bar:
        first, high, low, last = prices = [price for _, price, _ in read]
        if self._has_a_range and not (low <= first <= high and low <= last <= high):
            raise BadInput("the open and close do not lie between the low and the high")
        tables = reduce(and_, (tables for _, _, tables in read))
        base = cells[self._columns["base"]] if "base" in self._columns else ""
        given = None if is_blank(base) or base in _ZERO else self._price(day, base)[0]
        return Bar(
            line, day, min(prices), max(prices), last, tables, given, self._flags_in(line, cells)
        )

    def _check_is_new(self, latest: Bar | None, line: int, day: Day) -> None:
        if latest and self._only_day:
            cause = "a second row, in a file with no dates: give --column date=NUMBER"
            raise BadFile(self._job.shard.name, line, cause)
        if latest and latest.day is day:
            raise BadInput(f"a second row for {day.date}, after line {latest.line}")

    def _price(self, day: Day, cell: str) -> tuple[Price, Tables]:
        return read_price(day.grids, cell, self._job.layout.separator)

    def _skip(self, line: int, cells: list[str], cause: BadInput) -> None:
        if is_no_row(cells, self._job.layout):
            self._job.tally.rows -= 1
        else:
            self._job.tally.skip(line, cause)

    def _day(self, cell: str) -> Day:
        if cell not in self._days:
            if len(self._days) > MOST_REMEMBERED:
                self._days.clear()
            date = parse_day(cell, self._job.given.date_format)
            self._days[cell] = self._job.calendar.day(date)
        return self._days[cell]

    def _traded(self, cells: list[str]) -> tuple[str, ...]:
        written = tuple(cells[at] for at in self._price_columns)
        volume = plain(cells[self._columns["volume"]]) if "volume" in self._columns else ""
        no_volume = volume.replace(" ", "") in _ZERO
        if no_volume or all(cell in _ZERO or is_blank(cell) for cell in written):
            raise BadInput("no trade on this day")
        return written

    def _flags_in(self, line: int, cells: list[str]) -> _Flags:
        if not self._has_flags:
            return None
        at = self._columns
        try:
            upper, lower = (
                flag_in(cells[at[n]], n) if n in at else None for n in ("upper_flag", "lower_flag")
            )
        except BadInput:
            why = "Limit flags that are neither 1 nor 0 are not checked"
            self._job.tally.once(Finding(Result.CANNOT_TELL, None, line, why, None, "the flags"))
            return None
        flags = None if upper is None and lower is None else (upper, lower)
        if len(self._flags) < MOST_REMEMBERED:
            self._flags[self._flag_cells(cells)] = flags
        return flags

"""What every replay of an issue's log does: it keeps count, and goes on after it has to stop."""

import datetime
from collections.abc import Sequence
from contextlib import suppress

from msgspec.structs import replace

from yobine_conformance.audit import unknowns
from yobine_conformance.audit.charts import Chart
from yobine_conformance.audit.days import on_a_closed_day
from yobine_conformance.audit.logs.log import Log, Suspicion
from yobine_conformance.audit.logs.prices import wrong_price
from yobine_conformance.audit.logs.records import NEXT_DAY, Record, yen_or_none
from yobine_conformance.audit.report import Check, Finding, Result
from yobine_conformance.audit.unknowns import Unknown
from yobine_conformance.expected.steps import exact_or_none
from yobine_spec.calendar import is_trading_day
from yobine_spec.errors import BadInput
from yobine_spec.limits import Band
from yobine_spec.registry import RULES
from yobine_spec.rulebook.model import RuleSet, Venue
from yobine_spec.units import parse_time


class Replay:
    """By itself it replays nothing, and checks only the prices of trades."""

    def __init__(self, log: Log, first: Record, date: datetime.date) -> None:
        self.log, self.issue, self.root = log, first.issue, first.line
        self._tally = log.job.tally
        self.is_live = False
        self.logged: list[Record] = []
        """The events since the request in hand."""
        self.rules: RuleSet | None = None
        self._begin_day(first.line, date)

    def _begin_day(self, line: int, date: datetime.date | None) -> None:
        self.since, self.date = line, date
        self.chart: Chart | None = self.log.job.begin(line, self.issue, date)
        self.band: Band | None = None
        """If it is beyond doubt."""
        self.unknown: Unknown | None = None
        self.result: Result | None = None
        self.events = self._untold = self._wrong = 0
        self.suspicion: Suspicion | None = None

    def take_request(self, record: Record) -> None:
        raise NotImplementedError("only a replay that is live is given requests")

    def take_while_stopped(self, record: Record) -> None:
        if record.op == NEXT_DAY:
            self.next_day(record.line)
            self.result = Result.CANNOT_TELL
        self.events += 1
        self._pass_over(record)

    def next_day(self, line: int, lines: int = 0) -> None:
        """`lines` of it have been counted already, to the day before."""
        self.events -= lines
        self._end_day()
        self._begin_day(line, None)
        self.events = lines

    def overflow(self, record: Record) -> None:
        logged, self.logged = [*self.logged, record], []
        self.events += 1 + len(logged)
        self._untold += 1
        self.stop(self.finding(record, *unknowns.OUT_OF_STEP), logged)

    def doubt(self, unknown: Unknown | None) -> None:
        """From here on, a divergence cannot be told from this."""
        self.unknown = self.unknown or unknown

    def finish(self, last_of_the_file: Record | None = None) -> None:
        """With the file's last line, if nothing says that the log is whole."""
        self._end_day()

    def finding(
        self, record: Record, message: str, missing: str | None, check: Check = Check.REPLAY
    ) -> Finding:
        result = Result.CANNOT_TELL if missing else Result.VIOLATION
        place = self.issue, self.date, record.time
        return Finding(result, check, record.line, message, None, missing, *place, since=self.since)

    def stop(self, finding: Finding | None, unreplayed: Sequence[Record] = ()) -> None:
        """With no finding, there is a suspicion, which the second reading will judge."""
        self.is_live = False
        if finding:
            self.tell(finding)
        self._untold += finding is None
        for record in unreplayed:
            self._pass_over(record)

    def tell(self, finding: Finding, *, once: bool = False) -> None:
        """Of one event. The day counts its own, since several findings may be about the same."""
        (self._tally.once if once else self._tally.add)(finding, is_counted=False)
        is_a_violation = finding.result is Result.VIOLATION
        self._wrong += is_a_violation and finding.check is Check.REPLAY
        self._untold += not is_a_violation and finding.check is Check.REPLAY
        self.result = Result.VIOLATION if is_a_violation else self.result or finding.result

    def unsure(self, record: Record, unknown: Unknown, check: Check = Check.REPLAY) -> None:
        """Something that cannot be told, and that the replay can go past."""
        self.tell(self.finding(record, *unknown, check), once=True)

    def plot(self, trade: Record, time: str | None) -> None:
        price = exact_or_none(yen_or_none(trade.price))
        if self.chart and price and price > 0:
            with suppress(BadInput):
                self.chart.add_trade(parse_time(time or ""), price)

    def _end_day(self) -> None:
        tally, suspicion = self._tally, self.suspicion
        events = max(self.events, self._wrong + (suspicion is not None))
        tally.rows += self.events
        tally.applied.update({Check.REPLAY: events, Check.ISSUE_DAY: 1})
        tally.results[Check.REPLAY, Result.VIOLATION] += self._wrong
        tally.results[Check.REPLAY, Result.CANNOT_TELL] += min(self._untold, events - self._wrong)
        if suspicion:
            suspicion.has_another_violation = self.result is Result.VIOLATION
        elif self.result:
            tally.results[Check.ISSUE_DAY, self.result] += 1

    def _pass_over(self, record: Record) -> None:
        self._untold += 1
        if self.suspicion and not self.log.is_recorded:
            self.suspicion.follow(record)
        if record.op in ("trade", "fill"):
            self.plot(record, record.time)
            self._check_price(record)

    def _check_price(self, trade: Record) -> None:
        if not (self.rules and self.date):
            return
        self._tally.applied.update([Check.TICK, Check.BAND] if self.band else [Check.TICK])
        if wrong := wrong_price(self.log.job.rulebook, self.rules, self.band, trade):
            found = self.finding(trade, wrong.message, None, wrong.check)
            self._tally.add(replace(found, rule=wrong.rule.id, price=wrong.price))
            self.result = Result.VIOLATION


class Holiday(Replay):
    """Orders may be taken for the next business day, but nothing trades."""

    def __init__(self, log: Log, first: Record, date: datetime.date) -> None:
        super().__init__(log, first, date)
        closed = Unknown(f"Not replayed: {date} is not a business day", "the day of the trading")
        self.unsure(first, closed, Check.ISSUE_DAY)

    def _check_price(self, trade: Record) -> None:
        if self.date and self.result is not Result.VIOLATION:
            message = on_a_closed_day("A trade", self.date)
            found = self.finding(trade, message, None, Check.BUSINESS_DAY)
            self._tally.add(replace(found, rule=RULES[is_trading_day].id))
            self._tally.applied[Check.BUSINESS_DAY] += 1
            self.result = Result.VIOLATION


class Uncovered(Replay):
    def __init__(self, log: Log, first: Record, date: datetime.date, venue: Venue) -> None:
        super().__init__(log, first, date)
        self._outside = date, venue

    def take_while_stopped(self, record: Record) -> None:
        self._tally.rows += 1
        self.log.job.not_covered(record.line, self.issue, *self._outside)

    def finish(self, last_of_the_file: Record | None = None) -> None:
        return

"""What every replay of an issue's log does: it keeps count, and goes on after it has to stop."""

import datetime
from dataclasses import dataclass, field
from typing import TYPE_CHECKING

from msgspec.structs import replace

from yobine_conformance.audit.charts import Chart
from yobine_conformance.audit.logs.prices import wrong_price
from yobine_conformance.audit.logs.records import NEXT_DAY, Record
from yobine_conformance.audit.logs.terms import Unknown
from yobine_conformance.audit.report import Check, Finding, Result
from yobine_conformance.audit.shard import Sitting
from yobine_conformance.steps import exact_or_none
from yobine_spec.calendar import is_trading_day
from yobine_spec.errors import BadInput
from yobine_spec.limits import Band
from yobine_spec.registry import RULES
from yobine_spec.rulebook.model import RuleSet, Venue
from yobine_spec.units import as_decimal, parse_time

if TYPE_CHECKING:
    from yobine_conformance.audit.logs.witness import Suspicion

MAY_BE_CUT = Unknown(
    "The log stops here", "the rest of the log, or an end line to say that it is whole"
)


def unread(line: int) -> Unknown:
    return Unknown(f"Line {line} could not be read", "that line, whole")


@dataclass
class Log:
    """What is known of the file as a whole."""

    sitting: Sitting
    is_recorded: bool = False
    """By yobine, so that it has every event, and a line to mark its end."""
    guesses_participants: bool = False
    unreadable: int = 0
    """The latest line that could not be read, and that could have been about any issue."""
    suspicions: dict[int, list["Suspicion"]] = field(default_factory=dict)
    """By the line at which their replay began."""
    findings: list[Finding] | None = None
    """On the second reading, which is only to judge the suspicions."""


class Replay:
    """By itself it replays nothing, and checks only the prices of trades."""

    def __init__(self, log: Log, first: Record, date: datetime.date) -> None:
        self.log, self.issue, self.root = log, first.issue, first.line
        self._tally = log.sitting.tally
        self.is_live = False
        self.logged: list[Record] = []
        self.rules: RuleSet | None = None
        self.band: Band | None = None
        """If it is beyond doubt."""
        self.unknown: Unknown | None = None
        self._events = self._unreplayed = 0
        self._result: Result | None = None
        self._begin_day(first.line, date)

    def take_request(self, record: Record) -> None:
        raise NotImplementedError

    def take_while_stopped(self, record: Record) -> None:
        self._tally.rows += 1
        if record.op == NEXT_DAY:
            self._end_day()
            self._begin_day(record.line, self.date)
            self._result, self.band = Result.CANNOT_TELL, None
        self._unreplayed += 1
        if record.op in ("trade", "fill"):
            self._check_price(record)

    def doubt(self, unknown: Unknown) -> None:
        self.unknown = self.unknown or unknown

    def finish(self, last_of_the_file: Record | None = None) -> None:
        """With the file's last line, if nothing says that the log is whole."""
        self._end_day()

    def finding(
        self, record: Record, message: str, missing: str | None, check: Check = Check.REPLAY
    ) -> Finding:
        result = Result.CANNOT_TELL if missing else Result.VIOLATION
        return Finding(
            result,
            check,
            record.line,
            message,
            None,
            missing,
            self.issue,
            self.date,
            record.time,
            since=self.since,
        )

    def stop(self, finding: Finding | None, unreplayed: int = 0) -> None:
        """With no finding, the second reading will give one, and the issue-day's result."""
        self.is_live = False
        self._unreplayed += unreplayed
        self._events += 1
        if finding:
            self._tally.add(finding)
            self._result = finding.result
        self._awaits_a_finding = finding is None

    def unsure(self, record: Record, message: str, missing: str) -> None:
        """Something that cannot be told, and that the replay can go past."""
        self._tally.once(self.finding(record, message, missing))
        self._result = Result.CANNOT_TELL

    def unplayable(self, first: Record, cause: object) -> None:
        missing = "a start line with the day's terms, or --base and --lot, or those in --actions"
        self._tally.once(replace(self.finding(first, f"Not replayed: {cause}", missing), rows=0))
        self._result = Result.CANNOT_TELL

    def _begin_day(self, line: int, date: datetime.date) -> None:
        self.since, self.date = line, date
        self.chart: Chart | None = self.log.sitting.begin(line, self.issue, date)
        self.unknown = self._result = None
        self._events = self._unreplayed = 0
        self._awaits_a_finding = False

    def _end_day(self) -> None:
        tally = self._tally
        tally.applied[Check.REPLAY] += self._events + self._unreplayed
        tally.results[Check.REPLAY, Result.CANNOT_TELL] += self._unreplayed
        tally.applied[Check.ISSUE_DAY] += 1
        if self._result and not self._awaits_a_finding:
            tally.results[Check.ISSUE_DAY, self._result] += 1

    def plot(self, record: Record, time: str | None) -> None:
        try:
            price = record.price is not None and exact_or_none(as_decimal(record.price))
            if self.chart and price and price > 0 and time:
                self.chart.add_trade(parse_time(time), price)
        except BadInput:
            return

    def _check_price(self, trade: Record) -> None:
        if self.chart:
            self.plot(trade, trade.time)
        if self.rules is None:
            return
        self._tally.applied.update([Check.TICK, *[Check.BAND] * (self.band is not None)])
        if wrong := wrong_price(self.log.sitting.rulebook, self.rules, self.band, trade):
            found = self.finding(trade, wrong.message, None, wrong.check)
            self._tally.add(replace(found, rule=wrong.rule.id, price=wrong.price))
            self._result = Result.VIOLATION


class Holiday(Replay):
    """Orders may be taken for the next business day, but nothing trades."""

    def _check_price(self, trade: Record) -> None:
        if self._result is not Result.VIOLATION:
            message = f"A trade on {self.date}, a {self.date:%A} with no trading"
            found = self.finding(trade, message, None, Check.BUSINESS_DAY)
            self._tally.add(replace(found, rule=RULES[is_trading_day].id))
            self._tally.applied[Check.BUSINESS_DAY] += 1
            self._result = Result.VIOLATION


class Uncovered(Replay):
    def __init__(self, log: Log, first: Record, date: datetime.date, venue: Venue) -> None:
        super().__init__(log, first, date)
        self._venue = venue

    def take_while_stopped(self, record: Record) -> None:
        self._tally.rows += 1
        self.log.sitting.not_covered(record.line, self.issue, self.date, self._venue)

    def finish(self, last_of_the_file: Record | None = None) -> None:
        return

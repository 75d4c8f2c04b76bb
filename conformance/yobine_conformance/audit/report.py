"""What an audit reports. These records, as JSON, are the report's file format."""

import datetime
from decimal import Decimal
from enum import StrEnum
from typing import Final

from msgspec import Struct

from yobine_conformance.expected.scene import Scene
from yobine_spec import VERSION
from yobine_spec.protocol.events import Event
from yobine_spec.protocol.messages import Request
from yobine_spec.registry import Rule

FORMAT: Final = 1


class Content(StrEnum):
    DAILY_PRICES = "daily_prices"
    TIME_AND_SALES = "time_and_sales"
    ORDER_LOG = "order_log"


class Check(StrEnum):
    BUSINESS_DAY = "business_day"
    HOURS = "hours"
    TICK = "tick"
    LOT = "lot"
    BAND = "band"
    FLAGS = "limit_flags"
    STEP = "step"
    REPLAY = "replay"
    """Counted in events. Those after a divergence are not replayed."""
    ISSUE_DAY = "issue_day"


class Result(StrEnum):
    """Of what does not simply conform. Findings are listed in this order."""

    VIOLATION = "violation"
    CANNOT_TELL = "cannot_tell"
    NOT_COVERED = "not_covered"
    SKIPPED = "skipped"


class Verdict(StrEnum):
    """Several files take the first of these that any of them has."""

    VIOLATION = "violation"
    INCOMPLETE = "incomplete"
    """A file is cut short, cannot be read or has nothing to check; or a worker was lost."""
    CANNOT_TELL = "cannot_tell"
    """No violation, but some rows could not be judged, are not covered, or were skipped."""
    CONFORMS = "conforms"


class Divergence(Struct, frozen=True):
    """Where a log first parts from the reference engine."""

    request_line: int
    request: Request
    expected: tuple[Event, ...]
    logged: tuple[Event, ...]
    book: Scene
    """As the request found it: the head of each side, and every order that is named here."""
    orders_left_out: int = 0


class Finding(Struct, frozen=True):
    result: Result
    check: Check | None
    line: int
    message: str
    rule: str | None = None
    missing: str | None = None
    """What would settle a finding that cannot be told."""
    issue: str = ""
    date: datetime.date | None = None
    time: str | None = None
    price: Decimal | None = None
    rows: int = 1
    """How many it stands for. The rest of it describes the first."""
    last_line: int | None = None
    since: int | None = None
    """The first line of its issue's daily prices, or of its issue-day."""
    divergence: Divergence | None = None


class Counts(Struct, frozen=True):
    conforms: int
    violation: int
    cannot_tell: int


class FileReport(Struct, frozen=True, kw_only=True):
    file: str
    content: Content | None = None
    verdict: Verdict
    error: str | None = None
    """Why it is incomplete. A file with a violation may have this too."""
    notes: tuple[str, ...] = ()
    """How the file was read, and what was assumed."""
    rows: int = 0
    skipped: int = 0
    not_covered: int = 0
    checks: dict[Check, Counts] = {}
    findings: tuple[Finding, ...] = ()
    unlisted: dict[Result, int] = {}
    """Findings beyond the most that are kept. They are in the counts."""


class AuditReport(Struct, frozen=True, kw_only=True):
    format: int = FORMAT
    report: str = "audit"
    yobine: str = VERSION
    rulebook: str
    verdict: Verdict
    files: tuple[FileReport, ...]
    rules: tuple[Rule, ...]
    """Every rule that a finding names."""

    @property
    def ok(self) -> bool:
        """Every file was read to its end, and nothing in it is a violation."""
        return self.verdict in (Verdict.CONFORMS, Verdict.CANNOT_TELL)

"""What is known of a log as a whole. The first reading gathers it, for the second to judge by."""

from dataclasses import dataclass, field
from typing import NamedTuple

from yobine_conformance.audit import unknowns
from yobine_conformance.audit.job import Job
from yobine_conformance.audit.logs.records import Record
from yobine_conformance.audit.report import Finding
from yobine_conformance.audit.unknowns import Unknown
from yobine_spec.errors import BadInput
from yobine_spec.units import SECOND, Time, parse_time

_MOST_LOSSES = 10_000


class Loss(NamedTuple):
    """Between these lines, something about any issue may be missing."""

    first: int
    last: int
    unknown: Unknown


@dataclass
class Suspicion:
    step: int
    """Counted from the replay's start."""
    ids: frozenset[str]
    """The orders that either side of the divergence names."""
    time: Time
    owed: frozenset[str]
    """The orders that lack a trade."""
    unknown: Unknown | None = None
    has_another_violation: bool = False
    """The rest of its issue-day has a violation."""
    finding: Finding | None = None

    def follow(self, record: Record) -> None:
        """A later line of the day may show that the log is only out of order."""
        try:
            time = self.time if record.time is None else parse_time(record.time)
        except BadInput:
            return
        parties = {record.buy, record.sell, record.id} - {None}
        is_the_trade = record.op in ("trade", "fill") and parties <= self.owed
        if time < self.time or (is_the_trade and time <= self.time + SECOND):
            self.unknown = self.unknown or unknowns.out_of_order(record.line)


@dataclass
class Log:
    job: Job
    guesses_participants: bool
    is_recorded: bool = False
    """By yobine, so that it has every event, and a line to mark its end."""
    losses: list[Loss] = field(default_factory=list)
    suspicions: dict[int, list[Suspicion]] = field(default_factory=dict)
    """By the line at which their replay began."""
    is_second_reading: bool = False

    def lose(self, loss: Loss) -> None:
        if self.is_second_reading:
            return
        if len(self.losses) >= _MOST_LOSSES:
            first, last, _ = self.losses.pop()
            loss = loss._replace(first=min(first, loss.first), last=max(last, loss.last))
        self.losses.append(loss)

    def lost_between(self, first: int, last: int | None) -> Unknown | None:
        losses = (
            one for one in self.losses if first < one.last and one.first <= (last or one.first)
        )
        return next((loss.unknown for loss in losses), None)

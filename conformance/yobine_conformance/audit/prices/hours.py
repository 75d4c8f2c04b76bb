"""The check on trading hours (立会時間)."""

from collections.abc import Sequence

from yobine_conformance.audit.days import Day
from yobine_conformance.audit.job import Job
from yobine_conformance.audit.prices.subject import Place, Subject
from yobine_conformance.audit.prices.suspects import Suspects
from yobine_conformance.audit.report import Check
from yobine_spec.business_days import sessions_on
from yobine_spec.phases import Phase, Session, may_trade, scheduled_phase
from yobine_spec.protocol.wire import GENERAL
from yobine_spec.units import MINUTE, SECOND, Time, show_time

_ANOTHER_CLOCK = (
    "Most trades are outside the hours, so they look timed in another zone or made elsewhere",
    "the exchange's own trades, in Japan time",
)
_STAMPED_LATE = (
    "Trades come within a minute after a close, and may be its auction, stamped late",
    "the time of the auction itself",
)
_ANOTHER_VENUE = "Another venue was open at the time", "the venue: give --venue"


def close_at(sessions: Sequence[Session], time: Time, within: Time = SECOND) -> Session | None:
    """An auction takes a moment, so its trades are stamped just after the bell."""
    return next((s for s in sessions if s.closes <= time < s.closes + within), None)


def is_in_session(sessions: Sequence[Session], time: Time) -> bool:
    # A trade made in the last instant of continuous trading may be stamped in the next.
    return any(
        scheduled_phase(session, at) is Phase.OPENING
        for session in sessions
        for at in (time, time - SECOND + 1)
    )


class HoursCheck:
    def __init__(self, subject: Subject, job: Job, day: Day) -> None:
        self._subject, self._job, self._day = subject, job, day
        self._outside, self._late, self._elsewhere = (
            Suspects(job.tally, Check.HOURS) for _ in range(3)
        )

    def outside(self, time: Time, place: Place) -> None:
        sessions = self._day.sessions
        suspects = self._late if close_at(sessions, time, MINUTE) else self._outside
        if suspects is self._outside and self._is_another_venue_open(time):
            suspects = self._elsewhere
        hours = " and ".join(
            f"{show_time(s.opens)} to {show_time(s.stops)}"
            + (f", with a closing auction at {show_time(s.closes)}" if s.stops < s.closes else "")
            for s in sessions
        )
        message = f"A trade at {show_time(time)}, when the hours were {hours}"
        suspects.add(self._subject.finding(Check.HOURS, may_trade, place, message))

    def looks_mistimed(self, rows: int) -> bool:
        return self._outside.are_common(rows)

    def finish(self, rows: int) -> None:
        self._late.excuse(*_STAMPED_LATE)
        self._elsewhere.excuse(*_ANOTHER_VENUE)
        if self.looks_mistimed(rows):
            self._outside.excuse(*_ANOTHER_CLOCK)
        else:
            self._outside.accuse()

    def _is_another_venue_open(self, time: Time) -> bool:
        date, venues = self._day.date, self._job.rulebook.venues.values()
        open_that_day = (v for v in venues if v.has_auction and v.covers(date))
        each = (sessions_on(venue.rules(date, GENERAL)) for venue in open_that_day)
        return self._job.given.venue is None and any(
            is_in_session(sessions, time) or close_at(sessions, time) for sessions in each
        )

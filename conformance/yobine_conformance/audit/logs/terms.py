"""The terms on which a log's issue-day began: from its start line, or else from the user."""

import datetime
from typing import NamedTuple

from msgspec.structs import replace

from yobine_conformance.audit.actions import NO_ACTION, standing
from yobine_conformance.audit.job import Job
from yobine_conformance.audit.logs.records import START, Record, as_request
from yobine_conformance.audit.unknowns import BEGINS_CLOSED, LATE_START, Unknown
from yobine_spec.errors import BadInput
from yobine_spec.limits import daily_band
from yobine_spec.phases import Phase, scheduled_phase
from yobine_spec.protocol.commands import Start
from yobine_spec.protocol.events import NewDay
from yobine_spec.rulebook.model import RuleSet
from yobine_spec.units import from_yen, parse_time, to_yen


class Terms(NamedTuple):
    start: Start
    states_table: bool = True
    states_restriction: bool = True
    unknown: Unknown | None = None


def date_of(job: Job, first: Record) -> datetime.date:
    return first.date or job.date_of_the_file(first.line)


def terms_of(job: Job, first: Record, *, is_recorded: bool) -> Terms:
    """`first` is the issue-day's first line. A recorded log leaves out only what is the default."""
    written = first if first.op == START else Record(START)
    fields = written.more or {}
    known = {} if is_recorded and first.op == START else _given(job, first)
    stated = known | fields
    if lacking := [name for name in ("base", "lot") if name not in stated]:
        raise BadInput(f"the log does not give the {' or '.join(lacking)}")
    start = as_request(written, **known)
    assert isinstance(start, Start)
    terms = Terms(
        start, is_recorded or "tick_table" in stated, is_recorded or "short_restricted" in stated
    )
    return terms if first.op == START else _with_no_start_line(job, terms, first)


def _given(job: Job, first: Record) -> dict[str, object]:
    given, date = job.given, date_of(job, first)
    diary = job.diary(first.issue)
    action, (table, lot) = given.on_the_first_day(diary.get(date, NO_ACTION)), standing(diary, date)
    table = table or given.tick_table
    known = {
        "venue": (first.more or {}).get("venue") or job.venue(),
        "date": date,
        "base": action.base and to_yen(action.base),
        "lot": lot or given.lot,
        "tick_table": table and job.calendar.day(date).kind(table),
        "widen_upper": action.widen_upper,
        "widen_lower": action.widen_lower,
        "short_restricted": action.short_restricted,
    }
    return {name: value for name, value in known.items() if value is not None}


def _with_no_start_line(job: Job, terms: Terms, first: Record) -> Terms:
    start, last = terms.start, job.given.last
    sessions, time = job.calendar.day(start.date).sessions, parse_time(first.time or "")
    if sessions and scheduled_phase(sessions[0], time) is Phase.PRE_OPEN:
        return terms
    if not any(scheduled_phase(session, time) is Phase.OPENING for session in sessions):
        return terms._replace(unknown=BEGINS_CLOSED)
    under_way = replace(start, time=first.time, last=to_yen(last) if last else start.base)
    return terms._replace(start=under_way, unknown=None if last else LATE_START)


def terms_after(earlier: Terms, rules: RuleSet, day: NewDay) -> Terms:
    """For a day that follows one which could not be replayed, from what the log says of it."""
    base, times = from_yen(day.base), rules.variants.widening
    plain = daily_band(rules.ticks, rules.limits, base)
    start = Start(
        *(rules.venue, day.date, day.base, earlier.start.lot, rules.tick_table),
        widen_upper=1 if from_yen(day.upper) == plain.upper else times,
        widen_lower=1 if from_yen(day.lower) == plain.lower else times,
        primary=earlier.start.primary,
    )
    return Terms(start, earlier.states_table, states_restriction=False)

"""The terms on which a log's issue-day began: from its start line, or else from the user."""

import datetime
from typing import NamedTuple

from msgspec.structs import replace

from yobine_conformance.audit.actions import NO_ACTION, standing
from yobine_conformance.audit.logs.records import START, Record, as_request
from yobine_conformance.audit.shard import Sitting
from yobine_spec.errors import BadInput
from yobine_spec.limits import daily_band
from yobine_spec.messages import NewDay, Start
from yobine_spec.phases import Phase, scheduled_phase
from yobine_spec.rulebook.model import RuleSet
from yobine_spec.units import from_yen, parse_time, to_yen


class Unknown(NamedTuple):
    """Why a divergence could not be held against the exchange."""

    why: str
    missing: str


LATE_START = Unknown(
    "The log has no start line, and does not begin before the open",
    "the book before the log began: give --last if it was empty",
)


class Terms(NamedTuple):
    start: Start
    states_table: bool = True
    states_restriction: bool = True
    unknown: Unknown | None = None


def date_of(sitting: Sitting, first: Record) -> datetime.date:
    return first.date or sitting.date_of_the_file()


def terms_of(sitting: Sitting, first: Record, *, is_recorded: bool) -> Terms:
    """`first` is the issue-day's first line. A recorded log leaves out only what is the default."""
    given, date = sitting.given, date_of(sitting, first)
    written = first if first.op == START else Record(START)
    fields, diary = written.more or {}, given.actions.of(first.issue)
    action = given.first_day or diary.get(date, NO_ACTION)
    table, lot = standing(diary, date)
    known = {
        "venue": fields.get("venue") or sitting.venue(),
        "date": date,
        "base": action.base and to_yen(action.base),
        "lot": lot or given.lot,
        "tick_table": (table or given.tick_table)
        and sitting.calendar.day(date).kind(table or given.tick_table),
        "widen_upper": action.widen_upper,
        "widen_lower": action.widen_lower,
        "short_restricted": action.short_restricted,
    }
    known = {name: value for name, value in known.items() if value is not None}
    if is_recorded:
        known = {}
    if lacking := [name for name in ("base", "lot") if name not in known | fields]:
        raise BadInput(f"the log does not give the {' or '.join(lacking)}")
    start = as_request(written, **known)
    assert isinstance(start, Start)
    stated = (is_recorded or name in known | fields for name in ("tick_table", "short_restricted"))
    terms = Terms(start, *stated)  # type: ignore[arg-type]
    return terms if first.op == START else _with_no_start_line(sitting, terms, first)


def _with_no_start_line(sitting: Sitting, terms: Terms, first: Record) -> Terms:
    start, last = terms.start, sitting.given.last
    sessions, time = sitting.calendar.day(start.date).sessions, parse_time(first.time or "")
    if sessions and scheduled_phase(sessions[0], time) is Phase.PRE_OPEN:
        return terms
    if not any(scheduled_phase(session, time) is Phase.OPENING for session in sessions):
        return terms._replace(unknown=LATE_START)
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

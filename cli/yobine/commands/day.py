"""The look-up for a date: whether it trades, its hours, and the form of each rule."""

from collections.abc import Iterator, Sequence
from typing import Annotated

from yobine.commands.options import Date, Json, Rules, Venue
from yobine.commands.parameters import Option
from yobine.files.outputs import deliver
from yobine.reports.lookup import FORMAT, graded
from yobine.terminal import rulebook_line
from yobine_spec.business_days import (
    business_day_at,
    business_days_after,
    is_business_day,
    sessions_on,
)
from yobine_spec.phases import Session
from yobine_spec.protocol.wire import GENERAL
from yobine_spec.rulebook.files import load_rulebook
from yobine_spec.rulebook.model import RuleSet
from yobine_spec.units import parse_date, show_time


def day(
    venue: Venue,
    date: Date,
    after: Annotated[
        int, Option(metavar="N", help="Go N business days on from the date; back if negative.")
    ] = 0,
    sources: Annotated[bool, Option("--sources", help="Cite the date of each rule.")] = False,
    rules: Rules = None,
    json: Json = None,
) -> None:
    """Whether a date is a business day (営業日), its hours, and the rules then in force."""
    rulebook, asked = load_rulebook(rules), parse_date(date)
    found = business_day_at(rulebook.venue(venue), asked, after) if after else asked
    in_force = rulebook.rules(venue, found, GENERAL)
    sessions = sessions_on(in_force) if in_force.has_auction else ()
    record = {
        "format": FORMAT,
        "report": "day",
        "venue": venue,
        "date": found,
        "business_day": is_business_day(found),
        "previous": business_days_after(found, -1),
        "next": business_days_after(found, 1),
        "sessions": [_times(session) for session in sessions],
        "rulebook": rulebook.digest,
        "in_force": in_force.basis,
        "facts": in_force.facts,
    }
    lines = [*_calendar(in_force, sessions), "", *_in_force(in_force, sources)]
    deliver(record, [*lines, "", rulebook_line(rulebook.digest)], json)


def _times(session: Session) -> dict[str, str]:
    return {n: show_time(getattr(session, n)) for n in ("accepts", "opens", "stops", "closes")}


def _calendar(rules: RuleSet, sessions: Sequence[Session]) -> Iterator[str]:
    kind = ("closed for a weekend or a holiday", "a half day", "a business day")[len(sessions)]
    if not rules.has_auction and is_business_day(rules.date):
        kind = "a business day, whose hours are not covered"
    yield f"{rules.date:%A} {rules.date} at {rules.venue}: {kind}"
    for name, session in zip(("morning", "afternoon"), sessions, strict=False):
        pause = ", pre-closing from {stops}" if session.stops < session.closes else ""
        hours = "{opens} to {closes}, orders from {accepts}" + pause
        yield f"  {name:<10} {hours.format_map(_times(session))}"
    before, after = (business_days_after(rules.date, count) for count in (-1, 1))
    yield f"  the business days on either side are {before} and {after}"


def _in_force(rules: RuleSet, sources: bool) -> Iterator[str]:
    yield "In force, as the rulebook names it, with the evidence for each date:"
    for basis in rules.basis:
        row = f"{basis.subject:<20} {basis.value:<31} from {basis.since}"
        yield from (
            graded(row, basis.provenance, "")
            if sources
            else [f"{row} ({basis.provenance.evidence})"]
        )
    for fact in rules.facts:
        yield ""
        yield fact.value
        yield from graded(f"from {fact.since}", fact.provenance, "  ")

"""Laying two rulebooks side by side, over every run of days on which neither changes."""

from collections.abc import Iterator, Mapping
from datetime import date, timedelta
from itertools import pairwise
from typing import Any, NamedTuple

from yobine_proofs.results import Span
from yobine_spec.rulebook.model import Period, Rulebook, Venue, begun, dated_lists

_DAY = timedelta(days=1)

InForce = Mapping[str, Period[Any]]
"""By the heading of each dated list that has begun."""


class Side(NamedTuple):
    venue: Venue
    day: date
    in_force: InForce


class Comparison(NamedTuple):
    span: Span
    old: Side | None
    new: Side | None
    is_newly_covered: bool = False
    """Then the old side is the nearest day that was covered, if the venue had any."""


def side_of(venue: Venue, day: date) -> Side:
    venue.check_covers(day)
    return Side(venue, day, begun(day, dated_lists(venue)))


def comparisons(old: Rulebook, new: Rulebook) -> Iterator[Comparison]:
    for name in sorted({*old.venues, *new.venues}):
        yield from _at_a_venue(name, old.venues.get(name), new.venues.get(name))


def _at_a_venue(name: str, old: Venue | None, new: Venue | None) -> Iterator[Comparison]:
    days = sorted({day for venue in (old, new) if venue for day in _turning_days(venue)})
    for first, after in pairwise(days):
        span = Span(name, None, first, after - _DAY)
        was, now = (_covering(venue, first) for venue in (old, new))
        if was:
            yield Comparison(span, was, now)
        elif now:
            nearest = side_of(old, min(max(first, old.first_day), old.last_day)) if old else None
            yield Comparison(span, nearest, now, is_newly_covered=True)


def _covering(venue: Venue | None, day: date) -> Side | None:
    return side_of(venue, day) if venue and venue.covers(day) else None


def _turning_days(venue: Venue) -> set[date]:
    starts = {period.start for periods in dated_lists(venue).values() for period in periods}
    return starts | {venue.last_day + _DAY}

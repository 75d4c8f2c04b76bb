"""Every change that a rulebook records at a venue, with the rules that it touches."""

import datetime
from collections.abc import Iterator, Mapping
from typing import NamedTuple

from yobine_conformance.account.files import Ties
from yobine_conformance.account.in_force import headings_of
from yobine_spec.rulebook.model import Provenance, Venue, dated_lists, in_words


class Change(NamedTuple):
    date: datetime.date
    heading: str
    """Of the dated list, as in the venue's file."""
    old: str | None
    new: str
    provenance: Provenance
    rules: tuple[str, ...]


def history(venue: Venue, ties: Mapping[str, Ties]) -> list[Change]:
    """Oldest first. What held on the first day covered is no change."""
    return sorted(_changes(venue, ties), key=lambda change: change.date)


def _changes(venue: Venue, ties: Mapping[str, Ties]) -> Iterator[Change]:
    for heading, periods in dated_lists(venue).items():
        rules, old = tuple(id for id in ties if heading in headings_of(ties[id])), None
        for period in periods:
            new = in_words(period.value)
            if period.start > venue.first_day and new != old:
                yield Change(period.start, heading, old, new, period.provenance, rules)
            old = new

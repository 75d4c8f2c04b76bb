"""When and where a rule holds, worked out from the rulebook's dated lists."""

from collections.abc import Iterator, Mapping, Sequence
from datetime import date, timedelta

from msgspec import Struct

from yobine_conformance.account.files import Ties, Values
from yobine_spec.protocol.wire import GENERAL
from yobine_spec.rulebook.model import Basis, Rulebook, Venue, dated_lists

_DAY = timedelta(days=1)


class Span(Struct, frozen=True):
    first_day: date
    last_day: date


class InForce(Struct, frozen=True):
    venue: str
    spans: tuple[Span, ...]
    lists: Mapping[str, Sequence[Basis]]
    """The dated lists that decide those days, or the rule's form on them."""


def in_force(rulebook: Rulebook, ties: Ties) -> tuple[InForce, ...]:
    """Only the venues at which the rule ever holds."""
    return tuple(
        InForce(venue.name, spans, dict(_deciding(venue, ties)))
        for venue in rulebook.venues.values()
        if (spans := _spans(venue, ties))
    )


def holds(ties: Ties, venue: Venue, day: date) -> bool:
    market = "auction" if venue.has_auction else "market_making"
    if ties.venues not in ("all", market) or not venue.covers(day):
        return False
    wanted = not ties.when or _any_has(venue, day, ties.when)
    return wanted and not _any_has(venue, day, ties.unless)


def value_on(venue: Venue, day: date, key: str) -> object:
    """Of a list, or of a field such as `off_auction.buyback.amendable`. None before it begins."""
    heading, field = _parts(key)
    begun = [period.value for period in dated_lists(venue).get(heading, ()) if period.start <= day]
    if not begun:
        return None
    return getattr(begun[-1], field) if field else begun[-1]


def _parts(key: str) -> tuple[str, str]:
    words = key.split(".")
    return ".".join(words[:2]), ".".join(words[2:])


def _any_has(venue: Venue, day: date, wanted: Mapping[str, Values]) -> bool:
    found = ((value_on(venue, day, key), values) for key, values in wanted.items())
    return any(value is not None if values == "any" else value in values for value, values in found)


def _spans(venue: Venue, ties: Ties) -> tuple[Span, ...]:
    lists = dated_lists(venue)
    changes = (period.start for heading in headings_of(ties) for period in lists.get(heading, ()))
    starts = sorted({venue.first_day, *changes})
    ends = [*(start - _DAY for start in starts[1:]), venue.last_day]
    spans: list[Span] = []
    for start, end in zip(starts, ends, strict=True):
        if holds(ties, venue, start):
            goes_on = spans and spans[-1].last_day + _DAY == start
            spans.append(Span(spans.pop().first_day if goes_on else start, end))
    return tuple(spans)


def headings_of(ties: Ties) -> list[str]:
    return list(dict.fromkeys(_parts(key)[0] for key in (*ties.when, *ties.unless, *ties.varies)))


def _deciding(venue: Venue, ties: Ties) -> Iterator[tuple[str, list[Basis]]]:
    lists = dated_lists(venue)
    for heading in headings_of(ties):
        if periods := lists.get(heading):
            yield heading, [_basis(venue, heading, period.start) for period in periods]


def _basis(venue: Venue, heading: str, day: date) -> Basis:
    group, _, name = heading.rpartition(".")
    table, subject = (name, group) if group == "ticks" else (GENERAL, name)
    rules = venue.rules(day, table)
    return next(basis for basis in (*rules.basis, *rules.facts) if basis.subject == subject)

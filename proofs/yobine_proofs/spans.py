"""Joining runs of days."""

from collections.abc import Iterable
from datetime import timedelta

from msgspec.structs import astuple, replace

from yobine_proofs.results import Span

_DAY = timedelta(days=1)


def joined(spans: Iterable[Span]) -> tuple[Span, ...]:
    """In order, with those that touch made one."""
    whole: list[Span] = []
    for span in sorted(spans, key=lambda one: (one.venue, one.tick_table or "", one.first_day)):
        last = whole[-1] if whole else None
        if (
            last
            and astuple(last)[:2] == astuple(span)[:2]
            and span.first_day <= last.last_day + _DAY
        ):
            whole[-1] = replace(last, last_day=max(last.last_day, span.last_day))
        else:
            whole.append(span)
    return tuple(whole)

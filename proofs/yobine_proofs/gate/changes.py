"""A difference as it is reported: in words and ranges, which the solver checks."""

from collections.abc import Callable, Iterable
from functools import partial
from typing import Any

from msgspec.structs import replace

from yobine_proofs.gate import range_claims, ranges
from yobine_proofs.gate.differences import Difference
from yobine_proofs.gate.results import LIMITS, ROUNDING, TICKS, Change
from yobine_proofs.results import Span
from yobine_proofs.workers import Task, Workers
from yobine_spec.rulebook.model import in_words

_RANGES: dict[str, tuple[Callable[..., Iterable[Any]], Callable[..., bool]]] = {
    TICKS: (ranges.tick_ranges, range_claims.check_ticks),
    LIMITS: (ranges.limit_ranges, range_claims.check_limits),
    ROUNDING: (ranges.rounding_ranges, range_claims.check_rounding),
}


def begin(
    workers: Workers, difference: Difference, spans: tuple[Span, ...], seconds: float
) -> Task[Change]:
    return workers.add(f"the {difference.subject}", partial(_change, difference, spans, seconds))


def is_worth_telling(change: Change) -> bool:
    """Most changes of ticks move no limit by rounding alone, and the solver has shown as much."""
    return change.subject != ROUNDING or bool(change.ranges) or not change.checked


def _change(difference: Difference, spans: tuple[Span, ...], seconds: float) -> Change:
    subject, old, new = difference
    change = Change(subject, _in_words(old), _in_words(new), spans)
    if subject not in _RANGES or old is None or new is None:
        return change
    find, check = _RANGES[subject]
    found = tuple(find(old, new))
    return replace(change, ranges=found, checked=check(old, new, found, seconds))


def _in_words(value: object) -> str | None:
    if isinstance(value, ranges.Pairing):
        return f"{value.ticks.name} with {value.limits.name}"
    return None if value is None else in_words(value)

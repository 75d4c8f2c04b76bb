"""Which obligations an edit touches."""

from collections.abc import Iterable, Iterator, Sequence
from functools import cache
from typing import Any, get_args

from yobine_proofs.choices import Choice, Choices
from yobine_proofs.claims import Claim
from yobine_proofs.encoder.unknowns import hints_of
from yobine_proofs.encoder.values import is_record_type
from yobine_proofs.gate.differences import Differences
from yobine_proofs.gate.results import COVERAGE, LIMITS, TICKS
from yobine_proofs.results import Span
from yobine_proofs.signatures import parameters_of
from yobine_proofs.theorems import CLAIMS
from yobine_spec import variants
from yobine_spec.phases import Session
from yobine_spec.rulebook.model import Rulebook
from yobine_spec.tables import LimitTable, Table, TickTable

THEOREMS = tuple(claim for claim in CLAIMS if claim.kind == "theorem")

_FORMS = ("variants.", "market_making.", "off_auction.")
# These two enter the band and the ranges as plain numbers, so no parameter's type shows them.
_IN_PRICE_FORMULAS = ("variants.widening", "variants.closing_steps")


def touched(
    old: Rulebook, new: Rulebook, differences: Differences
) -> Iterator[tuple[Claim, list[Choice]]]:
    """Those whose tables are new in meaning, or in force where something that they take changes."""
    before, after = Choices(old), Choices(new)
    for claim in THEOREMS:
        known = set(map(_meaning, before.of(claim))) if old.venues else set()
        spans = list(_spans_that_bear_on(claim, differences))
        choices = [
            choice
            for choice in after.of(claim)
            if _meaning(choice) not in known or _meet(choice, spans)
        ]
        if choices:
            yield claim, choices


def _meaning(choice: Choice) -> tuple[object, ...]:
    return tuple(one.rows if isinstance(one, Table) else one for one in choice.given.values())


def _spans_that_bear_on(claim: Claim, differences: Differences) -> Iterator[Span]:
    types = {inner for hint in parameters_of(claim.check).values() for inner in _types_in(hint)}
    takes_forms = Session in types or any(one.__module__ == variants.__name__ for one in types)
    takes = {TICKS: TickTable in types, LIMITS: LimitTable in types}
    for (subject, _, new), occurrences in differences.items():
        if subject == COVERAGE:
            bears = new is not None and (takes_forms or any(takes.values()))
        elif subject.startswith(_FORMS):
            bears = takes_forms or (subject in _IN_PRICE_FORMULAS and all(takes.values()))
        else:
            bears = takes.get(subject, False)
        yield from (one.span for one in occurrences if bears)


def _types_in(hint: Any) -> Iterator[type]:
    if isinstance(hint, type):
        yield hint
    inner = _fields_of(hint) if is_record_type(hint) else get_args(hint)
    for part in inner:
        yield from _types_in(part)


@cache
def _fields_of(record: type) -> Iterable[Any]:
    return hints_of(record).values()


def _meet(choice: Choice, spans: Sequence[Span]) -> bool:
    if not choice.tables:
        return bool(spans)
    return any(_overlaps(use, span) for use in choice.in_force for span in spans)


def _overlaps(use: Span, span: Span) -> bool:
    same = use.venue == span.venue and span.tick_table in (None, use.tick_table)
    return same and use.first_day <= span.last_day and span.first_day <= use.last_day

"""Measures against a market maker."""

from msgspec import Struct

from yobine_proofs.claims import assume, invariant, theorem
from yobine_spec.maker_conduct import Licence, Measure, after_measure, may_quote


class Attempt(Struct, frozen=True):
    measure: Measure
    found_against: bool


def after(licence: Licence, attempt: Attempt) -> Licence:
    changed = after_measure(licence, attempt.found_against, attempt.measure)
    if changed == Licence.ACTIVE:
        return Licence.ACTIVE
    if changed == Licence.SUSPENDED:
        return Licence.SUSPENDED
    return licence if changed is None else Licence.NONE


@theorem(after_measure, may_quote, reach="any run of measures")
def a_disqualified_maker_never_quotes_again(licence: Licence, later: tuple[Attempt, ...]) -> bool:
    """No later measure, a reinstatement included, lets it."""
    licence = after(licence, Attempt(Measure.DISQUALIFY, found_against=True))
    for attempt in later:
        invariant(licence is Licence.NONE)
        licence = after(licence, attempt)
    return not may_quote(licence)


@theorem(after_measure, may_quote, reach="any run of measures")
def a_maker_quotes_until_a_finding_and_a_measure_stop_it(attempts: tuple[Attempt, ...]) -> bool:
    """With no finding no measure stops it; with one, a suspension does, until it is lifted."""
    licence = Licence.ACTIVE
    for attempt in attempts:
        invariant(licence is Licence.ACTIVE)
        assume(not attempt.found_against)
        licence = after(licence, attempt)
    suspended = after(licence, Attempt(Measure.SUSPEND, found_against=True))
    lifted = after(suspended, Attempt(Measure.REINSTATE, found_against=True))
    return may_quote(licence) and not may_quote(suspended) and may_quote(lifted)

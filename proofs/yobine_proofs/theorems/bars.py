"""The bars on a distribution."""

from yobine_proofs.claims import assume, theorem
from yobine_spec.bars import (
    FOUR_WEEKS,
    Acquired,
    follows_a_disclosure,
    follows_a_distribution,
    has_doubtful_origin,
)
from yobine_spec.units import Quantity


@theorem(follows_a_distribution, follows_a_disclosure, has_doubtful_origin, reach="any days")
def a_timed_bar_ends_and_never_comes_back(
    days: int, later: int, total: Quantity, unsold: Quantity, basket: bool, how: Acquired
) -> bool:
    """So there is a first day clear of it, and every day after that is clear too."""
    assume(0 <= days < later)
    bars = (
        (follows_a_distribution(days, total, unsold), follows_a_distribution(later, total, unsold)),
        (follows_a_disclosure(days, basket), follows_a_disclosure(later, basket)),
    )
    ends = all(not then or (now and later <= FOUR_WEEKS) for now, then in bars)
    return ends and not has_doubtful_origin(how, within_a_year=False)


@theorem(follows_a_distribution, reach="any days and quantities")
def an_unsold_remainder_lets_nothing_more_through(
    days: int, total: Quantity, unsold: Quantity
) -> bool:
    """While a fresh distribution is barred, one of what was left unsold is not; a larger is."""
    assume(unsold >= 1 and total > unsold and follows_a_distribution(days, unsold, 0))
    larger = follows_a_distribution(days, total, unsold)
    return larger and not follows_a_distribution(days, unsold, unsold)

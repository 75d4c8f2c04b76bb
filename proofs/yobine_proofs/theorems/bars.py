"""The bars on a distribution."""

from yobine_proofs.claims import assume, theorem
from yobine_spec.bars import (
    FOUR_WEEKS,
    QUIET_BUSINESS_DAYS,
    Acquired,
    follows_a_disclosure,
    follows_a_distribution,
    has_doubtful_origin,
)
from yobine_spec.units import Quantity


@theorem(follows_a_distribution, follows_a_disclosure, has_doubtful_origin, reach="any days")
def a_timed_bar_ends_and_never_comes_back(
    days: int, later: int, total: Quantity, how: Acquired
) -> bool:
    """Each holds on the day of its event, and from some day on does not."""
    assume(0 <= days < later and total >= 1)
    bars = (
        (
            follows_a_distribution(days, total, 0),
            follows_a_distribution(later, total, 0),
            FOUR_WEEKS,
        ),
        (
            follows_a_disclosure(days, False),
            follows_a_disclosure(later, False),
            QUIET_BUSINESS_DAYS,
        ),
    )
    begin = all(now or days > 0 for now, _, _ in bars) and has_doubtful_origin(Acquired.OTHER, True)
    end = all(not then or (now and later <= last) for now, then, last in bars)
    return begin and end and not has_doubtful_origin(how, within_a_year=False)


@theorem(follows_a_distribution, reach="any days and quantities")
def an_unsold_remainder_lets_nothing_more_through(
    days: int, total: Quantity, unsold: Quantity
) -> bool:
    """While a fresh distribution is barred, one of what was left unsold is not; a larger is."""
    assume(unsold >= 1 and total > unsold and follows_a_distribution(days, unsold, 0))
    larger = follows_a_distribution(days, total, unsold)
    return larger and not follows_a_distribution(days, unsold, unsold)

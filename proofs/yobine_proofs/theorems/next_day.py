"""Widening."""

from yobine_proofs.claims import assume, invariant, theorem
from yobine_spec.limits import in_band
from yobine_spec.next_day import Ending, Streak, streak_after, was_stuck
from yobine_spec.units import Price
from yobine_spec.variants import Variants


@theorem(streak_after, was_stuck, reach="any number of days")
def widening_begins_just_after_enough_stuck_days(
    variants: Variants, endings: tuple[Ending, ...]
) -> bool:
    """Widening needs so many days in a row at the limit, with orders left and no earlier trade."""
    assume(variants.widening_days >= 1)
    streak, in_a_row = Streak(), 0
    for ending in endings:
        invariant(not streak.widened and streak.days == in_a_row < variants.widening_days)
        moved = ending.final != ending.limit or ending.traded_before_the_close
        in_a_row = in_a_row + 1 if ending.left_over and not moved else 0
        streak = streak_after(variants, streak, ending)
        if streak.widened or in_a_row == variants.widening_days:
            return streak.widened and in_a_row == variants.widening_days
    return not streak.widened


@theorem(streak_after, reach="any day")
def a_trade_away_from_the_limit_starts_the_count_again(
    variants: Variants, streak: Streak, ending: Ending, price: Price
) -> bool:
    """After such a day a widened limit is as it would be had it never been widened."""
    assume(streak.widened and price != ending.limit)
    assume(ending.traded is not None and in_band(ending.traded, price))
    return streak_after(variants, streak, ending) == Streak()

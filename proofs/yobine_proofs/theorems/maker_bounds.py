"""The matching halt, changes of width, and a convertible's range."""

from yobine_proofs.claims import assume, theorem
from yobine_spec.maker_bounds import (
    Halting,
    convertible_width,
    halted_until,
    may_change_a_width,
    resumes_at,
)
from yobine_spec.units import MINUTE, YEN, Price, Time
from yobine_spec.variants import MakerVariants


def covers(width: Price, share_width: Price, conversion_price: Price) -> bool:
    """Is at least the share's width times 100 over the conversion price, and is allowed."""
    allowed = width % (YEN // 10) == 0 and width >= YEN // 2
    return allowed and width * conversion_price >= share_width * 100 * YEN


@theorem(convertible_width, reach="every width and conversion price")
def a_convertibles_width_is_the_least_allowed_that_covers_the_formula(
    share_width: Price, conversion_price: Price, less: Price
) -> bool:
    """The width is the least multiple of 0.10 yen that is at least 0.50 and the formula's value."""
    # With the smaller width as an unknown of its own, Z3 seldom finishes.
    assume(share_width > 0 and conversion_price > 0 and less >= 0)
    width = convertible_width(share_width, conversion_price)
    return covers(width - less, share_width, conversion_price) == (less == 0)


@theorem(halted_until, reach="any terms, price and times")
def a_halt_stops_matching_for_its_time_and_then_ends(
    terms: Halting, price: Price, time: Time, later: Time
) -> bool:
    """Nothing matches until its minutes are up or in a quiet span, and at any other time it can."""
    assume(terms.minutes > 0 and time <= later)
    assume(price <= terms.bounds.lower or price >= terms.bounds.upper)
    ends, quiet = halted_until(terms, price, time), terms.quiet_from <= later < terms.quiet_until
    runs = ends is not None and resumes_at(terms, ends, later) == later
    return runs == (later >= time + terms.minutes * MINUTE and not quiet)


@theorem(may_change_a_width, reach="any widths")
def no_width_could_be_widened_before_2003_and_any_change_then_still_can_be_made(
    old: MakerVariants, new: MakerVariants, unruly: bool, width: Price, new_width: Price
) -> bool:
    """A change that was allowed was a narrowing; now it is allowed, and so is undoing it."""
    assume(new.widths_either_way and not old.widths_either_way)
    assume(may_change_a_width(old, unruly, width, new_width))
    changes = (width, new_width), (new_width, width)
    return new_width < width and all(may_change_a_width(new, unruly, a, b) for a, b in changes)

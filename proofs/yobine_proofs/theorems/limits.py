"""Daily price limits."""

from yobine_proofs.claims import Widest, assume, theorem, witness
from yobine_proofs.theorems.ticks import on_both_grids
from yobine_spec.limits import (
    daily_band,
    floored,
    in_limit_row,
    is_base_price,
    limit_width,
    lower_limit,
    upper_limit,
    widened_width,
)
from yobine_spec.tables import LimitTable, TickTable
from yobine_spec.ticks import on_grid, tick_above, tick_below
from yobine_spec.units import YEN, Price

_ANY_WIDENING = "every price, widened by any multiple"


@theorem(limit_width)
def limit_rows_have_no_gap_or_overlap(limits: LimitTable, price: Price) -> bool:
    """Exactly one row of the limit table holds each price."""
    assume(price > 0)
    return sum(in_limit_row(row, price) for row in limits.rows) == 1


@theorem(limit_width)
def width_never_shrinks(limits: LimitTable, base: Price, higher: Price) -> bool:
    """A higher base price never has a narrower limit width."""
    assume(0 < base < higher)
    return limit_width(limits, base) <= limit_width(limits, higher)


@theorem(limit_width, on_grid)
def limit_edges_lie_on_both_grids(ticks: TickTable, limits: LimitTable, price: Price) -> bool:
    """Each edge of the limit table is a multiple of the tick below it and of the tick above."""
    assume(price > 0)
    return not any(price == row.below for row in limits.rows) or on_both_grids(ticks, price)


@theorem(upper_limit, lower_limit, floored, is_base_price, reach=_ANY_WIDENING)
def band_brackets_the_base(
    ticks: TickTable, limits: LimitTable, base: Price, widen_upper: int, widen_lower: int
) -> bool:
    """The price can always rise from the base, and can fall unless the base is 1 yen."""
    assume(is_base_price(ticks, base))
    assume(widen_upper >= 1 and widen_lower >= 1)
    band = daily_band(ticks, limits, base, widen_upper, widen_lower)
    return YEN <= band.lower <= base < band.upper and (band.lower < base or base == YEN)


@theorem(upper_limit, widened_width, reach=_ANY_WIDENING)
def upper_limit_is_on_the_grid(
    ticks: TickTable, limits: LimitTable, base: Price, multiple: int
) -> bool:
    """An order can be priced at the upper limit, widened or not."""
    assume(base >= YEN)
    assume(multiple >= 1)
    return on_grid(ticks, upper_limit(ticks, limits, base, multiple))


@theorem(lower_limit, floored, widened_width, reach=_ANY_WIDENING)
def lower_limit_is_on_the_grid(
    ticks: TickTable, limits: LimitTable, base: Price, multiple: int
) -> bool:
    """An order can be priced at the lower limit, widened or not, though nothing rounds it."""
    assume(is_base_price(ticks, base))
    assume(multiple >= 1)
    return on_grid(ticks, lower_limit(limits, base, multiple))


@theorem(upper_limit, reach="every price, widened as far as any venue in the rulebook does")
def upper_limit_never_falls(
    ticks: TickTable, limits: LimitTable, widest: Widest, base: Price, multiple: int
) -> bool:
    """A base price one tick higher never has a lower upper limit, so no higher base has."""
    assume(is_base_price(ticks, base))
    assume(1 <= multiple <= widest)
    upper = upper_limit(ticks, limits, base, multiple)
    return upper <= upper_limit(ticks, limits, tick_above(ticks, base), multiple)


@theorem(upper_limit)
def upper_limit_covers_the_width_and_no_more(
    ticks: TickTable, limits: LimitTable, base: Price
) -> bool:
    """The upper limit is a full width above the base, and the grid price below it is not."""
    assume(is_base_price(ticks, base))
    upper = upper_limit(ticks, limits, base, 1)
    return tick_below(ticks, upper) - base < limit_width(limits, base) <= upper - base


@theorem(widened_width, reach=_ANY_WIDENING)
def widening_moves_one_limit_outward(
    ticks: TickTable, limits: LimitTable, base: Price, multiple: int
) -> bool:
    """Widening a side moves its limit outward, unless it is at the floor, and not the other."""
    assume(is_base_price(ticks, base))
    assume(multiple >= 2)
    plain = daily_band(ticks, limits, base)
    up = daily_band(ticks, limits, base, widen_upper=multiple)
    down = daily_band(ticks, limits, base, widen_lower=multiple)
    outward = up.upper > plain.upper and (down.lower < plain.lower or plain.lower == YEN)
    return outward and up.lower == plain.lower and down.upper == plain.upper


@witness(upper_limit)
def base_plus_width_is_on_the_grid(ticks: TickTable, limits: LimitTable, base: Price) -> bool:
    """The base plus its width is on the grid, so the upper limit needs no rounding."""
    assume(is_base_price(ticks, base))
    return on_grid(ticks, base + limit_width(limits, base))


@witness(lower_limit)
def lower_limit_never_falls(ticks: TickTable, limits: LimitTable, base: Price) -> bool:
    """A base price one tick higher never has a lower lower limit."""
    assume(is_base_price(ticks, base))
    return lower_limit(limits, base, 1) <= lower_limit(limits, tick_above(ticks, base), 1)

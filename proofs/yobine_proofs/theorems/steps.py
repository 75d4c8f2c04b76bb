"""The quote renewal step."""

from yobine_proofs.claims import assume, theorem
from yobine_spec.closing import closing_range
from yobine_spec.limits import Band, in_band, limit_width
from yobine_spec.matching import accepts
from yobine_spec.orders import Order, Side
from yobine_spec.steps import (
    Anchor,
    anchor_after,
    immediate_range,
    price_range,
    renewal_step,
    rests_without_a_quote,
    sweep_range,
)
from yobine_spec.tables import LimitTable, TickTable
from yobine_spec.ticks import on_grid, tick_above, tick_size
from yobine_spec.units import SECOND, Price


@theorem(renewal_step)
def step_never_shrinks(limits: LimitTable, price: Price, higher: Price) -> bool:
    """A higher price never has a smaller renewal step."""
    assume(0 < price < higher)
    return renewal_step(limits, price) <= renewal_step(limits, higher)


@theorem(renewal_step, tick_size)
def step_is_at_least_one_tick(ticks: TickTable, limits: LimitTable, price: Price) -> bool:
    """The step covers the tick at the price, and the way to the next grid price up."""
    assume(price > 0)
    step = renewal_step(limits, price)
    return step >= tick_size(ticks, price) and price + step >= tick_above(ticks, price)


@theorem(renewal_step, limit_width)
def two_steps_fit_in_the_width(limits: LimitTable, price: Price) -> bool:
    """Twice the step is no more than the limit width."""
    assume(price > 0)
    return 2 * renewal_step(limits, price) <= limit_width(limits, price)


@theorem(price_range, reach="every price, band and reach")
def a_range_ends_on_the_grid_inside_the_band(
    ticks: TickTable, band: Band, centre: Price, reach: Price
) -> bool:
    """A range holds its centre, and its edges are grid prices within the daily limits."""
    assume(on_grid(ticks, band.lower) and on_grid(ticks, band.upper))
    assume(in_band(band, centre) and reach >= 0)
    edges = price_range(ticks, band, centre, reach)
    on_the_grid = on_grid(ticks, edges.lower) and on_grid(ticks, edges.upper)
    return on_the_grid and holds_its_centre(band, centre, edges)


def holds_its_centre(band: Band, centre: Price, edges: Band) -> bool:
    """A range holds the price at its centre, and lies within the daily limits."""
    return band.lower <= edges.lower <= centre <= edges.upper <= band.upper


@theorem(price_range, reach="every price, band and reach")
def a_range_covers_its_reach_and_less_than_a_tick_more(
    ticks: TickTable, centre: Price, band: Band, reach: Price
) -> bool:
    """Short of a limit, each edge is at least its reach away, and less than a tick further."""
    assume(0 < band.lower <= centre <= band.upper and reach >= 0)
    low, high = max(centre - reach, band.lower), min(centre + reach, band.upper)
    edges = price_range(ticks, band, centre, reach)
    down = low - tick_size(ticks, low) < edges.lower <= low
    return down and high <= edges.upper < high + tick_size(ticks, high)


@theorem(price_range, reach="every price, band and reach")
def a_longer_reach_gives_no_narrower_range(
    ticks: TickTable, centre: Price, band: Band, reach: Price, longer: Price
) -> bool:
    """A longer reach gives no narrower range, so that of one step lies inside that of two."""
    assume(0 < band.lower <= centre <= band.upper and 0 <= reach <= longer)
    inner, outer = price_range(ticks, band, centre, reach), price_range(ticks, band, centre, longer)
    return outer.lower <= inner.lower and inner.upper <= outer.upper


@theorem(immediate_range, sweep_range, closing_range, reach="every price and band")
def the_days_ranges_are_such_ranges(
    ticks: TickTable, limits: LimitTable, band: Band, steps: int, centre: Price
) -> bool:
    """The day's ranges reach one step, two, or a close's number, so theorems on ranges apply."""
    assume(0 < band.lower <= centre <= band.upper and 1 <= steps <= 100)
    step = renewal_step(limits, centre)
    return step > 0 and all(
        edges == price_range(ticks, band, centre, times * step)
        for times, edges in (
            (1, immediate_range(ticks, limits, band, centre)),
            (2, sweep_range(ticks, limits, band, centre)),
            (steps, closing_range(ticks, limits, band, steps, centre)),
        )
    )


@theorem(immediate_range, sweep_range, reach="every price and band")
def a_rise_of_one_tick_needs_no_quote(
    ticks: TickTable, limits: LimitTable, band: Band, last: Price
) -> bool:
    """The next grid price up can trade at once, unless it is beyond the upper limit."""
    assume(on_grid(ticks, last) and 0 < band.lower <= last)
    above = tick_above(ticks, last)
    assume(above <= band.upper)
    step, sweep = immediate_range(ticks, limits, band, last), sweep_range(ticks, limits, band, last)
    return in_band(step, above) and in_band(sweep, above)


@theorem(rests_without_a_quote, reach="any order and any range")
def an_order_resting_quietly_pays_no_more_than_the_range(
    resting: Order, immediate: Band, price: Price
) -> bool:
    """With no quote showing, no bid would pay above the range, and no offer sell below it."""
    assume(rests_without_a_quote(resting, immediate) and accepts(resting, price))
    return price <= immediate.upper if resting.side is Side.BUY else price >= immediate.lower


@theorem(anchor_after, reach="any trades")
def an_anchor_holds_for_one_minute(anchor: Anchor, inside: Anchor, later: Anchor) -> bool:
    """A trade within the minute neither moves the anchor nor keeps it for a trade after that."""
    assume(anchor.time <= inside.time < anchor.time + 60 * SECOND <= later.time)
    between = anchor_after(anchor, inside.price, inside.time)
    return between == anchor and anchor_after(between, later.price, later.time) == later

"""Which orders are accepted."""

from yobine_proofs.claims import assume, theorem
from yobine_spec.limits import Band, daily_band, in_band, is_base_price
from yobine_spec.matching import trade_price, trade_quantity
from yobine_spec.orders import (
    NO_FAULTS,
    Order,
    Side,
    Standing,
    cancel_faults,
    in_whole_lots,
    is_open,
    order_faults,
    within_limits,
)
from yobine_spec.tables import LimitTable, TickTable
from yobine_spec.ticks import on_grid
from yobine_spec.units import Price, Quantity


@theorem(within_limits, in_whole_lots, reach="every price and trading unit")
def the_limits_are_the_last_prices_accepted(
    ticks: TickTable, limits: LimitTable, base: Price, side: Side, lot: Quantity, other: Price
) -> bool:
    """One unit is accepted at either daily limit, and refused at any price beyond them."""
    assume(is_base_price(ticks, base) and lot > 0)
    band = daily_band(ticks, limits, base)
    assume(on_grid(ticks, band.lower) and on_grid(ticks, band.upper))  # as two theorems show
    at_both = all(
        is_accepted(ticks, band, lot, Order(side, limit, lot, 0))
        for limit in (band.lower, band.upper)
    )
    inside = band.lower <= other <= band.upper
    return at_both and (inside or not is_accepted(ticks, band, lot, Order(side, other, lot, 0)))


def is_accepted(ticks: TickTable, band: Band, lot: Quantity, order: Order) -> bool:
    """A new order passes the checks on its tick, limits and lot."""
    return order_faults(ticks, band, lot, order, Standing.UNUSED) == NO_FAULTS


@theorem(on_grid, within_limits, in_whole_lots, reach="any orders, band and trading unit")
def accepted_orders_make_only_valid_trades(
    ticks: TickTable, band: Band, lot: Quantity, incoming: Order, resting: Order
) -> bool:
    """A trade between accepted orders is for some shares, at a grid price within the limits."""
    assume(lot > 0 and resting.price is not None)
    assume(is_accepted(ticks, band, lot, incoming) and is_accepted(ticks, band, lot, resting))
    price = trade_price(resting)
    return trade_quantity(incoming, resting) > 0 and on_grid(ticks, price) and in_band(band, price)


@theorem(is_open, cancel_faults, reach="every state of an id")
def an_id_that_can_be_cancelled_cannot_be_reused(
    ticks: TickTable, band: Band, order: Order, standing: Standing
) -> bool:
    """No id is both free for a new order and open to a cancel, so a cancel names one order."""
    assume(cancel_faults(standing) == NO_FAULTS)
    return order_faults(ticks, band, 1, order, standing) != NO_FAULTS

"""A broker's own invariants: `yobine prove --claims examples/claims.py`."""

from yobine.claims import (
    YEN,
    LimitTable,
    Price,
    TickTable,
    assume,
    daily_band,
    in_band,
    is_base_price,
    lower_limit,
    on_grid,
    theorem,
    tick_size,
    upper_limit,
    witness,
)


@theorem(tick_size)
def a_tick_is_at_most_one_percent(ticks: TickTable, price: Price) -> bool:
    """From 100 yen up, a tick is no more than 1% of the price."""
    assume(price >= 100 * YEN)
    return 100 * tick_size(ticks, price) <= price


@theorem(upper_limit, lower_limit)
def our_collar_is_inside_the_band(
    ticks: TickTable, limits: LimitTable, base: Price, price: Price
) -> bool:
    """Up to a base of 100 million yen, a price within 10% of it is never refused for its limit."""
    assume(is_base_price(ticks, base) and base <= 100_000_000 * YEN)
    assume(on_grid(ticks, price) and price >= YEN and 10 * abs(price - base) <= base)
    return in_band(daily_band(ticks, limits, base), price)


@witness(lower_limit)
def no_price_halves_in_a_day(ticks: TickTable, limits: LimitTable, base: Price) -> bool:
    """From a base of 100 yen up, the lower limit is more than half the base."""
    assume(is_base_price(ticks, base) and base >= 100 * YEN)
    return 2 * lower_limit(limits, base, 1) > base

"""The trading rules: typed predicates, dated tables and the protocol's messages."""

# Importing a rule's module registers the rule, so the registry is whole once this package loads.
from yobine_spec import (  # noqa: F401
    allocation,
    amendments,
    bars,
    base_prices,
    calendar,
    closing,
    conditions,
    ex_dates,
    itayose,
    limits,
    maker_bounds,
    maker_conduct,
    market_making,
    matching,
    next_day,
    off_auction,
    orders,
    phases,
    priority,
    quotes,
    readings,
    short_sales,
    simultaneous,
    steps,
    ticks,
    views,
)

VERSION = "0.1.0"

"""The claims about the spec. Each file here mirrors the spec's file of the same name."""

from yobine_proofs.claims import Claim
from yobine_proofs.theorems import (
    allocation,
    amendments,
    bars,
    base_prices,
    closing,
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
    short_sales,
    simultaneous,
    steps,
    ticks,
    transitions,
)

_MODULES = (
    *(ticks, limits, steps, orders, priority, matching, amendments),
    *(itayose, simultaneous, phases, quotes, transitions, closing, next_day),
    *(base_prices, short_sales, allocation, off_auction, bars),
    *(market_making, maker_conduct, maker_bounds),
)
CLAIMS = tuple(
    claim for module in _MODULES for claim in vars(module).values() if isinstance(claim, Claim)
)

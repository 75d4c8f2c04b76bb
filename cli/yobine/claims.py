"""What a file for `yobine prove --claims` imports: the marks, the units and the rules on prices."""

from yobine_proofs.claims import assume, invariant, lemma, theorem, witness
from yobine_spec.limits import (
    Band,
    daily_band,
    in_band,
    is_base_price,
    limit_width,
    lower_limit,
    upper_limit,
)
from yobine_spec.matching import accepts, crosses
from yobine_spec.orders import Order, Side
from yobine_spec.priority import outranks
from yobine_spec.short_sales import is_a_trigger, trigger_price
from yobine_spec.steps import immediate_range, renewal_step, sweep_range
from yobine_spec.tables import LimitTable, TickTable
from yobine_spec.ticks import (
    ceil_to_tick,
    floor_to_tick,
    on_grid,
    tick_above,
    tick_below,
    tick_size,
)
from yobine_spec.units import YEN, Price, Quantity

__all__ = [
    "YEN",
    "Band",
    "LimitTable",
    "Order",
    "Price",
    "Quantity",
    "Side",
    "TickTable",
    "accepts",
    "assume",
    "ceil_to_tick",
    "crosses",
    "daily_band",
    "floor_to_tick",
    "immediate_range",
    "in_band",
    "invariant",
    "is_a_trigger",
    "is_base_price",
    "lemma",
    "limit_width",
    "lower_limit",
    "on_grid",
    "outranks",
    "renewal_step",
    "sweep_range",
    "theorem",
    "tick_above",
    "tick_below",
    "tick_size",
    "trigger_price",
    "upper_limit",
    "witness",
]

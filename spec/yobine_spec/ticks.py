"""The tick grid (呼値の単位): the prices that an order may carry."""

from yobine_spec.registry import rule
from yobine_spec.sources import NAGOYA_2009, SAPPORO_2009, TSE_GUIDE
from yobine_spec.tables import TickRow, TickTable
from yobine_spec.units import Price


def in_tick_row(row: TickRow, price: Price) -> bool:
    """A tick row runs from above one bound (超) up to and including the next (以下)."""
    return row.above < price and (row.up_to is None or price <= row.up_to)


@rule("ticks.size", NAGOYA_2009.clause("II.2(1), annex 1"), SAPPORO_2009.clause("II.2(1), annex 1"))
def tick_size(ticks: TickTable, price: Price) -> Price:
    """A price takes the tick of its own row, and a row includes its upper bound."""
    for row in ticks.rows:
        if in_tick_row(row, price):
            return row.tick
    raise ValueError("no row of the tick table holds this price")


@rule(
    "ticks.grid",
    TSE_GUIDE.clause("Q6"),
    NAGOYA_2009.clause("II.2(1), annex 1"),
    SAPPORO_2009.clause("II.2(1), annex 1"),
)
def on_grid(ticks: TickTable, price: Price) -> bool:
    """An order's price is a positive whole multiple of the tick at that price."""
    return price > 0 and price % tick_size(ticks, price) == 0


def ceil_to_tick(ticks: TickTable, price: Price) -> Price:
    """The lowest grid price at or above a positive price."""
    return price + -price % tick_size(ticks, price)


def floor_to_tick(ticks: TickTable, price: Price) -> Price:
    """The highest grid price at or below a positive price; 0 when the grid starts above it."""
    return price - price % tick_size(ticks, price)


def tick_above(ticks: TickTable, price: Price) -> Price:
    """The next grid price up."""
    return ceil_to_tick(ticks, price + 1)


def tick_below(ticks: TickTable, price: Price) -> Price:
    """The next grid price down; 0 when there is none."""
    return floor_to_tick(ticks, price - 1) if price > 1 else 0

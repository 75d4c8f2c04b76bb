"""Daily price limits (制限値幅): the band around the base price (基準値段)."""

from typing import Final

from msgspec import Struct

from yobine_spec.evidence import Evidence
from yobine_spec.registry import rule
from yobine_spec.sources import (
    CLICK_2015,
    NAGOYA_2009,
    SAPPORO_2009,
    SAPPORO_2013,
    TSE_2023,
    TSE_2025,
    TSE_FAQ,
    TSE_GUIDE,
)
from yobine_spec.tables import LimitRow, LimitTable, TickTable
from yobine_spec.ticks import ceil_to_tick, on_grid
from yobine_spec.units import YEN, Price

LOWEST_PRICE: Final = 1 * YEN


class Band(Struct, frozen=True):
    """A run of prices, both ends included."""

    lower: Price
    upper: Price


def in_band(band: Band, price: Price) -> bool:
    """The price is at either end of the range, or between them."""
    return band.lower <= price <= band.upper


def clamped(band: Band, price: Price) -> Price:
    return min(max(price, band.lower), band.upper)


def in_limit_row(row: LimitRow, price: Price) -> bool:
    """A limit row runs from one bound (以上) to below the next (未満): unlike a tick row."""
    return row.at_least <= price and (row.below is None or price < row.below)


def limit_row(limits: LimitTable, price: Price) -> LimitRow:
    for row in limits.rows:
        if in_limit_row(row, price):
            return row
    raise ValueError("no row of the limit table holds this price")


@rule(
    "limits.base",
    TSE_GUIDE.clause("Q8"),
    SAPPORO_2013.clause("呼値の制限値幅に関する規則, annex, note 1"),
)
def is_base_price(ticks: TickTable, base: Price) -> bool:
    """A base price is itself a price at which the issue can trade."""
    return base >= LOWEST_PRICE and on_grid(ticks, base)


@rule(
    "limits.width",
    NAGOYA_2009.clause("II.2(2), annex 2"),
    SAPPORO_2009.clause("II.2(2), annex 2"),
    TSE_GUIDE.clause("Q7"),
)
def limit_width(limits: LimitTable, base: Price) -> Price:
    """The limit width is that of the base price's row, and a row excludes its upper bound."""
    return limit_row(limits, base).width


@rule("limits.widening", TSE_2023.clause("code 3558"), evidence=Evidence.OBSERVED)
def widened_width(limits: LimitTable, base: Price, multiple: int) -> Price:
    """Widening multiplies the width on one side, and leaves the other side as it was."""
    return limit_width(limits, base) * multiple


@rule(
    "limits.upper",
    TSE_2025.clause("code 1469"),
    TSE_2023.clause("code 3558"),
    evidence=Evidence.OBSERVED,
)
def upper_limit(ticks: TickTable, limits: LimitTable, base: Price, multiple: int) -> Price:
    """The day's highest price is the base plus its width, raised to the tick at that sum."""
    return ceil_to_tick(ticks, base + widened_width(limits, base, multiple))


@rule(
    "limits.floor",
    CLICK_2015.clause(None),
    TSE_FAQ.clause("Abolition of Daily Price Limit"),
    evidence=Evidence.OBSERVED,
)
def floored(price: Price) -> Price:
    """No limit lies below 1 yen, even where the tick is a tenth of a yen."""
    return max(price, LOWEST_PRICE)


@rule("limits.lower", TSE_GUIDE.clause("Q7"))
def lower_limit(limits: LimitTable, base: Price, multiple: int) -> Price:
    """The day's lowest price is the base less its width.

    It is not rounded. No table in force needs that and no source gives a direction, so a table
    that puts this price off the grid fails its proof instead of getting an invented rule.
    """
    return floored(base - widened_width(limits, base, multiple))


def daily_band(
    ticks: TickTable, limits: LimitTable, base: Price, widen_upper: int = 1, widen_lower: int = 1
) -> Band:
    return Band(
        lower=lower_limit(limits, base, widen_lower),
        upper=upper_limit(ticks, limits, base, widen_upper),
    )

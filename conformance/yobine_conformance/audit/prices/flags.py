"""Limit flags (ストップ高・ストップ安), against the limits that the rules give."""

from yobine_conformance.audit.actions import Action
from yobine_conformance.audit.prices.bands import Bar
from yobine_conformance.audit.prices.bases import band_of
from yobine_spec.limits import Band
from yobine_spec.units import Price, show_yen


def wrong_flag(
    bar: Bar, base: Price, table: str | None, action: Action
) -> tuple[Price, str] | None:
    """The upper limit's rounding goes by the tick table, so any that the prices fit will do."""
    kinds = bar.day.grids.kinds(bar.tables)
    kinds = [bar.day.kind(table)] if not kinds or table in kinds else kinds
    faults = [_against(bar, band_of(bar.day.rules(kind), base, action.widening)) for kind in kinds]
    return faults[0] if all(faults) else None


def _against(bar: Bar, band: Band) -> tuple[Price, str] | None:
    upper, lower = bar.flags or (None, None)
    ends = (
        ("upper", upper, "high", bar.high, band.upper),
        ("lower", lower, "low", bar.low, band.lower),
    )
    for side, flag, name, price, limit in ends:
        if flag is not None and flag != (price == limit):
            said = f"The {side} flag is {'set' if flag else 'not set'}"
            return (
                price,
                f"{said}, but the {name} is {show_yen(price)} and the limit {show_yen(limit)}",
            )
    return None

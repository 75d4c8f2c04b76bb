"""The two kinds of price table. A row's upper bound is None when it has none."""

from msgspec import Struct

from yobine_spec.units import Price


class TickRow(Struct, frozen=True):
    above: Price
    up_to: Price | None
    tick: Price


class TickTable(Struct, frozen=True):
    """呼値の単位."""

    name: str
    rows: tuple[TickRow, ...]

    @property
    def edges(self) -> tuple[Price, ...]:
        return tuple(row.up_to for row in self.rows if row.up_to is not None)


class LimitRow(Struct, frozen=True):
    at_least: Price
    below: Price | None
    width: Price
    step: Price


class LimitTable(Struct, frozen=True):
    """制限値幅 and 更新値幅, which the notices print as one table."""

    name: str
    rows: tuple[LimitRow, ...]

    @property
    def edges(self) -> tuple[Price, ...]:
        return tuple(row.below for row in self.rows if row.below is not None)


Table = TickTable | LimitTable

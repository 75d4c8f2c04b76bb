"""The shapes of a rulebook's TOML files."""

from datetime import date, time
from typing import Annotated, Generic, TypeVar

from msgspec import Meta, Struct, field

from yobine_spec.evidence import Evidence
from yobine_spec.variants import (
    Annex,
    BondBase,
    ConditionC,
    ContinuousQuote,
    Dealing,
    MakerPriority,
    PriceTest,
    StopAllocation,
)

T = TypeVar("T")

USUAL_KINDS = ("general", "fine", "etf")
NAME = r"\w[\w.-]*"

_Name = Annotated[str, Meta(pattern=rf"^{NAME}\Z")]
_Minutes = Annotated[int, Meta(ge=1, le=120)]
_Count = Annotated[int, Meta(ge=1, le=100)]


class _Strict(Struct, forbid_unknown_fields=True):
    """A misspelt key is an error, so that an edit cannot silently do nothing."""


class Cite(_Strict):
    source: str
    clause: str | None = None


class Graded(_Strict, kw_only=True):
    evidence: Evidence
    cite: tuple[Cite, ...] = ()
    note: str | None = None


class Entry(Graded, Generic[T]):
    start: date = field(name="from")
    use: T


class Manifest(_Strict):
    format: int
    tables: dict[str, object]


class TickLists(_Strict):
    general: list[Entry[str]]
    fine: list[Entry[str]] = []
    etf: list[Entry[str]] = []
    other: Annotated[dict[_Name, list[Entry[str]]], Meta(max_length=20)] = {}
    """Apart from the rest, so that a misspelt kind is not taken for a new one."""

    def __post_init__(self) -> None:
        if clash := self.other.keys() & set(USUAL_KINDS):
            raise ValueError(f"ticks.{min(clash)} does not go under other")


class WrittenHours(_Strict):
    morning: tuple[time, time]
    afternoon: tuple[time, time]


class WrittenAcceptance(_Strict):
    morning: time
    afternoon: time


class VariantLists(_Strict):
    hours: list[Entry[WrittenHours]]
    acceptance: list[Entry[WrittenAcceptance]]
    half_days: list[Entry[bool]]
    pre_closing_minutes: list[Entry[Annotated[int, Meta(ge=0, le=120)]]]
    halt_minutes: list[Entry[_Minutes]]
    entry_flag: list[Entry[bool]]
    ioc: list[Entry[bool]]
    itayose: list[Entry[ConditionC]]
    simultaneous: list[Entry[Dealing]]
    renewal_minutes: list[Entry[_Minutes]]
    continuous_quote: list[Entry[ContinuousQuote]]
    closing_steps: list[Entry[_Count]]
    stop_allocation: list[Entry[StopAllocation]]
    special_execution: list[Entry[bool]]
    widening: list[Entry[Annotated[int, Meta(ge=2, le=100)]]]
    widening_days: list[Entry[_Count]]
    short_sales: list[Entry[PriceTest]]
    base_annex: list[Entry[Annex]]
    bond_base: list[Entry[BondBase]]


class MakerLists(_Strict):
    priority: list[Entry[MakerPriority]]
    private_orders: list[Entry[bool]]
    small_orders: list[Entry[bool]]
    prohibitions: list[Entry[bool]]
    halt_changes: list[Entry[bool]]
    widths_either_way: list[Entry[bool]]
    halt_minutes: list[Entry[_Minutes]]
    halt_percent: list[Entry[Annotated[int, Meta(ge=1, le=99)]]]


class WrittenWindow(_Strict):
    opens: time
    closes: time
    amendable: bool | None = None

    def __post_init__(self) -> None:
        if self.opens >= self.closes:
            raise ValueError("the window does not open before it closes")


class WrittenBuyback(WrittenWindow):
    withdrawable: bool | None = None


class WrittenDistribution(WrittenWindow):
    bars: bool | None = None


class OffAuctionLists(_Strict):
    buyback: list[Entry[WrittenBuyback]] = []
    distribution: list[Entry[WrittenDistribution]] = []


class VenueFile(_Strict):
    first_day: date
    last_day: date
    ticks: TickLists
    limits: list[Entry[str]]
    variants: VariantLists | None = None
    market_making: MakerLists | None = None
    off_auction: OffAuctionLists = field(default_factory=OffAuctionLists)
    facts: Annotated[dict[_Name, list[Entry[str]]], Meta(max_length=100)] = {}

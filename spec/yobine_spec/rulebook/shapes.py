"""The shapes of a rulebook's TOML files."""

from datetime import date, time
from typing import Annotated, Any, Generic, TypeVar

from msgspec import NODEFAULT, Meta, Struct, defstruct, field
from msgspec.structs import fields

from yobine_spec.evidence import Evidence
from yobine_spec.variants import Acceptance, Hours, MakerVariants, Variants

T = TypeVar("T")

USUAL_KINDS = ("general", "fine", "etf")
NAME = r"\w[\w.-]*"

_Name = Annotated[str, Meta(pattern=rf"^{NAME}\Z")]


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


def _lists_of(forms: type[Struct]) -> Any:
    """A dated list for each field. One that has a default may be left out."""
    written = {Hours: WrittenHours, Acceptance: WrittenAcceptance}
    entry: Any = Entry
    each: Any = list
    lists: list[Any] = [
        (one.name, each[entry[written.get(one.type, one.type)]], NODEFAULT if one.required else [])
        for one in fields(forms)
    ]
    return defstruct(f"{forms.__name__}Lists", lists, bases=(_Strict,))


VariantLists: Any = _lists_of(Variants)
MakerLists: Any = _lists_of(MakerVariants)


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

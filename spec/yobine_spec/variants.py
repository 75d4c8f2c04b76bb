"""The forms that the rules have taken over time. The rulebook says which was in force when."""

from enum import StrEnum
from typing import Annotated

from msgspec import Meta, Struct

from yobine_spec.units import Time

Minutes = Annotated[int, Meta(ge=1, le=120)]
Count = Annotated[int, Meta(ge=1, le=100)]


class ConditionC(StrEnum):
    """What itayose's condition c asks, beyond one side filling in full at the price."""

    OTHER_SIDE_TRADES = "other_side_trades"
    ONE_SIDE_FILLS = "one_side_fills"


class Dealing(StrEnum):
    """How an execution is shared among simultaneous orders (同時呼値)."""

    FOUR_PASSES = "four_passes"
    UNIT_BY_UNIT = "unit_by_unit"


class StopAllocation(StrEnum):
    """How much the thin side must offer for a stop allocation (ストップ配分)."""

    UNIT_FOR_EACH = "unit_for_each"
    ONE_UNIT = "one_unit"


class ContinuousQuote(StrEnum):
    """What brings on a continuous execution quote (連続約定気配). Each adds to the one before."""

    NONE = "none"
    SINGLE_ORDER = "single_order"
    MULTI_ORDER = "multi_order"
    LASTING = "lasting"


class PriceTest(StrEnum):
    """When the short-sale price test applies."""

    ALWAYS = "always"
    AFTER_A_TRIGGER = "after_a_trigger"


class Annex(StrEnum):
    """The edition of the formulas for a base price (基準値段算出に関する表)."""

    OLD = "old"
    REVISED = "revised"


class BondBase(StrEnum):
    LAST_PRICE = "last_price"
    REFERENCE_PRICE = "reference_price"


class MakerPriority(StrEnum):
    TIME_ONLY = "time_only"
    PRICE_FIRM_TIME = "price_firm_time"


class MakerVariants(Struct, frozen=True):
    """One field for each list under `market_making` in a venue's file."""

    priority: MakerPriority
    private_orders: bool
    small_orders: bool
    prohibitions: bool
    halt_changes: bool
    widths_either_way: bool
    halt_minutes: Minutes
    halt_percent: Annotated[int, Meta(ge=1, le=99)]


class Terms(Struct, frozen=True):
    """Of a venue's buybacks, or of its distributions. None is what no source says."""

    opens: Time
    closes: Time
    amendable: bool | None = None
    withdrawable: bool | None = None
    bars: bool | None = None


class Hours(Struct, frozen=True):
    """立会時間."""

    morning_open: Time
    morning_close: Time
    afternoon_open: Time
    afternoon_close: Time


class Acceptance(Struct, frozen=True):
    """When each session starts to take orders."""

    morning: Time
    afternoon: Time


class Variants(Struct, frozen=True):
    """One field for each list under `variants` in a venue's file.

    A new field needs a default: the form that held before, which a venue with no such list keeps.
    Rulebooks that users have stored then go on loading.
    """

    hours: Hours
    acceptance: Acceptance
    half_days: bool
    pre_closing_minutes: Annotated[int, Meta(ge=0, le=120)]
    halt_minutes: Minutes
    entry_flag: bool
    ioc: bool
    itayose: ConditionC
    simultaneous: Dealing
    renewal_minutes: Minutes
    continuous_quote: ContinuousQuote
    closing_steps: Count
    stop_allocation: StopAllocation
    special_execution: bool
    widening: Annotated[int, Meta(ge=2, le=100)]
    """The multiple by which the exchange widens a limit."""
    widening_days: Count
    short_sales: PriceTest
    base_annex: Annex
    bond_base: BondBase

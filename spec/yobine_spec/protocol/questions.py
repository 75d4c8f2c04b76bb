"""The questions, which keep no state, and their answers."""

import datetime
from decimal import Decimal
from typing import Literal

from msgspec import Struct

from yobine_spec.allocation import Account
from yobine_spec.bars import Acquired
from yobine_spec.base_prices import Security
from yobine_spec.off_auction import Kind
from yobine_spec.orders import Side
from yobine_spec.protocol.makers import (
    AskConvertibleWidth,
    AskPermitted,
    PermittedReply,
    WidthReply,
)
from yobine_spec.protocol.wire import GENERAL, Operation

Occasion = Literal["listing", "spin_off", "other"]


class AskTick(Operation, frozen=True, tag="tick"):
    venue: str
    date: datetime.date
    price: Decimal
    tick_table: str = GENERAL


class AskBand(Operation, frozen=True, tag="band"):
    venue: str
    date: datetime.date
    base: Decimal
    tick_table: str = GENERAL
    widen_upper: int = 1
    widen_lower: int = 1


class CallOrder(Struct, frozen=True, gc=False):
    id: str
    side: Side
    price: Decimal | None
    qty: int
    participant: str


class AskItayose(Operation, frozen=True, tag="itayose"):
    venue: str
    date: datetime.date
    reference: Decimal
    lot: int
    orders: tuple[CallOrder, ...]
    tick_table: str = GENERAL


class AskBasePrice(Operation, frozen=True, tag="base_price"):
    venue: str
    date: datetime.date
    last: Decimal | None = None
    tick_table: str = GENERAL
    dividend: Decimal | None = None
    split: str | None = None
    allotment: str | None = None
    payment: Decimal | None = None
    consolidation: str | None = None
    # From here on, only for an engine that claims special_bases.
    quote: Decimal | None = None
    warrants: str | None = None
    exercise_price: Decimal | None = None
    previous_dividend: Decimal | None = None
    change_expected: bool = False
    confirmed_dividend: Decimal | None = None
    security: Security = Security.SHARE
    occasion: Occasion | None = None
    reference_price: Decimal | None = None
    first_price: Decimal | None = None
    decided: Decimal | None = None


class AskShortSale(Operation, frozen=True, tag="short_sale"):
    venue: str
    date: datetime.date
    base: Decimal | None
    """None for a new listing, whose base is its first price."""
    restricted: bool
    trades: tuple[Decimal, ...]
    price: Decimal | None
    tick_table: str = GENERAL
    exempt: bool = False
    unclassified: bool = False


class Application(Struct, frozen=True, gc=False, omit_defaults=True):
    id: str
    participant: str
    account: Account
    qty: int
    customer: str | None = None


class AskAllocation(Operation, frozen=True):
    venue: str
    date: datetime.date
    total: int
    lot: int
    applications: tuple[Application, ...]
    tick_table: str = GENERAL
    cap: int | None = None


class AskBuyback(AskAllocation, frozen=True, tag="buyback"):
    pass


class AskDistribution(AskAllocation, frozen=True, tag="distribution"):
    pass


def asked_allocation(kind: Kind) -> type[AskBuyback] | type[AskDistribution]:
    return AskBuyback if kind is Kind.BUYBACK else AskDistribution


class Disclosure(Struct, frozen=True):
    date: datetime.date
    basket: bool = False


class Acquisition(Struct, frozen=True):
    date: datetime.date
    how: Acquired


class AskEligibility(Operation, frozen=True, tag="eligibility"):
    venue: str
    date: datetime.date
    abnormal: bool
    acquisitions: tuple[Acquisition, ...]
    disclosures: tuple[Disclosure, ...] = ()
    previous: datetime.date | None = None
    unsold: int = 0
    total: int | None = None
    last: Decimal | None = None
    price: Decimal | None = None
    tick_table: str = GENERAL


Question = (
    AskTick
    | AskBand
    | AskItayose
    | AskBasePrice
    | AskShortSale
    | AskBuyback
    | AskDistribution
    | AskEligibility
    | AskPermitted
    | AskConvertibleWidth
)


class TickReply(Struct, frozen=True):
    tick: Decimal
    on_grid: bool


class BandReply(Struct, frozen=True):
    lower: Decimal
    upper: Decimal
    step: Decimal


class ItayoseReply(Struct, frozen=True):
    price: Decimal | None
    fills: dict[str, int]


class BaseReply(Struct, frozen=True):
    base: Decimal


class ShortSaleReply(Struct, frozen=True):
    allowed: bool


class AllocationReply(Struct, frozen=True):
    fills: dict[str, int]


class EligibilityReply(Struct, frozen=True):
    bars: dict[str, datetime.date | None]
    """Each that applies, with the first business day that is clear of it if time clears it."""


Answer = (
    TickReply
    | BandReply
    | ItayoseReply
    | BaseReply
    | ShortSaleReply
    | AllocationReply
    | EligibilityReply
    | PermittedReply
    | WidthReply
)

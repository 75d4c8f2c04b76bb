"""The engine protocol's requests and replies. Prices here are yen, as on the wire."""

import datetime
from decimal import Decimal
from typing import Final, Literal

from msgspec import Struct

from yobine_spec.allocation import Account
from yobine_spec.bars import Acquired
from yobine_spec.base_prices import Security
from yobine_spec.conditions import Condition
from yobine_spec.maker_messages import (
    AskConvertibleWidth,
    AskPermitted,
    HaltTerms,
    MakerCommand,
    PermittedReply,
    SeenOrder,
    SeenQuote,
    WidthReply,
)
from yobine_spec.off_auction import Kind
from yobine_spec.orders import Side
from yobine_spec.quotes import Quote, QuoteKind
from yobine_spec.short_sales import Short
from yobine_spec.units import to_yen
from yobine_spec.wire import Happening, Operation

PROTOCOL_VERSION: Final = 1
GENERAL: Final = "general"
CAPABILITIES: Final = (
    *("tick", "band", "itayose", "matching", "market_orders", "amend", "order_checks"),
    *("trading_day", "halts", "next_day", "base_price", "special_bases"),
    *("short_sale", "short_selling", "short_flags"),
    *("buyback", "distribution", "window", "eligibility"),
    *("market_making", "order_views", "maker_controls", "maker_rules"),
)

Entry = Literal["automatic", "manual"]
Occasion = Literal["listing", "spin_off", "other"]


class Hello(Operation, frozen=True, tag="hello"):
    protocol: int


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


class Start(Operation, frozen=True, tag="start"):
    venue: str
    date: datetime.date
    base: Decimal
    lot: int
    tick_table: str = GENERAL
    time: str | None = None
    last: Decimal | None = None
    widen_upper: int = 1
    widen_lower: int = 1
    short_restricted: bool = False
    primary: bool = True
    market_makers: tuple[str, ...] = ()
    halt: HaltTerms | None = None


class NewOrder(Operation, frozen=True, tag="order"):
    time: str
    id: str
    side: Side
    price: Decimal | None
    qty: int
    participant: str
    entry: Entry | None = None
    condition: Condition | None = None
    short: Short | None = None


class Cancel(Operation, frozen=True, tag="cancel"):
    time: str
    id: str


class Amend(Operation, frozen=True, tag="amend"):
    time: str
    id: str
    price: Decimal | None = None
    qty: int | None = None


class Clock(Operation, frozen=True, tag="clock"):
    time: str


class Halt(Operation, frozen=True, tag="halt"):
    time: str
    disclosed: bool = False
    """The news is out as of now, so trading restarts by itself."""


class Resume(Operation, frozen=True, tag="resume"):
    time: str


class NextDay(Operation, frozen=True, tag="next_day"):
    base: Decimal | None = None
    primary_triggered: bool = False


class File(Operation, frozen=True, tag="file"):
    id: str
    kind: Kind
    venue: str
    date: datetime.date
    total: int
    lot: int
    last: Decimal
    price: Decimal
    cap: int | None = None


class Apply(Operation, frozen=True, tag="apply"):
    time: str
    id: str
    participant: str
    account: Account
    qty: int
    customer: str | None = None


class Withdraw(Operation, frozen=True, tag="withdraw"):
    time: str
    delisting_risk: bool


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
Command = NewOrder | Cancel | Amend | Clock | Halt | Resume
Request = Hello | Question | Start | NextDay | Command | File | Apply | Withdraw | MakerCommand


class Accepted(Happening, frozen=True, tag="accepted"):
    id: str


class Cancelled(Happening, frozen=True, tag="cancelled"):
    id: str


class Amended(Happening, frozen=True, tag="amended"):
    id: str


class Expired(Happening, frozen=True, tag="expired"):
    id: str


class Rejected(Happening, frozen=True, tag="rejected"):
    id: str
    reason: str
    also: tuple[str, ...] = ()
    """Further reasons that apply, any of which an engine may give instead."""


class Trade(Happening, frozen=True, tag="trade"):
    price: Decimal
    qty: int
    buy: str
    sell: str
    time: str | None = None


class Quoted(Happening, frozen=True, tag="quote"):
    kind: QuoteKind
    side: Side
    price: Decimal
    time: str | None = None


def announced(quote: Quote, time: str | None = None) -> Quoted:
    return Quoted(quote.kind, quote.side, to_yen(quote.price), time)


class QuoteCleared(Happening, frozen=True, tag="quote_cleared"):
    time: str | None = None


class NewDay(Happening, frozen=True, tag="new_day"):
    date: datetime.date
    base: Decimal
    lower: Decimal
    upper: Decimal


class Allocated(Happening, frozen=True, tag="allocated"):
    participant: str
    qty: int
    price: Decimal


Acknowledgement = Accepted | Cancelled | Amended | Rejected
Event = Acknowledgement | Expired | Trade | Quoted | QuoteCleared | NewDay | Allocated


class Greeting(Struct, frozen=True):
    name: str
    version: str
    capabilities: tuple[str, ...]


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


class Events(Struct, frozen=True):
    events: tuple[Event, ...]


class ViewReply(Struct, frozen=True, forbid_unknown_fields=True):
    events: tuple[Event, ...]
    orders: tuple[SeenOrder, ...]
    quotes: tuple[SeenQuote, ...]


class Problem(Struct, frozen=True):
    code: str
    message: str


class ErrorReply(Struct, frozen=True):
    error: Problem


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
Reply = Greeting | Answer | Events | ViewReply | ErrorReply

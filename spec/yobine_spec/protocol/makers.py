"""The protocol's requests and replies for JASDAQ's market-making system."""

import datetime
from decimal import Decimal
from typing import Literal

from msgspec import Struct

from yobine_spec.maker_conduct import Measure, Misconduct, Route
from yobine_spec.orders import Side
from yobine_spec.protocol.wire import GENERAL, Operation

Desk = Literal["market_making", "other"]


class HaltTerms(Struct, frozen=True, omit_defaults=True):
    """What is left out stays as it is."""

    minutes: int | None = None
    lower: Decimal | None = None
    upper: Decimal | None = None
    no_matching: tuple[str, str] | None = None


class MakerQuote(Operation, frozen=True, tag="maker_quote"):
    time: str
    id: str
    participant: str
    side: Side
    price: Decimal
    qty: int


class View(Operation, frozen=True, tag="view"):
    time: str
    participant: str
    desk: Desk


class Finding(Operation, frozen=True, tag="finding"):
    time: str
    id: str
    participant: str
    act: Misconduct


class Sanction(Operation, frozen=True, tag="sanction"):
    time: str
    id: str
    participant: str
    measure: Measure


class ChangeHalt(Operation, frozen=True, tag="change_halt"):
    time: str
    id: str
    unruly: bool
    halt: HaltTerms


MakerCommand = MakerQuote | View | Finding | Sanction | ChangeHalt


class _Act(Struct, frozen=True, tag_field="kind", omit_defaults=True):
    pass


class Qualifying(_Act, frozen=True, tag="qualify"):
    short_of_capital: bool
    depository_participant: bool


class Withdrawing(_Act, frozen=True, tag="withdraw_freely"):
    declared_period: bool
    underwriter: bool
    tender_agent: bool


class Routing(_Act, frozen=True, tag="route"):
    units: int
    limit: bool
    route: Route
    excepted: bool = False


class BuyingOwnShares(_Act, frozen=True, tag="buy_own_shares"):
    route: Route


class Reporting(_Act, frozen=True, tag="report"):
    reported: datetime.date
    particulars: datetime.date


class ChangingWidth(_Act, frozen=True, tag="change_width"):
    unruly: bool
    width: Decimal
    new_width: Decimal


Act = Qualifying | Withdrawing | Routing | BuyingOwnShares | Reporting | ChangingWidth


class AskPermitted(Operation, frozen=True, tag="permitted"):
    venue: str
    date: datetime.date
    act: Act
    tick_table: str = GENERAL


class AskConvertibleWidth(Operation, frozen=True, tag="convertible_width"):
    venue: str
    date: datetime.date
    conversion_price: Decimal
    share_width: Decimal | None = None
    share_price: Decimal | None = None
    tick_table: str = GENERAL


class PermittedReply(Struct, frozen=True):
    allowed: bool


class WidthReply(Struct, frozen=True):
    width: Decimal


# Elsewhere unknown fields are ignored. Here any of them could be the leak.
class SeenOrder(Struct, frozen=True, omit_defaults=True, forbid_unknown_fields=True):
    side: Side
    price: Decimal
    qty: int
    id: str | None = None


class SeenQuote(Struct, frozen=True, forbid_unknown_fields=True):
    side: Side
    price: Decimal
    qty: int

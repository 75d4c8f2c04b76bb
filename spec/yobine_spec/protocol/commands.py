"""The requests that begin a trading day or a window, and those that act in one."""

import datetime
from decimal import Decimal
from typing import Literal

from yobine_spec.allocation import Account
from yobine_spec.conditions import Condition
from yobine_spec.off_auction import Kind
from yobine_spec.orders import Side
from yobine_spec.protocol.makers import (
    HaltTerms,
)
from yobine_spec.protocol.wire import GENERAL, Operation
from yobine_spec.short_sales import Short

EntryFlag = Literal["automatic", "manual"]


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
    entry: EntryFlag | None = None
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


Command = NewOrder | Cancel | Amend | Clock | Halt | Resume

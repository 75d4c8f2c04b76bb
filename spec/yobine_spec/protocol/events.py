"""What an engine says has happened."""

import datetime
from decimal import Decimal

from msgspec import Struct

from yobine_spec.orders import Side
from yobine_spec.protocol.wire import Happening
from yobine_spec.quotes import Quote, QuoteKind
from yobine_spec.units import to_yen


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


class Events(Struct, frozen=True):
    events: tuple[Event, ...]

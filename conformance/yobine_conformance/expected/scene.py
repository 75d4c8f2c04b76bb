"""The book that a script's last request meets, as the reference engine has it."""

from collections.abc import Iterator, Sequence
from decimal import Decimal
from typing import Literal

from msgspec import Struct

from yobine_engine.maker_market import MakerMarket
from yobine_engine.market import Market
from yobine_engine.reference import Reference
from yobine_engine.ticket import Ticket
from yobine_spec.orders import Order, Side
from yobine_spec.protocol.commands import File, Start
from yobine_spec.protocol.events import Quoted
from yobine_spec.protocol.messages import Request
from yobine_spec.protocol.questions import AskItayose, Question
from yobine_spec.rulebook.model import Rulebook
from yobine_spec.units import to_yen


class Posted(Struct, frozen=True):
    id: str
    side: Side
    price: Decimal | None
    qty: int
    kind: Literal["order", "maker_quote"] = "order"
    condition: str | None = None


class Scene(Struct, frozen=True):
    book: tuple[Posted, ...] = ()
    """At each price, in the order of the queue; where no one order is first, as entered."""
    last: Decimal | None = None
    base: Decimal | None = None
    quote: Quoted | None = None
    limits: tuple[Decimal, Decimal] | None = None


def scene_before(rulebook: Rulebook, script: Sequence[Request]) -> Scene | None:
    """None when the last request meets no book."""
    *earlier, last = script
    if isinstance(last, AskItayose):
        return Scene(tuple(Posted(o.id, o.side, o.price, o.qty) for o in last.orders))
    if isinstance(last, Question | Start | File):
        return None
    reference = Reference(rulebook)
    for request in earlier:
        reference.respond(request)
    match reference.begun:
        case Market() as market:
            return scene_of(market)
        case MakerMarket() as market:
            return Scene(tuple(_among_makers(market)))
    return None


def scene_of(market: Market) -> Scene:
    traded = None if market.floor.traded is None else market.last
    return Scene(tuple(_in_a_day(market)), traded, market.base, market.quote, market.limits)


def _in_a_day(market: Market) -> Iterator[Posted]:
    book = market.floor.book
    queued = {ticket: order for side in Side for ticket, order in book.queue(side)}
    for_the_close = {t: t.order for t in book.tickets.values() if t not in queued}
    return (_posted(ticket, order) for ticket, order in (queued | for_the_close).items())


def _among_makers(market: MakerMarket) -> Iterator[Posted]:
    for ticket in sorted(market.book.tickets.values(), key=lambda one: one.order.arrival):
        yield _posted(ticket, ticket.order, is_quote=market.book.interest(ticket).is_quote)


def _posted(ticket: Ticket, order: Order, *, is_quote: bool = False) -> Posted:
    price = None if order.price is None else to_yen(order.price)
    terms = ticket.id, order.side, price, order.qty
    return Posted(*terms, "maker_quote" if is_quote else "order", ticket.condition)

"""A finding's last request on a price ladder: the book that it meets, and both replies."""

from collections import defaultdict
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, field
from decimal import Decimal
from itertools import groupby
from typing import Literal, NamedTuple

from yobine.reports.exhibit import Said, abridged, received_reply, set_against
from yobine.reports.language import Say
from yobine.reports.message_text import event_text, quote_name, reply_texts, seen_text
from yobine_conformance.certifying.certificate import Finding
from yobine_conformance.expected.scene import Posted, Scene, scene_before
from yobine_spec.orders import Side
from yobine_spec.protocol.commands import Amend, Cancel, NewOrder
from yobine_spec.protocol.events import Event, Events, NewDay, Quoted, Trade
from yobine_spec.protocol.makers import MakerQuote
from yobine_spec.protocol.messages import Reply, Request, ViewReply
from yobine_spec.protocol.questions import (
    AskBand,
    AskBasePrice,
    AskItayose,
    AskShortSale,
    BandReply,
    BaseReply,
    ItayoseReply,
    ShortSaleReply,
)
from yobine_spec.rulebook.model import Rulebook

Place = Decimal | None
"""A price, or None for the market orders' rung."""
Role = Literal["resting", "arriving", "leaving", "more"]
_Placed = Iterator[tuple[Place, str]]

_MOST_RUNGS = 12
_MOST_IN_A_CELL = 6


class Lot(NamedTuple):
    text: str
    role: Role


@dataclass
class Rung:
    price: str = ""
    sell: list[Lot] = field(default_factory=list)
    buy: list[Lot] = field(default_factory=list)
    marks: list[str] = field(default_factory=list)
    expected: list[Said] = field(default_factory=list)
    received: list[Said] = field(default_factory=list)

    @property
    def differs(self) -> bool:
        return any(said.differs for said in (*self.expected, *self.received))

    @property
    def has_orders(self) -> bool:
        return bool(self.sell or self.buy)


def case_ladder(finding: Finding, rulebook: Rulebook, say: Say) -> list[Rung]:
    """Market orders, then the highest price first. Empty where no ladder would say anything."""
    request, scene = finding.script[-1], scene_before(rulebook, finding.script) or Scene()
    orders = list(_orders(scene, request))
    rungs: dict[Place, Rung] = defaultdict(Rung)
    for order, role in orders:
        rung = rungs[order.price]
        (rung.sell if order.side is Side.SELL else rung.buy).append(Lot(_lot(order, say), role))
    places = {order.id: order.price for order, _ in orders}
    _add_replies(rungs, finding, places, say)
    if not rungs:
        return []
    for place, mark in [*_asked(request, say), *_standing(scene, list(filter(None, rungs)), say)]:
        rungs[place].marks.append(mark)
    return list(_drawn(rungs, say))


def _orders(scene: Scene, request: Request) -> Iterator[tuple[Posted, Role]]:
    named = request.id if isinstance(request, Amend | Cancel) else None
    yield from ((one, "leaving" if one.id == named else "resting") for one in scene.book)
    match request:
        case NewOrder(id=id, side=side, price=price, qty=qty):
            yield Posted(id, side, price, qty, "order", request.condition), "arriving"
        case MakerQuote(id=id, side=side, price=price, qty=qty):
            yield Posted(id, side, price, qty, "maker_quote"), "arriving"
        case Amend(id=id, price=price, qty=qty):
            for old in (one for one in scene.book if one.id == id):
                terms = old.price if price is None else price, old.qty if qty is None else qty
                yield Posted(id, old.side, *terms, old.kind, old.condition), "arriving"


def _lot(order: Posted, say: Say) -> str:
    kind = say("quote") if order.kind == "maker_quote" else order.condition
    return f"{order.id}: {order.qty:,}{f' {kind}' * bool(kind)}"


def _add_replies(
    rungs: dict[Place, Rung], finding: Finding, orders: Mapping[str, Place], say: Say
) -> None:
    replies = finding.expected, received_reply(finding)
    # That an order was accepted is worth a place only if the other reply does not say so too.
    both = set.intersection(*({*r.events} if isinstance(r, Events) else set() for r in replies))
    texts: dict[Place, tuple[list[str], list[str]]] = defaultdict(lambda: ([], []))
    for column, reply in enumerate(replies):
        worth = _without(reply, {event for event in both if hasattr(event, "id")})
        for place, text in _placed(worth, finding.script[-1], orders, say):
            texts[place][column].append(text)
    for place, pair in texts.items():
        ours, theirs = set_against(*pair, say, most=_MOST_IN_A_CELL)
        rungs[place].expected, rungs[place].received = ours, theirs


def _without(reply: Reply | None, events: set[Event]) -> Reply | None:
    if not isinstance(reply, Events):
        return reply
    return Events(tuple(event for event in reply.events if event not in events))


def _placed(
    reply: Reply | None, request: Request, orders: Mapping[str, Place], say: Say
) -> _Placed:
    match reply, request:
        case Events(events), _:
            for event in events:
                yield from _event_placed(event, orders, say)
        case ViewReply(_, seen, quotes), _:
            yield from ((one.price, seen_text(one, say)) for one in seen)
            yield from ((one.price, seen_text(one, say)) for one in quotes)
        case ItayoseReply(price=Decimal() as price) as auction, _:
            yield from ((price, text) for text in reply_texts(auction, say))
        case BandReply(lower, upper), _:
            yield from _limits(lower, upper, say)
        case BaseReply(base), _:
            yield base, say("base")
        case ShortSaleReply() as verdict, AskShortSale(price=asked):
            yield from ((asked, text) for text in reply_texts(verdict, say))


def _event_placed(event: Event, orders: Mapping[str, Place], say: Say) -> _Placed:
    match event:
        case Trade(price, qty, buy, sell):
            yield price, say("trade {qty:,} (buy {buy}, sell {sell})", qty=qty, buy=buy, sell=sell)
        case Quoted():
            yield event.price, quote_name(event, say)
        case NewDay():
            yield event.base, say("base")
            yield from _limits(event.lower, event.upper, say)
        case _ if (id := getattr(event, "id", "")) in orders:
            yield orders[id], event_text(event, say)


def _limits(lower: Decimal, upper: Decimal, say: Say) -> list[tuple[Decimal, str]]:
    return [(lower, say("lower limit")), (upper, say("upper limit"))]


def _asked(request: Request, say: Say) -> _Placed:
    """The prices that a question gives."""
    match request:
        case AskItayose():
            yield request.reference, say("reference")
        case AskBand():
            yield request.base, say("base")
        case AskBasePrice():
            given = (request.last, say("last")), (request.quote, say("quote"))
            yield from ((price, mark) for price, mark in given if price is not None)
        case AskShortSale():
            yield from ((base, say("base")) for base in [request.base] if base is not None)
            yield from ((price, say("last")) for price in request.trades[-1:])


def _standing(scene: Scene, prices: Sequence[Decimal], say: Say) -> _Placed:
    if scene.last is not None:
        yield scene.last, say("last")
    elif scene.base is not None:
        yield scene.base, say("base")
    if scene.quote:
        yield scene.quote.price, quote_name(scene.quote, say)
    if scene.limits and prices:
        lower, upper = _limits(*scene.limits, say)
        yield from [lower] * (min(prices) <= lower[0]) + [upper] * (max(prices) >= upper[0])


def _drawn(rungs: Mapping[Place, Rung], say: Say) -> Iterator[Rung]:
    places = sorted(rungs, key=lambda price: (price is None, price or 0), reverse=True)
    shown = set(sorted(places, key=lambda place: _interest(rungs[place]))[:_MOST_RUNGS])
    for is_shown, run in groupby(places, key=shown.__contains__):
        if is_shown:
            yield from (_finished(rungs[place], place, say) for place in run)
        else:
            yield Rung("...", marks=[say("prices left out: {count:,}", count=len(list(run)))])


def _interest(rung: Rung) -> tuple[bool, ...]:
    """Least for the rungs that a long ladder can least do without."""
    moves = any(lot.role != "resting" for lot in (*rung.sell, *rung.buy))
    return not moves, not rung.marks, not rung.differs, not rung.expected


def _finished(rung: Rung, place: Place, say: Say) -> Rung:
    rung.price = say("market") if place is None else f"{place:,}"
    rung.sell, rung.buy = _few(rung.sell, say), _few(rung.buy, say)
    return rung


def _few(lots: list[Lot], say: Say) -> list[Lot]:
    """The head of a long queue, and whatever the last request does to it."""
    kept = [lot for at, lot in enumerate(lots) if at < _MOST_IN_A_CELL or lot.role != "resting"]
    rest = [Lot(abridged(len(lots) - len(kept), say), "more")] * (len(kept) < len(lots))
    return [*kept[:_MOST_IN_A_CELL], *rest, *kept[_MOST_IN_A_CELL:]]

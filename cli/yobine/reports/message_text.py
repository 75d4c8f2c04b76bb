"""The protocol's requests, replies and events, in a few words each.

Names and codes of the protocol, such as a reason for rejection, are the same in every language.
"""

from collections.abc import Iterable
from decimal import Decimal

from msgspec import Struct
from msgspec.structs import asdict, fields

from yobine.reports.language import Say, english
from yobine_spec.orders import Side
from yobine_spec.protocol.capabilities import CAPABILITIES
from yobine_spec.protocol.commands import Amend, Apply, Cancel, File, Halt, NewOrder, Start
from yobine_spec.protocol.events import (
    Allocated,
    Event,
    Events,
    NewDay,
    QuoteCleared,
    Quoted,
    Rejected,
    Trade,
)
from yobine_spec.protocol.makers import MakerQuote, PermittedReply, SeenOrder, SeenQuote, WidthReply
from yobine_spec.protocol.messages import ErrorReply, Greeting, Reply, Request, ViewReply
from yobine_spec.protocol.questions import (
    AllocationReply,
    Answer,
    Application,
    AskAllocation,
    AskBand,
    AskItayose,
    AskTick,
    BandReply,
    BaseReply,
    CallOrder,
    EligibilityReply,
    ItayoseReply,
    Question,
    ShortSaleReply,
    TickReply,
)
from yobine_spec.protocol.wire import GENERAL


def is_shown_in_full(case: str) -> bool:
    """With the time and the participant of each request, since they matter to it."""
    capability = CAPABILITIES.get(case.partition("/")[0])
    return capability is not None and capability.is_timed


def request_text(request: Request, *, in_full: bool = False, say: Say = english) -> str:
    """In full, an order shows what matters only in an auction or over a whole day."""
    match request:
        case AskTick():
            return _listed(say("price {yen:,}", yen=request.price), _table(request, say))
        case AskBand():
            base = say("base {yen:,}", yen=request.base)
            return _listed(base, *_widened(request, say), _table(request, say))
        case AskItayose():
            reference = say("reference {yen:,}", yen=request.reference)
            return _listed(reference, say("lot {qty:,}", qty=request.lot), _table(request, say))
        case Start():
            return _listed(f"{request.venue} {request.date}" * in_full, *_day(request, say))
        case Apply():
            return application_text(request, say)
        case NewOrder():
            return _listed(order_text(request, in_full=in_full, say=say), *_marks(request, say))
        case MakerQuote():
            return order_text(request, in_full=True, say=say)
        case Amend():
            price = "" if request.price is None else say("price {yen:,}", yen=request.price)
            qty = "" if request.qty is None else say("qty {qty:,}", qty=request.qty)
            return f"{request.id}: {_listed(price, qty)}"
        case Halt(disclosed=True):
            return say("(news disclosed)")
    return request.id if isinstance(request, Cancel) else _terms(request)


def order_text(
    order: NewOrder | CallOrder | MakerQuote, *, in_full: bool, say: Say = english
) -> str:
    firm = say("from {firm}", firm=order.participant) if in_full else ""
    return f"{order.id}: {_listed(_interest(order, say), firm)}"


def item_texts(request: Request, say: Say = english) -> list[str]:
    """The orders or applications that a question carries."""
    if isinstance(request, AskItayose):
        return [order_text(order, in_full=True, say=say) for order in request.orders]
    applications = request.applications if isinstance(request, AskAllocation) else ()
    return [application_text(one, say) for one in applications]


def application_text(one: Application | Apply, say: Say = english) -> str:
    whose = say("customer {name}", name=one.customer) if one.customer else one.account
    return f"{one.id}: {say('{qty:,} from {firm}', qty=one.qty, firm=one.participant)}, {whose}"


def _listed(*parts: str | None) -> str:
    return ", ".join(filter(None, parts))


def _side(side: Side, say: Say) -> str:
    return say("buy") if side == Side.BUY else say("sell")


def _interest(one: NewOrder | CallOrder | MakerQuote | SeenOrder | SeenQuote, say: Say) -> str:
    side = _side(one.side, say)
    if one.price is None:
        return say("{side} {qty:,} at market", side=side, qty=one.qty)
    return say("{side} {qty:,} at {yen:,}", side=side, qty=one.qty, yen=one.price)


def _terms(request: Request) -> str:
    """Each field that was given, by its name in the protocol."""
    given = {
        f.name: value for f in fields(request) if (value := getattr(request, f.name)) != f.default
    }
    hidden = "time", "applications", *(() if isinstance(request, File) else ("venue", "date"))
    shown = (name for name in given if name not in hidden)
    return ", ".join(f"{name} {_value(given[name])}" for name in shown)


def _value(value: object) -> str:
    if isinstance(value, Struct):
        parts = (f"{name} {_value(one)}" for name, one in asdict(value).items() if one is not None)
        return " ".join(filter(None, (str(value.__struct_config__.tag or ""), *parts)))
    if isinstance(value, tuple):
        return f"[{'; '.join(map(_value, value))}]"
    if value is None or isinstance(value, bool):
        return {None: "null", True: "true", False: "false"}[value]
    return f"{value:,}" if isinstance(value, int | Decimal) else str(value)


def _marks(order: NewOrder, say: Say) -> Iterable[str | None]:
    yield order.condition
    yield order.short and say("{kind} short", kind=order.short)
    yield None if order.entry else say("no entry flag")


def _day(start: Start, say: Say) -> Iterable[str]:
    yield say("base {yen:,}", yen=start.base)
    yield from _widened(start, say)
    yield "" if start.last is None else say("last {yen:,}", yen=start.last)
    yield say("lot {qty:,}", qty=start.lot)
    yield _table(start, say)
    yield say("shorts restricted") * start.short_restricted
    yield say("not the primary market") * (not start.primary)
    yield say("makers {names}", names=" ".join(start.market_makers)) if start.market_makers else ""
    yield f"halt {_value(start.halt)}" if start.halt else ""


def _widened(request: AskBand | Start, say: Say) -> Iterable[str]:
    yield say("upper widened x{times}", times=request.widen_upper) * (request.widen_upper > 1)
    yield say("lower widened x{times}", times=request.widen_lower) * (request.widen_lower > 1)


def _table(request: Question | Start, say: Say) -> str:
    return "" if request.tick_table == GENERAL else say("{kind} ticks", kind=request.tick_table)


def reply_texts(reply: Reply, say: Say = english) -> list[str]:
    match reply:
        case ErrorReply(error):
            return [say("error {code}: {message}", code=error.code, message=error.message)]
        case Events(events):
            return [event_text(event, say) for event in events] or [say("no events")]
        case ViewReply(events, orders, quotes):
            seen = [seen_text(order, say) for order in orders] or [say("no orders")]
            quoted = (seen_text(quote, say) for quote in quotes)
            return [*(event_text(event, say) for event in events), *seen, *quoted]
        case Greeting():
            return [f"{reply.name} {reply.version}"]
    return _answer_texts(reply, say)


def _answer_texts(reply: Answer, say: Say) -> list[str]:
    match reply:
        case TickReply():
            grid = say("on the grid") if reply.on_grid else say("off the grid")
            return [_listed(say("tick {yen:,}", yen=reply.tick), grid)]
        case BandReply():
            return [say("lower {lower:,}, upper {upper:,}, step {step:,}", **asdict(reply))]
        case ItayoseReply(price, fills):
            filled = (say("{id} fills {qty:,}", id=id, qty=fills[id]) for id in sorted(fills))
            return [say("no price") if price is None else say("price {yen:,}", yen=price), *filled]
        case BaseReply():
            return [say("base {yen:,}", yen=reply.base)]
        case WidthReply():
            return [say("width {yen:,}", yen=reply.width)]
        case ShortSaleReply() | PermittedReply():
            return [say("allowed") if reply.allowed else say("not allowed")]
        case AllocationReply(fills):
            dealt = [say("{firm} gets {qty:,}", firm=f, qty=fills[f]) for f in sorted(fills)]
            return dealt or [say("no fills")]
        case EligibilityReply(bars):
            return [
                _listed(say("bar: {bar}", bar=bar), say("clear from {day}", day=day) * bool(day))
                for bar, day in bars.items()
            ] or [say("no bar")]
    # One that has no words of its own goes by its names in the protocol.
    return [_listed(*(f"{name} {_value(value)}" for name, value in asdict(reply).items()))]


def seen_text(seen: SeenOrder | SeenQuote, say: Say = english) -> str:
    if isinstance(seen, SeenQuote):
        return say("a maker's quote: {terms}", terms=_interest(seen, say))
    return say("an order: {terms}", terms=_interest(seen, say)) + f" ({seen.id})" * bool(seen.id)


def quote_name(quote: Quoted, say: Say = english) -> str:
    if quote.kind == "special":
        return say("special {side} quote", side=_side(quote.side, say))
    return say("continuous execution {side} quote", side=_side(quote.side, say))


def event_text(event: Event, say: Say = english) -> str:
    terms = asdict(event)
    match event:
        case Trade():
            return say("trade {qty:,} at {price:,} (buy {buy}, sell {sell})", **terms)
        case Rejected():
            reasons = say(" or ").join((event.reason, *event.also))
            return say("rejected {id}: {reasons}", id=event.id, reasons=reasons)
        case Quoted():
            return say("{quote} at {yen:,}", quote=quote_name(event, say), yen=event.price)
        case QuoteCleared():
            return say("quote cleared")
        case Allocated():
            return say("allocated {qty:,} at {price:,} to {participant}", **terms)
        case NewDay():
            return say("{date}: base {base:,}, limits {lower:,} to {upper:,}", **terms)
    return {
        "accepted": say("accepted {id}", **terms),
        "cancelled": say("cancelled {id}", **terms),
        "amended": say("amended {id}", **terms),
        "expired": say("expired {id}", **terms),
    }[event.event]

"""The protocol's requests, replies and events, in a few words each."""

from decimal import Decimal

from msgspec import Struct
from msgspec.structs import asdict, fields

from yobine_spec.maker_messages import MakerQuote, PermittedReply, SeenOrder, WidthReply
from yobine_spec.messages import (
    GENERAL,
    Allocated,
    AllocationReply,
    Amend,
    Answer,
    Application,
    Apply,
    AskAllocation,
    AskBand,
    AskItayose,
    AskTick,
    BandReply,
    BaseReply,
    CallOrder,
    Cancel,
    EligibilityReply,
    ErrorReply,
    Event,
    Events,
    File,
    Greeting,
    Halt,
    ItayoseReply,
    NewDay,
    NewOrder,
    Question,
    QuoteCleared,
    Quoted,
    Rejected,
    Reply,
    Request,
    ShortSaleReply,
    Start,
    TickReply,
    Trade,
    ViewReply,
)


def request_text(request: Request, *, in_full: bool = False) -> str:
    """In full, an order shows what matters only in an auction or over a whole day."""
    match request:
        case AskTick():
            return f"price {request.price:,}{_table(request)}"
        case AskBand():
            return f"base {request.base:,}{_widened(request)}{_table(request)}"
        case AskItayose():
            return f"reference {request.reference:,}, lot {request.lot:,}{_table(request)}"
        case Start():
            day = f"{request.venue} {request.date}, " if in_full else ""
            last = "" if request.last is None else f", last {request.last:,}"
            prices = f"base {request.base:,}{_widened(request)}{last}"
            marks = (
                ", shorts restricted" * request.short_restricted
                + ", not the primary market" * (not request.primary)
            )
            return f"{day}{prices}, lot {request.lot:,}{_table(request)}{marks}{_makers(request)}"
        case Apply():
            return application_text(request)
        case NewOrder():
            return order_text(request, in_full=in_full) + _marks(request)
        case MakerQuote():
            return order_text(request, in_full=True)
        case Amend():
            terms = (("price", request.price), ("qty", request.qty))
            changes = (f"{name} {value:,}" for name, value in terms if value is not None)
            return f"{request.id}: {', '.join(changes)}"
        case Halt(disclosed=True):
            return "(news disclosed)"
    return request.id if isinstance(request, Cancel) else _terms(request)


def order_text(order: NewOrder | CallOrder | MakerQuote, *, in_full: bool) -> str:
    price = "market" if order.price is None else f"{order.price:,}"
    firm = f", from {order.participant}" if in_full else ""
    return f"{order.id}: {order.side} {order.qty:,} at {price}{firm}"


def item_texts(request: Request) -> list[str]:
    """The orders or applications that a question carries."""
    if isinstance(request, AskItayose):
        return [order_text(order, in_full=True) for order in request.orders]
    return list(
        map(application_text, request.applications if isinstance(request, AskAllocation) else ())
    )


def application_text(one: Application | Apply) -> str:
    whose = f"customer {one.customer}" if one.customer else one.account
    return f"{one.id}: {one.qty:,} from {one.participant}, {whose}"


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


def _marks(order: NewOrder) -> str:
    marks = (
        order.condition,
        order.short and f"{order.short} short",
        None if order.entry else "no entry flag",
    )
    return "".join(f", {mark}" for mark in marks if mark)


def _makers(start: Start) -> str:
    makers = f", makers {' '.join(start.market_makers)}" if start.market_makers else ""
    return makers + (f", halt {_value(start.halt)}" if start.halt else "")


def _widened(request: AskBand | Start) -> str:
    sides = (("upper", request.widen_upper), ("lower", request.widen_lower))
    return "".join(f", {side} widened x{times}" for side, times in sides if times > 1)


def _table(request: Question | Start) -> str:
    return "" if request.tick_table == GENERAL else f", {request.tick_table} ticks"


def reply_texts(reply: Reply) -> list[str]:
    match reply:
        case ErrorReply():
            return [f"error {reply.error.code}: {reply.error.message}"]
        case Events(events):
            return [event_text(event) for event in events] or ["no events"]
        case ViewReply(events, orders, quotes):
            quoted = (f"a maker's quote: {q.side} {q.qty:,} at {q.price:,}" for q in quotes)
            return [*map(event_text, events), *(list(map(_seen, orders)) or ["no orders"]), *quoted]
        case Greeting():
            return [f"{reply.name} {reply.version}"]
    return _answer_texts(reply)


def _answer_texts(reply: Answer) -> list[str]:
    match reply:
        case TickReply():
            return [f"tick {reply.tick:,}, {'on' if reply.on_grid else 'off'} the grid"]
        case BandReply():
            return [f"lower {reply.lower:,}, upper {reply.upper:,}, step {reply.step:,}"]
        case ItayoseReply():
            price = "no price" if reply.price is None else f"price {reply.price:,}"
            return [price, *(f"{id} fills {qty:,}" for id, qty in sorted(reply.fills.items()))]
        case BaseReply():
            return [f"base {reply.base:,}"]
        case WidthReply():
            return [f"width {reply.width:,}"]
        case ShortSaleReply() | PermittedReply():
            return ["allowed" if reply.allowed else "not allowed"]
        case AllocationReply(fills):
            return [f"{name} gets {qty:,}" for name, qty in sorted(fills.items())] or ["no fills"]
        case EligibilityReply(bars):
            return [
                f"bar: {bar}{f', clear from {day}' * bool(day)}" for bar, day in bars.items()
            ] or ["no bar"]


def _seen(order: SeenOrder) -> str:
    named = f" ({order.id})" if order.id else ""
    return f"an order: {order.side} {order.qty:,} at {order.price:,}{named}"


def event_text(event: Event) -> str:
    match event:
        case Trade():
            return f"trade {event.qty:,} at {event.price:,} (buy {event.buy}, sell {event.sell})"
        case Rejected():
            return f"rejected {event.id}: {' or '.join((event.reason, *event.also))}"
        case Quoted():
            kind = "special" if event.kind == "special" else "continuous execution"
            return f"{kind} {event.side} quote at {event.price:,}"
        case QuoteCleared():
            return "quote cleared"
        case Allocated():
            return f"allocated {event.qty:,} at {event.price:,} to {event.participant}"
        case NewDay():
            return f"{event.date}: base {event.base:,}, limits {event.lower:,} to {event.upper:,}"
    return f"{event.event} {event.id}"

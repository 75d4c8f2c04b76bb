"""Answers that keep no state."""

from collections.abc import Iterable, Sequence
from functools import cache, partial

from yobine_engine import arguments, eligibility, maker_questions
from yobine_engine.allocation import allocate
from yobine_engine.auction import Survey, survey
from yobine_engine.base_price import base_price
from yobine_engine.book import Book, Deal
from yobine_engine.short_sale import short_sale
from yobine_engine.ticket import Ticket
from yobine_spec.errors import BadInput, quoted
from yobine_spec.itayose import qualifies, volume
from yobine_spec.limits import LOWEST_PRICE, Band, lower_limit, upper_limit
from yobine_spec.maker_bounds import convertible_width
from yobine_spec.orders import Order, Side, in_whole_lots
from yobine_spec.protocol.makers import (
    AskConvertibleWidth,
    AskPermitted,
    PermittedReply,
    WidthReply,
)
from yobine_spec.protocol.questions import (
    AllocationReply,
    Answer,
    AskAllocation,
    AskBand,
    AskBasePrice,
    AskEligibility,
    AskItayose,
    AskShortSale,
    AskTick,
    BandReply,
    BaseReply,
    CallOrder,
    ItayoseReply,
    Question,
    ShortSaleReply,
    TickReply,
)
from yobine_spec.registry import RULES, Predicate, Rule
from yobine_spec.rulebook.model import RuleSet
from yobine_spec.steps import renewal_step
from yobine_spec.ticks import on_grid, tick_above, tick_size
from yobine_spec.units import Quantity, Yen, to_yen

_ALWAYS_BEHIND: dict[type[Question], tuple[Predicate, ...]] = {
    AskTick: (tick_size, on_grid),
    AskBand: (lower_limit, upper_limit, renewal_step),
    AskItayose: (qualifies,),
    AskConvertibleWidth: (convertible_width,),
}


def answer(rules: RuleSet, ask: Question) -> Answer:
    match ask:
        case AskTick():
            return tick(rules, ask.price)
        case AskBand():
            return band(rules, ask.base, ask.widen_upper, ask.widen_lower)
        case AskItayose():
            return itayose(rules, ask.reference, ask.lot, ask.orders)[0]
        case AskBasePrice():
            return BaseReply(to_yen(base_price(rules, ask).base))
        case AskShortSale():
            return ShortSaleReply(short_sale(rules, ask).allowed)
        case AskEligibility():
            return eligibility.reply(eligibility.eligibility(rules, ask))
        case AskPermitted():
            return PermittedReply(maker_questions.permitted(rules, ask.act)[0])
        case AskConvertibleWidth():
            return WidthReply(to_yen(maker_questions.convertible_width(rules, ask)))
    rules.terms_of(ask.op)
    return AllocationReply(allocate(ask).fills)


def grounds(rules: RuleSet, ask: Question) -> Sequence[Rule]:
    """The rules behind its answer."""
    match ask:
        case AskAllocation():
            return allocate(ask).rules
        case AskBasePrice():
            return base_price(rules, ask).rules
        case AskShortSale():
            return [short_sale(rules, ask).rule]
        case AskEligibility():
            return [bar.rule for bar in eligibility.eligibility(rules, ask)]
        case AskPermitted():
            return [maker_questions.permitted(rules, ask.act)[1]]
    return [RULES[predicate] for predicate in _ALWAYS_BEHIND[type(ask)]]


def tick(rules: RuleSet, price: Yen) -> TickReply:
    exact = arguments.positive_price(price)
    return TickReply(to_yen(tick_size(rules.ticks, exact)), on_grid(rules.ticks, exact))


def band(rules: RuleSet, base: Yen, widen_upper: int = 1, widen_lower: int = 1) -> BandReply:
    exact = arguments.tradable_price(rules, base)
    limits = arguments.band_around(rules, exact, widen_upper, widen_lower)
    step = renewal_step(rules.limits, exact)
    return BandReply(to_yen(limits.lower), to_yen(limits.upper), to_yen(step))


def itayose(
    rules: RuleSet, reference: Yen, lot: int, orders: Iterable[CallOrder]
) -> tuple[ItayoseReply, Survey, list[Deal]]:
    """The reply, and the working behind it."""
    centre = arguments.tradable_price(rules, reference, "a reference price")
    book = _simultaneous(rules, arguments.trading_unit(lot), orders)
    highest = max(filter(None, (centre, *book.totals(Side.BUY), *book.totals(Side.SELL))))
    # No limit applies, and nothing changes above the highest price named.
    seen = survey(rules, book, Band(LOWEST_PRICE, tick_above(rules.ticks, highest)), centre)
    deals: list[Deal] = []
    if not seen.outlook.clears:
        return ItayoseReply(None, {}), seen, deals
    traded = volume(seen.depth, seen.outlook.price)
    fills = {ticket.id: qty for side in Side for ticket, qty in book.take(side, traded, deals)}
    return ItayoseReply(to_yen(seen.outlook.price), fills), seen, deals


def _simultaneous(rules: RuleSet, lot: Quantity, orders: Iterable[CallOrder]) -> Book:
    tickets: dict[str, Ticket] = {}
    limit = cache(partial(arguments.tradable_price, rules, what="an order's price"))
    for arrival, one in enumerate(orders):
        try:
            if arguments.name(one.id, "an id") in tickets:
                raise BadInput("an earlier order has this id")
            if not in_whole_lots(lot, arguments.whole(one.qty)):
                raise BadInput(f"{one.qty:,} is not a positive multiple of the lot")
            price = None if one.price is None else limit(one.price)
        except BadInput as error:
            raise BadInput(f"order {arrival + 1:,}, {quoted(one.id)}: {error}") from None
        order = Order(one.side, price, one.qty, arrival)
        tickets[one.id] = Ticket(one.id, order, one.participant, None, arrival)
    return Book.simultaneous(tickets, rules.variants.simultaneous, lot)

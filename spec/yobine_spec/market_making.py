"""Matching in JASDAQ's market-making system (マーケットメイク): orders against makers' quotes."""

from msgspec import Struct

from yobine_spec.evidence import Evidence
from yobine_spec.matching import accepts, trade_price
from yobine_spec.orders import Order
from yobine_spec.priority import price_rank
from yobine_spec.registry import rule
from yobine_spec.sources import CLICK_2008, JSDA_2003, NAITO_MAKERS
from yobine_spec.units import Price
from yobine_spec.variants import MakerPriority

MakerPlace = tuple[int, int, int, int]
"""A sort key: the lowest trades first."""


class Interest(Struct, frozen=True):
    """A member's order, or a maker's quote (気配) on one side."""

    order: Order
    firm: int
    """The member's number. A customer's order is that of the member that sends it."""
    is_quote: bool


@rule("makers.limit_only", CLICK_2008.clause("注文種類"), evidence=Evidence.OBSERVED)
def has_a_limit(order: Order) -> bool:
    """The system takes only limit orders, and at any price: there is no daily limit."""
    return order.price is not None


@rule("makers.price", JSDA_2003.clause("細則, art. 2(11)"))
def price_between(incoming: Interest, resting: Interest) -> Price:
    """A trade is at the quote's price, even when the quote arrives second.

    The clause is new from 2003-05-06. That it held before is a reading.
    """
    return trade_price(resting.order if resting.is_quote else incoming.order)


@rule("makers.quote_as_order", JSDA_2003.clause("細則, art. 2(12)"))
def counts_as_an_order(incoming: Interest, resting: Interest) -> bool:
    """A quote at the price of another maker's best opposite quote trades with it, as an order."""
    same_price = incoming.order.price == resting.order.price
    return incoming.is_quote and resting.is_quote and same_price and incoming.firm != resting.firm


@rule("makers.meet", JSDA_2003.clause("細則, art. 2(11)"), NAITO_MAKERS.clause("取引の例"))
def meets(incoming: Interest, resting: Interest) -> bool:
    """An order trades with an opposite quote whose price it accepts, and never with an order."""
    if incoming.order.side is resting.order.side:
        return False
    if incoming.is_quote == resting.is_quote:
        return counts_as_an_order(incoming, resting)
    price = price_between(incoming, resting)
    return accepts(incoming.order, price) and accepts(resting.order, price)


@rule("makers.crossing", evidence=Evidence.READING)
def would_cross(quote: Interest, other: Interest) -> bool:
    """A quote that would go through another maker's, or reach its own maker's, is refused."""
    facing = other.is_quote and quote.order.side is not other.order.side
    reaches = facing and accepts(quote.order, trade_price(other.order))
    return reaches and not counts_as_an_order(quote, other)


@rule("makers.orders_first", JSDA_2003.clause("細則, art. 2(12), proviso"))
def kind_rank(resting: Interest) -> int:
    """A quote that meets another first trades with the orders at that price or inside it."""
    return 1 if resting.is_quote else 0


@rule("makers.own_firm", JSDA_2003.clause("細則, art. 2(10)"))
def firm_rank(resting: Interest, counterparty: int) -> int:
    """At one price a quote and its own firm's orders meet first, however late (自店優先)."""
    return 0 if resting.firm == counterparty else 1


@rule("makers.time_only", JSDA_2003.clause("1, 改正の趣旨"))
def place_by_time(resting: Interest) -> MakerPlace:
    """Before 2003-05-06 priority was by time alone."""
    return 0, 0, 0, resting.order.arrival


@rule("makers.priority", JSDA_2003.clause("細則, art. 2(8) and 2(9)"))
def maker_place(form: MakerPriority, resting: Interest, counterparty: int) -> MakerPlace:
    """From 2003-05-06 quotes rank by price, then own firm, then time; and so do orders."""
    if form is MakerPriority.TIME_ONLY:
        return place_by_time(resting)
    _, price = price_rank(resting.order)
    return kind_rank(resting), price, firm_rank(resting, counterparty), resting.order.arrival

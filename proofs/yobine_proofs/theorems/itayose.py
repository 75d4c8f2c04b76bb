"""Itayose. A book is its running totals, which may be any functions that only rise or only fall."""

from yobine_proofs.claims import assume, invariant, theorem, witness
from yobine_spec.itayose import (
    Depth,
    demand,
    fills_better_prices,
    fills_market_orders,
    fills_one_side,
    nearest_price,
    other_side_trades,
    presses_past,
    qualifies,
    supply,
    volume,
)
from yobine_spec.limits import Band, in_band
from yobine_spec.matching import accepts
from yobine_spec.orders import Order, Side
from yobine_spec.units import YEN, Price
from yobine_spec.variants import ConditionC

_ANY_BOOK = "a book of any size"
OLD, NEW = ConditionC.OTHER_SIDE_TRADES, ConditionC.ONE_SIDE_FILLS


def is_a_book(depth: Depth) -> bool:
    """Neither side's market orders total less than nothing."""
    return depth.market_offers >= 0 and depth.market_bids >= 0


@theorem(qualifies, fills_market_orders, fills_better_prices, reach=_ANY_BOOK)
def an_itayose_balances_both_sides(form: ConditionC, depth: Depth, price: Price) -> bool:
    """Each side has the volume to give, one has no more, and none left would go past the price."""
    assume(is_a_book(depth) and qualifies(form, depth, price))
    traded = volume(depth, price)
    offers_left, bids_left = supply(depth, price) - traded, demand(depth, price) - traded
    only_at_the_price = supply(depth, price - 1) <= traded and demand(depth, price + 1) <= traded
    return traded > 0 and min(offers_left, bids_left) == 0 and only_at_the_price


@theorem(qualifies, reach=_ANY_BOOK)
def an_itayose_maximises_volume(form: ConditionC, depth: Depth, price: Price, other: Price) -> bool:
    """No other price would trade more, so the book that is left is not crossed."""
    assume(is_a_book(depth) and qualifies(form, depth, price))
    return min(supply(depth, other), demand(depth, other)) <= volume(depth, price)


@theorem(qualifies, reach=_ANY_BOOK)
def an_itayose_trades_no_order_through_its_limit(
    form: ConditionC, depth: Depth, price: Price, order: Order
) -> bool:
    """Better-priced orders use up the volume before it reaches one that refuses the price."""
    assume(is_a_book(depth) and qualifies(form, depth, price))
    if order.price is None or accepts(order, price):
        return True
    buys = order.side is Side.BUY
    ahead = demand(depth, order.price + 1) if buys else supply(depth, order.price - 1)
    return ahead >= volume(depth, price)


@theorem(qualifies, fills_one_side, other_side_trades, reach=_ANY_BOOK)
def qualifying_prices_form_an_interval(
    form: ConditionC, depth: Depth, low: Price, price: Price, high: Price
) -> bool:
    """Between two prices that qualify, every price does, and for the same volume."""
    assume(is_a_book(depth) and low < price < high)
    assume(qualifies(form, depth, low) and qualifies(form, depth, high))
    return qualifies(form, depth, price) and volume(depth, price) == volume(depth, low)


@theorem(fills_one_side, reach=_ANY_BOOK)
def what_cleared_before_2010_still_clears(depth: Depth, price: Price) -> bool:
    """A price that qualified under the old rule qualifies under the new."""
    assume(is_a_book(depth) and qualifies(OLD, depth, price))
    return qualifies(NEW, depth, price)


@theorem(other_side_trades, reach=_ANY_BOOK)
def before_2010_no_orders_at_the_price_were_all_passed_over(depth: Depth, price: Price) -> bool:
    """Whatever an old itayose left at its price was less than had been there, on either side."""
    assume(is_a_book(depth) and qualifies(OLD, depth, price))
    traded = volume(depth, price)
    return all(
        left == 0 or left < at_the_price
        for left, at_the_price in (
            (supply(depth, price) - traded, depth.offers(price) - depth.offers(price - 1)),
            (demand(depth, price) - traded, depth.bids(price) - depth.bids(price + 1)),
        )
    )


@theorem(qualifies, fills_one_side, reach=_ANY_BOOK)
def a_crossed_book_of_limit_orders_always_clears(
    depth: Depth, bottom: Price, crossing: Price, top: Price, walk: tuple[bool, ...]
) -> bool:
    """From 2010, walking up from under every order comes to an order's price that qualifies."""
    assume(depth.market_offers == 0 and depth.market_bids == 0 and volume(depth, crossing) > 0)
    assume(depth.offers(bottom) == 0 and depth.bids(top) == 0)
    price, steps = bottom, 0
    for _ in walk:
        invariant(is_on_its_way(depth, bottom, price, steps))
        price += 1 if presses_past(depth, Side.BUY, price) else 0
        steps += 1
    assume(bottom + steps >= top)
    offered = depth.offers(price) > depth.offers(price - 1)
    return qualifies(NEW, depth, price) and (offered or depth.bids(price) > depth.bids(price + 1))


def is_on_its_way(depth: Depth, bottom: Price, price: Price, steps: int) -> bool:
    arrived = not presses_past(depth, Side.BUY, price)
    pushed = price == bottom or presses_past(depth, Side.BUY, price - 1)
    return bottom <= price and pushed and (arrived or price == bottom + steps)


@witness(other_side_trades, reach="any book with orders at only 500 and 501 yen")
def a_crossed_book_always_cleared_before_2010(
    offers_at_500: int, bids_at_500: int, offers_at_501: int, bids_at_501: int, depth: Depth
) -> bool:
    """Under our reading of the old rule too, a crossed book of limit orders has a price."""
    low, high = 500 * YEN, 501 * YEN
    assume(depth.market_offers == 0 and depth.market_bids == 0)
    assume(depth.offers(low - 1) == 0 and depth.bids(high + 1) == 0)
    assume(depth.offers(low) == depth.offers(high - 1) == offers_at_500)
    assume(depth.bids(high) == depth.bids(low + 1) == bids_at_501)
    assume(depth.offers(high) == offers_at_500 + offers_at_501)
    assume(depth.bids(low) == bids_at_500 + bids_at_501)
    assume(volume(depth, low) > 0 or volume(depth, high) > 0)
    return qualifies(OLD, depth, low) or qualifies(OLD, depth, high)


@theorem(fills_market_orders, fills_better_prices, other_side_trades, reach=_ANY_BOOK)
def the_price_can_be_found_by_bisection(depth: Depth, price: Price, higher: Price) -> bool:
    """Bids press below the qualifying prices and offers above; the old rule differs at the ends."""
    assume(is_a_book(depth) and price < higher)
    bids_give_up = presses_past(depth, Side.BUY, price) or not presses_past(depth, Side.BUY, higher)
    offers_go_on = presses_past(depth, Side.SELL, higher) or not presses_past(
        depth, Side.SELL, price
    )
    found = is_balanced(depth, price) and volume(depth, price) > 0
    inside = found and is_balanced(depth, price - 1) and is_balanced(depth, price + 1)
    exact = found == qualifies(NEW, depth, price) and (not inside or qualifies(OLD, depth, price))
    return bids_give_up and offers_go_on and exact


def is_balanced(depth: Depth, price: Price) -> bool:
    return not (presses_past(depth, Side.BUY, price) or presses_past(depth, Side.SELL, price))


@theorem(nearest_price, reach="any run of prices")
def no_qualifying_price_is_nearer(qualifying: Band, reference: Price, other: Price) -> bool:
    """The price chosen qualifies, and any other that does is further from the reference."""
    assume(in_band(qualifying, other))
    chosen = nearest_price(qualifying, reference)
    nearer = abs(chosen - reference) < abs(other - reference)
    return in_band(qualifying, chosen) and (nearer or other == chosen)

"""Itayose (板寄せ): one price for a whole book."""

from msgspec import Struct

from yobine_spec.evidence import Evidence
from yobine_spec.limits import Band, clamped
from yobine_spec.orders import Side
from yobine_spec.registry import rule
from yobine_spec.sources import NAGOYA_2009, SAPPORO_2009, TSE_GUIDE
from yobine_spec.units import FallingCurve, Price, Quantity, RisingCurve
from yobine_spec.variants import ConditionC


class Depth(Struct, frozen=True):
    """A book of any size, as running totals."""

    market_offers: Quantity
    market_bids: Quantity
    offers: RisingCurve
    """The limit offers at a price or under it."""
    bids: FallingCurve
    """The limit bids at a price or over it."""


class Outlook(Struct, frozen=True):
    """Where a book points, seen from the reference price (対当値段)."""

    price: Price
    """The itayose price or, with none, the nearest that neither side presses past. It lies just
    outside the daily band when a side presses past the limit."""
    clears: bool
    crossed: bool
    """Some bid and some offer would trade with each other."""
    barred: bool
    """It would clear, but for the old form of condition c."""
    supply: Quantity
    demand: Quantity
    """This and the supply are at the reference price."""


def supply(depth: Depth, price: Price) -> Quantity:
    return depth.market_offers + depth.offers(price)


def demand(depth: Depth, price: Price) -> Quantity:
    return depth.market_bids + depth.bids(price)


def volume(depth: Depth, price: Price) -> Quantity:
    """What would trade at the price: the smaller of supply and demand."""
    return min(supply(depth, price), demand(depth, price))


@rule(
    "itayose.market_orders",
    NAGOYA_2009.clause("II.2(4)a"),
    SAPPORO_2009.clause("II.2(4)a"),
    TSE_GUIDE.clause("Q12"),
)
def fills_market_orders(depth: Depth, price: Price) -> bool:
    """Condition a: every market order fills in full."""
    return max(depth.market_offers, depth.market_bids) <= volume(depth, price)


@rule(
    "itayose.better_prices",
    NAGOYA_2009.clause("II.2(4)b"),
    SAPPORO_2009.clause("II.2(4)b"),
    TSE_GUIDE.clause("Q12"),
)
def fills_better_prices(depth: Depth, price: Price) -> bool:
    """Condition b: every offer under the price and every bid over it fills in full."""
    traded = volume(depth, price)
    under, over = depth.offers(price - 1), depth.bids(price + 1)
    offers_fill = under == 0 or depth.market_offers + under <= traded
    return offers_fill and (over == 0 or depth.market_bids + over <= traded)


@rule(
    "itayose.one_unit",
    NAGOYA_2009.clause("II.2(4), remark 1"),
    SAPPORO_2009.clause("II.2(4), remark 1"),
    evidence=Evidence.READING,
)
def other_side_trades(depth: Depth, price: Price) -> bool:
    """Before 2010, a side left with orders at the price must have traded a unit of those."""
    traded = volume(depth, price)
    offers_do = supply(depth, price) == traded or supply(depth, price - 1) < traded
    return offers_do and (demand(depth, price) == traded or demand(depth, price + 1) < traded)


@rule(
    "itayose.at_price",
    NAGOYA_2009.clause("II.2(4)c"),
    SAPPORO_2009.clause("II.2(4)c"),
    TSE_GUIDE.clause("Q12"),
)
def fills_one_side(form: ConditionC, depth: Depth, price: Price) -> bool:
    """Condition c: at the price one side fills in full. From 2010 the other need trade no unit.

    The volume is the smaller side's total, so that side fills whenever anything trades.
    """
    if volume(depth, price) <= 0:
        return False
    return form is ConditionC.ONE_SIDE_FILLS or other_side_trades(depth, price)


@rule(
    "itayose.price",
    NAGOYA_2009.clause("II.2(4)"),
    SAPPORO_2009.clause("II.2(4)"),
    TSE_GUIDE.clause("Q11 and Q12"),
)
def qualifies(form: ConditionC, depth: Depth, price: Price) -> bool:
    """An itayose trades all that can trade at one price, which meets conditions a, b and c."""
    return (
        fills_market_orders(depth, price)
        and fills_better_prices(depth, price)
        and fills_one_side(form, depth, price)
    )


def presses_past(depth: Depth, side: Side, price: Price) -> bool:
    """Whether the side's orders that would go beyond the price are more than can fill at it."""
    if side is Side.BUY:
        return demand(depth, price + 1) > supply(depth, price)
    return supply(depth, price - 1) > demand(depth, price)


@rule("itayose.nearest", evidence=Evidence.READING)
def nearest_price(qualifying: Band, reference: Price) -> Price:
    """When several prices qualify, the one nearest the reference price trades."""
    return clamped(qualifying, reference)

"""Who sees which orders in a market-made issue, from 2003-05-06."""

from msgspec import Struct

from yobine_spec.market_making import Interest
from yobine_spec.orders import Side
from yobine_spec.priority import Place, queue_place
from yobine_spec.registry import rule
from yobine_spec.sources import JSDA_2003
from yobine_spec.units import Price, Quantity


class Viewer(Struct, frozen=True):
    firm: int
    is_maker: bool
    makes_markets: bool
    """The terminal is one that market-making staff use (マーケットメイク担当者)."""


class Shown(Struct, frozen=True):
    side: Side
    price: Price | None
    qty: Quantity
    named: bool
    """It comes with its id."""


@rule("makers.desk_view", JSDA_2003.clause("細則, art. 2(2)(1)イ"))
def seen_by_the_desk(entry: Interest) -> Shown:
    """A market-making desk sees every order, and cannot tell which are its own customers'."""
    return Shown(entry.order.side, entry.order.price, entry.order.qty, named=False)


@rule("makers.view", JSDA_2003.clause("規則, art. 8(4); 細則, art. 2(2)(1)ロ and 2(2)(2)"))
def shown_to(viewer: Viewer, entry: Interest) -> Shown | None:
    """A maker's other desks, and all other members, see only their own firm's orders."""
    if entry.is_quote:
        return None
    if viewer.is_maker and viewer.makes_markets:
        return seen_by_the_desk(entry)
    own = entry.firm == viewer.firm
    return Shown(entry.order.side, entry.order.price, entry.order.qty, named=True) if own else None


@rule("makers.quotes_shown", JSDA_2003.clause("規則, art. 8(4)"))
def shown_to_all(entry: Interest) -> Shown | None:
    """Every terminal shows the makers' quotes."""
    order = entry.order
    return Shown(order.side, order.price, order.qty, named=False) if entry.is_quote else None


def line_of(entry: Interest) -> tuple[int, Place]:
    """A view lists bids and then offers, by price and time. Own-firm priority would show."""
    return 0 if entry.order.side is Side.BUY else 1, queue_place(entry.order)

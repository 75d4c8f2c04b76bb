"""Finding the price that the spec's itayose conditions pick out, and pairing its fills."""

from bisect import bisect_left, bisect_right
from collections.abc import Mapping, Sequence
from itertools import accumulate
from typing import NamedTuple

from yobine_engine.book import Book
from yobine_engine.ticket import Fill
from yobine_spec.itayose import (
    Depth,
    Outlook,
    demand,
    nearest_price,
    presses_past,
    qualifies,
    supply,
    volume,
)
from yobine_spec.limits import Band, clamped, in_band
from yobine_spec.orders import Side
from yobine_spec.protocol.events import Trade
from yobine_spec.rulebook.model import RuleSet
from yobine_spec.ticks import tick_above, tick_below
from yobine_spec.units import Price, Quantity, Time, show_time, to_yen


class Survey(NamedTuple):
    depth: Depth
    band: Band
    balanced: Band
    """The prices that neither side presses past."""
    outlook: Outlook


def survey(rules: RuleSet, book: Book, band: Band, reference: Price) -> Survey:
    offers, bids = book.totals(Side.SELL), book.totals(Side.BUY)
    depth = _depth(offers, bids)
    prices = sorted({band.lower, band.upper, *filter(None, offers), *filter(None, bids)})
    balanced = _balanced(depth, prices)
    price = nearest_price(_narrowed(rules, depth, balanced, band), reference)
    clears = in_band(band, price) and qualifies(rules.variants.itayose, depth, price)
    crossed = volume(depth, clamped(band, price)) > 0
    barred = crossed and in_band(band, price) and not clears
    at_reference = supply(depth, reference), demand(depth, reference)
    return Survey(depth, band, balanced, Outlook(price, clears, crossed, barred, *at_reference))


def _depth(offers: Mapping[Price | None, Quantity], bids: Mapping[Price | None, Quantity]) -> Depth:
    asked, bid = sorted(filter(None, offers)), sorted(filter(None, bids))
    under = list(accumulate((offers[price] for price in asked), initial=0))
    over = list(accumulate((bids[price] for price in reversed(bid)), initial=0))[::-1]
    return Depth(
        market_offers=offers.get(None, 0),
        market_bids=bids.get(None, 0),
        offers=lambda price: under[bisect_right(asked, price)],
        bids=lambda price: over[bisect_left(bid, price)],
    )


def _balanced(depth: Depth, prices: Sequence[Price]) -> Band:
    """Pressure ends only at some order's price, and never returns, so it can be bisected."""
    low = bisect_left(prices, True, key=lambda price: not presses_past(depth, Side.BUY, price))
    high = bisect_left(prices, True, key=lambda price: presses_past(depth, Side.SELL, price))
    if low == len(prices):
        return Band(prices[-1] + 1, prices[-1] + 1)
    if high == 0:
        return Band(prices[0] - 1, prices[0] - 1)
    return Band(prices[low], prices[high - 1])


def _narrowed(rules: RuleSet, depth: Depth, balanced: Band, band: Band) -> Band:
    """Those that qualify, if any do. Only the two ends can differ from the rest."""
    lower, upper = balanced.lower, balanced.upper
    if not in_band(band, lower):
        return balanced
    if not qualifies(rules.variants.itayose, depth, lower):
        lower = tick_above(rules.ticks, lower)
    if not qualifies(rules.variants.itayose, depth, upper):
        upper = tick_below(rules.ticks, upper)
    return Band(lower, upper) if lower <= upper and volume(depth, lower) else balanced


def paired(buys: list[Fill], sells: list[Fill], price: Price, time: Time) -> list[Trade]:
    """No rule fixes who meets whom in an auction: each side is taken in its own order."""
    yen, clock, offers = to_yen(price), show_time(time), iter(sells)
    offered, trades = 0, []
    for buyer, wanted in buys:
        while wanted:
            if not offered:
                seller, offered = next(offers)
            qty = wanted if wanted < offered else offered
            trades.append(Trade(yen, qty, buyer.id, seller.id, clock))
            wanted, offered = wanted - qty, offered - qty
    return trades

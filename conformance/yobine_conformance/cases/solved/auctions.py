"""Shapes for `itayose`, and the outlook of a small book, which the shapes of a day use too."""

from collections.abc import Iterable
from functools import partial

from yobine_conformance.cases.case import Case
from yobine_conformance.cases.ladders import usual_lot
from yobine_conformance.cases.solved.desk import MOST_LOTS, Entry
from yobine_conformance.cases.solved.shape import Open, Shape, Stage, is_within
from yobine_proofs.claims import assume
from yobine_spec import itayose, limits, simultaneous
from yobine_spec.itayose import Depth, Outlook, demand, presses_past, qualifies, supply, volume
from yobine_spec.limits import Band, clamped, in_band
from yobine_spec.orders import Side
from yobine_spec.protocol.questions import AskItayose, CallOrder
from yobine_spec.rulebook.model import RuleSet
from yobine_spec.simultaneous import Request, after_rounds, take_turn
from yobine_spec.ticks import tick_above, tick_below
from yobine_spec.units import Price, to_yen

Book = tuple[Entry, ...]


def is_a_book(stage: Stage, prices: Band, book: Book) -> bool:
    return all(is_within(stage, prices, e.price) and 0 <= e.lots <= MOST_LOTS for e in book)


def _at_market(book: Book, side: Side) -> int:
    return sum(e.lots if e.side is side and e.price is None else 0 for e in book)


def _offers(book: Book, price: Price) -> int:
    return sum(
        e.lots if e.side is Side.SELL and e.price is not None and e.price <= price else 0
        for e in book
    )


def _bids(book: Book, price: Price) -> int:
    return sum(
        e.lots if e.side is Side.BUY and e.price is not None and e.price >= price else 0
        for e in book
    )


def depth_of(book: Book) -> Depth:
    offers, bids = _at_market(book, Side.SELL), _at_market(book, Side.BUY)
    return Depth(offers, bids, partial(_offers, book), partial(_bids, book))


def _balanced(band: Band, book: Book) -> Band:
    """The prices that neither side presses past."""
    depth = depth_of(book)
    low = band.upper + 1 if presses_past(depth, Side.BUY, band.upper) else band.upper
    high = band.lower - 1 if presses_past(depth, Side.SELL, band.lower) else band.lower
    if low > band.upper or high < band.lower:
        return Band(low, low) if low > band.upper else Band(high, high)
    low = low if presses_past(depth, Side.BUY, band.lower) else band.lower
    high = high if presses_past(depth, Side.SELL, band.upper) else band.upper
    for entry in book:
        if entry.price is not None:
            low = low if presses_past(depth, Side.BUY, entry.price) else min(low, entry.price)
            high = high if presses_past(depth, Side.SELL, entry.price) else max(high, entry.price)
    return Band(low, high)


def outlook_of(stage: Stage, book: Book, reference: Price) -> Outlook:
    form, band, depth = stage.variants.itayose, stage.band, depth_of(book)
    prices = _balanced(band, book)
    low, high = prices.lower, prices.upper
    if in_band(band, low) and volume(depth, low) > 0:
        low = low if qualifies(form, depth, low) else tick_above(stage.ticks, low)
        high = high if qualifies(form, depth, high) else tick_below(stage.ticks, high)
    price = itayose.nearest_price(Band(low, high) if low <= high else prices, reference)
    clears = in_band(band, price) and qualifies(form, depth, price)
    crossed = volume(depth, clamped(band, price)) > 0
    barred = crossed and in_band(band, price) and not clears
    offered, bid = supply(depth, reference), demand(depth, reference)
    return Outlook(price, clears, crossed, barred, offered, bid)


class Auction(Open, frozen=True):
    book: Book
    reference: Price


def auction(stage: Stage, given: Auction) -> object:
    assume(is_a_book(stage, stage.calm, given.book))
    assume(is_within(stage, stage.calm, given.reference))
    outlook = outlook_of(stage, given.book, given.reference)
    # An engine may well try the reference price first.
    form, depth = stage.variants.itayose, depth_of(given.book)
    traded = volume(depth, outlook.price) if outlook.clears else 0
    return outlook.price if traded > 0 else 0, traded, qualifies(form, depth, given.reference)


def _ask(rules: RuleSet, reference: Price, book: Iterable[Entry]) -> Case:
    orders, lot = list[CallOrder](), usual_lot(rules, 1)
    for entry in (entry for entry in book if entry.lots):
        id, price = (
            f"{entry.side[0]}{len(orders) + 1}",
            to_yen(entry.price) if entry.price else None,
        )
        orders.append(CallOrder(id, entry.side, price, entry.lots * lot, id.upper()))
    terms = to_yen(reference), lot, tuple(orders), rules.tick_table
    return Case("itayose", (AskItayose(rules.venue, rules.date, *terms),))


def _write_auction(rules: RuleSet, _: Stage, given: Auction) -> Case:
    return _ask(rules, given.reference, given.book)


class Deal(Open, frozen=True):
    """Units offered to three bidders at one price."""

    totals: tuple[int, ...]
    units: int
    rounds: int
    """Those that are dealt in full."""


def _dealt(stage: Stage, totals: tuple[int, ...], rounds: int) -> int:
    dealing = stage.variants.simultaneous
    return sum(after_rounds(dealing, Request(total, total), rounds) for total in totals)


def deal(stage: Stage, given: Deal) -> object:
    totals, rounds, dealing = given.totals, given.rounds, stage.variants.simultaneous
    assume(3 * MOST_LOTS >= totals[0] >= totals[1] >= totals[2] > 0 and given.units > 0)
    spare = given.units - _dealt(stage, totals, rounds)
    assume(rounds >= 0 and spare >= 0 and given.units < _dealt(stage, totals, rounds + 1))
    first, spare = take_turn(dealing, Request(totals[0], totals[0]), rounds, spare)
    second, spare = take_turn(dealing, Request(totals[1], totals[1]), rounds, spare)
    return first, second, take_turn(dealing, Request(totals[2], totals[2]), rounds, spare)


def _write_deal(rules: RuleSet, stage: Stage, given: Deal) -> Case:
    bids = (Entry(Side.BUY, stage.base, total) for total in given.totals)
    return _ask(rules, stage.base, [*bids, Entry(Side.SELL, stage.base, given.units)])


SHAPES = (
    Shape(auction, _write_auction, (itayose, limits.clamped), length=4),
    Shape(deal, _write_deal, (simultaneous,), length=3),
)

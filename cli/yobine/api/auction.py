"""The public API's functions for the auction market. Z3 and Hypothesis load only when needed."""

import datetime
from collections.abc import Iterable
from functools import cache, lru_cache, partial
from typing import TYPE_CHECKING

from yobine.api.arguments import Day, Folder, in_force, path_of
from yobine.api.engines import Market
from yobine_engine import market, questions
from yobine_engine.arguments import listed, word
from yobine_spec.business_days import business_day_at
from yobine_spec.errors import BadInput, quoted
from yobine_spec.long_work import SECONDS_PER_OBLIGATION
from yobine_spec.orders import Side
from yobine_spec.protocol.questions import BandReply, CallOrder, ItayoseReply, TickReply
from yobine_spec.protocol.wire import GENERAL
from yobine_spec.rulebook.files import load_rulebook
from yobine_spec.units import Yen, as_decimal, parse_date

if TYPE_CHECKING:
    from yobine_proofs.results import ProofReport
Terms = tuple[str, str, Yen | None, int, str]


def tick(
    price: Yen, *, venue: str, date: Day, tick_table: str = GENERAL, rules: Folder = None
) -> TickReply:
    """The tick at a price, and whether the price is on the grid."""
    return questions.tick(in_force(rules, venue, date, tick_table), price)


def band(
    base: Yen,
    *,
    venue: str,
    date: Day,
    tick_table: str = GENERAL,
    widen_upper: int = 1,
    widen_lower: int = 1,
    rules: Folder = None,
) -> BandReply:
    """The daily limits around a base price, and the renewal step at it."""
    found = in_force(rules, venue, date, tick_table)
    return questions.band(found, base, widen_upper, widen_lower)


def start_day(
    *,
    venue: str,
    date: Day,
    base: Yen,
    lot: int,
    time: str | None = None,
    last: Yen | None = None,
    tick_table: str = GENERAL,
    widen_upper: int = 1,
    widen_lower: int = 1,
    short_restricted: bool = False,
    primary: bool = True,
    rules: Folder = None,
    check: bool = False,
) -> Market:
    """The reference engine for one issue. Given `time` and `last`, trading is under way."""
    rulebook = load_rulebook(rules)
    return market.Market(
        rulebook,
        rulebook.rules(venue, parse_date(date), tick_table),
        base=base,
        lot=lot,
        time=time,
        last=last,
        widen_upper=widen_upper,
        widen_lower=widen_lower,
        short_restricted=short_restricted,
        primary=primary,
        check=check,
    )


def itayose(
    orders: Iterable[Terms],
    *,
    venue: str,
    date: Day,
    reference: Yen,
    lot: int,
    tick_table: str = GENERAL,
    rules: Folder = None,
) -> ItayoseReply:
    """One auction of simultaneous orders, each `(id, side, price, qty, participant)`."""
    side_of, yen = cache(partial(word, Side, what="side")), lru_cache(typed=True)(as_decimal)
    book = (
        CallOrder(id, side_of(side), None if price is None else yen(price), qty, firm)
        for id, side, price, qty, firm in map(_five_terms, listed(orders, "orders"))
    )
    return questions.itayose(in_force(rules, venue, date, tick_table), reference, lot, book)[0]


def business_day(date: Day, *, venue: str, after: int = 0, rules: Folder = None) -> datetime.date:
    """The business day so many after a date, or before it. With 0: that date, or the next one."""
    return business_day_at(load_rulebook(rules).venue(venue), parse_date(date), after)


def prove(
    *, rules: Folder = None, claims: Folder = None, cross_check: bool = False
) -> "ProofReport":
    """Prove every theorem, or the claims in a file, for every table and pairing in a rulebook."""
    from yobine.api.proving import Proving
    from yobine_proofs.workers import Workers

    rulebook = load_rulebook(rules)
    return Proving(rulebook, path_of(claims), (), cross_check, SECONDS_PER_OBLIGATION).report(
        Workers()
    )


def _five_terms(order: Terms) -> Terms:
    if not (isinstance(order, tuple | list) and len(order) == 5):
        raise BadInput(f"an order is (id, side, price, qty, participant), not {quoted(order)}")
    return order

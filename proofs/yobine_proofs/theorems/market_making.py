"""Matching against makers' quotes, and what each member can see."""

from msgspec import Struct
from msgspec.structs import replace

from yobine_proofs.claims import assume, invariant, theorem, witness
from yobine_spec import market_making
from yobine_spec.market_making import (
    Interest,
    firm_rank,
    has_a_limit,
    kind_rank,
    maker_place,
    meets,
    place_by_time,
    price_between,
    would_cross,
)
from yobine_spec.matching import accepts, trade_price
from yobine_spec.orders import Side
from yobine_spec.units import YEN
from yobine_spec.variants import MakerPriority
from yobine_spec.views import Viewer, line_of, seen_by_the_desk, shown_to

_ANY = "any orders, quotes and firms"
_NEW = MakerPriority.PRICE_FIRM_TIME


def is_priced(entry: Interest) -> bool:
    """It has a limit price."""
    return has_a_limit(entry.order)


def goes_first(form: MakerPriority, one: Interest, other: Interest, counterparty: int) -> bool:
    return maker_place(form, one, counterparty) < maker_place(form, other, counterparty)


def is_better(one: Interest, other: Interest) -> bool:
    """For whoever is on the other side of both."""
    price, others = trade_price(one.order), trade_price(other.order)
    return price > others if one.order.side is Side.BUY else price < others


@theorem(maker_place, firm_rank, place_by_time, reach=_ANY)
def makers_priority_is_a_strict_total_order_for_each_counterparty(
    form: MakerPriority, counterparty: int, one: Interest, two: Interest, three: Interest
) -> bool:
    """Of two that arrived apart just one goes first, and going first is transitive."""
    assume(one.order.arrival != two.order.arrival)
    first, second = (
        goes_first(form, one, two, counterparty),
        goes_first(form, two, one, counterparty),
    )
    chain = first and goes_first(form, two, three, counterparty)
    return first != second and (not chain or goes_first(form, one, three, counterparty))


@theorem(maker_place, firm_rank, kind_rank, reach=_ANY)
def own_firm_priority_never_gives_a_worse_price(
    incoming: Interest, one: Interest, other: Interest
) -> bool:
    """What goes first is priced no worse than anything else that the incoming one meets."""
    assume(is_priced(incoming) and is_priced(one) and is_priced(other))
    assume(meets(incoming, one) and meets(incoming, other))
    return not (goes_first(_NEW, one, other, incoming.firm) and is_better(other, one))


@theorem(firm_rank, kind_rank, reach=_ANY)
def at_one_price_only_the_own_firm_or_an_order_overtakes(
    counterparty: int, late: Interest, early: Interest
) -> bool:
    """A later arrival goes first just as an order over a quote, or as the only own firm's."""
    assume(late.order.side is early.order.side and late.order.price == early.order.price)
    assume(late.order.arrival > early.order.arrival)
    own = late.firm == counterparty and early.firm != counterparty
    overtakes = own if late.is_quote == early.is_quote else early.is_quote
    return goes_first(_NEW, late, early, counterparty) == overtakes


@theorem(meets, price_between, market_making.counts_as_an_order, has_a_limit, reach=_ANY)
def no_order_trades_through_its_limit_or_with_an_order(
    incoming: Interest, resting: Interest
) -> bool:
    """A trade has a buyer and a seller that accept its price, and every quote in it is at it."""
    assume(is_priced(incoming) and is_priced(resting) and meets(incoming, resting))
    price, pair = price_between(incoming, resting), (incoming, resting)
    accepted = all(accepts(entry.order, price) for entry in pair)
    quoted = all(entry.order.price == price or not entry.is_quote for entry in pair)
    opposed = incoming.order.side is not resting.order.side
    return accepted and quoted and opposed and (incoming.is_quote or resting.is_quote)


@theorem(would_cross, market_making.counts_as_an_order, reach=_ANY)
def no_two_quotes_are_left_locked_or_crossed(bid: Interest, offer: Interest) -> bool:
    """Whichever comes second, a bid at or over an offer is refused or trades. No other is."""
    assume(is_priced(bid) and bid.is_quote and bid.order.side is Side.BUY)
    assume(is_priced(offer) and offer.is_quote and offer.order.side is Side.SELL)
    reaches = trade_price(bid.order) >= trade_price(offer.order)
    pairs = (bid, offer), (offer, bid)
    return all(
        would_cross(new, old) + meets(new, old) == (1 if reaches else 0) for new, old in pairs
    )


@witness(place_by_time, reach="two orders and one quote")
def the_better_priced_order_won_before_2003(
    quote: Interest, one: Interest, other: Interest
) -> bool:
    """Of two orders that met a quote, the one with the better price traded first."""
    entries = quote, one, other
    assume(all(is_priced(e) and trade_price(e.order) >= YEN and e.order.qty > 0 for e in entries))
    assume(all(trade_price(e.order) % YEN == 0 and e.order.arrival >= 0 for e in entries))
    assume(one.order.arrival != other.order.arrival and not (one.is_quote or other.is_quote))
    assume(meets(quote, one) and meets(quote, other) and is_better(one, other))
    return goes_first(MakerPriority.TIME_ONLY, one, other, quote.firm)


class Slot(Struct, frozen=True):
    """One place in two books that are laid side by side. Either may have nothing there."""

    here: Interest | None
    there: Interest | None


def is_anothers(viewer: Viewer, entry: Interest | None) -> bool:
    return entry is None or entry.firm != viewer.firm


def is_hidden(viewer: Viewer, entry: Interest | None) -> bool:
    return entry is None or shown_to(viewer, entry) is None


def differs_only_in_arrival(one: Interest, other: Interest) -> bool:
    """Other firms' orders use up numbers in the record."""
    return replace(one, order=replace(one.order, arrival=other.order.arrival)) == other


@theorem(shown_to, reach="books of any size")
def other_firms_orders_do_not_show_to_a_non_maker(viewer: Viewer, books: tuple[Slot, ...]) -> bool:
    """Two books that differ only in those look the same to it, and to a maker's other desks."""
    assume(not (viewer.is_maker and viewer.makes_markets))
    for slot in books:
        invariant(True)
        here, there = slot.here, slot.there
        if is_anothers(viewer, here) and is_anothers(viewer, there):
            same = is_hidden(viewer, here) and is_hidden(viewer, there)
        else:
            assume(here is not None and there is not None and differs_only_in_arrival(here, there))
            same = (
                here is None or there is None or shown_to(viewer, here) == shown_to(viewer, there)
            )
        if not same:
            return False
    return True


class Resent(Struct, frozen=True):
    """An entry in one book, and who sent it in the other."""

    entry: Interest
    firm: int


@theorem(seen_by_the_desk, shown_to, reach="books of any size")
def who_sent_an_order_does_not_show_to_a_market_making_desk(
    firm: int, books: tuple[Resent, ...]
) -> bool:
    """Two books that differ only in that show it every order, alike, unnamed, in the same place."""
    desk = Viewer(firm, is_maker=True, makes_markets=True)
    for sent in books:
        invariant(True)
        entry, other = sent.entry, replace(sent.entry, firm=sent.firm)
        shown = shown_to(desk, entry)
        unnamed = entry.is_quote if shown is None else not shown.named
        if not (unnamed and shown == shown_to(desk, other) and line_of(entry) == line_of(other)):
            return False
    return True

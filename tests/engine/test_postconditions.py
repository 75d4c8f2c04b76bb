"""The postconditions can fail, and the engine really decides by the spec's predicates."""

from decimal import Decimal

import pytest
from msgspec.structs import replace

import yobine
from support.mutation import mutated
from yobine_engine.book import Book
from yobine_spec import amendments, matching, orders, priority
from yobine_spec.limits import Band
from yobine_spec.orders import Order, Side
from yobine_spec.phases import Phase, State
from yobine_spec.postconditions import broken_at_rest, broken_by_events, broken_by_trades
from yobine_spec.protocol.events import Cancelled, Expired, Trade
from yobine_spec.quotes import Quote, QuoteKind
from yobine_spec.rulebook.files import load_rulebook

A, B = Order(Side.SELL, 50_000, 100, 1), Order(Side.SELL, 50_000, 100, 2)
X = Order(Side.BUY, 50_100, 100, 3)
MARKET = Order(Side.BUY, None, 100, 3)
ODD = Order(Side.SELL, 50_050, 100, 1)


TICKS, BAND = load_rulebook().tick_tables["ticks/general-2010.csv"], Band(40_000, 60_000)
TRADING, OPENING = State(Phase.CONTINUOUS, 50_000), State(Phase.OPENING, 50_000)


def trade(price=500, sell="a", buy="x"):
    return [Trade(Decimal(price), 100, buy, sell)]


def says(found, broken):
    found = list(found)
    return any(broken in text for text in found) if broken else not found


@pytest.mark.parametrize(
    ("before", "trades", "after", "auction", "broken"),
    [
        ({"a": A, "b": B, "x": X}, trade(), {"b": B}, False, None),
        ({"a": A, "b": B, "x": X}, trade(sell="b"), {"a": A}, True, "a better one waited"),
        ({"a": A, "b": A, "x": X}, trade(sell="b"), {"a": A}, True, None),  # simultaneous
        ({"a": A, "x": X}, trade(501), {}, False, "not at the resting order's price"),
        ({"a": A, "x": X}, trade(501), {}, True, None),
        ({"a": A, "x": X}, trade(500) + trade(501), {}, True, "two prices"),
        ({"a": A, "x": X}, trade("500.5"), {}, True, "not at a grid price"),
        ({"a": A, "x": MARKET}, trade(601), {}, True, "within the limits"),
        ({"a": A, "x": X}, trade(499), {}, True, "through an order's limit"),
        ({"a": A, "x": X}, trade(sell="x", buy="a"), {}, True, "an open buy and an open sell"),
    ],
)
def test_each_postcondition_of_a_trade(before, trades, after, auction, broken):
    assert says(broken_by_trades(TICKS, BAND, before, trades, after, auction), broken)


@pytest.mark.parametrize(
    ("events", "after", "broken"),
    [
        (trade(), {"a": 100}, None),
        ([*trade(), Expired("a")], {}, None),
        (trade(), {"a": 200}, "not what the events leave"),
        ([], {"a": 200}, "not what the events leave"),
        ([*trade(), Cancelled("x")], {"a": 100}, "ended twice"),
    ],
)
def test_quantity_is_conserved(events, after, broken):
    assert says(broken_by_events({"a": 200, "x": 100}, events, after), broken)


def quoted(price):
    return replace(TRADING, quote=Quote(QuoteKind.SPECIAL, Side.BUY, price, 0))


@pytest.mark.parametrize(
    ("state", "book", "broken"),
    [
        (TRADING, {"a": A, "x": X}, "crossed"),
        (OPENING, {"a": A, "x": X}, None),
        (quoted(51_000), {"a": A, "x": MARKET}, None),
        (TRADING, {"x": MARKET}, "a market order rests"),
        (quoted(51_050), {}, "the quote is not a grid price"),
        (quoted(61_000), {}, "within the limits"),
        (OPENING, {"b": B, "a": A}, "not in priority order"),
        (TRADING, {"a": ODD}, "would accept"),
    ],
)
def test_each_postcondition_of_a_book(state, book, broken):
    assert says(broken_at_rest(TICKS, BAND, 100, state, book), broken)


def trading(check=False):
    market = yobine.start_day(
        venue="tokyo", date="2024-11-05", base=500, last=500, lot=100, time="10:00:00", check=check
    )
    events = market.order("a", "sell", 500, 300) + market.order("b", "sell", 500, 100)
    events += market.order("c", "sell", 501, 100) + market.amend("a", qty=200)
    return events + market.order("x", "buy", 501, 400) + market.order("y", "buy", 499, 150)


def test_checking_catches_a_bookkeeping_fault(monkeypatch):
    add = Book.open
    monkeypatch.setattr(Book, "open", lambda book, one: one.id != "b" and add(book, one))
    with pytest.raises(AssertionError, match="broke a postcondition"):
        trading(check=True)


@pytest.mark.parametrize(
    ("function", "old", "new"),
    [
        (priority.queue_place, "order.arrival", "-order.arrival"),
        (priority.price_rank, "Side.BUY", "Side.SELL"),
        (matching.accepts, "price <= order", "price < order"),
        (matching.trade_price, "return resting.price", "return resting.price - 100"),
        (matching.trade_quantity, "resting.qty)", "resting.qty, 100)"),
        (amendments.reduced, "order.arrival", "99"),
        (orders.in_whole_lots, " and qty % lot == 0", ""),
    ],
)
def test_changing_a_rule_changes_the_engine(tmp_path, function, old, new):
    with mutated(function, old, new, tmp_path):
        changed = trading()
    assert changed != trading()

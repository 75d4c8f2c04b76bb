"""The short-sale price rule, as a question and in the trading day."""

import pytest

import yobine
from yobine import BadInput
from yobine_spec.limits import lower_limit
from yobine_spec.protocol.wire import GENERAL
from yobine_spec.short_sales import is_a_trigger
from yobine_spec.units import YEN, parse_date

BEFORE, AFTER = "2013-11-01", "2013-11-05"


def lowest_allowed(trades, date=AFTER, base=600, **terms):
    day = {"venue": "sapporo", "date": date, "base": base, "trades": trades, **terms}
    allowed = [price for price in range(500, 701) if yobine.short_sale(price, **day).allowed]
    assert allowed == list(range(allowed[0], 701))
    return allowed[0]


@pytest.mark.parametrize(
    ("trades", "before", "after", "after_a_trigger_yesterday"),
    [
        ([], 601, 541, 601),
        ([600], 601, 541, 601),
        ([603], 603, 541, 603),
        ([597], 598, 541, 598),
        ([590, 591, 591], 591, 541, 591),
        ([610, 609, 609], 610, 541, 610),
        ([541, 560, 559], 560, 541, 560),
        ([540, 560, 559], 560, 560, 560),
        ([540], 541, 541, 541),
        ([530, 531], 531, 531, 531),
    ],
)
def test_the_lowest_price_allowed(trades, before, after, after_a_trigger_yesterday):
    assert lowest_allowed(trades, BEFORE) == before
    assert lowest_allowed(trades) == after
    assert lowest_allowed(trades, restricted=True) == after_a_trigger_yesterday
    assert lowest_allowed(trades, exempt=True) == 500


def test_a_tenth_that_is_off_the_grid_is_compared_exactly():
    assert lowest_allowed([545, 600], base=605) == 545
    assert lowest_allowed([544, 600], base=605) == 600


def test_a_new_listing_needs_no_class_until_its_first_price_and_then_has_that_as_base():
    ask = {"venue": "sapporo", "date": AFTER, "base": None}
    assert yobine.short_sale(700, **ask, unclassified=True).allowed
    assert not yobine.short_sale(700, **ask, trades=[650], unclassified=True).allowed
    assert lowest_allowed([650, 640], base=None) == 586


@pytest.mark.parametrize(
    ("units", "who", "exempt"),
    [
        (50, {"on_margin": True}, True),
        (51, {"on_margin": True}, False),
        (1, {"on_margin": True, "qualified": True}, False),
        (1, {"on_margin": False}, False),
    ],
)
def test_small_margin_sales_are_exempt(units, who, exempt):
    assert yobine.short_exempt(units, **who) == exempt


def day(**options):
    start = {"time": "10:00:00", "last": 545, "check": True} | options
    return yobine.start_day(venue="nagoya", date="2026-01-06", base=600, lot=100, **start)


def trade(market, *prices):
    for price in prices:
        number = market.floor.book.arrivals
        market.order(f"s{number}", "sell", price, 100)
        assert market.order(f"b{number}", "buy", price, 100)[1].price == price


def reason(market, price, short="regulated", **terms):
    id = f"short {market.floor.book.arrivals}"
    return getattr(market.order(id, "sell", price, 100, short=short, **terms)[0], "reason", None)


def test_a_day_is_restricted_from_its_trigger_on():
    market = day()
    trade(market, 541, 546, 544)
    assert (market.short_restricted, reason(market, 540)) == (False, "short_sale")
    trade(market, 540, 546, 544)
    assert market.short_restricted
    assert [reason(market, price) for price in (543, 544, 545)] == ["short_sale"] * 2 + [None]
    assert reason(market, 550, condition="funari") == reason(market, None) == "short_sale"
    assert reason(market, 550, "unclassified") == "missing_short_class"
    assert reason(market, 543, "exempt") is None


def test_a_resting_short_survives_and_only_a_new_price_is_tested():
    market = day()
    market.order("a", "sell", 548, 300, short="regulated")
    trade(market, 540)
    assert market.amend("a", qty=200) == [yobine.Amended("a")]
    assert market.amend("a", price=540) == [yobine.Rejected("a", "short_sale")]
    assert market.queue("sell") == [("a", 548, 200)]
    assert market.order("b", "buy", 548, 200)[1].sell == "a"


@pytest.mark.parametrize(
    ("primary", "low", "elsewhere", "restricted"),
    [
        (True, 540, False, True),
        (True, 541, False, False),
        (False, 540, False, False),
        (False, 541, True, True),
    ],
)
def test_only_the_primary_markets_trigger_carries_over(primary, low, elsewhere, restricted):
    market = day(primary=primary, short_restricted=True)
    trade(market, low, 549)
    market.clock("16:00:00")
    tomorrow = market.next_day(primary_triggered=elsewhere)
    assert tomorrow.short_restricted == restricted
    tomorrow.clock("16:00:00")
    assert not tomorrow.next_day(base=549).short_restricted


def test_only_a_sale_can_be_short():
    with pytest.raises(BadInput, match="only a sell"):
        day().order("a", "buy", 545, 100, short="regulated")


def test_the_trigger_is_out_of_reach_only_at_the_floor_and_above_100_million_yen(rulebook):
    limits = rulebook.rules("tokyo", parse_date(AFTER), GENERAL).limits
    # Within a row the width is fixed, so its highest base is the one that falls least.
    highest = [*(edge - 1 for edge in limits.edges), 100_000_000 * YEN]
    assert all(is_a_trigger(base, lower_limit(limits, base, 1)) for base in highest)
    assert not any(is_a_trigger(b, lower_limit(limits, b, 1)) for b in (YEN, highest[-1] + 1))

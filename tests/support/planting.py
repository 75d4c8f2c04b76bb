"""A generated log of several issues and days, and faults to plant in it."""

from itertools import chain, zip_longest

from support.trading import as_an_exchange_logs, flat, order, played, random_day, start

DATES = "2012-06-01", "2012-06-04"
KEPT = "accepted", "rejected", "cancelled", "trade"


def known_day(date):
    """Before 2013 every short sale is tested. What should happen is worked out beside each."""
    return [
        start(date),
        order("08:30:00", "small", "buy", 1000, 200, "A"),
        order("08:31:00", "large", "buy", 1000, 500, "B"),
        order("08:32:00", "opener", "sell", 1000, 300, "C"),
        # At the open, three units go B, A, B. The last takes the rest.
        order("09:05:00", "sweeper", "sell", 1000, 400, "C"),
        order("09:10:00", "first", "sell", 1002, 100, "A"),
        order("09:11:00", "second", "sell", 1002, 100, "B"),
        order("09:12:00", "taker", "buy", 1002, 100, "D"),
        order("09:20:00", "bid", "buy", 999, 300, "A"),
        order("09:21:00", "downtick", "sell", 999, 100, "C"),
        order("09:22:00", "long", "sell", 999, 100, "D"),
        order("09:30:00", "lifter", "buy", 1002, 100, "D"),
        {"op": "clock", "time": "16:00:00"},
    ]


def market_log(arrange=as_an_exchange_logs, **how):
    """Three issues' lines, interleaved, over two days. Only 7203's second day is the known one."""
    lines = []
    for number, date in enumerate(DATES):
        days = {
            "1301": random_day(number, date, orders=60, plain=True),
            "7203": known_day(date) if number else random_day(7, date, orders=60, plain=True),
            "9984": random_day(number + 2, date, orders=60, plain=True),
        }
        each = (arrange(played(day), issue, **how) for issue, day in days.items())
        lines += filter(None, chain.from_iterable(zip_longest(*each)))
    return lines


def recorded_log():
    return market_log(flat)


def _find(lines, **fields):
    return next(line for line in lines if fields.items() <= line.items())


def skipped_queue_place(lines):
    (trade := _find(lines, buy="taker"))["sell"] = "second"
    return trade, "priority.time"


def trade_outside_the_band(lines):
    (trade := _find(lines, buy="lifter"))["price"] = "1301"
    return trade, "orders.limits"


def wrong_allocation(lines):
    """By time, the earlier and smaller order would fill first."""
    large, small = (_find(lines, buy=id, sell="opener") for id in ("large", "small"))
    assert (large["qty"], small["qty"]) == (200, 100)
    large["buy"], small["buy"] = "small", "large"
    return large, "simultaneous.group"


def short_on_a_downtick(lines):
    (sale := _find(lines, op="order", id="long"))["short"] = "regulated"
    return sale, "short.uptick"


def missing_trade(lines):
    lines.remove(_find(lines, buy="lifter"))
    return _find(lines, op="order", id="lifter"), "matching.cross"


FAULTS = (
    skipped_queue_place,
    trade_outside_the_band,
    wrong_allocation,
    short_on_a_downtick,
    missing_trade,
)

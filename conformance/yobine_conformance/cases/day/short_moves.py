"""The moves that short-sale cases are made of, seen from the sellers' side."""

from yobine_conformance.cases.day.desk import DayDesk
from yobine_spec.conditions import Condition
from yobine_spec.limits import clamped
from yobine_spec.short_sales import Short, trigger_price
from yobine_spec.units import MINUTE, Price

_MOST_STEPS = 40


def short(
    desk: DayDesk,
    price: Price | None,
    lots: int = 1,
    flag: Short = Short.REGULATED,
    condition: Condition | None = None,
) -> str:
    id = desk.push(price, lots, condition=condition)
    desk.change_the_last_request(short=flag)
    return id


def up(desk: DayDesk, ticks: int) -> Price:
    """From the trigger price."""
    return desk.at(ticks=-ticks, start=trigger_price(desk.rules.ticks, desk.base))


def trades_at(desk: DayDesk, *ticks: int) -> None:
    for count in ticks:
        desk.trade(up(desk, count))


def near_the_trigger(desk: DayDesk, **start: bool) -> None:
    desk.under_way(last=up(desk, 5))
    desk.change_the_last_request(**start)


def probe(desk: DayDesk, last: Price) -> None:
    """A short just above the last price, one at it, and one just under it."""
    for ticks in (-1, 0, 1):
        short(desk, desk.at(ticks=ticks, start=last))


def walk(desk: DayDesk, start: Price, end: Price) -> None:
    """A step at a time, and slowly enough that no quote shows."""
    # Under an edited table the end may lie beyond a limit, or further than a session's steps go.
    end = clamped(desk.band, end)
    for _ in range(_MOST_STEPS):
        if start == end:
            return
        toward = desk.at(1 if end < start else -1, start=start)
        start = max(toward, end) if end < start else min(toward, end)
        desk.now += 2 * MINUTE
        desk.trade(start)


def sell_off_at_the_close(desk: DayDesk) -> None:
    desk.meet(up(desk, 0))
    desk.push(up(desk, 0), condition=Condition.ON_CLOSE)

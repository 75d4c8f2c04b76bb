"""Where two tables differ, as whole ranges of prices. `range_claims` has the solver check them."""

from collections.abc import Iterable, Iterator
from decimal import Decimal
from itertools import groupby, pairwise
from math import lcm
from typing import NamedTuple

from msgspec.structs import replace

from yobine_proofs.gate.results import LimitRange, Prices, RoundingRange, TickRange
from yobine_spec.limits import LOWEST_PRICE, limit_row, limit_width, upper_limit
from yobine_spec.tables import LimitTable, TickTable
from yobine_spec.ticks import tick_size
from yobine_spec.units import Price, to_yen

# Real ticks repeat together within a few steps. If this ever cuts a search short, the solver
# finds the ranges wrong and the gate fails.
_MOST_STEPS = 20_000


class Pairing(NamedTuple):
    ticks: TickTable
    limits: LimitTable


def tick_ranges(old: TickTable, new: TickTable) -> Iterator[TickRange]:
    for above, up_to in _between({0, *old.edges, *new.edges}):
        was, now = tick_size(old, above + 1), tick_size(new, above + 1)
        if was != now:
            lost, gained = _only_on(was, now, above, up_to), _only_on(now, was, above, up_to)
            yield TickRange(to_yen(above), _yen(up_to), to_yen(was), to_yen(now), lost, gained)


def limit_ranges(old: LimitTable, new: LimitTable) -> Iterator[LimitRange]:
    for at_least, below in _between({0, *old.edges, *new.edges}):
        was, now = limit_row(old, at_least), limit_row(new, at_least)
        if (was.width, was.step) != (now.width, now.step):
            values = map(to_yen, (was.width, now.width, was.step, now.step))
            yield LimitRange(to_yen(at_least), _yen(below), *values)


def rounding_ranges(old: Pairing, new: Pairing) -> Iterator[RoundingRange]:
    """An upper limit is raised to the tick where it lands, so a change of ticks can move it."""
    starts = [edge + 1 for edge in (*old.ticks.edges, *new.ticks.edges)]
    landings = (
        start - row.width
        for row in new.limits.rows
        for start in starts
        if row.at_least <= start - row.width < (row.below or start)
    )
    cuts = {LOWEST_PRICE, *starts, *landings, *old.limits.edges, *new.limits.edges}
    pieces = _between(cut for cut in cuts if cut >= LOWEST_PRICE)
    found = filter(None, (_moved_in(old, new, *piece) for piece in pieces))
    for _, alike in groupby(found, key=lambda one: (one.old_tick, one.new_tick)):
        run = list(alike)
        yield replace(run[0], last_base=run[-1].last_base)


def _moved_in(old: Pairing, new: Pairing, start: Price, end: Price | None) -> RoundingRange | None:
    """From the start to below the end, no look-up behind either limit changes."""
    width = limit_width(new.limits, start)
    was, now = tick_size(old.ticks, start + width), tick_size(new.ticks, start + width)
    if was == now or width != limit_width(old.limits, start):
        return None
    grid = lcm(tick_size(old.ticks, start), tick_size(new.ticks, start))
    period = min(lcm(grid, was, now) // grid, _MOST_STEPS)
    lowest = start + -start % grid
    bases = range(lowest, end or lowest + period * grid, grid)

    def moves(base: Price) -> bool:
        return -(base + width) % was != -(base + width) % now

    if (first := next(filter(moves, bases[:period]), None)) is None:
        return None
    last = end and next(filter(moves, bases[::-1][:period]), first)
    uppers = (to_yen(upper_limit(*pairing, first, 1)) for pairing in (old, new))
    return RoundingRange(to_yen(first), _yen(last), to_yen(was), to_yen(now), *uppers)


def _only_on(tick: Price, other: Price, above: Price, up_to: Price | None) -> Prices | None:
    above, both = max(above, LOWEST_PRICE - 1), lcm(tick, other)
    if both == tick:
        return None
    # Of two neighbouring multiples of the tick, at most one is on the other grid too.
    first = (above // tick + 1) * tick
    first += 0 if first % both else tick
    if up_to is None:
        return Prices(to_yen(first), None, None)
    last = up_to // tick * tick
    last -= 0 if last % both else tick
    count = (up_to // tick - above // tick) - (up_to // both - above // both)
    return Prices(to_yen(first), to_yen(last), count) if first <= last else None


def _between(cuts: Iterable[Price]) -> list[tuple[Price, Price | None]]:
    rising = sorted(cuts)
    return [*pairwise(rising), (rising[-1], None)]


def _yen(price: Price | None) -> Decimal | None:
    return None if price is None else to_yen(price)

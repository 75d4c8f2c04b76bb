"""Having the solver show that the ranges reported are right and complete, for every price."""

from collections.abc import Iterator, Sequence
from decimal import Decimal

from msgspec import Struct

from yobine_proofs.claims import Check, assume
from yobine_proofs.gate.ranges import Pairing
from yobine_proofs.gate.results import LimitRange, Prices, RoundingRange, TickRange
from yobine_proofs.obligations import discharge
from yobine_proofs.results import Outcome
from yobine_spec.limits import in_limit_row, is_base_price, limit_row, limit_width, upper_limit
from yobine_spec.tables import LimitRow, LimitTable, TickRow, TickTable
from yobine_spec.ticks import in_tick_row, tick_size
from yobine_spec.units import YEN, Price


class Run(Struct, frozen=True):
    first: Price
    last: Price | None


def _in_run(run: Run, price: Price) -> bool:
    return run.first <= price and (run.last is None or price <= run.last)


def _ends(run: Run, price: Price) -> bool:
    return price == run.first or price == run.last


def ticks_differ_as_listed(
    old: TickTable, new: TickTable, listed: tuple[tuple[TickRow, Price], ...], price: Price
) -> bool:
    """Each item is a range with its old tick, and then the new one."""
    assume(price > 0)
    was, now = tick_size(old, price), tick_size(new, price)
    right = all(not in_tick_row(row, price) or (was, now) == (row.tick, to) for row, to in listed)
    return right and any(in_tick_row(row, price) for row, _ in listed) == (was != now)


def prices_leave_as_listed(
    old: TickTable, new: TickTable, listed: tuple[tuple[Run, Price, Price], ...], price: Price
) -> bool:
    """In each run, those that are multiples of its first tick and not of its second."""
    leaves = is_base_price(old, price) and not is_base_price(new, price)
    said = any(
        _in_run(run, price) and price % was == 0 and price % now != 0 for run, was, now in listed
    )
    return leaves == said and all(leaves or not _ends(run, price) for run, _, _ in listed)


def limits_differ_as_listed(
    old: LimitTable,
    new: LimitTable,
    listed: tuple[tuple[LimitRow, Price, Price], ...],
    price: Price,
) -> bool:
    assume(price > 0)
    was, now = limit_row(old, price), limit_row(new, price)
    right = all(
        not in_limit_row(row, price)
        or (was.width, was.step, now.width, now.step) == (row.width, row.step, width, step)
        for row, width, step in listed
    )
    differs = (was.width, was.step) != (now.width, now.step)
    return right and any(in_limit_row(row, price) for row, _, _ in listed) == differs


def upper_limits_move_as_listed(
    old: TickTable,
    old_limits: LimitTable,
    new: TickTable,
    new_limits: LimitTable,
    listed: tuple[Run, ...],
    base: Price,
) -> bool:
    """Where the width is the same, they move only inside a run, and do at both its ends."""
    moves = (
        is_base_price(old, base)
        and is_base_price(new, base)
        and limit_width(old_limits, base) == limit_width(new_limits, base)
        and upper_limit(old, old_limits, base, 1) != upper_limit(new, new_limits, base, 1)
    )
    inside = not moves or any(_in_run(run, base) for run in listed)
    return inside and all(moves or not _ends(run, base) for run in listed)


def check_ticks(
    old: TickTable, new: TickTable, ranges: Sequence[TickRange], seconds: float
) -> bool:
    rows = tuple(
        (TickRow(_price(r.above), _bound(r.up_to), _price(r.old_tick)), _price(r.new_tick))
        for r in ranges
    )
    lost = tuple(_runs((r.no_longer_valid, r.old_tick, r.new_tick) for r in ranges))
    gained = tuple(_runs((r.newly_valid, r.new_tick, r.old_tick) for r in ranges))
    return (
        _holds(ticks_differ_as_listed, seconds, old=old, new=new, listed=rows)
        and _holds(prices_leave_as_listed, seconds, old=old, new=new, listed=lost)
        and _holds(prices_leave_as_listed, seconds, old=new, new=old, listed=gained)
    )


def check_limits(
    old: LimitTable, new: LimitTable, ranges: Sequence[LimitRange], seconds: float
) -> bool:
    rows = tuple(
        (
            LimitRow(_price(r.at_least), _bound(r.below), _price(r.old_width), _price(r.old_step)),
            _price(r.new_width),
            _price(r.new_step),
        )
        for r in ranges
    )
    return _holds(limits_differ_as_listed, seconds, old=old, new=new, listed=rows)


def check_rounding(
    old: Pairing, new: Pairing, ranges: Sequence[RoundingRange], seconds: float
) -> bool:
    runs = tuple(Run(_price(r.first_base), _bound(r.last_base)) for r in ranges)
    given = {"old": old.ticks, "old_limits": old.limits, "new": new.ticks, "new_limits": new.limits}
    return _holds(upper_limits_move_as_listed, seconds, **given, listed=runs)


def _runs(
    listed: Iterator[tuple[Prices | None, Decimal, Decimal]],
) -> Iterator[tuple[Run, Price, Price]]:
    for prices, on, off in listed:
        if prices:
            yield Run(_price(prices.first), _bound(prices.last)), _price(on), _price(off)


def _holds(claim: Check, seconds: float, **given: object) -> bool:
    return discharge(claim, given, seconds).outcome is Outcome.PROVED


def _price(yen: Decimal) -> Price:
    """The figures are taken from the report itself, so that it is those that are checked."""
    return int(yen * YEN)


def _bound(yen: Decimal | None) -> Price | None:
    return None if yen is None else _price(yen)

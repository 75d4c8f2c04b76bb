"""Allocating a buyback or distribution. Each pass is a fold, and is proved by induction.

The engine sorts a tier afresh for its last pass. So each pass here walks a tuple of its own, in any
order, and the only link assumed between two passes is a sum or count that no sorting can change.
"""

from msgspec import Struct

from yobine_proofs.claims import assume, invariant, lemma, theorem, witness
from yobine_spec.allocation import (
    Account,
    Pool,
    available_to,
    capped,
    cut_rank,
    first_unit,
    in_shares,
    in_units,
    last_unit,
    pool_after,
    pro_rata,
    size_rank,
)
from yobine_spec.off_auction import is_a_total
from yobine_spec.orders import in_whole_lots
from yobine_spec.units import Quantity

_ANY = "any number of participants and any quantities"
_PASSES = capped, first_unit, pro_rata, last_unit


class Tier(Struct, frozen=True):
    """What each pass meets, participant by participant, in units."""

    asks: tuple[int, ...]
    rests: tuple[int, ...]
    cuts: tuple[int, ...]


class FirstPass(Struct, frozen=True):
    spare: int
    asked: int = 0
    counted: int = 0
    participants: int = 0
    rests: int = 0
    """The sum of what each still asks."""


@lemma
def first_pass(total: int, available: int, asks: tuple[int, ...]) -> FirstPass:
    run = FirstPass(available)
    for asked in asks:
        invariant(
            0 <= run.participants <= run.counted <= run.asked
            and min(run.counted, total) == min(run.asked, total)
            and run.spare == max(available - run.participants, 0)
            and run.rests == run.counted - (available - run.spare)
        )
        assume(asked >= 1)
        unit, counted = first_unit(run.spare), capped(asked, total)
        run = FirstPass(
            run.spare - unit,
            run.asked + asked,
            run.counted + counted,
            run.participants + 1,
            run.rests + counted - unit,
        )
    return run


def pool_of(available: int, run: FirstPass) -> Pool:
    return pool_after(available, run.counted, available - run.spare)


@lemma
def pro_rata_pass(pool: Pool, still_asked: int, rests: tuple[int, ...]) -> tuple[int, int]:
    """The units given, and how many participants had something cut off."""
    seen, given, cut_off, were_cut = 0, 0, 0, 0
    for rest in rests:
        invariant(
            were_cut >= 0
            and seen * pool.units == given * pool.rests + cut_off
            and 0 <= cut_off <= were_cut * (pool.rests - 1)
            and (pool.rests > 0 or given == 0)
        )
        units, cut = pro_rata(pool, rest)
        seen, given, cut_off = seen + rest, given + units, cut_off + cut
        were_cut += cut > 0
    assume(seen == still_asked)
    return given, were_cut


@lemma
def last_pass(left: int, were_cut: int, cuts: tuple[int, ...]) -> int:
    """The units given."""
    spare, seen = left, 0
    for cut in cuts:
        invariant(seen >= 0 and spare == (max(left - seen, 0) if left >= 0 else left))
        spare, seen = spare - last_unit(cut, spare), seen + (cut > 0)
    assume(seen == were_cut)
    return left - spare


@lemma
def shared_out(total: int, available: int, tier: Tier) -> tuple[int, int]:
    """The units that a tier gets in all, and those that it asked for."""
    run = first_pass(total, available, tier.asks)
    pool = pool_of(available, run)
    in_proportion, were_cut = pro_rata_pass(pool, run.rests, tier.rests)
    last_units = last_pass(pool.units - in_proportion, were_cut, tier.cuts)
    return available - run.spare + in_proportion + last_units, run.asked


@theorem(available_to, *_PASSES, reach=_ANY)
def an_allocation_sums_to_the_total(total: int, customers: Tier, firms: Tier) -> bool:
    """The two tiers get the whole quantity between them, or all that they asked if that is less."""
    assume(total >= 1)
    first, asked = shared_out(total, available_to(Account.CUSTOMER, total, 0), customers)
    second, more = shared_out(total, available_to(Account.PROPRIETARY, total, first), firms)
    return first + second == min(total, asked + more)


@theorem(available_to, *_PASSES, reach=_ANY)
def no_firm_is_filled_while_a_customer_is_not(total: int, customers: Tier, firms: Tier) -> bool:
    """If the proprietary tier gets anything, the customers got all that they asked, uncapped."""
    assume(total >= 1)
    first, asked = shared_out(total, available_to(Account.CUSTOMER, total, 0), customers)
    second, _ = shared_out(total, available_to(Account.PROPRIETARY, total, first), firms)
    return second == 0 or first == asked


def share_of(total: int, pool: Pool, asked: int, first_spare: int, last_spare: int) -> int:
    """One participant's, with so many units spare as the first and last passes reach it."""
    first = first_unit(first_spare)
    units, cut = pro_rata(pool, capped(asked, total) - first)
    return first + units + last_unit(cut, last_spare)


@theorem(*_PASSES, reach=_ANY)
def nobody_gets_more_than_it_asked(
    total: int, available: int, asks: tuple[int, ...], asked: int, first_spare: int, last_spare: int
) -> bool:
    """Nobody gets more than it asked or than the total, or less than nothing, in any position."""
    assume(0 <= available <= total and total >= 1 and asked >= 1)
    run = first_pass(total, available, asks)
    share = share_of(total, pool_of(available, run), asked, first_spare, last_spare)
    return 0 <= share <= min(asked, total)


@theorem(is_a_total, reach="any quantities and trading unit")
def every_share_is_in_whole_units(
    lot: Quantity, total: Quantity, qty: Quantity, units: int
) -> bool:
    """The passes deal units. As shares, those are whole lots, and the change loses no share."""
    assume(lot >= 1 and is_a_total(lot, total) and in_whole_lots(lot, qty))
    assume(1 <= units <= in_units(lot, qty))
    fill, bought = in_shares(lot, units), in_shares(lot, in_units(lot, total))
    return in_whole_lots(lot, fill) and fill <= qty and bought == total


@theorem(first_unit, reach=_ANY)
def everyone_in_a_tier_gets_a_unit_if_there_are_enough(
    available: int, asks: tuple[int, ...]
) -> bool:
    """If there are not, they go to the first in order, and none is left for a later pass."""
    assume(available >= 0)
    spare, participants, passed_over = available, 0, False
    for _ in asks:
        invariant(
            participants >= 0
            and spare == max(available - participants, 0)
            and passed_over == (participants > available)
        )
        unit = first_unit(spare)
        if passed_over and unit > 0:
            return False
        spare, participants, passed_over = spare - unit, participants + 1, unit < 1
    return not passed_over if participants <= available else spare == 0


@theorem(pro_rata, capped, reach=_ANY)
def pro_rata_never_divides_by_zero(
    total: int, available: int, asks: tuple[int, ...], rest: int
) -> bool:
    """Not even for a total of one unit; and what it cuts off is less than a unit."""
    assume(0 <= available <= total and total >= 1 and rest >= 0)
    run = first_pass(total, available, asks)
    pool = pool_of(available, run)
    _, cut = pro_rata(pool, rest)
    return 0 <= pool.units <= pool.rests and 0 <= cut < max(pool.rests, 1)


@theorem(pro_rata, last_unit, reach="any pool and quantities")
def a_share_is_within_a_unit_of_its_proportion(pool: Pool, rest: int, spare: int) -> bool:
    """What the last two passes give is the exact proportion, rounded one way or the other."""
    assume(0 <= pool.units <= pool.rests and 1 <= rest <= pool.rests)
    units, cut = pro_rata(pool, rest)
    return abs((units + last_unit(cut, spare)) * pool.rests - rest * pool.units) < pool.rests


@theorem(size_rank, cut_rank, reach="any participants")
def both_orders_of_an_allocation_are_strict(
    size: int, larger: int, first: int, sooner: int, other_size: int, other_first: int
) -> bool:
    """Two participants never tie, and a larger size or cut, or an earlier record, drops nobody."""
    assume(first != other_first and larger >= size and sooner <= first)
    by_size = size_rank(size, first), size_rank(larger, sooner), size_rank(other_size, other_first)
    by_cut = cut_rank(size, first), cut_rank(larger, sooner), cut_rank(other_size, other_first)
    return all(own != other and (own > other or up < other) for own, up, other in (by_size, by_cut))


def share_of_three(total: int, asked: int, second: int, third: int) -> int:
    """The first participant's, where there is a first unit for all three and none is capped."""
    pool = pool_after(total, asked + second + third, 3)
    units, cut = pro_rata(pool, asked - 1)
    spare = pool.units - units
    for other, recorded in ((second, 1), (third, 2)):
        others, other_cut = pro_rata(pool, other - 1)
        spare -= others + (cut_rank(other_cut, recorded) < cut_rank(cut, 0))
    return 1 + units + last_unit(cut, spare)


@witness(pro_rata, last_unit, reach="asks of 2, 4 and 4 units, and any total that caps none")
def a_larger_total_shrinks_no_share(total: int) -> bool:
    """Buying back one unit more leaves no participant with less."""
    assume(total >= 4)
    return share_of_three(total, 2, 4, 4) <= share_of_three(total + 1, 2, 4, 4)

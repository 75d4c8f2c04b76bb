"""Sharing out an off-auction buyback (自己株式立会外買付) or distribution (立会外分売).

Each tier is totalled by participant, counted in trading units, and dealt in three passes: a unit
each, then pro rata, then what the rounding left.
"""

from enum import StrEnum

from msgspec import Struct

from yobine_spec.registry import rule
from yobine_spec.sources import NAGOYA_2011
from yobine_spec.units import Quantity


class Account(StrEnum):
    CUSTOMER = "customer"
    """委託. A customer that is itself a securities firm is not one here."""
    PROPRIETARY = "proprietary"
    """自己: any securities firm's own account."""


class Pool(Struct, frozen=True):
    """The pro-rata ratio (あん分比率): what the first pass leaves to give, and leaves asked for."""

    units: int
    rests: int


@rule("allocation.tiers", NAGOYA_2011.clause("II.1(5), 第1順位 and 第2順位"))
def available_to(account: Account, total: int, given_to_customers: int) -> int:
    """Customers' applications are served first, and securities firms' own accounts after them."""
    return total if account is Account.CUSTOMER else total - given_to_customers


@rule("allocation.cap", NAGOYA_2011.clause("II.1(5)"))
def capped(asked: int, total: int) -> int:
    """A participant's applications are added up, and count for no more than the whole quantity."""
    return min(asked, total)


@rule("allocation.size_order", NAGOYA_2011.clause("II.1(5)① and its remark"))
def size_rank(units: int, first_arrival: int) -> tuple[int, int]:
    """First units go to the largest participant first; of equals, the one that applied first."""
    return -units, first_arrival


@rule("allocation.first_unit", NAGOYA_2011.clause("II.1(5)①"))
def first_unit(spare: int) -> int:
    """Each participant gets one unit before any gets a second, for as long as there are units."""
    return 1 if spare > 0 else 0


def pool_after(available: int, asked: int, first_units: int) -> Pool:
    return Pool(min(available, asked) - first_units, asked - first_units)


@rule("allocation.pro_rata", NAGOYA_2011.clause("II.1(5)②"))
def pro_rata(pool: Pool, rest: int) -> tuple[int, int]:
    """What is left is shared in proportion to what each still asks, rounded down to whole units.

    This gives the units and the part cut off (切捨数量), as a numerator over the pool's rests.
    """
    if pool.rests == 0:  # everybody asked for one unit, as all do when the total is one
        return 0, 0
    return rest * pool.units // pool.rests, rest * pool.units % pool.rests


@rule("allocation.cut_order", NAGOYA_2011.clause("II.1(5)③ and its remark"))
def cut_rank(cut: int, recorded: int) -> tuple[int, int]:
    """Last units go to the largest cut first; of equals, the one that the system recorded first."""
    return -cut, recorded


@rule("allocation.last_unit", NAGOYA_2011.clause("II.1(5)③"))
def last_unit(cut: int, spare: int) -> int:
    """What the rounding leaves goes one unit each to those whose share it cut."""
    return 1 if cut > 0 and spare > 0 else 0


def in_units(lot: Quantity, qty: Quantity) -> int:
    """A quantity, in whole trading units."""
    return qty // lot


def in_shares(lot: Quantity, units: int) -> Quantity:
    return units * lot

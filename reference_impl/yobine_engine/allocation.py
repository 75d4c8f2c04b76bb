"""Allocating a buyback or distribution: applications are totalled, sorted, and put to the spec."""

from collections import Counter
from collections.abc import Callable, Iterable, Sequence
from typing import NamedTuple

from msgspec import Struct

from yobine_engine import arguments
from yobine_spec import allocation as spec
from yobine_spec.allocation import Account, Pool
from yobine_spec.errors import BadInput, quoted
from yobine_spec.off_auction import Kind, is_a_total, within_the_cap
from yobine_spec.orders import in_whole_lots
from yobine_spec.protocol.questions import Application, AskAllocation
from yobine_spec.registry import RULES, Predicate, Rule
from yobine_spec.units import Quantity


# There can be very many of these, and none can be part of a cycle.
class Share(Struct, gc=False):
    """One participant in one tier. Quantities are in units."""

    participant: str
    asked: int
    first: int
    """The number of its earliest application."""
    recorded: int
    counted: int = 0
    """What it asked, once capped."""
    first_unit: int = 0
    pro_rata: int = 0
    cut: int = 0
    last_unit: int = 0

    @property
    def units(self) -> int:
        return self.first_unit + self.pro_rata + self.last_unit


class Tier(NamedTuple):
    account: Account
    available: int
    pool: Pool
    shares: list[Share]
    """In the order of the first pass."""


class Allocation(NamedTuple):
    lot: Quantity
    tiers: list[Tier]

    @property
    def fills(self) -> dict[str, Quantity]:
        fills: dict[str, Quantity] = {}
        for tier in self.tiers:
            for share in tier.shares:
                if units := share.units:
                    name = share.participant
                    fills[name] = fills.get(name, 0) + spec.in_shares(self.lot, units)
        return fills

    @property
    def rules(self) -> list[Rule]:
        """Those that had a part in it."""
        shares = [share for tier in self.tiers for share in tier.shares]
        used: dict[Predicate, object] = {
            spec.available_to: all(tier.shares for tier in self.tiers),
            spec.capped: any(share.counted < share.asked for share in shares),
            spec.first_unit: True,
            spec.size_rank: any(0 < tier.available < len(tier.shares) for tier in self.tiers),
            spec.pro_rata: any(tier.pool.units for tier in self.tiers),
            spec.last_unit: any(share.last_unit for share in shares),
            spec.cut_rank: any(share.last_unit for share in shares),
        }
        return [RULES[predicate] for predicate, had_a_part in used.items() if had_a_part]


def allocate(ask: AskAllocation) -> Allocation:
    check_offer(Kind(ask.op), ask.total, ask.lot, ask.cap)
    check_applications(ask.applications, ask.lot, _numbered)
    counted = ask.applications if ask.cap is None else under_the_cap(ask.applications, ask.cap)
    total, tiers, given = spec.in_units(ask.lot, ask.total), [], 0
    for account, shares in totalled(counted, ask.lot).items():
        for share in shares:
            share.counted = spec.capped(share.asked, total)
        shares.sort(key=lambda share: spec.size_rank(share.counted, share.first))
        tiers.append(share_out(account, spec.available_to(account, total, given), shares))
        given = sum(share.units for share in shares)
    return Allocation(ask.lot, tiers)


def check_offer(kind: Kind, total: Quantity, lot: Quantity, cap: Quantity | None) -> None:
    if not is_a_total(arguments.trading_unit(lot), arguments.whole(total)):
        raise BadInput(f"the total, {total:,}, is not a positive multiple of the lot, {lot:,}")
    if cap is not None and kind is Kind.BUYBACK:
        raise BadInput("only a distribution has a cap for each customer")
    if cap is not None and not in_whole_lots(lot, arguments.whole(cap)):
        raise BadInput(f"the cap, {cap:,}, is not a positive multiple of the lot, {lot:,}")


def check_applications(
    applications: Sequence[Application], lot: Quantity, error: Callable[[int, str], BadInput]
) -> None:
    ids: set[str] = set()
    for index, one in enumerate(applications):
        try:
            arguments.name(one.participant, "a participant")
            if arguments.name(one.id, "an id") in ids:
                raise BadInput(f"an earlier application has the id {quoted(one.id)}")
            if one.customer is not None:
                arguments.name(one.customer, "a customer")
            if not in_whole_lots(lot, arguments.whole(one.qty)):
                raise BadInput(f"{one.qty:,} is not a positive multiple of the lot, {lot:,}")
        except BadInput as cause:
            raise error(index, str(cause)) from None
        ids.add(one.id)


def _numbered(index: int, cause: str) -> BadInput:
    return BadInput(f"application {index + 1:,}: {cause}")


def under_the_cap(applications: Iterable[Application], cap: Quantity) -> list[Application]:
    """An application that names no customer is the only one of its customer."""
    kept, counted = [], Counter[str | None]()
    for one in applications:
        qty = one.qty
        if one.account is Account.CUSTOMER:
            qty = within_the_cap(cap, counted[one.customer], qty)
            if one.customer is not None:
                counted[one.customer] += qty
        if qty:
            kept.append(Application(one.id, one.participant, one.account, qty, one.customer))
    return kept


def totalled(applications: Iterable[Application], lot: Quantity) -> dict[Account, list[Share]]:
    tiers: dict[Account, dict[str, Share]] = {account: {} for account in Account}
    for number, one in enumerate(applications):
        tier, units = tiers[one.account], spec.in_units(lot, one.qty)
        if share := tier.get(one.participant):
            share.asked += units
        else:
            tier[one.participant] = Share(one.participant, units, number, number)
    return {account: list(tier.values()) for account, tier in tiers.items()}


def share_out(account: Account, available: int, by_size: list[Share]) -> Tier:
    """The three passes. The theorems on an allocation walk them in just this way."""
    spare = available
    for share in by_size:
        share.first_unit = spec.first_unit(spare)
        spare -= share.first_unit
    pool = spec.pool_after(available, sum(share.counted for share in by_size), available - spare)
    spare = pool.units
    for share in by_size:
        share.pro_rata, share.cut = spec.pro_rata(pool, share.counted - share.first_unit)
        spare -= share.pro_rata
    for share in sorted(by_size, key=lambda share: spec.cut_rank(share.cut, share.recorded)):
        share.last_unit = spec.last_unit(share.cut, spare)
        spare -= share.last_unit
    return Tier(account, available, pool, by_size)

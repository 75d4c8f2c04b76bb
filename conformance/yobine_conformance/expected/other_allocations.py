"""What an allocation would be on each other reading of the notice."""

from collections.abc import Iterator, Sequence
from itertools import product
from typing import NamedTuple

from msgspec.structs import replace

from yobine_engine.allocation import Allocation, Share, share_out, totalled, under_the_cap
from yobine_spec import allocation as spec
from yobine_spec import readings
from yobine_spec.allocation import Account
from yobine_spec.protocol.questions import Application, AskAllocation, AskDistribution
from yobine_spec.registry import Rule

Arrivals = Sequence[Application]


class _Choices(NamedTuple):
    """None is our own choice."""

    second_cap: str | None
    ties: str | None
    first: str | None
    recorded: str | None
    tiers: str | None
    over_cap: str | None
    arrivals: Arrivals | None


_READINGS = (
    *(readings.SECOND_TIER, readings.CAPPED_TIE, readings.SECOND_TIER, readings.RECORD_ORDER),
    *(readings.DISTRIBUTION_TIERS, readings.OVER_THE_CAP, readings.KEEPS_ITS_TIME),
)


def other_allocations(
    ask: AskAllocation, reorderings: Sequence[Arrivals] = (), *, most: int = len(_READINGS)
) -> Iterator[tuple[Rule, dict[str, int]]]:
    """Fills, on up to so many other readings at once, fewest first; each with one of those."""
    every = product(
        (None, "what is left", "across both tiers"),
        (None, "uncapped"),
        (None, "in either tier"),
        (None, "latest", "in either tier"),
        (None, "one") if isinstance(ask, AskDistribution) else (None,),
        (None, "dropped", "by participant") if ask.cap else (None,),
        (None, *reorderings),
    )
    for choices in sorted(every, key=lambda choices: -choices.count(None)):
        taken = [rule for rule, one in zip(_READINGS, choices, strict=True) if one is not None]
        if 0 < len(taken) <= most:
            yield taken[0], _allocated(ask, _Choices(*choices)).fills


def _allocated(ask: AskAllocation, choices: _Choices) -> Allocation:
    applications = _counted(ask, choices)
    total, tiers = spec.in_units(ask.lot, ask.total), []
    customers: dict[str, Share] = {}
    for account, shares in totalled(applications, ask.lot).items():
        given = sum(share.units for share in customers.values())
        available = spec.available_to(account, total, given)
        _number(shares, applications, account, choices)
        for share in shares:
            share.counted = spec.capped(
                share.asked, _cap(share, total, available, customers, choices)
            )
        shares = [share for share in shares if share.counted]
        shares.sort(key=lambda s: spec.size_rank(s.asked if choices.ties else s.counted, s.first))
        tiers.append(share_out(account, available, shares))
        customers = {share.participant: share for share in shares}
    return Allocation(ask.lot, tiers)


def _counted(ask: AskAllocation, choices: _Choices) -> Arrivals:
    applications = choices.arrivals or ask.applications
    if choices.over_cap == "by participant":
        applications = [
            replace(a, customer=a.customer and repr((a.participant, a.customer)))
            for a in applications
        ]
    if ask.cap:
        whole, applications = set(applications), under_the_cap(applications, ask.cap)
        applications = [
            one for one in applications if one in whole or choices.over_cap != "dropped"
        ]
    if choices.tiers:
        return [replace(one, account=Account.CUSTOMER) for one in applications]
    return applications


def _cap(
    share: Share, total: int, available: int, customers: dict[str, Share], choices: _Choices
) -> int:
    if choices.second_cap == "across both tiers" and share.participant in customers:
        return total - customers[share.participant].counted
    return available if choices.second_cap == "what is left" else total


def _number(shares: list[Share], arrivals: Arrivals, account: Account, choices: _Choices) -> None:
    numbered = list(enumerate(arrivals))
    anywhere = {one.participant: at for at, one in reversed(numbered)}
    latest = {one.participant: at for at, one in numbered if one.account is account}
    for share in shares:
        if choices.first:
            share.first = anywhere[share.participant]
        if choices.recorded:
            share.recorded = (latest if choices.recorded == "latest" else anywhere)[
                share.participant
            ]

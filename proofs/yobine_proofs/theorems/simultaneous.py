"""Simultaneous orders. A deal is a fold over the participants, and is proved by induction."""

from msgspec import Struct

from yobine_proofs.claims import assume, invariant, theorem
from yobine_spec.orders import Order
from yobine_spec.priority import outranks
from yobine_spec.simultaneous import (
    LAST_PASS,
    Request,
    after_cancel,
    after_passes,
    after_rounds,
    in_group,
    rank,
    take_turn,
)
from yobine_spec.variants import Dealing

_ANY_GROUP = "any number of participants and units"


class Deal(Struct, frozen=True):
    """Part of the way along the participants."""

    rounds: int
    spare: int
    given: int = 0
    latest: int = 0
    """What the last of them holds."""


def is_a_start(deal: Deal) -> bool:
    """Nothing has been given yet, and the whole rounds and spare units are not negative."""
    return deal.rounds >= 0 and deal.spare >= 0 and deal.given == 0


def is_a_request(request: Request) -> bool:
    """What a participant still asks is between nothing and what it was ranked on."""
    return 0 <= request.most <= request.total


def turn(dealing: Dealing, deal: Deal, request: Request) -> Deal:
    held, spare = take_turn(dealing, request, deal.rounds, deal.spare)
    return Deal(deal.rounds, spare, deal.given + held, held)


@theorem(take_turn, after_rounds, after_passes, reach=_ANY_GROUP)
def a_deal_sums_to_the_quantity_executed(
    dealing: Dealing, units: int, start: Deal, requests: tuple[Request, ...]
) -> bool:
    """After as many whole rounds as the units pay for, the round cut short hands out the rest."""
    assume(is_a_start(start))
    deal, whole, one_more = start, 0, 0
    for request in requests:
        invariant(
            deal.rounds == start.rounds
            and deal.given + deal.spare == whole + start.spare
            and deal.spare == max(start.spare - (one_more - whole), 0)
        )
        assume(is_a_request(request))
        deal = turn(dealing, deal, request)
        whole += after_rounds(dealing, request, start.rounds)
        one_more += after_rounds(dealing, request, start.rounds + 1)
    assume(whole + start.spare == units <= one_more)
    return deal.given == units


@theorem(take_turn, after_rounds, after_passes, reach=_ANY_GROUP)
def a_deal_exceeds_no_request(dealing: Dealing, start: Deal, requests: tuple[Request, ...]) -> bool:
    """No participant holds more than it asked for, or less than nothing."""
    assume(is_a_start(start))
    deal = start
    for request in requests:
        invariant(deal.rounds >= 0 and deal.spare >= 0)
        assume(is_a_request(request))
        deal = turn(dealing, deal, request)
        if not 0 <= deal.latest <= request.most:
            return False
    return True


@theorem(take_turn, after_rounds, reach=_ANY_GROUP)
def a_deal_keeps_the_unfilled_within_one_unit(start: Deal, requests: tuple[Request, ...]) -> bool:
    """From 2010 nobody holds two units more than one left unfilled, or any if ranked lower."""
    assume(is_a_start(start))
    deal, anyone_unfilled, least, most = start, False, 0, 0
    for request in requests:
        invariant(
            deal.rounds == start.rounds
            and deal.spare >= 0
            and most <= start.rounds + 1
            and (
                not anyone_unfilled
                or least > start.rounds
                or (least == start.rounds and deal.spare == 0)
            )
        )
        assume(is_a_request(request))
        deal = turn(Dealing.UNIT_BY_UNIT, deal, request)
        if anyone_unfilled and deal.latest > least:
            return False
        most = max(most, deal.latest)
        if deal.latest < request.most:
            anyone_unfilled, least = True, deal.latest
    return not anyone_unfilled or most - least <= 1


@theorem(take_turn, after_rounds, after_passes, reach=_ANY_GROUP)
def dealing_a_then_b_equals_dealing_a_plus_b(
    dealing: Dealing, a: Deal, then_b: Deal, a_plus_b: Deal, requests: tuple[Request, ...]
) -> bool:
    """A deal carried on to a larger total takes nothing back, and any to that total is the same."""
    assume(is_a_start(a) and is_a_start(then_b) and is_a_start(a_plus_b))
    first, resumed, at_once = a, then_b, a_plus_b
    takes_back, gives_more, gives_less = False, False, False
    for request in requests:
        invariant(
            stay_in_order(a, then_b, first, resumed, takes_back)
            and stay_in_order(then_b, a_plus_b, resumed, at_once, gives_more)
            and stay_in_order(a_plus_b, then_b, at_once, resumed, gives_less)
        )
        assume(is_a_request(request))
        first, resumed = turn(dealing, first, request), turn(dealing, resumed, request)
        at_once = turn(dealing, at_once, request)
        takes_back = takes_back or first.latest > resumed.latest
        gives_more = gives_more or resumed.latest > at_once.latest
        gives_less = gives_less or at_once.latest > resumed.latest
    assume(first.given <= resumed.given == at_once.given)
    return not (takes_back or gives_more or gives_less)


def stay_in_order(start: Deal, other_start: Deal, one: Deal, other: Deal, exceeded: bool) -> bool:
    """Of two deals, the one that is further on gives every participant at least as much."""
    if one.rounds != start.rounds or other.rounds != other_start.rounds:
        return False
    sound = one.spare >= 0 and other.spare >= 0
    if (start.rounds, start.spare) <= (other_start.rounds, other_start.spare):
        return sound and (one.rounds, one.spare) <= (other.rounds, other.spare) and not exceeded
    ahead = one.given - other.given >= (1 if exceeded else 0)
    return sound and (one.rounds, one.spare) >= (other.rounds, other.spare) and ahead


@theorem(after_rounds, after_passes, reach="any request")
def enough_rounds_fill_everyone(dealing: Dealing, request: Request, rounds: int) -> bool:
    """The first round gives each participant a unit, and no deal stalls short of a request."""
    assume(is_a_request(request) and request.most > 0)
    assume(rounds >= (LAST_PASS if dealing is Dealing.FOUR_PASSES else request.most))
    filled = after_rounds(dealing, request, rounds) == request.most
    return filled and after_rounds(dealing, request, 1) == 1


@theorem(after_cancel, reach="any request, at any point in a deal")
def a_cancel_undoes_nothing_already_dealt(
    dealing: Dealing, deal: Deal, later: Deal, request: Request, units: int
) -> bool:
    """Cancelling units not yet dealt changes no holding, and those units are never dealt."""
    assume(is_a_start(deal) and is_a_request(request))
    before = turn(dealing, deal, request)
    assume(0 < units <= request.most - before.latest)
    less = after_cancel(request, units)
    stays_out = not is_a_start(later) or turn(dealing, later, less).latest <= request.most - units
    return turn(dealing, deal, less) == before and stays_out


@theorem(rank, reach="any participants")
def asking_for_more_or_sooner_never_lowers_a_rank(
    total: int, more: int, first: int, sooner: int, other_total: int, other_first: int
) -> bool:
    """Two participants never tie, and one that is ahead stays so with a larger or earlier order."""
    assume(first != other_first and more >= total and sooner <= first)
    own, other = rank(total, first), rank(other_total, other_first)
    return own != other and (own > other or rank(more, sooner) < other)


@theorem(in_group, reach="any orders")
def a_group_has_no_time_priority_and_precedes_later_orders(
    order: Order, other: Order, group: int
) -> bool:
    """At one price no simultaneous order outranks another, and each outranks later ones."""
    assume(order.side is other.side and order.price == other.price)
    together = not outranks(in_group(order, group), in_group(other, group))
    return together and (other.arrival <= group or outranks(in_group(order, group), other))

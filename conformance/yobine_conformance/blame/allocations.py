"""Naming the rule behind a wrong allocation, or a wrong reply in the window for applications."""

from collections import Counter
from collections.abc import Mapping

from yobine_conformance.expected.events import acknowledgements_in
from yobine_conformance.judging.comparison import Kind
from yobine_conformance.judging.trial import Mismatch
from yobine_conformance.protocol_rules import ANSWER, REJECTION, REPLY
from yobine_engine.allocation import Allocation, Share, Tier, allocate
from yobine_spec import allocation, off_auction
from yobine_spec.protocol.commands import Amend, Apply, Cancel, File, Withdraw
from yobine_spec.protocol.events import Events, Rejected
from yobine_spec.protocol.messages import ErrorReply
from yobine_spec.protocol.questions import AskAllocation
from yobine_spec.registry import RULES, Predicate, Rule


def off_auction_rule(failure: Mismatch) -> Rule:
    step, found = failure.steps[-1], failure.difference
    if found.kind is Kind.ANSWER and not isinstance(failure.received, ErrorReply):
        return REPLY
    if isinstance(step.request, File) and step.request.total == step.request.lot:
        return RULES[off_auction.is_a_total]
    if found.kind is Kind.ANSWER:
        return ANSWER
    if found.kind is Kind.ACKNOWLEDGEMENT:
        return _acknowledgement_rule(failure)
    # The last request may only have brought the time on.
    earlier = failure.script[:-1]
    if any(isinstance(request, Withdraw) for request in earlier):
        return RULES[off_auction.may_withdraw]
    if any(isinstance(request, Amend | Cancel) for request in earlier):
        return RULES[off_auction.may_change]
    ours, theirs = found.fills
    if step.executed is None or found.kind is not Kind.SPLIT or not (theirs or not step.rulings):
        return RULES[off_auction.is_executed]
    if not theirs.keys() <= {one.participant for one in step.executed.applications}:
        return REPLY if step.rulings is None else REJECTION
    return RULES[_allocation_rule(step.executed, ours, theirs)]


def _acknowledgement_rule(failure: Mismatch) -> Rule:
    rulings = failure.steps[-1].rulings
    theirs = acknowledgements_in(failure.received) if isinstance(failure.received, Events) else []
    if len(theirs) != 1 or not rulings:
        return REPLY
    if isinstance(rulings[-1].event, Rejected) or not isinstance(theirs[0], Rejected):
        return rulings[-1].rule
    # A sound application that is refused for its size has met the wrong one of the two caps.
    if theirs[0].reason == "bad_quantity" and isinstance(failure.steps[-1].request, Apply):
        capped = any(isinstance(request, File) and request.cap for request in failure.script)
        return RULES[off_auction.within_the_cap if capped else allocation.capped]
    return rulings[-1].rule


def _allocation_rule(
    ask: AskAllocation, ours: Mapping[str, int], theirs: Mapping[str, int]
) -> Predicate:
    if any(qty % ask.lot for qty in theirs.values()):
        return allocation.pro_rata
    asked = Counter[str]()
    for one in ask.applications:
        asked[one.participant] += one.qty
    if ask.cap and max(asked.values()) > ask.cap:
        return off_auction.within_the_cap
    working = allocate(ask)
    customers, firms = working.tiers
    # A tier that gets all that it asks for, or nothing, leaves no choice to make.
    contested = [t for t in working.tiers if 0 < t.available < sum(s.asked for s in t.shares)]
    if customers.shares and firms.shares and not _only_within(contested, ours, theirs):
        return allocation.available_to
    tier = next(iter(contested), customers if customers.shares else firms)
    return _pass_rule(tier, _in_the_tier(working, tier, theirs))


def _only_within(tiers: list[Tier], ours: Mapping[str, int], theirs: Mapping[str, int]) -> bool:
    inside = {share.participant for tier in tiers for share in tier.shares}
    outside = {*ours, *theirs} - inside
    return bool(tiers) and all(ours.get(name, 0) == theirs.get(name, 0) for name in outside)


def _in_the_tier(
    working: Allocation, tier: Tier, theirs: Mapping[str, int]
) -> list[tuple[Share, int]]:
    """Each share with the units that they gave it, taking the other tier to be right."""
    ours = working.fills
    return [
        (s, s.units + (theirs.get(s.participant, 0) - ours.get(s.participant, 0)) // working.lot)
        for s in tier.shares
    ]


def _pass_rule(tier: Tier, dealt: list[tuple[Share, int]]) -> Predicate:
    wrong = [share for share, units in dealt if units != share.units]
    same_sum = sum(units - share.units for share, units in dealt) == 0
    if any(share.counted < share.asked for share, _ in dealt):
        return allocation.capped
    if tier.pool.units == 0 or any(units < share.first_unit for share, units in dealt):
        by_order = same_sum and all(units <= 1 for _, units in dealt)
        return allocation.size_rank if by_order else allocation.first_unit
    if not all(0 <= units - share.first_unit - share.pro_rata <= 1 for share, units in dealt):
        return allocation.pro_rata
    if sum(units - share.units for share, units in dealt) > 0 or not wrong:
        return allocation.pro_rata
    return allocation.cut_rank if same_sum else allocation.last_unit

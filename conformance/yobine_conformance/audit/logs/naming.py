"""Saying where a log parts from the rules, how, and which rule that breaks."""

from collections import Counter
from collections.abc import Sequence
from itertools import zip_longest
from typing import NamedTuple

from msgspec.structs import replace

from yobine_conformance.audit.logs.phrases import by_price, contrast, in_full, said
from yobine_conformance.audit.logs.reconciling import Comparison, Logged
from yobine_conformance.blame.failures import blame
from yobine_conformance.expected.events import acknowledgements_in, parties_to
from yobine_conformance.expected.scene import Scene
from yobine_conformance.judging.comparison import Kind
from yobine_conformance.judging.trial import Mismatch
from yobine_spec import matching, orders, priority
from yobine_spec.phases import matches_continuously
from yobine_spec.protocol.events import Cancelled, Event, Events, Quoted, Trade
from yobine_spec.registry import RULES, Predicate, Rule
from yobine_spec.rulebook.model import Rulebook


class Naming(NamedTuple):
    rule: Rule
    message: str
    at: Logged | None = None
    """None for what is missing, or is about the request itself."""
    ids: frozenset[str] | None = None
    """The orders that it turns on; None if it could be any."""


def named(rulebook: Rulebook, failure: Mismatch, comparison: Comparison, book: Scene) -> Naming:
    step, kind = failure.steps[-1], failure.difference.kind
    assert isinstance(step.expected, Events)
    ours = [replace(e, time=None) for e in step.expected.events if isinstance(e, Trade | Quoted)]
    theirs = [one for one in comparison.logged if isinstance(one.event, Trade | Quoted)]
    if kind in (Kind.ACKNOWLEDGEMENT, Kind.ANSWER):
        answers = (
            in_full(acknowledgements_in(reply)) for reply in (comparison.received, step.expected)
        )
        ids = frozenset({getattr(step.request, "id", "")})
        return Naming(blame(rulebook, failure), contrast(*answers), None, ids)
    if kind in (Kind.EXPIRY, Kind.CLEARING):
        what = "orders that lapse" if kind is Kind.EXPIRY else "clearing of a quote"
        return Naming(blame(rulebook, failure), f"The log differs from the rules in the {what}")
    if step.pairs_freely:
        return _in_an_auction(rulebook, failure, ours, theirs)
    due, seen = _first_difference(ours, theirs)
    event = seen.event if seen else None
    message = contrast(said(event), said(due))
    is_plain = all(map(matches_continuously, step.every_state))
    if not (is_plain and isinstance(due, Trade | None) and isinstance(event, Trade | None)):
        return Naming(blame(rulebook, failure), message, seen)
    rule = RULES[_of_matching(due, event, failure, book)]
    return Naming(rule, message, seen, frozenset(parties_to(due, event)))


def _first_difference(
    ours: Sequence[Event], theirs: Sequence[Logged]
) -> tuple[Event | None, Logged | None]:
    for at, (due, seen) in enumerate(zip_longest(ours, theirs)):
        if seen is None or due != seen.event:
            rest = [one.event for one in theirs[at:]]
            is_left_out = due is not None and rest == list(ours[at + 1 :])
            return due, None if is_left_out else seen
    return None, None


def _of_matching(
    ours: Trade | None, theirs: Trade | None, failure: Mismatch, book: Scene
) -> Predicate:
    if theirs is None:
        return matching.crosses
    prices = {order.id: order.price for order in book.book}
    request = getattr(failure.steps[-1].request, "id", None)
    if gone := parties_to(theirs) - prices.keys() - {request}:
        replies = (step.expected for step in failure.steps if isinstance(step.expected, Events))
        events = (event for reply in replies for event in reply.events)
        cancelled = any(isinstance(event, Cancelled) and event.id in gone for event in events)
        return orders.cancel_faults if cancelled else matching.after_fill
    if ours is None:
        return matching.crosses
    if swapped := parties_to(ours) ^ parties_to(theirs):
        at_one_price = len({prices.get(id) for id in swapped}) == 1
        return priority.queue_place if at_one_price else priority.price_rank
    return matching.trade_price if ours.price != theirs.price else matching.trade_quantity


def _in_an_auction(
    rulebook: Rulebook, failure: Mismatch, ours: Sequence[Event], theirs: Sequence[Logged]
) -> Naming:
    """Or in a deal, where the pairing is as free."""
    found, journal, rule = failure.difference, failure.steps[-1].journal, blame(rulebook, failure)
    if found.kind is not Kind.SPLIT:
        seen = next((one for one in theirs if one.event == found.theirs), None)
        message = contrast(by_price([one.event for one in theirs]), by_price(ours))
        if found.kind is Kind.EXTRA or not isinstance(due := journal[found.entry].events[0], Trade):
            return Naming(rule, message, seen)
        entry, (owed, filled) = journal[found.entry], (sum(each.values()) for each in found.fills)
        if found.theirs is None or (found.price == due.price and filled < owed):
            rule = entry.rule if entry.survey else RULES[matching.crosses]
            return Naming(rule, f"{message} at {due.time}" if entry.survey else message)
        return Naming(rule, message, seen)
    due_fills, logged_fills = found.fills
    ids = sorted(found.swapped, key=lambda id: (due_fills.get(id, 0) - logged_fills.get(id, 0), id))
    shares = (
        f"{id or 'nobody'} gets {logged_fills.get(id, 0):,} and is due {due_fills.get(id, 0):,}"
        for id in dict.fromkeys(ids[:1] + ids[-1:])
    )
    message = f"The fills are shared out wrongly: {'; '.join(shares)}"
    return Naming(rule, message, _first_excess(failure, ours, theirs))


def _first_excess(
    failure: Mismatch, ours: Sequence[Event], theirs: Sequence[Logged]
) -> Logged | None:
    """Who meets whom is free, but a log that pairs as we do shows the very line."""
    odd = [seen for due, seen in zip(ours, theirs, strict=False) if due != seen.event]
    if 0 < len(odd) <= 2 and len(ours) == len(theirs):
        return odd[0]
    due, so_far = failure.difference.fills[0], Counter[str]()
    for seen in theirs:
        for id in parties_to(seen.event) if isinstance(seen.event, Trade) else ():
            so_far[id] += seen.record.qty or 0
            if so_far[id] > due.get(id, 0):
                return seen
    return None

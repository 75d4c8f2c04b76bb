"""Comparing replies in a market-made issue."""

from collections import Counter

from yobine_conformance.expected.events import acknowledgements_in, trades_in
from yobine_conformance.expected.steps import Step
from yobine_conformance.judging.comparison import Difference, Kind, same_acknowledgements
from yobine_spec.protocol.events import Cancelled, Events, Expired, Rejected
from yobine_spec.protocol.messages import ErrorReply, Reply, ViewReply

# No source names these reasons, so any will do, and so will an error.
_OUR_REASONS = {"not_a_maker", "crossed", "bad_condition", "not_allowed"}


def maker_difference(step: Step, received: Reply | None) -> Difference | None:
    expected = step.expected
    assert step.makers and isinstance(expected, Events | ViewReply)
    ours = events_that_count(step, expected)
    unnamed = any(isinstance(e, Rejected) and e.reason in _OUR_REASONS for e in ours.events)
    if isinstance(received, ErrorReply) and unnamed and len(ours.events) == 1:
        return None
    if not isinstance(received, Events | ViewReply) or type(received) is not type(expected):
        return Difference(Kind.ANSWER)
    theirs = events_that_count(step, received)
    if not same_acknowledgements(ours, theirs, any_reason=unnamed):
        return Difference(Kind.ACKNOWLEDGEMENT)
    if trades_in(ours) != trades_in(theirs):
        return Difference(Kind.MISSING)
    if len(theirs.events) > len(acknowledgements_in(theirs)) + len(trades_in(theirs)):
        return Difference(Kind.EXTRA)
    if isinstance(expected, ViewReply) and isinstance(received, ViewReply):
        # The desk's list is compared line by line, since its order alone could give a firm away.
        arranged = tuple if step.makers.sees_all else Counter
        same = arranged(expected.orders) == arranged(received.orders)
        return None if same and same_quotes(expected, received) else Difference(Kind.ANSWER)
    return None


def same_quotes(ours: ViewReply, theirs: ViewReply) -> bool:
    return Counter(ours.quotes) == Counter(theirs.quotes)


def events_that_count(step: Step, reply: Events | ViewReply) -> Events:
    """An engine need not say that a quote has gone, when it is replaced or its maker is stopped."""
    assert step.makers
    gone = {kind(id) for id in step.makers.gone for kind in (Cancelled, Expired)}
    return Events(tuple(event for event in reply.events if event not in gone))

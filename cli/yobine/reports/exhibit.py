"""The parts of a failure that every report shows: its script, and expected against received."""

from collections import Counter
from collections.abc import Iterator, Sequence
from itertools import takewhile, zip_longest
from typing import NamedTuple

from yobine.reports.language import Say
from yobine.reports.message_text import (
    event_text,
    is_shown_in_full,
    item_texts,
    reply_texts,
    request_text,
)
from yobine_conformance.certifying.certificate import Finding, Liberty
from yobine_conformance.links.replies import Malformed, read_reply, shaped_reply
from yobine_spec.protocol.events import Accepted, Amended, Cancelled, Events
from yobine_spec.protocol.messages import Reply, Request

_MOST_CHARACTERS = 400
_MOST_EVENTS = 50
_MOST_ALIKE = 10


class Said(NamedTuple):
    text: str
    differs: bool = False
    """The other reply does not have it."""


class Sent(NamedTuple):
    time: str | None
    """None where it cannot matter."""
    op: str
    text: str
    items: list[str]
    events: list[str]
    """Those that the reader needs to follow the book."""


def cut(text: str) -> str:
    """An engine's words may be a megabyte long."""
    return text if len(text) <= _MOST_CHARACTERS else f"{text[:_MOST_CHARACTERS]}..."


def abridged(left_out: int, say: Say) -> str:
    return say("and {count:,} more", count=left_out)


def script_rows(
    script: Sequence[Request], replies: Sequence[Reply], case: str | None, say: Say
) -> Iterator[Sent]:
    in_full = is_shown_in_full(case or "")
    for request, reply in zip_longest(script, replies):
        events = reply.events if isinstance(reply, Events) else ()
        notable = (e for e in events if not isinstance(e, Accepted | Cancelled | Amended))
        yield Sent(
            (getattr(request, "time", None) or "") if in_full else None,
            request.op,
            request_text(request, in_full=in_full, say=say),
            item_texts(request, say),
            [event_text(event, say) for event in notable],
        )


def received_reply(finding: Finding) -> Reply | None:
    return read_reply(bytes(finding.received), like=finding.expected)


def both_replies(found: Finding | Liberty, say: Say) -> tuple[list[Said], list[Said]]:
    """Expected, and received."""
    line = bytes(found.received)
    try:
        theirs = reply_texts(shaped_reply(line, like=found.expected), say)
    except Malformed as cause:
        theirs = [line.decode(errors="replace"), say("which is malformed: {cause}", cause=cause)]
    return set_against(reply_texts(found.expected, say), theirs, say, most=_MOST_EVENTS)


def set_against(
    ours: Sequence[str], theirs: Sequence[str], say: Say, *, most: int
) -> tuple[list[Said], list[Said]]:
    """Long lists are shown from where they part, or the cut could hide the very difference."""
    pairs = zip(ours, theirs, strict=False)
    alike = sum(1 for _ in takewhile(lambda pair: pair[0] == pair[1], pairs))
    skipped = alike - 1 if alike >= min(most, _MOST_ALIKE) else 0
    head = [Said(say("the first {count:,} are alike", count=skipped))] * bool(skipped)

    def column(texts: Sequence[str], others: Sequence[str]) -> list[Said]:
        said = list(_marked(texts, others))
        return [*head, *said[:most], *[Said(abridged(len(said) - most, say))] * (len(said) > most)]

    return column(ours[skipped:], theirs[skipped:]), column(theirs[skipped:], ours[skipped:])


def _marked(texts: Sequence[str], others: Sequence[str]) -> Iterator[Said]:
    unmatched = Counter(others)
    if unmatched == Counter(texts):  # only their order can differ
        yield from (Said(cut(one), one != other) for one, other in zip(texts, others, strict=True))
        return
    for text in texts:
        unmatched[text] -= 1
        yield Said(cut(text), unmatched[text] < 0)

"""Putting a script to an engine."""

from collections.abc import Callable, Sequence

import msgspec
from msgspec import Raw, Struct
from msgspec.structs import replace

from yobine_conformance.certifying.certificate import Freedom, Liberty
from yobine_conformance.expected.events import acknowledgements_in
from yobine_conformance.expected.steps import WHOLE_DAY, Step
from yobine_conformance.judging.comparison import Difference, difference
from yobine_conformance.judging.liberties import freedom_used
from yobine_conformance.judging.maker_comparison import maker_difference
from yobine_conformance.links.link import EngineFault, Link
from yobine_conformance.links.remote import NO_BLIND_SPOTS, BlindSpots
from yobine_conformance.links.replies import read_reply
from yobine_spec.protocol.commands import File, NewOrder, Start
from yobine_spec.protocol.events import Events, Rejected
from yobine_spec.protocol.messages import Reply, Request

Script = tuple[Request, ...]


class Mismatch(Struct, frozen=True):
    steps: tuple[Step, ...]
    """Up to and including the one that got a wrong reply."""
    line: bytes
    received: Reply | None
    """None when the line does not have the shape of a reply."""
    difference: Difference

    @property
    def script(self) -> Script:
        return tuple(step.request for step in self.steps)

    @property
    def orders(self) -> dict[str, NewOrder]:
        return {request.id: request for request in self.script if isinstance(request, NewOrder)}

    @property
    def restarts(self) -> bool:
        return sum(isinstance(step.request, Start | File) for step in self.steps) > 1

    @property
    def is_of_a_whole_day(self) -> bool:
        return any(step.needs & WHOLE_DAY for step in self.steps)


class Trial:
    """An engine under test. It remembers the script in hand, for when the engine breaks down."""

    def __init__(self, link: Link, blind_spots: BlindSpots = NO_BLIND_SPOTS) -> None:
        self._link, self._blind_spots = link, blind_spots
        self.sent: list[Request] = []
        self.liberties: dict[Freedom, Liberty] = {}
        """Taken in the latest script."""
        self.listener: Callable[[Request, Reply | None], None] | None = None

    def ask(self, request: Request) -> bytes:
        self.sent.append(request)
        return self._link.exchange(msgspec.json.encode(request))

    def first_mismatch(self, steps: Sequence[Step]) -> Mismatch | None:
        self.sent, self.liberties = [], {}
        for count, step in enumerate(steps, start=1):
            line = self.ask(step.request)
            received = read_reply(line, like=step.expected)
            if self.listener:
                self.listener(step.request, received)
            if self._blind_spots.reasons:
                received = _with_our_reason(step.expected, received)
            if found := (maker_difference if step.makers else difference)(step, received):
                return Mismatch(tuple(steps[:count]), line, received, found)
            if kind := freedom_used(step, received):
                self.liberties.setdefault(kind, Liberty(kind, step.expected, Raw(line.strip())))
        return None

    def check_in_step(self, failure: Mismatch) -> None:
        """Rule out that what a reply lacked is on its way, in a line of its own."""
        start, *commands = failure.steps
        if commands:
            reply = read_reply(self.ask(start.request), like=start.expected)
            if isinstance(reply, Events) and reply.events and difference(start, reply):
                raise EngineFault("extra_output", "the engine sent more than one line in reply")
        if self._blind_spots.reply_ends and (orders := list(failure.orders.values())):
            # An order must queue behind whatever is late, which the link then names as stray.
            self.ask(orders[0])


def _with_our_reason(ours: Reply, theirs: Reply | None) -> Reply | None:
    if isinstance(ours, Events) and isinstance(theirs, Events):
        match acknowledgements_in(ours), acknowledgements_in(theirs):
            case [Rejected(reason=reason)], [Rejected() as refusal]:
                agreed = replace(refusal, reason=reason)
                return Events(tuple(agreed if e is refusal else e for e in theirs.events))
    return theirs

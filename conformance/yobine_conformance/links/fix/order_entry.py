"""A link that answers the protocol's requests by trading over a FIX session."""

import secrets
from collections.abc import Callable, Iterator
from contextlib import suppress
from decimal import Decimal
from itertools import count

import msgspec
from msgspec.structs import replace

from yobine_conformance.links.fix.blotter import Blotter, Instruction
from yobine_conformance.links.fix.reports import Reports, check_is_no_fill
from yobine_conformance.links.fix.session import Session
from yobine_conformance.links.fix.tags import Message
from yobine_conformance.links.link import Deadline, EngineFault
from yobine_engine.server import decode
from yobine_spec.errors import quoted
from yobine_spec.protocol.commands import NewOrder, Start
from yobine_spec.protocol.events import Events, Rejected
from yobine_spec.protocol.messages import Greeting, Hello, Reply, Request

# Valid under every table.
_PLAIN_PRICE, _PLAIN_LOT = Decimal(500), 100


class OrderEntry:
    def __init__(
        self,
        session: Session,
        *,
        greeting: Greeting,
        symbol_for: Callable[[Start, str], str],
        extra_fields: Message,
        settle: float,
        timeout: float,
    ) -> None:
        self._session, self._greeting, self._symbol_for = session, greeting, symbol_for
        self._extra_fields, self._settle, self._timeout = extra_fields, settle, timeout
        # Not from the seed: the engine outlives this run, and still has the books of the last.
        run = secrets.token_hex(4).upper()
        self._serials = (f"{run}{number}" for number in count(1))
        self._blotter: Blotter | None = None
        self._awaited, self._takes_orders = "", False

    def exchange(self, request: bytes) -> bytes:
        deadline = Deadline(self._timeout)
        self._session.begin_reply()
        try:
            return msgspec.json.encode(self._reply(decode(request), deadline))
        except TimeoutError:
            half = self._session.half_a_message
            hint = f"its message has no end: {half}" if half else f"{self._awaited} did not come"
            raise deadline.missed(hint) from None

    def last_words(self) -> tuple[str, ...]:
        return ()

    def close(self) -> None:
        self._session.close()

    def _reply(self, request: Request, deadline: Deadline) -> Reply:
        if isinstance(request, Hello):
            return self._log_on(deadline)
        if isinstance(request, Start):
            return self._open_a_symbol(request, deadline)
        assert isinstance(request, Instruction) and self._blotter, "nothing else can be claimed"
        reply = self._instruct(self._blotter, request, deadline)
        if isinstance(request, NewOrder) and not self._takes_orders:
            if _refusal(reply):
                self._try_the_plainest_order(self._blotter.start, request)
            self._takes_orders = True
        return reply

    def _log_on(self, deadline: Deadline) -> Greeting:
        self._awaited = "its Logon"
        self._session.log_on(deadline)
        # Whatever it has kept for us from earlier sessions is no part of this one.
        list(self._up_to_a_barrier(deadline))
        return self._greeting

    def _open_a_symbol(self, start: Start, deadline: Deadline) -> Events:
        for message in self._up_to_a_barrier(deadline):
            check_is_no_fill(message)
        self._blotter = self._new_blotter(start)
        return Events(())

    def _new_blotter(self, start: Start) -> Blotter:
        serial = next(self._serials)
        return Blotter(start, self._symbol_for(start, serial), serial)

    def _try_the_plainest_order(self, start: Start, refused: NewOrder) -> None:
        """An engine that refuses every order is not set up for us, and has broken no rule."""
        blotter = self._new_blotter(replace(start, base=_PLAIN_PRICE, last=None, lot=_PLAIN_LOT))
        order = replace(refused, price=_PLAIN_PRICE, qty=_PLAIN_LOT)
        if refusal := _refusal(self._instruct(blotter, order, Deadline(self._timeout))):
            raise EngineFault(
                "not_set_up",
                f"the engine refused even {order.qty} shares at {order.price} yen"
                f" ({quoted(refusal.reason, 200)}): it must take a new symbol for each case",
            )

    def _instruct(self, blotter: Blotter, request: Instruction, deadline: Deadline) -> Events:
        ticket = blotter.ticket(request)
        reports = Reports(blotter, ticket)
        self._session.send(ticket.kind, {**ticket.fields, **self._extra_fields}, deadline)
        for message in self._up_to_a_barrier(deadline):
            reports.read(message)
        # A gateway may answer the test request while the order is still on its way to the book.
        if not reports.is_answered:
            self._awaited = f"its answer to the {request.op}"
            while not reports.is_answered:
                reports.read(self._session.receive(deadline))
            for message in self._up_to_a_barrier(deadline):
                reports.read(message)
        for message in self._stragglers():
            reports.read(message)
        return reports.finish()

    def _up_to_a_barrier(self, deadline: Deadline) -> Iterator[Message]:
        self._awaited = "its Heartbeat, in answer to a TestRequest,"
        return self._session.up_to_a_barrier(deadline)

    def _stragglers(self) -> Iterator[Message]:
        if self._settle:
            deadline = Deadline(self._settle)
            with suppress(TimeoutError):
                while True:
                    yield self._session.receive(deadline)


def _refusal(reply: Events) -> Rejected | None:
    return next((event for event in reply.events if isinstance(event, Rejected)), None)

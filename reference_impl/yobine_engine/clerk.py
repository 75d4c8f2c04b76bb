"""What the engines with no auction share: a clock, ids, and one answer to each command."""

from collections.abc import Collection
from typing import NamedTuple

from yobine_engine.ticket import standing_of
from yobine_spec import orders
from yobine_spec.orders import Standing
from yobine_spec.protocol.events import Accepted, Amended, Cancelled, Event, Rejected
from yobine_spec.registry import RULES, Predicate, Rule
from yobine_spec.units import Quantity, Time


class Ruled(NamedTuple):
    time: Time
    rule: Rule
    event: Event


class Check(NamedTuple):
    reason: str
    rule: Predicate
    fails: bool


class Clerk:
    """A command that raises has changed nothing. With no `time`, it comes at the latest so far."""

    def __init__(self, lot: Quantity, open_ids: Collection[str]) -> None:
        self._lot, self._open_ids = lot, open_ids
        self._used: set[str] = set()
        self._now: Time = 0
        self.journal: list[Ruled] = []
        """The latest command's events, each with its rule."""

    @property
    def events(self) -> list[Event]:
        return [ruled.event for ruled in self.journal]

    def _note(self, rule: Predicate, event: Event) -> None:
        self.journal.append(Ruled(self._now, RULES[rule], event))

    def _answer(
        self, done: Accepted | Amended | Cancelled, rule: Predicate, *checks: Check
    ) -> bool:
        """Acknowledge a command, unless one of the checks fails."""
        if failed := [check for check in checks if check.fails]:
            reason, *also = dict.fromkeys(check.reason for check in failed)
            self._note(failed[0].rule, Rejected(done.id, reason, tuple(also)))
        else:
            self._note(rule, done)
        return not failed

    def _standing(self, id: str) -> Standing:
        return standing_of(id, self._open_ids, self._used)

    def _is_new(self, id: str) -> Check:
        standing = self._standing(id)
        taken = orders.is_open(standing) or orders.is_spent(standing)
        return Check("duplicate_id", orders.is_open, taken)

    def _is_open(self, id: str) -> Check:
        return Check("unknown_order", orders.is_open, not orders.is_open(self._standing(id)))

    def _in_whole_lots(self, qty: Quantity) -> Check:
        return Check("bad_quantity", orders.in_whole_lots, not orders.in_whole_lots(self._lot, qty))

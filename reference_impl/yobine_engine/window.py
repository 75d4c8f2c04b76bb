"""One buyback or distribution, from its filing to its allocation: commands in, events out."""

from collections.abc import Sequence
from typing import NamedTuple

from msgspec.structs import replace

from yobine_engine import arguments
from yobine_engine.allocation import allocate, check_offer
from yobine_spec import off_auction, orders
from yobine_spec.allocation import Account
from yobine_spec.errors import NotCovered
from yobine_spec.messages import (
    Accepted,
    Allocated,
    Amended,
    Application,
    AskAllocation,
    Cancelled,
    Event,
    File,
    Rejected,
    asked_allocation,
)
from yobine_spec.off_auction import Kind
from yobine_spec.orders import Standing
from yobine_spec.registry import RULES, Predicate, Rule
from yobine_spec.rulebook.model import RuleSet
from yobine_spec.units import Time, to_yen

_PRICE_RULES = {
    Kind.BUYBACK: off_auction.is_a_buyback_price,
    Kind.DISTRIBUTION: off_auction.is_a_distribution_price,
}
_Check = tuple[str, Predicate, bool]
"""A reason for refusing, its rule, and whether it applies."""


class Ruled(NamedTuple):
    time: Time
    rule: Rule
    event: Event


class Window:
    """A command that raises has changed nothing. With no `time`, it comes at the latest so far."""

    def __init__(self, rules: RuleSet, filing: File) -> None:
        self._rules, self._filing = rules, filing
        self._kind = arguments.word(Kind, filing.kind, "kind")
        self._terms = rules.terms_of(self._kind)
        arguments.business_day(rules.date)
        check_offer(self._kind, filing.total, filing.lot, filing.cap)
        last, self._price = map(arguments.positive_price, (filing.last, filing.price))
        self._open: dict[str, Application] = {}
        self._used: set[str] = set()
        self._now: Time = 0
        self.journal: list[Ruled] = []
        """The latest command's events, each with its rule."""
        self.executed: AskAllocation | None = None
        """What the latest command brought to be allocated."""
        rule = _PRICE_RULES[self._kind]
        check = "bad_price", rule, not rule(last, self._price)
        self._stands = self._answer(Accepted(arguments.name(filing.id, "an id")), rule, check)

    @property
    def events(self) -> list[Event]:
        return [ruled.event for ruled in self.journal]

    @property
    def applications(self) -> list[Application]:
        """Those still open, in the order received."""
        return list(self._open.values())

    def apply(
        self,
        id: str,
        participant: str,
        account: str,
        qty: int,
        *,
        customer: str | None = None,
        time: str | None = None,
    ) -> list[Event]:
        names = arguments.name(id, "an id"), arguments.name(participant, "a participant")
        terms = arguments.word(Account, account, "account"), arguments.whole(qty)
        whose = None if customer is None else arguments.name(customer, "a customer")
        self._advance(time)
        standing = self._standing(id)
        taken = (
            "duplicate_id",
            orders.is_open,
            orders.is_open(standing) or orders.is_spent(standing),
        )
        checks = self._closed(), taken, self._bad_quantity(qty)
        if self._answer(Accepted(id), off_auction.takes_applications, *checks):
            self._open[id] = Application(*names, *terms, whose)
            self._used.add(id)
        return self.events

    def amend(self, id: str, *, qty: int, time: str | None = None) -> list[Event]:
        bad_quantity = self._bad_quantity(arguments.whole(qty))
        if self._change(Amended(id), time, bad_quantity):
            self._open[id] = replace(self._open[id], qty=qty)
        return self.events

    def cancel(self, id: str, *, time: str | None = None) -> list[Event]:
        if self._change(Cancelled(id), time):
            del self._open[id]
        return self.events

    def withdraw(self, *, delisting_risk: bool, time: str | None = None) -> list[Event]:
        """Take the filing back. `delisting_risk` is the exchange's finding."""
        ground = arguments.flag(delisting_risk, "delisting_risk")
        allowed = self._known(self._terms.withdrawable, "withdrawing a filing")
        self._advance(time)
        rule = off_auction.may_withdraw
        checks = (
            ("closed", rule, not (self._stands and rule(True, self._terms, self._now))),
            ("not_allowed", rule, not (allowed and rule(ground, self._terms, self._terms.opens))),
        )
        if self._answer(Cancelled(self._filing.id), rule, *checks):
            self._stands, self._open = False, {}
        return self.events

    def clock(self, time: str) -> list[Event]:
        self._advance(time)
        return self.events

    def _change(self, done: Amended | Cancelled, time: str | None, *more: _Check) -> bool:
        arguments.name(done.id, "an id")
        amendable = self._known(self._terms.amendable, "changing an application")
        self._advance(time)
        rule = off_auction.may_change
        closed = self._closed(rule)
        barred = "not_allowed", rule, not (closed[2] or rule(amendable, self._terms, self._now))
        unknown = "unknown_order", orders.is_open, not orders.is_open(self._standing(done.id))
        return self._answer(done, rule, closed, barred, unknown, *more)

    def _known(self, term: bool | None, what: str) -> bool:
        if term is None:
            where = f"a {self._kind} at {self._rules.venue} on {self._rules.date}"
            raise NotCovered(f"{what} is not covered for {where}: the rulebook has no source")
        return term

    def _standing(self, id: str) -> Standing:
        if id in self._open:
            return Standing.OPEN
        return Standing.FINISHED if id in self._used else Standing.UNUSED

    def _closed(self, rule: Predicate = off_auction.takes_applications) -> _Check:
        in_hours = off_auction.takes_applications(self._terms, self._now)
        return "closed", rule, not (self._stands and in_hours)

    def _bad_quantity(self, qty: int) -> _Check:
        return "bad_quantity", orders.in_whole_lots, not orders.in_whole_lots(self._filing.lot, qty)

    def _answer(
        self, done: Accepted | Amended | Cancelled, rule: Predicate, *checks: _Check
    ) -> bool:
        faults = [(reason, why) for reason, why, applies in checks if applies]
        event: Event = done
        if faults:
            (reason, rule), *others = faults
            event = Rejected(done.id, reason, tuple(other for other, _ in others))
        self.journal.append(Ruled(self._now, RULES[rule], event))
        return not faults

    def _advance(self, time: str | None) -> None:
        """The last thing that can raise in a command: after it, the command takes effect."""
        self._now = arguments.time_from(self._now, time)
        self.journal, self.executed = [], None
        if self._stands and off_auction.is_executed(self._terms, self._now):
            self._execute(self.applications)
            self._stands, self._open = False, {}

    def _execute(self, applications: Sequence[Application]) -> None:
        filing, rule = self._filing, RULES[off_auction.is_executed]
        offer = filing.venue, filing.date, filing.total, filing.lot
        self.executed = asked_allocation(self._kind)(*offer, tuple(applications), cap=filing.cap)
        for participant, qty in allocate(self.executed).fills.items():
            event = Allocated(participant, qty, to_yen(self._price))
            self.journal.append(Ruled(self._terms.closes, rule, event))

"""One buyback or distribution, from its filing to its allocation: commands in, events out."""

from collections.abc import Sequence

from msgspec.structs import replace

from yobine_engine import arguments
from yobine_engine.allocation import allocate, check_offer
from yobine_engine.clerk import Check, Clerk, Ruled
from yobine_spec import off_auction
from yobine_spec.allocation import Account
from yobine_spec.errors import NotCovered
from yobine_spec.off_auction import Kind
from yobine_spec.protocol.commands import File
from yobine_spec.protocol.events import Accepted, Allocated, Amended, Cancelled, Event
from yobine_spec.protocol.questions import Application, AskAllocation, asked_allocation
from yobine_spec.registry import RULES, Predicate
from yobine_spec.rulebook.model import RuleSet
from yobine_spec.units import to_yen

PRICE_RULES = {
    Kind.BUYBACK: off_auction.is_a_buyback_price,
    Kind.DISTRIBUTION: off_auction.is_a_distribution_price,
}


class Window(Clerk):
    def __init__(self, rules: RuleSet, filing: File) -> None:
        self._rules, self._filing = rules, filing
        self._kind = arguments.word(Kind, filing.kind, "kind")
        self._terms = rules.terms_of(self._kind)
        arguments.business_day(rules.date)
        check_offer(self._kind, filing.total, filing.lot, filing.cap)
        last, self._price = map(arguments.positive_price, (filing.last, filing.price))
        self._open: dict[str, Application] = {}
        super().__init__(filing.lot, self._open)
        self.executed: AskAllocation | None = None
        """What the latest command brought to be allocated."""
        rule = PRICE_RULES[self._kind]
        check = Check("bad_price", rule, not rule(last, self._price))
        self._stands = self._answer(Accepted(arguments.name(filing.id, "an id")), rule, check)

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
        checks = self._closed(), self._is_new(id), self._in_whole_lots(qty)
        if self._answer(Accepted(id), off_auction.takes_applications, *checks):
            self._open[id] = Application(*names, *terms, whose)
            self._used.add(id)
        return self.events

    def amend(self, id: str, *, qty: int, time: str | None = None) -> list[Event]:
        bad_quantity = self._in_whole_lots(arguments.whole(qty))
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
            Check("closed", rule, not (self._stands and rule(True, self._terms, self._now))),
            Check(
                "not_allowed", rule, not (allowed and rule(ground, self._terms, self._terms.opens))
            ),
        )
        if self._answer(Cancelled(self._filing.id), rule, *checks):
            self._end()
        return self.events

    def clock(self, time: str) -> list[Event]:
        self._advance(time)
        return self.events

    def _change(self, done: Amended | Cancelled, time: str | None, *more: Check) -> bool:
        arguments.name(done.id, "an id")
        amendable = self._known(self._terms.amendable, "changing an application")
        self._advance(time)
        rule = off_auction.may_change
        barred = Check("not_allowed", rule, not rule(amendable, self._terms, self._terms.opens))
        return self._answer(done, rule, self._closed(rule), barred, self._is_open(done.id), *more)

    def _known(self, term: bool | None, what: str) -> bool:
        if term is None:
            where = f"a {self._kind} at {self._rules.venue} on {self._rules.date}"
            raise NotCovered(f"{what} is not covered for {where}: the rulebook has no source")
        return term

    def _closed(self, rule: Predicate = off_auction.takes_applications) -> Check:
        in_hours = off_auction.takes_applications(self._terms, self._now)
        return Check("closed", rule, not (self._stands and in_hours))

    def _advance(self, time: str | None) -> None:
        """The last thing that can raise in a command: after it, the command takes effect."""
        self._now = arguments.time_from(self._now, time)
        self.journal, self.executed = [], None
        if self._stands and off_auction.is_executed(self._terms, self._now):
            self._execute(self.applications)
            self._end()

    def _end(self) -> None:
        self._stands = False
        self._open.clear()

    def _execute(self, applications: Sequence[Application]) -> None:
        filing, rule = self._filing, RULES[off_auction.is_executed]
        offer = filing.venue, filing.date, filing.total, filing.lot
        self.executed = asked_allocation(self._kind)(*offer, tuple(applications), cap=filing.cap)
        for participant, qty in allocate(self.executed).fills.items():
            event = Allocated(participant, qty, to_yen(self._price))
            self.journal.append(Ruled(self._terms.closes, rule, event))

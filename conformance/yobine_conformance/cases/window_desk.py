"""Writing the script of a buyback or distribution."""

from decimal import Decimal

from yobine_conformance.cases.allocation import lines
from yobine_spec.off_auction import Kind
from yobine_spec.protocol.commands import Amend, Apply, Cancel, Clock, File, Withdraw
from yobine_spec.protocol.messages import Request
from yobine_spec.rulebook.model import RuleSet
from yobine_spec.units import MINUTE, Time, show_time


class WindowDesk:
    def __init__(self, rules: RuleSet, kind: Kind) -> None:
        self.rules, self.kind, self.terms = rules, kind, rules.terms_of(kind)
        self.script: list[Request] = []
        self.now, self.lot = 0, 100

    def file(
        self, units: int, price: int | None = None, cap: int | None = None, last: int = 600
    ) -> None:
        usual = last if self.kind is Kind.BUYBACK else last - 17
        where, size = (self.rules.venue, self.rules.date), (units * self.lot, self.lot)
        prices = Decimal(last), Decimal(price or usual)
        self.script.append(
            File("filing", self.kind, *where, *size, *prices, cap and cap * self.lot)
        )
        self.now = self.terms.opens + MINUTE

    def apply(self, text: str, customer: str | None = None, odd: int = 0, id: str = "") -> str:
        """The id of the last of these applications."""
        for participant, account, units in lines(text):
            name, qty = id or f"n{99 - len(self.script)}", units * self.lot + odd
            self.script.append(
                Apply(show_time(self.now), name, participant, account, qty, customer)
            )
        return name

    def amend(self, id: str, units: int, odd: int = 0) -> None:
        self.script.append(Amend(show_time(self.now), id, qty=units * self.lot + odd))

    def cancel(self, id: str) -> None:
        self.script.append(Cancel(show_time(self.now), id))

    def withdraw(self, delisting_risk: bool = True) -> None:
        self.script.append(Withdraw(show_time(self.now), delisting_risk))

    def clock(self, time: Time) -> None:
        self.now = time
        self.script.append(Clock(show_time(time)))

    def close(self) -> None:
        self.clock(self.terms.closes)

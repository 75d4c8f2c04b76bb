"""What the API promises of the reference engines. Their classes have more, for our own use."""

import datetime
from decimal import Decimal
from typing import Protocol, runtime_checkable

from yobine_engine.market import OpenOrder
from yobine_spec.maker_conduct import Misconduct
from yobine_spec.protocol.commands import EntryFlag
from yobine_spec.protocol.events import Event, Quoted
from yobine_spec.protocol.makers import HaltTerms
from yobine_spec.protocol.messages import ViewReply
from yobine_spec.units import Yen


@runtime_checkable
class Market(Protocol):
    """One issue's day at an exchange, from `start_day`."""

    @property
    def date(self) -> datetime.date: ...

    @property
    def time(self) -> str: ...

    @property
    def base(self) -> Decimal: ...

    @property
    def limits(self) -> tuple[Decimal, Decimal]: ...

    @property
    def last(self) -> Decimal: ...

    @property
    def phase(self) -> str: ...

    @property
    def quote(self) -> Quoted | None: ...

    @property
    def short_restricted(self) -> bool: ...

    def queue(self, side: str) -> list[OpenOrder]: ...

    def order(
        self,
        id: str,
        side: str,
        price: Yen | None,
        qty: int,
        *,
        time: str | None = None,
        participant: str | None = None,
        entry: EntryFlag | None = "automatic",
        condition: str | None = None,
        short: str | None = None,
    ) -> list[Event]: ...

    def cancel(self, id: str, *, time: str | None = None) -> list[Event]: ...

    def amend(
        self, id: str, *, price: Yen | None = None, qty: int | None = None, time: str | None = None
    ) -> list[Event]: ...

    def clock(self, time: str) -> list[Event]: ...

    def halt(self, *, disclosed: bool = False, time: str | None = None) -> list[Event]: ...

    def resume(self, *, time: str | None = None) -> list[Event]: ...

    def next_day(self, *, base: Yen | None = None, primary_triggered: bool = False) -> "Market": ...


@runtime_checkable
class MakerMarket(Protocol):
    """One market-made issue's day, from `start_market_making`."""

    @property
    def findings(self) -> dict[str, list[Misconduct]]: ...

    def order(
        self,
        id: str,
        side: str,
        price: Yen | None,
        qty: int,
        *,
        participant: str,
        time: str | None = None,
    ) -> list[Event]: ...

    def quote(
        self, id: str, side: str, price: Yen, qty: int, *, participant: str, time: str | None = None
    ) -> list[Event]: ...

    def cancel(self, id: str, *, time: str | None = None) -> list[Event]: ...

    def amend(
        self, id: str, *, price: Yen | None = None, qty: int | None = None, time: str | None = None
    ) -> list[Event]: ...

    def clock(self, time: str) -> list[Event]: ...

    def view(
        self, participant: str, desk: str = "other", *, time: str | None = None
    ) -> ViewReply: ...

    def finding(
        self, id: str, participant: str, act: str, *, time: str | None = None
    ) -> list[Event]: ...

    def sanction(
        self, id: str, participant: str, measure: str, *, time: str | None = None
    ) -> list[Event]: ...

    def change_halt(
        self, id: str, halt: HaltTerms, *, unruly: bool, time: str | None = None
    ) -> list[Event]: ...


@runtime_checkable
class Window(Protocol):
    """A buyback's or distribution's window for applications, from `open_window`."""

    def apply(
        self,
        id: str,
        participant: str,
        account: str,
        qty: int,
        *,
        customer: str | None = None,
        time: str | None = None,
    ) -> list[Event]: ...

    def amend(self, id: str, *, qty: int, time: str | None = None) -> list[Event]: ...

    def cancel(self, id: str, *, time: str | None = None) -> list[Event]: ...

    def withdraw(self, *, delisting_risk: bool, time: str | None = None) -> list[Event]: ...

    def clock(self, time: str) -> list[Event]: ...

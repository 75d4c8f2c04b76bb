"""The reference engine as the protocol sees it: one request in, one reply out."""

from yobine_engine import questions
from yobine_engine.market import Market
from yobine_engine.window import Window
from yobine_spec import VERSION
from yobine_spec.errors import BadInput
from yobine_spec.messages import (
    CAPABILITIES,
    GENERAL,
    Amend,
    Apply,
    Cancel,
    Clock,
    Command,
    Event,
    Events,
    File,
    Greeting,
    Halt,
    Hello,
    NewDay,
    NextDay,
    Question,
    Reply,
    Request,
    Resume,
    Start,
    Withdraw,
)
from yobine_spec.rulebook.model import Rulebook, RuleSet


class Reference:
    def __init__(self, rulebook: Rulebook, *, check: bool = False) -> None:
        self._rulebook = rulebook
        self._check = check
        self._begun: Market | Window | None = None

    @property
    def market(self) -> Market:
        if not isinstance(self._begun, Market):
            raise BadInput("no day has been started: send start first")
        return self._begun

    @property
    def window(self) -> Window | None:
        """The buyback or distribution, if one has been filed since any day was started."""
        return self._begun if isinstance(self._begun, Window) else None

    def respond(self, request: Request) -> Reply:
        if isinstance(request, Question):
            return questions.answer(self.rules(request), request)
        match request:
            case Hello():
                return Greeting("yobine reference", VERSION, CAPABILITIES)
            case Start():
                self._begun = self._open(request)
                return Events(())
            case NextDay(base=base, primary_triggered=triggered):
                market = self._begun = self.market.next_day(base=base, primary_triggered=triggered)
                return Events((NewDay(market.date, market.base, *market.limits),))
            case File():
                rules = self._rulebook.rules(request.venue, request.date, GENERAL)
                window = self._begun = Window(rules, request)
                return Events(tuple(window.events))
            case Apply() | Withdraw():
                return Events(tuple(self._in_the_window(request)))
            case Amend() | Cancel() | Clock() if self.window:
                return Events(tuple(self._in_the_window(request)))
        return Events(tuple(self._obey(request)))

    def rules(self, request: Question | Start) -> RuleSet:
        return self._rulebook.rules(request.venue, request.date, request.tick_table)

    def _open(self, start: Start) -> Market:
        return Market(
            self._rulebook,
            self.rules(start),
            base=start.base,
            lot=start.lot,
            time=start.time,
            last=start.last,
            widen_upper=start.widen_upper,
            widen_lower=start.widen_lower,
            short_restricted=start.short_restricted,
            primary=start.primary,
            check=self._check,
        )

    def _obey(self, command: Command) -> list[Event]:
        market, time = self.market, command.time
        match command:
            case Clock():
                return market.clock(time)
            case Halt():
                return market.halt(disclosed=command.disclosed, time=time)
            case Resume():
                return market.resume(time=time)
            case Cancel():
                return market.cancel(command.id, time=time)
            case Amend():
                return market.amend(command.id, price=command.price, qty=command.qty, time=time)
        return market.order(
            *(command.id, command.side, command.price, command.qty),
            time=time,
            participant=command.participant,
            entry=command.entry,
            condition=command.condition,
            short=command.short,
        )

    def _in_the_window(self, command: Apply | Withdraw | Amend | Cancel | Clock) -> list[Event]:
        window, time = self.window, command.time
        if window is None:
            raise BadInput("no buyback or distribution has been filed: send file first")
        match command:
            case Clock():
                return window.clock(time)
            case Withdraw():
                return window.withdraw(delisting_risk=command.delisting_risk, time=time)
            case Cancel():
                return window.cancel(command.id, time=time)
            case Amend():
                if command.qty is None or command.price is not None:
                    raise BadInput("an application has no price: its amendment gives a qty")
                return window.amend(command.id, qty=command.qty, time=time)
        terms = command.id, command.participant, command.account, command.qty
        return window.apply(*terms, customer=command.customer, time=time)

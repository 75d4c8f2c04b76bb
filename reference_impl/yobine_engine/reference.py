"""The reference engine as the protocol sees it: one request in, one reply out."""

from yobine_engine import commands, questions
from yobine_engine.maker_market import MakerMarket
from yobine_engine.market import Market
from yobine_engine.window import Window
from yobine_spec import VERSION
from yobine_spec.errors import BadInput, NotCovered
from yobine_spec.protocol.capabilities import CAPABILITIES
from yobine_spec.protocol.commands import Apply, File, NextDay, Start, Withdraw
from yobine_spec.protocol.events import Events, NewDay
from yobine_spec.protocol.messages import Greeting, Hello, Reply, Request
from yobine_spec.protocol.questions import Question
from yobine_spec.protocol.wire import GENERAL
from yobine_spec.rulebook.model import Rulebook, RuleSet


class Reference:
    def __init__(self, rulebook: Rulebook, *, check: bool = False) -> None:
        self._rulebook = rulebook
        self._check = check
        self.begun: Market | MakerMarket | Window | None = None
        """By the latest `start` or `file`."""

    @property
    def market(self) -> Market:
        if isinstance(self.begun, MakerMarket):
            raise NotCovered("a market-made issue's day does not lead to the next: send start")
        if not isinstance(self.begun, Market):
            raise BadInput("no day has been started: send start first")
        return self.begun

    def respond(self, request: Request) -> Reply:
        if isinstance(request, Question):
            return questions.answer(self.rules(request), request)
        match request:
            case Hello():
                return Greeting("yobine reference", VERSION, tuple(CAPABILITIES))
            case Start():
                self.begun = self._open(request)
                return Events(())
            case NextDay(base=base, primary_triggered=triggered):
                market = self.begun = self.market.next_day(base=base, primary_triggered=triggered)
                return Events((NewDay(market.date, market.base, *market.limits),))
            case File():
                rules = self._rulebook.rules(request.venue, request.date, GENERAL)
                window = self.begun = Window(rules, request)
                return Events(tuple(window.events))
        return self._obey(request)

    def rules(self, request: Question | Start) -> RuleSet:
        return self._rulebook.rules(request.venue, request.date, request.tick_table)

    def _open(self, start: Start) -> Market | MakerMarket:
        rules = self.rules(start)
        if not rules.has_auction or start.market_makers or start.halt:
            if start.short_restricted or (start.widen_upper, start.widen_lower) != (1, 1):
                raise NotCovered("a market-made issue has no widening or short-sale restriction")
            return MakerMarket(
                rules,
                base=start.base,
                lot=start.lot,
                market_makers=start.market_makers,
                time=start.time,
                halt=start.halt,
            )
        return Market(
            self._rulebook,
            rules,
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

    def _obey(self, command: Request) -> Reply:
        match self.begun:
            case Market() as market:
                return Events(tuple(commands.in_a_day(market, command)))
            case MakerMarket() as makers:
                return commands.among_makers(makers, command)
            case Window() as window:
                return Events(tuple(commands.in_a_window(window, command)))
        if isinstance(command, Apply | Withdraw):
            raise BadInput("no buyback or distribution has been filed: send file first")
        raise BadInput("no day has been started: send start first")

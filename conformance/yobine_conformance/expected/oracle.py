"""What a script should get: the reference's replies, and what each of them rests on."""

from collections.abc import Iterable

from msgspec.structs import replace

from yobine_conformance.expected.doubts import DayDoubts, auction_doubts, deal_doubts
from yobine_conformance.expected.events import acknowledgements_in
from yobine_conformance.expected.maker_oracle import MakerOracle
from yobine_conformance.expected.needs import needs_of
from yobine_conformance.expected.steps import Step, Working
from yobine_conformance.expected.window_oracle import WindowOracle
from yobine_engine.base_price import base_price
from yobine_engine.maker_market import MakerMarket
from yobine_engine.market import Market, OpenOrder
from yobine_engine.questions import itayose
from yobine_engine.reference import Reference
from yobine_engine.window import Window
from yobine_spec.amendments import amendment_faults, is_increase, is_new_price, repriced
from yobine_spec.errors import DecisionNeeded, NotCovered
from yobine_spec.evidence import Evidence
from yobine_spec.limits import LOWEST_PRICE
from yobine_spec.orders import Side, is_spent
from yobine_spec.protocol.commands import (
    Amend,
    Apply,
    Cancel,
    Clock,
    Command,
    File,
    NewOrder,
    NextDay,
    Start,
    Withdraw,
)
from yobine_spec.protocol.events import Accepted, Amended, Events, Rejected
from yobine_spec.protocol.makers import MakerCommand
from yobine_spec.protocol.messages import ErrorReply, Problem, Reply, Request
from yobine_spec.protocol.questions import (
    AskAllocation,
    AskBasePrice,
    AskItayose,
    AskShortSale,
    BaseReply,
    Question,
)
from yobine_spec.registry import RULES, Rule
from yobine_spec.rulebook.model import Rulebook
from yobine_spec.ticks import on_grid
from yobine_spec.units import from_yen

_NO_CHANGE = "no rule says what an amendment that changes nothing does"
_PRICE_FAULTS = {"off_tick", "outside_limits"}


def expect(rulebook: Rulebook, script: Iterable[Request]) -> list[Step]:
    """Raises YobineError for a script that is malformed or leaves what the rules cover."""
    oracle = Oracle(rulebook)
    return [oracle.step(request) for request in script]


class Oracle:
    def __init__(self, rulebook: Rulebook) -> None:
        self._reference = Reference(rulebook)
        self._doubts: DayDoubts | None = None
        self._window: WindowOracle | None = None
        self._makers: MakerOracle | None = None
        self._clock = 0
        self._seen: set[str] = set()
        # When each order first came and when its price was last set. Under either reading of a
        # price change, its time priority lies between the two.
        self._entered: dict[str, int] = {}
        self._priced: dict[str, int] = {}

    @property
    def market(self) -> Market:
        return self._reference.market

    @property
    def among_makers(self) -> MakerMarket:
        assert isinstance(self._reference.begun, MakerMarket)
        return self._reference.begun

    def open_orders(self) -> dict[str, tuple[Side, OpenOrder]]:
        return {order.id: (side, order) for side in Side for order in self.market.queue(side)}

    def step(self, request: Request) -> Step:
        if self._is_for_the_makers(request):
            return self.answer(request)
        if self._is_for_the_window(request):
            if (
                self._window
                and isinstance(request, Amend)
                and self._window.changes_nothing(request)
            ):
                raise NotCovered(_NO_CHANGE)
            return self.answer(request)
        reading = self.reading_behind(request)
        try:
            step = self.answer(request)
        except DecisionNeeded as needed:
            if not isinstance(request, AskBasePrice) or needed.rule.evidence is Evidence.READING:
                raise
            refusal = ErrorReply(Problem(needed.code, str(needed)))
            step = Step(request, refusal, rules=self._reference.rules(request))
        _check_is_fair(step)
        step = replace(step, reading=self._noted(request, step.expected) or reading)
        return replace(step, needs=needs_of(step))

    def follow(self, request: Request) -> None:
        """Keep up with a script that is being written, where only `reading_behind` is wanted."""
        self._noted(request, self._reference.respond(request))

    def answer(self, request: Request) -> Step:
        """The reply with its journal and doubts, but not what it asks of an engine under test."""
        reference = self._reference
        if isinstance(request, AskItayose):
            rules = reference.rules(request)
            reply, seen, deals = itayose(rules, request.reference, request.lot, request.orders)
            doubts = [
                *auction_doubts(rules.variants, seen, trades=reply.price is not None),
                *deal_doubts(rules.variants, deals),
            ]
            return Step(request, reply, doubts=doubts, working=Working(seen, deals), rules=rules)
        if isinstance(request, Question):
            executed = request if isinstance(request, AskAllocation) else None
            answer = reference.respond(request)
            return Step(request, answer, rules=reference.rules(request), executed=executed)
        if self._is_for_the_makers(request):
            return self._maker_step(request)
        if self._is_for_the_window(request):
            reference.respond(request)
            if isinstance(request, File) and isinstance(reference.begun, Window):
                self._window = WindowOracle(reference.begun, request)
            assert self._window
            return self._window.step(request)
        if not isinstance(request, Command):
            return self._begun(request, reference.respond(request))
        floor = reference.market.floor
        before, expected = floor.state, reference.respond(request)
        assert self._doubts
        return Step(
            request,
            expected,
            doubts=list(self._doubts.of(request, floor.journal, floor.now)),
            journal=floor.journal,
            states=(before, floor.state),
            rules=floor.rules,
            band=floor.band,
            tape=self._doubts.tape,
        )

    def _is_for_the_makers(self, request: Request) -> bool:
        if isinstance(request, Start):
            return not self._reference.rules(request).has_auction
        return isinstance(self._reference.begun, MakerMarket) and isinstance(
            request, Command | MakerCommand
        )

    def _maker_step(self, request: Request) -> Step:
        if not isinstance(request, Start):
            assert self._makers
            return self._makers.step(request, self._reference.respond)
        begun = self._reference.respond(request)
        self._makers = MakerOracle(self.among_makers)
        return self._makers.step(request, lambda _: begun)

    def _is_for_the_window(self, request: Request) -> bool:
        begun = self._reference.begun
        shared = isinstance(request, Amend | Cancel | Clock) and isinstance(begun, Window)
        return shared or isinstance(request, File | Apply | Withdraw)

    def _begun(self, request: Request, expected: Reply) -> Step:
        yesterday = self._doubts if isinstance(request, NextDay) else None
        if isinstance(request, Start | NextDay):
            self._doubts = DayDoubts(self.market.floor, yesterday)
        doubts = list(yesterday.overnight(self.market.floor.rules.variants)) if yesterday else []
        return Step(request, expected, doubts=doubts)

    def _noted(self, request: Request, expected: Reply) -> Rule | None:
        """Keep track of ids and times, and give any reading that shows only in the reply."""
        reading = None
        notices = acknowledgements_in(expected) if isinstance(expected, Events) else []
        match request, notices:
            case Start() | NextDay(), _:
                self._seen, self._entered, self._priced = set(), {}, {}
            case NewOrder(id=id), [Accepted(), *_]:
                self._entered[id] = self._priced[id] = self._clock
            case Amend(id=id, price=price), [Amended(), *_] if price is not None:
                self._priced[id] = self._clock
            case Amend(), [Rejected(reason=reason)] if reason in _PRICE_FAULTS:
                reading = RULES[amendment_faults]
        if isinstance(request, NewOrder):
            self._seen.add(request.id)
        self._clock += 1
        return reading

    def reading_behind(self, request: Request) -> Rule | None:
        """The reading that a request would bring into play, where that shows before it is sent."""
        if isinstance(request, NewOrder) and request.id in self._seen:
            return None if request.id in self.open_orders() else RULES[is_spent]
        if not isinstance(request, Amend) or request.id not in (book := self.open_orders()):
            return None
        side, order = book[request.id]
        if request.qty is not None and request.qty > order.qty:
            return RULES[is_increase]
        if request.price in (None, order.price):
            if request.qty in (None, order.qty):
                raise NotCovered(_NO_CHANGE)
            return None if request.price is None else RULES[is_new_price]
        return RULES[repriced] if self._meets_a_later_order(request, side) else None

    def _meets_a_later_order(self, amend: Amend, side: Side) -> bool:
        """Whether keeping its old time would put the order ahead in a queue, or set a price."""
        assert amend.price is not None
        direction = 1 if side is Side.BUY else -1
        for other_side, other in self.open_orders().values():
            if other.price is None:
                continue
            through = (amend.price - other.price) * direction
            meets = through == 0 if other_side is side else through > 0
            if meets and self._priced[other.id] > self._entered[amend.id]:
                return True
        return False


def _check_is_fair(step: Step) -> None:
    ask = step.request
    if (
        isinstance(ask, AskShortSale)
        and ask.price
        and step.rules
        and not on_grid(step.rules.ticks, from_yen(ask.price))
    ):
        raise NotCovered("an engine may refuse a price that is off the grid, short or not")
    if isinstance(ask, AskBasePrice) and isinstance(step.expected, BaseReply) and step.rules:
        exact = base_price(step.rules, ask).exact
        if exact and exact.numerator < exact.denominator * LOWEST_PRICE:
            raise NotCovered("an engine may ask for the base even where rounding would give 1 yen")

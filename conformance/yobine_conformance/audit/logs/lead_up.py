"""The second reading of an issue-day that diverged: what led there, and on which readings.

Finding readings is many times slower than replaying, so it is not done until there is a need.
"""

from collections import deque
from collections.abc import Iterator, Sequence
from itertools import groupby, islice
from typing import NamedTuple

from msgspec.structs import replace

from yobine_conformance.audit.logs.log import Suspicion
from yobine_conformance.audit.logs.reconciling import ids_in, step_of
from yobine_conformance.audit.logs.records import NEXT_DAY, Record, yen_or_none
from yobine_conformance.expected.doubts import LongDayDoubts
from yobine_conformance.expected.scene import Posted, Scene, scene_of
from yobine_conformance.expected.steps import Doubt, Latitude, Step
from yobine_engine.market import Market
from yobine_spec import readings
from yobine_spec.orders import Side
from yobine_spec.protocol.commands import Cancel, Clock, NewOrder
from yobine_spec.protocol.events import Event, Events, Trade
from yobine_spec.protocol.messages import Request
from yobine_spec.registry import Rule

# These bear only on whether one order is taken, which its answer or its trades then show.
_ON_ADMISSION = readings.BETWEEN_SESSIONS, readings.UNTIMELY
# Further back, a step with no auction or quote leaves nothing in doubt once a trade has followed.
_STEPS_LOOKED_AT_CLOSELY = 500
_MOST_STEPS_KEPT, _MOST_QUOTES_KEPT, _MOST_ON_A_SIDE = 1_000, 100, 10


class Kept(NamedTuple):
    number: int
    line: int
    step: Step


def _as_asked(plain: Record) -> Request:
    """Of an order or a cancel that the engine has taken, far sooner than by `as_request`."""
    time, id = plain.time or "", plain.id or ""
    if plain.op == "cancel":
        return Cancel(time, id)
    return NewOrder(time, id, Side(plain.side or ""), yen_or_none(plain.price), plain.qty or 0, id)


def doubts_on_admission(step: Step) -> Iterator[Rule]:
    for doubt in step.doubts:
        if doubt.latitude is Latitude.VERDICT or doubt.reading in _ON_ADMISSION:
            yield doubt.reading


class LeadUp:
    def __init__(self, suspicions: Sequence[Suspicion]) -> None:
        self._suspicions = deque(suspicions)
        self._market: Market | None = None
        self._doubts: LongDayDoubts | None = None
        self.book, self.left_out = Scene(), 0
        self.latest: Kept | None = None
        self.passing: Doubt | None = None
        """One on quotes or timers, since the last trade that both sides agreed on."""
        self.lacks_participants = self.has_resting_shorts = False
        """The second is as of a moment when another reading would have taken them out."""

    def before(self, number: int, market: Market) -> None:
        while self._suspicions and self._suspicions[0].step < number:
            self._suspicions.popleft()
        if not self._suspicions:
            return
        if market is not self._market:
            self._begin(market, None)
        if self.latest:
            self._remember(self.latest)
        if self._suspicions[0].step == number:
            self.book, self.left_out = _abridged(scene_of(market), self._suspicions[0].ids)

    def after(self, number: int, request: Record, events: Sequence[Event], market: Market) -> None:
        if not (self._suspicions and self._doubts):
            return
        self.lacks_participants |= request.op == "order" and not request.participant
        if self._is_routine(number, request, events, market):
            asked = _as_asked(request)
            self.has_resting_shorts |= bool([*self._doubts.skim(asked, market.floor.journal)])
            if any(type(event) is Trade for event in events):
                self.passing = None
            self.latest = None
            return
        step = step_of(request, events, market)
        if request.op == NEXT_DAY:
            doubts = list(self._doubts.overnight(market.floor.variants))
            self._begin(market, self._doubts)
        else:
            doubts = list(self._doubts.of(step.request, step.journal, market.floor.now))
        step = replace(step, doubts=doubts, tape=self._doubts.tape)
        self.latest = Kept(number, request.line, step)

    def _is_routine(
        self, number: int, request: Record, events: Sequence[Event], market: Market
    ) -> bool:
        suspicion, journal = self._suspicions[0], market.floor.journal
        return (
            number < suspicion.step - _STEPS_LOOKED_AT_CLOSELY
            and request.op in ("order", "cancel")
            and not (request.short or request.condition)
            and not any(e.survey or e.before.quote or e.after.quote for e in journal)
            and suspicion.ids.isdisjoint(ids_in(events))
        )

    @property
    def suspicion(self) -> Suspicion | None:
        return self._suspicions[0] if self._suspicions else None

    @property
    def history(self) -> list[Kept]:
        """The earlier steps that touched the orders named, and the latest with a quote."""
        return sorted({one.number: one for one in (*self._quoted, *self._kept)}.values())

    @property
    def doubts_the_answer(self) -> bool:
        return self.latest is not None and any(doubts_on_admission(self.latest.step))

    def _begin(self, market: Market, yesterday: LongDayDoubts | None) -> None:
        self._market, self._doubts, self.latest = (
            market,
            LongDayDoubts(market.floor, yesterday),
            None,
        )
        self._kept: list[Kept] = []
        self._quoted: deque[Kept] = deque(maxlen=_MOST_QUOTES_KEPT)
        self.passing, self.lacks_participants, self.has_resting_shorts = None, False, False

    def _remember(self, kept: Kept) -> None:
        """The log agreed with this step."""
        step, ids = kept.step, self._suspicions[0].ids
        assert isinstance(step.expected, Events)
        self._weigh(step, any(isinstance(event, Trade) for event in step.expected.events))
        if getattr(step.request, "id", None) in ids:
            self._kept.append(kept)
            return
        trades = (e for e in step.expected.events if isinstance(e, Trade) and {e.buy, e.sell} & ids)
        bare = kept._replace(step=replace(step, request=Clock(""), expected=Events(tuple(trades))))
        if bare.step.expected != Events(()) and len(self._kept) < _MOST_STEPS_KEPT:
            self._kept.append(bare)
        elif step.journal and step.journal[0].before.quote != step.journal[-1].after.quote:
            self._quoted.append(bare)

    def _weigh(self, step: Step, has_trades: bool) -> None:
        for doubt in (doubt for doubt in step.doubts if doubt.latitude is Latitude.OPEN):
            if doubt.reading is readings.CHECKED_ON_ARRIVAL:
                self.has_resting_shorts = True
            elif doubt.reading not in _ON_ADMISSION:
                self.passing = self.passing or doubt
        # Having made the same trades, and showing no quote, the two are in step on any reading.
        if has_trades and step.states and step.states[1].quote is None:
            self.passing = None


def _abridged(scene: Scene, ids: frozenset[str]) -> tuple[Scene, int]:
    shown: set[Posted] = set()
    for _, side in groupby(scene.book, key=lambda order: order.side):
        shown.update(islice(side, _MOST_ON_A_SIDE))
    shown.update(islice((order for order in scene.book if order.id in ids), 2 * _MOST_ON_A_SIDE))
    book = tuple(order for order in scene.book if order in shown)
    return replace(scene, book=book), len(scene.book) - len(book)

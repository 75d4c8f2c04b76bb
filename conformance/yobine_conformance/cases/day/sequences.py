"""Seeded days. A move that would rest on a reading is left out, so the rules fix every reply."""

from collections.abc import Callable, Sequence
from typing import NamedTuple

from hypothesis import strategies as st

from yobine_conformance.cases.case import below
from yobine_conformance.cases.day import halts
from yobine_conformance.cases.day.desk import DayDesk
from yobine_conformance.expected.oracle import Oracle
from yobine_conformance.judging.trial import Script
from yobine_spec.conditions import Condition
from yobine_spec.limits import clamped
from yobine_spec.orders import Side
from yobine_spec.rulebook.model import Rulebook, RuleSet
from yobine_spec.units import MINUTE, SECOND

# From the reference price: mostly within one step, and sometimes beyond it.
_TICKS = (0, 0, 0, 3, -3, 6, -6, 9, -9, 12, -12, 24)
_SECONDS = (1, 7, 25, 61, 185, 320)
_SIZES = 8


class _Move(NamedTuple):
    side: Side
    pick: int
    size: int


class _Day:
    def __init__(self, rulebook: Rulebook, desk: DayDesk) -> None:
        self._rulebook, self.desk = rulebook, desk
        self._replay()

    def play(self, action: "_Action", move: _Move) -> None:
        desk, length, now = self.desk, len(self.desk.script), self.desk.now
        action(self, move)
        if any(self.oracle.step(request).is_open_to_doubt for request in desk.script[length:]):
            del desk.script[length:]
            desk.now = now
            self._replay()

    def order(
        self, move: _Move, *, market: bool = False, condition: Condition | None = None
    ) -> None:
        desk, state = self.desk, self.oracle.market.floor.state
        centre = state.quote.price if state.quote else state.last
        price = None if market else clamped(desk.band, desk.at(0, _TICKS[move.pick], centre))
        firm = "ABCDEFG"[(move.pick + len(desk.script)) % 7]
        desk.order(move.side, price, move.size + 1, firm, condition)

    def _replay(self) -> None:
        self.oracle = Oracle(self._rulebook)
        for request in self.desk.script:
            self.oracle.step(request)


_Action = Callable[[_Day, _Move], None]


def _limit(day: _Day, move: _Move) -> None:
    day.order(move)


def _market(day: _Day, move: _Move) -> None:
    day.order(move, market=True)


def _conditional(day: _Day, move: _Move) -> None:
    condition = list(Condition)[move.size % len(Condition)]
    day.order(
        move, market=move.pick == 1 and condition is not Condition.FUNARI, condition=condition
    )


def _cancel(day: _Day, move: _Move) -> None:
    if ids := list(day.oracle.open_orders()):
        day.desk.cancel(ids[move.pick % len(ids)])


def _reduce(day: _Day, move: _Move) -> None:
    larger = [order for _, order in day.oracle.open_orders().values() if order.qty > day.desk.lot]
    if larger:
        order = larger[move.pick % len(larger)]
        day.desk.amend(order.id, lots=1 + move.size % (order.qty // day.desk.lot - 1))


def _wait(day: _Day, move: _Move) -> None:
    day.desk.clock(day.desk.now + _SECONDS[move.pick % len(_SECONDS)] * SECOND)


def _move_on(day: _Day, move: _Move) -> None:
    """To shortly before the next thing on the timetable, or from there to it."""
    desk = day.desk
    times = (t for s in desk.sessions for t in (s.opens, s.stops, s.closes) if t > desk.now)
    if (time := next(times, None)) is not None:
        near = time - desk.now <= 5 * MINUTE
        if not (near and time == desk.final.closes):
            desk.clock(time if near else time - 2 * MINUTE - move.size * SECOND)


def _halt_or_resume(day: _Day, move: _Move) -> None:
    if day.oracle.market.floor.state.halted:
        halts.resume(day.desk)
    else:
        halts.halt(day.desk, disclosed=move.pick % 3 == 0)


def _close(day: _Day, move: _Move) -> None:
    day.desk.clock(max(day.desk.now, day.desk.final.closes))


DAY = (*(_limit,) * 6, _market, _conditional, _conditional, _cancel, _wait, _wait, _move_on)
AMENDED_DAY = (*DAY, _reduce, _reduce)
HALTED_DAY = (*DAY, _halt_or_resume, _halt_or_resume)


def scripts(
    rules: RuleSet, begin: Callable[[DayDesk], None], actions: Sequence[_Action], rulebook: Rulebook
) -> st.SearchStrategy[Script]:
    def script(draws: list[tuple[int, int]]) -> Script:
        begin(desk := DayDesk(rules))
        day = _Day(rulebook, desk)
        for what, which in draws:
            day.play(actions[what // 2], _Move(list(Side)[what % 2], *divmod(which, _SIZES)))
        day.play(_close, _Move(Side.BUY, 0, 0))
        return tuple(desk.script)

    move = st.tuples(below(2 * len(actions)), below(len(_TICKS) * _SIZES))
    return st.lists(move, min_size=20, max_size=45).map(script)

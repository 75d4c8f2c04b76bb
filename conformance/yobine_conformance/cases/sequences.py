"""Seeded sequences of commands on a calm ladder.

Hypothesis draws moves, and each is turned into a request that makes sense for the book as it then
stands. So any list of moves is a script whose replies the rules fix.
"""

from collections.abc import Callable, Iterator, Sequence
from functools import partial
from typing import NamedTuple

from hypothesis import strategies as st

from yobine_conformance.cases.case import Case, below
from yobine_conformance.cases.desk import Desk
from yobine_conformance.cases.ladders import LEVELS, Ladder, ladder_at, plain_ladder, usual_lot
from yobine_conformance.cases.order_checks import between_ticks, beyond_the_limits
from yobine_conformance.cases.probes import TENTH
from yobine_conformance.expected.oracle import Oracle
from yobine_conformance.judging.trial import Script
from yobine_engine.market import OpenOrder
from yobine_spec.orders import Side
from yobine_spec.rulebook.model import Rulebook, RuleSet
from yobine_spec.ticks import on_grid
from yobine_spec.units import Price, from_yen

_SIZES, _PICKS = 6, 12


class _Move(NamedTuple):
    buys: bool
    level: int
    size: int
    pick: int


class _Day:
    def __init__(self, rulebook: Rulebook, ladder: Ladder, lot: int) -> None:
        self.desk = Desk(ladder, lot=lot)
        self.oracle = Oracle(rulebook)
        self.oracle.follow(self.desk.script[0])

    def play(self, action: "_Action", move: _Move) -> None:
        script, length = self.desk.script, len(self.desk.script)
        action(self, move)
        if len(script) > length:
            if self.oracle.reading_behind(script[-1]):
                script.pop()
            else:
                self.oracle.follow(script[-1])

    def order(self, move: _Move, price: Price | None, qty: int, id: str | None = None) -> None:
        self.desk.order(id or f"o{len(self.desk.script)}", _side(move), price, qty)

    def price(self, move: _Move) -> Price:
        return self.desk.levels[move.level % len(self.desk.levels)]

    def qty(self, move: _Move) -> int:
        return (move.size + 1) * self.desk.lot

    def depth_against(self, move: _Move) -> int:
        book = self.oracle.open_orders().values()
        return sum(order.qty for side, order in book if side is not _side(move))

    def picked(self, move: _Move) -> OpenOrder | None:
        book = [order for _, order in self.oracle.open_orders().values()]
        return book[move.pick % len(book)] if book else None


_Action = Callable[[_Day, _Move], None]


def _side(move: _Move) -> Side:
    return Side.BUY if move.buys else Side.SELL


def _limit(day: _Day, move: _Move) -> None:
    day.order(move, day.price(move), day.qty(move))


def _passive(day: _Day, move: _Move) -> None:
    """A limit order in its own half of the ladder, so that queues build up."""
    level = move.level % 2 if move.buys else -1 - move.level % 2
    _limit(day, move._replace(level=level))


def _market(day: _Day, move: _Move) -> None:
    if depth := day.depth_against(move):
        day.order(move, None, min(day.qty(move), depth))


def _drain(day: _Day, move: _Move) -> None:
    """Trade with a whole side, which shows any fault that was hiding in its queues."""
    if depth := day.depth_against(move):
        day.order(move, day.price(move), depth)


def _cancel(day: _Day, move: _Move) -> None:
    if order := day.picked(move):
        day.desk.cancel(order.id)


def _reduce(day: _Day, move: _Move) -> None:
    if (order := day.picked(move)) and (lots := order.qty // day.desk.lot) > 1:
        day.desk.reduce(order.id, 1 + move.size % (lots - 1))


def _reprice(day: _Day, move: _Move) -> None:
    order, price = day.picked(move), day.price(move)
    if order and order.price and from_yen(order.price) != price:
        smaller = day.qty(move) if move.buys and day.qty(move) < order.qty else None
        day.desk.amend(order.id, price=price, qty=smaller)


def _off_tick(day: _Day, move: _Move) -> None:
    ladder = day.desk.ladder
    price = between_ticks(ladder, day.price(move))
    if not (price % TENTH or on_grid(ladder.rules.ticks, price)):
        day.order(move, price, day.qty(move))


def _outside_limits(day: _Day, move: _Move) -> None:
    if price := list(beyond_the_limits(day.desk.ladder).values())[move.level % 2]:
        day.order(move, price, day.qty(move))


def _odd_lot(day: _Day, move: _Move) -> None:
    day.order(move, day.price(move), day.qty(move) - 1)


def _duplicate(day: _Day, move: _Move) -> None:
    if order := day.picked(move):
        day.order(move, day.price(move), day.qty(move), order.id)


def _cancel_any(day: _Day, move: _Move) -> None:
    day.desk.cancel(f"o{1 + move.pick % len(day.desk.script)}")


_FLOW = (_limit, _passive, _limit, _passive, _cancel)
_ACTIONS: dict[str, tuple[_Action, ...]] = {
    "matching": _FLOW,
    "market_orders": (*_FLOW, _market, _market),
    "amend": (*_FLOW, _reduce, _reduce, _reprice),
    "order_checks": (*_FLOW, _off_tick, _outside_limits, _odd_lot, _duplicate, _cancel_any),
}


def plain_cases(rules: RuleSet) -> Iterator[Case]:
    yield from _cases("random", plain_ladder(rules), lot=usual_lot(rules))
    for edge in rules.ticks.edges[-1:]:
        yield from _cases("random-high", ladder_at(rules, edge), lot=usual_lot(rules, 1))


def edge_cases(rules: RuleSet) -> Iterator[Case]:
    for edge in rules.ticks.edges[:1]:
        yield from _cases(
            f"{rules.tick_table}/random", ladder_at(rules, edge), lot=usual_lot(rules, 1_000)
        )


def _cases(name: str, ladder: Ladder, lot: int) -> Iterator[Case]:
    for capability, actions in _ACTIONS.items():
        scripts = partial(_scripts, ladder, lot, actions)
        yield Case(f"{capability}/{name}", scripts=scripts, needs=frozenset({"matching"}))


def _scripts(
    ladder: Ladder, lot: int, actions: Sequence[_Action], rulebook: Rulebook
) -> st.SearchStrategy[Script]:
    def script(draws: list[tuple[int, int]]) -> Script:
        day = _Day(rulebook, ladder, lot)
        for what, which in draws:
            (kind, buys), level = divmod(what // LEVELS, 2), what % LEVELS
            day.play(actions[kind], _Move(bool(buys), level, *divmod(which, _PICKS)))
        for buys in (True, False):
            day.play(_drain, _Move(buys, level=-1 if buys else 0, size=0, pick=0))
        return tuple(day.desk.script)

    # Drawing is the slow part, so a move's five choices are packed into two numbers.
    move = st.tuples(below(len(actions) * 2 * LEVELS), below(_SIZES * _PICKS))
    return st.lists(move, min_size=20, max_size=60).map(script)

"""Seeded runs of orders, quotes, cancels and views, in which no reading comes into play."""

from collections.abc import Iterator
from functools import partial

from hypothesis import strategies as st

from yobine_conformance.cases.case import Case, below
from yobine_conformance.cases.makers.desk import MAKERS, MakerDesk
from yobine_conformance.expected.oracle import Oracle
from yobine_conformance.judging.trial import Script
from yobine_spec.orders import Side
from yobine_spec.protocol.commands import NewOrder
from yobine_spec.rulebook.model import Rulebook, RuleSet
from yobine_spec.units import to_yen

_FIRMS = (*MAKERS, "A", "B")
_Move = tuple[int, int, int, int]


def cases(rules: RuleSet) -> Iterator[Case]:
    for side, lot in ((Side.SELL, 1000), (Side.BUY, 1)):
        scripts = partial(_scripts, rules, side, lot, False)
        yield Case(f"market_making/random/lot-{lot}", scripts=scripts)
    if rules.maker_variants.private_orders:
        scripts = partial(_scripts, rules, Side.SELL, 100, True)
        yield Case("order_views/random", scripts=scripts, needs=frozenset({"market_making"}))


def _scripts(
    rules: RuleSet, side: Side, lot: int, views: bool, rulebook: Rulebook
) -> st.SearchStrategy[Script]:
    def script(moves: list[_Move]) -> Script:
        desk = MakerDesk(rules, side, lot)
        oracle = _following(rulebook, desk)
        for move in moves:
            _make(desk, oracle, views, move)
            if oracle.answer(desk.script[-1]).doubts:
                desk.script.pop()
                oracle = _following(rulebook, desk)
        return tuple(desk.script)

    move = st.tuples(below(12), below(len(_FIRMS)), below(5), below(4))
    return st.builds(script, st.lists(move, min_size=12, max_size=36))


def _following(rulebook: Rulebook, desk: MakerDesk) -> Oracle:
    oracle = Oracle(rulebook)
    for request in desk.script:
        oracle.answer(request)
    return oracle


def _make(desk: MakerDesk, oracle: Oracle, views: bool, move: _Move) -> None:
    what, who, level, size = move
    firm, maker = _FIRMS[who], MAKERS[who % len(MAKERS)]
    book = oracle.among_makers.book
    shown = [to_yen(quote.order.price or 0) for quote in book.quotes(desk.side).values()]
    sent = (one.id for one in desk.script if isinstance(one, NewOrder))
    resting = [id for id in sent if id in book.tickets]
    if what < 2:
        desk.quote(maker, level, size + 2)
    elif what == 2 or (what == 3 and not shown):
        desk.quote_against(maker, level, size + 1)
    elif what == 3:
        desk.quote_against(maker, min(map(desk.levels.index, shown)), size % 2 + 1)
    elif what == 4 and resting:
        desk.cancel(resting[(who + level) % len(resting)])
    elif what > 9 and views:
        desk.view(firm, "market_making" if size % 2 else "other")
    else:
        (desk.join if what < 7 else desk.order)(firm, level, size + 1)

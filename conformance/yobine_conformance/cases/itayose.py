"""Cases for `itayose`, each written for a book that the buyers press and then mirrored."""

from collections.abc import Iterator, Sequence
from functools import partial

from hypothesis import strategies as st

from yobine_conformance.cases.case import Case, below
from yobine_conformance.cases.ladders import usual_lot
from yobine_conformance.cases.probes import ticks_away
from yobine_conformance.judging.trial import Script
from yobine_spec.matching import opposite
from yobine_spec.orders import Side
from yobine_spec.protocol.questions import AskItayose, CallOrder
from yobine_spec.rulebook.model import RuleSet
from yobine_spec.ticks import ceil_to_tick
from yobine_spec.units import YEN, Price, to_yen

# Whether it is on the pressing side; ticks from the reference, or None; units; participant.
Line = tuple[bool, int | None, int, str]

_MANY = 20_000


def _push(ticks: int | None, units: int = 1, firm: str = "") -> Line:
    return True, ticks, units, firm


def _meet(ticks: int | None, units: int = 1, firm: str = "") -> Line:
    return False, ticks, units, firm


_BOOKS: dict[str, Sequence[Line]] = {
    "empty-book": [],
    "one-side-only": [_push(None), _push(1)],
    "uncrossed-book": [_push(-1), _meet(0)],
    "equal-prices": [_push(2), _meet(2)],
    "no-range-applies": [_push(60, 2), _meet(60)],
    "market-orders-must-fill": [_push(None, 3), _meet(0), _meet(2)],
    "market-orders-move-the-price": [_push(None, 3), _meet(0), _meet(1), _meet(2, 4)],
    "market-orders-come-first": [_push(1, 9), _push(None, 2), _meet(1, 3)],
    "market-orders-on-both-sides": [_push(None, 2), _meet(None, 3), _push(-1, 4), _meet(1)],
    "better-prices-must-fill": [_push(3, 3), _meet(0, 2)],
    "better-prices-come-first": [_push(1, 9), _push(2, 2), _meet(1, 3)],
    "most-volume": [_push(3, 2), _push(1, 4), _push(-1, 7), _meet(-2), _meet(1, 3), _meet(2, 9)],
    "other-side-need-trade-no-unit": [_push(0), _push(1), _meet(0), _meet(1)],
    "several-prices-beyond-the-reference": [_push(6), _meet(2)],
    "several-prices-around-the-reference": [_push(3), _meet(-2)],
    "market-orders-alone": [_push(None), _meet(None)],
    "one-unit-each-in-turn": [_push(0, 3), _push(0, 13), _push(0, 7), _meet(0, 12)],
    "largest-participant-first": [_push(0, 3), _push(0, 5), _push(0, 2), _meet(0, 5)],
    "some-get-nothing": [_push(0, 3), _push(0, 5), _push(0, 2), _meet(0)],
    "a-filled-participant-is-skipped": [_push(0), _push(0, 9), _push(0, 8), _meet(0, 8)],
    "orders-are-totalled": [_push(0, 2, "A"), _push(0, 3), _push(0, 2, "A"), _meet(0)],
    "totals-are-for-one-price": [_push(0, 2, "A"), _push(0, 3), _push(1, 4, "A"), _meet(0, 7)],
    "ties-go-by-the-record": [*(_push(0, 4, firm) for firm in "BCA"), _meet(0, 4)],
    "ties-go-by-the-first-order": [
        _push(0, 2, "B"),
        _push(0, 4, "A"),
        _push(0, 2, "B"),
        _meet(0, 3),
    ],
    "many-participants": [*(_push(0, 1 + firm * 7 % 5) for firm in range(40)), _meet(0, 77)],
    "many-units": [_push(0, _MANY), _push(0, 3 * _MANY), _push(0, 5), _meet(0, _MANY + 2)],
}


def plain_cases(rules: RuleSet) -> Iterator[Case]:
    reference = ceil_to_tick(rules.ticks, 600 * YEN)
    for name, book in _BOOKS.items():
        for side, way in ((Side.BUY, "up"), (Side.SELL, "down")):
            yield Case(f"itayose/{name}/{way}", _ask(rules, reference, side, book))
    yield _random("itayose/random", rules, reference)


def edge_cases(rules: RuleSet) -> Iterator[Case]:
    for edge in rules.ticks.edges[:1]:
        yield _random(f"itayose/{rules.tick_table}/random", rules, edge)


def _random(id: str, rules: RuleSet, reference: Price) -> Case:
    def line(where: int, which: int) -> Line:
        (pushes, level), (units, firm) = divmod(where, 7), divmod(which, 5)
        return bool(pushes), None if level == 6 else level // 2 - 1, units + 1, "ABCDE"[firm]

    books = st.lists(st.builds(line, below(14), below(60)), min_size=6, max_size=24)
    return Case(id, scripts=lambda _: books.map(partial(_ask, rules, reference, Side.BUY)))


def _ask(rules: RuleSet, reference: Price, pressing: Side, book: Sequence[Line]) -> Script:
    lot, orders = usual_lot(rules), []
    for number, (pushes, ticks, units, firm) in enumerate(book, start=1):
        side = pressing if pushes else opposite(pressing)
        price = (
            None if ticks is None else to_yen(ticks_away(rules.ticks, reference, pressing, ticks))
        )
        id, firm = f"{side[0]}{number}", f"{side[0].upper()}{firm or number}"
        orders.append(CallOrder(id, side, price, units * lot, firm))
    terms = to_yen(reference), lot, tuple(orders), rules.tick_table
    return (AskItayose(rules.venue, rules.date, *terms),)

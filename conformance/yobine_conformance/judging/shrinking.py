"""Cutting a failing script down to its smallest."""

from collections import Counter
from collections.abc import Callable, Iterator
from itertools import chain, combinations
from typing import TypeVar

from msgspec.structs import fields, replace

from yobine_conformance.judging.trial import Mismatch, Script
from yobine_spec.conditions import Condition
from yobine_spec.protocol.commands import Amend, Apply, File, NewOrder, Start
from yobine_spec.protocol.makers import MakerQuote
from yobine_spec.protocol.messages import Request
from yobine_spec.protocol.questions import (
    Application,
    AskAllocation,
    AskBand,
    AskBasePrice,
    AskEligibility,
    AskItayose,
    AskShortSale,
    CallOrder,
)

T = TypeVar("T")
Sized = TypeVar("Sized", bound=CallOrder | Application)

# Trying every pair is quadratic, so it waits until single deletions have done their work.
_FEW = 12


Attempt = Callable[[Script], Mismatch | None]


def shrink(failure: Mismatch, attempt: Attempt) -> Iterator[Mismatch]:
    """Ever smaller failures, until no one change to the script still fails."""
    while True:
        script = failure.script
        simpler = chain(_shorter(script), _with_a_price_change_folded_in(script), _plainer(script))
        smaller = next(filter(None, map(attempt, simpler)), None)
        if smaller is None:
            return
        yield (failure := smaller)


def _shorter(script: tuple[T, ...]) -> Iterator[tuple[T, ...]]:
    size = len(script) // 2
    while size:
        for start in range(0, len(script), size):
            yield script[:start] + script[start + size :]
        size //= 2
    if len(script) <= _FEW:
        for pair in combinations(range(len(script) - 1), 2):
            yield tuple(request for index, request in enumerate(script) if index not in pair)


def _with_a_price_change_folded_in(script: Script) -> Iterator[Script]:
    """The order is simply entered at its later price."""
    for (first, order), (second, amend) in combinations(enumerate(script), 2):
        if not (isinstance(order, NewOrder) and isinstance(amend, Amend)):
            continue
        if amend.id == order.id and amend.price is not None:
            before, between, after = (
                script[:first],
                script[first + 1 : second],
                script[second + 1 :],
            )
            rest = () if amend.qty is None else (replace(amend, price=None),)
            yield (*before, replace(order, price=amend.price), *between, *rest, *after)
            late = replace(order, price=amend.price, qty=amend.qty or order.qty, time=amend.time)
            yield (*before, *between, late, *after)


def _plainer(script: Script) -> Iterator[Script]:
    lot = next((request.lot for request in script if isinstance(request, Start | File)), 1)
    for index, request in enumerate(script):
        for plainer in _plainer_requests(request, lot):
            yield (*script[:index], plainer, *script[index + 1 :])


def _plainer_requests(request: Request, lot: int) -> Iterator[Request]:
    if isinstance(request, AskBand) and (request.widen_upper, request.widen_lower) != (1, 1):
        yield replace(request, widen_upper=1, widen_lower=1)
    if isinstance(request, NewOrder) and request.condition:
        yield replace(request, condition=None)
        if request.condition is Condition.FUNARI:
            yield replace(request, condition=Condition.ON_CLOSE, price=None)
    if isinstance(request, NewOrder | Amend | Apply | MakerQuote) and request.qty:
        yield from (replace(request, qty=qty) for qty in _smaller(request.qty, lot))
    yield from _plainer_questions(request)


def _plainer_questions(ask: Request) -> Iterator[Request]:
    if isinstance(ask, AskItayose):
        yield from (replace(ask, orders=less) for less in _less_of(ask.orders, ask.lot))
    if isinstance(ask, AskAllocation):
        yield from (replace(ask, applications=less) for less in _less_of(ask.applications, ask.lot))
        yield from (replace(ask, total=total) for total in _smaller(ask.total, ask.lot))
        if uncapped := _with_nothing_to_cap(ask):
            yield replace(ask, applications=uncapped)
    if isinstance(ask, AskShortSale):
        yield from _plainer_shorts(ask)
    if isinstance(ask, AskBasePrice | AskShortSale | AskEligibility):
        yield from _with_a_default(ask)


def _plainer_shorts(ask: AskShortSale) -> Iterator[Request]:
    yield from (replace(ask, trades=fewer) for fewer in (*_shorter(ask.trades), ()) if ask.trades)
    if ask.price and ask.price == (ask.trades[-1] if ask.trades else ask.base):
        # If a yen lower fails too, the fault is not in the test at the last price.
        yield replace(ask, price=ask.price - 1)
    # Likewise if a trade well under the trigger does, the fault is not in where that lies.
    deep = ask.base and ask.base * 88 // 100
    if deep and ask.trades and deep < (low := min(ask.trades)) != ask.trades[-1]:
        yield replace(ask, trades=tuple(deep if one == low else one for one in ask.trades))


def _with_nothing_to_cap(ask: AskAllocation) -> tuple[Application, ...] | None:
    asked, kept = Counter[tuple[str, str]](), []
    for one in ask.applications:
        if qty := min(one.qty, ask.total - asked[one.participant, one.account]):
            kept.append(replace(one, qty=qty))
        asked[one.participant, one.account] += qty
    return None if tuple(kept) == ask.applications else tuple(kept)


def _less_of(items: tuple[Sized, ...], lot: int) -> Iterator[tuple[Sized, ...]]:
    yield from _shorter(items)
    for index, item in enumerate(items):
        for qty in _smaller(item.qty, lot):
            yield (*items[:index], replace(item, qty=qty), *items[index + 1 :])


def _with_a_default(ask: Request) -> Iterator[Request]:
    """Each optional term left out, alone or with one that it cannot do without."""
    optional = (f for f in fields(ask) if not f.required and f.name not in ("tick_table", "last"))
    defaults = {field.name: field.default for field in optional}
    given = [name for name, default in defaults.items() if getattr(ask, name) != default]
    for names in chain(combinations(given, 1), combinations(given, 2)):
        yield replace(ask, **{name: defaults[name] for name in names})


def _smaller(qty: int, lot: int) -> Iterator[int]:
    lots, odd = divmod(qty, lot)
    return (fewer * lot + odd for fewer in sorted({1, 2, lots // 2}) if 0 < fewer < lots)

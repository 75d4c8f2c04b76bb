"""Running a JSON Lines script on the reference engine, with the rule behind each event."""

from collections.abc import Iterator, Sequence
from decimal import Decimal
from typing import Final

from msgspec import Struct

from yobine_conformance.expected.oracle import Oracle
from yobine_conformance.expected.other_answers import readings_that_matter
from yobine_conformance.expected.steps import Step
from yobine_conformance.script_files import lines_of, request_in
from yobine_engine.allocation import allocate
from yobine_engine.journal import Entry
from yobine_engine.market import Market
from yobine_engine.questions import grounds
from yobine_spec import (
    base_prices,
    limits,
    next_day,
    simultaneous,
    views,
)
from yobine_spec.errors import BadFile, YobineError
from yobine_spec.orders import Side
from yobine_spec.phases import Phase
from yobine_spec.protocol.commands import Command, File, NextDay, Start
from yobine_spec.protocol.events import Event, Events, Quoted
from yobine_spec.protocol.makers import View
from yobine_spec.protocol.messages import Reply, Request
from yobine_spec.protocol.questions import Question
from yobine_spec.registry import BY_ID, RULES, Rule
from yobine_spec.rulebook.model import Rulebook
from yobine_spec.units import from_yen, show_time, to_yen
from yobine_spec.variants import Dealing

FORMAT: Final = 1

_BELLS = {
    Phase.PRE_OPEN: "orders are taken",
    Phase.OPENING: "the session opens",
    Phase.PRE_CLOSING: "pre-closing begins",
}


class Ruled(Struct, frozen=True):
    event: Event | None
    time: str | None
    rules: tuple[str, ...]
    note: str | None = None
    """For a decision that has no event in the protocol."""


class Level(Struct, frozen=True):
    price: Decimal | None
    qty: int


class Board(Struct, frozen=True):
    """The book (板) as totals at each price, best first."""

    phase: str
    last: Decimal
    has_traded: bool
    quote: Quoted | None
    offers: tuple[Level, ...]
    bids: tuple[Level, ...]
    for_the_close: int
    """On-close orders that are not yet in the book."""


class Played(Struct, frozen=True):
    line: int
    request: Request
    answer: Reply | None
    """To a question."""
    events: tuple[Ruled, ...]
    rules: tuple[str, ...]
    """Every rule named here."""
    readings: tuple[str, ...]
    """Those on which this reply, or a later one, may rest."""
    board: Board | None


class Replay(Struct, frozen=True, kw_only=True):
    format: int = FORMAT
    report: str = "replay"
    rulebook: str
    requests: tuple[Played, ...]
    rules: tuple[Rule, ...]


def play(rulebook: Rulebook, name: str, script: bytes) -> Iterator[Played]:
    oracle, played = Oracle(rulebook), False
    for number, line in lines_of(name, script):
        try:
            step = oracle.answer(request_in(line))
        except YobineError as error:
            raise BadFile(name, number, error) from None
        of_a_day = isinstance(step.request, Start | NextDay | Command) and step.rulings is None
        played = True
        yield _played(number, step, oracle.market if of_a_day else None)
    if not played:
        raise BadFile(name, None, "no requests: write one JSON object on each line")


def report(rulebook: Rulebook, requests: Sequence[Played]) -> Replay:
    ids = dict.fromkeys(id for played in requests for id in (*played.rules, *played.readings))
    rules = tuple(BY_ID[id] for id in ids)
    return Replay(rulebook=rulebook.digest, requests=tuple(requests), rules=rules)


def _played(number: int, step: Step, market: Market | None) -> Played:
    behind = [rule.id for rule in _behind(step)]
    if isinstance(step.request, NextDay) and market and _is_widened(market):
        behind.append(RULES[next_day.streak_after].id)
    if step.working and any(deal.is_contested for deal in step.working.deals):
        behind.append(_dealing(step))
    events = tuple(_ruled(step))
    if isinstance(step.request, NextDay) and isinstance(step.expected, Events):
        events = tuple(Ruled(event, None, tuple(behind)) for event in step.expected.events)
    rules = dict.fromkeys([*behind, *(id for ruled in events for id in ruled.rules)])
    readings = dict.fromkeys(rule.id for rule in _readings(step))
    board = _board(market) if market else None
    answer = None if isinstance(step.expected, Events) else step.expected
    return Played(number, step.request, answer, events, tuple(rules), tuple(readings), board)


def _behind(step: Step) -> Sequence[Rule]:
    if step.executed:
        return allocate(step.executed).rules
    if isinstance(step.request, Question) and step.rules:
        return grounds(step.rules, step.request)
    match step.request:
        case View() if step.makers:
            return [RULES[views.seen_by_the_desk if step.makers.sees_all else views.shown_to]]
        case NextDay(base=Decimal()):
            return [RULES[base_prices.has_no_formula]]
        case NextDay():
            return [RULES[next_day.next_base]]
    return []


def _readings(step: Step) -> Iterator[Rule]:
    yield from (doubt.reading for doubt in step.doubts)
    yield from readings_that_matter(step)


def _ruled(step: Step) -> Iterator[Ruled]:
    for time, rule, event in step.rulings or ():
        yield Ruled(event, None if isinstance(step.request, File) else show_time(time), (rule.id,))
    for entry in step.journal:
        dealt = (_dealing(step),) if any(deal.is_contested for deal in entry.deals) else ()
        if note := _note(entry):
            yield Ruled(None, show_time(entry.time), (entry.rule.id,), note)
        for event in entry.events:
            rules = (entry.rule.id, *(dealt if event.event == "trade" else ()))
            yield Ruled(event, show_time(entry.time), rules)


def _note(entry: Entry) -> str | None:
    before, after = entry.before, entry.after
    if before.halted != after.halted:
        return "trading is halted" if after.halted else "the halt ends"
    if before.phase is after.phase or entry.events:
        return None
    if after.phase is Phase.CLOSED:
        outlook = entry.survey.outlook if entry.survey else None
        if outlook is None or not outlook.crossed or before.halted:
            return "the session closes with no trade"
        why = "its price is out of range" if outlook.clears else "no price meets the conditions"
        return f"no closing trade: {why}"
    return _BELLS[after.phase]


def _dealing(step: Step) -> str:
    old = step.rules is not None and step.rules.variants.simultaneous is Dealing.FOUR_PASSES
    return RULES[simultaneous.after_passes if old else simultaneous.after_rounds].id


def _is_widened(market: Market) -> bool:
    rules = market.floor.rules
    return market.floor.band != limits.daily_band(rules.ticks, rules.limits, from_yen(market.base))


def _board(market: Market) -> Board:
    book = market.floor.book

    def levels(side: Side) -> tuple[Level, ...]:
        totals = book.totals(side)
        limit_prices = sorted(filter(None, totals), reverse=side is Side.BUY)
        at_market = [Level(None, totals[None])] if None in totals else []
        return (*at_market, *(Level(to_yen(price), totals[price]) for price in limit_prices))

    state = market.phase, market.last, market.floor.traded is not None, market.quote
    return Board(*state, levels(Side.SELL), levels(Side.BUY), len(book.waiting))

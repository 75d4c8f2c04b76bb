"""Shapes for quotes: an order that brings one, a run that is stopped, and an open that waits."""

from msgspec.structs import replace

from yobine_conformance.cases.case import Case
from yobine_conformance.cases.solved.auctions import Book, is_a_book, outlook_of
from yobine_conformance.cases.solved.desk import Desk, Entry, order_of, ranges_of
from yobine_conformance.cases.solved.shape import Open, Shape, Stage, is_within
from yobine_proofs.claims import assume
from yobine_spec import limits, quotes, steps, transitions
from yobine_spec.itayose import Outlook
from yobine_spec.orders import Side
from yobine_spec.phases import Phase, State, reference_price
from yobine_spec.quotes import Quote, QuoteKind, is_held_to_the_close
from yobine_spec.rulebook.model import RuleSet
from yobine_spec.transitions import Ruling, call, left_resting, next_fill
from yobine_spec.units import MINUTE, Price, Time

_RULES = steps, quotes, transitions, limits.in_band
# Times in a run count from its first order, so that the day's hours do not come into it.
_LONGEST_RUN = 3 * MINUTE


def _shown(ruling: Ruling) -> object:
    """What an engine's reply would show."""
    return ruling.trades, ruling.state.last, ruling.state.quote


class Resting(Open, frozen=True):
    last: Price
    entry: Entry
    before_the_close: Time


def resting(stage: Stage, given: Resting) -> object:
    variants, entry, left = stage.variants, given.entry, given.before_the_close
    assume(is_within(stage, stage.band, given.last) and is_within(stage, stage.band, entry.price))
    assume(entry.lots == 1 and variants.pre_closing_minutes * MINUTE < left <= 20 * MINUTE)
    state = State(Phase.CONTINUOUS, given.last, opened=True)
    quote = left_resting(variants, ranges_of(stage), state, order_of(entry), -left).state.quote
    if quote is None:
        return quote, False
    due = quotes.next_renewal(variants, quote.due) if left > 10 * MINUTE else quote.due
    return quote, entry.price is None and is_held_to_the_close(variants, quote, due, 0)


def _write_resting(rules: RuleSet, stage: Stage, given: Resting) -> Case:
    desk = Desk(rules, stage)
    desk.under_way(desk.final.closes - given.before_the_close, given.last)
    desk.enter(given.entry)
    desk.close()
    return desk.case("trading_day")


class Fill(Open, frozen=True):
    price: Price
    time: Time
    anew: bool
    """It is the first of an incoming order's."""


class Run(Open, frozen=True):
    """Fills that go one way. All but the last are made at once."""

    side: Side
    last: Price
    fills: tuple[Fill, ...]
    met_at: Price | None
    """That of a continuous execution quote, where an order comes to meet it."""


def _follows(side: Side, before: Fill, fill: Fill) -> bool:
    onward = fill.price >= before.price if side is Side.BUY else fill.price <= before.price
    return onward and (fill.time >= before.time if fill.anew else fill.time == before.time)


def run(stage: Stage, given: Run) -> object:
    variants, ranges, fill = stage.variants, ranges_of(stage), Fill(given.last, 0, anew=True)
    assume(is_within(stage, stage.band, given.last) and given.fills[-1].time <= _LONGEST_RUN)
    assume(given.fills[0].anew and given.fills[0].time == 0)
    state, start = State(Phase.CONTINUOUS, given.last, opened=True), given.last
    for each in given.fills:
        assume(state.quote is None and is_within(stage, stage.band, each.price))
        assume(_follows(given.side, fill, each))
        fill, start = each, state.last if each.anew else start
        state = next_fill(variants, ranges, state, start, fill.price, fill.time).state
    quote = state.quote
    is_continuous = quote is not None and quote.kind is QuoteKind.CONTINUOUS
    assume(
        given.met_at is None
        or (is_continuous and quote is not None and given.met_at == quote.price)
    )
    if quote is None:
        return quote, _shown(Ruling(transitions.Ground.MATCH, state)), False
    is_held = is_held_to_the_close(variants, quote, quote.due, 60 * MINUTE)
    return quote, _shown(_after_the_quote(stage, given, state, quote)), is_held


def _after_the_quote(stage: Stage, given: Run, state: State, quote: Quote) -> Ruling:
    variants, ranges, fill = stage.variants, ranges_of(stage), given.fills[-1]
    outlook = Outlook(fill.price, clears=True, crossed=True, barred=False, supply=1, demand=1)
    if given.met_at is None:
        return call(variants, ranges, state, outlook, quote.due, due=True)
    met = call(variants, ranges, state, replace(outlook, price=quote.price), fill.time, due=False)
    return next_fill(variants, ranges, met.state, met.state.last, fill.price, fill.time)


def _write_run(rules: RuleSet, stage: Stage, given: Run) -> Case:
    (desk := Desk(rules, stage, given.side)).under_way(last=given.last)
    began, orders = desk.now, list[list[Fill]]()
    for fill in given.fills:
        desk.meet(fill.price)
        orders += [[]] if fill.anew else []
        orders[-1].append(fill)
    for fills in orders:
        desk.now = began + fills[0].time
        desk.push(fills[-1].price, len(fills))
    if given.met_at:
        desk.meet(given.met_at)
        desk.push(given.fills[-1].price)
    desk.wait(MINUTE)
    desk.wait(desk.interval)
    return desk.case("trading_day")


class Opening(Open, frozen=True):
    """A book at the open, and what is done to it a minute later."""

    book: Book
    """The last of these is not entered until then."""
    cancels_the_first: bool


def opening(stage: Stage, given: Opening) -> object:
    variants, ranges, (first, second, third, late) = stage.variants, ranges_of(stage), given.book
    assume(is_a_book(stage, stage.band, given.book) and first.lots > 0)
    assume(late.lots == 0 if given.cancels_the_first else late.lots > 0)
    state = State(Phase.OPENING, stage.base)
    outlook = outlook_of(stage, (first, second, third), stage.base)
    opened = call(variants, ranges, state, outlook, 0, due=True)
    if opened.trades:
        return _shown(opened), _shown(opened), _shown(opened)
    book = replace(first, lots=0) if given.cancels_the_first else first, second, third, late
    outlook = outlook_of(stage, book, reference_price(opened.state))
    changed = call(variants, ranges, opened.state, outlook, MINUTE, due=False)
    quote = changed.state.quote
    if changed.trades or quote is None or quote != opened.state.quote:
        return _shown(opened), _shown(changed), _shown(changed)
    renewed = call(variants, ranges, changed.state, outlook, quote.due, due=True)
    return _shown(opened), _shown(changed), _shown(renewed)


def _write_opening(rules: RuleSet, stage: Stage, given: Opening) -> Case:
    (desk := Desk(rules, stage)).before_the_open()
    first, *_ = [desk.enter(entry) for entry in given.book[:-1]]
    desk.open()
    desk.now += MINUTE
    if given.cancels_the_first:
        desk.cancel(first)
    desk.enter(given.book[-1])
    desk.until(desk.morning.opens + desk.interval)
    return desk.case("trading_day")


class Withdrawal(Open, frozen=True):
    """A book that is left when the market order behind an opening quote is cancelled."""

    side: Side
    book: Book


def withdrawal(stage: Stage, given: Withdrawal) -> object:
    assume(is_a_book(stage, stage.calm, given.book))
    quote = quotes.special_quote(
        stage.variants, ranges_of(stage).immediate(stage.base), given.side, 0
    )
    return quotes.has_lost_its_cause(quote, outlook_of(stage, given.book, quote.price))


def _write_withdrawal(rules: RuleSet, stage: Stage, given: Withdrawal) -> Case:
    (desk := Desk(rules, stage, given.side)).before_the_open()
    cause = desk.push(None, 1 + sum(entry.lots for entry in given.book))
    for entry in given.book:
        desk.enter(entry)
    desk.open()
    desk.cancel(cause)
    return desk.case("trading_day")


SHAPES = (
    Shape(withdrawal, _write_withdrawal, (quotes.has_lost_its_cause,), length=4),
    Shape(resting, _write_resting, _RULES),
    Shape(run, _write_run, _RULES, length=4),
    Shape(opening, _write_opening, (quotes, transitions), length=4),
)

"""Shapes for a close, and for the days at a limit that lead to widening."""

from itertools import count

from msgspec.structs import replace

from yobine_conformance.cases.case import Case
from yobine_conformance.cases.day.next_day import tomorrow
from yobine_conformance.cases.solved.auctions import Book, depth_of, is_a_book, outlook_of
from yobine_conformance.cases.solved.desk import Desk, order_of, ranges_of
from yobine_conformance.cases.solved.shape import Open, Shape, Stage, is_within
from yobine_proofs.claims import assume
from yobine_spec import closing, limits, next_day, steps
from yobine_spec.business_days import business_days_after, sessions_on
from yobine_spec.conditions import Condition
from yobine_spec.itayose import demand, supply, volume
from yobine_spec.limits import Band
from yobine_spec.matching import accepts
from yobine_spec.next_day import Ending, Streak
from yobine_spec.orders import Side
from yobine_spec.phases import Phase, Session, State
from yobine_spec.protocol.commands import Halt
from yobine_spec.rulebook.model import RuleSet
from yobine_spec.units import MINUTE, Price, show_time


class Close(Open, frozen=True):
    """Orders for the close, each from a participant of its own."""

    last: Price
    book: Book
    ends_the_day: bool
    halted: bool


def close(stage: Stage, given: Close) -> object:
    assume(is_within(stage, stage.band, given.last) and is_a_book(stage, stage.band, given.book))
    assume(given.ends_the_day or len(stage.sessions) > 1)
    session = Session(0, 0, 0, 0, given.ends_the_day)
    state = State(Phase.CONTINUOUS, given.last, opened=True, halted=given.halted)
    depth, outlook = depth_of(given.book), outlook_of(stage, given.book, given.last)
    price = closing.price_in_view(ranges_of(stage), session, state, outlook)
    heavy = Side.BUY if demand(depth, price) > supply(depth, price) else Side.SELL
    willing = sum(
        e.side is heavy and e.lots > 0 and accepts(order_of(e), price) for e in given.book
    )
    imbalance = closing.Imbalance(heavy, volume(depth, price), willing)
    ruling = closing.close(stage.variants, stage.band, session, state, outlook, price, imbalance)
    return ruling.state.last, imbalance.thin_units if ruling.trades else 0


def _write_close(rules: RuleSet, stage: Stage, given: Close) -> Case:
    desk = Desk(rules, stage)
    session = desk.final if given.ends_the_day else desk.morning
    desk.under_way(session.stops - MINUTE, given.last)
    for entry in given.book:
        desk.enter(entry, Condition.ON_CLOSE)
    if given.halted:
        desk.script.append(Halt(show_time(desk.now)))
    desk.clock(session.closes)
    return desk.case("halts" if given.halted else "trading_day")


class Pressed(Open, frozen=True):
    """A day, seen from the limit that is pressed on."""

    opens: bool
    """With a trade at its base."""
    reaches: bool
    """The limit."""
    dealt: bool
    """There, at the close."""
    left_over: bool
    """Orders at the limit. If it is not reached, they came too late for that."""


class Days(Open, frozen=True):
    side: Side
    days: tuple[Pressed, ...]


def _ending(day: Pressed) -> Ending:
    """With the base as 0, and the limit as 1."""
    traded = Band(0 if day.opens else 1, 1 if day.dealt else 0) if day.opens or day.dealt else None
    return Ending(1, 1 if day.reaches else 0, traded, day.opens, day.left_over)


def widening(stage: Stage, given: Days) -> object:
    streak, multiples = Streak(), 0
    for day in given.days:
        assume(day.left_over or (day.dealt if day.reaches else day.opens))
        assume(day.reaches or not day.dealt)
        streak = next_day.streak_after(stage.variants, streak, _ending(day))
        multiples = 10 * multiples + next_day.multiple(stage.variants, streak)
    return multiples


def _write_days(rules: RuleSet, stage: Stage, given: Days) -> Case:
    """In market orders, which need no knowledge of each day's base."""
    (desk := Desk(rules, stage, given.side)).before_the_open()
    dates = (business_days_after(rules.date, later) for later in count(1))
    desk.days_ahead = (sessions_on(replace(rules, date=date)) for date in dates)
    for day in given.days:
        if day.opens:
            desk.meet(None)
            desk.push(None)
        # No source says what lunch does to a quote.
        desk.now = desk.final.opens + MINUTE if day.reaches else desk.final.stops - MINUTE
        if day.dealt or day.left_over:
            desk.push(None, day.dealt + day.left_over)
        if day.dealt:
            desk.meet(None, condition=Condition.ON_CLOSE)
        tomorrow(desk)
    return desk.case("next_day")


def _can_widen(rules: RuleSet) -> bool:
    return rules.has_auction and rules.tick_table != "etf"


SHAPES = (
    Shape(close, _write_close, (closing, steps.price_range, limits.clamped), length=3),
    Shape(widening, _write_days, (next_day,), length=4, applies=_can_widen),
)

"""Invariants of the whole state machine, by induction over anything that can happen in a day.

The grid and the ranges may be any that behave as those of every table are proved to in `steps`.
Of the book, it is assumed only that its prices are on the grid, and only for the quotes' sake.
"""

from collections.abc import Callable
from enum import Enum

from msgspec import Struct

from yobine_proofs.claims import assume, invariant, theorem
from yobine_proofs.theorems.steps import holds_its_centre
from yobine_spec.closing import Imbalance, close, price_in_view
from yobine_spec.itayose import Outlook
from yobine_spec.limits import Band, in_band
from yobine_spec.next_day import next_base
from yobine_spec.orders import Order
from yobine_spec.phases import (
    Phase,
    Session,
    State,
    halted,
    on_schedule,
    reference_price,
    resumed,
)
from yobine_spec.quotes import continuous_quote, renewed, run_bound, special_quote
from yobine_spec.steps import Ranges, anchor_after, immediate_range, sweep_range
from yobine_spec.transitions import call, left_resting, next_fill, withdrawal
from yobine_spec.units import Price, Time
from yobine_spec.variants import ContinuousQuote, Variants

_ANY_DAY = "any number of events, in any order"


class Kind(Enum):
    FILL = "an order meets a resting one"
    REST = "an order rests"
    CALL = "the book is put to itayose"
    CLOSE = "a session closes"
    WITHDRAW = "a quote loses its cause"
    BELL = "the timetable moves on"
    HALT = "trading is halted"
    RESUME = "trading resumes"


class Event(Struct, frozen=True):
    """Each kind uses only some of the fields."""

    kind: Kind
    time: Time
    order: Order
    outlook: Outlook
    """Its price is also that of a fill."""
    due: bool
    phase: Phase
    session: Session
    imbalance: Imbalance


class Day(Struct, frozen=True):
    variants: Variants
    band: Band
    ranges: Ranges


def after(day: Day, state: State, start: Price, event: Event) -> State:
    """Every transition that the spec has. A trade is at the new state's last price."""
    variants, ranges, outlook, time = day.variants, day.ranges, event.outlook, event.time
    if event.kind is Kind.FILL:
        return next_fill(variants, ranges, state, start, outlook.price, time).state
    if event.kind is Kind.REST:
        return left_resting(variants, ranges, state, event.order, time).state
    if event.kind is Kind.CALL:
        return call(variants, ranges, state, outlook, time, event.due).state
    if event.kind is Kind.CLOSE:
        price = price_in_view(ranges, event.session, state, outlook)
        return close(
            variants, day.band, event.session, state, outlook, price, event.imbalance
        ).state
    if event.kind is Kind.WITHDRAW:
        return withdrawal(state).state
    if event.kind is Kind.BELL:
        return on_schedule(state, event.phase)
    return halted(state) if event.kind is Kind.HALT else resumed(state)


def ranges_in_use(
    day: Day, state: State, start: Price, event: Event
) -> tuple[tuple[Price, Band], ...]:
    """Each with its centre."""
    ranges, reference = day.ranges, reference_price(state)
    anchor = anchor_after(state.anchor, event.outlook.price, event.time).price
    return (
        (state.last, ranges.immediate(state.last)),
        (reference, ranges.immediate(reference)),
        (reference, ranges.closing(reference)),
        (start, ranges.sweep(start)),
        (anchor, ranges.sweep(anchor)),
    )


def keep_to_the_band(day: Day, state: State, start: Price, event: Event) -> bool:
    """Each range in use around a price within the limits holds that price, and stays in them."""
    return all(
        holds_its_centre(day.band, centre, edges) or not in_band(day.band, centre)
        for centre, edges in ranges_in_use(day, state, start, event)
    )


def is_inside(band: Band, state: State) -> bool:
    quoted = state.quote is None or in_band(band, state.quote.price)
    anchored = state.anchor is None or in_band(band, state.anchor.price)
    return in_band(band, state.last) and quoted and anchored


@theorem(immediate_range, special_quote, renewed, next_base, reach=_ANY_DAY)
def no_trade_leaves_the_band(day: Day, base: Price, events: tuple[Event, ...]) -> bool:
    """Whatever the orders' prices, each trade is within the limits, and so is the next base."""
    assume(in_band(day.band, base))
    state, start = State(Phase.CLOSED, base), base
    for event in events:
        invariant(is_inside(day.band, state) and in_band(day.band, start))
        start = start if event.kind is Kind.FILL else state.last
        assume(keep_to_the_band(day, state, start, event))
        state = after(day, state, start, event)
    return in_band(day.band, state.last) and in_band(day.band, next_base(state))


@theorem(special_quote, renewed, continuous_quote, run_bound, reach=_ANY_DAY)
def quotes_stay_on_the_grid_and_inside_the_band(
    day: Day, on_grid: Callable[[Price], bool], base: Price, events: tuple[Event, ...]
) -> bool:
    """If orders are priced on the grid, so is every quote, and it is within the limits."""
    assume(in_band(day.band, base))
    state, start = State(Phase.CLOSED, base), base
    for event in events:
        invariant(
            is_inside(day.band, state)
            and in_band(day.band, start)
            and (state.quote is None or on_grid(state.quote.price))
        )
        start = start if event.kind is Kind.FILL else state.last
        assume(keep_to_the_band(day, state, start, event))
        assume(
            all(
                on_grid(edges.lower) and on_grid(edges.upper)
                for _, edges in ranges_in_use(day, state, start, event)
            )
        )
        assume(on_grid(event.outlook.price) or not in_band(day.band, event.outlook.price))
        state = after(day, state, start, event)
    quote = state.quote
    return quote is None or (on_grid(quote.price) and in_band(day.band, quote.price))


@theorem(sweep_range, run_bound, continuous_quote, reach=_ANY_DAY)
def no_order_moves_the_price_beyond_twice_the_step_without_a_quote(
    day: Day, base: Price, events: tuple[Event, ...]
) -> bool:
    """From 2010 no event but a close does, with the fills that follow it, unless a quote showed."""
    ranges = day.ranges
    assume(day.variants.continuous_quote is not ContinuousQuote.NONE)
    assume(in_band(ranges.sweep(base), base))
    state, start, quoted = State(Phase.CLOSED, base), base, False
    for event in events:
        invariant(quoted or in_band(ranges.sweep(start), state.last))
        if event.kind is not Kind.FILL:
            start, quoted = state.last, False
        assume(holds_its_centre(ranges.sweep(start), start, ranges.immediate(start)))
        quoted = quoted or state.quote is not None
        state = after(day, state, start, event)
        if event.kind is Kind.CLOSE:
            start = state.last
            assume(in_band(ranges.sweep(start), start))
    return quoted or in_band(ranges.sweep(start), state.last)

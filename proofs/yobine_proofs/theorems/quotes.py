"""Quotes. The ranges may be any that hold their centres, as those of every table are proved to."""

from msgspec import Struct

from yobine_proofs.claims import assume, invariant, theorem
from yobine_spec.itayose import Outlook
from yobine_spec.limits import in_band
from yobine_spec.matching import accepts
from yobine_spec.orders import Order, Side
from yobine_spec.phases import State, matches_continuously, reference_price
from yobine_spec.quotes import (
    Quote,
    QuoteKind,
    anchor_after_itayose,
    continuous_quote,
    edge,
    has_lost_its_cause,
    lies_beyond,
    next_renewal,
    renewed,
    run_bound,
    special_quote,
)
from yobine_spec.steps import ANCHOR_LIFE, Anchor, Ranges, anchor_after, rests_without_a_quote
from yobine_spec.transitions import call, left_resting, next_fill
from yobine_spec.units import MINUTE, Price, Time
from yobine_spec.variants import ContinuousQuote, Variants

_ANY_STATE = "any state, book and ranges"


def gap(side: Side, start: Price, end: Price) -> Price:
    """How far the end lies from the start, the way that a side presses."""
    return end - start if side is Side.BUY else start - end


def is_within_its_anchor(ranges: Ranges, state: State) -> bool:
    """The last price is within twice the step of the anchor, if there is one."""
    return state.anchor is None or in_band(ranges.sweep(state.anchor.price), state.last)


@theorem(special_quote, continuous_quote, anchor_after, reach=_ANY_STATE)
def a_fill_is_within_a_step_or_a_quote_shows_on_the_way_to_it(
    variants: Variants, ranges: Ranges, state: State, start: Price, price: Price, time: Time
) -> bool:
    """A fill leaves a live anchor; one refused leaves a quote between the last price and it."""
    last = state.last
    assume(matches_continuously(state) and is_within_its_anchor(ranges, state))
    assume(in_band(ranges.immediate(last), last) and in_band(ranges.sweep(start), last))
    assume(in_band(ranges.sweep(price), price))
    ruling = next_fill(variants, ranges, state, start, price, time)
    after, anchor = ruling.state, ruling.state.anchor
    unbounded = variants.continuous_quote is ContinuousQuote.NONE
    single = variants.continuous_quote is ContinuousQuote.SINGLE_ORDER
    if not (unbounded or single or is_within_its_anchor(ranges, after)):
        return False
    if after.quote is None:
        anchored = anchor is not None and time - anchor.time < ANCHOR_LIFE
        within = in_band(ranges.immediate(last), price)
        return ruling.trades and after.last == price and within and anchored
    on_the_way = gap(after.quote.side, last, after.quote.price) >= 0
    beyond = lies_beyond(after.quote, price)
    return on_the_way and beyond and not ruling.trades and after.last == last


@theorem(rests_without_a_quote, special_quote, reach=_ANY_STATE)
def no_order_rests_unannounced_that_would_pay_beyond_the_step(
    variants: Variants, ranges: Ranges, state: State, order: Order, price: Price, time: Time
) -> bool:
    """If what is left of an order would trade past the range, a quote shows on its side."""
    reach = ranges.immediate(state.last)
    assume(accepts(order, price) and gap(order.side, edge(reach, order.side), price) > 0)
    quote = left_resting(variants, ranges, state, order, time).state.quote
    return quote is not None and quote.side is order.side


@theorem(lies_beyond, has_lost_its_cause, anchor_after_itayose, reach=_ANY_STATE)
def a_call_trades_just_when_the_book_clears_in_range_and_need_not_wait(
    variants: Variants, ranges: Ranges, state: State, outlook: Outlook, time: Time, due: bool
) -> bool:
    """An itayose trades at the book's own price. Otherwise a quote goes only if unbacked."""
    ruling, quote = call(variants, ranges, state, outlook, time, due), state.quote
    after, waits = ruling.state, False
    if quote is not None:
        backing = outlook.demand if quote.side is Side.BUY else outlook.supply
        if after.quote is None and not ruling.trades:
            return backing == 0 and after.last == state.last
        waits = gap(quote.side, quote.price, outlook.price) > 0 and not due
    clears = outlook.clears and in_band(ranges.immediate(reference_price(state)), outlook.price)
    if ruling.trades:
        settled = matches_continuously(after) and is_within_its_anchor(ranges, after)
        return clears and not waits and after.last == outlook.price and settled
    return (waits or not clears) and after.last == state.last


@theorem(renewed, lies_beyond, reach=_ANY_STATE)
def each_renewal_moves_toward_the_price_that_causes_it(
    variants: Variants, ranges: Ranges, state: State, quote: Quote, outlook: Outlook, time: Time
) -> bool:
    """A quote that stays on its side moves a step or to its cause if nearer, and never back."""
    reach = ranges.immediate(quote.price)
    assume(state.quote == quote and in_band(reach, quote.price))
    cause = gap(quote.side, quote.price, outlook.price)
    after = call(variants, ranges, state, outlook, time, due=True).state.quote
    if after is None:
        return True
    if after.side is not quote.side:
        return cause < 0
    step = gap(quote.side, quote.price, edge(reach, quote.side))
    return gap(quote.side, quote.price, after.price) == max(min(cause, step), 0)


@theorem(lies_beyond, reach=_ANY_STATE)
def nothing_passes_a_quote_before_it_is_due(
    variants: Variants, ranges: Ranges, state: State, quote: Quote, outlook: Outlook, time: Time
) -> bool:
    """Until then no order brings a trade or a quote beyond it."""
    assume(state.quote == quote and in_band(ranges.immediate(quote.price), quote.price))
    ruling = call(variants, ranges, state, outlook, time, due=False)
    after = ruling.state.quote
    if ruling.trades:
        return gap(quote.side, quote.price, ruling.state.last) <= 0
    if after is None:
        return True
    return after == quote or (
        after.side is not quote.side and gap(quote.side, quote.price, after.price) <= 0
    )


@theorem(next_renewal, continuous_quote, renewed, reach=_ANY_STATE)
def a_continuous_execution_quote_lasts_one_minute(
    variants: Variants,
    ranges: Ranges,
    state: State,
    start: Price,
    price: Price,
    outlook: Outlook,
    time: Time,
) -> bool:
    """A minute after it shows it is gone or has become a special quote, which is due later."""
    assume(matches_continuously(state) and variants.renewal_minutes > 0)
    stopped = next_fill(variants, ranges, state, start, price, time).state
    assume(stopped.quote is not None and stopped.quote.kind is QuoteKind.CONTINUOUS)
    due = time + MINUTE
    after = call(variants, ranges, stopped, outlook, due, due=True).state.quote
    ends = after is None or (after.kind is QuoteKind.SPECIAL and after.due > due)
    return ends and stopped.quote is not None and stopped.quote.due == due


class Attempt(Struct, frozen=True):
    """A fill that some order tries, or under a quote the book as that order leaves it."""

    time: Time
    start: Price
    outlook: Outlook


@theorem(run_bound, anchor_after_itayose, reach="any number of orders")
def a_minutes_trades_stay_within_twice_the_step_of_their_anchor(
    variants: Variants, ranges: Ranges, anchor: Anchor, first: State, attempts: tuple[Attempt, ...]
) -> bool:
    """Continuous trades do from 2015, and from 2019 even after an early itayose inside the bound;
    until a special quote shows, or one order meets a nearer bound of its own."""
    lasting, bound = (
        variants.continuous_quote is ContinuousQuote.LASTING,
        ranges.sweep(anchor.price),
    )
    assume(lasting or variants.continuous_quote is ContinuousQuote.MULTI_ORDER)
    assume(matches_continuously(first) and first.anchor == anchor)
    state = first
    for attempt in attempts:
        invariant(state.anchor == anchor and is_within_its_run(state))
        price, time = attempt.outlook.price, attempt.time
        assume(anchor.time <= time < anchor.time + ANCHOR_LIFE)
        if state.quote is None:
            ruling = next_fill(variants, ranges, state, attempt.start, price, time)
            if ruling.trades and not in_band(bound, ruling.state.last):
                return False
            quote = ruling.state.quote
            assume(quote is None or quote.price == edge(bound, quote.side))
        else:
            assume(lasting and in_band(bound, price))
            ruling = call(variants, ranges, state, attempt.outlook, time, due=False)
        state = ruling.state
        assume(is_within_its_run(state))
    return state.anchor == anchor


def is_within_its_run(state: State) -> bool:
    """No special quote is showing."""
    return state.quote is None or state.quote.kind is QuoteKind.CONTINUOUS


@theorem(continuous_quote, run_bound, reach=_ANY_STATE)
def the_bound_that_stops_a_run_is_the_one_that_lasts(
    variants: Variants, ranges: Ranges, state: State, start: Price, price: Price, time: Time
) -> bool:
    """From 2015 a continuous execution quote is at twice the step from the anchor left with it."""
    assume(variants.continuous_quote is not ContinuousQuote.SINGLE_ORDER)
    assume(matches_continuously(state) and in_band(ranges.sweep(price), price))
    after = next_fill(variants, ranges, state, start, price, time).state
    quote, anchor = after.quote, after.anchor
    if quote is None or quote.kind is QuoteKind.SPECIAL:
        return True
    return anchor is not None and quote.price == edge(ranges.sweep(anchor.price), quote.side)

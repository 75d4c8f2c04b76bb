"""The short-sale price rule, after any run of trades."""

from msgspec import Struct

from yobine_proofs.claims import assume, invariant, lemma, theorem, witness
from yobine_spec import short_sales
from yobine_spec.conditions import Condition
from yobine_spec.limits import is_base_price, lower_limit
from yobine_spec.orders import NO_FAULTS
from yobine_spec.short_sales import (
    Short,
    Tape,
    after_trade,
    before_the_open,
    is_a_small_margin_sale,
    is_a_trigger,
    is_restricted,
    passes_the_price_test,
    restricts_the_next_day,
    short_faults,
    trigger_price,
)
from yobine_spec.tables import LimitTable, TickTable
from yobine_spec.ticks import on_grid
from yobine_spec.units import YEN, Price
from yobine_spec.variants import PriceTest, Variants

_ANY_DAY = "any base and any number of trades"
_TRIGGERS = PriceTest.AFTER_A_TRIGGER


class Day(Struct, frozen=True):
    """The rule's tape, beside what a reader of the trades would note. The base comes first."""

    tape: Tape
    last: Price
    earlier: Price
    """The latest price that differs from the last; the last itself if there is none."""
    low: Price


@lemma
def day_after(base: Price, carried: bool, trades: tuple[Price, ...]) -> Day:
    assume(base > 0)
    day = Day(before_the_open(base, carried), base, base, base)
    for price in trades:
        invariant(
            (day.tape.base, day.tape.last) == (base, day.last)
            and day.tape.carried == carried
            and day.tape.rising == (day.last > day.earlier)
            and day.tape.triggered == is_a_trigger(base, day.low)
            and day.low <= day.last
        )
        earlier = day.earlier if price == day.last else day.last
        day = Day(after_trade(day.tape, price), price, earlier, min(day.low, price))
    return day


def has_fallen_a_tenth(base: Price, price: Price) -> bool:
    """The price is 10% or more below the base."""
    return 10 * (base - price) >= base


def is_taken(form: PriceTest, tape: Tape, price: Price | None, condition: Condition | None) -> bool:
    """A regulated short on these terms is accepted."""
    return short_faults(form, tape, Short.REGULATED, price, condition) == NO_FAULTS


@theorem(
    *(is_a_trigger, short_sales.stays_above_the_trigger, short_sales.could_trade_at_any_price),
    reach=_ANY_DAY,
)
def no_short_is_taken_at_the_trigger_price_before_the_trigger(
    form: PriceTest,
    base: Price,
    carried: bool,
    trades: tuple[Price, ...],
    price: Price | None,
    condition: Condition | None,
) -> bool:
    """Until a trade 10% down, a regulated short is taken only with a limit that stays above it."""
    day = day_after(base, carried, trades)
    assume(not has_fallen_a_tenth(base, day.low) and is_taken(form, day.tape, price, condition))
    keeps_its_limit = price is not None and condition != Condition.FUNARI
    return keeps_its_limit and price is not None and not has_fallen_a_tenth(base, price)


@theorem(passes_the_price_test, is_restricted, before_the_open, after_trade, reach=_ANY_DAY)
def no_short_is_taken_on_a_downtick_after_the_trigger(
    form: PriceTest,
    base: Price,
    carried: bool,
    trades: tuple[Price, ...],
    price: Price | None,
    condition: Condition | None,
) -> bool:
    """Then, the day after, or at any time before 2013-11-05, just limits on a rise are taken."""
    day = day_after(base, carried, trades)
    assume(has_fallen_a_tenth(base, day.low) or carried or form is PriceTest.ALWAYS)
    on_a_rise = price is not None and price > (day.earlier if price == day.last else day.last)
    return is_taken(form, day.tape, price, condition) == (
        on_a_rise and condition != Condition.FUNARI
    )


@theorem(after_trade, is_restricted, reach=_ANY_DAY)
def a_trigger_never_lifts_within_the_day(
    tape: Tape, trigger: Price, trades: tuple[Price, ...]
) -> bool:
    """From a trade 10% down, the restriction holds after every later trade, at whatever price."""
    assume(has_fallen_a_tenth(tape.base, trigger))
    tape = after_trade(tape, trigger)
    for price in trades:
        invariant(tape.triggered and is_restricted(_TRIGGERS, tape))
        tape = after_trade(tape, price)
    return is_restricted(_TRIGGERS, tape)


@theorem(is_restricted, short_sales.stays_above_the_trigger, reach=_ANY_DAY)
def with_no_trigger_any_higher_price_is_taken(
    base: Price, trades: tuple[Price, ...], price: Price
) -> bool:
    """From 2013-11-05, on a day with no restriction, the direction of the last move is nothing."""
    day = day_after(base, False, trades)
    assume(not (has_fallen_a_tenth(base, day.low) or has_fallen_a_tenth(base, price)))
    return is_taken(_TRIGGERS, day.tape, price, None)


@theorem(restricts_the_next_day, reach=_ANY_DAY)
def only_the_primary_markets_trigger_carries_over_and_for_one_day(
    base: Price, carried: bool, trades: tuple[Price, ...], other: Tape
) -> bool:
    """Every market starts the next day restricted just when the primary one traded 10% down."""
    day = day_after(base, carried, trades)
    there = restricts_the_next_day(True, day.tape, False)
    elsewhere = restricts_the_next_day(False, other, day.tape.triggered)
    return there == elsewhere == has_fallen_a_tenth(base, day.low)


@theorem(is_a_trigger)
def the_trigger_price_divides_the_grid(ticks: TickTable, base: Price, price: Price) -> bool:
    """A grid price is a trigger just when it is at or under 90% of the base, rounded down."""
    assume(is_base_price(ticks, base) and on_grid(ticks, price))
    return is_a_trigger(base, price) == (price <= trigger_price(ticks, base))


@theorem(short_sales.is_regulated, short_sales.lacks_its_class, reach="any order and any day")
def only_an_exemption_gets_a_short_past_the_test(
    form: PriceTest, tape: Tape, short: Short, price: Price | None, condition: Condition | None
) -> bool:
    """Once there is a base, what a regulated short may not do, only an exempt one may."""
    assume(not is_taken(form, tape, price, condition))
    taken = short_faults(form, tape, short, price, condition) == NO_FAULTS
    return taken == (short is Short.EXEMPT)


@theorem(is_a_small_margin_sale, reach="any sale, in any number of orders")
def splitting_a_sale_gains_no_exemption(
    on_margin: bool, qualified: bool, orders: tuple[int, ...]
) -> bool:
    """However it is cut up, a sale is wholly exempt just if it is small; never above 50 units."""
    sold, exempt, most = 0, 0, 50 if on_margin and not qualified else 0
    for units in orders:
        invariant(0 <= exempt <= min(sold, most) and (sold > most or exempt == sold))
        assume(units >= 1)
        exempt += units if is_a_small_margin_sale(on_margin, qualified, units, sold) else 0
        sold += units
    return exempt <= most and (exempt == sold) == (sold <= most)


def has_triggers(variants: Variants) -> bool:
    return variants.short_sales is _TRIGGERS


@witness(is_a_trigger, during=has_triggers)
def the_trigger_lies_inside_the_band(ticks: TickTable, limits: LimitTable, base: Price) -> bool:
    """A trade at the lower limit is a trigger, so on any day one can fire."""
    assume(is_base_price(ticks, base) and base >= 2 * YEN)  # the floor of 1 yen spoils it too
    return lower_limit(limits, base, 1) <= trigger_price(ticks, base)

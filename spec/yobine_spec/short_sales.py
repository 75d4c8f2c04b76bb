"""The short-sale price rule (空売り価格規制)."""

from enum import StrEnum
from typing import Final

from msgspec import Struct

from yobine_spec.conditions import Condition
from yobine_spec.evidence import Evidence
from yobine_spec.orders import Faults
from yobine_spec.registry import rule
from yobine_spec.sources import (
    CLICK_SHORTS,
    DAIWA_SHORTS,
    DAIWA_SPLIT_ORDERS,
    ENFORCEMENT_ORDER,
    MATSUI_SHORTS,
    ORDINANCE,
    SAPPORO_2013,
    SBI_SHORTS,
    TOYO_SHORTS,
    TSE_2002,
    TSE_SHORTS,
)
from yobine_spec.tables import TickTable
from yobine_spec.ticks import floor_to_tick
from yobine_spec.units import Price
from yobine_spec.variants import PriceTest

MOST_EXEMPT_UNITS: Final = 50


class Short(StrEnum):
    """How a short sale is flagged."""

    REGULATED = "regulated"
    EXEMPT = "exempt"
    UNCLASSIFIED = "unclassified"
    """Flagged short, without saying which of the two it is."""


class Tape(Struct, frozen=True):
    """All that the rule remembers of one market's day."""

    base: Price
    last: Price
    rising: bool
    """The last price is above the latest one that differed from it."""
    carried: bool
    """The day began restricted."""
    triggered: bool
    traded: bool


@rule("short.before_open", DAIWA_SHORTS.clause("(1)(c)"), evidence=Evidence.OBSERVED)
def before_the_open(base: Price, carried: bool) -> Tape:
    """Until the day's first trade, a restricted short must be priced above the base."""
    return Tape(base, base, rising=False, carried=carried, triggered=False, traded=False)


@rule("short.trigger", SAPPORO_2013.clause("I.1"), ORDINANCE.clause("art. 12(6)"))
def is_a_trigger(base: Price, price: Price) -> bool:
    """From 2013-11-05, a trade 10% or more below the base restricts short sales (トリガー抵触)."""
    return 10 * price <= 9 * base


def trigger_price(ticks: TickTable, base: Price) -> Price:
    """The highest grid price that is a trigger; 0 when there is none."""
    return floor_to_tick(ticks, 9 * base // 10)


@rule(
    "short.lasting",
    TOYO_SHORTS.clause(None),
    MATSUI_SHORTS.clause(None),
    evidence=Evidence.OBSERVED,
)
def after_trade(tape: Tape, price: Price) -> Tape:
    """A trigger lasts for the rest of the day, even if the price recovers."""
    rising = price > tape.last or (price == tape.last and tape.rising)
    triggered = tape.triggered or is_a_trigger(tape.base, price)
    return Tape(tape.base, price, rising, tape.carried, triggered, traded=True)


@rule("short.always", TSE_2002.clause("1"), CLICK_SHORTS.clause(None))
def is_restricted(form: PriceTest, tape: Tape) -> bool:
    """Before 2013-11-05 the price test applied at all times; since then, only after a trigger."""
    return form is PriceTest.ALWAYS or tape.carried or tape.triggered


@rule("short.uptick", ENFORCEMENT_ORDER.clause("art. 26-4(1)"), TSE_SHORTS.clause(None))
def passes_the_price_test(tape: Tape, price: Price) -> bool:
    """A restricted short is priced above the last price, or at it if that was a rise."""
    return price > tape.last or (price == tape.last and tape.rising)


@rule(
    "short.untriggered",
    CLICK_SHORTS.clause(None),
    SBI_SHORTS.clause("1(1)"),
    evidence=Evidence.OBSERVED,
)
def stays_above_the_trigger(tape: Tape, price: Price) -> bool:
    """With no restriction on, a short may have any price above the trigger, and no other."""
    return not is_a_trigger(tape.base, price)


@rule("short.market", SBI_SHORTS.clause("1"), CLICK_SHORTS.clause(None), evidence=Evidence.OBSERVED)
def could_trade_at_any_price(price: Price | None, condition: Condition | None) -> bool:
    """A regulated short is never a market order, nor a funari order, restricted or not."""
    return price is None or condition == Condition.FUNARI


@rule(
    "short.exempt",
    ENFORCEMENT_ORDER.clause("art. 26-4(4)"),
    SAPPORO_2013.clause("呼値に関する規則, art. 5"),
)
def is_regulated(short: Short | None) -> bool:
    """The rule binds only a short sale flagged as not exempt, and that whatever its size."""
    return short == Short.REGULATED


@rule(
    "short.small_sales",
    MATSUI_SHORTS.clause(None),
    DAIWA_SPLIT_ORDERS.clause("2"),
    evidence=Evidence.OBSERVED,
)
def is_a_small_margin_sale(on_margin: bool, qualified: bool, units: int, other_units: int) -> bool:
    """A margin sale of up to 50 units is exempt, unless a qualified institution makes it.

    Orders that are parts of one sale count together.
    """
    return on_margin and not qualified and units + other_units <= MOST_EXEMPT_UNITS


@rule(
    "short.flag",
    SAPPORO_2013.clause("呼値に関する規則, art. 5; 業務規程, art. 14(1)(2)"),
    SAPPORO_2013.clause("受託契約準則, art. 6(1)(8) and 6(4)"),
)
def lacks_its_class(short: Short | None, awaiting_first_price: bool) -> bool:
    """A short sale says whether it is exempt, except before a new listing's first price."""
    return short == Short.UNCLASSIFIED and not awaiting_first_price


@rule("short.carry_over", MATSUI_SHORTS.clause(None), evidence=Evidence.OBSERVED)
def restricts_the_next_day(primary: bool, tape: Tape, primary_triggered: bool) -> bool:
    """A trigger on the primary market (主たる市場) restricts every market on the next day.

    On any other market it restricts that market alone, and only for the rest of the day.
    """
    return tape.triggered if primary else primary_triggered


def may_sell_short(
    form: PriceTest, tape: Tape, price: Price | None, condition: Condition | None
) -> bool:
    """For a regulated short, as it reaches the exchange."""
    if could_trade_at_any_price(price, condition) or price is None:
        return False
    if is_restricted(form, tape):
        return passes_the_price_test(tape, price)
    return stays_above_the_trigger(tape, price)


def short_faults(
    form: PriceTest,
    tape: Tape | None,
    short: Short | None,
    price: Price | None,
    condition: Condition | None,
) -> Faults:
    """A new listing has no tape until its first price, and so nothing to be tested against."""
    mispriced = tape is not None and not may_sell_short(form, tape, price, condition)
    return Faults(
        missing_short_class=lacks_its_class(short, tape is None),
        short_sale=is_regulated(short) and mispriced,
    )

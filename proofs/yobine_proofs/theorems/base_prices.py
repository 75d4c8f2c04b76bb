"""The base price. A dividend, a payment or a ratio is any fraction."""

from msgspec.structs import replace

from yobine_proofs.claims import assume, theorem
from yobine_spec import base_prices, ex_dates
from yobine_spec.base_prices import (
    Action,
    Eve,
    Security,
    exact_base,
    exact_value,
    final_price,
    limit_base,
    nearest_tick,
    short_sale_base,
)
from yobine_spec.limits import LOWEST_PRICE, is_base_price
from yobine_spec.ratios import Ratio, plus, times
from yobine_spec.tables import TickTable
from yobine_spec.ticks import tick_size
from yobine_spec.units import Price
from yobine_spec.variants import Annex, BondBase

_ANY_EVENT = "every price, dividend, ratio and payment"
_FORMULAS = (
    *(ex_dates.ex_dividend, ex_dates.ex_split, ex_dates.ex_free_allotment),
    *(ex_dates.ex_paid_increase, ex_dates.ex_warrants, ex_dates.after_consolidation),
)


def is_sound(eve: Eve) -> bool:
    """No dividend, payment or ratio is negative, and a consolidation's ratio is above zero."""
    amounts = (eve.dividend, eve.payment, eve.ratio)
    signs = all(amount.numerator >= 0 and amount.denominator > 0 for amount in amounts)
    return signs and (eve.ratio.numerator > 0 or eve.action is not Action.CONSOLIDATION)


def is_no_higher(price: Price | None, other: Price | None) -> bool:
    """The first price is at most the second, or both are absent."""
    return price == other if price is None or other is None else price <= other


def is_at_most(one: Ratio, other: Ratio) -> bool:
    return one.numerator * other.denominator <= other.numerator * one.denominator


@theorem(*_FORMULAS, reach=_ANY_EVENT)
def an_ex_date_leaves_a_holder_no_richer_or_poorer(price: Price, eve: Eve) -> bool:
    """The shares now held and the dividend are worth the old share and what was paid in."""
    assume(is_sound(eve) and (eve.ratio.numerator > 0 or eve.action is not Action.SPLIT))
    held, paid = Ratio(1), Ratio(0)
    if eve.action is Action.SPLIT:
        held = Ratio(eve.ratio.denominator, eve.ratio.numerator)
    elif eve.action is Action.CONSOLIDATION:
        held = eve.ratio
    elif eve.action is Action.FREE_ALLOTMENT:
        held = plus(held, eve.ratio)
    elif eve.action is Action.PAID_INCREASE:
        held, paid = plus(held, eve.ratio), eve.payment
    elif eve.action is Action.WARRANTS:
        held, paid = plus(held, eve.ratio), times(eve.ratio, eve.payment)
    after = plus(times(held, exact_value(Annex.REVISED, eve, price)), eve.dividend)
    before = plus(Ratio(price), paid)
    return is_at_most(after, before) and is_at_most(before, after)


@theorem(nearest_tick, reach=_ANY_EVENT)
def a_computed_base_is_on_the_grid(
    ticks: TickTable, annex: Annex, bonds: BondBase, eve: Eve
) -> bool:
    """A share's or trust's base, where the formulas give one, is a price that can trade."""
    assume(is_sound(eve) and eve.first_price is None)
    assume(eve.security is Security.SHARE or eve.security is Security.TRUST)
    base = limit_base(ticks, annex, bonds, eve)
    return base is None or is_base_price(ticks, base)


@theorem(nearest_tick, reach="every fraction of a yen")
def a_base_is_within_half_a_tick_of_its_exact_value(ticks: TickTable, value: Ratio) -> bool:
    """Any value of 1 yen or more has a base; and exactly half a tick away is only ever above it."""
    top, bottom = value.numerator, value.denominator
    assume(bottom > 0 and top >= LOWEST_PRICE * bottom)
    base, tick = nearest_tick(ticks, value), tick_size(ticks, -(-top // bottom))
    return base is not None and -tick * bottom < 2 * (base * bottom - top) <= tick * bottom


@theorem(*_FORMULAS, reach=_ANY_EVENT)
def a_higher_last_price_never_gives_a_lower_value(annex: Annex, eve: Eve, higher: Eve) -> bool:
    """A higher last price or quote never gives a lower exact value, over the same denominator."""
    assume(is_sound(eve) and is_no_higher(eve.last, higher.last))
    assume(is_no_higher(eve.quote, higher.quote))
    value = exact_base(annex, eve)
    other = exact_base(annex, replace(eve, last=higher.last, quote=higher.quote))
    if value is None or other is None:
        return value is None and other is None
    return value.denominator == other.denominator > 0 and value.numerator <= other.numerator


@theorem(nearest_tick, reach="every fraction of a yen")
def a_higher_value_never_gives_a_lower_base(ticks: TickTable, value: Ratio, higher: int) -> bool:
    """With the theorem before it: a higher last price never gives a lower base."""
    assume(value.denominator > 0 and value.numerator <= higher)
    base, other = nearest_tick(ticks, value), nearest_tick(ticks, Ratio(higher, value.denominator))
    return base is None or (other is not None and base <= other)


@theorem(
    short_sale_base,
    *(base_prices.bond_base, base_prices.lacks_the_formula, base_prices.ignores_the_quote),
    reach=f"{_ANY_EVENT}, and every kind of security",
)
def the_short_sale_base_is_the_base_of_the_limits(ticks: TickTable, eve: Eve) -> bool:
    """From 2013-11-05 the two rules agree, in the base and in when the exchange must set it."""
    assume(is_sound(eve))
    for_limits = limit_base(ticks, Annex.REVISED, BondBase.REFERENCE_PRICE, eve)
    return for_limits == short_sale_base(ticks, eve)


@theorem(final_price, nearest_tick)
def an_ordinary_day_leaves_the_final_price_as_it_is(
    ticks: TickTable, price: Price, last: Price | None, quoted: bool, annex: Annex, bonds: BondBase
) -> bool:
    """A quote or, with none, a last price that is on the grid is the base, in every era."""
    assume(is_base_price(ticks, price))
    eve = Eve(last, price) if quoted else Eve(price)
    return limit_base(ticks, annex, bonds, eve) == price


@theorem(
    *(base_prices.has_no_formula, base_prices.awaits_its_first_price, base_prices.convertible_base),
    reach=_ANY_EVENT,
)
def no_base_is_made_up(ticks: TickTable, annex: Annex, bonds: BondBase, eve: Eve) -> bool:
    """Bonds apart: with no price, or on a listing, spin-off or other event, only a first price."""
    assume(is_sound(eve) and eve.security is not Security.BOND)
    anew = eve.action is Action.LISTING or eve.action is Action.SPIN_OFF
    assume(anew or eve.action is Action.OTHER or (eve.last is None and eve.quote is None))
    base = limit_base(ticks, annex, bonds, eve)
    return base == (eve.first_price if anew and eve.security is Security.SHARE else None)

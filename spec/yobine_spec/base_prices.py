"""The base price: for daily limits (基準値段), and for the short-sale trigger (基準価格).

A base of None is one that the exchange sets case by case (その都度定める), or a first price that is
still to come. It is never computed, and so has to be given.
"""

from enum import StrEnum

from msgspec import Struct

from yobine_spec import ex_dates
from yobine_spec.limits import LOWEST_PRICE
from yobine_spec.ratios import NOTHING, Ratio
from yobine_spec.registry import rule
from yobine_spec.sources import SAPPORO_2013, TSE_GUIDE
from yobine_spec.tables import TickTable
from yobine_spec.ticks import tick_size
from yobine_spec.units import Price
from yobine_spec.variants import Annex, BondBase


class Security(StrEnum):
    SHARE = "share"
    TRUST = "trust"
    """投資信託受益証券."""
    CONVERTIBLE = "convertible"
    BOND = "bond"


class Action(StrEnum):
    """What takes effect on the day, apart from any cash dividend."""

    NONE = "none"
    SPLIT = "split"
    FREE_ALLOTMENT = "free_allotment"
    PAID_INCREASE = "paid_increase"
    WARRANTS = "warrants"
    CONSOLIDATION = "consolidation"
    LISTING = "listing"
    """Of an issue that is listed nowhere in Japan (直接上場)."""
    SPIN_OFF = "spin_off"
    """人的分割, or a free allotment of another class of share that the exchange designates."""
    OTHER = "other"
    """A dividend not in cash, a change of consideration or of conversion terms, the ex-date of
    a put, or any right that has no formula."""


class Eve(Struct, frozen=True):
    """What is known of an issue for the day to come. Amounts are in hundredths of a yen."""

    last: Price | None
    quote: Price | None = None
    security: Security = Security.SHARE
    action: Action = Action.NONE
    dividend: Ratio = NOTHING
    ratio: Ratio = NOTHING
    """Of a split or consolidation; otherwise, new shares for each old one."""
    payment: Ratio = NOTHING
    """For each old share; with warrants, the exercise price of one new share."""
    reference_price: Price | None = None
    """The JSDA's, for a bond (売買参考統計値)."""
    first_price: Price | None = None


@rule(
    "base.final_price",
    SAPPORO_2013.clause("業務規程, art. 16(1)(1)a; 業務規程施行規則, art. 11"),
    TSE_GUIDE.clause("Q8"),
)
def final_price(last: Price | None, quote: Price | None) -> Price | None:
    """The base starts from the last price, or from a quote of either kind that was left showing."""
    return last if quote is None else quote


@rule(
    "base.ex_date_price",
    SAPPORO_2013.clause("呼値の制限値幅に関する規則, annex, note 2 and old note 1"),
)
def ignores_the_quote(annex: Annex, eve: Eve) -> bool:
    """Before 2013-11-05, Sapporo's base on an ex-date started from the last trade, not a quote."""
    goes_ex = eve.action is not Action.NONE or eve.dividend.numerator != 0
    return annex is Annex.OLD and goes_ex and eve.action is not Action.CONSOLIDATION


@rule("base.rounding", SAPPORO_2013.clause("業務規程, annex, note 1"))
def nearest_tick(ticks: TickTable, value: Ratio) -> Price | None:
    """A computed base is rounded to the nearest tick at its own value, and a half goes up.

    No rule says what a base under 1 yen becomes. Sapporo's annex before 2013-11-05 had no note on
    rounding, so there this is a reading.
    """
    # Every midpoint between two ticks is a whole number of these, so nothing finer can matter.
    halves = 2 * value.numerator // value.denominator
    if halves <= 0:
        return None
    tick = tick_size(ticks, (halves + 1) // 2)
    base = (halves + tick) // (2 * tick) * tick
    return base if base >= LOWEST_PRICE else None


@rule(
    "base.trusts",
    SAPPORO_2013.clause("業務規程, annex, 2"),
    SAPPORO_2013.clause("呼値の制限値幅に関する規則, annex, 2 and old 1(5)"),
)
def lacks_the_formula(annex: Annex, eve: Eve) -> bool:
    """Trusts use the formulas for shares; at Sapporo before 2013-11-05, not those of 1(3) or 1(4).

    Those are the ones for a consolidation and for warrants.
    """
    later = eve.action is Action.CONSOLIDATION or eve.action is Action.WARRANTS
    return eve.security is Security.TRUST and annex is Annex.OLD and later


@rule("base.convertibles", SAPPORO_2013.clause("業務規程, art. 16(1)(3) and 16(3)"))
def convertible_base(eve: Eve) -> Price | None:
    """A convertible's base is its final price. On new terms, a put or a listing, it is decided."""
    return final_price(eve.last, eve.quote) if eve.action is Action.NONE else None


@rule("base.bonds", SAPPORO_2013.clause("呼値の制限値幅に関する規則, art. 4(1)(2)"))
def bond_base(form: BondBase, eve: Eve) -> Price | None:
    """A bond's base is the JSDA's reference price; before 2013-11-05, its last price."""
    return eve.reference_price if form is BondBase.REFERENCE_PRICE else eve.last


@rule("base.first_price", SAPPORO_2013.clause("業務規程, art. 16(2)"))
def awaits_its_first_price(eve: Eve) -> bool:
    """A newly listed share, or one that has gone ex a spin-off, takes its first price as base."""
    anew = eve.action is Action.LISTING or eve.action is Action.SPIN_OFF
    return eve.security is Security.SHARE and anew


@rule("base.decided", SAPPORO_2013.clause("業務規程, art. 16(1)(1)b; annex, 1(1)b, 1(2)d and 1(5)"))
def has_no_formula(action: Action) -> bool:
    """With no final price, or for an event with no formula, the exchange sets the base."""
    return action is Action.OTHER or action is Action.LISTING or action is Action.SPIN_OFF


def exact_value(annex: Annex, eve: Eve, price: Price) -> Ratio:
    value = ex_dates.ex_dividend(price, eve.dividend)
    if eve.action is Action.SPLIT:
        return ex_dates.ex_split(value, eve.ratio)
    if eve.action is Action.FREE_ALLOTMENT:
        return ex_dates.ex_free_allotment(value, eve.ratio)
    if eve.action is Action.PAID_INCREASE:
        return ex_dates.ex_paid_increase(value, eve.ratio, eve.payment)
    if eve.action is Action.WARRANTS:
        return ex_dates.ex_warrants(annex, value, eve.ratio, eve.payment)
    if eve.action is Action.CONSOLIDATION:
        return ex_dates.after_consolidation(value, eve.ratio)
    return value


def starting_price(annex: Annex, eve: Eve) -> Price | None:
    return eve.last if ignores_the_quote(annex, eve) else final_price(eve.last, eve.quote)


def exact_base(annex: Annex, eve: Eve) -> Ratio | None:
    """Of a share or trust, by the rules on price limits, before it is rounded."""
    price = starting_price(annex, eve)
    if price is None or has_no_formula(eve.action) or lacks_the_formula(annex, eve):
        return None
    return exact_value(annex, eve, price)


def limit_base(ticks: TickTable, annex: Annex, bonds: BondBase, eve: Eve) -> Price | None:
    """By the rules on price limits, in the form of any date."""
    if eve.security is Security.BOND:
        return bond_base(bonds, eve)
    if eve.security is Security.CONVERTIBLE:
        return convertible_base(eve)
    if awaits_its_first_price(eve):
        return eve.first_price
    value = exact_base(annex, eve)
    return None if value is None else nearest_tick(ticks, value)


@rule("short.base", SAPPORO_2013.clause("I.1; 業務規程, art. 16"))
def short_sale_base(ticks: TickTable, eve: Eve) -> Price | None:
    """From 2013-11-05 short sales have a base of their own, meant to equal that of the limits.

    This follows article 16, which has only ever had one form.
    """
    if awaits_its_first_price(eve):
        return eve.first_price
    if eve.security is Security.SHARE or eve.security is Security.TRUST:
        price = final_price(eve.last, eve.quote)
        if price is None or has_no_formula(eve.action):
            return None
        return nearest_tick(ticks, exact_value(Annex.REVISED, eve, price))
    return eve.reference_price if eve.security is Security.BOND else convertible_base(eve)

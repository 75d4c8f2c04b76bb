"""The filing (届出) of a buyback or distribution, and its window for applications (申込時間)."""

from enum import StrEnum

from yobine_spec.orders import in_whole_lots
from yobine_spec.registry import rule
from yobine_spec.sources import NAGOYA_2011, NAGOYA_BUYBACKS, NAGOYA_DISTRIBUTIONS
from yobine_spec.units import Price, Quantity, Time
from yobine_spec.variants import Terms


class Kind(StrEnum):
    BUYBACK = "buyback"
    DISTRIBUTION = "distribution"


@rule("buyback.no_minimum", NAGOYA_2011.clause("II.1(2)"))
def is_a_total(lot: Quantity, total: Quantity) -> bool:
    """A buyback has no minimum size: one unit will do."""
    return in_whole_lots(lot, total)


@rule("buyback.price", NAGOYA_BUYBACKS.clause("買付価格"))
def is_a_buyback_price(final: Price, price: Price) -> bool:
    """A buyback is at the previous day's final price or quote."""
    return price == final


@rule("distribution.price", NAGOYA_DISTRIBUTIONS.clause("立会外分売の値段"))
def is_a_distribution_price(final: Price, price: Price) -> bool:
    """A distribution is at the filing day's final price, or up to 10% below it."""
    return 9 * final <= 10 * price <= 10 * final


@rule("distribution.customer_cap", NAGOYA_DISTRIBUTIONS.clause("買付申込数量の限度"))
def within_the_cap(cap: Quantity, counted: Quantity, qty: Quantity) -> Quantity:
    """One customer's applications count only up to the cap that the distribution sets."""
    return min(qty, cap - counted)


@rule("window.hours", NAGOYA_2011.clause("II.1(4) and II.2(1), remarks"))
def takes_applications(terms: Terms, time: Time) -> bool:
    """Applications are taken from 08:20 to 08:45, or in the venue's own hours."""
    return terms.opens <= time < terms.closes


@rule(
    "window.execution",
    NAGOYA_BUYBACKS.clause("約定成立時間"),
    NAGOYA_DISTRIBUTIONS.clause("約定成立時間"),
)
def is_executed(terms: Terms, time: Time) -> bool:
    """The applications then open are allocated as the window closes, at the filed price."""
    return time >= terms.closes


@rule("window.changes", NAGOYA_2011.clause("II.1(4) and II.2(1)"))
def may_change(amendable: bool, terms: Terms, time: Time) -> bool:
    """From July 2011, an application can be amended or cancelled until the window closes."""
    return amendable and takes_applications(terms, time)


@rule("window.withdrawal", NAGOYA_2011.clause("II.1(3)"))
def may_withdraw(delisting_risk: bool, terms: Terms, time: Time) -> bool:
    """Until its window closes, a buyback can be withdrawn if the exchange finds a delisting risk.

    That is, that the issue meets the criteria for delisting, or may do.
    """
    return delisting_risk and time < terms.closes

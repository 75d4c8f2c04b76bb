"""Who may make a market, what a maker must not do, and what members owe the system."""

from enum import StrEnum
from typing import Final

from yobine_spec.registry import rule
from yobine_spec.sources import JSDA_2003
from yobine_spec.variants import MakerVariants

MOST_SMALL_UNITS: Final = 2


class Misconduct(StrEnum):
    STALE_QUOTES = "stale_quotes"
    """Quoting very late, or far from the market."""
    LEAK = "leak"
    """Of order information learnt in making the market."""
    IMPROPER_DEALING = "improper_dealing"
    """On its own account, by use of its position as a maker."""
    BREACH_OF_DUTY = "breach_of_duty"
    """Not one of the three prohibited acts, but a ground for the same measures."""


class Measure(StrEnum):
    SUSPEND = "suspend"
    REINSTATE = "reinstate"
    DISQUALIFY = "disqualify"


class Licence(StrEnum):
    NONE = "none"
    ACTIVE = "active"
    SUSPENDED = "suspended"


class Route(StrEnum):
    """How a member executes a customer's order."""

    AGENCY = "agency"
    """Into the market-making system, as the customer's (委託注文)."""
    PRINCIPAL = "principal"
    """Into that system, as the member's own."""
    TRADING_SYSTEM = "trading_system"
    """JASDAQ売買システム, the auction."""
    BYLAW_METHOD = "bylaw_method"
    """細則に定める方法, which the notice does not describe."""
    OTHER = "other"


@rule("makers.qualification", JSDA_2003.clause("規則, art. 12(1)"))
def qualifies(short_of_capital: bool, depository_participant: bool) -> bool:
    """A maker must be clear of the ordinance's capital case, and take part in the depository."""
    return depository_participant and not short_of_capital


@rule("makers.prohibited", JSDA_2003.clause("規則, art. 12(3)"))
def can_be_found_against(variants: MakerVariants, licence: Licence) -> bool:
    """From 2003-05-06 a maker may not quote late or far off, leak orders, or abuse its position.

    Whether it has is the association's finding, which is recorded.
    """
    return variants.prohibitions and licence is not Licence.NONE


@rule("makers.sanction", JSDA_2003.clause("規則, art. 12(4)"))
def after_measure(licence: Licence, found_against: bool, measure: Measure) -> Licence | None:
    """After such a finding, or one of a breach of duty, it can be suspended or disqualified.

    None means that the measure cannot be taken.
    """
    if measure is Measure.REINSTATE:
        return Licence.ACTIVE if licence is Licence.SUSPENDED else None
    if licence is Licence.NONE or not found_against:
        return None
    return Licence.SUSPENDED if measure is Measure.SUSPEND else Licence.NONE


@rule("makers.may_quote", JSDA_2003.clause("規則, art. 12(4); 細則, art. 2(11)"))
def may_quote(licence: Licence) -> bool:
    """Only a market maker quotes, and not while it is suspended."""
    return licence is Licence.ACTIVE


@rule("makers.withdrawal", JSDA_2003.clause("規則, art. 15(3)"))
def withdraws_freely(declared_period: bool, underwriter: bool, tender_agent: bool) -> bool:
    """A maker that filed for just a period around an offering or tender offer withdraws freely.

    The usual conditions, which the notice does not print, still bind it if it underwrites or acts
    in that very deal.
    """
    return declared_period and not (underwriter or tender_agent)


@rule("makers.small_orders", JSDA_2003.clause("1, 改正の趣旨"))
def routes_a_small_order(
    variants: MakerVariants, units: int, is_limit: bool, route: Route, excepted: bool
) -> bool:
    """From 2003-05-06 a limit order of two units or fewer enters the system as an agency order.

    That is as a rule (原則として). The notice does not give the exceptions, so they are an input.
    """
    must = variants.small_orders and is_limit and units <= MOST_SMALL_UNITS and not excepted
    return route is Route.AGENCY or not must


@rule("jasdaq.own_shares", JSDA_2003.clause("規則, art. 39"))
def routes_own_shares(route: Route) -> bool:
    """An issuer's purchase of its own shares goes through either system, or by the bylaws' way."""
    return route is not Route.OTHER


@rule("jasdaq.same_day", JSDA_2003.clause("規則, art. 48(2)"))
def reports_in_time(days_after_the_report: int) -> bool:
    """A member that runs a trading system adds further particulars on the day that it reports."""
    return days_after_the_report == 0

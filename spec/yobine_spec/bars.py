"""When the exchange bars a distribution (立会外分売を行うことができない場合).

A period is counted from the day after it begins, and has passed once its last day is over.
"""

from enum import StrEnum
from typing import Final

from yobine_spec.registry import rule
from yobine_spec.sources import NAGOYA_2011
from yobine_spec.units import Quantity

FOUR_WEEKS: Final = 28
QUIET_BUSINESS_DAYS: Final = 10


class Acquired(StrEnum):
    """How the seller came by the shares."""

    PUBLIC_OFFERING = "public_offering"
    """公募増資."""
    RIGHTS_ISSUE = "rights_issue"
    """株主割当増資."""
    SECONDARY_OFFERING = "secondary_offering"
    """売出し."""
    MARKET_PURCHASE = "market_purchase"
    APPROVED = "approved"
    """Any other way that the exchange finds fit."""
    OTHER = "other"


@rule("bars.recent_distribution", NAGOYA_2011.clause("II.2(3)① and its remark"))
def follows_a_distribution(days_since: int, total: Quantity, unsold: Quantity) -> bool:
    """No distribution within four weeks of the last, unless of no more than that left unsold."""
    return days_since <= FOUR_WEEKS and total > unsold


@rule("bars.recent_disclosure", NAGOYA_2011.clause("II.2(3)②"))
def follows_a_disclosure(business_days_since: int, basket_clause: bool) -> bool:
    """None within ten business days of disclosing a material fact, but for the basket clause."""
    return business_days_since <= QUIET_BUSINESS_DAYS and not basket_clause


@rule("bars.acquisition", NAGOYA_2011.clause("II.2(3)③"))
def has_doubtful_origin(how: Acquired | None, within_a_year: bool) -> bool:
    """Shares got within a year must be shown to come from an offering, the market or the like.

    None means that nothing has been confirmed about them.
    """
    return how is None or (within_a_year and how == Acquired.OTHER)


@rule("bars.abnormal_trading", NAGOYA_2011.clause("II.2(2) and II.2(3)④"))
def is_found_unfit(abnormal: bool) -> bool:
    """None if the exchange finds trading abnormal or at risk of it, or the sale otherwise unfit."""
    return abnormal

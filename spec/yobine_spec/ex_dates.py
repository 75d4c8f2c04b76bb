"""What a share is worth once a dividend or a right has gone (配当落, 権利落), exactly.

The annex prints each formula twice: for a day that is also ex-dividend, and for one that is not.
The first is the second applied to the price less the dividend, so here each stands once.
"""

from yobine_spec.ratios import Ratio, minus, over, plus, times
from yobine_spec.registry import rule
from yobine_spec.sources import SAPPORO_2013
from yobine_spec.units import Price
from yobine_spec.variants import Annex


@rule("base.which_dividend", SAPPORO_2013.clause("業務規程, annex, note 5"))
def dividend_that_applies(
    fixed: Ratio | None, change_expected: bool, confirmed: Ratio | None, previous: Ratio | None
) -> Ratio | None:
    """This period's dividend once fixed. Until then the last period's, unless a change is expected.

    Then it is the amount that the issuer confirms. None means that the one needed is not known.
    """
    if fixed is not None:
        return fixed
    return confirmed if change_expected else previous


@rule("base.dividend", SAPPORO_2013.clause("業務規程, annex, 1(1)a"))
def ex_dividend(price: Price, dividend: Ratio) -> Ratio:
    """A cash dividend comes off the price, before any other adjustment of that day."""
    return minus(Ratio(price), dividend)


@rule("base.split", SAPPORO_2013.clause("業務規程, annex, 1(2)a"))
def ex_split(value: Ratio, ratio: Ratio) -> Ratio:
    """A split (株式分割) multiplies the price by its ratio: two shares for one is 1/2."""
    return times(value, ratio)


@rule("base.free_allotment", SAPPORO_2013.clause("業務規程, annex, 1(2)b"))
def ex_free_allotment(value: Ratio, new_shares: Ratio) -> Ratio:
    """A free allotment (株式無償割当て) divides the price by 1 plus the new shares for each old."""
    return over(value, plus(Ratio(1), new_shares))


@rule("base.paid_increase", SAPPORO_2013.clause("業務規程, annex, 1(2)c and note 6"))
def ex_paid_increase(value: Ratio, new_shares: Ratio, payment: Ratio) -> Ratio:
    """A paid increase (有償増資) adds the payment for each old share, and then divides likewise.

    If free shares come with it (併行増資), they count among the new shares.
    """
    return ex_free_allotment(plus(value, payment), new_shares)


@rule(
    "base.warrants",
    SAPPORO_2013.clause("業務規程, annex, 1(4) and note 7"),
    SAPPORO_2013.clause("呼値の制限値幅に関する規則, annex, note 7 and old note 5"),
)
def ex_warrants(annex: Annex, value: Ratio, new_shares: Ratio, exercise_price: Ratio) -> Ratio:
    """Listed warrants count as a paid increase, of the exercise price times the shares delivered.

    Sapporo's annex before 2013-11-05 added the exercise price of one share, whatever their number.
    """
    payment = times(exercise_price, new_shares) if annex is Annex.REVISED else exercise_price
    return ex_paid_increase(value, new_shares, payment)


@rule("base.consolidation", SAPPORO_2013.clause("業務規程, annex, 1(3) and note 4"))
def after_consolidation(value: Ratio, ratio: Ratio) -> Ratio:
    """A consolidation (株式併合) divides the price by its ratio: one share for two is 1/2."""
    return over(value, ratio)

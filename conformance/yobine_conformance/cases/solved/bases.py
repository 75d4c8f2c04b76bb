"""A shape for `special_bases`, which has every fact that a base can rest on."""

from decimal import Decimal
from typing import Any

from yobine_conformance.cases.case import Case
from yobine_conformance.cases.solved.shape import Open, Shape, Stage
from yobine_proofs.claims import assume
from yobine_spec import base_prices, ex_dates
from yobine_spec.base_prices import Action, Eve, Security
from yobine_spec.limits import LOWEST_PRICE
from yobine_spec.protocol.questions import AskBasePrice
from yobine_spec.ratios import Ratio
from yobine_spec.rulebook.model import RuleSet
from yobine_spec.units import YEN, Price, to_yen

# With one ratio and one payment for every right, all that the solver meets is linear.
_RATIO, _PAYMENT = Ratio(1, 3), Ratio(50 * YEN)
_A_THIRD, _PAID = f"{_RATIO.numerator}/{_RATIO.denominator}", to_yen(_PAYMENT.numerator)
_HIGHEST = 600 * YEN
_TERMS: dict[Action, dict[str, Any]] = {
    Action.NONE: {},
    Action.SPLIT: {"split": _A_THIRD},
    Action.FREE_ALLOTMENT: {"allotment": _A_THIRD},
    Action.PAID_INCREASE: {"allotment": _A_THIRD, "payment": _PAID},
    Action.WARRANTS: {"warrants": _A_THIRD, "exercise_price": _PAID},
    Action.CONSOLIDATION: {"consolidation": _A_THIRD},
}


class Dividends(Open, frozen=True):
    fixed: Price | None
    change_expected: bool
    confirmed: Price | None
    previous: Price | None


_NO_DIVIDEND = Dividends(None, False, None, None)


class Facts(Open, frozen=True):
    last: Price | None
    quote: Price | None
    security: Security
    action: Action
    dividends: Dividends
    outside: Price | None
    """A bond's reference price, or a new listing's first price."""


def _amount(price: Price | None) -> Ratio | None:
    return None if price is None else Ratio(price)


def _can_be_asked(given: Facts) -> bool:
    """It could happen, and the sources say what follows."""
    prices, cash = (given.last, given.quote, given.outside), given.dividends
    amounts = cash.fixed, cash.confirmed, cash.previous
    if not all(one is None or (0 < one <= _HIGHEST and one % YEN == 0) for one in prices):
        return False
    security, action, pays = given.security, given.action, cash != _NO_DIVIDEND
    if given.last is None and (given.quote is not None or pays):
        return False
    if security is Security.CONVERTIBLE or security is Security.BOND:
        has_new_terms = security is Security.CONVERTIBLE and action is Action.OTHER
        return (action is Action.NONE or has_new_terms) and not pays
    if action is Action.LISTING or action is Action.SPIN_OFF:
        return (
            given.last is None
            if action is Action.LISTING
            else security is Security.SHARE and not pays
        )
    in_range = all(
        _is_small_beside(given.last, one) and _is_small_beside(given.quote, one) for one in amounts
    )
    return in_range and cash.change_expected == (cash.confirmed is not None)


def _is_small_beside(price: Price | None, dividend: Price | None) -> bool:
    if dividend is None:
        return True
    # In tens of yen, so that to take the wrong one does not look like a fault in rounding.
    return dividend > 0 and dividend % (10 * YEN) == 0 and (price is None or 2 * dividend <= price)


def base(stage: Stage, given: Facts) -> object:
    variants, cash = stage.variants, given.dividends
    assume(_can_be_asked(given))
    dividend = ex_dates.dividend_that_applies(
        _amount(cash.fixed), cash.change_expected, _amount(cash.confirmed), _amount(cash.previous)
    )
    paid = Ratio(0 if dividend is None else dividend.numerator)
    eve = Eve(
        given.last, given.quote, given.security, given.action, paid, _RATIO, _PAYMENT,
        reference_price=given.outside, first_price=given.outside,
    )  # fmt: skip
    exact = base_prices.exact_base(variants.base_annex, eve)
    # What is done about less than a yen is a reading, and no engine is asked.
    assume(exact is None or exact.numerator >= exact.denominator * LOWEST_PRICE)
    return base_prices.limit_base(stage.every_tick, variants.base_annex, variants.bond_base, eve)


def _yen(price: Price | None) -> Decimal | None:
    return None if price is None else to_yen(price)


def _write_base(rules: RuleSet, _: Stage, given: Facts) -> Case:
    cash, is_new = given.dividends, given.action in (Action.LISTING, Action.SPIN_OFF)
    ask = AskBasePrice(
        *(rules.venue, rules.date, _yen(given.last), rules.tick_table),
        dividend=_yen(cash.fixed),
        quote=_yen(given.quote),
        previous_dividend=_yen(cash.previous),
        change_expected=cash.change_expected,
        confirmed_dividend=_yen(cash.confirmed),
        security=given.security,
        reference_price=_yen(given.outside) if given.security is Security.BOND else None,
        first_price=_yen(given.outside) if is_new else None,
        **_TERMS.get(given.action, {"occasion": given.action.value}),
    )
    return Case("special_bases", (ask,))


SHAPES = (Shape(base, _write_base, (base_prices, ex_dates), on_the_grid=False),)

"""The base price question: what was given becomes the spec's terms, and the spec gives the base."""

from collections.abc import Iterator
from decimal import Decimal
from typing import NamedTuple, get_args

from yobine_engine import arguments
from yobine_spec import base_prices, ex_dates, readings
from yobine_spec.base_prices import Action, Eve, Security
from yobine_spec.errors import BadInput, DecisionNeeded, quoted
from yobine_spec.protocol.questions import AskBasePrice, Occasion
from yobine_spec.ratios import NOTHING, Ratio, parse_amount, parse_ratio, show_amount
from yobine_spec.registry import RULES, Predicate, Rule
from yobine_spec.rulebook.model import RuleSet
from yobine_spec.units import Price, from_yen, to_yen
from yobine_spec.variants import BondBase, PriceTest

FORMULAS: dict[Action, Predicate] = {
    Action.SPLIT: ex_dates.ex_split,
    Action.FREE_ALLOTMENT: ex_dates.ex_free_allotment,
    Action.PAID_INCREASE: ex_dates.ex_paid_increase,
    Action.WARRANTS: ex_dates.ex_warrants,
    Action.CONSOLIDATION: ex_dates.after_consolidation,
}
_BY_RATIO = {
    "split": Action.SPLIT,
    "allotment": Action.FREE_ALLOTMENT,
    "warrants": Action.WARRANTS,
    "consolidation": Action.CONSOLIDATION,
}
_HALVES = {"split": "two shares for one", "consolidation": "one share for two"}
_ON_THE_GRID = (Security.SHARE, Security.TRUST)


class Working(NamedTuple):
    base: Price
    rules: list[Rule]
    """Those that gave it, in the order applied."""
    eve: Eve | None = None
    start: Price | None = None
    exact: Ratio | None = None
    short_sale_base: Price | None = None
    """None before there was one."""


def base_price(rules: RuleSet, ask: AskBasePrice) -> Working:
    variants, security = rules.variants, arguments.word(Security, ask.security, "security")
    has_triggers = variants.short_sales is PriceTest.AFTER_A_TRIGGER
    eve = _eve(rules, ask, security)
    if ask.decided is not None:
        base = _given(rules, security, ask.decided, "a base price")
        decided = [RULES[base_prices.has_no_formula]]
        return Working(base, decided, short_sale_base=base if has_triggers else None)
    found = base_prices.limit_base(rules.ticks, variants.base_annex, variants.bond_base, eve)
    if found is None:
        raise _what_is_needed(rules, eve, ask)
    from_yen(to_yen(found))  # a base too large to be written could start no day
    applied, annex = list(_rules_applied(rules, ask, eve)), variants.base_annex
    short = base_prices.short_sale_base(rules.ticks, eve) if has_triggers else None
    if _sole_rule(eve):
        return Working(found, applied, eve, short_sale_base=short)
    start, exact = base_prices.starting_price(annex, eve), base_prices.exact_base(annex, eve)
    return Working(found, applied, eve, start, exact, short)


def _eve(rules: RuleSet, ask: AskBasePrice, security: Security) -> Eve:
    action, ratio, payment = _action(ask)
    dividend = _dividend(ask)
    if security not in _ON_THE_GRID and (dividend.numerator or action in FORMULAS):
        raise BadInput(f"no formula for a dividend or a right applies to a {security}")
    if ask.reference_price is not None and security is not Security.BOND:
        raise BadInput("only a bond has a reference price")
    if ask.first_price is not None and ask.occasion not in (Action.LISTING, Action.SPIN_OFF):
        raise BadInput("a first price is the base only on the occasion of a listing or spin_off")
    last, quote, reference = (
        None if yen is None else arguments.positive_price(yen)
        for yen in (ask.last, ask.quote, ask.reference_price)
    )
    first = None
    if ask.first_price is not None:
        first = _given(rules, security, ask.first_price, "a first price")
    return Eve(last, quote, security, action, dividend, ratio, payment, reference, first)


def _given(rules: RuleSet, security: Security, yen: Decimal, what: str) -> Price:
    if security in _ON_THE_GRID:
        return arguments.tradable_price(rules, yen, what)
    return arguments.positive_price(yen)  # the ticks of bonds and convertibles are not covered


def _action(ask: AskBasePrice) -> tuple[Action, Ratio, Ratio]:
    """With its ratio and payment. Two rights on one day have no formula."""
    ratios = {name: _ratio(ask, name) for name in _BY_RATIO if getattr(ask, name) is not None}
    payment = _payment(ask)
    if ask.occasion is not None:
        if ask.occasion not in get_args(Occasion):
            choices = " or ".join(get_args(Occasion))
            raise BadInput(f"occasion is {choices}, not {quoted(ask.occasion)}")
        return Action.OTHER if ratios else Action(ask.occasion), NOTHING, NOTHING
    if len(ratios) != 1:
        return Action.OTHER if ratios else Action.NONE, NOTHING, NOTHING
    ((name, ratio),) = ratios.items()
    return Action.PAID_INCREASE if ask.payment is not None else _BY_RATIO[name], ratio, payment


def _ratio(ask: AskBasePrice, name: str) -> Ratio:
    ratio = parse_ratio(getattr(ask, name), name)
    if name in _HALVES and not 0 < ratio.numerator <= ratio.denominator:
        cause = f"above 0 and at most 1, not {quoted(getattr(ask, name))}"
        raise BadInput(f"{name} is a ratio {cause}: {_HALVES[name]} is 1/2")
    return ratio


def _payment(ask: AskBasePrice) -> Ratio:
    if ask.payment is not None and ask.allotment is None:
        raise BadInput("a payment needs an allotment: the new shares for each old one")
    if (ask.exercise_price is None) != (ask.warrants is None):
        raise BadInput("warrants and their exercise price are given together")
    if ask.exercise_price is not None:
        return parse_amount(ask.exercise_price, "exercise price")
    return NOTHING if ask.payment is None else parse_amount(ask.payment, "payment")


def _dividend(ask: AskBasePrice) -> Ratio:
    fixed, confirmed, previous = (
        None if yen is None else parse_amount(yen, "dividend")
        for yen in (ask.dividend, ask.confirmed_dividend, ask.previous_dividend)
    )
    changes = arguments.flag(ask.change_expected, "change_expected") or confirmed is not None
    dividend = ex_dates.dividend_that_applies(fixed, changes, confirmed, previous)
    if dividend is None and changes and ask.decided is None:
        cause = "a dividend that is expected to change is the one that the issuer confirms"
        raise DecisionNeeded(cause, "confirmed_dividend", RULES[ex_dates.dividend_that_applies])
    return dividend or NOTHING


def _rules_applied(rules: RuleSet, ask: AskBasePrice, eve: Eve) -> Iterator[Rule]:
    if alone := _sole_rule(eve):
        yield RULES[alone]
        if (
            eve.security is Security.BOND
            and eve.quote
            and rules.variants.bond_base is BondBase.LAST_PRICE
        ):
            yield readings.BOND_QUOTE
        return
    traded_only = eve.quote and base_prices.ignores_the_quote(rules.variants.base_annex, eve)
    yield RULES[base_prices.ignores_the_quote if traded_only else base_prices.final_price]
    if eve.quote and eve.action is Action.CONSOLIDATION:
        yield readings.CONSOLIDATED_QUOTE
    if eve.security is Security.TRUST:
        yield RULES[base_prices.lacks_the_formula]
    if ask.previous_dividend is not None or ask.confirmed_dividend is not None:
        yield RULES[ex_dates.dividend_that_applies]
    if eve.dividend.numerator:
        yield RULES[ex_dates.ex_dividend]
    if eve.action in FORMULAS:
        yield RULES[FORMULAS[eve.action]]
    yield RULES[base_prices.nearest_tick]


def _sole_rule(eve: Eve) -> Predicate | None:
    if eve.security is Security.BOND:
        return base_prices.bond_base
    if eve.security is Security.CONVERTIBLE:
        return base_prices.convertible_base
    return base_prices.awaits_its_first_price if base_prices.awaits_its_first_price(eve) else None


def _what_is_needed(rules: RuleSet, eve: Eve, ask: AskBasePrice) -> DecisionNeeded:
    if base_prices.awaits_its_first_price(eve):
        cause = f"the base after a {eve.action} is the first price"
        return DecisionNeeded(cause, "first_price", RULES[base_prices.awaits_its_first_price])
    why, rule = _why_it_is_decided(rules, eve)
    cause = f"{why}, so the exchange sets the base case by case"
    if eve.action is Action.OTHER and ask.occasion != "other":
        rule = readings.TWO_RIGHTS
    alone = _sole_rule(eve)
    return DecisionNeeded(cause, "decided", RULES[alone] if alone else rule)


def _why_it_is_decided(rules: RuleSet, eve: Eve) -> tuple[str, Rule]:
    annex, decided = rules.variants.base_annex, RULES[base_prices.has_no_formula]
    if eve.security is Security.BOND:
        by_reference = rules.variants.bond_base is BondBase.REFERENCE_PRICE
        return f"the bond has no {'JSDA reference' if by_reference else 'last'} price", decided
    if base_prices.has_no_formula(eve.action):
        return "no one formula covers what happens on this day", decided
    if base_prices.lacks_the_formula(annex, eve):
        return f"a trust had no formula for {eve.action}", RULES[base_prices.lacks_the_formula]
    if (start := base_prices.starting_price(annex, eve)) is None:
        rule = RULES[base_prices.ignores_the_quote] if eve.quote else decided
        return f"there is no last price{'' if eve.quote else ' or quote'}", rule
    exact = base_prices.exact_value(annex, eve, start)
    return (
        f"the formula gives {show_amount(exact)} yen, under any price that trades",
        readings.UNDER_A_YEN,
    )

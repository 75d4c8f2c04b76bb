"""JASDAQ's questions that keep no state: whether an act is permitted, and a convertible's range."""

from yobine_engine import arguments
from yobine_spec import maker_bounds, maker_conduct
from yobine_spec.errors import BadInput
from yobine_spec.protocol.makers import (
    Act,
    AskConvertibleWidth,
    BuyingOwnShares,
    Qualifying,
    Reporting,
    Routing,
    Withdrawing,
)
from yobine_spec.registry import RULES, Predicate, Rule
from yobine_spec.rulebook.model import RuleSet
from yobine_spec.steps import renewal_step
from yobine_spec.units import Price
from yobine_spec.variants import MakerVariants


def permitted(rules: RuleSet, act: Act) -> tuple[bool, Rule]:
    rule, facts = _put_to_its_rule(rules.maker_variants, act)
    return bool(rule(*facts)), RULES[rule]


def _put_to_its_rule(variants: MakerVariants, act: Act) -> tuple[Predicate, tuple[object, ...]]:
    match act:
        case Qualifying():
            return maker_conduct.qualifies, (act.short_of_capital, act.depository_participant)
        case Withdrawing():
            facts = act.declared_period, act.underwriter, act.tender_agent
            return maker_conduct.withdraws_freely, facts
        case Routing():
            if act.units <= 0:
                raise BadInput("an order is of one unit or more")
            order = act.units, act.limit, act.route, act.excepted
            return maker_conduct.routes_a_small_order, (variants, *order)
        case BuyingOwnShares():
            return maker_conduct.routes_own_shares, (act.route,)
        case Reporting():
            return maker_conduct.reports_in_time, ((act.particulars - act.reported).days,)
    widths = map(arguments.positive_price, (act.width, act.new_width))
    return maker_bounds.may_change_a_width, (variants, act.unruly, *widths)


def share_width(rules: RuleSet, ask: AskConvertibleWidth) -> Price:
    """The annex that gives it is not available, so it is an input, or the rulebook's step."""
    if ask.share_width is not None and ask.share_price is None:
        return arguments.positive_price(ask.share_width)
    if ask.share_price is not None and ask.share_width is None:
        return renewal_step(rules.limits, arguments.positive_price(ask.share_price))
    raise BadInput("give the share's width or its price, and not both")


def convertible_width(rules: RuleSet, ask: AskConvertibleWidth) -> Price:
    _ = rules.maker_variants  # the rule is JASDAQ's alone
    conversion = arguments.positive_price(ask.conversion_price)
    return maker_bounds.convertible_width(share_width(rules, ask), conversion)

"""Shapes for market making: who meets whom, the halt, measures, terminals, and the questions."""

from datetime import timedelta
from decimal import Decimal

from yobine_conformance.cases.case import Case
from yobine_conformance.cases.makers.desk import MAKERS, MakerDesk
from yobine_conformance.cases.solved.desk import MOST_LOTS
from yobine_conformance.cases.solved.shape import Open, Shape, Stage, is_within
from yobine_proofs.claims import assume
from yobine_spec import maker_bounds, maker_conduct, market_making, views
from yobine_spec.maker_bounds import Halting
from yobine_spec.maker_conduct import Licence, Measure, Route
from yobine_spec.market_making import Interest, maker_place, meets, would_cross
from yobine_spec.orders import Order, Side
from yobine_spec.protocol.makers import (
    AskConvertibleWidth,
    AskPermitted,
    BuyingOwnShares,
    ChangingWidth,
    HaltTerms,
    Qualifying,
    Reporting,
    Routing,
    Withdrawing,
)
from yobine_spec.rulebook.model import RuleSet
from yobine_spec.units import MINUTE, SECOND, YEN, Price, Time, show_time, to_yen

_FIRMS = (*MAKERS, "A")
_CONVERSION_PRICE = 1500 * YEN


class Posted(Open, frozen=True):
    side: Side
    price: Price
    firm: int
    is_quote: bool


def _is_sound(stage: Stage, posted: Posted) -> bool:
    firms = len(MAKERS) if posted.is_quote else len(_FIRMS)
    return is_within(stage, stage.calm, posted.price) and 0 <= posted.firm < firms


def _interest(posted: Posted, arrival: int = 0) -> Interest:
    return Interest(Order(posted.side, posted.price, 1, arrival), posted.firm, posted.is_quote)


def _post(desk: MakerDesk, posted: Posted) -> None:
    level, is_ours = desk.levels.index(to_yen(posted.price)), posted.side is desk.side
    if posted.is_quote:
        (desk.quote if is_ours else desk.quote_against)(_FIRMS[posted.firm], level)
    else:
        (desk.join if is_ours else desk.order)(_FIRMS[posted.firm], level)


class Meeting(Open, frozen=True):
    earlier: Posted
    later: Posted
    incoming: Posted


def meeting(stage: Stage, given: Meeting) -> object:
    one, other, incoming = (
        _interest(given.earlier),
        _interest(given.later, 1),
        _interest(given.incoming, 2),
    )
    assume(all(_is_sound(stage, each) for each in (given.earlier, given.later, given.incoming)))
    # A maker's second quote on a side would replace its first.
    assume(one.order.side is other.order.side and one.firm != other.firm)
    if incoming.is_quote and (would_cross(incoming, one) or would_cross(incoming, other)):
        return -1, 0
    form, firm = stage.variants.priority, incoming.firm
    in_turn = maker_place(form, one, firm) < maker_place(form, other, firm)
    if meets(incoming, one) and (in_turn or not meets(incoming, other)):
        return 1, market_making.price_between(incoming, one)
    return (2, market_making.price_between(incoming, other)) if meets(incoming, other) else (0, 0)


def _write_meeting(rules: RuleSet, _: Stage, given: Meeting) -> Case:
    desk = MakerDesk(rules)
    for posted in (given.earlier, given.later, given.incoming):
        _post(desk, posted)
    return Case("market_making", tuple(desk.script))


class Halted(Open, frozen=True):
    """A trade with the halt's bounds at the ends of the ladder, and an order that then waits."""

    price: Price
    quiet_from: Time
    quiet_until: Time
    """Both from the moment of the trade."""


def halt(stage: Stage, given: Halted) -> object:
    assume(is_within(stage, stage.calm, given.price))
    assume(SECOND <= given.quiet_from < given.quiet_until <= 10 * MINUTE)
    terms = Halting(stage.calm, 2, given.quiet_from, given.quiet_until)
    ends = maker_bounds.halted_until(terms, given.price, 0)
    return maker_bounds.resumes_at(terms, 0 if ends is None else ends, SECOND)


def _write_halt(rules: RuleSet, stage: Stage, given: Halted) -> Case:
    desk = MakerDesk(rules)
    traded, level = desk.now + 2 * desk.pace, desk.levels.index(to_yen(given.price))
    quiet = show_time(traded + given.quiet_from), show_time(traded + given.quiet_until)
    desk.start(HaltTerms(2, to_yen(stage.calm.lower), to_yen(stage.calm.upper), quiet))
    desk.quote(MAKERS[0], level, lots=2)
    desk.order("A", level)
    desk.order("B", level)
    for time in sorted({2 * MINUTE, given.quiet_until} - {SECOND}):
        desk.clock(traded + time - 1)
        desk.clock(traded + time)
    return Case("maker_controls", tuple(desk.script))


class Measures(Open, frozen=True):
    is_a_maker: bool
    found_against: bool
    measures: tuple[Measure, ...]
    unruly: bool
    at_market: bool
    """Of an order that comes last."""


def measures(stage: Stage, given: Measures) -> object:
    licence, allowed = Licence.ACTIVE if given.is_a_maker else Licence.NONE, 0
    found = given.found_against and maker_conduct.can_be_found_against(stage.variants, licence)
    for measure in given.measures:
        # No source says whether a suspended maker can be suspended again.
        assume(not (licence is Licence.SUSPENDED and measure is Measure.SUSPEND))
        after = maker_conduct.after_measure(licence, found, measure)
        allowed = 2 * allowed + (after is not None)
        for each in (Licence.NONE, Licence.ACTIVE, Licence.SUSPENDED):
            licence = each if after == each else licence
    changes = maker_bounds.may_change_the_halt(stage.variants, given.unruly)
    order = Order(Side.BUY, None if given.at_market else stage.base, 1, 0)
    taken = market_making.has_a_limit(order)
    return found, allowed, maker_conduct.may_quote(licence), changes, taken


def _write_measures(rules: RuleSet, _: Stage, given: Measures) -> Case:
    desk, firm = MakerDesk(rules), _FIRMS[0 if given.is_a_maker else -1]
    if given.found_against:
        desk.find(firm)
    for measure in given.measures:
        desk.sanction(firm, measure)
    desk.quote(firm, level=2)
    desk.change_halt(HaltTerms(minutes=5), given.unruly)
    desk.order("B", None if given.at_market else 2)
    return Case("maker_controls", tuple(desk.script))


class Look(Open, frozen=True):
    posted: Posted
    firm: int
    makes_markets: bool


def look(stage: Stage, given: Look) -> object:
    assume(_is_sound(stage, given.posted) and 0 <= given.firm < len(_FIRMS))
    viewer = views.Viewer(given.firm, given.firm < len(MAKERS), given.makes_markets)
    entry = _interest(given.posted)
    return views.shown_to(viewer, entry), views.shown_to_all(entry), views.line_of(entry)


def _write_look(rules: RuleSet, _: Stage, given: Look) -> Case:
    _post(desk := MakerDesk(rules), given.posted)
    desk.view(_FIRMS[given.firm], "market_making" if given.makes_markets else "other")
    return Case("order_views", tuple(desk.script))


class Conduct(Open, frozen=True):
    facts: tuple[bool, ...]
    """Each question takes as many of them as it needs."""
    route: Route
    units: int
    days: int
    new_width: int
    """In yen, from 100."""
    share_width: Price


def conduct(stage: Stage, given: Conduct) -> object:
    variants, (first, second, third) = stage.variants, given.facts
    assume(0 < given.units <= MOST_LOTS and 0 <= given.days <= 3 and 0 < given.new_width <= 200)
    assume(given.new_width != 100)  # no source says whether no change is a narrowing
    assume(0 < given.share_width <= stage.base and given.share_width % YEN == 0)
    return (
        maker_conduct.qualifies(first, second),
        maker_conduct.withdraws_freely(first, second, third),
        maker_conduct.routes_a_small_order(variants, given.units, first, given.route, second),
        maker_conduct.routes_own_shares(given.route),
        maker_conduct.reports_in_time(given.days),
        maker_bounds.may_change_a_width(variants, first, 100 * YEN, given.new_width * YEN),
        maker_bounds.convertible_width(given.share_width, _CONVERSION_PRICE),
    )


def _write_conduct(rules: RuleSet, _: Stage, given: Conduct) -> Case:
    where, (first, second, third) = (rules.venue, rules.date), given.facts
    acts = (
        Qualifying(first, second),
        Withdrawing(first, second, third),
        Routing(given.units, first, given.route, second),
        BuyingOwnShares(given.route),
        Reporting(rules.date, rules.date + timedelta(given.days)),
        ChangingWidth(first, Decimal(100), Decimal(given.new_width)),
    )
    width = AskConvertibleWidth(*where, to_yen(_CONVERSION_PRICE), to_yen(given.share_width))
    return Case("maker_rules", (*(AskPermitted(*where, act) for act in acts), width))


def _has_makers(rules: RuleSet) -> bool:
    return not rules.has_auction


def _has_views(rules: RuleSet) -> bool:
    return _has_makers(rules) and rules.maker_variants.private_orders


_CONDUCT = maker_conduct, maker_bounds
SHAPES = (
    Shape(meeting, _write_meeting, (market_making,), applies=_has_makers),
    Shape(halt, _write_halt, (maker_bounds,), applies=_has_makers),
    Shape(measures, _write_measures, (*_CONDUCT, market_making), 3, applies=_has_makers),
    Shape(look, _write_look, (views,), applies=_has_views),
    Shape(conduct, _write_conduct, _CONDUCT, 3, applies=_has_makers),
)

"""Shapes for the short-sale rule: the question, an order with a condition, and the next day."""

from yobine_conformance.cases.case import Case
from yobine_conformance.cases.day.next_day import tomorrow
from yobine_conformance.cases.day.short_moves import short
from yobine_conformance.cases.solved.desk import Desk
from yobine_conformance.cases.solved.shape import Open, Shape, Stage, is_within
from yobine_proofs.claims import assume
from yobine_spec import short_sales
from yobine_spec.conditions import Condition
from yobine_spec.orders import NO_FAULTS, Side
from yobine_spec.protocol.questions import AskShortSale
from yobine_spec.rulebook.model import RuleSet
from yobine_spec.short_sales import Short, after_trade, before_the_open, short_faults
from yobine_spec.units import Price, to_yen
from yobine_spec.variants import PriceTest


class Sale(Open, frozen=True):
    is_new: bool
    """The issue is a new listing, with no price yet."""
    carried: bool
    trades: tuple[Price | None, ...]
    short: Short
    price: Price | None


def sale(stage: Stage, given: Sale) -> object:
    form, tape = stage.variants.short_sales, before_the_open(stage.base, given.carried)
    assume(
        is_within(stage, stage.band, given.price) and (given.price is not None or not given.is_new)
    )
    # Before there were triggers, there was nothing to carry over, and no third class.
    is_plain = not (given.is_new or given.carried or given.short is Short.UNCLASSIFIED)
    assume(is_plain or (form is PriceTest.AFTER_A_TRIGGER and not (given.is_new and given.carried)))
    for price in given.trades:
        assume(price is None or (is_within(stage, stage.band, price) and not given.is_new))
        if price is not None:
            tape = after_trade(tape, price)
    faults = short_faults(form, None if given.is_new else tape, given.short, given.price, None)
    return faults == NO_FAULTS


def _write_sale(rules: RuleSet, stage: Stage, given: Sale) -> Case:
    ask = AskShortSale(
        rules.venue,
        rules.date,
        base=None if given.is_new else to_yen(stage.base),
        restricted=given.carried,
        trades=tuple(to_yen(price) for price in given.trades if price),
        price=to_yen(given.price) if given.price else None,
        tick_table=rules.tick_table,
        exempt=given.short is Short.EXEMPT,
        unclassified=given.short is Short.UNCLASSIFIED,
    )
    return Case("short_flags" if ask.unclassified or given.is_new else "short_sale", (ask,))


class Carried(Open, frozen=True):
    """A day that ends at one price, and a short just under it on the next."""

    last: Price
    primary: bool
    primary_triggered: bool
    funari: bool


def carried(stage: Stage, given: Carried) -> object:
    assume(is_within(stage, stage.band, given.last))
    assume(not (given.primary and given.primary_triggered))
    today = after_trade(before_the_open(stage.base, False), given.last)
    restricted = short_sales.restricts_the_next_day(given.primary, today, given.primary_triggered)
    tape, condition = (
        before_the_open(given.last, restricted),
        Condition.FUNARI if given.funari else None,
    )
    return short_sales.may_sell_short(PriceTest.AFTER_A_TRIGGER, tape, given.last - 1, condition)


def _write_carried(rules: RuleSet, stage: Stage, given: Carried) -> Case:
    (desk := Desk(rules, stage, Side.SELL)).near_the_close(given.last)
    desk.change_the_last_request(primary=given.primary)
    tomorrow(desk, given.last)
    desk.change_the_last_request(primary_triggered=given.primary_triggered)
    short(desk, desk.at(ticks=1), condition=Condition.FUNARI if given.funari else None)
    return desk.case("short_selling")


def _has_triggers(rules: RuleSet) -> bool:
    return rules.has_auction and rules.variants.short_sales is PriceTest.AFTER_A_TRIGGER


_OVERNIGHT = short_sales.restricts_the_next_day, short_sales.could_trade_at_any_price
SHAPES = (
    Shape(sale, _write_sale, (short_sales,), length=3),
    Shape(carried, _write_carried, (*_OVERNIGHT, short_sales.is_a_trigger), applies=_has_triggers),
)

"""Shapes for `tick` and `band`, which go through every row of the tables."""

from yobine_conformance.cases.case import Case
from yobine_conformance.cases.solved.shape import Open, Shape, Stage
from yobine_proofs.claims import assume
from yobine_spec import limits, ticks
from yobine_spec.limits import LOWEST_PRICE
from yobine_spec.protocol.questions import AskBand, AskTick
from yobine_spec.rulebook.model import RuleSet
from yobine_spec.steps import renewal_step
from yobine_spec.units import YEN, Price, to_yen

_HIGHEST = 1_000_000_000 * YEN


class AnyPrice(Open, frozen=True):
    price: Price


def tick(stage: Stage, given: AnyPrice) -> object:
    assume(LOWEST_PRICE <= given.price <= _HIGHEST)
    table = stage.every_tick
    return ticks.tick_size(table, given.price), ticks.on_grid(table, given.price)


def _ask_the_tick(rules: RuleSet, _: Stage, given: AnyPrice) -> Case:
    return Case("tick", (AskTick(rules.venue, rules.date, to_yen(given.price), rules.tick_table),))


class AnyBase(Open, frozen=True):
    price: Price
    widen_upper: int
    widen_lower: int


def band(stage: Stage, given: AnyBase) -> object:
    wide = stage.variants.widening if stage.widens else 1
    widening = given.widen_upper, given.widen_lower
    assume(widening == (1, 1) or widening == (wide, 1) or widening == (1, wide))
    assume(given.price <= _HIGHEST and limits.is_base_price(stage.every_tick, given.price))
    prices = limits.daily_band(
        stage.every_tick, stage.every_limit, given.price, given.widen_upper, given.widen_lower
    )
    return prices, renewal_step(stage.every_limit, given.price)


def _ask_the_band(rules: RuleSet, _: Stage, given: AnyBase) -> Case:
    where = rules.venue, rules.date, to_yen(given.price), rules.tick_table
    return Case("band", (AskBand(*where, given.widen_upper, given.widen_lower),))


SHAPES = (
    Shape(tick, _ask_the_tick, (ticks,), on_the_grid=False, by_row=(ticks.in_tick_row,)),
    Shape(band, _ask_the_band, (limits,), on_the_grid=False, by_row=(limits.in_limit_row,)),
)

"""The answers to a question that another reading of the sources would give."""

from collections.abc import Iterator
from contextlib import suppress
from datetime import date
from itertools import product

from msgspec.structs import replace

from yobine_conformance.expected.other_allocations import other_allocations
from yobine_conformance.expected.short_doubts import ShortDoubts
from yobine_conformance.expected.steps import Step
from yobine_engine import eligibility, questions
from yobine_engine.allocation import allocate
from yobine_engine.base_price import base_price
from yobine_engine.short_sale import short_sale
from yobine_spec import readings
from yobine_spec.business_days import business_days_after, is_business_day
from yobine_spec.errors import DecisionNeeded
from yobine_spec.protocol.questions import (
    AllocationReply,
    Answer,
    AskBasePrice,
    AskEligibility,
    AskShortSale,
    BaseReply,
    EligibilityReply,
    ShortSaleReply,
)
from yobine_spec.registry import Rule
from yobine_spec.rulebook.model import RuleSet
from yobine_spec.short_sales import before_the_open, is_regulated
from yobine_spec.ticks import ceil_to_tick, floor_to_tick, tick_size
from yobine_spec.units import to_yen
from yobine_spec.variants import Annex

_Others = Iterator[tuple[Rule, Answer]]


def other_answers(step: Step, *, one_at_a_time: bool = False) -> _Others:
    """Each with its reading. Some may be the same as ours."""
    if step.executed:
        most = {"most": 1} if one_at_a_time else {}
        for reading, fills in other_allocations(step.executed, step.reorderings, **most):
            yield reading, AllocationReply(fills)
    if step.rules is None:
        return
    match step.request:
        case AskBasePrice() as ask if isinstance(step.expected, BaseReply):
            yield from _bases(step.rules, ask)
        case AskShortSale() as ask:
            yield from _verdicts(step.rules, ask)
        case AskEligibility() as ask:
            yield from _bars(step.rules, ask)


def readings_that_matter(step: Step) -> list[Rule]:
    """Those whose alternative, taken alone, would change the answer."""
    ours = AllocationReply(allocate(step.executed).fills) if step.executed else step.expected
    others = other_answers(step, one_at_a_time=True)
    return list(dict.fromkeys(reading for reading, other in others if other != ours))


def _bases(rules: RuleSet, ask: AskBasePrice) -> _Others:
    working = base_price(rules, ask)
    if readings.CONSOLIDATED_QUOTE in working.rules:
        with suppress(DecisionNeeded):
            yield readings.CONSOLIDATED_QUOTE, questions.answer(rules, replace(ask, quote=None))
    if readings.BOND_QUOTE in working.rules and ask.quote:
        yield readings.BOND_QUOTE, BaseReply(ask.quote)
    if exact := working.exact:
        under, over = exact.numerator // exact.denominator, -(-exact.numerator // exact.denominator)
        decimal = str(tick_size(rules.ticks, over)).rstrip("0") == "1"
        if not decimal or rules.variants.base_annex is Annex.OLD:
            for base in (floor_to_tick(rules.ticks, under), ceil_to_tick(rules.ticks, over)):
                yield readings.OTHER_ROUNDING, BaseReply(to_yen(base))


def _verdicts(rules: RuleSet, ask: AskShortSale) -> _Others:
    working = short_sale(rules, ask)
    other = ShortSaleReply(not working.allowed)
    if working.rule is readings.UNTESTED_LISTING:
        yield working.rule, other
    elif working.tape and working.price and is_regulated(working.short):
        doubts = ShortDoubts(rules, before_the_open(working.tape.base, working.tape.carried))
        for price in working.trades:
            doubts.trade(price)
        yield from ((reading, other) for reading in doubts.at(working.price))


def _bars(rules: RuleSet, ask: AskEligibility) -> _Others:
    found = eligibility.eligibility(rules, ask)
    untimed = {bar.name: None for bar in found if bar.applies and not bar.last_day}
    timed = {bar.name: _first_clear_days(bar.name, bar.last_day) for bar in found if bar.last_day}
    for days in product(*timed.values()):
        clear = {name: day for name, day in zip(timed, days, strict=True) if day > ask.date}
        yield readings.COUNTING, EligibilityReply({**untimed, **clear})


def _first_clear_days(bar: str, last_day: date) -> set[date]:
    ours = business_days_after(last_day, 1)
    if bar == "recent_disclosure":
        return {ours, business_days_after(ours, -1)}
    sooner = last_day if is_business_day(last_day) else ours
    # The Civil Code can carry a period that ends on a holiday on to the next day (art. 142).
    later = ours if is_business_day(last_day) else business_days_after(ours, 1)
    return {ours, sooner, later}

"""The answers to a question that another reading of the sources would give."""

from collections.abc import Iterator
from contextlib import suppress
from datetime import timedelta
from itertools import product

from msgspec.structs import replace

from yobine_conformance.other_allocations import other_allocations
from yobine_conformance.short_doubts import ShortDoubts
from yobine_conformance.steps import Step
from yobine_engine import questions
from yobine_engine.allocation import allocate
from yobine_engine.base_price import base_price
from yobine_engine.short_sale import short_sale
from yobine_spec import readings
from yobine_spec.business_days import business_days_after
from yobine_spec.errors import DecisionNeeded
from yobine_spec.messages import (
    AllocationReply,
    Answer,
    AskBasePrice,
    AskEligibility,
    AskShortSale,
    BaseReply,
    ShortSaleReply,
)
from yobine_spec.registry import Rule
from yobine_spec.rulebook.model import RuleSet
from yobine_spec.short_sales import before_the_open, is_regulated
from yobine_spec.ticks import ceil_to_tick, floor_to_tick, tick_size
from yobine_spec.units import to_yen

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
    if exact := working.exact:
        under, over = exact.numerator // exact.denominator, -(-exact.numerator // exact.denominator)
        if str(tick_size(rules.ticks, over)).rstrip("0") != "1":
            for base in (floor_to_tick(rules.ticks, under), ceil_to_tick(rules.ticks, over)):
                yield readings.OTHER_TICKS, BaseReply(to_yen(base))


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
    """To count a period's first day is to have it begin a day sooner."""
    day = timedelta(days=1)
    sooner = product(
        {ask.previous, ask.previous and ask.previous - day},
        {
            ask.disclosures,
            tuple(replace(d, date=business_days_after(d.date, -1)) for d in ask.disclosures),
        },
        {ask.acquisitions, tuple(replace(a, date=a.date - day) for a in ask.acquisitions)},
    )
    for previous, disclosures, acquisitions in sooner:
        other = replace(ask, previous=previous, disclosures=disclosures, acquisitions=acquisitions)
        yield readings.COUNTING, questions.answer(rules, other)

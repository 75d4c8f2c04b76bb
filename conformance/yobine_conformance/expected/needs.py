"""The capabilities that an engine must claim before it is sent a request."""

from collections.abc import Iterator

from yobine_conformance.expected.steps import Step
from yobine_spec.amendments import is_increase
from yobine_spec.conditions import Condition
from yobine_spec.phases import matches_continuously
from yobine_spec.protocol.commands import Amend, Clock, Halt, NewOrder, NextDay, Resume, Start
from yobine_spec.protocol.events import Cancelled, Events, Rejected, Trade
from yobine_spec.protocol.makers import AskConvertibleWidth, AskPermitted
from yobine_spec.protocol.questions import AskBasePrice, AskShortSale, BaseReply, Question
from yobine_spec.registry import RULES
from yobine_spec.short_sales import Short, is_regulated

_BY_REASON = {
    **dict.fromkeys(("closed", "missing_entry", "bad_condition"), "trading_day"),
    **dict.fromkeys(("short_sale", "missing_short_class"), "short_selling"),
}
_PLAIN_TERMS = ("dividend", "split", "allotment", "payment", "consolidation")


def needs_of(step: Step) -> frozenset[str]:
    if isinstance(step.request, Question):
        return frozenset({_of_a_question(step, step.request)})
    return frozenset({*_of_a_command(step), *_of_its_events(step), *_of_a_day(step)})


def _of_a_question(step: Step, ask: Question) -> str:
    if isinstance(ask, AskBasePrice):
        terms = {name: getattr(ask, name) for name in _PLAIN_TERMS}
        plain = ask == AskBasePrice(ask.venue, ask.date, ask.last, ask.tick_table, **terms)
        return ask.op if plain and isinstance(step.expected, BaseReply) else "special_bases"
    if isinstance(ask, AskShortSale) and (ask.unclassified or ask.base is None):
        return "short_flags"
    return "maker_rules" if isinstance(ask, AskPermitted | AskConvertibleWidth) else ask.op


def _of_a_command(step: Step) -> Iterator[str]:
    request = step.request
    if isinstance(request, Amend):
        yield from ("amend", "matching")
    if isinstance(request, Start) and (request.short_restricted or not request.primary):
        yield from ("short_selling", *(() if request.primary else ("next_day",)))
    if not isinstance(request, NewOrder):
        return
    if request.price is None and not is_regulated(request.short):
        yield from ("market_orders", "matching")
    if request.short:
        yield "short_selling"
    if request.short is Short.UNCLASSIFIED:
        yield "short_flags"


def _of_its_events(step: Step) -> Iterator[str]:
    for event in step.expected.events if isinstance(step.expected, Events) else ():
        if isinstance(event, Trade | Cancelled):
            yield "matching"
        if isinstance(event, Rejected) and step.reading is not RULES[is_increase]:
            yield _BY_REASON.get(event.reason, "order_checks")


def _of_a_day(step: Step) -> set[str]:
    match step.request:
        case Halt() | Resume():
            return {"trading_day", "halts"}
        case NextDay():
            return {"trading_day", "next_day"}
        case Clock() | Start(last=None) | NewOrder(entry=None) | NewOrder(condition=Condition()):
            return {"trading_day"}
    return set() if all(map(matches_continuously, step.every_state)) else {"trading_day"}

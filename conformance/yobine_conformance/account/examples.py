"""A worked example of a rule: one of its cases, with the reference engine's replies."""

import datetime
from collections.abc import Callable, Iterator
from decimal import Decimal
from typing import NamedTuple

from yobine_conformance.account.case_finder import CaseFinder
from yobine_conformance.account.files import CaseLink, Ties
from yobine_conformance.cases import Case
from yobine_conformance.expected.oracle import expect
from yobine_conformance.expected.steps import Step
from yobine_engine.base_price import base_price
from yobine_spec import readings
from yobine_spec.base_prices import Action, Eve, nearest_tick, short_sale_base
from yobine_spec.business_days import business_days_after, is_business_day
from yobine_spec.calendar import is_half_day, is_trading_day
from yobine_spec.errors import DecisionNeeded
from yobine_spec.protocol.questions import AskBasePrice
from yobine_spec.ratios import Ratio
from yobine_spec.registry import RULES
from yobine_spec.rulebook.model import Rulebook, RuleSet
from yobine_spec.short_sales import MOST_EXEMPT_UNITS, is_a_small_margin_sale
from yobine_spec.units import YEN, Price, show_yen

Sums = Iterator[tuple[str, str]]
"""What is given, and what the rule makes of it."""


class Example(NamedTuple):
    venue: str
    date: datetime.date
    """The day asked for, unless it has no case for the rule."""
    cases: tuple[str, ...] = ()
    steps: tuple[Step, ...] = ()
    sums: tuple[tuple[str, str], ...] = ()


class Examples:
    def __init__(self, rulebook: Rulebook, rules: RuleSet) -> None:
        self._rulebook, self._rules, self._finder = rulebook, rules, CaseFinder(rulebook)
        day = rules.date
        self.day = day if is_business_day(day) else business_days_after(day, -1)
        """A holiday has its rules, but nothing happens on it."""

    def of(self, id: str, ties: Ties) -> Example | None:
        """None if an edited rulebook has left the rule without a case."""
        here = self._rules.venue, self.day
        if id in _WITH_NO_CASE:
            return Example(*here, sums=tuple(_WITH_NO_CASE[id](self._rules)))
        patterns = tuple(pattern for link in ties.cases for pattern in link.patterns)
        for day in (here, *((link.venue, link.date) for link in ties.cases)):
            link = CaseLink(*day, patterns)
            if cases := self._fixed(link, ties.example) or self._fixed(link, patterns)[:1]:
                steps = (step for case in cases for step in expect(self._rulebook, case.script))
                return Example(*day, tuple(case.id for case in cases), tuple(steps))
        return None

    def _fixed(self, link: CaseLink, patterns: tuple[str, ...]) -> list[Case]:
        found = (case for each in patterns for case in self._finder.matching(link, each))
        return [case for case in found if case.script]


def _new_year(rules: RuleSet) -> Sums:
    year = rules.date.year
    for day in (datetime.date(year, 12, 29) + datetime.timedelta(days) for days in range(8)):
        yield f"{day:%A} {day}", "open" if is_business_day(day) else "closed"


def _half_days(rules: RuleSet) -> Sums:
    for name, is_at_an_end in (("a year's first or last day", True), ("any other day", False)):
        yield name, "morning only" if is_half_day(rules.variants, is_at_an_end) else "both sessions"


def _small_sales(_: RuleSet) -> Sums:
    for units in (MOST_EXEMPT_UNITS, MOST_EXEMPT_UNITS + 1):
        exempt = is_a_small_margin_sale(True, False, units, 0)
        yield f"an individual sells {units} units on margin", "exempt" if exempt else "not exempt"


def _short_sale_base(rules: RuleSet) -> Sums:
    eve = Eve(1_000 * YEN, action=Action.SPLIT, ratio=Ratio(1, 2))
    yield "last price 1,000, then two shares for one", _base(short_sale_base(rules.ticks, eve))


def _under_a_yen(rules: RuleSet) -> Sums:
    yield "a formula gives a third of a yen", _base(nearest_tick(rules.ticks, Ratio(YEN, 3)))


def _two_rights(rules: RuleSet) -> Sums:
    ask = AskBasePrice(rules.venue, rules.date, Decimal(1_000), split="1/2", allotment="1/10")
    try:
        base = base_price(rules, ask).base
    except DecisionNeeded:
        base = None
    yield "last price 1,000, then a split and a free allotment at once", _base(base)


def _base(price: Price | None) -> str:
    return "the exchange sets the base" if price is None else f"base {show_yen(price)}"


# No reply in the protocol shows these, or none shows them plainly.
_WITH_NO_CASE: dict[str, Callable[[RuleSet], Sums]] = {
    RULES[is_trading_day].id: _new_year,
    RULES[is_half_day].id: _half_days,
    RULES[is_a_small_margin_sale].id: _small_sales,
    RULES[short_sale_base].id: _short_sale_base,
    readings.UNDER_A_YEN.id: _under_a_yen,
    readings.TWO_RIGHTS.id: _two_rights,
}

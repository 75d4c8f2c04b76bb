"""The conformance cases. Their expected replies are the reference engine's."""

import datetime
from collections.abc import Collection, Iterator, Sequence

from yobine_conformance.cases import (
    allocation,
    amend,
    band,
    base_price,
    day,
    eligibility,
    itayose,
    makers,
    matching,
    order_checks,
    sequences,
    short_sale,
    solved,
    tick,
    window,
)
from yobine_conformance.cases.case import Case
from yobine_conformance.cases.desk import both_sides
from yobine_conformance.cases.ladders import plain_ladder
from yobine_spec.protocol.capabilities import CAPABILITIES
from yobine_spec.protocol.wire import GENERAL
from yobine_spec.rulebook.model import Rulebook, RuleSet

__all__ = ["Case", "cases_for", "rule_sets"]


def rule_sets(
    rulebook: Rulebook,
    venue: str,
    day: datetime.date,
    chosen: tuple[str, ...],
    strict: bool = False,
) -> list[RuleSet]:
    """The rules for each tick table chosen; by default, each that an engine can fairly be asked."""
    if chosen:
        return [rulebook.rules(venue, day, kind) for kind in dict.fromkeys(chosen)]
    sets: list[RuleSet] = []
    for kind in rulebook.venue(venue).tick_tables(day):
        rules = rulebook.rules(venue, day, kind)
        sourced = any(b.provenance.sources for b in rules.basis if b.subject == "ticks")
        if kind == GENERAL or sourced or strict:
            sets.append(rules)
    return sets


def cases_for(
    rulebook: Rulebook, rule_sets: Sequence[RuleSet], but_for: Collection[str] = ()
) -> list[Case]:
    """Every case for one venue and date, given its rules under each tick table to be tested.

    `but_for` names shapes whose cases are left out, and so need not be solved.
    """
    first = rule_sets[0]
    by_table = {rules.ticks: rules for rules in reversed(rule_sets)}
    distinct = [rules for rules in rule_sets if by_table[rules.ticks] is rules]
    named = _of_an_auction(rulebook, distinct) if first.has_auction else makers.cases(first)
    # Where two kinds of issue share a table, it is enough to see that the second has it too.
    shared = (case for rules in rule_sets if rules not in distinct for case in tick.cases(rules))
    cases = [*named, *shared, *solved.cases(distinct, but_for)]
    turn = {name: at for at, name in enumerate(CAPABILITIES)}
    return sorted(cases, key=lambda case: (turn[case.capability], not case.script))


def _of_an_auction(rulebook: Rulebook, rule_sets: Sequence[RuleSet]) -> Iterator[Case]:
    yield from _once(rulebook, rule_sets[0])
    for rules in rule_sets:
        yield from _by_table(rulebook, rules)


def _once(rulebook: Rulebook, rules: RuleSet) -> Iterator[Case]:
    ladder = plain_ladder(rules)
    yield from both_sides("matching", ladder, matching.LIMIT_ORDERS)
    yield from matching.range_cases(rules)
    yield from both_sides("market_orders", ladder, matching.MARKET_ORDERS)
    yield from both_sides("amend", ladder, amend.AMENDMENTS)
    yield from both_sides("order_checks", ladder, order_checks.REFUSALS)
    yield from sequences.plain_cases(rules)
    yield from itayose.plain_cases(rules)
    yield from day.plain_cases(rulebook, rules)
    yield from base_price.plain_cases(rules)
    yield from short_sale.plain_cases(rules)
    yield from allocation.cases(rules)
    yield from window.cases(rules)
    yield from eligibility.cases(rules)


def _by_table(rulebook: Rulebook, rules: RuleSet) -> Iterator[Case]:
    yield from tick.cases(rules)
    yield from band.cases(rules)
    yield from matching.edge_cases(rules)
    yield from order_checks.edge_cases(rules)
    yield from sequences.edge_cases(rules)
    yield from itayose.edge_cases(rules)
    yield from day.edge_cases(rulebook, rules)
    yield from base_price.edge_cases(rules)
    yield from short_sale.edge_cases(rules)

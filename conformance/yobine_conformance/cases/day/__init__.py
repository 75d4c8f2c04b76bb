"""Cases for `trading_day`, `halts`, `next_day` and `short_selling`.

A scenario is the same in every era: the rules in force say what it should get.
"""

from collections.abc import Iterator
from functools import partial

from yobine_conformance.cases.case import Case
from yobine_conformance.cases.day import (
    changes,
    closing,
    conditions,
    deals,
    halts,
    next_day,
    opening,
    quotes,
    runs,
    sequences,
    short_selling,
)
from yobine_conformance.cases.day.desk import DayDesk, both_ways
from yobine_engine.opening import sessions_of
from yobine_spec.business_days import begins_or_ends_a_year, business_days_after
from yobine_spec.limits import LOWEST_PRICE
from yobine_spec.rulebook.model import Rulebook, RuleSet
from yobine_spec.ticks import tick_below
from yobine_spec.units import MINUTE, YEN, to_yen
from yobine_spec.variants import PriceTest

_NEEDS = frozenset({"trading_day"})
# The longest script for `next_day` goes this far beyond the days that widening takes.
_MORE_DAYS = 2
# In yen, around an edge of the step table, so that the step at the wrong price shows.
_ACROSS_A_STEP = ((690, 720), (690, 695), (710, 705))
_BY_THE_STEP = (
    *closing.RANGES,
    *(quotes.a_full_step_trades_at_once, quotes.a_tick_further_waits_for_a_renewal),
    *(runs.one_order_runs_to_twice_the_step, runs.further_it_waits_a_minute),
)


def plain_cases(rulebook: Rulebook, rules: RuleSet) -> Iterator[Case]:
    yield from both_ways("trading_day/opening", rules, opening.MORNING)
    yield from both_ways("trading_day/deals", rules, deals.MORNING)
    yield from both_ways("trading_day/runs", rules, runs.SCENARIOS)
    yield from both_ways("trading_day/changes", rules, changes.SCENARIOS)
    yield from both_ways("trading_day/quotes", rules, quotes.SCENARIOS)
    yield from both_ways("trading_day/conditions", rules, conditions.MORNING)
    if len(sessions_of(rules)) > 1:
        yield from both_ways("trading_day/opening", rules, opening.AFTERNOON)
        yield from both_ways("trading_day/deals", rules, deals.AFTERNOON)
        yield from both_ways("trading_day/quotes", rules, [quotes.a_quote_stands_over_lunch])
        yield from both_ways("trading_day/conditions", rules, conditions.AFTERNOON)
    yield from _closing_cases("trading_day/closing", rules)
    for base, last in _ACROSS_A_STEP:
        prefix = f"trading_day/base-{base}-last-{last}"
        yield from both_ways(prefix, rules, _BY_THE_STEP, base * YEN, last * YEN)
    begins_a_year = begins_or_ends_a_year(rules.date) and rules.date.month == 1
    if begins_a_year and (later := _unchanged_a_day_later(rulebook, rules)):
        # An engine that gets this day's length wrong would hide whatever else it does at a close.
        yield from _closing_cases("trading_day/closing-a-day-later", later)
    yield from both_ways("halts", rules, halts.SCENARIOS)
    days = rules.variants.widening_days + _MORE_DAYS
    overnight = rules.tick_table != "etf" and _covers(rulebook, rules, days)
    if overnight:
        dates = (business_days_after(rules.date, later + 1) for later in range(days))
        ahead = [sessions_of(rulebook.rules(rules.venue, day, rules.tick_table)) for day in dates]
        yield from both_ways("next_day", rules, next_day.SCENARIOS, days_ahead=ahead)
    # No source says what a fall on the eve of the trigger rule did to its first day.
    week = _covers(rulebook, rules, days=6)
    triggers = rules.variants.short_sales is PriceTest.AFTER_A_TRIGGER
    yield from short_selling.cases(rules, overnight=overnight and triggers and week)
    yield from _random_cases(rules)


def edge_cases(rulebook: Rulebook, rules: RuleSet) -> Iterator[Case]:
    if _unchanged_a_day_later(rulebook, rules):
        scenarios = [next_day.the_base_is_the_closing_price]
        yield from both_ways(f"next_day/{rules.tick_table}", rules, scenarios)
    yield from short_selling.edge_cases(rules)
    # A quote that starts at or just under each edge of the step table, and is renewed across it.
    for edge in rules.limits.edges:
        for base in (edge, tick_below(rules.ticks, edge)):
            if base >= LOWEST_PRICE:
                prefix = f"trading_day/{rules.tick_table}/{to_yen(base)}"
                yield from both_ways(prefix, rules, [quotes.the_step_is_that_of_the_quote], base)


def _closing_cases(prefix: str, rules: RuleSet) -> Iterator[Case]:
    yield from both_ways(prefix, rules, closing.SCENARIOS)
    yield from both_ways(f"{prefix}/at-1200", rules, closing.RANGES, 1_200 * YEN)


def _unchanged_a_day_later(rulebook: Rulebook, rules: RuleSet) -> RuleSet | None:
    if not _covers(rulebook, rules, days=1):
        return None
    later = rulebook.rules(rules.venue, business_days_after(rules.date, 1), rules.tick_table)
    today, tomorrow = (
        (r.ticks.rows, r.limits.rows, r.forms, r.off_auction) for r in (rules, later)
    )
    return later if today == tomorrow else None


def _covers(rulebook: Rulebook, rules: RuleSet, days: int) -> bool:
    return business_days_after(rules.date, days) <= rulebook.venue(rules.venue).last_day


def _random_cases(rules: RuleSet) -> Iterator[Case]:
    days = {
        "trading_day/random-from-the-open": (DayDesk.before_the_open, sequences.DAY),
        "trading_day/random-under-way": (DayDesk.under_way, sequences.DAY),
        "trading_day/random-near-the-limit": (_near_the_limit, sequences.DAY),
        "halts/random": (DayDesk.before_the_open, sequences.HALTED_DAY),
    }
    for id, terms in days.items():
        yield Case(id, scripts=partial(sequences.scripts, rules, *terms), needs=_NEEDS)
    amended = partial(sequences.scripts, rules, DayDesk.before_the_open, sequences.AMENDED_DAY)
    yield Case("trading_day/random-with-reductions", scripts=amended, needs=frozenset({"amend"}))


def _near_the_limit(desk: DayDesk) -> None:
    desk.under_way(desk.final.stops - 4 * MINUTE, last=desk.at(ticks=-3, start=desk.limit))

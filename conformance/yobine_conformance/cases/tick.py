"""Cases for `tick`: both sides of every edge of the tick table."""

from collections.abc import Iterator

from hypothesis import strategies as st

from yobine_conformance.cases.case import Case
from yobine_conformance.cases.probes import any_price, around, far_above, off_grid_near
from yobine_conformance.judging.trial import Script
from yobine_spec.limits import LOWEST_PRICE
from yobine_spec.protocol.questions import AskTick
from yobine_spec.rulebook.model import RuleSet
from yobine_spec.ticks import ceil_to_tick
from yobine_spec.units import Price, from_yen, to_yen

# Tenths of a yen that a binary float cannot hold exactly.
_FLOAT_TRAPS = ("1.1", "2.3", "4.6", "8.2", "100.3", "599.9", "952.3")


def cases(rules: RuleSet) -> Iterator[Case]:
    ticks = rules.ticks
    prices = {LOWEST_PRICE, *map(from_yen, _FLOAT_TRAPS)}
    for edge in (*ticks.edges, *far_above(ticks, ticks.edges)):
        prices |= {edge, *around(ticks, edge), *off_grid_near(ticks, edge)}
    for price in sorted(price for price in prices if price >= LOWEST_PRICE):
        yield Case(f"tick/{rules.tick_table}/{to_yen(price)}", _ask(rules, price))
    on_the_grid = any_price().map(lambda price: ceil_to_tick(ticks, price))
    scripts = st.one_of(on_the_grid, any_price()).map(lambda price: _ask(rules, price))
    yield Case(f"tick/{rules.tick_table}/random", scripts=lambda _: scripts)


def _ask(rules: RuleSet, price: Price) -> Script:
    return (AskTick(rules.venue, rules.date, to_yen(price), rules.tick_table),)

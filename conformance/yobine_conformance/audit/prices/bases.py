"""What a day's base could have been, where a file does not show it."""

from collections.abc import Iterator

from yobine_spec.limits import LOWEST_PRICE, Band, daily_band, in_band, widened_width
from yobine_spec.rulebook.model import RuleSet
from yobine_spec.ticks import ceil_to_tick, floor_to_tick, tick_above, tick_below
from yobine_spec.units import Price

Widening = tuple[int, int]
"""The multiples of the upper and the lower width."""

PLAIN: Widening = 1, 1


def band_of(rules: RuleSet, base: Price, widening: Widening = PLAIN) -> Band:
    return daily_band(rules.ticks, rules.limits, base, *widening)


def holds(band: Band, traded: Band) -> bool:
    return in_band(band, traded.lower) and in_band(band, traded.upper)


def possible_bases(rules: RuleSet, traded: Band, widening: Widening) -> Iterator[Band]:
    """The runs of bases whose band holds a day's low and high.

    The width leaps at each row of the limit table, so each row has its own run. They are on the
    finest grid there is, a hundredth of a yen, since the issue's table may not be known.
    """
    for row in rules.limits.rows:
        first = max(row.at_least, LOWEST_PRICE)
        rise, fall = (widened_width(rules.limits, first, multiple) for multiple in widening)
        # The upper limit is raised to a tick, so the sum need only pass the tick under the high.
        lowest = max(first, tick_below(rules.ticks, traded.upper) + 1 - rise)
        highest = traded.lower + fall
        highest = highest if row.below is None else min(highest, row.below - 1)
        if lowest <= highest and holds(band_of(rules, lowest, widening), traded):
            yield Band(lowest, highest)


def possible_quotes(rules: RuleSet, traded: Band, widening: Widening) -> Band | None:
    """Where a quote could have stood at the close of a day: anywhere in any band that it had."""
    runs = possible_bases(rules, traded, widening)
    bands = [band_of(rules, end, widening) for run in runs for end in (run.lower, run.upper)]
    return Band(min(b.lower for b in bands), max(b.upper for b in bands)) if bands else None


def nearest_base(rules: RuleSet, runs: list[Band], to: Price, *, above: bool) -> Price:
    """For saying how far the base would have had to move, the way that the prices did."""
    ends = [ceil_to_tick(rules.ticks, run.lower) for run in runs]
    ends += [floor_to_tick(rules.ticks, run.upper) or tick_above(rules.ticks, 0) for run in runs]
    return min(ends, key=lambda end: ((end > to) != above, abs(end - to)))


def overlapping(runs: list[Band], reach: Band) -> list[Band]:
    cut = (Band(max(run.lower, reach.lower), min(run.upper, reach.upper)) for run in runs)
    return [run for run in cut if run.lower <= run.upper]

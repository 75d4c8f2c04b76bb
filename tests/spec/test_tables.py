"""The built-in tables against their sources, and the dates on which each took over."""

from datetime import date
from decimal import Decimal

import pytest

import yobine
from support.printed_tables import ANNEX_1, ANNEX_2, FINE
from yobine_spec.limits import limit_width
from yobine_spec.steps import renewal_step
from yobine_spec.ticks import tick_size

VENUES = ["tokyo", "nagoya", "sapporo", "fukuoka"]
COLUMNS = [(date(2009, 12, 30), 0), (date(2010, 1, 4), 1)]


def spans(table):
    """Each printed row as its two bounds, in hundredths of a yen, and its other cells."""
    starts = [0, *(row[0] * 100 for row in table[:-1])]
    for start, (end, *cells) in zip(starts, table, strict=True):
        yield start, end * 100 if end else start * 1000, [Decimal(cell) * 100 for cell in cells]


@pytest.mark.parametrize("venue", VENUES)
@pytest.mark.parametrize(("day", "column"), COLUMNS)
def test_annex_1_with_each_upper_bound_included(rulebook, venue, day, column):
    ticks = rulebook.rules(venue, day, "general").ticks
    for above, up_to, cells in spans(ANNEX_1):
        assert tick_size(ticks, above + 1) == tick_size(ticks, up_to) == cells[column]
    assert set(ticks.edges) <= {above for above, _, _ in spans(ANNEX_1)}


@pytest.mark.parametrize("venue", VENUES)
@pytest.mark.parametrize(("day", "column"), COLUMNS)
def test_annex_2_with_each_upper_bound_excluded(rulebook, venue, day, column):
    limits = rulebook.rules(venue, day, "general").limits
    for at_least, below, cells in spans(ANNEX_2):
        assert limit_width(limits, at_least) == limit_width(limits, below - 1) == cells[column]
        assert (
            renewal_step(limits, at_least) == renewal_step(limits, below - 1) == cells[2 + column]
        )
    assert set(limits.edges) <= {at_least for at_least, _, _ in spans(ANNEX_2)}


@pytest.mark.parametrize(("day", "column"), [(date(2015, 9, 18), 0), (date(2015, 9, 24), 1)])
def test_the_fine_tables(rulebook, day, column):
    ticks = rulebook.rules("tokyo", day, "fine").ticks
    for above, up_to, cells in spans(FINE):
        assert tick_size(ticks, above + 1) == tick_size(ticks, up_to) == cells[column]


@pytest.mark.parametrize("venue", ["tokyo", "nagoya"])
@pytest.mark.parametrize(
    ("table", "price", "eve", "before", "day", "after"),
    [
        ("general", 200_000, "2008-07-21", "1000", "2008-07-22", "100"),
        ("general", 2_000_000, "2008-07-21", "10000", "2008-07-22", "1000"),
        ("general", 2_500, "2010-01-03", "5", "2010-01-04", "1"),
        ("fine", 900, "2014-07-21", "1", "2014-07-22", "0.1"),
        ("fine", 4_000, "2015-09-23", "0.5", "2015-09-24", "1"),
        ("etf", 900, "2025-05-06", "0.1", "2025-05-07", "1"),
    ],
)
def test_a_table_takes_over_on_its_day(venue, table, price, eve, before, day, after):
    ticks = [yobine.tick(price, venue=venue, date=d, tick_table=table).tick for d in (eve, day)]
    assert ticks == [Decimal(before), Decimal(after)]


@pytest.mark.parametrize(
    ("base", "options", "lower", "upper"),
    [
        (1499, {}, "1199", "1799"),
        (1500, {}, "1100", "1900"),  # 1,500 opens the next row
        (2999, {}, "2499", "3500"),
        (4355, {}, "3655", "5060"),  # 5,055 lies where the tick is 10
        (31, {}, "1", "61"),
        (30, {}, "1", "60"),
        (1, {}, "1", "31"),
        ("30.5", {"tick_table": "fine"}, "1", "60.5"),  # 1 yen, not the tick of 0.1
        (150, {"widen_lower": 4}, "1", "200"),
        (150, {"widen_upper": 4}, "100", "350"),
    ],
)
def test_bands_worked_from_the_2010_columns(base, options, lower, upper):
    band = yobine.band(base, venue="tokyo", date="2024-11-05", **options)
    assert (str(band.lower), str(band.upper)) == (lower, upper)


@pytest.mark.parametrize(
    ("venue", "day", "table", "covered"),
    [
        ("tokyo", "2003-01-05", "general", "tokyo from 2003-01-06 to 2027-02-28"),
        ("fukuoka", "2027-03-01", "general", "fukuoka from 2003-01-06 to 2027-02-28"),
        ("jasdaq", "2008-03-24", "general", "jasdaq from 2003-01-06 to 2008-03-21"),
        ("osaka", "2005-01-05", "general", r"fukuoka \(2003.*jasdaq.*nagoya.*sapporo.*tokyo"),
        ("tokyo", "2014-01-13", "fine", "fine from 2014-01-14"),
        ("tokyo", "2021-11-26", "etf", "etf from 2021-11-29"),
        ("sapporo", "2024-11-05", "fine", "sapporo has general from 2003-01-06$"),
    ],
)
def test_what_is_not_covered_is_an_error_that_says_what_is(venue, day, table, covered):
    with pytest.raises(yobine.NotCovered, match=covered):
        yobine.tick(100, venue=venue, date=day, tick_table=table)


@pytest.mark.parametrize("day", ["2003-01-06", "2027-02-28"])
def test_the_first_and_last_days_are_covered(day):
    assert yobine.tick(100, venue="tokyo", date=day).tick == 1

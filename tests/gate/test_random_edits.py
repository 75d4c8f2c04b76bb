"""On random edits to the tables, the gate agrees with a walk over the grid.

`make gate-trials` runs thousands of these; the tests run the first few.
"""

import os
import random
from datetime import date
from decimal import Decimal
from functools import cache

import pytest

from support.brute_force import YEN, Tables, points_of
from support.edits import LIMITS, TICKS, folder_with, judged
from yobine_spec.rulebook.files import load_rulebook

EDITS = int(os.environ.get("GATE_EDITS", "10"))
# One edit in so many is to whole tables. The rest are to their first rows, which is quicker.
WHOLE_EVERY = 10
KNOWN = {
    *("tick_never_shrinks", "width_never_shrinks", "step_never_shrinks"),
    *("tick_edges_lie_on_both_grids", "limit_edges_lie_on_both_grids"),
    *("two_steps_fit_in_the_width", "step_is_at_least_one_tick", "lower_limit_is_on_the_grid"),
}


@cache
def pairings():
    found = {(era.rules.ticks, era.rules.limits): None for era in load_rulebook().eras()}
    return [
        ([(r.up_to, r.tick) for r in ticks.rows], [(r.below, r.width, r.step) for r in limits.rows])
        for ticks, limits in found
    ]


def cut_at(top, rows):
    kept = [row for row in rows if row[0] and row[0] < top]
    return [*kept, (None, *rows[len(kept)][1:])]


def another(chance, value):
    options = [2 * value, value // 2, 5 * value, value // 5, value * 3 // 2, value * 4 // 5]
    options += [value + step * YEN for step in (1, -1, 5, 10, -10, 50, 100)] + [value + 10]
    return chance.choice([one for one in options if 5 * one >= value and one % 5 == 0 and one])


def edited(chance, rows):
    rows, at = list(rows), chance.randrange(len(rows))
    (bound, *values), start = rows[at], rows[at - 1][0] if at else 0
    how = chance.choice(["cell", "cell", "cell", "bound", "split", "split and cell", "drop"])
    unit = chance.choice([1, 10, YEN, 10 * YEN, 100 * YEN, 500 * YEN, 10 ** (len(str(start)) - 1)])
    if "cell" in how:
        column = chance.randrange(len(values))
        values[column] = another(chance, values[column])
    if how == "cell":
        rows[at] = (bound, *values)
    elif how == "drop" and bound:
        del rows[at]
    elif how == "bound" and bound:
        places = range(start + -start % unit + unit, rows[at + 1][0] or 2 * bound, unit)
        rows[at] = (chance.choice(places or [bound]), *values)
    elif places := range(start + -start % unit + unit, bound or 2 * start + YEN, unit):
        rows.insert(at, (chance.choice(places), *values))
    return rows


def an_edit(seed):
    chance = random.Random(seed)
    old = chance.choice(pairings())
    if seed % WHOLE_EVERY != WHOLE_EVERY - 1:
        top = chance.choice([2_000, 5_000, 10_000]) * YEN
        old = [cut_at(top, rows) for rows in old]
    new = list(old)
    for _ in range(chance.choice([1, 1, 1, 2, 3])):
        which = chance.randrange(2)
        new[which] = edited(chance, new[which])
    return old, new


def hundredths(yen, otherwise=None):
    return otherwise if yen is None else int(yen * YEN)


def holding(ranges, bounds, price):
    return [
        one
        for one in ranges
        if hundredths(bounds(one)[0]) <= price < hundredths(bounds(one)[1], price + 1)
    ]


def check_ticks(was, now, ranges):
    for price in points_of(was, now):
        found = holding(ranges, lambda one: (one.above, one.up_to), price - 1)
        ticks = was.tick(price), now.tick(price)
        said = [(hundredths(one.old_tick), hundredths(one.new_tick)) for one in found]
        assert said == ([ticks] if ticks[0] != ticks[1] else [])
    for one, other, field in ((was, now, "no_longer_valid"), (now, was, "newly_valid")):
        gone = sorted(set(one.bases) - set(other.bases))
        for each in ranges:
            low, high = hundredths(each.above), hundredths(each.up_to, gone[-1] if gone else 0)
            here, said = [p for p in gone if low < p <= high], getattr(each, field)
            ends = (here[-1], len(here)) if here and each.up_to else (None, None)
            assert (said and (hundredths(said.first), hundredths(said.last), said.count)) == (
                (here[0], *ends) if here else None
            )


def check_limits(was, now, ranges):
    for price in points_of(was, now):
        found = holding(ranges, lambda one: (one.at_least, one.below), price)
        values = was.width_and_step(price) + now.width_and_step(price)
        said = [
            tuple(map(hundredths, (r.old_width, r.old_step, r.new_width, r.new_step)))
            for r in found
        ]
        assert said == ([values] if values[:2] != values[2:] else [])


def check_rounding(was, now, ranges):
    moved = {
        base
        for base in set(was.bases) & set(now.bases)
        if was.width_and_step(base)[0] == now.width_and_step(base)[0]
        and was.upper(base) != now.upper(base)
    }
    for one in ranges:
        first, last = hundredths(one.first_base), hundredths(one.last_base, max(moved))
        assert {first, last} <= moved
        assert (was.upper(first), now.upper(first)) == (one.old_upper * YEN, one.new_upper * YEN)
        moved -= set(filter(range(first, last + 1).__contains__, moved))
    assert not moved


@pytest.mark.parametrize("seed", range(EDITS))
def test_the_gate_agrees_with_brute_force(seed, record_property):
    old, new = an_edit(seed)
    top = max(row[0] or 0 for tables in (old, new) for rows in tables for row in rows)
    horizon = top + 3 * max(rows[-1][1] for tables in (old, new) for rows in tables) + 1_000 * YEN
    was, now = Tables(*old, horizon), Tables(*new, horizon)
    assert not was.faults()

    report = judged(folder_with(*old), folder_with(*new), today=date(2000, 1, 1))

    def ranges(subject):
        return [
            one for change in report.changes if change.subject == subject for one in change.ranges
        ]

    check_ticks(was, now, ranges("ticks"))
    check_limits(was, now, ranges("limits"))
    check_rounding(was, now, ranges("rounding"))
    faults, differs = now.faults(), ranges("ticks") or ranges("limits")
    assert report.verdict == ("failed" if faults else "changed" if differs else "equivalent")
    failures = [finding for finding in report.findings if finding.fails]
    assert {f.theorem: lowest_price(f) for f in failures if f.theorem in KNOWN} == faults
    rewritten = {
        (name, line)
        for name, before, after in zip((TICKS, LIMITS), old, new, strict=True)
        for line, (row, above) in enumerate(zip(after, [None, *after], strict=False), start=2)
        if (above, row) not in zip([None, *before], before, strict=False)
    }
    for finding in failures:
        if (finding.code, finding.theorem) == (
            "vacuous",
            "the_limits_are_the_last_prices_accepted",
        ):
            assert not any(
                now.has_a_band_on_the_grid(base) for base in now.bases
            )  # which it assumes
            continue
        assert finding.code == "refuted"
        assert finding.blame and {(place.file, place.line) for place in finding.blame} <= rewritten
    record_property("verdict", report.verdict)


def lowest_price(finding):
    first = next(iter(finding.counterexample.arguments.values()))
    return hundredths(Decimal(first.removesuffix(" yen").replace(",", "")))

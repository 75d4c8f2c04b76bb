"""The measure of the suite can itself fail, and tells its outcomes apart."""

import ast
from datetime import date

import pytest

from mutants import tally
from mutants.__main__ import every_mutant
from mutants.equivalence import is_equivalent
from mutants.functions import definition
from mutants.hunt import hunt
from mutants.mutant import Day, Fate, Kind, Mutant, Result

JASDAQ = (Day("jasdaq", date(2003, 5, 6)),)


def changed(place, old, new, kind=Kind.FAULT):
    source = ast.unparse(definition(place := f"yobine_spec.{place}"))
    assert source.count(old) == 1
    return Mutant("made up", kind, JASDAQ, place, source.replace(old, new))


@pytest.fixture(scope="module")
def every():
    return every_mutant()


def test_each_operator_constant_and_branch_of_a_rule_is_changed(every):
    ours = (one.id for one in every if one.id.startswith("allocation.first_unit: "))
    assert {id.partition(": ")[2] for id in ours} == {  # `1 if spare > 0 else 0`
        *("spare > 0 -> True", "spare > 0 -> False"),
        *("spare > 0 -> spare >= 0", "spare > 0 -> spare <= 0"),
        *("0 -> 1", "0 -> -1", "1 -> 2", "1 -> 0", "0 -> 1 (2)", "0 -> -1 (2)"),
    }


@pytest.mark.parametrize(
    ("new", "fate"),
    [("units <= 3", Fate.CAUGHT), ("units <= None", Fate.CRASHED), ("units < 3", Fate.SURVIVED)],
)
def test_a_mutant_is_stopped_only_if_it_differs(new, fate):
    mutant = changed("maker_conduct:routes_a_small_order", "units <= MOST_SMALL_UNITS", new)
    assert hunt(mutant).fate is fate


@pytest.mark.parametrize(
    ("place", "old", "new", "is_the_same"),
    [
        ("allocation:first_unit", "spare > 0", "spare >= 1", True),
        ("allocation:first_unit", "spare > 0", "spare >= 0", False),
        # It differs by itself, but not to its one caller, which has tried the rows below.
        ("ticks:in_tick_row", "row.above < price", "True", True),
        # Its callers in the spec would hide this, but the engine asks it too.
        ("market_making:counts_as_an_order", "incoming.is_quote and ", "", False),
    ],
)
def test_equivalence_is_proved_or_denied(place, old, new, is_the_same):
    assert is_equivalent(changed(place, old, new, Kind.CODE)) is is_the_same


@pytest.mark.parametrize(
    ("kind", "is_listed", "fate", "complaint"),
    [
        (Kind.CODE, False, Fate.CAUGHT, None),
        (Kind.CODE, False, Fate.SURVIVED, "passes with no reason listed"),
        (Kind.CODE, False, Fate.APART, "passes with no reason listed"),
        (Kind.CODE, True, Fate.SURVIVED, None),
        (Kind.CODE, True, Fate.CAUGHT, "listed, but caught"),
        (Kind.HARMLESS, False, Fate.APART, None),
        (Kind.HARMLESS, False, Fate.CAUGHT, "wrongly accused"),
        (Kind.HARMLESS, False, Fate.SURVIVED, "passes with no difference listed"),
    ],
)
def test_what_is_not_accounted_for_is_a_complaint(every, kind, is_listed, fate, complaint):
    id = next(iter(tally.listed())) if is_listed else "made up"
    found = tally.complaints({Mutant(id, kind): Result(id, kind, fate)}, every)
    assert [line.partition(":")[0] for line in found] == [complaint] * bool(complaint)

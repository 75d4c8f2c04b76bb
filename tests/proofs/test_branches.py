"""Finding an input for each way that a decision goes."""

import pytest
import z3
from msgspec import Struct

from yobine_proofs.branches import Question, decisions_in, inputs_for
from yobine_proofs.claims import assume
from yobine_proofs.remainders import without_idle_remainders
from yobine_spec.units import Price


class Parcel(Struct, frozen=True):
    weight: int
    fragile: bool
    value: Price


def postage(heavy_from: int, parcel: Parcel) -> int:
    if parcel.weight >= heavy_from and not parcel.fragile:
        return 9
    if parcel.weight > 100:
        return 0
    return min(parcel.value, 700)


def sent(heavy_from: int, parcel: Parcel) -> int:
    assume(0 <= parcel.weight <= 50 and parcel.value > 0)
    return postage(heavy_from, parcel)


@pytest.fixture(scope="module")
def found():
    inputs = inputs_for(Question(sent, {"heavy_from": 20}, {postage}, grain=100))
    return {(goal.number, goal.way): parcel for goal, parcel in inputs.items()}


def test_each_way_that_can_be_taken_has_an_input_and_no_other_has(found):
    assert len(decisions_in(postage.__code__)) == 4
    assert found.keys() == {
        *((1, "under"), (1, "equal"), (1, "over"), (2, "true"), (2, "false")),
        *((3, "under"), (4, "under"), (4, "equal"), (4, "over")),
    }


def test_an_input_is_as_near_the_edge_as_it_can_be(found):
    assert [found[1, way].weight for way in ("under", "equal", "over")] == [19, 20, 21]
    assert [found[4, way].value for way in ("under", "equal", "over")] == [600, 700, 800]


def test_an_input_is_one_that_a_mistake_there_would_show_in(found):
    assert not any(found[1, way].fragile for way in ("under", "equal", "over"))
    assert found[2, "true"].fragile and found[2, "true"].weight >= 20


def test_only_a_remainder_that_is_always_zero_is_dropped():
    x, y = z3.Ints("x y")
    on_the_grid = z3.If(y > 0, 100 * x + 500, -(200 * y))
    for dividend, idle in ((on_the_grid, True), (on_the_grid + 50, False), (100 * x + y, False)):
        formula = dividend % 100 + 7 == x
        simpler = without_idle_remainders(formula)
        assert ("%" not in str(simpler)) is idle
        solver = z3.Solver()
        solver.add(simpler != formula)
        assert solver.check() == z3.unsat

"""Claims about any tuple and any function: what is proved, and what must not be."""

from collections.abc import Callable

import pytest
from msgspec import Struct

import yobine
from yobine_proofs.claims import assume, invariant, lemma, theorem
from yobine_proofs.prover import prove
from yobine_spec.units import FallingCurve, Price, RisingCurve

Numbers = tuple[int, ...]


def a_sum_of_positives_is_at_least_their_count(numbers: Numbers) -> bool:
    total, count = 0, 0
    for number in numbers:
        invariant(total >= count)
        assume(number > 0)
        total, count = total + number, count + 1
    return total >= count


def a_sum_is_never_negative(numbers: Numbers) -> bool:
    total = 0
    for number in numbers:
        invariant(total >= 0)
        total += number
    return total >= 0


def is_false_only_when_long(numbers: Numbers) -> bool:
    count = 0
    for _ in numbers:
        invariant(count < 1_000)
        count += 1
    return count < 1_000


def has_too_weak_an_invariant(numbers: Numbers) -> bool:
    count = 0
    for _ in numbers:
        invariant(True)
        count += 1
    return count >= 0


def assumes_what_is_false_at_the_start(numbers: Numbers) -> bool:
    count = 0
    for _ in numbers:
        invariant(count > 0)
        count += 1
    return count > 0


def is_false_only_when_empty(numbers: Numbers) -> bool:
    for _ in numbers:
        invariant(True)
        return True
    return False


def changes_a_variable_in_a_branch(numbers: Numbers) -> bool:
    seen = False
    for number in numbers:
        invariant(True)
        if number == 7:
            seen = True
    return not seen


def allows_no_item(numbers: Numbers) -> bool:
    for number in numbers:
        invariant(True)
        assume(number != number)
    return True


def curves_keep_their_slopes(up: RisingCurve, down: FallingCurve, low: Price, high: Price) -> bool:
    assume(low <= high)
    return 0 <= up(low) <= up(high) and down(low) >= down(high) >= 0


def a_curve_rises_strictly(up: RisingCurve, price: Price) -> bool:
    return up(price) < up(price + 1)


def equal_arguments_give_equal_results(any: Callable[[int], bool], a: int, b: int) -> bool:
    return a != b or any(a) == any(b)


def any_function_rises(function: Callable[[int], int], a: int) -> bool:
    return function(a) <= function(a + 1)


def a_result_is_its_namesake(f: Callable[[int], int], f0: int, f_0: int) -> bool:
    return (f(1) - f0) * (f(1) - f_0) == 0


@lemma
def sum_of_positives(numbers: Numbers) -> int:
    total = 0
    for number in numbers:
        invariant(total >= 0)
        assume(number > 0)
        total += number
    return total


@lemma
def sum_said_to_be_small(numbers: Numbers) -> int:
    total = 0
    for number in numbers:
        invariant(total < 5)
        total += number
    return total


@lemma
def checked(number: int) -> int:
    assume(number > 0)
    return number


def knows_what_a_lemma_keeps(numbers: Numbers) -> bool:
    total = sum_of_positives(numbers)
    return total >= 0


def trusts_a_lemma_with_a_false_invariant(numbers: Numbers) -> bool:
    total = sum_said_to_be_small(numbers)
    return total < 5


def takes_two_calls_of_a_lemma_for_one(numbers: Numbers, others: Numbers) -> bool:
    total = sum_of_positives(numbers)
    other = sum_of_positives(others)
    return total == other


def assumes_on_a_branch_not_taken(number: int, branch: bool) -> bool:
    if branch:
        number = checked(number)
    return number > 0


def calls_a_lemma_in_passing(number: int) -> bool:
    return number < 0 or checked(number) > 0


def renames_a_lemma(number: int) -> bool:
    alias = checked
    found = alias(number)
    return found > 0


def hides(number: int) -> int:
    found = checked(number)
    return found  # noqa: RET504


def calls_a_lemma_through_a_function(number: int) -> bool:
    return hides(number) > 0


@pytest.mark.parametrize(
    ("check", "outcome"),
    [
        (a_sum_of_positives_is_at_least_their_count, "proved"),
        (a_sum_is_never_negative, "refuted"),
        (is_false_only_when_long, "unknown"),
        (has_too_weak_an_invariant, "unknown"),
        (assumes_what_is_false_at_the_start, "refuted"),
        (is_false_only_when_empty, "refuted"),
        (changes_a_variable_in_a_branch, "refuted"),
        (allows_no_item, "vacuous"),
        (curves_keep_their_slopes, "proved"),
        (a_curve_rises_strictly, "refuted"),
        (equal_arguments_give_equal_results, "proved"),
        (any_function_rises, "refuted"),
        (a_result_is_its_namesake, "refuted"),
        (knows_what_a_lemma_keeps, "proved"),
        (trusts_a_lemma_with_a_false_invariant, "refuted"),
        (takes_two_calls_of_a_lemma_for_one, "refuted"),
        (assumes_on_a_branch_not_taken, "refuted"),
    ],
    ids=lambda value: getattr(value, "__name__", value),
)
def test_outcome(rulebook, check, outcome):
    assert prove(rulebook, [theorem()(check)]).claims[0].outcome == outcome


def test_a_refutation_is_a_real_run_and_the_shortest(rulebook):
    (claim,) = prove(rulebook, [theorem()(a_sum_is_never_negative)]).claims
    assert claim.obligations[0].counterexample.arguments == {"numbers": "[-1]"}


def test_what_a_lemma_assumes_is_listed_with_the_claim(rulebook):
    (claim,) = prove(rulebook, [theorem()(knows_what_a_lemma_keeps)]).claims
    assert claim.assumptions == ("in sum_of_positives: number > 0",)


class Box(Struct, frozen=True):
    content: int


def has_no_invariant(numbers: Numbers) -> bool:
    for number in numbers:
        assume(number > 0)
    return True


def turns_to_none(numbers: Numbers) -> bool:
    last = 0
    for _ in numbers:
        invariant(True)
        last = None
    return last is not None


def puts_none_in_a_record(numbers: Numbers) -> bool:
    box = Box(0)
    for _ in numbers:
        invariant(True)
        box = Box(None)
    return box.content is not None


def speaks_of_an_item(numbers: Numbers) -> bool:
    number = 0
    for number in numbers:
        invariant(number == 0)
    return number == 0


def counts_without_walking(numbers: Numbers) -> bool:
    return len(numbers) >= 0


@pytest.mark.parametrize(
    ("check", "cause"),
    [
        (has_no_invariant, "must begin with invariant"),
        (turns_to_none, "does not keep to its type"),
        (puts_none_in_a_record, "does not keep to its type"),
        (speaks_of_an_item, "the loop's own variable"),
        (counts_without_walking, "only a tuple"),
        (renames_a_lemma, "called by name"),
        (calls_a_lemma_in_passing, "is a lemma"),
        (calls_a_lemma_through_a_function, "is a lemma"),
    ],
)
def test_an_induction_that_could_mislead_is_refused(rulebook, check, cause):
    with pytest.raises(yobine.BadInput, match=rf"test_induction\.py:\d+: .*{cause}"):
        prove(rulebook, [theorem()(check)])

"""The built-in rulebook is proved, and the prover says proved of nothing else."""

import cProfile
import os
from datetime import date
from pathlib import Path

import msgspec
import pytest
import z3
from msgspec import Struct
from msgspec.structs import replace

import yobine
from yobine_proofs import obligations, prover
from yobine_proofs.claims import Widest, assume, theorem, witness
from yobine_proofs.prover import prove, select
from yobine_proofs.results import Obligation, Outcome, ProofReport, Span
from yobine_proofs.search import Undecided, stretches
from yobine_spec.rulebook.files import load_rulebook
from yobine_spec.tables import Table, TickRow, TickTable
from yobine_spec.ticks import tick_size
from yobine_spec.units import Price, Quantity

TICKS, LIMITS = "ticks/general-2010.csv", "limits/2010.csv"


@pytest.fixture(scope="module")
def report(rulebook):
    """.ci/run has just proved everything, in `make demo`, and names the report."""
    if not (file := os.environ.get("PROOF_REPORT")):
        return yobine.prove()
    report = msgspec.json.decode(Path(file).read_bytes(), type=ProofReport)
    assert report.rulebook == rulebook.digest
    return report


def test_the_api_takes_up_every_obligation_and_heeds_the_outcomes(report, monkeypatch):
    def give_up(check, given, seconds, in_force):
        names = tuple(table.name for table in given.values() if isinstance(table, Table))
        return Obligation(names, tuple(in_force), Outcome.UNKNOWN)

    def taken_up(report):
        return [(c.name, o.tables, o.in_force) for c in report.claims for o in c.obligations]

    monkeypatch.setattr(prover, "discharge", give_up)
    unproved = yobine.prove()
    assert (unproved.ok, unproved.complete, taken_up(unproved)) == (False, True, taken_up(report))


def claim_in(report, name):
    return next(claim for claim in report.claims if claim.name == name)


def test_every_theorem_is_proved_and_shown_not_to_be_vacuous(report):
    assert report.ok
    assert report.complete
    for claim in (claim for claim in report.claims if claim.kind == "theorem"):
        assert {obligation.outcome for obligation in claim.obligations} == {Outcome.PROVED}
        assert all(obligation.assumptions_met_by for obligation in claim.obligations)


def test_every_pairing_ever_in_force_is_covered(report):
    found = {o.tables: o.in_force for o in claim_in(report, "band_brackets_the_base").obligations}
    old = [(f"ticks/general-{name}.csv", "limits/pre-2010.csv") for name in ("pre-2008", "2008")]
    names = ("general-2010", "fine-2014-01", "fine-2014-07", "fine-2015", "etf-2025")
    assert list(found) == old + [(f"ticks/{name}.csv", LIMITS) for name in names]
    assert Span("sapporo", "general", date(2010, 1, 4), date(2027, 2, 28)) in found[TICKS, LIMITS]


@pytest.mark.parametrize(
    ("name", "base", "working"),
    [
        ("base_plus_width_is_on_the_grid", "2,501 yen", ["= 500 yen", "(3,001 yen) = false"]),
        ("lower_limit_never_falls", "99 yen", ["(99 yen; 1) = 69 yen", "(100 yen; 1) = 50 yen"]),
    ],
)
def test_the_witnesses_stay_refuted(report, name, base, working):
    claim = claim_in(report, name)
    example = next(o.counterexample for o in claim.obligations if o.tables == (TICKS, LIMITS))
    assert (claim.outcome, claim.ok) == (Outcome.REFUTED, True)
    assert example.arguments == {"base": base}
    assert all(any(call.endswith(end) for call in example.calls) for end in working)


def test_the_old_itayose_fails_on_one_unit_a_side_at_500_and_501(report):
    (obligation,) = claim_in(report, "a_crossed_book_always_cleared_before_2010").obligations
    sizes = {f"{side}_at_{price}": "1" for side in ("offers", "bids") for price in (500, 501)}
    assert obligation.counterexample.arguments.items() >= sizes.items()


@pytest.mark.parametrize(
    ("table", "old", "new", "name", "smallest"),
    [
        (TICKS, "30000,10\n", "30000,1\n", "tick_never_shrinks", "3,000.01 yen"),
        (TICKS, "3000,1\n", "3001,1\n", "tick_edges_lie_on_both_grids", "3,001 yen"),
        (TICKS, "3000,1\n", "3001,1\n", "rounding_down_gives", "3,001.01 yen"),
        (TICKS, "3000,1\n", "3001,2\n", "rounding_up_gives", "3,000.01 yen"),
        (TICKS, "30000,10\n", "30000,200\n", "step_is_at_least_one_tick", "5,000 yen"),
        (LIMITS, "1500,300,30", "1500,140,30", "width_never_shrinks", "700 yen"),
        (LIMITS, "1500,300,30", "1500,140,30", "upper_limit_never_falls", "999 yen"),
        (LIMITS, "1500,300,30", "1500,300,14", "step_never_shrinks", "700 yen"),
        (LIMITS, "1500,300,30", "1500,300,151", "two_steps_fit", "1,000 yen"),
        (LIMITS, "7000,1000,100", "7005,1000,100", "limit_edges_lie", "7,005 yen"),
        # 3,705 - 701 = 3,004 is the first such limit above 3,000, where the tick is 5.
        (LIMITS, "5000,700,70", "5000,701,70", "lower_limit_is_on_the_grid", "3,705 yen"),
    ],
)
def test_a_broken_table_is_refuted_at_its_lowest_price(edit, table, old, new, name, smallest):
    report = prove(load_rulebook(edit(table, old, new)), select([name]))
    broken = [o for o in report.claims[0].obligations if o.outcome is not Outcome.PROVED]
    assert not report.ok
    assert all(table in o.tables and o.outcome is Outcome.REFUTED for o in broken)
    assert next(v for v in broken[0].counterexample.arguments.values() if "yen" in v) == smallest


@pytest.mark.parametrize(("above", "smallest"), [(310_000, "3,000.01"), (290_000, "2,900.01")])
def test_a_gap_or_an_overlap_is_refuted(rulebook, above, smallest):
    """No file can hold either, since a row there starts where the last one ends."""
    rows = TickRow(0, 300_000, 100), TickRow(above, None, 500)
    unused = replace(rulebook, tick_tables={"odd": TickTable("odd", rows)})
    (claim,) = prove(unused, select(["tick_rows_have_no_gap"])).claims
    assert claim.obligations[-1].counterexample.arguments == {"price": f"{smallest} yen"}


def contradicts_itself(price: Price) -> bool:
    assume(price > 5 and price < 3)
    return False


def raises_at_zero(ticks: TickTable, price: Price) -> bool:
    assume(price >= 0)
    return tick_size(ticks, price) > 0


def divides_by_zero(qty: Quantity) -> bool:
    assume(qty >= 0)
    return 100 // qty >= 0


def holds_only_for_smt_division(a: int, b: int) -> bool:
    assume(b != 0 and a == 0)
    return a % b >= 0


def sometimes_returns_nothing(a: int) -> bool:  # noqa: RET503
    if a != 12:
        return True


def fails_only_far_out(ticks: TickTable, price: Price) -> bool:
    return price != 123_456_789_012_345 and price != -5


def is_true(price: Price) -> bool:
    return price + 1 > price


def only(rulebook, claim, **options):
    report = prove(rulebook, [claim], **options)
    return report.ok, report.claims[0].outcome, report.claims[0].obligations[0]


def test_assumptions_that_nothing_meets_are_no_proof(rulebook):
    assert only(rulebook, theorem()(contradicts_itself))[:2] == (False, Outcome.VACUOUS)


@pytest.mark.parametrize(
    ("check", "arguments", "error"),
    [
        (raises_at_zero, {"price": "0 yen"}, "ValueError"),
        (divides_by_zero, {"qty": "0 shares"}, "ZeroDivisionError"),
    ],
)
def test_a_claim_that_can_raise_is_refuted(rulebook, check, arguments, error):
    ok, outcome, obligation = only(rulebook, theorem()(check))
    assert (ok, outcome, obligation.counterexample.arguments) == (False, Outcome.REFUTED, arguments)
    assert obligation.counterexample.error.startswith(error)


@pytest.mark.parametrize(
    ("check", "reason"),
    [
        (holds_only_for_smt_division, "a divisor is not positive at test_prover.py"),
        (sometimes_returns_nothing, "the function ends without returning"),
    ],
)
def test_what_python_does_not_reproduce_is_unknown(rulebook, check, reason):
    ok, outcome, obligation = only(rulebook, theorem()(check))
    assert (ok, outcome, obligation.counterexample) == (False, Outcome.UNKNOWN, None)
    assert reason in obligation.reason


def test_the_stretches_between_edges_leave_no_price_out():
    price, solver = z3.Int("price"), z3.Solver()
    assert solver.check(z3.Not(z3.Or(stretches(price, [300, 100, 300, 200])))) == z3.unsat


def test_a_counterexample_outside_every_table_row_is_found(rulebook):
    *_, obligation = only(rulebook, theorem()(fails_only_far_out))
    assert obligation.counterexample.arguments == {"price": "-0.05 yen"}


@pytest.mark.parametrize("kind", [theorem, witness])
def test_no_answer_from_the_solver_passes_nothing(rulebook, monkeypatch, kind):
    def give_up(*arguments, **options):
        raise Undecided("timeout")

    monkeypatch.setattr(obligations.Search, "_model", give_up)
    assert only(rulebook, kind()(is_true))[:2] == (False, Outcome.UNKNOWN)


@pytest.mark.parametrize("reason", ["timeout", "(incomplete (theory arithmetic))"])
def test_a_check_that_loses_its_way_is_begun_again(rulebook, monkeypatch, reason):
    check = z3.Solver.check

    def lost_in_the_first_context(solver):
        return z3.unknown if solver.ctx is z3.main_ctx() else check(solver)

    monkeypatch.setattr(z3.Solver, "check", lost_in_the_first_context)
    monkeypatch.setattr(z3.Solver, "reason_unknown", lambda _: reason)
    assert only(rulebook, theorem()(is_true))[:2] == (True, Outcome.PROVED)
    *_, obligation = only(rulebook, theorem()(divides_by_zero))
    assert obligation.counterexample.arguments == {"qty": "0 shares"}


def test_a_theorem_reaches_as_far_as_the_rulebook_widens(rulebook, edit):
    def never_beyond_four(widest: Widest, multiple: int) -> bool:
        assume(multiple <= widest)
        return multiple <= 4

    assert only(rulebook, theorem()(never_beyond_four))[0]
    wider = load_rulebook(edit("venues/tokyo.toml", "use = 4\n", "use = 5\n"))
    *_, obligation = only(wider, theorem()(never_beyond_four))
    assert obligation.counterexample.arguments == {"widest": "5", "multiple": "5"}


def test_a_witness_that_gets_proved_fails_the_run(rulebook):
    assert only(rulebook, witness()(is_true))[:2] == (False, Outcome.PROVED)


def test_a_witness_that_only_raises_is_not_refuted(rulebook):
    assert only(rulebook, witness()(raises_at_zero))[:2] == (False, Outcome.UNKNOWN)


def all_tick_tables_agree(old: TickTable, new: TickTable, price: Price) -> bool:
    assume(price > 0)
    return tick_size(old, price) == tick_size(new, price)


def names_no_type(price: "Nonesuch") -> bool:  # noqa: F821
    return True


class Chain(Struct, frozen=True):
    next: "Chain | None"


def takes_an_endless_record(chain: Chain) -> bool:
    return True


@pytest.mark.parametrize("check", [all_tick_tables_agree, names_no_type, takes_an_endless_record])
def test_parameters_that_cannot_be_ranged_over_are_refused(rulebook, check):
    with pytest.raises(yobine.BadInput, match=rf"prover\.py:{check.__code__.co_firstlineno}: "):
        prove(rulebook, [theorem()(check)])


def test_proving_under_a_profiler(rulebook):
    assert cProfile.Profile().runcall(prove, rulebook, [theorem()(is_true)]).ok


def test_proving_nothing_is_not_ok(rulebook):
    assert not prove(rulebook, []).ok

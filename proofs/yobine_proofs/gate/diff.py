"""The gate's account of what changes, between two days, venues or kinds of tick table."""

from functools import partial

from yobine_proofs.gate import changes, differences
from yobine_proofs.gate.case_days import CompareCases
from yobine_proofs.gate.results import Day, DiffReport
from yobine_proofs.gate.timeline import Comparison, Side, side_of
from yobine_proofs.prover import SOLVER
from yobine_proofs.results import Span
from yobine_proofs.workers import Workers
from yobine_spec.long_work import SECONDS_PER_OBLIGATION
from yobine_spec.rulebook.model import Rulebook


def diff(
    rulebook: Rulebook, old: Day, new: Day, workers: Workers, compare: CompareCases
) -> DiffReport:
    was, now = (_side(rulebook, day, new.tick_table) for day in (old, new))
    comparison = Comparison(Span(new.venue, None, new.date, new.date), was, now)
    cases = workers.add("the cases", partial(compare, rulebook, old, rulebook, new))
    begun = [
        changes.begin(workers, difference, differences.spans_of(where), SECONDS_PER_OBLIGATION)
        for difference, where in differences.in_force([comparison]).items()
    ]
    workers.run()
    told = tuple(task.result for task in begun if changes.is_worth_telling(task.result))
    return DiffReport(
        ok=not any(change.checked is False for change in told),
        old=old,
        new=new,
        rulebook=rulebook.digest,
        changes=told,
        cases=(cases.result,),
        solver=SOLVER,
    )


def _side(rulebook: Rulebook, day: Day, listed_as: str | None) -> Side:
    """Given a kind of tick table, with only that; under one heading, whichever each side has."""
    side = side_of(rulebook.venue(day.venue), day.date)
    if day.tick_table is None:
        return side
    rulebook.rules(day.venue, day.date, day.tick_table)  # or it is not covered
    rest = {name: one for name, one in side.in_force.items() if not name.startswith("ticks.")}
    ticks = {f"ticks.{listed_as}": side.in_force[f"ticks.{day.tick_table}"]}
    return side._replace(in_force=ticks | rest)

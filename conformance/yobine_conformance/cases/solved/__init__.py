"""Cases from the solver: an input for each way that each decision in a rule can go."""

from collections.abc import Collection, Iterator, Sequence
from dataclasses import replace
from typing import Any

from yobine_conformance.cases.case import Case
from yobine_conformance.cases.solved import (
    auctions,
    bases,
    closes,
    days,
    makers,
    off_auction,
    orders,
    prices,
    quotes,
    shorts,
)
from yobine_conformance.cases.solved.shape import Shape, Stage, stage_for
from yobine_conformance.cases.solved.store import inputs, is_known
from yobine_spec.rulebook.model import RuleSet

_GROUPS = orders, auctions, quotes, days, closes, shorts, bases, off_auction, makers
SHAPES = (*prices.SHAPES, *(shape for group in _GROUPS for shape in group.SHAPES))


def cases(rule_sets: Sequence[RuleSet], but_for: Collection[str] = ()) -> Iterator[Case]:
    for shape, rules, stage in _uses(rule_sets):
        if shape.name not in but_for:
            yield from _cases_of(shape, rules, stage)


def unsolved(rule_sets: Sequence[RuleSet]) -> set[str]:
    """The shapes for which the solver would have to be run."""
    return {shape.name for shape, _, stage in _uses(rule_sets) if not is_known(shape, stage)}


def _uses(rule_sets: Sequence[RuleSet]) -> Iterator[tuple[Shape, RuleSet, Stage]]:
    """Those on prices for each tick table, and the rest for the first."""
    staged = [(rules, stage_for(rules)) for rules in rule_sets]
    for shape in SHAPES:
        for rules, stage in staged if shape in prices.SHAPES else staged[:1]:
            if shape.applies(rules):
                yield shape, rules, stage


def _cases_of(shape: Shape, rules: RuleSet, stage: Stage) -> Iterator[Case]:
    """One for each input, named for the first goal that it was found for."""
    goals = dict[Any, list[str]]()
    for goal, given in inputs(shape, stage).items():
        goals.setdefault(given, []).append(goal)
    folder = f"solved/{rules.tick_table}" if shape in prices.SHAPES else f"solved/{shape.name}"
    for given, met in goals.items():
        case = shape.write(rules, stage, given)
        ids = frozenset(id for goal in met for id in shape.rules_behind(goal.partition(".")[0]))
        name = met[0].strip("_").replace("_", "-")
        yield replace(case, id=f"{case.id}/{folder}/{name}", rules=ids, solved=True)

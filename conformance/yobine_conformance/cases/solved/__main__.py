"""`make solve`: find the inputs for every built-in era, for the shapes named or for them all."""

import sys
from collections.abc import Iterator
from concurrent.futures import ProcessPoolExecutor
from datetime import date

from yobine_conformance.cases.solved import SHAPES
from yobine_conformance.cases.solved.shape import Shape, Stage, stage_for
from yobine_conformance.cases.solved.store import digest, file_of, solve
from yobine_spec.business_days import begins_or_ends_a_year, business_days_after
from yobine_spec.rulebook.files import load_rulebook
from yobine_spec.rulebook.model import Rulebook, RuleSet


def every_kind_of_day(rulebook: Rulebook) -> Iterator[RuleSet]:
    """In each era, a day at the turn of a year and a day that is not, where it has them."""
    for era in rulebook.eras():
        rules, days = era.rules, dict[bool, date]()
        day = business_days_after(business_days_after(rules.date, -1), 1)
        while day <= era.last_day and len(days) < 2:
            days.setdefault(begins_or_ends_a_year(day), day)
            day = business_days_after(day, 1)
        yield from (rulebook.rules(rules.venue, day, rules.tick_table) for day in days.values())


def stages_of(shape: Shape, days: list[RuleSet]) -> dict[str, Stage]:
    stages = (stage_for(rules) for rules in days if shape.applies(rules))
    return {digest(shape, stage): stage for stage in stages}


def _solve(name: str) -> str:
    shape = next(one for one in SHAPES if one.name == name)
    stages = stages_of(shape, list(every_kind_of_day(load_rulebook())))
    found = (b'"%b": %b' % (key.encode(), solve(shape, stages[key])) for key in sorted(stages))
    file_of(shape).write_bytes(b"{\n%b\n}\n" % b",\n".join(found))
    return f"{name}: {len(stages)} stages"


if __name__ == "__main__":
    with ProcessPoolExecutor() as pool:
        for line in pool.map(_solve, sys.argv[1:] or dict.fromkeys(s.name for s in SHAPES)):
            print(line, flush=True)

"""The solver's inputs for a shape on a stage: those that come with yobine, or else found now.

Solving takes minutes for all the built-in eras, so `make solve` does it ahead and keeps the answers
under a digest of all that the model can read. An edited rulebook is solved where it differs.
"""

from collections.abc import Collection, Mapping
from functools import cache
from hashlib import sha256
from math import gcd
from pathlib import Path
from typing import Any, cast

from msgspec import Raw, json, to_builtins

from yobine_conformance.cases.probes import TENTH
from yobine_conformance.cases.solved.shape import Shape, Stage
from yobine_spec.errors import NotCovered
from yobine_spec.units import to_yen

_FOLDER = Path(__file__).with_name("inputs")


def inputs(shape: Shape, stage: Stage) -> Mapping[str, Any]:
    """By goal, such as `tick_size.1-true`: a function, the number of a decision, and its way."""
    known, key = stored(shape), digest(shape, stage)
    if key not in known:
        known[key] = solve(shape, stage)
    return json.decode(known[key], type=dict[str, shape.input_type])  # type: ignore[name-defined]


def is_known(shape: Shape, stage: Stage) -> bool:
    return digest(shape, stage) in stored(shape)


def digest(shape: Shape, stage: Stage) -> str:
    return sha256(json.encode(_only(shape.names, to_builtins(stage)))).hexdigest()[:16]


def _only(names: Collection[str], value: object) -> object:
    if isinstance(value, dict):
        return {name: _only(names, part) for name, part in value.items() if name in names}
    return [_only(names, part) for part in value] if isinstance(value, list | tuple) else value


def file_of(shape: Shape) -> Path:
    return _FOLDER / f"{shape.name}.json"


@cache
def stored(shape: Shape) -> dict[str, Raw]:
    return json.decode(file_of(shape).read_bytes(), type=dict[str, Raw])


def solve(shape: Shape, stage: Stage) -> Raw:
    from yobine_proofs.branches import Question, inputs_for
    from yobine_proofs.search import Undecided

    model, by_row = cast(Any, shape.model), cast(Any, shape.by_row)
    grain = gcd(*(row.tick for row in stage.ticks.rows)) if shape.on_the_grid else TENTH
    watched = set(shape.watched.values())
    question = Question(model, {"stage": stage}, watched, by_row, shape.length, grain)
    try:
        found = inputs_for(question)
    except Undecided as why:
        raise NotCovered(f"the solver could not make the {shape.name} cases: {why}") from None
    lines = []
    for goal, value in found.items():
        row = "" if goal.edge is None else f"-at-{to_yen(goal.edge)}"
        name = f"{goal.function.__name__}.{goal.number}{row}-{goal.way}"
        lines.append(b"%b: %b" % (json.encode(name), json.encode(value)))
    return Raw(b"{\n%b\n}" % b",\n".join(lines))

"""Drawing the random cases on another core, while the fixed ones are being run.

It only saves time. A seed gives the same scripts wherever they are drawn, and those that are not
ready when they are wanted are drawn on the spot.
"""

import datetime
import os
import subprocess
import sys
from collections.abc import Callable, Iterator, Sequence
from contextlib import ExitStack, contextmanager, suppress
from functools import partial
from pathlib import Path
from tempfile import TemporaryDirectory

from msgspec import Struct, json

from yobine_conformance.cases import Case, cases_for, rule_sets
from yobine_conformance.certifying.plan import Plan
from yobine_conformance.judging.judge import scripts_of
from yobine_conformance.judging.trial import Script
from yobine_spec.rulebook.files import load_rulebook

Draw = Callable[[Case, int], list[Script]]
"""Gives a case's scripts at a seed."""

# With fewer random cases, a run is over before another process has started.
_WORTH_A_PROCESS = 20


class _Job(Struct, frozen=True):
    venue: str
    date: datetime.date
    tick_tables: tuple[str, ...]
    seed: int
    cases: list[str]


@contextmanager
def drawn_ahead(plan: Plan, cases: Sequence[Case]) -> Iterator[Draw]:
    here = partial(scripts_of, plan.rulebook)
    if len(cases) < _WORTH_A_PROCESS or plan.rules is not None or os.cpu_count() == 1:
        yield here
        return
    tables, ids = tuple(r.tick_table for r in plan.rule_sets), [case.id for case in cases]
    job = json.encode(_Job(plan.venue, plan.date, tables, plan.seed, ids)).decode()
    with TemporaryDirectory(prefix="yobine-") as folder, ExitStack() as stack:
        with suppress(OSError):
            drawer = stack.enter_context(_start(folder, job))
            stack.callback(drawer.kill)

        files = {id: Path(folder, str(number)) for number, id in enumerate(ids)}

        def draw(case: Case, seed: int) -> list[Script]:
            if seed == plan.seed and case.id in files and files[case.id].exists():
                return json.decode(files[case.id].read_bytes(), type=list[Script])
            return here(case, seed)

        yield draw


def _start(folder: str, job: str) -> subprocess.Popen[bytes]:
    quiet, command = subprocess.DEVNULL, [sys.executable, "-P", "-m", __name__, folder, job]
    # Whatever it has in hand when it is ended goes with the folder.
    scratch = os.environ | {"TMPDIR": folder}
    return subprocess.Popen(command, stdin=quiet, stdout=quiet, stderr=quiet, env=scratch)


def _draw(folder: Path, job: _Job) -> None:
    rulebook = load_rulebook()
    sets = rule_sets(rulebook, job.venue, job.date, job.tick_tables)
    cases = {case.id: case for case in cases_for(rulebook, sets)}
    for number, id in enumerate(job.cases):
        (part := folder / "part").write_bytes(
            json.encode(scripts_of(rulebook, cases[id], job.seed))
        )
        part.rename(folder / str(number))


if __name__ == "__main__":
    _draw(Path(sys.argv[1]), json.decode(sys.argv[2], type=_Job))

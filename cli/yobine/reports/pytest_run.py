"""One run of the certifier behind all of a suite's selected tests, however many workers share them.

A case is not run on its own: a finding must be confirmed, known failures are judged on the whole,
an engine at an address may hold just one book, and a dead engine should cost one timeout.
"""

import fcntl
from collections import defaultdict
from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager
from dataclasses import dataclass, field, replace
from hashlib import sha256
from pathlib import Path

import msgspec
import pytest

from yobine.files.outputs import save
from yobine.reports.pytest_results import VERDICT, Result, results_of
from yobine.terminal import as_text
from yobine_conformance.certifying.certifier import certify
from yobine_conformance.certifying.plan import Plan
from yobine_spec.errors import YobineError

_RESULT = pytest.StashKey[Result]()
_CUT_SHORT = Result("failed", "the run was cut short in an earlier test of this suite")


@dataclass(frozen=True, eq=False)
class Check:
    plan: Plan = field(repr=False)
    name: str
    """A case's id, or the name of the verdict's test."""
    rules: Sequence[str] = ()


def checks_of(planner: Callable[[], Plan]) -> list[Check]:
    try:
        plan = planner()
    except YobineError as error:
        raise pytest.Collector.CollectError(f"yobine: {as_text(str(error))}") from None
    rules: dict[str, list[str]] = defaultdict(list)
    for rule, cases in plan.cases_by_rule.items():
        for case in cases:
            rules[case].append(rule)
    ids = (case.id for case in plan.cases if plan.selects(case.id))
    return [*(Check(plan, id, rules[id]) for id in ids), Check(plan, VERDICT)]


def conclude(check: Check, request: pytest.FixtureRequest) -> None:
    """Pass, skip or fail one test. The first of a suite to get here does the work of all."""
    if _RESULT not in request.node.stash:
        tests = _sharing_a_run(request.node, request.session.items)
        results = _shared_results(check.plan, tests, _folder(request))
        for name, test in tests.items():
            test.stash[_RESULT] = results.get(name, _CUT_SHORT)
    outcome, text = request.node.stash[_RESULT]
    if outcome == "skipped":
        pytest.skip(text)
    if outcome == "xfailed":
        pytest.xfail(text.partition("\n")[0])  # which returns under --runxfail
    if outcome != "passed":
        pytest.fail(text, pytrace=False)


def _sharing_a_run(test: pytest.Item, items: Sequence[pytest.Item]) -> dict[str, pytest.Item]:
    """A parametrised fixture may set up another engine, so each of its values has its own run."""
    return {
        check.name: item
        for item in (*items, test)
        if _setting(item) == _setting(test)
        for check in _params(item).values()
        if isinstance(check, Check)
    }


def _params(item: pytest.Item) -> dict[str, object]:
    return item.callspec.params if hasattr(item, "callspec") else {}


def _setting(item: pytest.Item) -> list[int]:
    return [id(one.plan if isinstance(one, Check) else one) for one in _params(item).values()]


def _folder(request: pytest.FixtureRequest) -> Path:
    """This session's temporary folder. Under xdist, each worker's own is inside it."""
    factory: pytest.TempPathFactory = request.getfixturevalue("tmp_path_factory")
    own = factory.getbasetemp()
    return own.parent if hasattr(request.config, "workerinput") else own


def _shared_results(plan: Plan, tests: dict[str, pytest.Item], folder: Path) -> dict[str, Result]:
    first = next(iter(tests.values())).nodeid
    file = folder / _file_name(first, "json")
    with _locked(folder / _file_name(plan.remote.address if plan.remote else first, "lock")):
        if not file.exists():
            # If a time limit ends this test, the next must not start all over again.
            save(str(file), b"{}")
            save(str(file), msgspec.json.encode(_results(plan, list(tests))))
        return msgspec.json.decode(file.read_bytes(), type=dict[str, Result])


def _results(plan: Plan, names: list[str]) -> dict[str, Result]:
    """The verdict's test, when it is selected alone, runs the whole suite."""
    cases = tuple(name for name in names if name != VERDICT)
    if 0 < len(cases) < sum(plan.selects(case.id) for case in plan.cases):
        plan = replace(plan, only=cases, only_rules=())
    return results_of(certify(plan), plan.rulebook, names)


def _file_name(key: str, suffix: str) -> str:
    return f"yobine-{sha256(key.encode()).hexdigest()[:32]}.{suffix}"


@contextmanager
def _locked(path: Path) -> Iterator[None]:
    with path.open("w") as file:
        fcntl.flock(file, fcntl.LOCK_EX)
        yield

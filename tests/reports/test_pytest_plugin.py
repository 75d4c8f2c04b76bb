"""The suite as a vendor's own tests."""

import subprocess
import sys
import types
from functools import partial
from pathlib import Path

import pytest

# Loaded here, since pytester forgets each module that a run of its own was the first to load.
import yobine.api.certify
import yobine.reports.pytest_run  # noqa: F401
from support.links import InProcess
from support.naive import Naive
from yobine_conformance.links.link import EngineFault
from yobine_conformance.links.remote import NO_BLIND_SPOTS

pytest_plugins = ["pytester"]

QUEUE, PRICE = "matching/earlier-first", "matching/trade-is-at-the-resting-price"
LIFO = partial(Naive, "newest_first")
SUITE = """
from yobine.pytest_plugin import suite
test_it = suite({engine}, venue="fukuoka", date="2010-01-05", **{options!r})
"""


class Engine:
    """A remote engine that is in this process, and counts its connections."""

    address, words, blind_spots = "here", ("--here",), NO_BLIND_SPOTS

    def __init__(self, make):
        self.make, self.connections, self.log = make, 0, []

    def connect(self, timeout):
        self.connections += 1
        return InProcess(self.make(), self.log)


@pytest.fixture
def vendor(pytester, monkeypatch):
    """Runs a vendor's file. Gives the exit status, and each test's outcome and text by its id."""

    def vendor(make, *arguments, more="", **options):
        engine = Engine(make)
        monkeypatch.setitem(sys.modules, "ours", types.SimpleNamespace(engine=engine))
        options = {"cases": [QUEUE, PRICE, "itayose/empty-book/up"]} | options
        pytester.makepyfile(
            test_ours=f"import ours{SUITE.format(engine='ours.engine', options=options)}{more}"
        )
        run = pytester.inline_run("-p", "no:hypothesispytest", "--assert=plain", *arguments)
        calls = [one for one in run.getreports("pytest_runtest_logreport") if one.when == "call"]
        by_id = {one.nodeid.partition("[")[2][:-1]: one for one in calls}
        return types.SimpleNamespace(
            status=run.ret,
            outcomes={id: outcome(one) for id, one in by_id.items()},
            texts={id: one.longreprtext for id, one in by_id.items()},
            refusals=[one.longreprtext for one in run.getfailedcollections()],
            engine=engine,
        )

    return vendor


def outcome(report):
    return "xfailed" if hasattr(report, "wasxfail") else report.outcome


def both(case, result):
    return {f"{case}/offers": result, f"{case}/bids": result}


def test_each_case_is_a_test_and_one_failure_shows_the_smallest_case(vendor):
    run = vendor(LIFO)
    others = {"itayose/empty-book/up": "skipped", "verdict": "failed"}
    assert (run.status, run.outcomes) == (1, both(QUEUE, "failed") | both(PRICE, "passed") | others)
    first, second = run.texts[f"{QUEUE}/offers"], run.texts[f"{QUEUE}/bids"]
    for part in ("Breaks priority.time", "Q14", "sell | price |", "expected", "rerun:"):
        assert part in first
    assert second.endswith(f"see {QUEUE}/offers")


def test_the_verdict_passes_only_on_the_whole_suite(vendor):
    ticks = partial(Naive, capabilities=["tick"])
    assert vendor(ticks, "-k", "verdict", cases=[]).outcomes == {"verdict": "passed"}
    assert vendor(Naive, "-k", "verdict").outcomes == {"verdict": "skipped"}


def test_the_verdict_alone_shows_what_failed(vendor):
    run = vendor(LIFO, "-k", "verdict")
    assert (run.status, "Breaks priority.time" in run.texts["verdict"]) == (1, True)


def test_k_selects_by_rule_and_only_those_cases_are_sent(vendor):
    run = vendor(Naive, "-k", "matching.price and bids")
    assert run.outcomes == {f"{PRICE}/bids": "passed"}
    # Once, and once more as a pass is asked again.
    assert sum(b'"start"' in line for line in run.engine.log) == 2


def test_a_known_failure_is_an_xfail(vendor, pytester):
    pytester.makefile(".txt", known="priority.time")
    run = vendor(LIFO, known_failures="known.txt")
    assert (run.status, run.outcomes["verdict"]) == (0, "xfailed")
    assert both(QUEUE, "xfailed").items() < run.outcomes.items()


def test_an_unexpected_pass_fails_even_when_the_verdict_is_not_selected(vendor, pytester):
    pytester.makefile(".txt", known=PRICE)
    run = vendor(Naive, "-k", "resting-price/bids", known_failures="known.txt")
    assert (run.status, "is listed as failing" in run.texts[f"{PRICE}/bids"]) == (1, True)


def test_nothing_passes_when_nothing_was_checked(vendor):
    run = vendor(Naive, "-k", "empty-book")
    assert (run.status, "nothing_to_check" in run.texts["itayose/empty-book/up"]) == (1, True)


def test_a_dead_engine_is_tried_once_and_fails_once(vendor):
    def dead():
        raise EngineFault("timeout", "the engine did not reply")

    run = vendor(dead)
    assert "did not reply" in run.texts["verdict"]
    assert (run.outcomes.pop("verdict"), set(run.outcomes.values())) == ("failed", {"skipped"})
    assert run.engine.connections == 1


def test_a_run_that_a_time_limit_ends_is_not_begun_again(vendor):
    run = vendor(lambda: pytest.fail("Timeout"))
    assert (set(run.outcomes.values()), run.engine.connections) == ({"failed"}, 1)


def test_each_value_of_a_fixture_has_its_own_run(vendor):
    more = """
import pytest

@pytest.fixture(autouse=True, params=["none", "newest_first"])
def build(request):
    ours.quirk = request.param
"""
    run = vendor(lambda: Naive(sys.modules["ours"].quirk), more=more, cases=f"{QUEUE}/bids")
    failed = {id for id, result in run.outcomes.items() if result == "failed"}
    assert failed == {f"newest_first-{QUEUE}/bids", "newest_first-verdict"}


def test_bad_input_stops_collection_without_a_traceback(vendor):
    run = vendor(Naive, cases="nonesuch")
    refusal = "yobine: no case matches 'nonesuch'; see `yobine cases list`"
    assert (run.status, run.refusals) == (2, [refusal])


def test_without_the_plugin_a_suite_is_an_error_and_not_a_pass(vendor):
    run = vendor(Naive, "-p", "no:yobine")
    assert (run.status, run.outcomes) == (1, {})


def test_workers_share_one_run_of_a_command(pytester):
    naive = Path(__file__).parents[1] / "support/naive.py"
    logged = ["sh", "-c", 'echo >> starts; exec "$@"', "-", sys.executable, str(naive)]
    pytester.makepyfile(SUITE.format(engine=logged, options={"cases": [QUEUE, PRICE]}))
    done = pytester.runpytest_subprocess("-n", "2", "-p", "no:hypothesispytest")
    done.assert_outcomes(passed=4, skipped=1)
    # One engine for the cases, and a new one to ask some of them again.
    assert (pytester.path / "starts").read_text() == "\n\n"


def test_loading_the_plugin_loads_nothing_else():
    source = "import sys, pytest; old = {*sys.modules}; import yobine.pytest_plugin;"
    source += "print(*sorted({*sys.modules} - old))"
    loaded = subprocess.check_output([sys.executable, "-c", source], text=True)
    assert loaded.split() == ["yobine", "yobine.pytest_plugin"]

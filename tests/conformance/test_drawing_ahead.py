"""Random cases that another process draws are those that would have been drawn here."""

import tempfile
from datetime import date

import pytest
from msgspec import json

from yobine_conformance.certifying import drawing_ahead
from yobine_conformance.certifying.plan import Plan
from yobine_conformance.judging import judge
from yobine_conformance.judging.judge import scripts_of

PLAN = Plan(("engine",), "nagoya", date(2026, 1, 6), seed=7)
CASES = list({case.capability: case for case in PLAN.cases if case.scripts}.values())


@pytest.fixture
def started(monkeypatch, tmp_path):
    processes, start = [], drawing_ahead._start
    monkeypatch.setattr(drawing_ahead, "_WORTH_A_PROCESS", 1)
    monkeypatch.setattr(drawing_ahead.os, "cpu_count", lambda: 2)
    monkeypatch.setattr(tempfile, "tempdir", str(tmp_path))
    monkeypatch.setattr(
        drawing_ahead, "_start", lambda *a: processes.append(start(*a)) or processes[0]
    )
    return processes


def test_a_seed_gives_the_same_scripts_there(started, monkeypatch):
    with drawing_ahead.drawn_ahead(PLAN, CASES) as draw:
        here = [json.encode(scripts_of(PLAN.rulebook, case, 7)) for case in CASES]
        assert started[0].wait(300) == 0
        assert json.encode(draw(CASES[0], 8)) != here[0]
        monkeypatch.delattr(judge, "sample")  # so that nothing more can be drawn here
        assert [json.encode(draw(case, 7)) for case in CASES] == here
    assert len(CASES) > 10


def test_a_run_that_ends_early_leaves_no_process_or_file(started, tmp_path):
    with drawing_ahead.drawn_ahead(PLAN, CASES):
        pass
    assert started[0].returncode is not None and not list(tmp_path.iterdir())

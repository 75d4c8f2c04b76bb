"""`yobine cases export`: files that can test an engine with no help from yobine."""

import json
import subprocess
import sys
from datetime import date

import pytest
from jsonschema import Draft202012Validator

from support.naive import Naive
from yobine_conformance.cases import cases_for, rule_sets
from yobine_conformance.export import exported_files
from yobine_conformance.judging.judge import Judge

SEEN = {"side": "buy", "price": "500", "qty": 100}
NAGOYA = ["--venue", "nagoya", "--date", "2011-07-01"]


@pytest.fixture(scope="module")
def exported(tmp_path_factory):
    folder = tmp_path_factory.mktemp("export") / "cases"
    command = [sys.executable, "-m", "yobine", "cases", "export", folder, *NAGOYA]
    subprocess.run(command, check=True, capture_output=True)
    return {str(file.relative_to(folder)): file.read_text("utf-8") for file in folder.rglob("*.*")}


def cases_in(files, capability=""):
    texts = (text for name, text in files.items() if name.startswith(f"cases/{capability}"))
    return {case["id"]: case for text in texts for case in map(json.loads, text.splitlines())}


def validator(files, name):
    Draft202012Validator.check_schema(schema := json.loads(files[f"schema/{name}.json"]))
    return Draft202012Validator(schema)


def test_the_manifest_gives_the_scope_and_counts_every_fixed_case(exported, rulebook):
    manifest = json.loads(exported["manifest.json"])
    scope = {"format": 1, "protocol": 1, "venue": "nagoya", "date": "2011-07-01"}
    assert manifest.items() >= (scope | {"rulebook": rulebook.digest}).items()
    cases = cases_for(rulebook, rule_sets(rulebook, "nagoya", date(2011, 7, 1), ()))
    assert cases_in(exported).keys() == {case.id for case in cases if case.script}
    assert sum(manifest["cases"].values()) == len(cases_in(exported))


def test_a_case_has_the_reply_that_the_notice_gives(exported):
    # Annex 2 of the 2009 notice: from 1,500 yen, the width is 400 and the step 40.
    ask = {"op": "band", "venue": "nagoya", "date": "2011-07-01", "base": "1500"}
    step = {"request": ask, "expected": {"lower": "1100", "upper": "1900", "step": "40"}}
    id = "band/general/1500"
    assert cases_in(exported, "band")[id] == {"id": id, "needs": ["band"], "steps": [step]}


def test_another_engine_gives_the_expected_replies(exported):
    engine, cases = Naive(), cases_in(exported, "tick") | cases_in(exported, "band")
    for step in (step for case in cases.values() for step in case["steps"]):
        reply = json.loads(engine.answer(json.dumps(step["request"]).encode()))
        assert {k: str(v) for k, v in reply.items()} == {
            k: str(v) for k, v in step["expected"].items()
        }
    assert len(cases) > 400


def test_a_reply_that_another_engine_may_give_otherwise_says_so(exported):
    cases = cases_in(exported)
    steps = cases["amend/new-price-loses-priority/offers"]["steps"]
    assert [step.get("readings") for step in steps] == [None] * 3 + [["amend.reprice"]] * 2
    *entered, opened = cases["trading_day/deals/one-unit-each-in-turn/up"]["steps"]
    assert opened["any_pairing"] and not any("any_pairing" in step for step in entered)
    assert not any("readings" in step for step in cases["matching/earlier-first/bids"]["steps"])


@pytest.mark.parametrize(
    "claimed", [["trading_day"], ["short_selling"], ["matching", "amend"]], ids=str
)
def test_its_needs_pick_the_cases_that_certify_would_send(exported, rulebook, claimed):
    judge = Judge(rulebook, frozenset(claimed))
    cases = cases_for(rulebook, rule_sets(rulebook, "nagoya", date(2011, 7, 1), ()))
    picked = {id for id, case in cases_in(exported).items() if {*claimed} >= {*case["needs"]}}
    assert picked == {case.id for case in cases if judge.due(case)} and len(picked) > 30


def test_every_kind_of_message_fits_the_schema(exported, rulebook):
    jasdaq = rule_sets(rulebook, "jasdaq", date(2003, 5, 6), ())
    cases = cases_in(exported) | cases_in(
        exported_files(rulebook, jasdaq, cases_for(rulebook, jasdaq))
    )
    steps = [step for case in cases.values() for step in case["steps"]]
    requests = {(one["op"], *one): one for one in (step["request"] for step in steps)}
    replies = {
        (*one, *{event["event"] for event in one.get("events", ())}): one
        for one in (step["expected"] for step in steps)
    }
    for name, messages in (("request", requests), ("reply", replies)):
        assert len(messages) > 20
        assert all(map(validator(exported, name).is_valid, messages.values()))


@pytest.mark.parametrize(
    ("name", "message", "fits"),
    [
        ("reply", {"tick": 0.1, "on_grid": True}, True),
        ("reply", {"tick": "1,000", "on_grid": True}, False),
        ("reply", {"events": [{"event": "filled", "id": "a"}]}, False),
        ("reply", {"price": "abc", "fills": {}}, False),
        ("reply", {"capabilities": []}, True),
        ("reply", {"events": [], "orders": [], "quotes": [SEEN | {"participant": "M"}]}, True),
        ("reply", {"events": [], "orders": [SEEN | {"participant": "M"}], "quotes": []}, False),
        ("request", {"op": "clock", "time": "09:00:00.5"}, True),
        ("request", {"op": "clock", "time": "9:00"}, False),
        ("request", {"op": "cancel", "time": "09:00:00"}, False),
    ],
)
def test_the_schema_tells_good_from_bad(exported, name, message, fits):
    assert validator(exported, name).is_valid(message) is fits


def test_nothing_is_overwritten(yobine, tmp_path):
    (tmp_path / "mine.txt").write_text("kept")
    done = yobine("cases", "export", ".", *NAGOYA)
    assert done.returncode == 2 and "is not an empty folder" in done.stderr
    assert [file.name for file in tmp_path.iterdir()] == ["mine.txt"]

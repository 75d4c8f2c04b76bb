"""JUnit XML, as a CI system reads it."""

import json
import sys
from pathlib import Path
from xml.etree import ElementTree as ET

import pytest

from yobine.reports.certificate_junit import certificate_junit

ALL = "conforms", "partial", "fails", "known", "objected", "differs", "dies", "hostile"


@pytest.fixture
def report(certificate, rulebook):
    return lambda name: ET.fromstring(certificate_junit(certificate(name), rulebook).encode())


def having(root, tag):
    return {case.get("name"): case.find(tag) for case in root.findall(f".//testcase[{tag}]")}


def green(root):
    others = {name for tag in ("failure", "error", "skipped") for name in having(root, tag)}
    return {case.get("name") for case in root.iter("testcase")} - others


@pytest.mark.parametrize("name", ALL)
def test_it_is_red_just_when_the_command_fails_and_its_totals_are_true(report, certificate, name):
    root = report(name)
    assert bool(having(root, "failure") or having(root, "error")) != certificate(name).ok
    assert ("verdict" in green(root)) == (name == "conforms")
    tags = {"tests": "testcase", "failures": "failure", "errors": "error", "skipped": "skipped"}
    for total, tag in tags.items():
        assert root.get(total) == root[0].get(total) == str(len(root.findall(f".//{tag}")))
    names = {(case.get("classname"), case.get("name")) for case in root.iter("testcase")}
    assert len(names) == int(root.get("tests"))


def test_one_fault_is_one_failure(report, certificate):
    failures = having(report("fails"), "failure")
    assert list(certificate("fails").cases.values()).count("failed") > 2
    assert failures.keys() == {"matching.price", "steps.renewal"}
    for part in ("Q13", "a: buy 100 at 501", "trade 100 at 499", "rerun: yobine certify"):
        assert part in failures["matching.price"].text
    assert not {"matching", "band"} & green(report("fails"))


def test_a_breakdown_is_an_error_with_the_engines_last_words(report):
    (error,) = having(report("dies"), "error").values()
    assert (error.get("type"), "KeyError: 'book'" in error.text) == ("exited", True)


def test_each_objection_is_a_failure(report):
    types = [failure.get("type") for failure in having(report("objected"), "failure").values()]
    assert types == ["required", "unexpected_pass", "unmatched"]


@pytest.mark.parametrize(
    ("name", "test", "why"),
    [
        ("known", "priority.time", "Known to break"),
        ("differs", "amend.increase", "Differs on the reading"),
        ("conforms", "matching", "not claimed"),
        ("conforms", "halts", "not checked"),
        ("conforms", "priority.time", "not tested"),
        ("partial", "matching", "checked only in part"),
    ],
)
def test_what_did_not_pass_is_not_green(report, name, test, why):
    assert having(report(name), "skipped")[test].get("message").startswith(why)


def test_what_passed_is_green(report):
    assert "tick" in green(report("conforms"))


def test_control_characters_are_spelt_out(report):
    (failure,) = having(report("hostile"), "failure").values()
    assert r"]]>&\x00\x1b[2J" in failure.text


def test_the_command_writes_every_form_of_one_run(yobine, tmp_path):
    (tmp_path / "known.txt").write_text("priority.time\n")
    naive = Path(__file__).parents[1] / "support/naive.py"
    done = yobine(
        *("certify", "--venue", "fukuoka", "--date", "2010-01-05", "--rule", "priority.time"),
        *("--require", "matching", "--known-failures", "known.txt", "--json", "r.json"),
        *("--junit", "r.xml", "--html", "r.html", "--lang", "ja"),
        *("--", sys.executable, naive, "newest_first"),
    )
    assert (done.returncode, done.stdout.startswith("NOT CERTIFIED")) == (0, True)
    assert json.loads((tmp_path / "r.json").read_bytes())["verdict"] == "known_failures"
    assert "priority.time" in having(ET.parse(tmp_path / "r.xml"), "skipped")
    assert "<h1>未認定：既知の不適合あり</h1>" in (tmp_path / "r.html").read_text("utf-8")

"""What users stored in a released format still opens. The files in format-1 are never edited."""

import json
from datetime import date
from pathlib import Path

import pytest

import yobine
from yobine_conformance.certifying.known_failures import read_known_failures
from yobine_engine.reference import Reference
from yobine_engine.server import answer
from yobine_spec.rulebook.files import load_rulebook

STORED = Path(__file__).with_name("format-1")
RULES = STORED / "rulebook"


def test_a_rulebook():
    def band(day):
        reply = yobine.band(2_000, venue="auction", date=day, rules=RULES)
        return reply.lower, reply.upper, reply.step

    def tick(day, kind="general"):
        return yobine.tick(2_500, venue="auction", date=day, tick_table=kind, rules=RULES).tick

    assert band("2009-12-30") == (1_500, 2_500, 50)
    assert (tick("2009-12-30"), tick("2010-01-04"), tick("2010-01-04", "coarse")) == (10, 1, 10)
    rulebook, day = load_rulebook(RULES), date(2010, 1, 4)
    auction, makers = (rulebook.rules(venue, day, "general") for venue in ("auction", "makers"))
    assert (auction.variants.pre_closing_minutes, auction.variants.widening) == (5, 4)
    assert (auction.terms_of("buyback").amendable, auction.terms_of("distribution").bars) == (
        True,
        True,
    )
    assert [fact.value for fact in auction.facts] == ["A fee is abolished."]
    assert makers.maker_variants.halt_percent == 30


@pytest.mark.parametrize("name", ["recorded.jsonl", "recorded.csv"])
def test_a_recorded_log(name):
    report = yobine.audit(STORED / name)
    assert (report.verdict, report.files[0].skipped) == ("conforms", 0)
    assert report.files[0].checks["replay"].conforms > 20


def test_a_list_of_actions(tmp_path):
    """The second day's base is (2,010 - 10) / 2, so its upper limit is 1,300."""
    verdicts = []
    for high in (1_300, 1_301):
        rows = f"2026-01-05,1301,2020,1990,2010,0\n2026-01-06,1301,{high},990,1000,1\n"
        (tmp_path / "daily.csv").write_text(f"date,code,high,low,close,UpperLimit\n{rows}")
        verdicts.append(
            yobine.audit(tmp_path / "daily.csv", actions=STORED / "actions.csv").verdict
        )
    assert verdicts[0] == "conforms" != verdicts[1]


def test_a_list_of_known_failures():
    entries = read_known_failures(str(STORED / "known-failures.txt"))
    assert [(one.entry, one.is_a_rule) for one in entries] == [
        ("amend.priority", True),
        ("matching/long-queue-*/bids", False),
    ]


def test_exported_cases_of_every_capability(rulebook):
    for case in map(json.loads, (STORED / "cases.jsonl").read_text("utf-8").splitlines()):
        engine = Reference(rulebook)
        for step in case["steps"]:
            reply = answer(engine.respond, json.dumps(step["request"]).encode())
            assert json.loads(reply) == step["expected"], case["id"]

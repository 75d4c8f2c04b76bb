"""`yobine rules list` and `yobine rules show`."""

import json
import re
import shlex
import subprocess
import sys
from pathlib import Path

import pytest
from click.testing import CliRunner

from yobine.command import command_for
from yobine.commands.options import prepared
from yobine_spec.errors import YobineError
from yobine_spec.registry import BY_ID

MANUAL = Path(__file__).parents[2] / "docs/account.md"


def rules(*words):
    """In this process, which saves a second of start-up each time."""
    arguments = prepared(["rules", *map(str, words)])
    done = CliRunner().invoke(command_for(arguments), arguments, catch_exceptions=False)
    assert done.exit_code == 0
    return done.stdout


def report(*words):
    return json.loads(rules(*words, "--json"))


def test_the_list_has_a_line_for_each_rule(tmp_path):
    text = rules("list", "--json", tmp_path / "rules.json")
    assert re.findall(r"^(\w+\.\w+) ", text, re.M) == sorted(BY_ID)
    # One scenario, pressed up and pressed down.
    assert re.search(r"^orders\.entry +stated +0 +2  From 2010, every order says", text, re.M)
    saved = json.loads((tmp_path / "rules.json").read_text(encoding="utf-8"))
    assert (saved["format"], saved["report"], len(saved["rules"])) == (1, "rules", len(BY_ID))


def test_a_venue_and_date_keep_what_is_in_force():
    before, after = (
        {rule["id"] for rule in report("list", "--venue", "jasdaq", "--date", day)["rules"]}
        for day in ("2003-05-02", "2003-05-06")
    )
    assert before - after == {"makers.time_only", "makers.old_quotes"}
    assert after - before >= {"makers.own_firm", "makers.view", "makers.small_orders"}
    assert "itayose.price" not in before | after


def test_the_clauses_of_all_five_notices_are_printed(tmp_path):
    text = rules("list", "--clauses", "--json", tmp_path / "clauses.json")
    saved = json.loads((tmp_path / "clauses.json").read_text(encoding="utf-8"))
    dates = {notice["key"]: notice["source"]["date"][:4] for notice in saved["notices"]}
    assert len(dates) == 5 and all(key.endswith(year) for key, year in dates.items())
    clauses = [clause for notice in saved["notices"] for clause in notice["clauses"]]
    assert all(f"{clause['at']}: {clause['says']}" in text for clause in clauses)
    assert all(clause["why"] in text for clause in clauses if clause["unchecked"])
    assert {id for c in clauses for id in c["rules"]} == {rule["id"] for rule in saved["rules"]}
    assert "  fact buyback_minimum, at nagoya from 2011-07-01: " in text
    assert "    theorem an_allocation_sums_to_the_total\n" in text


def test_a_notices_clauses_are_kept_to_the_rules_in_force():
    words = "list", "--notice", "nagoya-2011", "--venue", "nagoya", "--date", "2011-06-30"
    ((notice,), kept) = (found := report(*words))["notices"], {r["id"] for r in found["rules"]}
    assert "window.hours" in kept and not kept & {"window.changes", "bars.acquisition"}
    assert all(clause["rules"] for clause in notice["clauses"])


def test_a_rule_is_shown_whole():
    text = rules("show", "calendar.half_day")
    for part in (
        "calendar.half_day (stated): A year's first and last days were morning only.",
        "  Nagoya Stock Exchange, 2009-06-30, arrowhead稼働時における売買制度の見直しについて",
        "    variants.half_days from 2009-12-30 (stated): false",
        "      return variants.half_days and first_or_last_of_the_year",
        "  nagoya-2009, II.1(1)",
        "--venue nagoya --date 2009-01-05 --case trading_day/closing/",
    ):
        assert part in text


def test_the_cases_are_shown_in_words_that_certify_takes(yobine):
    (words,) = re.findall(r"^  2 cases: (.*)", rules("show", "orders.entry"), re.M)
    engine = sys.executable, "-m", "yobine", "serve"
    done = yobine("certify", *shlex.split(words), "--json", "--", *engine)
    assert sum(each["cases_run"] for each in json.loads(done.stdout)["capabilities"]) == 2


@pytest.mark.parametrize(
    ("id", "evidence"), [("protocol.reply", "stated"), ("quotes.idle", "reading")]
)
def test_what_has_no_predicate_can_be_shown(id, evidence):
    found = report("show", id)
    assert (found["format"], found["report"]) == (1, "rule")
    assert (found["rule"]["evidence"], found["rule"]["predicate"]) == (evidence, None)


def test_dates_follow_an_edited_rulebook(edit):
    folder = edit("venues/nagoya.toml", "2010-01-04\nuse = true", "2010-02-01\nuse = true")
    text = rules("show", "orders.entry", "--rules", folder)
    assert "nagoya   2010-02-01 to 2027-02-28" in text and "edited rulebook" in text


def test_a_rulebook_without_the_venue_of_a_case_has_no_such_case(folder):
    (folder / "venues/nagoya.toml").unlink()
    found = report("show", "orders.entry", "--rules", folder)["rule"]
    assert [cases["ids"] for cases in found["cases"]] == [[]]
    assert "nagoya" not in [at["venue"] for at in found["in_force"]]


def test_an_unknown_id_gets_near_matches(yobine):
    done = yobine("rules", "show", "limits.uper")
    assert (done.returncode, done.stdout) == (2, "")
    assert "the nearest are limits.upper" in done.stderr


@pytest.mark.parametrize(
    ("words", "cause"),
    [
        (["show", "funari"], "the nearest are conditions.funari"),
        (["show", ""], "see `yobine rules list`"),
        (["list", "--notice", "tokyo-2009"], "there are jsda-2003, "),
        (["list", "--notice", "nagoya-2009", "--clauses"], "not both"),
        (["list", "--venue", "osaka"], "not covered"),
        (["list", "--date", "1999-01-04"], "not covered"),
        (["list", "--venue", "jasdaq", "--date", "2010-01-04"], "not covered"),
        (["list", "--date", "tomorrow"], "tomorrow"),
    ],
)
def test_bad_input_is_refused_with_its_cause(words, cause):
    with pytest.raises(YobineError, match=re.escape(cause)):
        rules(*words)


def test_other_commands_do_not_pay_for_the_account():
    check = "import sys, yobine.command; sys.exit(bool({'z3', 'hypothesis'} & set(sys.modules)))"
    assert subprocess.run([sys.executable, "-c", check]).returncode == 0


def test_the_manual_shows_what_is_printed():
    (shown,) = re.findall(r"```text\n(.*?)```", MANUAL.read_text(encoding="utf-8"), re.DOTALL)
    text = rules("show", "orders.entry")
    assert [line for line in shown.splitlines() if line not in text.splitlines()] == []

"""`yobine gate` as CI and a hook run it, and what it writes."""

import json
import os
import re
import shutil
import subprocess
import sys
from pathlib import Path

import msgspec
import pytest

from support.edits import LIMITS, TICKS, built_in, changed, judged
from yobine.commands import gate as gate_command
from yobine.reports import annotations, gate_markdown
from yobine_proofs.gate.results import GateReport
from yobine_spec.rulebook.files import BUILTIN

ROOT = Path(__file__).parents[2]
OUR_PATH = {**os.environ, "PATH": f"{Path(sys.executable).parent}{os.pathsep}{os.environ['PATH']}"}
LAST_DAY = "venues/tokyo.toml", "last_day = 2027-02-28", "last_day = 2026-12-30"


def test_the_tables_of_2027_need_a_rounding_rule(yobine, tmp_path):
    script = ROOT / "examples/tokyo-2027/propose.sh"
    subprocess.run([script, "2027"], cwd=tmp_path, env=OUR_PATH, check=True, capture_output=True)
    outputs = "--json", "gate.json", "--markdown", "gate.md", "--github"
    done = yobine("gate", BUILTIN, "2027", "--today", "2026-12-01", "--frozen-history", *outputs)
    report = msgspec.json.decode((tmp_path / "gate.json").read_bytes(), type=GateReport)
    assert (done.returncode, report.verdict) == (1, "failed")
    assert {finding.theorem for finding in report.findings} == {"lower_limit_is_on_the_grid"}
    assert {f.tables[0] for f in report.findings} == {f"ticks/2027-{t}.csv" for t in "ABCO"}
    for shown in re.findall(r"```text\n(Failure.*?)```", (ROOT / "docs/gate.md").read_text(), re.S):
        assert shown in done.stdout
    assert "lower_limit(2,005 yen; 1) = 1,505 yen" in (tmp_path / "gate.md").read_text()
    assert "\n::error file=2027/ticks/2027-C.csv,line=5,title=yobine lower_limit" in done.stdout


@pytest.fixture
def git(tmp_path, folder):
    def git(*arguments, check=True):
        command = [
            "git",
            "-c",
            "user.name=test",
            "-c",
            "user.email=test@example.invalid",
            *arguments,
        ]
        return subprocess.run(
            command, cwd=tmp_path, env=OUR_PATH, check=check, capture_output=True, text=True
        )

    git("init", "-q")
    git("add", ".")
    git("commit", "-qm", "Start")
    return git


def test_against_a_commit(yobine, git, edit):
    assert "EQUIVALENT: no file differs" in yobine("gate", "--base", "HEAD").stdout
    edit(*LAST_DAY)
    options = "gate", "--base", "HEAD", "--today", "2027-01-04"
    report = json.loads((done := yobine(*options, "--json", "--github")).stdout)
    assert (done.returncode, report["verdict"], report["files"]) == (0, "changed", [LAST_DAY[0]])
    assert done.stderr.startswith("::warning file=rules/venues/tokyo.toml,line=4,")
    assert yobine(*options, "rules", "--frozen-history").returncode == 1
    assert yobine(*options, "--frozen-history", "--staged").returncode == 0


def test_moving_the_folder_does_not_lose_its_history(yobine, git, edit):
    edit(*LAST_DAY)
    git("mv", "rules", "tables")
    report = json.loads(yobine("gate", "--base", "HEAD", "--today", "2027-01-04", "--json").stdout)
    assert (report["files"], report["changes"][0]["past"]) == ([LAST_DAY[0]], True)


def test_the_base_that_the_pre_commit_framework_means(git, edit, tmp_path, monkeypatch):
    edit(*LAST_DAY)
    git("commit", "-qam", "End sooner")
    monkeypatch.chdir(tmp_path)
    for name in ("PRE_COMMIT_FROM_REF", "GIT_INDEX_FILE"):
        monkeypatch.delenv(name, raising=False)
    assert gate_command._folders((), None, False, True)[0] is None
    for name, value, differ in (
        ("GIT_INDEX_FILE", ".git/index", False),
        ("PRE_COMMIT_FROM_REF", "HEAD~1", True),
    ):
        monkeypatch.setenv(name, value)
        old, new = gate_command._folders((), None, False, True)
        assert (old.texts != new.texts) == differ


def test_the_hook_judges_what_is_staged_and_not_what_is_on_disk(git, tmp_path, folder, edit):
    shutil.copy(ROOT / "examples/ci/pre-commit", tmp_path / ".git/hooks")
    (folder / "ticks/new.csv").write_text((folder / TICKS).read_text())
    git("add", ".")
    (folder / "ticks/new.csv").unlink()
    refused = git("commit", "-m", "Add a table", check=False)
    assert (refused.returncode, "not listed, with its sources" in refused.stderr) == (1, True)
    edit(*LAST_DAY)
    assert "PASSED" in git("commit", "-am", "End sooner").stderr


@pytest.mark.parametrize(
    ("arguments", "cause"),
    [
        (["--base", "nonesuch"], "git knows no commit 'nonesuch'"),
        (["--base=--output=x"], "git knows no commit"),
        (["--base", "HEAD", "nowhere"], "no such folder"),
        (["--base", "HEAD", "rules", "rules"], "give two folders"),
        (["rules"], "give two folders"),
        (["rules", "."], "no rulebook.toml"),
        (["rules", "rules", "--jobs", "0"], "number of jobs"),
    ],
)
def test_what_cannot_be_judged_is_exit_2(yobine, git, arguments, cause):
    done = yobine("gate", *arguments)
    assert (done.returncode, cause in done.stderr, done.stdout) == (2, True, "")


def test_a_malformed_table_is_annotated_and_named_in_its_commit(yobine, git, edit):
    edit(LIMITS, "200,50,5", "200,fifty,5")
    done = yobine("gate", "--base", "HEAD", "--github")
    assert (done.returncode, done.stdout.split("::")[1]) == (
        *(2, f"error file=rules/{LIMITS},line=3,title=yobine bad input"),
    )
    git("commit", "-qam", "Break it")
    assert f"HEAD:rules/{LIMITS}:3: width" in yobine("gate", "--base", "HEAD").stderr


def test_outside_text_stays_text():
    hostile = r"<img src=x> [a](http://b) @all #1 `c` | *d* 100%\n::error::e\u001b[2J"
    entry = f'[[facts.x]]\nfrom = 2027-01-04\nuse = "{hostile}"\nevidence = "reading"\nnote = "x"\n'
    report = judged(built_in(), changed(built_in(), "venues/tokyo.toml", "", entry))
    (heading,) = (line for line in gate_markdown.of_a_gate(report).split("\n") if "img" in line)
    bare = re.sub(r"\\.|<!---->", " ", heading.strip("*"))
    assert not re.search(r"[<>\[\]`|*\x1b]|@all|#1|://", bare)
    (command,) = annotations.of_a_gate(report, Path("a,b"))
    assert "\n" not in command and "100%25%0A::error" in command and "file=a%2Cb/" in command


def test_diff_writes_the_same_account(yobine, tmp_path):
    done = yobine("diff", "2009-12-30", "2010-01-04", "--venue", "nagoya", "--markdown", "d.md")
    (shown,) = re.findall(r"```text\n(Ticks.*?)```", (ROOT / "docs/gate.md").read_text(), re.S)
    assert (done.returncode, shown in done.stdout) == (0, True)
    row = "| over 2,000, up to 3,000 | 5 → 1, finer | none | 800 prices, 2,001 to 2,999 |"
    assert row in (tmp_path / "d.md").read_text()

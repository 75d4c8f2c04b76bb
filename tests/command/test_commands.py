"""The command as its users meet it: output, files and exit status."""

import json
import os
import pty
import shlex
import subprocess
import sys
from contextlib import suppress
from pathlib import Path

import pytest

NAIVE = [sys.executable, str(Path(__file__).parents[1] / "support/naive.py")]
NAGOYA = ["--venue", "nagoya", "--date", "2010-01-04"]
SERVE = [sys.executable, "-m", "yobine", "serve"]


def test_band_prints_the_answer_its_working_and_its_source(yobine):
    done = yobine("band", "2,999", *NAGOYA)
    assert done.returncode == 0
    assert "3,500   2,999 + 500 = 3,499, raised to the tick" in done.stdout
    assert "Nagoya Stock Exchange, 2009-06-30" in done.stdout
    assert "II.2(2), annex 2" in done.stdout
    assert "\x1b" not in done.stdout + done.stderr


@pytest.mark.parametrize(
    ("arguments", "fields"),
    [
        (["band", 2999, "--json"], {"lower": "2499", "upper": "3500", "step": "50"}),
        (["band", 100, "--widen-lower", 2, "--json", "-"], {"lower": "1", "upper": "150"}),
        (["tick", 3001, "--json"], {"tick": "5", "on_grid": False}),
        (["step", 700, "--json"], {"step": "15"}),
    ],
)
def test_a_look_up_as_json(yobine, arguments, fields):
    report = json.loads(yobine(*arguments, *NAGOYA).stdout)
    assert report.items() >= (fields | {"format": 1}).items()
    assert report["tables"][0]["values"]["sources"][0]["publisher"] == "Nagoya Stock Exchange"


def test_japanese_sources_do_not_break_an_ascii_terminal(yobine):
    done = yobine("step", 700, *NAGOYA, env=os.environ | {"PYTHONIOENCODING": "ascii"})
    assert (done.returncode, "renewal step  15" in done.stdout) == (0, True)


@pytest.mark.parametrize(
    ("arguments", "cause"),
    [
        (["band", "lots", *NAGOYA], "'lots' is not a price"),
        (["band", 3001, *NAGOYA], "between 3,000 and 3,005"),
        (["tick", 1, "--venue", "osaka", "--date", "2010-01-04"], "nagoya (2003-01-06 to 2027"),
        (["tick", 1, "--venue", "tokyo", "--date", "4 Jan"], "write YYYY-MM-DD"),
        (["tick", 1, "--venue", "tokyo"], "--date"),
        (["serve", "--rules", "nowhere"], "nowhere: no rulebook.toml"),
        (["prove", "--only", "perpetual_motion"], "no theorem or witness"),
        (["prove", "--timeout", "nan"], "timeout is above 0"),
        (["prove", "--json", "no/such/folder.json"], "no/such/folder.json: cannot be written"),
        (["prove", "--json", "."], "is a folder"),
        (["certify", *NAGOYA], "COMMAND"),
        (["certify", *NAGOYA, "--json", "./engine", "its.toml"], "needs -- COMMAND"),
        (["certify", *NAGOYA, "--", "node engine.js"], "No shell is used"),
        (["certify", *NAGOYA, "--", "no-such-engine"], "cannot start no-such-engine"),
        (["certify", *NAGOYA[:3], "2010-01-03", "--", *SERVE], "not a business day"),
        (["replay", "nowhere.jsonl"], "nowhere.jsonl: No such file"),
        (["certify", *NAGOYA, "--case", "nonesuch", "--", *SERVE], "no case matches"),
        (["certify", *NAGOYA, "--tick-table", "fine", "--", *SERVE], "fine from 2014-01-14"),
    ],
)
def test_what_cannot_run_says_why_and_exits_2(yobine, arguments, cause):
    done = yobine(*arguments)
    assert done.returncode == 2
    assert cause in done.stderr


def test_an_exported_rulebook_is_edited_and_used_to_look_up_and_prove(yobine, tmp_path):
    assert yobine("rules", "export", "mine").returncode == 0
    table = tmp_path / "mine/limits/2010.csv"
    table.write_text(table.read_text().replace("\n3000,500,50\n", "\n3000,390,50\n"))

    band = yobine("band", 2000, *NAGOYA, "--rules", "mine", "--json")
    assert json.loads(band.stdout)["upper"] == "2390"

    assert "From an edited rulebook" in yobine("band", 2000, *NAGOYA, "--rules", "mine").stdout

    proof = yobine("prove", "--rules", "mine", "--only", "width_never", "--json", "proof.json")
    assert proof.returncode == 1
    assert "smallest counterexample: base = 1,500 yen; higher = 2,000 yen" in proof.stdout
    report = json.loads((tmp_path / "proof.json").read_bytes())
    assert (report["format"], report["ok"], report["complete"]) == (1, False, False)


@pytest.mark.parametrize(
    ("file", "old", "new", "case"),
    [
        pytest.param(
            "venues/nagoya.toml",
            "use = 30\n",
            "use = 40\n",
            "halts/trading-restarts-a-set-time-after-the-news/up",
            id="a variant",
        ),
        pytest.param(
            "limits/2010.csv",
            "\n3000,500,50\n",
            "\n3000,390,50\n",
            "band/general/2000",
            id="a table",
            marks=pytest.mark.long,  # most of the solver's cases must be found again
        ),
    ],
)
def test_an_edited_rulebook_is_served_and_certified_against(yobine, edit, file, old, new, case):
    mine = "--rules", edit(file, old, new)
    certify = ["certify", *NAGOYA, "--strict", "--case", case]
    assert yobine(*certify, "--", *SERVE, *mine).returncode == 1
    assert yobine(*certify, *mine, "--", *SERVE, *mine).returncode == 0


def test_export_fills_an_empty_folder_and_overwrites_nothing(yobine, tmp_path):
    assert yobine("rules", "export", ".").returncode == 0
    (tmp_path / "limits/2010.csv").write_text("my edit")
    assert yobine("rules", "export", ".").returncode == 2
    assert (tmp_path / "limits/2010.csv").read_text() == "my edit"


def test_a_report_that_cannot_be_made_leaves_the_old_one(yobine, tmp_path):
    (tmp_path / "proof.json").write_text("old")
    assert yobine("prove", "--rules", "nowhere", "--json", "proof.json").returncode == 2
    assert [file.read_text() for file in tmp_path.iterdir()] == ["old"]


@pytest.mark.parametrize(
    ("place", "ending"),
    [
        pytest.param(
            ["--venue", "jasdaq", "--date", "2003-05-06"],
            "CONFORMS in market_making, order_views, maker_controls, maker_rules"
            " (for general ticks); claimed but not checked: tick, band, itayose, matching,"
            " market_orders, amend, order_checks, trading_day, halts, next_day, base_price,"
            " special_bases, short_sale, short_selling, short_flags, buyback, distribution,"
            " window, eligibility\n",
            id="jasdaq",
        ),
        pytest.param(
            NAGOYA,
            "short_flags, distribution, window, eligibility (for general ticks); claimed but not"
            " checked: buyback, market_making, order_views, maker_controls, maker_rules\n",
            id="nagoya",
            marks=pytest.mark.long,  # `make demo` certifies it at an auction
        ),
    ],
)
def test_the_reference_engine_conforms_and_the_run_leaves_nothing_behind(
    yobine, tmp_path, place, ending
):
    done = yobine("certify", *place, "--strict", "--json", "out.json", "--", *SERVE, "--check")
    assert (done.returncode, done.stderr) == (0, "")
    assert done.stdout.endswith(ending)
    assert json.loads((tmp_path / "out.json").read_bytes())["verdict"] == "conforms"
    assert [file.name for file in tmp_path.iterdir()] == ["out.json"]


def test_a_failure_shows_the_case_the_clause_and_a_command_that_repeats_it(yobine):
    options = ["--case", "amend/random", "--seed", 5]
    done = yobine("certify", *NAGOYA, *options, "--", *NAIVE, "reduction_loses_priority")
    assert done.returncode == 1
    for part in ("Breaks amend.priority", "3.2.3, Modification Flag", "expected", "received"):
        assert part in done.stdout
    rerun = shlex.split(done.stdout.partition("rerun: ")[2].splitlines()[0])
    again = yobine(*rerun[1:], env=os.environ | {"CI": "true", "PYTHONHASHSEED": "1"})
    assert (again.returncode, again.stdout) == (1, done.stdout)


def test_json_after_the_double_dash_belongs_to_the_engine(yobine):
    done = yobine("certify", *NAGOYA, "--case", "tick/general/1", "--json", "--", *NAIVE, "--json")
    assert json.loads(done.stdout)["command"][-1] == "--json"


def test_what_an_engine_says_cannot_steer_the_terminal(yobine):
    hello = json.dumps({"name": "\x1b[2J\nCONFORMS", "capabilities": ["\x1b]0;x\a", "tick"]})
    source = f"import sys; input(); print({hello!r}, flush=True); input(); sys.exit('\\x1b[1m')"
    done = yobine("certify", *NAGOYA, "--", sys.executable, "-c", source)
    assert done.returncode == 2
    assert "\x1b" not in done.stdout + done.stderr
    assert "\nCONFORMS" not in done.stdout


@pytest.mark.parametrize(
    ("arguments", "status"),
    [
        (["band", "2999", *NAGOYA], 0),
        (["band", "2999", *NAGOYA, "--json"], 0),
        (["certify", *NAGOYA, "--case", "band/general/499", "--", *NAIVE, "stale_steps"], 1),
    ],
)
def test_a_reader_that_has_left_does_not_change_the_exit_status(arguments, status):
    reader, writer = os.pipe()
    os.close(reader)
    command = [sys.executable, "-m", "yobine", *arguments]
    done = subprocess.run(command, stdout=writer, stderr=subprocess.PIPE)
    os.close(writer)
    assert (done.returncode, done.stderr) == (status, b"")


def test_a_malformed_reply_is_shown_with_its_cause(yobine):
    hello = json.dumps({"capabilities": ["tick"]})
    source = f"import sys; input(); print({hello!r}, flush=True)\n"
    source += """for _ in sys.stdin: print('{"tick": 1}', flush=True)"""
    done = yobine(
        "certify", *NAGOYA, "--case", "tick/general/1", "--", sys.executable, "-c", source
    )
    assert (done.returncode, "malformed: 'on_grid' is missing" in done.stdout) == (1, True)


def test_cases_are_listed_by_id(yobine):
    assert "band/general/1500" in yobine("cases", "list", *NAGOYA).stdout.splitlines()


def test_a_terminal_gets_progress_and_colour():
    ours, theirs = pty.openpty()
    command = [sys.executable, "-m", "yobine", "prove", "--only", "tick_never_shrinks"]
    environment = {"TERM": "xterm", "COLUMNS": "120"}
    with subprocess.Popen(command, stdout=theirs, stderr=theirs, env=environment):
        os.close(theirs)
        screen = b""
        with suppress(OSError):  # how Linux reports the end
            while chunk := os.read(ours, 4096):
                screen += chunk
    os.close(ours)
    assert b"/7" in screen  # an obligation for each tick table
    assert b"\x1b[32m  proved" in screen


def test_serving_and_looking_up_load_neither_z3_nor_hypothesis(yobine):
    for arguments in (["serve"], ["band", 2999, *NAGOYA]):
        done = yobine(*arguments, input="", env=os.environ | {"PYTHONPROFILEIMPORTTIME": "1"})
        loaded = {line.rpartition("|")[2].strip() for line in done.stderr.splitlines()}
        assert "yobine_spec.ticks" in loaded
        assert not loaded & {"z3", "hypothesis"}

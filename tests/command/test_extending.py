"""The changes in docs/extending.md are all that it takes."""

import json
import os
import re
import shutil
import subprocess
import sys
from pathlib import Path

from yobine_spec.rulebook.files import BUILTIN

ROOT = Path(__file__).parents[2]
SOURCES = "spec", "reference_impl", "proofs", "conformance", "cli"
ERA, CAPABILITY = re.findall(
    r"```diff\n(.*?)```", (ROOT / "docs/extending.md").read_text("utf-8"), re.DOTALL
)
YOBINE = sys.executable, "-m", "yobine"


def changed(folder, diff):
    """Runs the command from a copy of the source. A hunk that has no context is appended."""
    for source in SOURCES:
        shutil.copytree(ROOT / source, folder / source)
    for name, hunks in re.findall(r"^--- (\S+)\n((?:(?!--- ).*\n)*)", diff, re.M):
        text = (folder / name).read_text("utf-8")
        for lines in (hunk.splitlines(keepends=True) for hunk in hunks.split("@@\n")):
            old, new = ("".join(one[1:] for one in lines if one[0] != sign) for sign in "+-")
            assert not old or text.count(old) == 1, old
            text = text.replace(old, new) if old else f"{text}\n{new}"
        (folder / name).write_text(text, "utf-8")
    path = os.pathsep.join(str(folder / source) for source in SOURCES)
    options = {"env": os.environ | {"PYTHONPATH": path}, "capture_output": True, "text": True}
    return lambda *words, input="": subprocess.run([*YOBINE, *words], input=input, **options)


def answer_to_an_ioc(run, venue, day, *options):
    start = {"op": "start", "venue": venue, "date": day, "base": "500", "lot": 100}
    order = {"op": "order", "time": "09:01:00", "id": "a", "side": "buy", "price": "500"}
    order |= {"qty": 100, "participant": "A", "entry": "manual", "condition": "ioc"}
    done = run("serve", *options, input=f"{json.dumps(start)}\n{json.dumps(order)}\n")
    return [event["event"] for event in json.loads(done.stdout.splitlines()[1])["events"]]


def test_an_era(tmp_path):
    run = changed(tmp_path, ERA)
    assert answer_to_an_ioc(run, "nagoya", "2027-01-04") == ["accepted", "expired"]
    assert answer_to_an_ioc(run, "nagoya", "2026-12-30") == ["rejected"]
    assert answer_to_an_ioc(run, "tokyo", "2027-01-04") == ["rejected"]
    # A rulebook that was stored before there was such a field.
    assert answer_to_an_ioc(run, "nagoya", "2027-01-04", "--rules", BUILTIN) == ["rejected"]
    page = run("rules", "html", "--venue", "nagoya", "--date", "2027-01-04").stdout
    assert "Ioc at the open: no → <b>yes</b>" in page


ROUNDS_UP = """
import math, yobine
class Engine(yobine.Adapter):
    capabilities = ["trigger"]
    def trigger(self, ask):
        return {"price": math.ceil(ask.base * 9 / 10)}
Engine().serve()
"""


def test_a_capability(tmp_path):
    run = changed(tmp_path, CAPABILITY)
    certify = "certify", "--venue", "sapporo", "--date", "2026-01-05", "--case", "trigger"
    right = run(*certify, "--", *YOBINE, "serve")
    assert right.returncode == 0 and re.search(r"trigger +passed", right.stdout), right
    wrong = run(*certify, "--html", tmp_path / "page.html", "--", sys.executable, "-c", ROUNDS_UP)
    assert wrong.returncode == 1, wrong
    # Nine tenths of 289 is 260.1.
    assert re.search(
        r"Breaks short.trigger.*expected +price 260.*received +price 261", wrong.stdout, re.S
    )
    assert "The short-sale trigger" in (tmp_path / "page.html").read_text("utf-8")

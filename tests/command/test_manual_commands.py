"""Every command in the manual is run as it is written, and prints what is shown under it."""

import os
import re
import shlex
import shutil
import subprocess
import sys
from pathlib import Path

import pytest

from yobine.command import command_for
from yobine.commands.options import prepared

ROOT = Path(__file__).parents[2]
PAGES = [*ROOT.glob("README*.md"), *sorted(ROOT.glob("docs/*.md"))]
_BLOCK = re.compile(r"```sh\n(.*?)```\n(?:\n```text\n(.*?)```)?", re.DOTALL)

# `.ci/run` does each of these, or the like, in a step of its own.
ELSEWHERE = "make ", "pip ", "python3 -m venv", "python examples/ordermatch.py"
# Narrowed, since `make demo` runs both in full.
NARROWED = {
    "yobine prove": "--only tick_never_shrinks",
    "yobine certify": "--case matching/trade-is-at-the-resting-price",
}
# What the manual leaves to its reader.
READERS_OWN = {
    "ticks.txt": "09:00:00,x,500,100\n09:00:05,x,501,200\n",
    "mine.py": "from yobine.claims import *\n\n@theorem(tick_size)\n"
    "def tick_never_shrinks_to_nothing(ticks: TickTable, price: Price) -> bool:\n"
    '    """Positive."""\n    assume(price > 0)\n    return tick_size(ticks, price) > 0\n',
}


def blocks_of(page):
    """But for the long example that test_gate_command runs."""
    return [one for one in _BLOCK.findall(page.read_text("utf-8")) if "propose.sh" not in one[0]]


def lines_of(block):
    return block.replace("\\\n", " ").splitlines()


def set_up(folder, page):
    shutil.copytree(ROOT / "examples", folder / "examples", ignore=shutil.ignore_patterns("node_*"))
    guide, rulebook = (
        (ROOT / "docs" / n).read_text("utf-8") for n in ("connect.md", "rulebook.md")
    )
    files = READERS_OWN | {
        "adapter.py": re.search(r"```python\n(.*?)```", guide, re.DOTALL)[1],
        "notice.md": re.search(r"\| 株価.*?\n\n", rulebook, re.DOTALL)[0],
    }
    for name, text in files.items():
        (folder / name).write_text(text, "utf-8")
    if page.name == "rulebook.md":
        write_an_annex(folder / "annex.xlsx")
    if page.name == "gate.md":
        git = "git -c user.name=test -c user.email=test@example.org"
        copies = "yobine rules export old && cp -r old new && cp -r old rules"
        done = run(f"{copies} && git init -qb main && git add rules && {git} commit -qm a", folder)
        assert done.returncode == 0, done.stderr


def write_an_annex(file):
    from openpyxl import Workbook

    book = Workbook()
    rows = [
        ("基準値段", "制限値幅", None, "更新値幅", None),
        (None, "現行", "改正案", "現行", "改正案"),
        ("1,000円 未満", 100, 150, 10, 15),
        ("1,000円 以上", 200, 300, 20, 30),
    ]
    for row in rows:
        book.active.append(row)
    book.save(file)


def run(line, folder):
    path = f"{Path(sys.executable).parent}{os.pathsep}{os.environ['PATH']}"
    environment = os.environ | {"PATH": path, "EDITOR": "true"}
    return subprocess.run(
        ["sh", "-c", line], cwd=folder, env=environment, capture_output=True, encoding="utf-8"
    )


def check_parses(line):
    """For an engine at an address, which test_tcp and test_fix set up for themselves."""
    words = prepared(shlex.split(line)[1:])
    command_for(words).commands[words[0]].make_context(words[0], words[1:])


@pytest.mark.parametrize("page", list(filter(blocks_of, PAGES)), ids=lambda page: page.name)
def test_the_commands_of(page, tmp_path):
    set_up(tmp_path, page)
    for block, shown in blocks_of(page):
        printed = ""
        for line in (line for line in lines_of(block) if not line.startswith(ELSEWHERE)):
            if " --tcp " in line or " --fix " in line:
                check_parses(line)
                continue
            for command, narrower in NARROWED.items():
                line = line.replace(command, f"{command} {narrower}")
            done = run(line, tmp_path)
            assert done.returncode == ("# exits 1" in line), (line, done.stdout, done.stderr)
            printed += done.stdout
        assert shown in printed


def test_each_make_target_that_is_named_exists():
    named = {
        t for p in PAGES for t in re.findall(r"(?:`|^)make ([a-z-]+)", p.read_text("utf-8"), re.M)
    }
    assert named <= set(re.findall(r"^([a-z-]+):", (ROOT / "Makefile").read_text("utf-8"), re.M))

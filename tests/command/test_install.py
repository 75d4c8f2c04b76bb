"""Installed outside the checkout, with only the declared dependencies."""

import subprocess
import sys
import tomllib
from pathlib import Path

import pytest

ROOT = Path(__file__).parents[2]
PIP = sys.executable, "-m", "pip", "-q"

pytestmark = pytest.mark.install


def run(*command, cwd):
    done = subprocess.run(list(map(str, command)), cwd=cwd, capture_output=True, text=True)
    assert done.returncode == 0, done.stdout + done.stderr
    return done.stdout


@pytest.fixture(scope="module")
def wheels(tmp_path_factory):
    """Ours, and all that it and its build declare. The index is slow to read, so both share."""
    folder = tmp_path_factory.mktemp("wheels")
    run(sys.executable, "-m", "hatchling", "build", "-t", "wheel", "-d", folder, cwd=ROOT)
    project = tomllib.loads((ROOT / "pyproject.toml").read_text(encoding="utf-8"))
    run(*PIP, "wheel", *folder.glob("*.whl"), *project["build-system"]["requires"], cwd=folder)
    return folder


@pytest.mark.parametrize("source", ["wheel", "git"])
def test_prove_and_certify(tmp_path, wheels, source):
    (target,) = wheels.glob("yobine-*.whl") if source == "wheel" else [f"git+{ROOT.as_uri()}"]
    run(sys.executable, "-m", "venv", "--without-pip", "venv", cwd=tmp_path)
    python, yobine = tmp_path / "venv/bin/python", tmp_path / "venv/bin/yobine"
    install = ["install", "--no-compile", "--no-index", "--find-links", wheels, target]
    run(*PIP, "--python", python, *install, cwd=tmp_path)

    where = run(python, "-c", "import yobine_spec; print(yobine_spec.__file__)", cwd=tmp_path)
    assert Path(where.strip()).is_relative_to(tmp_path)
    # Enough to need the rulebook, the rules' source text and every dependency.
    claims = ["--only", "band_brackets", "--only", "no_trade_leaves"]
    assert "2 of 2 theorems proved" in run(yobine, "prove", *claims, cwd=tmp_path)
    assert "自店優先" in run(
        yobine, "rules", "html", "--venue", "jasdaq", "--date", "2003-05-06", cwd=tmp_path
    )
    options = ["--venue", "nagoya", "--date", "2010-01-04", "--case", "halts"]
    assert "halts          passed" in run(
        yobine, "certify", *options, "--", yobine, "serve", cwd=tmp_path
    )

import gc
import os
import shutil
import subprocess
import sys

import pytest
from hypothesis import HealthCheck, settings

from yobine_spec.rulebook.files import BUILTIN, load_rulebook

settings.register_profile(
    "yobine", deadline=None, derandomize=True, suppress_health_check=list(HealthCheck)
)
settings.load_profile("yobine")

# Containers often set this. The tests' engines would inherit it, and a missing flush would pass.
os.environ.pop("PYTHONUNBUFFERED", None)


def pytest_collection_finish():
    # Most of the heap lasts the whole run, and the collector would keep going over it.
    gc.freeze()
    gc.set_threshold(50_000)


@pytest.fixture(scope="session")
def scripts_so_far():
    from support.shared_scripts import SharedScripts  # loads the whole certifier

    return SharedScripts()


@pytest.fixture
def shared_scripts(scripts_so_far, monkeypatch):
    scripts_so_far.install(monkeypatch)


@pytest.fixture(scope="session")
def rulebook():
    return load_rulebook()


@pytest.fixture
def folder(tmp_path):
    """A copy of the built-in rulebook."""
    return shutil.copytree(BUILTIN, tmp_path / "rules")


@pytest.fixture
def edit(folder):
    def edit(name, old, new):
        text = (folder / name).read_text(encoding="utf-8")
        assert old in text
        (folder / name).write_text(text.replace(old, new, 1), encoding="utf-8")
        return folder

    return edit


@pytest.fixture
def yobine(tmp_path):
    """Runs the command in an empty folder, and insists that it prints no traceback."""

    def run(*arguments, **options):
        command = [sys.executable, "-m", "yobine", *map(str, arguments)]
        done = subprocess.run(
            command, capture_output=True, encoding="utf-8", cwd=tmp_path, timeout=300, **options
        )
        assert "Traceback" not in done.stderr
        return done

    return run

"""Wall-clock time of gating an edit to one cell of the built-in rulebook, from a cold process."""

import statistics
import subprocess
import sys
import time
from pathlib import Path
from shutil import copytree
from tempfile import TemporaryDirectory

from yobine_spec.rulebook.files import BUILTIN

# The limits of 2010 are paired with five tick tables, so an edit to them reproves the most.
EDITS = {
    "a step of 2010": ("limits/2010.csv", "5000,700,70", "5000,700,80", 0),
    "a width of 2010, refuted": ("limits/2010.csv", "5000,700,70", "5000,701,70", 1),
    "a step before 2010": ("limits/pre-2010.csv", "5000,500,50", "5000,500,60", 0),
    "a general tick": ("ticks/general-2010.csv", "5000,5", "5000,10", 0),
    "a general tick, refuted": ("ticks/general-2010.csv", "5000,5", "5000,7", 1),
    "a fine tick": ("ticks/fine-2015.csv", "3000,0.5", "3000,1", 0),
    "a closing time": ("venues/tokyo.toml", "15:30:00", "16:00:00", 0),
}
RUNS = 3


def seconds(new: Path, status: int) -> float:
    command = [sys.executable, "-m", "yobine", "gate", str(BUILTIN), str(new)]
    start = time.perf_counter()
    done = subprocess.run(command, capture_output=True)
    if done.returncode != status or b"EQUIVALENT" in done.stdout:
        sys.exit(f"the gate did not judge the edit as expected: {done}")
    return time.perf_counter() - start


def main() -> None:
    for name, (file, old, new, status) in EDITS.items():
        with TemporaryDirectory() as scratch:
            edited = copytree(BUILTIN, Path(scratch, "rules")) / file
            edited.write_text(edited.read_text("utf-8").replace(old, new, 1), "utf-8")
            times = [seconds(Path(scratch, "rules"), status) for _ in range(RUNS)]
        print(
            f"{name:<30} {statistics.median(times):6.2f} s  ({min(times):.2f} to {max(times):.2f})"
        )


if __name__ == "__main__":
    main()

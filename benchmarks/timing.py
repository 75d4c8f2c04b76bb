"""What the benchmarks share. Run by itself, it describes the machine."""

import os
import platform
import re
import statistics
import subprocess
import sys
import time
from collections.abc import Callable
from pathlib import Path

YOBINE = [sys.executable, "-m", "yobine"]


def machine() -> str:
    about = Path("/proc/cpuinfo")
    model = re.search(r"model name\s*: (.*)", about.read_text() if about.exists() else "")
    processor = model[1] if model else platform.machine()
    return f"Python {platform.python_version()} on {os.cpu_count()} cores of {processor}"


def seconds_of(arguments: list[str], input: bytes = b"", status: int = 0) -> float:
    """Of one `yobine` command, from a cold process to its exit."""
    start = time.perf_counter()
    done = subprocess.run([*YOBINE, *arguments], input=input, capture_output=True)
    elapsed = time.perf_counter() - start
    # A gate that saw no edit would look fast.
    if done.returncode != status or b"EQUIVALENT" in done.stdout:
        sys.exit(f"the command did not do what was to be timed: {done}")
    return elapsed


def report(name: str, run: Callable[[], float], *, runs: int, most: float) -> None:
    times = [run() for _ in range(runs)]
    median = statistics.median(times)
    spread = f"({min(times):.2f} to {max(times):.2f})"
    print(f"  {name:<38} {median:6.2f} s {spread:<17} {against(f'{most:g} s', median <= most)}")


def against(target: str, is_met: bool) -> str:
    return f"target {target}: {'met' if is_met else 'MISSED'}"


if __name__ == "__main__":
    print(machine())

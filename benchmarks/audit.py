"""Time `yobine audit` on one core, and take its peak memory. With --long, up to 10 million rows."""

import json
import subprocess
import sys
import time
from collections.abc import Iterable, Iterator
from pathlib import Path
from tempfile import TemporaryDirectory

import audit_files as made
from audit_files import FIRST_DAY, Line
from timing import YOBINE, against

_HEADING, _END = {"op": "log", "format": 1}, {"op": "end"}
_ANSWERS = "accepted", "cancelled", "rejected", "expired"


# A child's peak memory begins at its parent's, so the command is started by a small one.
_LAUNCHER = (
    "import resource, subprocess, sys; status = subprocess.call(sys.argv[1:]);"
    " print(resource.getrusage(resource.RUSAGE_CHILDREN).ru_maxrss, file=sys.stderr);"
    " sys.exit(status)"
)


def measure(label: str, file: Path, *options: str) -> None:
    command = [*YOBINE, "audit", str(file), "--venue", "tokyo", *options]
    began = time.perf_counter()
    done = subprocess.run(
        [sys.executable, "-c", _LAUNCHER, *command, "--json"], capture_output=True, check=True
    )
    seconds, (report,) = time.perf_counter() - began, json.loads(done.stdout)["files"]
    rows, megabytes = report["rows"], int(done.stderr) // 1024
    # A replay that gave up early would look fast.
    assert not (report["skipped"] or report["checks"].get("replay", {}).get("cannot_tell"))
    figures = f"{rows:>12,} rows {seconds:7.1f} s {rows / seconds:>9,.0f} a second"
    least = 200_000 if report["content"] == "daily_prices" else 100_000
    target = against(f"{least:,} in 500 MB", rows / seconds >= least and megabytes < 500)
    print(f"  {label:44}{figures} {megabytes:>4} MB  {target}", flush=True)


def written(file: Path, parts: Iterable[str]) -> Path:
    with file.open("w", encoding="utf-8") as stream:
        stream.writelines(parts)
    return file


def repeated(day: str, count: int) -> Iterator[str]:
    return (day.replace(str(FIRST_DAY), str(date)) for date in made.business_days(FIRST_DAY, count))


def time_logs(file: Path, day: list[Line], days: int) -> None:
    ends = made.as_json_lines([_HEADING]), made.as_json_lines([_END])
    written(file, (ends[0], *repeated(made.as_json_lines(day), days), ends[1]))
    measure("log as recorded, JSON Lines", file, "--jobs", "1")


def time_other_forms(file: Path, day: list[Line]) -> None:
    measure("  the same in two processes", file, "--jobs", "2")
    rows = (
        made.csv_header(),
        made.as_csv([_HEADING]),
        *repeated(made.as_csv(day), 2),
        made.as_csv([_END]),
    )
    measure("log as recorded, CSV", written(file, rows), "--jobs", "1")
    bare = made.as_json_lines(line for line in day if line.get("event") not in _ANSWERS)
    measure(
        "log of only requests and trades, JSON Lines",
        written(file, repeated(bare, 4)),
        "--jobs",
        "1",
    )
    starts = (
        f"{FIRST_DAY},{line['issue']},{line['base']},{line['lot']}\n"
        for line in day
        if "base" in line
    )
    actions = written(file.with_name("actions"), ("date,issue,base,lot\n", *starts))
    measure("log in FIX", written(file, made.as_fix(day)), "--jobs", "1", "--actions", str(actions))
    trades = [line for line in day if line.get("event") == "trade"]
    sales = "".join(
        f"{FIRST_DAY},{t['time']},{t['issue']},{t['price']},{t['qty']}\n" for t in trades
    )
    measure(
        "time and sales",
        written(file, ("date,time,code,price,qty\n", *repeated(sales, 10))),
        "--jobs",
        "1",
    )


def main() -> None:
    print("Auditing")
    is_long = "--long" in sys.argv
    with TemporaryDirectory() as folder:
        file, day = Path(folder, "file"), list(made.market_day())
        time_logs(file, day, 2)
        time_other_forms(file, day)
        for days in (10, 19) if is_long else ():
            time_logs(file, day, days)
        for days in (500, 1_250, 2_500) if is_long else (500,):
            written(file, made.daily_prices(4_000, days))
            measure("daily prices of 4,000 issues", file, "--jobs", "1")


if __name__ == "__main__":
    main()

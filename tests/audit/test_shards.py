"""However and wherever the work is divided, the report is the same; and lost work is no pass."""

import os
import signal
import tracemalloc

import pytest
from distributed import LocalCluster

import yobine
from support.planting import FAULTS, market_log
from support.trading import json_lines, order, start, table
from yobine_conformance.audit import planning, runners, work
from yobine_conformance.audit.files import batches
from yobine_conformance.audit.job import Job


@pytest.fixture
def files(tmp_path, monkeypatch):
    """With findings of every kind, in several issues."""
    monkeypatch.setattr(planning, "_BYTES_TO_A_SHARD", 1)
    logs = [market_log() for _ in FAULTS]
    for plant, lines in zip(FAULTS, logs, strict=True):
        plant(lines)
    days = (
        f"2012-06-{day:02},{code},1000,{1000 + day * code * 9},990,1000\n"
        for day in range(1, 30)
        for code in range(7)
    )
    trades = (
        f"2012-06-0{4 + n // 40},10:00:{n % 40:02},{n % 3},{1000 + n % 7 * 9}\n" for n in range(120)
    )
    texts = {
        "log.jsonl": "junk\n"
        + json_lines(line for lines in logs for line in (*lines, {"op": "end"})),
        "log.csv": table(logs[0]),
        "daily.csv": "date,code,open,high,low,close\n2002-12-30,1,9,9,9,9\njunk\n" + "".join(days),
        "sales.csv": "date,time,code,price\n" + "".join(trades) + "junk\n",
    }
    for name, text in texts.items():
        (tmp_path / name).write_text(text)
    return [tmp_path / name for name in texts]


def test_local_processes_give_one_result(files):
    for file in files:
        alone = yobine.audit(file, max_findings=3)
        assert alone.verdict == "violation"
        assert (
            yobine.audit(file, max_findings=3, jobs=2)
            == yobine.audit(file, max_findings=3, jobs=5)
            == alone
        )


def test_the_order_in_which_issues_are_taken_changes_nothing(files, monkeypatch):
    usual = yobine.audit(files)
    monkeypatch.setattr(batches, "_PAGE", 1)
    monkeypatch.setattr(batches, "_PAGES_TO_A_WINDOW", 1)
    assert yobine.audit(files) == usual


def test_only_the_first_findings_are_kept_and_all_are_counted(files):
    (few,), (every,) = (yobine.audit(files[0], max_findings=most).files for most in (2, 100))
    assert few.findings[:2] == every.findings[:2] and few.checks == every.checks
    assert (few.unlisted, every.unlisted) == ({"violation": 3}, {})


def die(*_):
    os.kill(os.getpid(), signal.SIGKILL)


def test_a_process_that_dies_leaves_the_audit_incomplete(files, monkeypatch):
    files[0].write_text(json_lines([*market_log(), {"op": "end"}]))
    assert yobine.audit(files[0], jobs=2).verdict == "conforms"
    monkeypatch.setattr(
        runners, "run", lambda shard, rules: (die if shard.index else work.run)(shard, rules)
    )
    report = yobine.audit(files[0], jobs=2)
    assert report.verdict == "incomplete" and "a worker process died" in report.files[0].error


def test_a_file_that_changes_meanwhile_is_incomplete(files, monkeypatch):
    def shortened(shard, rulebook):
        files[2].write_text(files[2].read_text().rpartition("2012-06-29,6")[0])
        return Job(shard, rulebook)

    monkeypatch.setattr(work, "Job", shortened)
    assert "changed while it was being read" in yobine.audit(files[2]).files[0].error


@pytest.mark.filterwarnings("ignore")
def test_dask_gives_the_same_result_and_no_pass_for_lost_work(files, folder, edit, monkeypatch):
    rules = edit("limits/2010.csv", "1500,300,30", "1500,200,30")
    options = {
        "n_workers": 2,
        "threads_per_worker": 1,
        "dashboard_address": None,
        "host": "127.0.0.1",
    }
    with LocalCluster(
        **options, scheduler_kwargs={"allowed_failures": 0}, silence_logs=50
    ) as cluster:
        address = cluster.scheduler_address
        assert yobine.audit(files, scheduler=address, jobs=9) == yobine.audit(files)
        edited = yobine.audit(files[2], rules=rules)
        assert yobine.audit(files[2], scheduler=address, jobs=None, rules=rules) == edited
        assert edited.files != yobine.audit(files[2]).files

        files[0].write_text(json_lines([*market_log(), {"op": "end"}]))
        monkeypatch.setattr(runners, "VERSION", "0.0")
        assert "a worker has yobine" in yobine.audit(files[0], scheduler=address).files[0].error
        monkeypatch.setattr(runners, "_run_on_a_worker", lambda *_, **__: os._exit(1))
        report = yobine.audit(files[0], scheduler=address)
        assert report.verdict == "incomplete" and "did not finish" in report.files[0].error


def test_memory_follows_the_open_book_and_not_the_length(tmp_path, monkeypatch):
    monkeypatch.setattr(batches, "_PAGES_TO_A_WINDOW", 1)

    def peak(count):
        lines = [start(time="09:00:00", last="1000")]
        for number in range(count):
            lines += (
                order("10:00:00", f"o{number}", "buy", 999, 100),
                {"op": "cancel", "time": "10:00:00", "id": f"o{number}"},
            )
        (tmp_path / "log").write_text(json_lines([*lines, {"op": "end"}]))
        tracemalloc.start()
        try:
            assert yobine.audit(tmp_path / "log").verdict == "conforms"
            return tracemalloc.get_traced_memory()[1]
        finally:
            tracemalloc.stop()

    peak(1)
    assert peak(12_000) < peak(4_000) + 200_000

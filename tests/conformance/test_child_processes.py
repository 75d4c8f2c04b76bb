"""Engines as real processes: adapters, and engines that break down."""

import os
import select
import signal
import subprocess
import sys
from concurrent.futures import ThreadPoolExecutor
from contextlib import closing
from datetime import date

import pytest

from yobine_conformance.certifying.certificate import Verdict
from yobine_conformance.certifying.certifier import certify
from yobine_conformance.certifying.plan import Plan
from yobine_conformance.links.child_process import ChildProcess

pytestmark = pytest.mark.usefixtures("shared_scripts")

HELLO = """
import os, subprocess, sys, time
input()
print('{"name": "e", "version": "1", "capabilities": ["tick"]}', flush=True)
input()
"""


def run(source, only=("tick/general",), timeout=30):
    command = (sys.executable, "-c", source)
    return certify(Plan(command, "sapporo", date(2020, 1, 6), only=only, timeout=timeout))


@pytest.mark.parametrize(
    ("source", "code"),
    [
        ("", "exited"),
        ("input(); print('Starting up')", "garbage"),
        ("input(); print('{}')", "bad_hello"),
        ("""input(); print('{"capabilities": "tick"}')""", "bad_hello"),
        (HELLO + "os.close(1); time.sleep(600)", "exited"),
        (HELLO + "os.write(1, b'\\xff\\n')", "garbage"),
        (HELLO + "print('[' * 100_000)", "garbage"),
        (HELLO + "while True: os.write(1, b'x' * 65_536)", "flood"),
        (HELLO + """os.write(1, b'{"tick":1,"on_grid":true}\\n' * 2); input()""", "extra_output"),
    ],
    ids=lambda value: value.removeprefix(HELLO)[:30],
)
def test_a_breakdown_is_named_and_never_certified(source, code):
    certificate = run(source)
    assert (certificate.verdict, certificate.error.code) == (Verdict.INCOMPLETE, code)
    assert all(result.status != "passed" for result in certificate.capabilities)


@pytest.mark.parametrize(
    "source",
    ["import time; time.sleep(600)", "import os\nwhile True: os.write(2, b'x' * 65_536)"],
    ids=["silent", "floods stderr"],
)
def test_an_engine_that_never_replies_times_out(source):
    assert run(source, timeout=0.3).error.code == "timeout"


def test_a_crash_shows_the_request_and_the_engines_last_words():
    error = run(HELLO + "sys.exit('out of cheese')").error
    assert (error.case, error.stderr) == ("tick/general/1", ("out of cheese",))
    assert [request.price for request in error.script] == [1]
    assert "status 1" in error.message


def test_a_crash_in_the_middle_of_a_line_shows_the_signal_and_the_half_line():
    error = run(HELLO + """os.write(1, b'{"tick":'); os.kill(os.getpid(), 9)""").error
    assert error.code == "exited"
    assert "signal 9" in error.message and """half a line: '{"tick":'""" in error.message


def test_a_second_line_after_the_last_reply_of_a_run_is_noticed():
    source = HELLO + """os.write(1, b'{"tick":1,"on_grid":true}\\n' * 2); input()"""
    assert run(source, only=("tick/general/1",)).error.code == "extra_output"


def test_another_answer_from_a_new_process_shows_its_last_words(tmp_path):
    source = f"""{HELLO}
again = os.path.exists({str(tmp_path / "ran")!r})
open({str(tmp_path / "ran")!r}, "w")
print("warm" if again else "cold", file=sys.stderr, flush=True)
print('{{"tick": %d, "on_grid": true}}' % (1 + again), flush=True)
"""
    error = run(source, only=("tick/general/1",)).error
    assert (error.code, error.stderr) == ("unrepeatable", ("warm",))


def test_a_long_request_and_a_long_log_do_not_wait_for_each_other():
    source = "import sys; sys.stderr.write('x' * 2**20); print(len(input()))"
    with closing(ChildProcess((sys.executable, "-c", source), timeout=30)) as engine:
        assert engine.exchange(b"y" * 200_000) == b"200000"


def test_the_engine_ends_when_the_command_is_told_to(tmp_path):
    os.mkfifo(pipe := tmp_path / "pipe")
    engine = f"import time; pipe = open({str(pipe)!r}, 'w'); time.sleep(600)"
    options = "--venue", "sapporo", "--date", "2020-01-06", "--timeout", "600"
    command = (
        sys.executable,
        "-m",
        "yobine",
        "certify",
        *options,
        "--",
        sys.executable,
        "-c",
        engine,
    )
    with subprocess.Popen(command) as certifier, pipe.open("rb") as reader:
        certifier.terminate()
        assert select.select([reader], [], [], 60)[0] and reader.read() == b""
    assert certifier.returncode == 128 + signal.SIGTERM


SIGNALLED = """
import os, signal, subprocess
from yobine.command import main
from yobine_conformance.links.child_process import ChildProcess

def telling(start):
    def told(self, *arguments, **options):
        start(self, *arguments, **options)
        print(self.pid, flush=True)
    return told

def after(function):
    def signalled(*arguments, **options):
        function(*arguments, **options)
        signal.raise_signal(signal.{name})
    return signalled

def before(function):
    return lambda *arguments: (signal.raise_signal(signal.{name}), function(*arguments))

signal.signal(signal.SIGINT, signal.default_int_handler)  # a background job ignores it
subprocess.Popen.__init__ = telling(subprocess.Popen.__init__)
{place} = {when}({place})
main()
"""


@pytest.mark.parametrize(
    ("ending", "when", "place"),
    [
        (signal.SIGTERM, "after", "subprocess.Popen.__init__"),
        (signal.SIGINT, "after", "subprocess.Popen.__init__"),
        (signal.SIGHUP, "after", "ChildProcess.__init__"),
        (signal.SIGTERM, "before", "ChildProcess.close"),
        (signal.SIGTERM, "before", "os.killpg"),
    ],
)
def test_the_engine_ends_at_whatever_moment_the_signal_comes(ending, when, place):
    certifier = sys.executable, "-c", SIGNALLED.format(name=ending.name, when=when, place=place)
    options = "certify", "--venue", "jasdaq", "--date", "2003-05-06", "--timeout", "0.1"
    done = subprocess.run([*certifier, *options, "--", "sleep", "600"], stdout=subprocess.PIPE)
    with pytest.raises(ProcessLookupError):
        os.kill(int(done.stdout), signal.SIGKILL)
    assert done.returncode == 128 + ending


def test_an_engine_can_be_run_from_another_thread():
    with ThreadPoolExecutor() as pool:
        assert pool.submit(run, "").result().error.code == "exited"


def test_a_command_that_does_not_exist():
    certificate = certify(Plan(("no such engine; true",), "sapporo", date(2020, 1, 6)))
    assert (certificate.ok, certificate.error.code) == (False, "not_started")


def test_what_an_engine_started_ends_with_it(tmp_path):
    """The engine's child holds the only writing end of a pipe, which closes when it ends."""
    os.mkfifo(pipe := tmp_path / "pipe")
    with os.fdopen(os.open(pipe, os.O_RDONLY | os.O_NONBLOCK), "rb", buffering=0) as reader:
        sleeper = "[sys.executable, '-c', 'import time; time.sleep(600)']"
        start = f"subprocess.Popen({sleeper}, stdout=open({str(pipe)!r}, 'w')); print('?')"
        assert run(HELLO + start).error.code == "garbage"
        select.select([reader], [], [], 60)
        assert reader.read() == b""  # None while a writer lives


ADAPTER = """
import os
from yobine import Adapter, TickReply

class Whole(Adapter):
    name, capabilities = "whole yen", ["tick"]

    def tick(self, request):
        print("noise from Python"); os.write(1, b"noise from C")
        if request.price > 3000:
            raise KeyError("table too short")
        return TickReply(1, request.price % 1 == 0)

Whole().serve()
"""


def test_an_adapter_keeps_its_engines_prints_off_the_wire():
    source = "print('still in the buffer when serving begins')" + ADAPTER
    assert run(source, only=("tick/general/2999", "tick/general/2999.5")).verdict is Verdict.PARTIAL


def test_a_print_that_is_out_before_serving_begins_is_shown_as_garbage():
    error = run("print('a banner', flush=True)" + ADAPTER).error
    assert error.code == "garbage" and "'a banner'" in error.message


def test_an_exception_in_an_adapted_engine_is_a_finding():
    (finding,) = run(ADAPTER, only=("tick/general/3005",)).findings
    assert b"KeyError: 'table too short' (in tick, at <string>:11)" in bytes(finding.received)


def test_an_adapter_with_a_misspelt_capability_is_not_certified():
    certificate = run(ADAPTER.replace('["tick"]', '["tick", "amends"]'))
    assert (certificate.verdict, certificate.error.code) == (Verdict.INCOMPLETE, "exited")
    assert "no capability is called 'amends'" in "".join(certificate.error.stderr)

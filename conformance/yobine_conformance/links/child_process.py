"""An engine that is started from a command, and speaks on standard input and output."""

import os
import selectors
import shlex
import signal
import subprocess
import weakref
from collections.abc import Sequence
from contextlib import suppress
from typing import IO

from yobine_conformance.links.link import CHUNK_BYTES, SECONDS_TO_PART, Deadline, EngineFault, Lines
from yobine_conformance.links.signals import signals_put_off

_STDERR_BYTES_KEPT = 8_192
_STDERR_LINES_SHOWN = 30
_SECONDS_BETWEEN_WRITES = 0.01


class ChildProcess:
    """It is started without a shell, in a process group of its own."""

    def __init__(self, command: Sequence[str], timeout: float) -> None:
        with signals_put_off():
            self._child = child = _start(command)
            self._pipes = [pipe for pipe in (child.stdin, child.stdout, child.stderr) if pipe]
            # For when a signal unwinds the caller before it has undertaken to close this.
            self._kill = weakref.finalize(self, _kill, child, self._pipes)
        self._stdin, self._stdout, self._stderr = (pipe.fileno() for pipe in self._pipes)
        os.set_blocking(self._stdin, False)
        self._readable = selectors.DefaultSelector()
        self._readable.register(self._stdout, selectors.EVENT_READ)
        self._readable.register(self._stderr, selectors.EVENT_READ)
        self._timeout = timeout
        self._lines, self._errors = Lines(), b""

    def exchange(self, request: bytes) -> bytes:
        self._lines.check_is_spent()
        deadline = Deadline(self._timeout)
        try:
            self._send(request + b"\n", deadline)
            while (line := self._lines.take()) is None:
                if self._stdout not in self._readable.get_map():
                    raise self._exited()
                self._read(deadline.left())
        except TimeoutError:
            # Something that it started may be holding its output open.
            has_ended = self._child.poll() is not None and self._child.returncode != 0
            raise self._exited() if has_ended else deadline.missed(self._lines.why_late) from None
        return line

    def last_words(self) -> tuple[str, ...]:
        if any(key.fd == self._stderr for key, _ in self._readable.select(0)):
            self._read_from(self._stderr)
        return tuple(self._errors.decode(errors="replace").splitlines()[-_STDERR_LINES_SHOWN:])

    def close(self) -> None:
        self._readable.close()
        try:
            self._pipes[0].close()
            self._wait()
        finally:
            with signals_put_off():
                self._kill()

    def _send(self, data: bytes, deadline: Deadline) -> None:
        while data:
            try:
                data = data[os.write(self._stdin, data) :]
            except BlockingIOError:
                # It may be unable to read on until what it has written is taken.
                self._read(min(_SECONDS_BETWEEN_WRITES, deadline.left()))
            except BrokenPipeError:
                raise self._exited() from None

    def _read(self, seconds: float) -> None:
        for key, _ in self._readable.select(seconds):
            self._read_from(key.fd)

    def _read_from(self, pipe: int) -> None:
        if not (data := os.read(pipe, CHUNK_BYTES)):
            self._readable.unregister(pipe)
        elif pipe == self._stdout:
            self._lines.add(data)
        else:
            self._errors = (self._errors + data)[-_STDERR_BYTES_KEPT:]

    def _exited(self) -> EngineFault:
        return EngineFault("exited", f"the engine {_ending(self._wait())} {self._lines.how_far}")

    def _wait(self) -> int | None:
        with suppress(subprocess.TimeoutExpired):
            self._child.wait(SECONDS_TO_PART)
        return self._child.returncode


def _start(command: Sequence[str]) -> subprocess.Popen[bytes]:
    pipe = subprocess.PIPE
    try:
        return subprocess.Popen(
            command, stdin=pipe, stdout=pipe, stderr=pipe, bufsize=0, start_new_session=True
        )
    except (OSError, ValueError) as error:
        cause = error.strerror if isinstance(error, OSError) else error
        if len(command) == 1 and " " in command[0]:
            cause = f"{cause}. No shell is used, so give each argument as its own word"
        raise EngineFault("not_started", f"cannot start {shlex.join(command)}: {cause}") from None


def _kill(child: subprocess.Popen[bytes], pipes: Sequence[IO[bytes]]) -> None:
    # The whole group, since a launcher may have left the real engine running.
    with suppress(ProcessLookupError, PermissionError):
        os.killpg(child.pid, signal.SIGKILL)
    child.kill()
    child.wait()
    for pipe in pipes:
        pipe.close()


def _ending(status: int | None) -> str:
    if status is None:
        return "closed its input or output"
    if status < 0:
        return f"was ended by signal {-status} ({signal.strsignal(-status)})"
    return f"exited with status {status}"

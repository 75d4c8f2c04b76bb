"""The line to an engine under test, and the ways in which it can break down."""

import time
from typing import Protocol

from yobine_spec.errors import YobineError, quoted

MOST_REPLY_BYTES = 2**20
CHUNK_BYTES = 2**16
SECONDS_TO_PART = 1
"""Allowed for an engine to exit, log out or hang up."""


class EngineFault(YobineError):
    """The engine stopped keeping to the protocol, so nothing more can be asked of it."""

    def __init__(self, code: str, message: str) -> None:
        super().__init__(message)
        self.code = code


class Link(Protocol):
    def exchange(self, request: bytes) -> bytes:
        """Send one line and return the one that answers it, both without their line ends."""

    def last_words(self) -> tuple[str, ...]:
        """The end of the engine's standard error."""

    def close(self) -> None: ...


class Deadline:
    """For a whole reply, so that an engine cannot buy time with a trickle of bytes."""

    def __init__(self, seconds: float) -> None:
        self._seconds, self._end = seconds, time.monotonic() + seconds

    def left(self) -> float:
        if (left := self._end - time.monotonic()) <= 0:
            raise TimeoutError
        return left

    def missed(self, hint: str) -> EngineFault:
        return EngineFault("timeout", f"the engine did not reply in {self._seconds:g} s: {hint}")


def flood() -> EngineFault:
    return EngineFault("flood", f"a reply ran past {MOST_REPLY_BYTES:,} bytes")


def excerpt(data: bytes, most: int = 60) -> str:
    return quoted(data.decode(errors="replace"), most)


class Lines:
    """An engine's output, which must be one line for each request."""

    def __init__(self) -> None:
        self._unread = b""

    def add(self, data: bytes) -> None:
        self._unread += data
        if len(self._unread) > MOST_REPLY_BYTES + 1:
            raise flood()

    def take(self) -> bytes | None:
        """The reply, once it is whole."""
        if b"\n" not in self._unread:
            return None
        line, _, self._unread = self._unread.partition(b"\n")
        # After a banner or a log line, that line is the fault to name, and not what follows it.
        if line.lstrip().startswith(b"{"):
            self.check_is_spent()
        return line

    def check_is_spent(self) -> None:
        if self._unread.strip():
            extra = excerpt(self._unread)
            raise EngineFault("extra_output", f"the engine sent more than one line: {extra}")

    @property
    def why_late(self) -> str:
        if self._unread:
            return f"its line has no end: {excerpt(self._unread)}"
        return "is its output flushed after each line?"

    @property
    def how_far(self) -> str:
        return f"after half a line: {excerpt(self._unread)}" if self._unread else "without replying"

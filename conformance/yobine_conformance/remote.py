"""An engine that is already running, and is reached at an address."""

from typing import Protocol, runtime_checkable

from yobine_conformance.link import Link


@runtime_checkable
class Remote(Protocol):
    @property
    def address(self) -> str:
        """For reports."""

    @property
    def words(self) -> tuple[str, ...]:
        """The options that name it on a command line."""

    def connect(self, timeout: float) -> Link: ...

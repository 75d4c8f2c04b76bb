"""An engine that is already running, and is reached at an address."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import Protocol, runtime_checkable

from yobine_conformance.links.link import Link


@dataclass(frozen=True)
class BlindSpots:
    """What a transport cannot show. None of it may be reported as passed."""

    cases: tuple[str, ...] = ()
    """Patterns of those that would pass without having tested anything."""
    reasons: bool = False
    """Why a request was refused."""
    reply_ends: bool = False
    """That no more of a reply is on its way."""
    notes: Mapping[str, str] = field(default_factory=dict)
    """For the certificate, by capability."""


NO_BLIND_SPOTS = BlindSpots()


@runtime_checkable
class Remote(Protocol):
    @property
    def address(self) -> str:
        """For reports."""

    @property
    def words(self) -> tuple[str, ...]:
        """The options that name it on a command line."""

    @property
    def blind_spots(self) -> BlindSpots: ...

    def connect(self, timeout: float) -> Link: ...

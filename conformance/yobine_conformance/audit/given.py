"""What the user gives that the files lack."""

import datetime
from typing import Final

from msgspec import Struct

from yobine_conformance.audit.actions import Action, Actions
from yobine_spec.units import Price

DEFAULT_VENUE: Final = "tokyo"
MOST_FINDINGS: Final = 1_000


class Given(Struct, frozen=True, kw_only=True):
    venue: str | None = None
    date: datetime.date | None = None
    base: Price | None = None
    """Of a file's one issue-day, or of the earliest of one issue's daily prices."""
    widen_upper: int = 1
    widen_lower: int = 1
    last: Price | None = None
    """A log with no start line begins in continuous trading at this price, with an empty book."""
    lot: int | None = None
    tick_table: str | None = None
    actions: Actions = Actions()
    columns: dict[str, str] = {}
    date_format: str | None = None
    most_findings: int = MOST_FINDINGS

    @property
    def first_day(self) -> Action | None:
        return None if self.base is None else Action(self.base, self.widen_upper, self.widen_lower)

"""What the user gives that the files lack."""

import datetime
from typing import Final

from msgspec import Struct
from msgspec.structs import replace

from yobine_conformance.audit.actions import Action, Actions
from yobine_spec.units import Price

DEFAULT_VENUE: Final = "tokyo"
MOST_FINDINGS: Final = 1_000


class Given(Struct, frozen=True, kw_only=True):
    venue: str | None = None
    issue: str | None = None
    """Of a file that names none."""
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

    def on_the_first_day(self, listed: Action) -> Action:
        """What the list has for the day that the base is of, with the base."""
        if self.base is None:
            return listed
        upper, lower = (
            max(self.widen_upper, listed.widen_upper),
            max(self.widen_lower, listed.widen_lower),
        )
        return replace(listed, base=self.base, widen_upper=upper, widen_lower=lower)

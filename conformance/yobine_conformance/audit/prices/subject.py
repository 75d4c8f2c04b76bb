"""What is audited as a whole: one issue's daily prices, or its trades on one day."""

import datetime

from yobine_conformance.audit.report import Check, Finding, Result
from yobine_spec.registry import RULES, Predicate
from yobine_spec.units import Price, Time, show_time, to_yen


class Subject:
    def __init__(self, issue: str, since: int) -> None:
        self.issue, self.since = issue, since

    def finding(
        self,
        check: Check,
        rule: Predicate,
        place: "Place",
        message: str,
        missing: str | None = None,
    ) -> Finding:
        """A violation, unless something is missing."""
        line, date, time, price = place
        return Finding(
            Result.CANNOT_TELL if missing else Result.VIOLATION,
            check,
            line,
            message,
            RULES[rule].id,
            missing,
            self.issue,
            date,
            None if time is None else show_time(time),
            None if price is None else to_yen(price),
            since=self.since,
        )


Place = tuple[int, datetime.date, Time | None, Price | None]
"""A finding's line, date, time and price."""

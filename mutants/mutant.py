"""One change to the reference, and what became of it."""

from collections.abc import Callable
from dataclasses import dataclass
from datetime import date
from enum import StrEnum
from typing import Any, NamedTuple


class Day(NamedTuple):
    venue: str
    date: date

    def __str__(self) -> str:
        return f"{self.venue} {self.date}"


def _days(*named: str) -> tuple[Day, ...]:
    return tuple(Day(venue, date.fromisoformat(day)) for venue, day in map(str.split, named))


# Between them, these have every form of every rule, a half day, and a day before a holiday.
DAYS = _days(
    *("nagoya 2026-01-06", "sapporo 2009-06-01", "jasdaq 2003-05-06", "jasdaq 2003-05-02"),
    *("nagoya 2011-06-30", "tokyo 2015-12-30", "sapporo 2020-01-10", "sapporo 2009-01-05"),
)
# A run asks only about the days around its own, so the calendar needs some more of them.
CALENDAR_DAYS = DAYS + _days(
    "sapporo 2008-12-29", "sapporo 2008-12-30", "sapporo 2017-12-29", "sapporo 2026-03-30"
)


class Kind(StrEnum):
    CODE = "code"
    CELL = "cell"
    DATED = "dated"
    FAULT = "fault"
    HARMLESS = "harmless"
    """A right engine that makes another choice. It must pass."""


@dataclass(frozen=True)
class Mutant:
    id: str
    kind: Kind
    days: tuple[Day, ...] = DAYS
    place: str = ""
    """The function that is rewritten, as `module:name`."""
    source: str = ""
    line: int | None = None
    """Of the statement that changes, in the function's own text."""
    edit: Callable[[Any], Any] | None = None
    """In place of those: makes a changed rulebook."""
    family: str = ""
    """Shared by those that the same cases are likely to stop."""


class Fate(StrEnum):
    CAUGHT = "caught"
    """The verdict is `fails`."""
    CRASHED = "crashed"
    """It raised or hung, which no engine is certified for."""
    EQUIVALENT = "equivalent"
    """Z3 shows that the function gives the same for all arguments."""
    APART = "apart"
    """It passes, with its difference listed apart: a reading, a pairing or a choice of reason."""
    SURVIVED = "survived"


class Result(NamedTuple):
    id: str
    kind: Kind
    fate: Fate
    detail: str = ""

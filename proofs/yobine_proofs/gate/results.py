"""What the gate and the diff report. These records, as JSON, are their reports' file formats."""

from datetime import date
from decimal import Decimal
from enum import StrEnum
from typing import Final, Literal

from msgspec import Struct

from yobine_proofs.results import ClaimResult, Example, Span

FORMAT: Final = 1

# The subjects of a change. Any other is a dated list's heading, or begins with EVIDENCE.
TICKS, LIMITS, ROUNDING, COVERAGE = "ticks", "limits", "rounding", "coverage"
EVIDENCE = "evidence for "


class Place(Struct, frozen=True):
    file: str
    """Its path in the rulebook's folder."""
    line: int | None = None
    row: str | None = None
    """In words."""

    def __str__(self) -> str:
        return f"{self.file}:{self.line}" if self.line else self.file


class Prices(Struct, frozen=True):
    """The multiples of one tick that are not multiples of another. None is without end."""

    first: Decimal
    last: Decimal | None
    count: int | None


class TickRange(Struct, frozen=True, tag_field="of", tag="ticks"):
    above: Decimal
    up_to: Decimal | None
    old_tick: Decimal
    new_tick: Decimal
    no_longer_valid: Prices | None
    newly_valid: Prices | None


class LimitRange(Struct, frozen=True, tag_field="of", tag="limits"):
    at_least: Decimal
    below: Decimal | None
    old_width: Decimal
    new_width: Decimal
    old_step: Decimal
    new_step: Decimal


class RoundingRange(Struct, frozen=True, tag_field="of", tag="rounding"):
    """The first and last bases whose upper limit moves, though their width is as it was."""

    first_base: Decimal
    last_base: Decimal | None
    old_tick: Decimal
    new_tick: Decimal
    """To which the limit is rounded."""
    old_upper: Decimal
    new_upper: Decimal
    """At the first base."""


Range = TickRange | LimitRange | RoundingRange


class Change(Struct, frozen=True):
    subject: str
    """`ticks`, `limits`, `rounding`, `coverage`, a dated list's heading, or `evidence for` one."""
    old: str | None
    new: str | None
    spans: tuple[Span, ...]
    """None for a table that no venue uses."""
    ranges: tuple[Range, ...] = ()
    checked: bool | None = None
    """Whether the solver has shown that the ranges are right and complete."""
    places: tuple[Place, ...] = ()
    past: bool = False


class Day(Struct, frozen=True):
    venue: str
    date: date
    tick_table: str | None = None
    """None for all in force."""

    def __str__(self) -> str:
        kind = f" ({self.tick_table})" if self.tick_table else ""
        return f"{self.venue}{kind} on {self.date}"


class CaseChanges(Struct, frozen=True):
    """The fixed conformance cases, by id."""

    old: Day
    new: Day
    compared: int = 0
    other_replies: tuple[str, ...] = ()
    other_requests: tuple[str, ...] = ()
    added: tuple[str, ...] = ()
    removed: tuple[str, ...] = ()
    solved_afresh: tuple[str, ...] = ()
    """Shapes whose cases are left out, since the solver has yet to find them."""
    error: str | None = None


class Code(StrEnum):
    REFUTED = "refuted"
    UNKNOWN = "unknown"
    VACUOUS = "vacuous"
    UNSOURCED = "unsourced"
    UNCHECKED = "unchecked"
    HISTORY = "history"
    SAME_SOURCES = "same_sources"
    LAPSED = "lapsed"
    NO_CASES = "no_cases"


class Finding(Struct, frozen=True):
    code: Code
    fails: bool
    """Otherwise it is a warning."""
    message: str
    blame: tuple[Place, ...] = ()
    spans: tuple[Span, ...] = ()
    theorem: str | None = None
    tables: tuple[str, ...] = ()
    counterexample: Example | None = None
    also_read: tuple[Place, ...] = ()
    """The other rows that the counterexample goes through."""


class GateReport(Struct, frozen=True, kw_only=True):
    format: int = FORMAT
    report: str = "gate"
    ok: bool
    verdict: Literal["equivalent", "changed", "failed"]
    old: str | None
    new: str
    """The rulebooks' digests. There is no old one before a first commit."""
    today: date
    frozen_history: bool
    files: tuple[str, ...]
    """Those that differ."""
    findings: tuple[Finding, ...]
    changes: tuple[Change, ...]
    cases: tuple[CaseChanges, ...]
    solver: str
    theorems: tuple[ClaimResult, ...]
    """Those that the edit touches, each for the tables that it touches."""


class DiffReport(Struct, frozen=True, kw_only=True):
    format: int = FORMAT
    report: str = "diff"
    ok: bool
    """The solver has checked every range."""
    old: Day
    new: Day
    rulebook: str
    changes: tuple[Change, ...]
    cases: tuple[CaseChanges, ...]
    solver: str

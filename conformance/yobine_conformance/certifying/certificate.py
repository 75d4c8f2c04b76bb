"""What the certifier reports. These records, as JSON, are the certificate's file format."""

import datetime
from enum import StrEnum
from typing import Final, Literal

from msgspec import Raw, Struct

from yobine_spec import VERSION
from yobine_spec.evidence import Source
from yobine_spec.protocol.messages import Greeting, Reply, Request
from yobine_spec.registry import Rule
from yobine_spec.rulebook.model import Basis

FORMAT: Final = 1


class Verdict(StrEnum):
    CONFORMS = "conforms"
    """In the capabilities listed as passed, and no others."""
    FAILS = "fails"
    KNOWN_FAILURES = "known_failures"
    """It fails, and in just the ways that its list of known failures gives."""
    PARTIAL = "partial"
    """The selected cases passed, but they were not all of the cases."""
    INCOMPLETE = "incomplete"
    """The engine broke down, or there was nothing to check."""


class Status(StrEnum):
    PASSED = "passed"
    FAILED = "failed"
    PARTIAL = "partial"
    NOT_CHECKED = "not_checked"
    NOT_CLAIMED = "not_claimed"


class Outcome(StrEnum):
    """Of one selected case."""

    PASSED = "passed"
    FAILED = "failed"
    KNOWN = "known"
    DIFFERS = "differs"
    """On a reading, which does not count."""
    NOT_SENT = "not_sent"
    """The engine does not claim all that it needs, or its transport could not show it."""
    NOT_RUN = "not_run"
    """The engine broke down first, or its reply did not recur."""


class Standing(StrEnum):
    """Of a rule or a clause. A clause takes the first of these that any of its rules has."""

    FAILED = "failed"
    KNOWN = "known"
    DIFFERS = "differs"
    PARTIAL = "partial"
    """Some of its cases passed; others were not selected, sent or run, or broke another rule."""
    PASSED = "passed"
    """Every case of it."""
    NOT_TESTED = "not_tested"


class RuleResult(Struct, frozen=True):
    rule: Rule
    status: Standing
    cases: int
    """All that test it on this day, whatever they need claimed."""
    cases_passed: int


class ClauseResult(Struct, frozen=True):
    notice: Source
    at: str
    says: str
    rules: tuple[str, ...]
    """Those of its rules that are in force."""
    status: Standing


class Objection(Struct, frozen=True):
    """A reason to fail the run that is no broken rule."""

    code: Literal["required", "unexpected_pass", "unmatched"]
    subject: str
    """The capability, or the entry among the known failures."""
    message: str


class CapabilityResult(Struct, frozen=True):
    name: str
    status: Status
    cases_run: int = 0
    cases_failed: int = 0
    note: str | None = None


class Finding(Struct, frozen=True):
    """One rule, with the smallest script that shows the engine departing from it."""

    rule: Rule
    case: str
    script: tuple[Request, ...]
    agreed: tuple[Reply, ...]
    """The replies to all but the last request, which the engine got right."""
    expected: Reply
    """The reply to the script's last request."""
    received: Raw
    rerun: str
    cases: tuple[str, ...]
    """Every case listed under this rule."""


Freedom = Literal["pairing", "reason"]
"""Who meets whom in an auction or a deal; which of several valid reasons a refusal gives."""


class Liberty(Struct, frozen=True):
    """Right replies that are not the same as ours, in something that no rule fixes."""

    kind: Freedom
    expected: Reply
    received: Raw
    """This and the reply expected are from the first of the cases."""
    cases: tuple[str, ...] = ()


class Breakdown(Struct, frozen=True):
    code: str
    message: str
    case: str | None = None
    script: tuple[Request, ...] = ()
    stderr: tuple[str, ...] = ()
    rerun: str | None = None


class Certificate(Struct, frozen=True, kw_only=True):
    format: int = FORMAT
    report: str = "certificate"
    yobine: str = VERSION
    verdict: Verdict
    engine: Greeting | None
    command: tuple[str, ...]
    address: str | None
    venue: str
    date: datetime.date
    tick_tables: tuple[str, ...]
    rulebook: str
    seed: int
    rounds: int
    """Of the random cases, each with the next seed. More than one only in a thorough run."""
    strict: bool
    selected: tuple[str, ...]
    """The rules and patterns of cases that the run was narrowed to."""
    required: tuple[str, ...]
    assumed: tuple[Basis, ...]
    """Tables taken to be in force at this venue on this date by a reading."""
    capabilities: tuple[CapabilityResult, ...]
    findings: tuple[Finding, ...]
    known: tuple[Finding, ...]
    objections: tuple[Objection, ...]
    readings: tuple[Finding, ...]
    """Where the engine takes the other side of a reading. These count only when strict."""
    liberties: tuple[Liberty, ...]
    """Listed apart, like readings. These never count."""
    error: Breakdown | None
    rules: tuple[RuleResult, ...]
    """Each that is in force, and any other that a finding names."""
    clauses: tuple[ClauseResult, ...]
    cases: dict[str, Outcome]

    @property
    def ok(self) -> bool:
        return self.verdict in (Verdict.CONFORMS, Verdict.KNOWN_FAILURES, Verdict.PARTIAL)

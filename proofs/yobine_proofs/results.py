"""What the prover reports. These records, as JSON, are the proof report's file format."""

from collections.abc import Iterable
from datetime import date
from decimal import Decimal
from enum import StrEnum
from typing import Final

from msgspec import Struct

from yobine_proofs.claims import Kind

FORMAT: Final = 1


class Outcome(StrEnum):
    """From the most telling to the least: the first that any obligation has is the claim's."""

    REFUTED = "refuted"
    UNKNOWN = "unknown"
    VACUOUS = "vacuous"
    PROVED = "proved"

    @classmethod
    def of_all(cls, outcomes: Iterable["Outcome"]) -> "Outcome":
        return min(outcomes, key=list(cls).index, default=cls.VACUOUS)


class CrossCheck(StrEnum):
    """What a second solver made of an obligation."""

    CONFIRMED = "confirmed"
    UNCONFIRMED = "unconfirmed"
    CONTRADICTED = "contradicted"


class LookUp(Struct, frozen=True):
    table: str
    price: Decimal


class Example(Struct, frozen=True):
    """Arguments that were run on the Python function itself, in yen and shares."""

    arguments: dict[str, str]
    calls: tuple[str, ...]
    """Each call that the claim made, with its result."""
    error: str | None = None
    length: int | None = None
    """Of each tuple, if the claim takes any."""
    looked_up: tuple[LookUp, ...] = ()

    @property
    def in_words(self) -> str:
        return "; ".join(f"{name} = {value}" for name, value in self.arguments.items())

    @property
    def working(self) -> list[str]:
        return [line for line in (*self.calls, self.error) if line]


class Span(Struct, frozen=True):
    venue: str
    tick_table: str | None
    """None for what is the same under each."""
    first_day: date
    last_day: date


class Obligation(Struct, frozen=True):
    """One claim, for one choice of tables."""

    tables: tuple[str, ...]
    in_force: tuple[Span, ...]
    outcome: Outcome
    counterexample: Example | None = None
    assumptions_met_by: Example | None = None
    reason: str | None = None
    cross_check: CrossCheck | None = None


class ClaimResult(Struct, frozen=True):
    name: str
    kind: Kind
    statement: str
    rules: tuple[str, ...]
    assumptions: tuple[str, ...]
    reach: str
    outcome: Outcome
    ok: bool
    """A theorem is proved, or a witness refuted."""
    obligations: tuple[Obligation, ...]


class ProofReport(Struct, frozen=True, kw_only=True):
    format: int = FORMAT
    report: str = "proof"
    ok: bool
    complete: bool
    """False when only some of the claims were selected."""
    rulebook: str
    solver: str
    claims: tuple[ClaimResult, ...]
    claims_file: str | None = None
    """Where the claims come from, if they are a user's own."""
    second_solver: str | None = None

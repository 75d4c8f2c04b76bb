"""What happened in a run, as it happens."""

from collections.abc import Iterable
from dataclasses import dataclass, field

from yobine_conformance.cases import Case
from yobine_conformance.certifying.certificate import Breakdown, Liberty
from yobine_conformance.judging.trial import Mismatch
from yobine_spec.protocol.messages import Greeting
from yobine_spec.registry import Rule


@dataclass
class Failure:
    case: Case
    rule: Rule
    smallest: Mismatch
    seed: int
    confirmed: bool = False


@dataclass
class Record:
    engine: Greeting | None = None
    due: list[Case] = field(default_factory=list)
    """The selected cases that the engine's claims call for; and of the rest, one a capability."""
    finished: list[Case] = field(default_factory=list)
    rounds: int = 1
    failures: list[Failure] = field(default_factory=list)
    known: list[Failure] = field(default_factory=list)
    differences: list[Failure] = field(default_factory=list)
    liberties: dict[str, Liberty] = field(default_factory=dict)
    error: Breakdown | None = None

    @property
    def departures(self) -> tuple[list[Failure], ...]:
        return self.failures, self.known, self.differences

    @property
    def departed(self) -> set[str]:
        """The ids of the cases that got a reply other than ours, for whatever reason."""
        return {failure.case.id for each in self.departures for failure in each}


def by_rule(failures: Iterable[Failure]) -> list[list[Failure]]:
    """One group for each rule, its shortest failure first."""
    groups: dict[str, list[Failure]] = {}
    for failure in failures:
        groups.setdefault(failure.rule.id, []).append(failure)
    return [sorted(group, key=lambda one: len(one.smallest.steps)) for group in groups.values()]


def confirmed(failures: Iterable[Failure]) -> list[list[Failure]]:
    return [group for group in by_rule(failures) if group[0].confirmed]

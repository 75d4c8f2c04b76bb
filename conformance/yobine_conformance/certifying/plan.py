"""What one run of the certifier is asked to do, and the cases that follow from it."""

import datetime
import shlex
from collections.abc import Collection
from dataclasses import dataclass
from functools import cached_property
from math import inf

from yobine_conformance.account.case_finder import cases_by_rule
from yobine_conformance.cases import Case, cases_for, rule_sets
from yobine_conformance.cases.index import Index, matches
from yobine_conformance.certifying.known_failures import Known, read_known_failures
from yobine_conformance.links.remote import NO_BLIND_SPOTS, BlindSpots, Remote
from yobine_conformance.rule_names import RULES_BY_ID, rule_called
from yobine_spec.errors import BadInput, NotCovered, quoted
from yobine_spec.evidence import Evidence
from yobine_spec.long_work import SECONDS_PER_REPLY, check_timeout
from yobine_spec.protocol.capabilities import CAPABILITIES, check_is_a_capability
from yobine_spec.rulebook.files import load_rulebook
from yobine_spec.rulebook.model import Basis, Rulebook, RuleSet

_ALWAYS_TESTED = ("ticks", "limits", "widening")


@dataclass(frozen=True)
class Plan:
    command: tuple[str, ...]
    """Empty for a remote engine."""
    venue: str
    date: datetime.date
    seed: int = 0
    strict: bool = False
    tick_tables: tuple[str, ...] = ()
    only: tuple[str, ...] = ()
    """Case ids, their leading parts, or shell-style patterns."""
    timeout: float = SECONDS_PER_REPLY
    rules: str | None = None
    only_rules: tuple[str, ...] = ()
    """Their cases are added to `only`. With neither, every case is selected."""
    required: tuple[str, ...] = ()
    known_failures: str | None = None
    thorough: float = 0
    """Seconds of further rounds of the random cases."""
    remote: Remote | None = None

    def __post_init__(self) -> None:
        if bool(self.command) == bool(self.remote):
            raise BadInput("name one engine: a command after --, or an address")
        for word in (*self.command, self.rules or "", self.known_failures or ""):
            if word != word.encode(errors="replace").decode():
                raise BadInput(f"{quoted(word)} is not UTF-8, so a report could not hold it")
        check_timeout(self.timeout)
        if not 0 <= self.thorough < inf:
            raise BadInput("thorough is a number of seconds, from 0 up")
        for capability in self.required:
            self._check_is_covered(capability)
        # Bad input must show before the engine starts.
        _ = self.selected, self.known

    @cached_property
    def rulebook(self) -> Rulebook:
        return load_rulebook(self.rules)

    @cached_property
    def rule_sets(self) -> list[RuleSet]:
        return rule_sets(self.rulebook, self.venue, self.date, self.tick_tables, self.strict)

    @cached_property
    def cases(self) -> list[Case]:
        return cases_for(self.rulebook, self.rule_sets)

    @cached_property
    def index(self) -> Index:
        return Index(case.id for case in self.cases)

    @cached_property
    def cases_by_rule(self) -> dict[str, set[str]]:
        return cases_by_rule(self.rulebook.venue(self.venue), self.date, self.cases)

    @cached_property
    def known(self) -> tuple[Known, ...]:
        return () if self.known_failures is None else read_known_failures(self.known_failures)

    @cached_property
    def selected(self) -> set[str] | None:
        """None when no selection is made."""
        chosen = [*map(self._cases_like, self.only), *map(self._cases_of, self.only_rules)]
        return set[str]().union(*chosen) if chosen else None

    def selects(self, case: str) -> bool:
        return self.selected is None or case in self.selected

    @property
    def blind_spots(self) -> BlindSpots:
        return self.remote.blind_spots if self.remote else NO_BLIND_SPOTS

    def can_show(self, case: Case) -> bool:
        return not any(matches(case.id, pattern) for pattern in self.blind_spots.cases)

    def assumed(self, claimed: Collection[str]) -> tuple[Basis, ...]:
        """The dates behind these capabilities that are readings."""
        covered = {case.capability for case in self.cases}.intersection(claimed)

        def is_tested(subject: str) -> bool:
            testers = [name for name, one in CAPABILITIES.items() if subject in one.rests_on]
            return subject in _ALWAYS_TESTED or not covered.isdisjoint(testers or ["trading_day"])

        every = (basis for rules in self.rule_sets for basis in rules.basis)
        tested = (b for b in every if is_tested(b.subject))
        return tuple(dict.fromkeys(b for b in tested if b.provenance.evidence is Evidence.READING))

    def rerun(self, case: str, seed: int) -> str:
        words = ["yobine", "certify", "--venue", self.venue, "--date", str(self.date)]
        words += ["--seed", str(seed), "--case", case]
        words += [word for kind in self.tick_tables for word in ("--tick-table", kind)]
        words += ["--strict"] if self.strict else []
        words += ["--timeout", f"{self.timeout:g}"] if self.timeout != SECONDS_PER_REPLY else []
        words += ["--rules", self.rules] if self.rules is not None else []
        return shlex.join([*words, *(self.remote.words if self.remote else ("--", *self.command))])

    def _cases_like(self, pattern: str) -> list[str]:
        if not (found := self.index.matching(pattern)):
            raise BadInput(f"no case matches {quoted(pattern)}; see `yobine cases list`")
        return found

    def _cases_of(self, rule: str) -> set[str]:
        """A rule, or a family such as `quotes`."""
        family = [id for id in RULES_BY_ID if id.partition(".")[0] == rule]
        found = (self.cases_by_rule.get(id, ()) for id in family or [rule_called(rule).id])
        if not (cases := set[str]().union(*found)):
            raise BadInput(f"no case is tied to {rule} at {self.venue} on {self.date}")
        return cases

    def _check_is_covered(self, capability: str) -> None:
        check_is_a_capability(capability)
        if not self.index.matching(capability):
            raise NotCovered(f"{capability} is not covered at {self.venue} on {self.date}")

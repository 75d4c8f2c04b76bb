"""What one run of the certifier is asked to do, and the cases that follow from it."""

import datetime
import shlex
from collections.abc import Collection
from dataclasses import dataclass
from fnmatch import fnmatchcase
from functools import cached_property

from yobine_conformance.cases import Case, cases_for
from yobine_spec.errors import BadInput, quoted
from yobine_spec.evidence import Evidence
from yobine_spec.long_work import SECONDS_PER_REPLY, check_timeout
from yobine_spec.messages import GENERAL
from yobine_spec.rulebook.files import load_rulebook
from yobine_spec.rulebook.model import Basis, Rulebook, RuleSet

_ALWAYS_TESTED = ("ticks", "limits", "widening")
# Every other subject is tested by trading_day alone.
_TESTED_BY: dict[str, set[str]] = {
    "itayose": {"itayose", "trading_day"},
    "simultaneous": {"itayose", "trading_day"},
    "short_sales": {"short_sale", "short_selling", "short_flags"},
    "base_annex": {"base_price", "special_bases"},
    "bond_base": {"special_bases"},
    "priority": {"market_making"},
    "private_orders": set(),
    "small_orders": {"maker_rules"},
    "widths_either_way": {"maker_rules"},
    "prohibitions": {"maker_controls"},
    "halt_changes": {"maker_controls"},
    # The cases always give their own terms.
    "halt_minutes": set(),
    "halt_percent": set(),
    "buyback": {"buyback"},
    "distribution": {"distribution", "eligibility"},
}


@dataclass(frozen=True)
class Plan:
    command: tuple[str, ...]
    venue: str
    date: datetime.date
    seed: int = 0
    strict: bool = False
    tick_tables: tuple[str, ...] = ()
    only: tuple[str, ...] = ()
    """Case ids, their leading parts, or shell-style patterns. Empty selects every case."""
    timeout: float = SECONDS_PER_REPLY
    rules: str | None = None

    def __post_init__(self) -> None:
        if not self.command:
            raise BadInput("name the command that starts the engine, after --")
        for word in (*self.command, self.rules or ""):
            if word != word.encode(errors="replace").decode():
                raise BadInput(f"{quoted(word)} is not UTF-8, so a report could not hold it")
        check_timeout(self.timeout)
        for pattern in self.only:
            if not any(matches(case.id, pattern) for case in self.cases):
                raise BadInput(f"no case matches {quoted(pattern)}; see `yobine cases list`")

    @cached_property
    def rulebook(self) -> Rulebook:
        return load_rulebook(self.rules)

    @cached_property
    def rule_sets(self) -> list[RuleSet]:
        return rule_sets(self.rulebook, self.venue, self.date, self.tick_tables, self.strict)

    @cached_property
    def cases(self) -> list[Case]:
        return cases_for(self.rulebook, self.rule_sets)

    def assumed(self, claimed: Collection[str]) -> tuple[Basis, ...]:
        """The dates behind these capabilities that are readings."""

        def is_tested(subject: str) -> bool:
            testers = _TESTED_BY.get(subject, {"trading_day"})
            return subject in _ALWAYS_TESTED or not testers.isdisjoint(claimed)

        every = (basis for rules in self.rule_sets for basis in rules.basis)
        tested = (b for b in every if is_tested(b.subject))
        return tuple(dict.fromkeys(b for b in tested if b.provenance.evidence is Evidence.READING))

    def selects(self, case: Case) -> bool:
        return not self.only or any(matches(case.id, pattern) for pattern in self.only)

    def rerun(self, case: str) -> str:
        words = ["yobine", "certify", "--venue", self.venue, "--date", str(self.date)]
        words += ["--seed", str(self.seed), "--case", case]
        words += [word for kind in self.tick_tables for word in ("--tick-table", kind)]
        words += ["--strict"] if self.strict else []
        words += ["--timeout", f"{self.timeout:g}"] if self.timeout != SECONDS_PER_REPLY else []
        words += ["--rules", self.rules] if self.rules is not None else []
        return shlex.join([*words, "--", *self.command])


def rule_sets(
    rulebook: Rulebook,
    venue: str,
    day: datetime.date,
    chosen: tuple[str, ...],
    strict: bool = False,
) -> list[RuleSet]:
    """The rules for each tick table chosen; by default, each that an engine can fairly be asked."""
    if chosen:
        return [rulebook.rules(venue, day, kind) for kind in dict.fromkeys(chosen)]
    sets: list[RuleSet] = []
    for kind in rulebook.venue(venue).tick_tables(day):
        rules = rulebook.rules(venue, day, kind)
        sourced = any(b.provenance.sources for b in rules.basis if b.subject == "ticks")
        repeats = any(rules.ticks == earlier.ticks for earlier in sets)
        if kind == GENERAL or ((sourced or strict) and not repeats):
            sets.append(rules)
    return sets


def matches(case: str, pattern: str) -> bool:
    return fnmatchcase(case, pattern) or fnmatchcase(case, f"{pattern.rstrip('/')}/*")

"""What a shard has found so far. Shards add up to the same, however a file is divided."""

from collections import Counter
from collections.abc import Iterable
from operator import attrgetter

from msgspec.structs import replace

from yobine_conformance.audit.charts import MOST_CHARTS, Chart
from yobine_conformance.audit.report import Check, Counts, Finding, Result


def _place(finding: Finding) -> tuple[int, str, str]:
    return finding.line, finding.check or "", finding.message


class Tally:
    def __init__(self, most: int) -> None:
        """It keeps the first `most` findings of each result, and counts the rest."""
        self.most = most
        self.rows = 0
        self.applied: Counter[Check] = Counter()
        self.results: Counter[tuple[Check | None, Result]] = Counter()
        self.unlisted: Counter[Result] = Counter()
        self.notes: set[str] = set()
        self.subjects: list[tuple[int, str]] = []
        """The first few that could be plotted, each by its first line and its issue."""
        self.charts: list[Chart] = []
        self.cut_short: str | None = None
        self.fingerprint = 0
        """Of the bytes that were read."""
        self._listed: dict[Result, list[Finding]] = {result: [] for result in Result}
        self._said_once: dict[tuple[Check | None, str], Finding] = {}

    def add(self, finding: Finding, *, is_counted: bool = True) -> None:
        self.results[finding.check, finding.result] += finding.rows * is_counted
        listed = self._listed[finding.result]
        listed.append(finding)
        if len(listed) > 2 * self.most:
            self._trim(finding.result)

    def add_unlisted(self, check: Check, result: Result, count: int) -> None:
        self.results[check, result] += count
        self.unlisted[result] += count

    def once(self, finding: Finding, *, is_counted: bool = True) -> None:
        """For what is said once for the file, with the number of rows that it is true of."""
        self.results[finding.check, finding.result] += finding.rows * is_counted
        self._join(finding)

    def skip(self, line: int, cause: object) -> None:
        self.add(Finding(Result.SKIPPED, None, line, str(cause)))

    def begin(self, line: int, issue: str) -> None:
        if len(self.subjects) < MOST_CHARTS:
            self.subjects.append((line, issue))

    def merge(self, other: "Tally") -> None:
        self.rows += other.rows
        self.applied += other.applied
        self.results += other.results
        self.unlisted += other.unlisted
        self.notes |= other.notes
        self.subjects = sorted([*self.subjects, *other.subjects])[:MOST_CHARTS]
        self.charts += other.charts
        self.cut_short = self.cut_short or other.cut_short
        for result in Result:
            self._listed[result] += other._listed[result]
            self._trim(result)
        for finding in other._said_once.values():
            self._join(finding)

    def findings(self) -> Iterable[Finding]:
        for result in Result:
            self._trim(result)
            once = (one for one in self._said_once.values() if one.result is result)
            yield from sorted([*once, *self._listed[result]], key=_place)

    def counts(self) -> dict[Check, Counts]:
        return {check: self._counts(check) for check in Check if self.applied[check]}

    def _counts(self, check: Check) -> Counts:
        wrong, unsure = (
            self.results[check, Result.VIOLATION],
            self.results[check, Result.CANNOT_TELL],
        )
        return Counts(self.applied[check] - wrong - unsure, wrong, unsure)

    def _trim(self, result: Result) -> None:
        listed = self._listed[result]
        listed.sort(key=_place)
        self.unlisted[result] += len(listed[self.most :])
        del listed[self.most :]

    def _join(self, finding: Finding) -> None:
        key = finding.check, finding.message
        other = self._said_once.get(key)
        self._said_once[key] = _together(other, finding) if other else finding


def _together(one: Finding, other: Finding) -> Finding:
    last = max(finding.last_line or finding.line for finding in (one, other))
    first = min(one, other, key=attrgetter("line"))
    return replace(first, rows=one.rows + other.rows, last_line=last)

"""Telling a stray fault from a file that is not what it was taken for."""

from collections import deque

from msgspec.structs import replace

from yobine_conformance.audit.report import Check, Finding, Result
from yobine_conformance.audit.tally import Tally

# So many within so many rows are a property of the file.
_CROWD, _SPAN = 4, 20


class Suspects:
    """One subject's violations of one kind, held back until all its rows have been seen."""

    def __init__(self, tally: Tally, check: Check) -> None:
        self._tally, self._check = tally, check
        self._held: list[Finding] = []
        self._latest: deque[int] = deque(maxlen=_CROWD)
        self._last_line = 0
        self.count = 0
        self.are_excused = False
        """Their findings need no longer be written out, as only the first will be shown."""

    def add(self, finding: Finding) -> None:
        if len(self._held) < (1 if self.are_excused else self._tally.most):
            self._held.append(finding)
        self.add_like_the_first(finding.line)

    def add_like_the_first(self, line: int) -> None:
        self.count += 1
        self._last_line = max(line, self._last_line)

    def note_row(self, row: int) -> None:
        """For a kind that is excused by being common: the row's number in its subject."""
        self._latest.append(row)
        if len(self._latest) == _CROWD and abs(row - self._latest[0]) < _SPAN:
            self.are_excused = True
            del self._held[1:]

    def take_in(self, others: "Suspects") -> None:
        """To be excused along with these."""
        self.count += others.count
        self._last_line = max(others._last_line, self._last_line)

    def are_common(self, rows: int) -> bool:
        return self.are_excused or (self.count > 1 and 2 * self.count > rows)

    def settle(self, excuse: tuple[str, str] | None) -> None:
        if excuse:
            self.excuse(*excuse)
        else:
            self.accuse()

    def accuse(self) -> None:
        for finding in self._held:
            self._tally.add(finding)
        self._tally.add_unlisted(self._check, Result.VIOLATION, self.count - len(self._held))

    def excuse(self, why: str, missing: str) -> None:
        """They are said once, as something that cannot be told."""
        if self._held:
            first = self._held[0]
            message = f"{why}. The first: {first.message}"
            once = replace(first, result=Result.CANNOT_TELL, message=message, missing=missing)
            self._tally.add(replace(once, rows=self.count, last_line=self._last_line))

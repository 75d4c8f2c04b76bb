"""One issue's days, newest or oldest first, each met with the two days before it."""

from collections.abc import Callable, Iterator

from yobine_conformance.audit.prices.bands import Bar

Judge = Callable[[Bar, Bar | None, Bar | None], None]
"""Given a day, the one before it in the file, and the one before that."""


class Series:
    __slots__ = "_judge", "latest", "previous", "rises", "runs"

    def __init__(self, judge: Judge) -> None:
        self._judge = judge
        self.latest: Bar | None = None
        """The last in the file so far."""
        self.previous: Bar | None = None
        self.rises = False
        self.runs = 1
        """A row that turns against the file's order begins another."""

    def add(self, bar: Bar) -> None:
        latest, previous = self.latest, self.previous
        if latest is not None:
            rises = bar.day.ordinal > latest.day.ordinal
            if previous is None:
                self.rises = rises
                if rises:
                    self._judge(latest, None, None)
            if rises != self.rises:
                self.runs += 1
                self.finish()
                latest = None
            elif rises:
                self._judge(bar, latest, previous)
            elif previous is not None:
                self._judge(previous, latest, bar)
        self.previous, self.latest = latest, bar

    def finish(self) -> None:
        for bar, before in self._waiting():
            self._judge(bar, before, None)
        self.previous = self.latest = None

    def _waiting(self) -> Iterator[tuple[Bar, Bar | None]]:
        if self.previous and not self.rises:
            yield self.previous, self.latest
        if self.latest and not (self.previous and self.rises):
            yield self.latest, None

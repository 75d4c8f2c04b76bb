"""A shard at work: its file, its tally, and what every kind of audit asks of the two."""

import datetime
import re
from contextlib import suppress
from functools import cached_property
from pathlib import Path

from yobine_conformance.audit.actions import Diary
from yobine_conformance.audit.charts import Chart
from yobine_conformance.audit.days import Calendar
from yobine_conformance.audit.files.moments import parse_day
from yobine_conformance.audit.files.rows import MAY_BE_CUT
from yobine_conformance.audit.files.text import Text
from yobine_conformance.audit.given import DEFAULT_VENUE
from yobine_conformance.audit.report import Finding, Result
from yobine_conformance.audit.shard import Shard
from yobine_conformance.audit.tally import Tally
from yobine_spec.business_days import is_business_day
from yobine_spec.errors import BadFile, BadInput
from yobine_spec.rulebook.model import Rulebook, Venue

_DATE_IN_A_NAME = re.compile(r"(?<!\d)20\d\d([-_.]?)\d\d\1\d\d(?!\d)")


class Job:
    def __init__(self, shard: Shard, rulebook: Rulebook) -> None:
        self.shard, self.rulebook = shard, rulebook
        self.given, self.layout = shard.given, shard.layout
        self.text, self.tally = Text(shard.name, shard.path), Tally(shard.given.most_findings)
        self._turn = 0

    @cached_property
    def calendar(self) -> Calendar:
        return Calendar(self.rulebook.venue(self.venue()))

    def venue(self) -> str:
        if self.given.venue is None:
            self.tally.notes.add(f"Taken as trading at {DEFAULT_VENUE}, since no venue is given")
        return self.given.venue or DEFAULT_VENUE

    def takes(self, issue: str) -> bool:
        """Whether the next issue or issue-day in the file is this shard's."""
        self._turn += 1
        if self.shard.plots is not None:
            return issue in self.shard.plots.values()
        return self._turn % self.shard.of == self.shard.index

    def begin(self, line: int, issue: str, date: datetime.date | None = None) -> Chart | None:
        """A subject begins. It gets a chart if one is wanted."""
        self.tally.begin(line, issue)
        if not (self.shard.plots and line in self.shard.plots):
            return None
        self.tally.charts.append(chart := Chart(line, issue, date))
        return chart

    def unreadable(self, line: int, cause: object) -> None:
        """A row that belongs to no issue, and that every shard therefore meets."""
        if self.shard.index == 0:
            self.tally.rows += 1
            self.tally.skip(line, cause)
        if line == self.text.unended and str(cause) != MAY_BE_CUT:
            self.tally.cut_short = f"line {line} stops partway"

    def unended(self, line: int) -> None:
        if self.shard.index == 0:
            why = "The last line has no line end, so the file may be cut short"
            self.tally.add(Finding(Result.CANNOT_TELL, None, line, why, None, "that line end"))

    def diary(self, issue: str) -> Diary:
        """The issue's rows in the list of actions."""
        named = [code for code in self.given.actions.by_issue if code]
        if named and not (issue := issue or self.given.issue or ""):
            if len(named) > 1:
                cause = "the file names no issue, and the list of actions several: give --issue"
                raise BadFile(self.shard.name, None, cause)
            self.tally.notes.add(f"Taken to be {(issue := named[0])}, as the list of actions has")
        return self.given.actions.of(issue)

    def not_covered(
        self, line: int, issue: str, date: datetime.date, venue: Venue | None = None
    ) -> None:
        venue = venue or self.calendar.venue
        message = (
            f"Dates outside the rulebook's for {venue.name}, {venue.first_day} to {venue.last_day}"
        )
        self.tally.once(Finding(Result.NOT_COVERED, None, line, message, issue=issue, date=date))

    def date_of_the_file(self, line: int | None = None) -> datetime.date:
        """For a file that has none in it."""
        if self.given.date:
            return self.given.date
        named = [found[0] for found in _DATE_IN_A_NAME.finditer(Path(self.shard.name).name)]
        with suppress(BadInput):
            if len(named) == 1 and is_business_day(date := parse_day(named[0].replace("_", "-"))):
                self.tally.notes.add(f"The date, {date}, is taken from the file's name")
                return date
        cause = "no date: give the day with --date, or its column with --column date=NUMBER"
        raise BadFile(self.shard.name, line, cause)

    def check_base_is_for_one(self, line: int, what: str) -> None:
        if self.given.base is not None:
            cause = f"a second {what} begins, and --base is for one: give each base in --actions"
            raise BadFile(self.shard.name, line, cause)

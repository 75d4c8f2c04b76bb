"""Reading a log of many issues and days, and handing each line to its replay."""

import datetime
from collections.abc import Iterator
from dataclasses import replace
from itertools import chain

from msgspec import Struct

from yobine_conformance.audit import unknowns
from yobine_conformance.audit.files.layout import Form
from yobine_conformance.audit.job import Job
from yobine_conformance.audit.logs import records
from yobine_conformance.audit.logs.auction_replay import AuctionReplay
from yobine_conformance.audit.logs.csv_log import csv_records
from yobine_conformance.audit.logs.fix_log import fix_records
from yobine_conformance.audit.logs.fix_sessions import Sequences
from yobine_conformance.audit.logs.json_log import json_records
from yobine_conformance.audit.logs.log import Log, Loss
from yobine_conformance.audit.logs.maker_replay import MakerReplay
from yobine_conformance.audit.logs.records import COMMANDS, EVENTS, Record
from yobine_conformance.audit.logs.replay import Holiday, Replay, Uncovered
from yobine_conformance.audit.logs.terms import date_of, terms_of
from yobine_conformance.audit.report import Check, Finding, Result
from yobine_spec.business_days import is_business_day
from yobine_spec.errors import BadFile, YobineError, quoted
from yobine_spec.protocol.wire import GENERAL
from yobine_spec.units import SECOND, parse_time

_REQUESTS = COMMANDS | {records.NEXT_DAY}
_OF_A_DAY = (COMMANDS | EVENTS | {records.COMMAND_ERROR}) - {"new_day"}
_USUAL_EVENTS = EVENTS - {"new_day"}
# No one request has so many events, but a file of nothing else would fill the memory.
_MOST_EVENTS = 1_000_000


def audit_log(job: Job) -> None:
    guesses = job.layout.form is Form.FIX and "participant" not in job.given.columns
    _Reader(log := Log(job, guesses)).read()
    if not log.suspicions or job.shard.plots is not None:
        return
    again = Job(job.shard, job.rulebook)
    _Reader(replace(log, job=again, is_recorded=False, is_second_reading=True)).read()
    for suspicion in chain.from_iterable(log.suspicions.values()):
        if (finding := suspicion.finding) is None:
            raise job.shard.changed_meanwhile()
        job.tally.add(finding)
        job.tally.results[Check.REPLAY, Result.CANNOT_TELL] -= 1  # as it was counted till now
        result = Result.VIOLATION if suspicion.has_another_violation else finding.result
        job.tally.results[Check.ISSUE_DAY, result] += 1


class _Desk(Struct, gc=False):
    """An issue's day in hand."""

    date: datetime.date | None
    replay: Replay | None
    """None if it is another shard's."""


class _Reader:
    def __init__(self, log: Log) -> None:
        self._log, self._job = log, log.job
        self._desks: dict[str, _Desk] = {}
        self._has_used_the_base = self._has_had_a_request = False
        self._sequences = Sequences()

    def read(self) -> None:
        last = latest = Record()
        replay: Replay | None = None  # that of the line before, while it is live
        issue, date = "", None
        for record in self._records():
            op = record.op
            if replay and record.issue == issue and (record.date is None or record.date == date):
                latest = record
                if op in _USUAL_EVENTS and len(replay.logged) < _MOST_EVENTS:
                    replay.logged.append(record)
                    continue
                if op in COMMANDS:
                    replay.take_request(record)
                    replay = replay if replay.is_live else None
                    continue
            last = latest if latest.line > last.line else last
            latest = record
            desk = self._hand_over(record)
            replay = desk.replay if desk and desk.replay and desk.replay.is_live else None
            issue, date = record.issue, desk.date if desk else None
        self._end(latest if latest.line > last.line else last)

    def _hand_over(self, record: Record) -> _Desk | None:
        desk, op = self._desks.get(record.issue), record.op
        if not (desk and op in _OF_A_DAY and (record.date is None or record.date == desk.date)):
            if not self._sort_out(record):
                return None
            desk = self._desks[record.issue]
        if (replay := desk.replay) is None:
            return desk
        if not replay.is_live:
            replay.take_while_stopped(record)
        elif op in _REQUESTS:
            replay.take_request(record)
        elif len(replay.logged) < _MOST_EVENTS:
            replay.logged.append(record)
        else:
            replay.overflow(record)
        return desk

    def _end(self, last: Record) -> None:
        tally = self._job.tally
        if self._log.is_recorded:
            tally.cut_short = "a recorded log has an end line, and this one stops before it"
        if desk := self._desks.get(last.issue):
            last = Record(last.op, last.issue, desk.date, last.time, line=last.line)
        self._finish(last)
        for loss in self._sequences.losses:
            self._log.lose(loss)
            if self._job.shard.index == 0:
                why, missing = loss.unknown
                tally.once(Finding(Result.CANNOT_TELL, None, loss.last, why, missing=missing))

    def _records(self) -> Iterator[Record]:
        job, given = self._job, self._job.given
        if job.layout.form is Form.FIX:
            return fix_records(job.text, given.columns, self._sequences)
        if job.layout.form is Form.JSON_LINES:
            return json_records(job.text, given.columns, given.date_format)
        return csv_records(job.text, job.layout, given.date_format)

    def _sort_out(self, record: Record) -> bool:
        """For a line that is not simply the next of a day in hand. Whether its replay takes it."""
        desk, op = self._desks.get(record.issue), record.op
        if op in (records.HEADING, records.END):
            self._mark(record)
        elif op == records.UNREADABLE:
            self._unreadable(record, desk)
        elif op == records.RESTAMPED:
            _note_restamping(record, desk.replay if desk else None)
        elif desk and op in (records.NEXT_DAY, "new_day"):
            desk.date = record.date if op == "new_day" else None
            return True
        elif desk and desk.date is None and op != records.START:
            desk.date = record.date
            return True
        elif op in EVENTS and self._has_had_a_request:
            cause = "an event with no request before it for that issue and date"
            self._unreadable(records.unreadable(record.line, cause), None)
        elif op != records.COMMAND_ERROR:
            self._has_had_a_request |= op not in EVENTS
            desk = self._begin(record, desk)
            if op != records.START:
                return True
            self._job.tally.rows += desk.replay is not None  # a start is not replayed
        return False

    def _mark(self, record: Record) -> None:
        is_a_heading, written = record.op == records.HEADING, (record.more or {}).get("format")
        if is_a_heading and written != records.FORMAT:
            cause = f"this yobine reads logs of format {records.FORMAT}, not {quoted(written)}"
            raise BadFile(self._job.shard.name, record.line, cause)
        if is_a_heading and self._log.is_recorded:
            self._job.tally.cut_short = f"the log before line {record.line} has no end line"
        self._finish(Record() if is_a_heading else None)
        self._log.is_recorded = is_a_heading

    def _unreadable(self, record: Record, desk: _Desk | None) -> None:
        self._job.unreadable(record.line, record.reason)
        if desk is None or (record.more or {}).get("of_any_issue"):
            self._log.lose(Loss(record.line, record.line, unknowns.unread(record.line)))
        elif desk.replay:
            desk.replay.doubt(unknowns.unread(record.line))

    def _begin(self, first: Record, before: _Desk | None) -> _Desk:
        job, log = self._job, self._log
        if before and before.replay:
            before.replay.finish()
        if "base" not in (first.more or {}):
            if self._has_used_the_base:
                job.check_base_is_for_one(first.line, "issue-day")
            self._has_used_the_base = True
        date = date_of(job, first)
        is_suspect = first.line in log.suspicions
        is_ours = is_suspect if log.is_second_reading else job.takes(first.issue)
        desk = _Desk(date, self._replay(first, date) if is_ours else None)
        self._desks[first.issue] = desk
        return desk

    def _replay(self, first: Record, date: datetime.date) -> Replay:
        log, job = self._log, self._job
        try:
            venue = job.rulebook.venue((first.more or {}).get("venue") or job.venue())
        except YobineError as cause:
            return _stopped(log, first, date, cause)
        if not venue.covers(date):
            return Uncovered(log, first, date, venue)
        if not is_business_day(date):
            return Holiday(log, first, date)
        try:
            terms = terms_of(job, first, is_recorded=log.is_recorded)
            return (AuctionReplay if venue.has_auction else MakerReplay)(log, first, terms)
        except YobineError as cause:
            replay = _stopped(log, first, date, cause)
            replay.rules = venue.rules(date, GENERAL) if venue.has_auction else None
            return replay

    def _finish(self, last_of_the_file: Record | None) -> None:
        for desk in self._desks.values():
            if desk.replay:
                desk.replay.finish(last_of_the_file)
        self._desks.clear()


def _stopped(log: Log, first: Record, date: datetime.date, cause: YobineError) -> Replay:
    replay = Replay(log, first, date)
    replay.unsure(first, unknowns.no_terms(cause), Check.ISSUE_DAY)
    return replay


def _note_restamping(record: Record, replay: Replay | None) -> None:
    if replay and record.time and record.reason:
        replay.doubt(unknowns.RESTAMPED)
        if parse_time(record.reason) - parse_time(record.time) > SECOND:
            replay.unsure(record, unknowns.RESTAMPED)

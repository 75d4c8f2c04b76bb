"""Replaying a market-made issue's day. Such days are short, so all of one is kept."""

from msgspec.structs import replace

from yobine_conformance.audit.logs.agreement import paired
from yobine_conformance.audit.logs.inquest import reading_as_unknown
from yobine_conformance.audit.logs.naming import contrast, in_full
from yobine_conformance.audit.logs.reconciling import answers
from yobine_conformance.audit.logs.records import Record, as_event, as_request
from yobine_conformance.audit.logs.replay import MAY_BE_CUT, Log, Replay, unread
from yobine_conformance.audit.logs.terms import Terms, Unknown
from yobine_conformance.audit.report import Check, Divergence, Finding, Result
from yobine_conformance.blame import blame
from yobine_conformance.comparison import notices_in
from yobine_conformance.excuses import excuse
from yobine_conformance.maker_comparison import maker_difference
from yobine_conformance.oracle import Oracle
from yobine_conformance.scene import Scene, scene_before
from yobine_conformance.trial import Mismatch
from yobine_spec.errors import YobineError
from yobine_spec.evidence import Evidence
from yobine_spec.messages import Events

_UNRECORDED = Unknown(
    "A market-made day's halts and controls may not all be in the log",
    "a log of the protocol's own requests and replies, as --record writes",
)


class MakerReplay(Replay):
    def __init__(self, log: Log, first: Record, terms: Terms) -> None:
        super().__init__(log, first, terms.start.date)
        self._oracle = Oracle(log.sitting.rulebook)
        self._steps = [self._oracle.answer(terms.start)]
        self._request: Record | None = None
        self._is_recorded, self.is_live = log.is_recorded, True
        self.unknown = None if log.is_recorded else _UNRECORDED

    def take_request(self, coming: Record) -> None:
        request, logged = self._request, self.logged
        self._request, self.logged = coming, []
        self._tally.rows += (request is not None) + len(logged)
        try:
            if request or logged:
                self._compare(
                    request or Record("clock", time=logged[0].time, line=logged[0].line), logged
                )
        except YobineError as cause:
            why = f"The replay stops here: {cause}"
            self.stop(self.finding(request or logged[0], why, "a log that the rules can be run on"))
        if not self.is_live and coming.op:
            self.take_while_stopped(coming)

    def finish(self, last_of_the_file: Record | None = None) -> None:
        if self.is_live:
            if last_of_the_file:
                self.doubt(MAY_BE_CUT)
            self.take_request(Record())
        if self.is_live and last_of_the_file and not self._is_recorded:
            why = "The log has no end line"
            self._tally.once(
                self.finding(last_of_the_file, why, MAY_BE_CUT.missing, Check.ISSUE_DAY)
            )
        self._end_day()

    def _compare(self, request: Record, logged: list[Record]) -> None:
        self._steps.append(step := self._oracle.answer(as_request(request)))
        assert isinstance(step.expected, Events)
        events = [as_event(record) for record in paired(logged, step.expected.events)]
        if not (self._is_recorded or any(answers(record, request) for record in logged)):
            events += notices_in(step.expected)
        for trade in (record for record in logged if record.op == "trade"):
            self.plot(trade, request.time)
        if found := maker_difference(step, received := Events(tuple(events))):
            self.stop(self._finding(request, Mismatch(tuple(self._steps), b"", received, found)))
        else:
            self._events += 1
        self._events += len(logged)

    def _finding(self, request: Record, failure: Mismatch) -> Finding:
        rulebook, step, received = self.log.sitting.rulebook, failure.steps[-1], failure.received
        assert isinstance(step.expected, Events) and isinstance(received, Events)
        rule = blame(rulebook, failure)
        if self.log.unreadable > self.since:
            self.doubt(unread(self.log.unreadable))
        if reading := excuse(failure) or (rule if rule.evidence is Evidence.READING else None):
            self.doubt(reading_as_unknown(reading))
        book = scene_before(rulebook, failure.script) or Scene()
        shown = Divergence(request.line, step.request, step.expected.events, received.events, book)
        message = contrast(in_full(received.events), in_full(step.expected.events))
        found = replace(self.finding(request, message, None), rule=rule.id, divergence=shown)
        if not (unknown := self.unknown):
            return found
        return replace(
            found,
            result=Result.CANNOT_TELL,
            message=f"{message}. {unknown.why}",
            missing=unknown.missing,
        )

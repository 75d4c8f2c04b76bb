"""Replaying a market-made issue's day. Such days are short, so all of one is kept."""

from msgspec.structs import replace

from yobine_conformance.audit import unknowns
from yobine_conformance.audit.logs.fills import paired
from yobine_conformance.audit.logs.findings import excused
from yobine_conformance.audit.logs.log import Log
from yobine_conformance.audit.logs.phrases import contrast, in_full
from yobine_conformance.audit.logs.reconciling import answers
from yobine_conformance.audit.logs.records import Record, as_event, as_request
from yobine_conformance.audit.logs.replay import Replay
from yobine_conformance.audit.logs.terms import Terms
from yobine_conformance.audit.report import Check, Divergence, Finding
from yobine_conformance.blame.failures import blame
from yobine_conformance.expected.events import acknowledgements_in
from yobine_conformance.expected.oracle import Oracle
from yobine_conformance.expected.scene import Scene, scene_before
from yobine_conformance.judging.excuses import excuse
from yobine_conformance.judging.maker_comparison import maker_difference
from yobine_conformance.judging.trial import Mismatch
from yobine_spec.errors import YobineError
from yobine_spec.evidence import Evidence
from yobine_spec.protocol.events import Events


class MakerReplay(Replay):
    def __init__(self, log: Log, first: Record, terms: Terms) -> None:
        super().__init__(log, first, terms.start.date)
        self._oracle = Oracle(log.job.rulebook)
        self._steps = [self._oracle.answer(terms.start)]
        self._request: Record | None = None
        self._is_recorded, self.is_live = log.is_recorded, True
        self.unknown = None if log.is_recorded else unknowns.UNRECORDED_MAKERS

    def take_request(self, coming: Record) -> None:
        request, logged = self._request, self.logged
        self._request, self.logged = coming, []
        self.events += (request is not None) + len(logged)
        if request is None and logged:
            request = Record("clock", time=logged[0].time, line=logged[0].line)
        try:
            if request:
                self._compare(request, logged)
        except YobineError as cause:
            self.stop(self.finding(request or coming, *unknowns.unplayable(cause)), logged)
        if not self.is_live and coming.op:
            self.take_while_stopped(coming)

    def finish(self, last_of_the_file: Record | None = None) -> None:
        if self.is_live:
            self.doubt(unknowns.MAY_BE_CUT if last_of_the_file else None)
            self.take_request(Record())
        if self.is_live and last_of_the_file and not self._is_recorded:
            self.unsure(last_of_the_file, unknowns.NO_END, Check.ISSUE_DAY)
        super().finish()

    def _compare(self, request: Record, logged: list[Record]) -> None:
        self._steps.append(step := self._oracle.answer(as_request(request)))
        assert isinstance(step.expected, Events)
        events = [as_event(record) for record in paired(logged, step.expected.events)]
        if not (self._is_recorded or any(answers(record, request) for record in logged)):
            events += acknowledgements_in(step.expected)
        for trade in (record for record in logged if record.op == "trade"):
            self.plot(trade, request.time)
        if found := maker_difference(step, received := Events(tuple(events))):
            self.stop(self._finding(request, Mismatch(tuple(self._steps), b"", received, found)))

    def _finding(self, request: Record, failure: Mismatch) -> Finding:
        log, step, received = self.log, failure.steps[-1], failure.received
        assert isinstance(step.expected, Events) and isinstance(received, Events)
        rule = blame(log.job.rulebook, failure)
        self.doubt(log.lost_between(self.since, None))
        if reading := excuse(failure) or (rule if rule.evidence is Evidence.READING else None):
            self.doubt(unknowns.reading(reading))
        book = scene_before(log.job.rulebook, failure.script) or Scene()
        shown = Divergence(request.line, step.request, step.expected.events, received.events, book)
        message = contrast(in_full(received.events), in_full(step.expected.events))
        found = replace(self.finding(request, message, None), rule=rule.id, divergence=shown)
        return excused(found, self.unknown)

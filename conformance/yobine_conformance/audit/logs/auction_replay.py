"""Replaying an issue's auction days. Each request waits until its logged events are all in."""

from collections.abc import Sequence
from typing import Any

from msgspec.structs import replace

from yobine_conformance.audit import unknowns
from yobine_conformance.audit.logs import reconciling
from yobine_conformance.audit.logs.agreement import agrees
from yobine_conformance.audit.logs.divergence_facts import DivergenceFacts
from yobine_conformance.audit.logs.fills import paired
from yobine_conformance.audit.logs.findings import finding_of
from yobine_conformance.audit.logs.lead_up import LeadUp
from yobine_conformance.audit.logs.log import Log, Suspicion
from yobine_conformance.audit.logs.log_style import LogStyle
from yobine_conformance.audit.logs.reconciling import Comparison, answers, removes, step_of
from yobine_conformance.audit.logs.records import (
    NEXT_DAY,
    Record,
    as_event,
    as_request,
    yen_or_none,
)
from yobine_conformance.audit.logs.refusals import is_refused_by_the_rules, turning_away
from yobine_conformance.audit.logs.replay import Replay
from yobine_conformance.audit.logs.terms import Terms, terms_after
from yobine_conformance.audit.logs.timing import could_be_cut_at, goes_past_the_day, mistimed
from yobine_conformance.audit.report import Check
from yobine_engine.reference import Reference
from yobine_spec.errors import YobineError
from yobine_spec.phases import may_trade
from yobine_spec.protocol.events import Event, Events, NewDay, Quoted, Rejected, Trade
from yobine_spec.registry import RULES

_END_OF_THE_DAY = "23:59:59.999999"


class AuctionReplay(Replay):
    def __init__(self, log: Log, first: Record, terms: Terms) -> None:
        super().__init__(log, first, terms.start.date)
        self._reference = Reference(log.job.rulebook)
        self._style = LogStyle(is_recorded=log.is_recorded)
        self._lead_up = LeadUp(log.suspicions[self.root]) if log.is_second_reading else None
        self._steps, self._may_be_cut = 0, False
        self._request = first
        self._start(terms, first.line)
        if terms.unknown:
            self.unsure(first, terms.unknown, Check.ISSUE_DAY)

    def take_request(self, coming: Record) -> None:
        request, logged, style = self._request, self.logged, self._style
        self._request, self.logged = coming, []
        self._in_hand = 1 + len(logged)
        self.events += self._in_hand
        try:
            for record in logged:
                if record.op != "accepted" and record.op != "trade":
                    request, logged = self._as_it_was_taken(request, logged)
                    break
            ours = self._apply(request)
            unlogged = style.unlogged_of_a_cancel if request.op == "cancel" else style.unlogged
            if self.chart or not agrees(ours, logged, unlogged):
                self._look_closer(request, ours, logged, unlogged)
        except YobineError as cause:
            self.stop(self.finding(request, *unknowns.unplayable(_why(request, cause))), logged)
        if not self.is_live and coming.op:
            self.take_while_stopped(coming)

    def take_while_stopped(self, record: Record) -> None:
        super().take_while_stopped(record)
        if record.op == "new_day" and self.date is None:
            self._start_afresh(record)

    def finish(self, last_of_the_file: Record | None = None) -> None:
        pending = self._request
        if self.is_live:
            self._may_be_cut = could_be_cut_at(pending, last_of_the_file)
            self.take_request(Record())
        if self.is_live and not self._style.is_recorded:
            self._check_nothing_more_was_due(pending, last_of_the_file)
        super().finish()

    def _start(self, terms: Terms, line: int) -> None:
        self._reference.respond(terms.start)
        self._terms, self.unknown, self.is_live = terms, terms.unknown, True
        self._take_market()
        self.band = self._market.floor.band
        # What comes before the first request is compared with a clock that is not a line.
        self._request, self.logged, self.events = Record("clock", line=line), [], self.events - 1

    def _start_afresh(self, record: Record) -> None:
        """After a day that could not be replayed, from what the log says of the next."""
        assert self.rules
        try:
            day, rulebook = as_event(record), self.log.job.rulebook
            assert isinstance(day, NewDay)
            rules = rulebook.rules(self.rules.venue, day.date, self.rules.tick_table)
            self._start(terms_after(self._terms, rules, day), record.line)
        except YobineError:
            return
        self.result = None

    def _take_market(self) -> None:
        market = self._market = self._reference.market
        market.floor.book.forget_spent_ids()
        self.date, self.rules, self._books_otherwise = market.date, market.floor.rules, False
        if self.chart:
            self.chart.band, self.chart.date = market.floor.band, market.date

    def _apply(self, request: Record) -> list[Event]:
        market, lead_up = self._market, self._lead_up
        self._steps += 1
        if lead_up:
            lead_up.before(self._steps, market)
        if request.op == "order":
            order: Any = request  # the engine says what is wrong with any field
            events = market.order(
                order.id,
                order.side,
                order.price,
                order.qty,
                time=order.time or "",
                participant=order.participant,
                entry=order.entry or self._style.entry,
                condition=order.condition,
                short=order.short,
            )
        elif request.op == "cancel":
            events = market.cancel(request.id or "", time=request.time or "")
        elif request.op == "clock":
            events = market.clock(request.time or market.time)
            refused = request.more and request.more.get("turned_away")
            if refused and not is_refused_by_the_rules(refused, market.floor):
                self.unsure(refused, unknowns.TURNED_AWAY)
        else:
            events = self._apply_another(request)
        if lead_up:
            lead_up.after(self._steps, request, events, self._market)
        return events

    def _apply_another(self, request: Record) -> list[Event]:
        if request.op == NEXT_DAY:
            self.next_day(request.line, lines=self._in_hand)
        reply = self._reference.respond(as_request(request))
        assert isinstance(reply, Events)
        if request.op == NEXT_DAY:
            self._take_market()
        return list(reply.events)

    def _as_it_was_taken(
        self, request: Record, logged: list[Record]
    ) -> tuple[Record, list[Record]]:
        """A request that was turned away for no rule of trading changes nothing but the time."""
        floor, is_recorded = self._market.floor, self._style.is_recorded
        if not (refusal := turning_away(request, logged, floor, is_recorded=is_recorded)):
            return request, logged
        clock = Record(
            "clock", time=request.time if refusal.op == "rejected" else None, line=request.line
        )
        if refusal.reason != "duplicate_id":
            clock.more = {"turned_away": request}
        return clock, [record for record in logged if record is not refusal]

    def _look_closer(
        self, request: Record, ours: list[Event], logged: list[Record], unlogged: set[str]
    ) -> None:
        logged = paired(logged, ours)
        for trade in (record for record in logged if self.chart and record.op == "trade"):
            self.plot(trade, trade.time or request.time)
        while not agrees(ours, logged, unlogged):
            own, later = logged, list[Record]()
            if not self._style.is_recorded:
                now, due = self._market.floor.now, self._market.day.next_due
                own, later = reconciling.split(request, ours, logged, now, due)
            self._reconcile(request, ours, own, later)
            if not (self.is_live and later):
                return
            request, logged = Record("clock", time=later[0].time, line=later[0].line), later
            ours = self._apply(request)

    def _reconcile(
        self, request: Record, ours: list[Event], own: list[Record], later: list[Record]
    ) -> None:
        style = self._style
        style.learn_from(own)
        if not (style.is_recorded or self._is_in_step(request, ours, own)):
            self.stop(self.finding(request, *unknowns.OUT_OF_STEP), [*own, *later])
            return
        comparison = reconciling.compare(step_of(request, ours, self._market), request, own, style)
        tickets = self._market.floor.book.tickets
        unasked = [
            r for r in own if not style.is_recorded and removes(r, request) and r.id in tickets
        ]
        self._books_otherwise |= reconciling.books_otherwise(comparison)
        if comparison.difference:
            self.doubt(unknowns.UNASKED if unasked else None)
            self._diverge(request, comparison)
            self.stop(None, later)
            return
        self._check_times(ours, own)
        if not style.shows_quotes and any(isinstance(event, Quoted) for event in ours):
            self.log.job.tally.notes.add("Quotes (気配) are not in the log, and are not checked")
        for record in unasked:
            self.unsure(record, unknowns.UNASKED)
            cancel = Record("cancel", time=self._market.time, id=record.id, line=record.line)
            if any(isinstance(event, Trade | Quoted | Rejected) for event in self._apply(cancel)):
                self.doubt(unknowns.UNASKED)

    def _check_times(self, ours: Sequence[Event], own: Sequence[Record]) -> None:
        for trade, is_out_of_hours in mistimed(self._market.floor.rules, ours, own):
            if is_out_of_hours and not self._terms.unknown:
                found = self.finding(trade, f"A trade at {trade.time}, outside the hours", None)
                self.tell(replace(found, rule=RULES[may_trade].id, price=yen_or_none(trade.price)))
            else:
                self.unsure(trade, unknowns.MISTIMED)

    def _is_in_step(self, request: Record, ours: Sequence[Event], own: Sequence[Record]) -> bool:
        answered = [record for record in own if answers(record, request)]
        if answered or (request.op == "order" and self._style.shows_answers):
            return [record.id for record in answered] == [request.id]
        refusal = next((event for event in ours if isinstance(event, Rejected)), None)
        if refusal and refusal.reason != "unknown_order" and request.op != "cancel":
            self.unsure(request, unknowns.UNANSWERED)
            # Had it been taken after all, on another reading, the two books would now differ.
            if request.op == "amend" or (self._lead_up and self._lead_up.doubts_the_answer):
                self.doubt(unknowns.UNANSWERED)
        return True

    def _diverge(self, request: Record, comparison: Comparison) -> None:
        log, lead_up = self.log, self._lead_up
        if lead_up is None:
            now = self._market.floor.now
            self.suspicion = Suspicion(self._steps, comparison.ids, now, comparison.owed)
            log.suspicions.setdefault(self.root, []).append(self.suspicion)
        elif (suspicion := lead_up.suspicion) and suspicion.step == self._steps:
            self.doubt(log.lost_between(self.since, self._request.line or None))
            self.doubt(unknowns.MAY_BE_CUT if self._may_be_cut and comparison.falls_short else None)
            facts = DivergenceFacts(
                *(log.job.rulebook, comparison, lead_up, self._terms, self._style),
                unknown=self.unknown or suspicion.unknown,
                band=self.band,
                books_otherwise=self._books_otherwise,
                guesses_participants=log.guesses_participants,
            )
            suspicion.finding = finding_of(facts, self.finding(request, "", None))

    def _check_nothing_more_was_due(self, last: Record, last_of_the_file: Record | None) -> None:
        market, time = self._market, self._market.time
        is_over = bool(market.day.endings) or goes_past_the_day(
            market.floor.rules, last_of_the_file
        )
        trades = [event for event in market.clock(_END_OF_THE_DAY) if isinstance(event, Trade)]
        if trades:
            why = f"The log stops at {time}, and the rules give a trade at {trades[0].time}"
            missing = "the rest of the day, or a clock line to say that its time had come"
            self.tell(self.finding(last, why, missing, Check.ISSUE_DAY))
        elif not (is_over or self.result):
            self.unsure(last, unknowns.NO_END, Check.ISSUE_DAY)


def _why(request: Record, cause: YobineError) -> YobineError:
    """A field that is missing is better named by the protocol than by the engine."""
    try:
        as_request(request, **({"time": ""} if request.op == "clock" else {}))
    except YobineError as error:
        return error
    return cause

"""Replaying an issue's auction days. Each request waits until its logged events are all in."""

from collections.abc import Sequence
from typing import Any

from yobine_conformance.audit.logs import reconciling, unknowns
from yobine_conformance.audit.logs.agreement import agrees, paired
from yobine_conformance.audit.logs.dossier import Dossier
from yobine_conformance.audit.logs.habits import Habits, is_refused_by_the_rules
from yobine_conformance.audit.logs.inquest import inquest
from yobine_conformance.audit.logs.reconciling import Comparison, answers, removes
from yobine_conformance.audit.logs.records import NEXT_DAY, Record, as_event, as_request
from yobine_conformance.audit.logs.replay import Log, Replay
from yobine_conformance.audit.logs.terms import Terms, terms_after
from yobine_conformance.audit.logs.witness import Suspicion, Witness, named_in, step_of
from yobine_conformance.audit.report import Check
from yobine_engine.reference import Reference
from yobine_spec.errors import YobineError
from yobine_spec.messages import Event, Events, NewDay, Quoted, Rejected, Trade

_END_OF_THE_DAY = "23:59:59.999999"


class AuctionReplay(Replay):
    def __init__(self, log: Log, first: Record, terms: Terms) -> None:
        super().__init__(log, first, terms.start.date)
        self._reference = Reference(log.sitting.rulebook)
        self._habits = Habits(is_recorded=log.is_recorded)
        self._witness = None if log.findings is None else Witness(log.suspicions[self.root])
        self._steps, self._may_be_cut = 0, False
        self._request = first
        self._start(terms, first.line)

    def take_request(self, coming: Record) -> None:
        request, logged, habits = self._request, self.logged, self._habits
        self._request, self.logged = coming, []
        self._in_hand = 1 + len(logged)
        self.events += self._in_hand
        try:
            for record in logged:
                if record.op != "accepted" and record.op != "trade":
                    request, logged = self._as_it_was_taken(request, logged)
                    break
            ours = self._apply(request)
            unlogged = habits.unlogged_of_a_cancel if request.op == "cancel" else habits.unlogged
            if self.chart or not agrees(ours, logged, unlogged):
                self._look_closer(request, ours, logged, unlogged)
        except YobineError as cause:
            self.stop(self.finding(request, *unknowns.unplayable(cause)), logged)
        if not self.is_live and coming.op:
            self.take_while_stopped(coming)

    def take_while_stopped(self, record: Record) -> None:
        super().take_while_stopped(record)
        if record.op == "new_day" and self.date is None:
            self._start_afresh(record)

    def finish(self, last_of_the_file: Record | None = None) -> None:
        pending = self._request
        if self.is_live:
            self._may_be_cut = reconciling.could_be_cut_at(pending, last_of_the_file)
            self.take_request(Record(line=pending.line))
        if self.is_live and not self._habits.is_recorded:
            self._check_nothing_more_was_due(pending, is_whole=last_of_the_file is None)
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
            day, rulebook = as_event(record), self.log.sitting.rulebook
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
        market = self._market
        self._steps += 1
        if self._witness:
            self._witness.before(self._steps, market)
        if request.op == "order":
            order: Any = request  # the engine says what is wrong with any field
            events = market.order(
                order.id,
                order.side,
                order.price,
                order.qty,
                time=order.time or "",
                participant=order.participant,
                entry=order.entry or self._habits.entry,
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
        if self._witness:
            self._witness.after(self._steps, request, events, self._market)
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
        if not (refusal := self._habits.turning_away(request, logged, self._market.floor)):
            return request, logged
        clock = Record(
            "clock", time=request.time if refusal.op == "rejected" else None, line=request.line
        )
        if refusal.op == "rejected" and refusal.reason != "duplicate_id":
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
            if not self._habits.is_recorded:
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
        habits = self._habits
        habits.learn_from(own)
        if not (habits.is_recorded or self._is_in_step(request, ours, own)):
            self.stop(self.finding(request, *unknowns.OUT_OF_STEP), [*own, *later])
            return
        comparison = reconciling.compare(step_of(request, ours, self._market), request, own, habits)
        tickets = self._market.floor.book.tickets
        unasked = [
            r for r in own if not habits.is_recorded and removes(r, request) and r.id in tickets
        ]
        if comparison.difference:
            self.doubt(unknowns.UNASKED if unasked else None)
            agreed = comparison.step.journal[: comparison.difference.entry]
            if any(entry.deals for entry in agreed):
                self._books_otherwise |= reconciling.books_otherwise(comparison)
            self._diverge(request, comparison)
            self.stop(None, later)
            return
        self._books_otherwise |= reconciling.books_otherwise(comparison)
        if not habits.shows_quotes and any(isinstance(event, Quoted) for event in ours):
            self.log.sitting.tally.notes.add(
                "Quotes (気配) are not in the log, and are not checked"
            )
        for record in unasked:
            self.unsure(record, unknowns.UNASKED)
            cancel = Record("cancel", time=self._market.time, id=record.id, line=record.line)
            if any(isinstance(event, Trade | Quoted) for event in self._apply(cancel)):
                self.doubt(unknowns.UNASKED)

    def _is_in_step(self, request: Record, ours: Sequence[Event], own: Sequence[Record]) -> bool:
        answered = [record for record in own if answers(record, request)]
        if answered or (request.op == "order" and self._habits.shows_answers):
            return [record.id for record in answered] == [request.id]
        refusal = next((event for event in ours if isinstance(event, Rejected)), None)
        if refusal and refusal.reason != "unknown_order" and request.op != "cancel":
            self.unsure(request, unknowns.UNANSWERED)
            # Had it been taken after all, on another reading, the two books would now differ.
            if request.op == "amend" or (self._witness and self._witness.doubts_the_answer):
                self.doubt(unknowns.UNANSWERED)
        return True

    def _diverge(self, request: Record, comparison: Comparison) -> None:
        log = self.log
        if self._witness is None or log.findings is None:
            suspicion = Suspicion(self._steps, frozenset(named_in(comparison)))
            log.suspicions.setdefault(self.root, []).append(suspicion)
            return
        self.doubt(unknowns.unread(log.unreadable) if log.unreadable > self.since else None)
        self.doubt(unknowns.MAY_BE_CUT if self._may_be_cut and comparison.falls_short else None)
        dossier = Dossier(
            *(log.sitting.rulebook, comparison, self._witness, self._terms, self._habits),
            unknown=self.unknown,
            band=self.band,
            books_otherwise=self._books_otherwise,
            guesses_participants=log.guesses_participants,
        )
        log.findings.append(inquest(dossier, self.finding(request, "", None)))

    def _check_nothing_more_was_due(self, last: Record, *, is_whole: bool) -> None:
        market, time, tally = self._market, self._market.time, self.log.sitting.tally
        is_over = bool(market.day.endings)
        trades = [event for event in market.clock(_END_OF_THE_DAY) if isinstance(event, Trade)]
        if trades:
            why = f"The log stops at {time}, and the rules give a trade at {trades[0].time}"
            tally.add(self.finding(last, why, "the rest of the day", Check.ISSUE_DAY))
            self.result = None  # that finding has counted the day
        elif not (is_whole or is_over or self.result):
            tally.once(self.finding(last, *unknowns.NO_END, Check.ISSUE_DAY))

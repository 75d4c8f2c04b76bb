"""Replaying an issue's auction days. Each request waits until its logged events are all in."""

from collections.abc import Sequence

from yobine_conformance.audit.logs import reconciling
from yobine_conformance.audit.logs.agreement import agrees, paired
from yobine_conformance.audit.logs.inquest import Circumstances, inquest
from yobine_conformance.audit.logs.reconciling import Comparison, answers, removes
from yobine_conformance.audit.logs.records import (
    COMMAND_ERROR,
    NEXT_DAY,
    Record,
    as_event,
    as_request,
)
from yobine_conformance.audit.logs.replay import MAY_BE_CUT, Log, Replay, unread
from yobine_conformance.audit.logs.terms import Terms, Unknown, terms_after
from yobine_conformance.audit.logs.witness import Suspicion, Witness, named_in, step_of
from yobine_conformance.audit.report import Check
from yobine_engine.reference import Reference
from yobine_spec.errors import YobineError
from yobine_spec.messages import Event, Events, NewDay, Quoted, Rejected, Trade
from yobine_spec.orders import Faults
from yobine_spec.units import SECOND, parse_time

_OUR_REASONS = frozenset(Faults.__struct_fields__) - {"missing_entry", "duplicate_id"}
_END_OF_THE_DAY = "23:59:59.999999"
_NOT_REPLAYED = "a log that the rules can be run on"


class AuctionReplay(Replay):
    def __init__(self, log: Log, first: Record, terms: Terms) -> None:
        super().__init__(log, first, terms.start.date)
        self._reference = Reference(log.sitting.rulebook)
        self._is_recorded = self._shows_quotes = log.is_recorded
        self._entry = None if log.is_recorded else "automatic"
        self._unlogged = (
            set() if log.is_recorded else {"accepted", "amended", "cancelled", "expired"}
        )
        self._unlogged_of_a_cancel = set() if log.is_recorded else {"cancelled", "rejected"}
        self._witness = Witness(log.suspicions[self.root]) if log.findings is not None else None
        self._steps = 0
        self._start(terms)
        self._request = Record("clock", line=first.line)
        self._events -= 1  # that request is not a line

    def _start(self, terms: Terms) -> None:
        self._reference.respond(terms.start)
        self._terms, self.unknown, self.is_live = terms, terms.unknown, True
        self._take_market()
        self.band = self._market.floor.band

    def _take_market(self) -> None:
        self._market = self._reference.market
        self._market.floor.book.forget_spent_ids()
        self.rules, self._books_otherwise = self._market.floor.rules, False
        if self.chart:
            self.chart.band, self.chart.date = self._market.floor.band, self._market.date

    def take_request(self, coming: Record) -> None:
        request, logged = self._request, self.logged
        self._request, self.logged = coming, []
        try:
            for record in logged:
                if record.op != "trade" and record.op != "accepted":
                    request, logged = self._as_it_was_taken(request, logged)
                    break
            ours = self._apply(request)
            unlogged = self._unlogged_of_a_cancel if request.op == "cancel" else self._unlogged
            if agrees(ours, logged, unlogged) and not self.chart:
                self._events += 1 + len(logged)
            else:
                self._look_closer(request, ours, logged, unlogged)
        except YobineError as cause:
            finding = self.finding(request, f"The replay stops here: {cause}", _NOT_REPLAYED)
            self.stop(finding)
            self._pass_over(logged)
        if not self.is_live and coming.op:
            self.take_while_stopped(coming)

    def take_while_stopped(self, record: Record) -> None:
        super().take_while_stopped(record)
        if record.op == "new_day" and self._unreplayed == 2 and self.rules:
            self._start_afresh(record, self.rules.venue, self.rules.tick_table)

    def finish(self, last_of_the_file: Record | None = None) -> None:
        pending = self._request
        if self.is_live:
            self._may_be_cut = _could_have_been_cut_at(pending, last_of_the_file)
            self.take_request(Record(line=pending.line))
        if self.is_live and not self._is_recorded:
            self._check_nothing_more_was_due(pending, is_whole=last_of_the_file is None)
        self._end_day()

    _may_be_cut = False

    def _end_day(self) -> None:
        self._tally.rows += self._events
        super()._end_day()

    def _apply(self, request: Record) -> list[Event]:
        market = self._market
        self._steps += 1
        if self._witness:
            self._witness.before(self._steps, market)
        if request.op == "order":
            events = market.order(
                request.id,  # type: ignore[arg-type]
                request.side,  # type: ignore[arg-type]
                request.price,
                request.qty,  # type: ignore[arg-type]
                time=request.time or "",
                participant=request.participant,
                entry=request.entry or self._entry,  # type: ignore[arg-type]
                condition=request.condition,
                short=request.short,
            )
        elif request.op == "cancel":
            events = market.cancel(request.id or "", time=request.time or "")
        else:
            events = self._apply_another(request)
        if self._witness:
            self._witness.after(self._steps, request, events, self._market)
        return events

    def _apply_another(self, request: Record) -> list[Event]:
        if request.op == "clock":
            return self._market.clock(request.time or self._market.time)
        reply = self._reference.respond(as_request(request))
        assert isinstance(reply, Events)
        if request.op == NEXT_DAY:
            self._end_day()
            self._begin_day(request.line, self._reference.market.date)
            self._take_market()
            self.band = None  # a widening can rest on a reading
        return list(reply.events)

    def _as_it_was_taken(
        self, request: Record, logged: list[Record]
    ) -> tuple[Record, list[Record]]:
        """A request that was turned away for no rule of trading changes nothing but the time."""
        for record in logged:
            if record.op == COMMAND_ERROR or (
                record.op == "rejected"
                and record.id == request.id
                and record.reason not in _OUR_REASONS
                and self._is_followed(request, record)
            ):
                self._events += 1
                time = None if record.op == COMMAND_ERROR else request.time
                return Record("clock", time=time, line=request.line), [
                    r for r in logged if r is not record
                ]
        return request, logged

    def _is_followed(self, request: Record, refusal: Record) -> bool:
        is_open = request.id in self._market.floor.book.tickets
        if refusal.reason == "duplicate_id":
            return not is_open  # spent ids are forgotten, and their reuse is a reading
        if self._is_recorded or is_open == (request.op == "order"):
            return False
        why = "Requests are rejected with no reason, or with one that is not a rule of trading"
        self.unsure(refusal, why, "the reason, as one of the protocol's")
        return True

    def _look_closer(
        self, request: Record, ours: list[Event], logged: list[Record], unlogged: set[str]
    ) -> None:
        lines, logged = 1 + len(logged), paired(logged, ours)
        for trade in (record for record in logged if self.chart and record.op == "trade"):
            self.plot(trade, trade.time or request.time)
        while not agrees(ours, logged, unlogged):
            floor, due = self._market.floor, self._market.day.next_due
            own, logged = (
                (logged, [])
                if self._is_recorded
                else reconciling.split(request, ours, logged, floor.now, due)
            )
            if not self._reconcile(request, ours, own):
                self._events += lines - 1 - len(logged)
                self._pass_over(logged)
                return
            if not logged:
                break
            request = Record("clock", time=logged[0].time, line=logged[0].line)
            ours = self._apply(request)
        self._events += lines

    def _pass_over(self, logged: Sequence[Record]) -> None:
        for record in logged:
            self.take_while_stopped(record)

    def _reconcile(self, request: Record, ours: list[Event], own: list[Record]) -> bool:
        """Whether the replay goes on."""
        self._shows_quotes |= any(record.op == "quote" for record in own)
        if not self._is_recorded and not self._is_in_step(request, ours, own):
            return False
        step = step_of(request, ours, self._market)
        kept = {"is_recorded": self._is_recorded, "shows_quotes": self._shows_quotes}
        comparison = reconciling.compare(step, request, own, **kept)
        if comparison.difference:
            self._diverge(request, own, comparison)
            return False
        self._books_otherwise |= reconciling.books_otherwise(comparison)
        if not self._shows_quotes and any(isinstance(event, Quoted) for event in ours):
            self._tally.notes.add(
                "Quotes (気配) that were due are not in the log, and are not checked"
            )
        for record in () if self._is_recorded else own:
            if removes(record, request) and record.id in self._market.floor.book.tickets:
                self._remove(record)
        return self.is_live

    def _is_in_step(self, request: Record, ours: Sequence[Event], own: Sequence[Record]) -> bool:
        answered = [record for record in own if answers(record, request)]
        if any(record.op == "accepted" for record in answered):
            self._unlogged.discard("accepted")
        is_silent = not answered and request.op == "order" and "accepted" not in self._unlogged
        if is_silent or len(answered) > 1 or any(record.id != request.id for record in answered):
            why = "A request is not followed by one answer of its own"
            self.stop(self.finding(request, why, "each request's events, straight after it"))
            return False
        if not answered and request.op != "cancel" and any(isinstance(e, Rejected) for e in ours):
            why = "Requests that had to be refused have no answer, and are taken as refused"
            self.unsure(request, why, "the accepted and rejected lines")
        return True

    def _remove(self, record: Record) -> None:
        why = "Orders leave the book with no request or rule to say why"
        self.unsure(record, why, "the cancel requests")
        events = self._apply(
            Record("cancel", time=self._market.time, id=record.id, line=record.line)
        )
        if any(isinstance(event, Trade | Quoted) for event in events):
            self.stop(
                self.finding(record, f"{why}, and here that moves the price", "the cancel requests")
            )
            self._events -= 1

    def _diverge(self, request: Record, own: Sequence[Record], comparison: Comparison) -> None:
        if self._witness is None:
            suspicion = Suspicion(self._steps, frozenset(named_in(comparison)))
            self.log.suspicions.setdefault(self.root, []).append(suspicion)
        elif self.log.findings is not None:
            circumstances = Circumstances(
                self._terms,
                self._unknown(request, own, comparison),
                self.band,
                self._is_recorded,
                shows_answers="accepted" not in self._unlogged,
                books_otherwise=self._books_otherwise,
                guesses_participants=self.log.guesses_participants,
            )
            found = self.finding(request, "", None)
            self.log.findings.append(
                inquest(self.log.sitting.rulebook, found, comparison, self._witness, circumstances)
            )
        self.stop(None)

    def _unknown(
        self, request: Record, own: Sequence[Record], comparison: Comparison
    ) -> Unknown | None:
        assert isinstance(comparison.step.expected, Events)
        if self.log.unreadable > self.since:
            self.doubt(unread(self.log.unreadable))
        ours, theirs = comparison.step.expected.events, comparison.received.events
        fills = (sum(reconciling.fills_in(events).values()) for events in (theirs, ours))
        if self._may_be_cut and (
            len(theirs) < len(ours) or next(fills) < next(fills) or _is_half(own)
        ):
            self.doubt(MAY_BE_CUT)
        if (
            any(removes(record, request) for record in own)
            and not self._is_recorded
            and any(
                record.id in self._market.floor.book.tickets
                for record in own
                if removes(record, request)
            )
        ):
            self.doubt(Unknown("An order leaves the book with no request", "the cancel requests"))
        return self.unknown

    def _check_nothing_more_was_due(self, last: Record, *, is_whole: bool) -> None:
        market, time = self._market, self._market.time
        is_over = bool(market.day.endings)
        trades = [event for event in market.clock(_END_OF_THE_DAY) if isinstance(event, Trade)]
        if trades:
            why = f"The log stops at {time}, and the rules give a trade at {trades[0].time}"
            self._tally.add(self.finding(last, why, "the rest of the day", Check.ISSUE_DAY))
            self._result = None
        elif not (is_whole or is_over) and self._result is None:
            why = "The log stops before the close, and has no end line"
            self._tally.once(self.finding(last, why, MAY_BE_CUT.missing, Check.ISSUE_DAY))

    def _start_afresh(self, record: Record, venue: str, table: str) -> None:
        try:
            day = as_event(record)
            assert isinstance(day, NewDay)
            self._start(
                terms_after(
                    self._terms, self.log.sitting.rulebook.rules(venue, day.date, table), day
                )
            )
        except YobineError:
            return
        self.date, self._request, self.logged = day.date, Record("clock", line=record.line), []
        self._events, self._result = self._events - 1, None


def _is_half(own: Sequence[Record]) -> bool:
    return any(record.op == "trade" and not (record.buy and record.sell) for record in own)


def _could_have_been_cut_at(request: Record, last: Record | None) -> bool:
    """The file ends so soon after a request that its events may have been still to come."""
    if last is None or (last.date and request.date and last.date != request.date):
        return False
    try:
        return (
            abs(parse_time(last.time or "") - parse_time(request.time or "")) <= SECOND
            or last.issue == request.issue
        )
    except YobineError:
        return True

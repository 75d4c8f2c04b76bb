"""Whether a divergence is a violation, or something that this log cannot tell."""

from collections.abc import Iterator
from typing import NamedTuple

from msgspec.structs import replace

from yobine_conformance.audit.logs.naming import Naming, named
from yobine_conformance.audit.logs.prices import tables_holding, wrong_price
from yobine_conformance.audit.logs.reconciling import Comparison, Logged
from yobine_conformance.audit.logs.terms import Terms, Unknown
from yobine_conformance.audit.logs.witness import ON_ADMISSION, Kept, Witness, ids_in
from yobine_conformance.audit.report import Divergence, Finding, Result
from yobine_conformance.comparison import Kind, notices_in, parties_to, trades_in
from yobine_conformance.excuses import excuse
from yobine_conformance.protocol_rules import REPLY
from yobine_conformance.steps import Doubt, Latitude, Step, exact_or_none
from yobine_conformance.trial import Mismatch
from yobine_engine.journal import Cause
from yobine_spec import amendments, readings
from yobine_spec.evidence import Evidence
from yobine_spec.limits import Band
from yobine_spec.messages import Amend, Amended, Event, Events, NewOrder, Quoted, Rejected, Trade
from yobine_spec.orders import is_spent
from yobine_spec.phases import matches_continuously
from yobine_spec.registry import RULES, Rule
from yobine_spec.rulebook.model import Rulebook
from yobine_spec.short_sales import is_regulated

_MOST_EVENTS_SHOWN = 40


class Circumstances(NamedTuple):
    terms: Terms
    unknown: Unknown | None
    band: Band | None
    """If it is beyond doubt."""
    is_recorded: bool
    shows_answers: bool
    books_otherwise: bool
    guesses_participants: bool


def inquest(
    rulebook: Rulebook,
    blank: Finding,
    comparison: Comparison,
    witness: Witness,
    known: Circumstances,
) -> Finding:
    """`blank` gives the issue-day, and the request's line and time."""
    assert witness.latest and comparison.difference
    step = replace(
        comparison.step, doubts=witness.latest.step.doubts, tape=witness.latest.step.tape
    )
    assert isinstance(step.expected, Events)
    events = (
        tuple(each[:_MOST_EVENTS_SHOWN])
        for each in (step.expected.events, [one.event for one in comparison.logged])
    )
    shown = Divergence(blank.line, step.request, *events, witness.book, witness.left_out)  # type: ignore[call-arg,arg-type]
    return _Inquest(
        rulebook, replace(blank, divergence=shown), comparison._replace(step=step), witness, known
    ).finding()


def reading_as_unknown(reading: Rule) -> Unknown:
    why = f"The sources are silent here, and {reading.id} is only our reading"
    return Unknown(why, f"the exchange's own rule, in place of: {reading.statement}")


class _Inquest:
    def __init__(
        self,
        rulebook: Rulebook,
        blank: Finding,
        comparison: Comparison,
        witness: Witness,
        known: Circumstances,
    ) -> None:
        assert comparison.difference and isinstance(comparison.step.expected, Events)
        self._rulebook, self._blank, self._witness, self._known = rulebook, blank, witness, known
        self._comparison, self._step, self._found = (
            comparison,
            comparison.step,
            comparison.difference,
        )
        self._ours, self._theirs = comparison.step.expected, comparison.received
        self._history = witness.history
        self._entered = {
            k.step.request.id: k for k in self._history if isinstance(k.step.request, NewOrder)
        }

    def finding(self) -> Finding:
        for seen in self._comparison.logged if self._step.rules else ():
            assert self._step.rules
            is_a_trade = isinstance(seen.event, Trade)
            if is_a_trade and (
                wrong := wrong_price(
                    self._rulebook, self._step.rules, self._known.band, seen.record
                )
            ):
                return self._at(Naming(wrong.rule, wrong.message, seen), None)
        if refused := self._refused_party():
            return self._of_a_refused_order(*refused)
        naming = named(self._rulebook, self._failure(), self._comparison, self._witness.book)
        return self._at(naming, next(self._unknowns(naming), None))

    def _at(self, naming: Naming, unknown: Unknown | None) -> Finding:
        found = replace(self._blank, rule=naming.rule.id, message=naming.message)
        if seen := naming.at:
            price = getattr(seen.event, "price", None)
            found = replace(
                found, line=seen.record.line, time=seen.record.time or found.time, price=price
            )
        elif priced := next(
            (e for e in self._ours.events if isinstance(e, Trade | Quoted)), self._step.request
        ):
            found = replace(found, price=getattr(priced, "price", None))
        if unknown is None:
            return found
        message = f"{naming.message}. {unknown.why}"
        return replace(found, result=Result.CANNOT_TELL, message=message, missing=unknown.missing)

    def _failure(self, standing: Doubt | None = None) -> Mismatch:
        start, *earlier = self._witness.steps(self._known.terms.start)
        doubts = [
            d
            for d in self._step.doubts
            if d.reading is not readings.OLDEST_FIRST or self._known.books_otherwise
        ]
        is_plain = self._step.states and all(map(matches_continuously, self._step.every_state))
        whole_day = not is_plain or any(
            e.deals or e.cause is not Cause.COMMAND for e in self._step.journal
        )
        last = replace(
            self._step,
            doubts=doubts,
            needs=frozenset(["trading_day"] * bool(whole_day or self._found.kind is Kind.EXPIRY)),
        )
        start = replace(start, doubts=[standing] if standing else ())
        return Mismatch((start, *earlier, last), b"", self._theirs, self._found)

    def _refused_party(self) -> tuple[Kept, Logged] | None:
        """Where answers are not logged, an order that we refused shows by trading."""
        latest = self._witness.latest
        assert latest
        entered = self._entered | (
            {latest.step.request.id: latest} if isinstance(latest.step.request, NewOrder) else {}
        )
        for seen in () if self._known.shows_answers else self._comparison.logged:
            for id in sorted(parties_to(seen.event)) if isinstance(seen.event, Trade) else ():
                open_ids = {order.id for order in self._witness.book.book}
                if id in entered and id not in open_ids and _refusal(entered[id].step):
                    return entered[id], seen
        return None

    def _of_a_refused_order(self, kept: Kept, seen: Logged) -> Finding:
        refusal, order = _refusal(kept.step), kept.step.request
        assert refusal and isinstance(order, NewOrder)
        rule = next(entry.rule for entry in kept.step.journal if refusal in entry.events)
        line = seen.record.line
        message = f"{order.id} had to be refused ({refusal.reason}), and trades at line {line}"
        doubts = (
            d.reading
            for d in kept.step.doubts
            if d.latitude is Latitude.VERDICT or d.reading in ON_ADMISSION
        )
        readings_met = [*doubts, *[rule] * (rule.evidence is Evidence.READING)]
        unknowns = [
            self._known.unknown,
            self._another_table(order),
            *map(reading_as_unknown, readings_met),
        ]
        found = self._at(Naming(rule, message), next(filter(None, unknowns), None))
        return replace(found, line=kept.line, time=order.time, price=order.price)

    def _unknowns(self, naming: Naming) -> Iterator[Unknown]:
        if self._known.unknown:
            yield self._known.unknown
        if not self._known.is_recorded:
            yield from filter(None, [self._stranger(), *self._unstated(naming)])
        yield from map(reading_as_unknown, self._readings(naming))

    def _stranger(self) -> Unknown | None:
        request = self._step.request
        entered = (
            {*self._entered, *[request.id] * isinstance(request, NewOrder)}
            if hasattr(request, "id")
            else set(self._entered)
        )
        named_ids = ids_in(e for e in self._theirs.events if not isinstance(e, Rejected))
        if (id := next((id for id in named_ids if id not in entered), None)) is None:
            return None
        why = f"Order {id} is not in the log" if id else "The log has only one side of it"
        return Unknown(why, "every participant's orders and fills")

    def _unstated(self, naming: Naming) -> Iterator[Unknown | None]:
        request, answers = self._step.request, notices_in(self._theirs)
        if self._found.kind is Kind.ACKNOWLEDGEMENT:
            yield self._another_table(request)
        yield from (self._another_table(trade) for trade in trades_in(self._theirs))
        if not self._known.terms.states_restriction and any(
            _is_for(e, "short_sale") for e in answers
        ):
            yield Unknown(
                "The day may have begun restricted",
                "short_restricted, on the start line or in --actions",
            )
        is_a_deal = (
            any(entry.deals for entry in self._step.journal) and self._found.kind is Kind.SPLIT
        )
        unsure = self._known.guesses_participants or self._witness.lacks_participants
        if (
            unsure
            and is_a_deal
            and self._found.lies_within([d for e in self._step.journal for d in e.deals])
        ):
            missing = "each order's participant; for FIX, its tag, as in --column participant=49"
            yield Unknown("A deal goes by participant (取引参加者), which is not known", missing)
        if (
            isinstance(naming.at, Logged)
            and naming.at.record.time is None
            and self._found.kind is Kind.EXTRA
        ):
            yield Unknown("It has no time, and may belong to a later auction", "each event's time")
        if naming.rule is REPLY:
            yield Unknown(
                "The log is not consistent with itself", "each request's events, straight after it"
            )

    def _another_table(self, priced: object) -> Unknown | None:
        rules, price = self._step.rules, exact_or_none(getattr(priced, "price", None))
        if self._known.terms.states_table or rules is None:
            return None
        kinds = tables_holding(self._rulebook, rules, price)
        if not kinds or rules.tick_table in kinds:
            return None
        missing = f"the issue's tick table: give --tick-table {kinds[0]} if it was on that"
        return Unknown(f"The prices look to be on the {kinds[0]} table", missing)

    def _readings(self, naming: Naming) -> Iterator[Rule]:
        if naming.rule.evidence is Evidence.READING:
            yield naming.rule
        for standing in (None, *map(Doubt, self._standing(naming))):
            if reading := excuse(self._failure(standing)):
                yield reading

    def _standing(self, naming: Naming) -> Iterator[Rule]:
        """The readings that could have left the exchange in another state than ours."""
        witness, request = self._witness, self._step.request
        ids = self._entered.keys() if naming.ids is None else naming.ids
        history = [
            kept.step for kept in self._history if getattr(kept.step.request, "id", None) in ids
        ]
        if witness.passing and (
            naming.ids is None
            or self._found.kind is not Kind.ACKNOWLEDGEMENT
            or _has_a_condition(request)
        ):
            yield witness.passing.reading
        if self._known.books_otherwise:
            yield readings.OLDEST_FIRST
        is_short = any(
            isinstance(s.request, NewOrder) and is_regulated(s.request.short) for s in history
        )
        if readings.CHECKED_ON_ARRIVAL.id in witness.lasting and (is_short or naming.ids is None):
            yield readings.CHECKED_ON_ARRIVAL
        if (
            isinstance(request, NewOrder)
            and request.id in self._entered
            and request.id not in {o.id for o in witness.book.book}
        ):
            yield RULES[is_spent]
        if _has_moved([*history, self._step]):
            yield RULES[amendments.repriced]
        if (
            isinstance(request, Amend)
            and (refusal := _refusal(self._step))
            and refusal.reason != "unknown_order"
        ):
            yield RULES[amendments.amendment_faults]
        for step in () if self._known.shows_answers else history:
            yield from (
                d.reading
                for d in step.doubts
                if d.latitude is Latitude.VERDICT or d.reading in ON_ADMISSION
            )
            if isinstance(step.request, Amend) and _refusal(step):
                yield RULES[amendments.is_increase]


def _has_a_condition(request: object) -> bool:
    return getattr(request, "condition", None) is not None


def _is_for(event: Event, reason: str) -> bool:
    return isinstance(event, Rejected) and event.reason == reason


def _refusal(step: Step) -> Rejected | None:
    assert isinstance(step.expected, Events)
    return next((event for event in step.expected.events if isinstance(event, Rejected)), None)


def _has_moved(steps: list[Step]) -> bool:
    """Whether any of their orders was given a new price."""
    moved = RULES[amendments.amended]
    return any(
        e.rule is moved and isinstance(e.events[0], Amended)
        for s in steps
        for e in s.journal
        if e.events
    )

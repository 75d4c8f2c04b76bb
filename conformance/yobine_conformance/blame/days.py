"""Naming the rule behind a wrong reply in a whole day, from the reference engine's journal."""

from yobine_conformance.blame.auctions import condition_broken, deal_rule
from yobine_conformance.expected.events import acknowledgements_in, expired_in
from yobine_conformance.judging.comparison import Kind
from yobine_conformance.judging.trial import Mismatch
from yobine_conformance.protocol_rules import ANSWER, CLEARING, REPLY
from yobine_engine.journal import Cause, Entry
from yobine_spec import (
    calendar,
    closing,
    conditions,
    itayose,
    next_day,
    phases,
    priority,
    quotes,
    simultaneous,
)
from yobine_spec.business_days import begins_or_ends_a_year, sessions_on
from yobine_spec.conditions import Condition
from yobine_spec.phases import Phase, State
from yobine_spec.protocol.commands import NewOrder, Start
from yobine_spec.protocol.events import Accepted, Events, NewDay, Quoted, Rejected, Trade
from yobine_spec.protocol.messages import ErrorReply
from yobine_spec.quotes import QuoteKind
from yobine_spec.refusals import rule_of_condition, rule_of_reason
from yobine_spec.registry import Predicate, Rule
from yobine_spec.transitions import Ground
from yobine_spec.units import from_yen, parse_time
from yobine_spec.variants import ContinuousQuote, Variants

_Named = Predicate | Rule
_AT_THE_CLOSE = (Ground.STOP_ALLOCATION, Ground.SPECIAL_EXECUTION)


def day_rule(failure: Mismatch) -> _Named:
    return _Day(failure).rule()


def condition_at_fault(smallest: Mismatch) -> Rule | None:
    """A condition that shrinking could not do without, where it is not just a way into a close."""
    left = {request.condition for request in smallest.script if isinstance(request, NewOrder)}
    closes = any(entry.cause is Cause.CLOSE for entry in smallest.steps[-1].journal)
    if smallest.difference.kind not in (Kind.MISSING, Kind.EXTRA):
        return None
    if Condition.FUNARI in left:
        return rule_of_condition(Condition.FUNARI)
    early = Condition.ON_CLOSE in left and not closes
    return rule_of_condition(Condition.ON_CLOSE) if early else None


class _Day:
    def __init__(self, failure: Mismatch) -> None:
        self._failure, self._found, self._step = failure, failure.difference, failure.steps[-1]
        self._orders = failure.orders
        self._reply = failure.received if isinstance(failure.received, Events) else Events(())

    @property
    def _variants(self) -> Variants:
        assert self._step.rules
        return self._step.rules.variants

    def rule(self) -> _Named:
        kind, journal = self._found.kind, self._step.journal
        if self._mistakes_the_days_length():
            # Late in the afternoon, a wrong closing time would look the same.
            early = (getattr(self._step.request, "time", None) or "") < "14"
            return calendar.is_half_day if early else phases.scheduled_phase
        if kind is Kind.ANSWER:
            return (
                self._condition_rule({getattr(self._step.request, "id", "")}) or self._no_answer()
            )
        if kind is Kind.CLEARING:
            return CLEARING
        if kind is Kind.ACKNOWLEDGEMENT:
            return self._notice_rule()
        if kind is Kind.EXPIRY:
            return self._expiry_rule()
        if kind is Kind.EXTRA:
            return self._what_held_us_back()
        entry = journal[self._found.entry]
        return self._split_rule(entry) if kind is Kind.SPLIT else self._what_moved_us(entry)

    def _mistakes_the_days_length(self) -> bool:
        """On a year's first or last day: their day ends with the morning and ours not, or ours."""
        start, step = self._failure.script[0], self._step
        if not (isinstance(start, Start) and begins_or_ends_a_year(start.date)):
            return False
        if isinstance(self._failure.received, ErrorReply) and step.request is start:
            return (start.time or "") >= "12"
        if not step.rules or step.rules.date != start.date:
            return False
        morning, *afternoon = sessions_on(step.rules)
        assert isinstance(step.expected, Events)
        ours, theirs = self._has_ended(step.expected), self._has_ended(self._reply)
        late = parse_time(getattr(step.request, "time", "")) >= morning.closes
        return late and ours != theirs and theirs == bool(afternoon)

    def _has_ended(self, reply: Events) -> bool:
        plain = (id for id in expired_in(reply) if id in self._orders)
        closed = any(isinstance(e, Rejected) and e.reason == "closed" for e in reply.events)
        return closed or any(self._orders[id].condition is None for id in plain)

    def _no_answer(self) -> _Named:
        request = self._step.request
        if not isinstance(self._failure.received, ErrorReply):
            return REPLY
        # Every venue in every era trades until 11:00.
        disputed = isinstance(request, Start) and (request.time or "") >= "11"
        return phases.scheduled_phase if disputed else ANSWER

    def _condition_rule(self, ids: set[str]) -> Rule | None:
        found = (self._orders[id].condition for id in sorted(ids) if id in self._orders)
        condition = next(filter(None, found), None)
        return rule_of_condition(condition) if condition else None

    def _notice_rule(self) -> _Named:
        assert isinstance(self._step.expected, Events)
        order = self._orders.get(getattr(self._step.request, "id", ""))
        condition = order.condition if order else None
        match acknowledgements_in(self._step.expected), acknowledgements_in(self._reply):
            case [NewDay() as ours], [NewDay() as theirs]:
                if ours.date != theirs.date:
                    return calendar.is_trading_day
                return next_day.next_base if ours.base != theirs.base else next_day.streak_after
            case ([Rejected(reason=reason)], [_]) | ([Accepted()], [Rejected(reason=reason)]):
                return rule_of_reason(reason, condition) or REPLY
            case [_], [Rejected(reason=reason)]:
                lapsed = reason == "unknown_order"
                return rule_of_condition(condition) if lapsed else rule_of_reason(reason) or REPLY
        return REPLY

    def _expiry_rule(self) -> _Named:
        ids = self._found.swapped
        if not ids <= self._orders.keys():
            return REPLY
        return self._condition_rule(ids) or conditions.lapses_at_the_close

    def _split_rule(self, entry: Entry) -> _Named:
        ids = self._found.swapped
        # With every order's total right, a buyer has been reported as a seller.
        if not ids or not ids <= self._orders.keys():
            return REPLY
        within = deal_rule(self._found, entry.deals)
        if not self._found.at_a_proper_price:
            return self._what_moved_us(entry)
        if entry.rule.id in _AT_THE_CLOSE and within in (None, simultaneous.in_group):
            return entry.rule
        if entry.before.phase is Phase.PRE_CLOSING and within in (None, simultaneous.in_group):
            return conditions.is_for_the_close
        if len({self._orders[id].price for id in ids}) > 1 and not within:
            return self._condition_rule(ids) or priority.price_rank
        return within or (simultaneous.in_group if entry.deals else priority.queue_place)

    def _what_moved_us(self, entry: Entry) -> _Named:
        """We traded or quoted, and they did not, or did otherwise."""
        theirs, ours = self._found.theirs, entry.events[0]
        if held := self._earlier_hold():
            return held
        if entry.rule.id == Ground.MATCH:
            return (
                self._quote_rule(theirs)
                if isinstance(theirs, Quoted)
                else self._matching_rule(entry)
            )
        if entry.rule.id == Ground.SEVERAL_ORDERS and self._bound_outlasted_an_itayose(entry):
            return quotes.anchor_after_itayose
        if isinstance(ours, Trade) and entry.rule.id == Ground.ITAYOSE:
            return self._auction_rule(entry, ours)
        if theirs is None and entry.rule.id == Ground.RENEWAL:
            return quotes.next_renewal
        if theirs is None and entry.cause is Cause.RESTART:
            return self._restart_rule()
        return entry.rule

    def _earlier_hold(self) -> _Named | None:
        """What they did in its place may be something that we had just declined to do."""
        earlier = self._step.journal[: self._found.entry]
        declined = [e for e in earlier if e.cause is Cause.CLOSE and e.survey and not e.events]
        return declined[-1].rule if declined and isinstance(self._found.theirs, Trade) else None

    def _matching_rule(self, entry: Entry) -> _Named:
        trades = [e for e in (self._found.theirs, *entry.events) if isinstance(e, Trade)]
        ids = {id for trade in trades for id in (trade.buy, trade.sell)}
        if named := self._condition_rule(ids):
            return named
        if len(trades) == 1:
            return phases.matches_continuously
        return entry.rule if trades[0].price != trades[1].price else priority.queue_place

    def _quote_rule(self, theirs: Quoted) -> _Named:
        if theirs.kind is QuoteKind.SPECIAL:
            return quotes.special_quote
        one_order_only = self._variants.continuous_quote is ContinuousQuote.SINGLE_ORDER
        return quotes.run_bound if one_order_only else quotes.continuous_quote

    def _bound_outlasted_an_itayose(self, entry: Entry) -> bool:
        entries = (one for step in self._failure.steps for one in step.journal)
        ended = (one for one in entries if one.before.quote and not one.after.quote)
        return any(one.after.anchor == entry.before.anchor for one in ended)

    def _auction_rule(self, entry: Entry, ours: Trade) -> _Named:
        assert entry.survey
        theirs, quote = self._found.theirs, entry.before.quote
        trades = (e for e in entry.events if isinstance(e, Trade))
        conditional = self._condition_rule({id for t in trades for id in (t.buy, t.sell)})
        at_the_close = entry.cause is Cause.CLOSE
        if broken := condition_broken(entry.survey, self._found.price):
            return broken if theirs is None or not at_the_close else conditional or broken
        if isinstance(theirs, Trade):
            return conditional or itayose.qualifies
        if at_the_close:
            moves = from_yen(ours.price) != phases.reference_price(entry.before)
            if not self._reply.events:
                return phases.scheduled_phase
            return closing.closing_range if moves else conditional or phases.scheduled_phase
        if quote and entry.cause is Cause.QUOTE_DUE:
            return self._timer_rule(entry.before) if theirs is None else quotes.renewed
        if isinstance(theirs, Quoted):
            return self._quote_rule(theirs)
        if entry.cause is Cause.RESTART:
            return conditional or self._restart_rule()
        return conditional or (quotes.lies_beyond if quote else phases.matches_continuously)

    def _restart_rule(self) -> _Named:
        assert self._step.states
        return self._step.journal[0].rule if self._step.states[0].halted else phases.scheduled_phase

    def _timer_rule(self, state: State) -> _Named:
        assert state.quote and self._step.rules
        if state.quote.kind is QuoteKind.CONTINUOUS:
            return quotes.continuous_quote
        closes = (s.closes for s in sessions_on(self._step.rules) if s.closes > state.quote.due)
        held = quotes.is_held_to_the_close(
            self._variants, state.quote, state.quote.due, next(closes, 0)
        )
        return quotes.is_held_to_the_close if held else quotes.next_renewal

    def _what_held_us_back(self) -> _Named:
        """They traded or quoted, and we did not."""
        theirs, request = self._found.theirs, self._step.request
        if self._step.states is None:
            return REPLY
        state = self._step.states[1]
        rulings = [entry for entry in self._step.journal if entry.survey and not entry.events]
        ids = {theirs.buy, theirs.sell} if isinstance(theirs, Trade) else set()
        if isinstance(request, NewOrder) and request.condition is Condition.IOC:
            usable = conditions.may_be_ioc(self._variants, state)
            return conditions.leaves_no_trace if usable else conditions.may_be_ioc
        if rulings and rulings[-1].cause is Cause.CLOSE:
            return rulings[-1].rule if isinstance(theirs, Trade) else self._quote_at_a_close()
        if not phases.may_trade(state):
            return self._standstill_rule(state)
        if named := self._condition_rule(ids):
            return named
        if rulings and state.quote and rulings[-1].cause is Cause.QUOTE_DUE:
            return rulings[-1].rule
        if state.quote:
            return quotes.lies_beyond if rulings and ids else self._timer_rule(state)
        if isinstance(theirs, Quoted):
            return self._quote_rule(theirs)
        return itayose.qualifies if rulings else phases.matches_continuously

    def _quote_at_a_close(self) -> _Named:
        assert self._step.states
        before = self._step.states[0]
        return self._timer_rule(before) if before.quote else closing.closing_range

    def _standstill_rule(self, state: State) -> _Named:
        if state.halted:
            timed = any(getattr(request, "disclosed", False) for request in self._failure.script)
            return phases.restart_time if timed else phases.halted
        pre_closing = state.phase is Phase.PRE_CLOSING
        return closing.continuous_trading_ends if pre_closing else phases.may_trade

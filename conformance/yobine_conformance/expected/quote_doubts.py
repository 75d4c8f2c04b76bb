"""The readings behind quotes, their timers and their bounds."""

from collections.abc import Iterator
from decimal import Decimal
from functools import cache, partial

from yobine_engine.floor import Floor
from yobine_engine.journal import Cause, Entry
from yobine_spec import quotes, readings, steps
from yobine_spec.itayose import Outlook
from yobine_spec.limits import Band, in_band
from yobine_spec.orders import Side
from yobine_spec.phases import Phase, Session, State, may_trade, reference_price
from yobine_spec.protocol.commands import Amend, Cancel, NewOrder
from yobine_spec.protocol.events import Accepted, Amended, Quoted, Trade
from yobine_spec.protocol.messages import Request
from yobine_spec.quotes import Quote, QuoteKind, edge, has_lost_its_cause, lies_beyond
from yobine_spec.registry import RULES, Rule
from yobine_spec.rulebook.model import RuleSet
from yobine_spec.steps import ANCHOR_LIFE, Anchor, price_range, renewal_step
from yobine_spec.transitions import Ground
from yobine_spec.units import MINUTE, Price, Time, to_yen
from yobine_spec.variants import ContinuousQuote

# The one interval for which a source says that renewals stop before the close.
_REPORTED_HOLD = 3 * MINUTE


class QuoteDoubts:
    def __init__(self, floor: Floor) -> None:
        self._floor, self._variants = floor, floor.rules.variants
        self._start = floor.state.last
        self._rounded_edges = cache(partial(_rounded_edges, floor.rules, floor.band))
        self._idle = False
        self._sure: Anchor | None = None
        self._candidates = [Anchor(floor.state.last, floor.now)] if floor.state.opened else []
        """Every price from which some reading of the sources still measures a run."""

    def of(self, request: Request, entry: Entry, session: Session) -> Iterator[Rule]:
        self._forget_old_anchors(entry.time)
        if any(isinstance(event, Accepted | Amended) for event in entry.events):
            self._start = entry.before.last
        if self._rests_on_a_rounded_edge(request, entry):
            yield RULES[steps.price_range]
        yield from self._held(entry.before, entry.time, session)
        if entry.before.quote and entry.survey:
            yield from self._under(entry.before.quote, entry, entry.survey.outlook, session)
            if _outlives_its_cause(request, entry, entry.survey.outlook):
                yield RULES[has_lost_its_cause]
        elif not entry.survey and self._variants.continuous_quote is not ContinuousQuote.NONE:
            yield from self._of_a_run(request, entry)
        if entry.survey and entry.before.quote != entry.after.quote:
            self._idle = entry.cause is Cause.QUOTE_DUE and not entry.events

    def skim(self, entry: Entry) -> None:
        """Keep up with a trade in continuous trading, without looking for doubts."""
        if entry.rule.id == Ground.MATCH:
            self._forget_old_anchors(entry.time)
            self._note_trade(entry)

    def _forget_old_anchors(self, now: Time) -> None:
        if self._candidates and now - self._candidates[0].time > ANCHOR_LIFE:
            self._candidates = [a for a in self._candidates if now - a.time <= ANCHOR_LIFE]

    def at(self, now: Time, session: Session) -> Iterator[Rule]:
        return self._held(self._floor.state, now, session)

    def _held(self, state: State, now: Time, session: Session) -> Iterator[Rule]:
        """A renewal has been withheld that another reading would have made."""
        quote, interval = state.quote, self._variants.renewal_minutes * MINUTE
        if quote is None or not (self._can_move(quote) and quote.due <= now):
            return
        held = quotes.is_held_to_the_close(self._variants, quote, quote.due, session.closes)
        reported = held and interval == _REPORTED_HOLD and quote.due > session.closes - interval
        pre_closing = state.phase is Phase.PRE_CLOSING and not state.halted
        if (pre_closing or (held and may_trade(state))) and not reported:
            yield readings.HELD

    def _can_move(self, quote: Quote) -> bool:
        return quote.price != edge(self._floor.band, quote.side)

    def _under(
        self, quote: Quote, entry: Entry, outlook: Outlook, session: Session
    ) -> Iterator[Rule]:
        special, beyond = quote.kind is QuoteKind.SPECIAL, lies_beyond(quote, outlook.price)
        if has_lost_its_cause(quote, outlook):
            yield RULES[has_lost_its_cause]
        elif entry.cause is Cause.CLOSE:
            if not special or not (beyond or outlook.price == quote.price):
                yield readings.CARRIED
        elif entry.cause is Cause.RESTART:
            yield readings.CARRIED
        elif not beyond and outlook.price != quote.price and (special or entry.after.quote):
            yield readings.NEAR_SIDE
        due = entry.cause is Cause.QUOTE_DUE
        if due and not special and not (beyond and outlook.crossed):
            yield readings.IDLE
        if beyond and self._can_move(quote):
            if self._idle:
                yield readings.IDLE
            if due and special and entry.time >= session.stops - _REPORTED_HOLD:
                yield readings.HELD

    def _of_a_run(self, request: Request, entry: Entry) -> Iterator[Rule]:
        several = self._variants.continuous_quote is not ContinuousQuote.SINGLE_ORDER
        centres = [anchor.price for anchor in self._candidates] if several else []
        quote = entry.after.quote if entry.before.quote is None else None
        if entry.rule.id == Ground.MATCH:
            if not self._within(centres, entry.after.last):
                yield readings.ANCHORING
            self._note_trade(entry)
        elif quote and quote.kind is QuoteKind.SPECIAL:
            past = quote.price + (1 if quote.side is Side.BUY else -1)
            if self._can_move(quote) and not self._within([self._start, *centres], past):
                yield readings.BOTH_BOUNDS
        elif quote:
            unsure = entry.rule.id == Ground.SEVERAL_ORDERS and entry.before.anchor != self._sure
            backwards = not isinstance(request, NewOrder) or request.side is not quote.side
            if unsure or backwards or not self._within(centres, quote.price):
                yield readings.ANCHORING
            if entry.after.anchor:  # brokers count a lasting bound from when the quote shows
                self._candidates.append(Anchor(entry.after.anchor.price, entry.time))

    def _within(self, centres: list[Price], price: Price) -> bool:
        return all(in_band(self._floor.ranges.sweep(centre), price) for centre in centres)

    def _note_trade(self, entry: Entry) -> None:
        """While it is unclear which trade is the anchor, any later one may be."""
        trade = Anchor(entry.after.last, entry.time)
        if not self._candidates:
            self._sure, self._candidates = trade, [trade]
        elif self._candidates != [entry.after.anchor] and trade not in self._candidates:
            # Two at a price tell as much as any number: that it is one, and not the only one.
            same = [anchor for anchor in self._candidates if anchor.price == trade.price]
            if len(same) > 1:
                self._candidates.remove(same[0])
            self._candidates.append(trade)

    def _rests_on_a_rounded_edge(self, request: Request, entry: Entry) -> bool:
        centres = {reference_price(entry.before), self._start, *(a.price for a in self._candidates)}
        edges = [yen for centre in centres for yen in self._rounded_edges(centre)]
        if not edges:
            return False
        prices = [event.price for event in entry.events if isinstance(event, Trade | Quoted)]
        if entry.survey:
            prices.append(to_yen(entry.survey.outlook.price))
        elif entry.rule.id == Ground.RESTING and isinstance(request, NewOrder | Amend):
            prices += [request.price] if request.price else []
        return any(price in edges for price in prices)


def _outlives_its_cause(request: Request, entry: Entry, outlook: Outlook) -> bool:
    """What pressed past the quote has been taken back, and only orders at its price hold it up."""
    quote, is_a_change = entry.after.quote, isinstance(request, Cancel | Amend)
    stays = is_a_change and entry.cause is Cause.COMMAND and quote == entry.before.quote
    return stays and quote is not None and not lies_beyond(quote, outlook.price)


def _rounded_edges(rules: RuleSet, band: Band, centre: Price) -> list[Decimal]:
    step, edges = renewal_step(rules.limits, centre), []
    for reach in (times * step for times in {1, 2, rules.variants.closing_steps}):
        found = price_range(rules.ticks, band, centre, reach)
        edges += [to_yen(end) for end in (found.lower, found.upper) if abs(end - centre) > reach]
    return edges

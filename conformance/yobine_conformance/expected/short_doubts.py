"""Finding where the verdict on a short sale rests on a reading."""

from collections.abc import Iterator

from yobine_spec import readings
from yobine_spec.phases import Phase, State
from yobine_spec.registry import Rule
from yobine_spec.rulebook.model import RuleSet
from yobine_spec.short_sales import (
    Tape,
    after_trade,
    is_a_trigger,
    is_restricted,
    passes_the_price_test,
    trigger_price,
)
from yobine_spec.ticks import tick_above
from yobine_spec.units import Price
from yobine_spec.variants import PriceTest


class ShortDoubts:
    """Follows one day's trades and quotes, from a tape that may already be under way."""

    def __init__(self, rules: RuleSet, tape: Tape, *, nearly_carried: bool = False) -> None:
        self._form, self.tape = rules.variants.short_sales, tape
        self._nearly_carried, self._joined_late = nearly_carried, tape.traded
        exact = trigger_price(rules.ticks, tape.base)
        self._rounded_up = None if 10 * exact == 9 * tape.base else tick_above(rules.ticks, exact)
        self.nearly_triggered = tape.traded and tape.last == self._rounded_up
        self._moves = 0
        self._quotes: list[Price] = []
        """Since the price last moved."""
        self._quoted_before = False
        """Between that move and the one before it."""

    def trade(self, price: Price) -> None:
        if price != self.tape.last:
            self._moves += self.tape.traded
            self._quotes, self._quoted_before = [], bool(self._quotes)
        self.tape = after_trade(self.tape, price)
        self.nearly_triggered |= price == self._rounded_up

    def quote(self, price: Price) -> None:
        self._quotes.append(price)

    def at(self, price: Price, state: State | None = None) -> Iterator[Rule]:
        """The readings whose alternative gives a short at this price another verdict."""
        tape = self.tape
        if is_restricted(self._form, tape):
            yield from self._of_the_price_test(price, state)
        elif not is_a_trigger(tape.base, price):
            might_be_restricted = self.nearly_triggered or self._nearly_carried
            fails = not passes_the_price_test(tape, price) or price == tape.last
            if price == self._rounded_up or (might_be_restricted and fails):
                yield readings.EXACT_TRIGGER

    def _of_the_price_test(self, price: Price, state: State | None) -> Iterator[Rule]:
        tape, seen = self.tape, (self.tape.last, *self._quotes)
        if self._quotes and min(seen) <= price <= max(seen):
            yield readings.TRADES_ONLY
        if price != tape.last:
            return
        if self._quoted_before:
            yield readings.TRADES_ONLY
        # Yesterday's last price is taken to be the base, so a first trade under it is a fall.
        unknown = self._joined_late or price >= tape.base
        if not self._moves and (unknown if tape.traded else self._form is PriceTest.ALWAYS):
            yield readings.EARLIER_PRICE
        if tape.rising and state and state.phase in (Phase.PRE_OPEN, Phase.OPENING):
            yield readings.ONE_SESSION

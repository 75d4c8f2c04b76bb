"""How far a price can lawfully move in a time, by quotes that time and sales do not show."""

from functools import lru_cache
from itertools import pairwise

from yobine_conformance.audit.days import Day
from yobine_spec.closing import closing_range
from yobine_spec.limits import LOWEST_PRICE, Band, in_band
from yobine_spec.orders import Side
from yobine_spec.phases import Session
from yobine_spec.quotes import continuous_quote, edge, next_renewal, side_beyond
from yobine_spec.steps import immediate_range
from yobine_spec.units import Price, Time
from yobine_spec.variants import ContinuousQuote

# The daily limits only ever shorten a step, and are checked apart.
_UNLIMITED = Band(LOWEST_PRICE, 10**20)


class Reach:
    def __init__(self, day: Day, table: str | None) -> None:
        # A range's edge moves outward to the tick, so an unknown table is taken as the general.
        self._rules = day.rules(table)
        self._sessions = day.sessions
        self.step = lru_cache(maxsize=1_000)(self._step)

    def _step(self, price: Price) -> Band:
        return immediate_range(self._rules.ticks, self._rules.limits, _UNLIMITED, price)

    def allows(
        self, last: Price, price: Price, times: tuple[Time, Time], close: Session | None
    ) -> bool:
        """`close` is the session whose closing auction the trade may have been."""
        if in_band(self.step(last), price):
            return True
        side, reference = side_beyond(self.step(last), price), last
        # A quote shows at once, a step away. A trade beyond it must wait for it to fall due.
        for _ in range(self._times_due(*times) + (close is not None)):
            if in_band(self.step(reference), price):
                return True
            reference = edge(self.step(reference), side)
        rules, steps = self._rules, self._rules.variants.closing_steps
        if close is not None and close.ends_the_day:
            return in_band(
                closing_range(rules.ticks, rules.limits, _UNLIMITED, steps, reference), price
            )
        return in_band(self.step(reference), price)

    def _times_due(self, start: Time, end: Time) -> int:
        """No timer runs over lunch, but a quote that stood through it is due at the bell."""
        breaks = [
            (a.closes, b.opens) for a, b in pairwise(self._sessions) if start < b.opens <= end
        ]
        elapsed = end - start - sum(opens - max(closes, start) for closes, opens in breaks)
        variants = self._rules.variants
        first = interval = next_renewal(variants, 0)
        if variants.continuous_quote is not ContinuousQuote.NONE:
            first = min(first, continuous_quote(_UNLIMITED, Side.BUY, 0).due)
        return len(breaks) + (0 if elapsed < first else 1 + (elapsed - first) // interval)

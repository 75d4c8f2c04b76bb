"""The matching halt in a market-made issue: its terms, and whether one is on."""

from msgspec.structs import replace

from yobine_engine import arguments
from yobine_spec.errors import BadInput, quoted
from yobine_spec.limits import Band
from yobine_spec.maker_bounds import Halting, halted_until, resumes_at
from yobine_spec.protocol.makers import HaltTerms
from yobine_spec.units import Price, Time, parse_time, show_yen

_MOST_MINUTES = 24 * 60


class MatchingHalt:
    def __init__(self, terms: Halting) -> None:
        self.terms = terms
        """If these change, a halt that is on keeps its end."""
        self._spent: set[Price] = set()
        self._ends: Time = 0
        self.holds_back = False
        """Something would have traded, and is waiting for matching to resume."""

    @property
    def has_fired(self) -> bool:
        return bool(self._spent)

    def changed_by(self, given: HaltTerms) -> Halting:
        if not isinstance(given, HaltTerms):
            raise BadInput(f"halt is a HaltTerms, not {quoted(given)}")
        old = self.terms
        lower, upper = (
            bound if yen is None else arguments.positive_price(yen)
            for yen, bound in ((given.lower, old.bounds.lower), (given.upper, old.bounds.upper))
        )
        minutes = old.minutes if given.minutes is None else given.minutes
        if lower >= upper:
            bounds = f"{show_yen(lower)}, is not under its upper, {show_yen(upper)}"
            raise BadInput(f"a halt's lower bound, {bounds}")
        if type(minutes) is not int or not 0 < minutes <= _MOST_MINUTES:
            raise BadInput(f"a halt lasts 1 to 1,440 minutes, not {quoted(minutes)}")
        terms = replace(old, bounds=Band(lower, upper), minutes=minutes)
        if given.no_matching is None:
            return terms
        times = [parse_time(time) for time in arguments.listed(given.no_matching, "no_matching")]
        if len(times) != 2 or times[0] > times[1]:
            raise BadInput("no_matching is two times, the earlier first")
        return replace(terms, quiet_from=times[0], quiet_until=times[1])

    def is_on(self, time: Time) -> bool:
        return resumes_at(self.terms, self._ends, time) != time

    def lets_trade(self, time: Time) -> bool:
        """To be asked only when there is a trade to make."""
        runs = not self.is_on(time)
        self.holds_back |= not runs
        return runs

    def next_resumption(self, time: Time) -> Time | None:
        return resumes_at(self.terms, self._ends, time) if self.holds_back else None

    def after_trade(self, price: Price, time: Time) -> None:
        bounds, ends = self.terms.bounds, halted_until(self.terms, price, time)
        bound = bounds.upper if price >= bounds.upper else bounds.lower
        if ends is not None and bound not in self._spent:
            self._spent.add(bound)
            self._ends = ends

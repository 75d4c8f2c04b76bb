"""Writing scripts of a whole day, seen from the side that presses the price."""

from collections.abc import Callable, Iterable, Iterator, Sequence
from itertools import chain, count, repeat

from msgspec.structs import replace

from yobine_conformance.cases.case import Case
from yobine_conformance.cases.ladders import usual_lot
from yobine_conformance.cases.probes import ticks_away
from yobine_engine.opening import sessions_of
from yobine_spec.closing import closing_range
from yobine_spec.conditions import Condition
from yobine_spec.limits import clamped, daily_band
from yobine_spec.matching import opposite
from yobine_spec.orders import Side
from yobine_spec.phases import Session
from yobine_spec.protocol.commands import Amend, Cancel, Clock, EntryFlag, NewOrder, Start
from yobine_spec.protocol.messages import Request
from yobine_spec.quotes import edge
from yobine_spec.rulebook.model import RuleSet
from yobine_spec.steps import immediate_range
from yobine_spec.ticks import ceil_to_tick
from yobine_spec.units import MINUTE, SECOND, YEN, Price, Time, show_time, to_yen

# No table has changed from here to either limit, so a stale table is not taken for a stale rule.
USUAL_BASE = 600 * YEN

INSTANT: Time = 1


class DayDesk:
    def __init__(
        self,
        rules: RuleSet,
        side: Side = Side.BUY,
        base: Price = USUAL_BASE,
        last: Price | None = None,
    ) -> None:
        self.rules, self.side, self.lot = rules, side, usual_lot(rules)
        self._keep_to(sessions_of(rules))
        self.days_ahead: Iterator[Sequence[Session]] = repeat(self.sessions)
        """The sessions of each day to come."""
        self.interval = rules.variants.renewal_minutes * MINUTE
        self.script: list[Request] = []
        self.now: Time = 0
        self._numbers = count(1)
        self.rebase(ceil_to_tick(rules.ticks, base))
        self.centre = clamped(self.band, ceil_to_tick(rules.ticks, last or base))

    def _keep_to(self, sessions: Sequence[Session]) -> None:
        self.sessions, self.morning, self.final = sessions, sessions[0], sessions[-1]

    def turn_the_page(self) -> None:
        self._keep_to(next(self.days_ahead))

    def rebase(self, base: Price, widening: int = 1) -> None:
        rules = self.rules
        self.base, self.band = base, daily_band(rules.ticks, rules.limits, base, widening, widening)
        self.centre, self.limit = base, edge(self.band, self.side)

    def at(self, steps: int = 0, ticks: int = 0, start: Price | None = None) -> Price:
        """So many renewal steps and then ticks from the centre, the way that the side presses."""
        rules, price = self.rules, start or self.centre
        for _ in range(abs(steps)):
            way = self.side if steps > 0 else opposite(self.side)
            price = edge(immediate_range(rules.ticks, rules.limits, self.band, price), way)
        return ticks_away(rules.ticks, price, self.side, ticks)

    def reach(self, steps: int, ticks: int = 0) -> Price:
        """As `at`, but with every step as large as the one at the centre."""
        rules = self.rules
        reach = closing_range(rules.ticks, rules.limits, self.band, steps, self.centre)
        return self.at(ticks=ticks, start=edge(reach, self.side))

    def trade(self, price: Price) -> None:
        self.meet(price)
        self.push(price)

    def before_the_open(self) -> None:
        self._start(None, None)
        self.now = self.morning.opens - 5 * MINUTE

    def under_way(self, time: Time | None = None, last: Price | None = None) -> None:
        """In continuous trading, and by the first command long past the start's own price."""
        self.now = time or self.morning.opens + 30 * MINUTE
        self._start(self.now - 2 * MINUTE, last or self.centre)

    def near_the_close(self, last: Price | None = None) -> None:
        """Too near for a quote that shows now to come due, yet in continuous trading."""
        self.under_way(self.final.stops - 50 * SECOND, last)

    def push(
        self, price: Price | None, lots: int = 1, firm: str = "", condition: Condition | None = None
    ) -> str:
        """An order from the side that presses; with None, at market."""
        return self.order(self.side, price, lots, firm, condition)

    def meet(
        self, price: Price | None, lots: int = 1, firm: str = "", condition: Condition | None = None
    ) -> str:
        return self.order(opposite(self.side), price, lots, firm, condition)

    def order(
        self, side: Side, price: Price | None, lots: int, firm: str, condition: Condition | None
    ) -> str:
        number = next(self._numbers)
        # Buyers and sellers are different firms, so that no engine's self-trade check comes in.
        id, firm = f"{side[0]}{number}", f"{side[0].upper()}{firm or number}"
        yen, time = None if price is None else to_yen(price), show_time(self.now)
        entry: EntryFlag = "automatic" if number % 2 else "manual"
        self.script.append(NewOrder(time, id, side, yen, lots * self.lot, firm, entry, condition))
        return id

    def change_the_last_request(self, **fields: object) -> None:
        self.script.append(replace(self.script.pop(), **fields))

    def cancel(self, id: str) -> None:
        self.script.append(Cancel(show_time(self.now), id))

    def amend(self, id: str, *, price: Price | None = None, lots: int | None = None) -> None:
        terms = None if price is None else to_yen(price), None if lots is None else lots * self.lot
        self.script.append(Amend(show_time(self.now), id, *terms))

    def clock(self, time: Time) -> None:
        self.now = time
        self.script.append(Clock(show_time(time)))

    def until(self, time: Time) -> None:
        """The instant before a time and then the time itself, which pins what falls due then."""
        self.clock(time - INSTANT)
        self.clock(time)

    def wait(self, span: Time) -> None:
        self.until(self.now + span)

    def open(self) -> None:
        self.clock(self.morning.opens)

    def close(self) -> None:
        self.clock(self.final.closes)

    def _start(self, time: Time | None, last: Price | None) -> None:
        rules, base = self.rules, to_yen(self.base)
        clock, yen = (
            None if time is None else show_time(time),
            None if last is None else to_yen(last),
        )
        self.script.append(
            Start(rules.venue, rules.date, base, self.lot, rules.tick_table, clock, yen)
        )


Scenario = Callable[[DayDesk], None]


def both_ways(
    prefix: str,
    rules: RuleSet,
    scenarios: Iterable[Scenario],
    base: Price = USUAL_BASE,
    last: Price | None = None,
    days_ahead: Sequence[Sequence[Session]] = (),
) -> Iterator[Case]:
    """Each scenario, named after its function, with the price pressed up and then down."""
    for scenario in scenarios:
        for side, way in ((Side.BUY, "up"), (Side.SELL, "down")):
            desk = DayDesk(rules, side, base, last)
            desk.days_ahead = chain(days_ahead, desk.days_ahead)
            scenario(desk)
            yield Case(f"{prefix}/{scenario.__name__.replace('_', '-')}/{way}", tuple(desk.script))

"""Writing scripts of orders on a ladder of prices."""

from collections.abc import Callable, Iterable, Iterator

from yobine_conformance.cases.case import Case, Otherwise
from yobine_conformance.cases.ladders import Ladder
from yobine_spec.matching import opposite
from yobine_spec.orders import Side
from yobine_spec.protocol.commands import Amend, Cancel, EntryFlag, NewOrder, Start
from yobine_spec.protocol.events import Event, Events, Trade
from yobine_spec.protocol.messages import Request
from yobine_spec.units import SECOND, Price, parse_time, show_time, to_yen

# In the morning session of every venue in every era, half days included.
_OPENING = parse_time("10:00:00")


class Desk:
    """A script in the making, seen from the side whose orders rest.

    Level 0 is that side's best price on the ladder, and higher levels are worse.
    """

    def __init__(self, ladder: Ladder, side: Side = Side.SELL, lot: int = 100) -> None:
        self.ladder, self.side, self.lot = ladder, side, lot
        self.levels = ladder.prices if side is Side.SELL else ladder.prices[::-1]
        self.script: list[Request] = []
        self.pace = SECOND
        self._now = _OPENING
        self._otherwise: Otherwise | None = None
        self.start()

    def case(self, id: str) -> Case:
        return Case(id, tuple(self.script), self._otherwise)

    def start(self) -> None:
        rules, base, last = self.ladder.rules, to_yen(self.ladder.base), to_yen(self.ladder.last)
        self._now, time = _OPENING, show_time(_OPENING)
        self.script.append(
            Start(rules.venue, rules.date, base, self.lot, rules.tick_table, time, last)
        )

    def order(self, id: str, side: Side, price: Price | None, qty: int) -> None:
        # Buyers and sellers are different firms, so that no engine's self-trade check comes in.
        firm = ("CAB" if side is Side.BUY else "FDE")[len(self.script) % 3]
        yen = None if price is None else to_yen(price)
        entry: EntryFlag = "automatic" if len(self.script) % 2 else "manual"
        self.script.append(NewOrder(self._time(), id, side, yen, qty, firm, entry))

    def rest(self, id: str, level: int, lots: int = 1) -> None:
        self.order(id, self.side, self.levels[level], lots * self.lot)

    def take(self, id: str, level: int | None, lots: int = 1) -> None:
        """An order from the other side that reaches as far as a level; with None, at market."""
        price = None if level is None else self.levels[level]
        self.order(id, opposite(self.side), price, lots * self.lot)

    def cancel(self, id: str) -> None:
        self.script.append(Cancel(self._time(), id))

    def amend(self, id: str, *, price: Price | None = None, qty: int | None = None) -> None:
        self.script.append(Amend(self._time(), id, None if price is None else to_yen(price), qty))

    def reduce(self, id: str, lots: int) -> None:
        self.amend(id, qty=lots * self.lot)

    def move(self, id: str, level: int) -> None:
        self.amend(id, price=self.levels[level])

    def otherwise(self, *events: Event) -> None:
        """The reply just now of an engine that reads a silence in the sources the other way."""
        self._otherwise = Otherwise(len(self.script) - 1, Events(events))

    def any_reply_will_do(self) -> None:
        """No source says what the request just now should get, so long as nothing trades."""
        self._otherwise = Otherwise(len(self.script) - 1, None)

    def daily_limit(self) -> Price:
        """The resting side's worst price, which is the other side's most aggressive."""
        return self.ladder.band.upper if self.side is Side.SELL else self.ladder.band.lower

    def trade(self, resting: str, taker: str, level: int) -> Trade:
        buy, sell = (resting, taker) if self.side is Side.BUY else (taker, resting)
        return Trade(to_yen(self.levels[level]), self.lot, buy, sell)

    def _time(self) -> str:
        self._now += self.pace
        return show_time(self._now)


Scenario = Callable[[Desk], None]


def both_sides(
    prefix: str, ladder: Ladder, scenarios: Iterable[Scenario], lot: int = 100
) -> Iterator[Case]:
    """Each scenario, named after its function, with offers resting and then with bids."""
    for scenario in scenarios:
        for side, resting in ((Side.SELL, "offers"), (Side.BUY, "bids")):
            scenario(desk := Desk(ladder, side, lot))
            yield desk.case(f"{prefix}/{scenario.__name__.replace('_', '-')}/{resting}")

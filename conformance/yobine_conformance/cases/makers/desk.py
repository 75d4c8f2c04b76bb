"""Writing scripts of orders and makers' quotes."""

from collections.abc import Callable, Iterable, Iterator
from dataclasses import replace
from decimal import Decimal
from typing import Any

from msgspec import structs

from yobine_conformance.cases.case import Case
from yobine_conformance.cases.ladders import Ladder, plain_ladder
from yobine_spec.maker_conduct import Measure, Misconduct
from yobine_spec.matching import opposite
from yobine_spec.orders import Side
from yobine_spec.protocol.commands import Amend, Cancel, Clock, NewOrder, Start
from yobine_spec.protocol.makers import (
    ChangeHalt,
    Desk,
    Finding,
    HaltTerms,
    MakerQuote,
    Sanction,
    View,
)
from yobine_spec.protocol.messages import Request
from yobine_spec.rulebook.model import RuleSet
from yobine_spec.ticks import ceil_to_tick, tick_above
from yobine_spec.units import SECOND, YEN, Time, parse_time, show_time, to_yen

# Not in the order of their names, so that an engine cannot pass by sorting on those.
MAKERS = ("M2", "M3", "M1")
_OPENING = parse_time("10:00:00")


class MakerDesk:
    """A script in the making, seen from the side that `quote` and `join` are on.

    Level 0 is that side's best price and level 4 its worst. The other side reaches furthest at 4.
    """

    def __init__(self, rules: RuleSet, side: Side = Side.SELL, lot: int = 100) -> None:
        self.side, self.lot, self.pace = side, lot, SECOND
        self.script: list[Request] = []
        self._stand_on(plain_ladder(rules))

    def spread_over(self, lowest: int, count: int) -> None:
        """Begin again with more levels, a tick apart from this many yen up."""
        ticks = self.ladder.rules.ticks
        prices = [ceil_to_tick(ticks, lowest * YEN)]
        while len(prices) < count:
            prices.append(tick_above(ticks, prices[-1]))
        self._stand_on(replace(self.ladder, base=prices[count // 2], prices=tuple(prices)))

    def _stand_on(self, ladder: Ladder) -> None:
        self.ladder, prices = ladder, [to_yen(price) for price in ladder.prices]
        self.levels = prices if self.side is Side.SELL else prices[::-1]
        self.start()

    def start(self, halt: HaltTerms | None = None, makers: tuple[str, ...] = MAKERS) -> None:
        """In place of the last start, if nothing has followed it."""
        rules, base, self.now = self.ladder.rules, to_yen(self.ladder.base), _OPENING
        terms = rules.venue, rules.date, base, self.lot, rules.tick_table, show_time(self.now), base
        self.script = self.script if len(self.script) > 1 else []
        self.script.append(Start(*terms, market_makers=makers, halt=halt))

    def quote(self, maker: str, level: int, lots: int = 1) -> str:
        return self._quote(maker, self.side, level, lots)

    def quote_against(self, maker: str, level: int, lots: int = 1) -> str:
        return self._quote(maker, opposite(self.side), level, lots)

    def order(self, firm: str, level: int | None, lots: int = 1, odd: int = 0, id: str = "") -> str:
        """On the side that can trade with `quote`."""
        return self._order(firm, opposite(self.side), level, lots * self.lot + odd, id)

    def join(self, firm: str, level: int, lots: int = 1) -> str:
        """An order on the same side as `quote`."""
        return self._order(firm, self.side, level, lots * self.lot)

    def change_the_last_request(self, **fields: Any) -> None:
        self.script[-1] = structs.replace(self.script[-1], **fields)

    def cancel(self, id: str) -> None:
        self.script.append(Cancel(self._time(), id))

    def reduce(self, id: str, lots: int) -> None:
        self.script.append(Amend(self._time(), id, qty=lots * self.lot))

    def view(self, firm: str, desk: Desk = "other") -> None:
        self.script.append(View(self._time(), firm, desk))

    def find(self, maker: str, act: Misconduct = Misconduct.LEAK) -> None:
        self.script.append(Finding(self._time(), self._id("f"), maker, act))

    def sanction(self, maker: str, measure: Measure) -> None:
        self.script.append(Sanction(self._time(), self._id("s"), maker, measure))

    def change_halt(self, halt: HaltTerms, unruly: bool = True) -> None:
        self.script.append(ChangeHalt(self._time(), self._id("c"), unruly, halt))

    def clock(self, time: Time) -> None:
        self.now = time
        self.script.append(Clock(show_time(time)))

    def bound_at(self, level: int, minutes: int | None = None) -> HaltTerms:
        """On the side towards which `order` pushes the price."""
        price: Decimal = self.levels[level]
        bounds = (None, price) if self.side is Side.SELL else (price, None)
        return HaltTerms(minutes, *bounds)

    def _quote(self, maker: str, side: Side, level: int, lots: int) -> str:
        id, price = self._id("q"), self.levels[level]
        self.script.append(MakerQuote(self._time(), id, maker, side, price, lots * self.lot))
        return id

    def _order(self, firm: str, side: Side, level: int | None, qty: int, id: str = "") -> str:
        id, price = id or self._id("o"), None if level is None else self.levels[level]
        self.script.append(NewOrder(self._time(), id, side, price, qty, firm, "manual"))
        return id

    def _id(self, kind: str) -> str:
        """Not in the order of arrival, either way."""
        return f"{kind}{len(self.script) * 37 % 101}"

    def _time(self) -> str:
        self.now += self.pace
        return show_time(self.now)


Scenario = Callable[[MakerDesk], None]


def both_sides(prefix: str, rules: RuleSet, scenarios: Iterable[Scenario]) -> Iterator[Case]:
    for scenario in scenarios:
        for side, quotes in ((Side.SELL, "offers"), (Side.BUY, "bids")):
            scenario(desk := MakerDesk(rules, side))
            name = scenario.__name__.replace("_", "-")
            yield Case(f"{prefix}/{name}/{quotes}", tuple(desk.script))

"""What a command in a market-made issue should get, and what that rests on."""

from collections.abc import Callable, Iterator
from itertools import chain, combinations, product

from yobine_conformance.expected.steps import Doubt, Latitude, MakerScene, Step
from yobine_engine.maker_market import MakerMarket
from yobine_spec import readings
from yobine_spec.maker_bounds import halted_until
from yobine_spec.market_making import Interest, counts_as_an_order, meets, would_cross
from yobine_spec.matching import opposite
from yobine_spec.orders import Order
from yobine_spec.protocol.commands import Amend, Cancel, NewOrder, Start
from yobine_spec.protocol.events import Expired, Rejected, Trade
from yobine_spec.protocol.makers import MakerQuote, View
from yobine_spec.protocol.messages import Reply, Request
from yobine_spec.registry import RULES
from yobine_spec.units import from_yen, parse_time
from yobine_spec.variants import MakerPriority

_ORDER_CHECKS = {"bad_quantity", "duplicate_id", "off_tick", "unknown_order"}
# A doubt that leaves this reply alone, and opens those after it.
_FROM_THE_NEXT = 1


class MakerOracle:
    def __init__(self, market: MakerMarket) -> None:
        self._market = market
        self._quote_ids: set[str] = set()

    def step(self, request: Request, respond: Callable[[Request], Reply]) -> Step:
        market, halt = self._market, self._market.halt
        time = getattr(request, "time", None)
        halted, had_fired = bool(time and halt.is_on(parse_time(time))), halt.has_fired
        doubts = [*self._before_it_trades(request), *self._about_the_halt(request, halted)]
        replaced = self._replaced_by(request)
        expected = respond(request)
        doubts += self._after_it_trades(request, had_fired)
        lapsed = (event.id for event in market.events if isinstance(event, Expired))
        asks = isinstance(request, View) and market.viewer(request.participant, request.desk)
        scene = MakerScene(
            market.rules.maker_variants.priority,
            gone=frozenset({*replaced, *lapsed}),
            halted=halted,
            has_halted=halt.has_fired or halted or halt.terms.quiet_until > 0,
            sees_all=bool(asks and asks.is_maker and asks.makes_markets),
        )
        needs = frozenset({"market_making", *self._needs(request)})
        return Step(request, expected, needs, doubts=doubts, rulings=market.journal, makers=scene)

    def _replaced_by(self, request: Request) -> list[str]:
        if not isinstance(request, MakerQuote):
            return []
        self._quote_ids.add(request.id)
        old = self._market.book.quotes(request.side).get(request.participant)
        return [old.id] if old else []

    def _before_it_trades(self, request: Request) -> Iterator[Doubt]:
        book = self._market.book
        if isinstance(request, Amend):
            yield Doubt(readings.MAKER_AMENDMENTS)
        if not isinstance(request, NewOrder | MakerQuote) or not request.price:
            return
        order = Order(request.side, from_yen(request.price), request.qty, book.arrivals)
        new = Interest(order, book.firm(request.participant), isinstance(request, MakerQuote))
        facing = list(map(book.interest, book.quotes(opposite(request.side)).values()))
        if new.is_quote and any(would_cross(new, other) for other in facing):
            yield Doubt(RULES[would_cross])
        elif self._market.rules.maker_variants.priority is MakerPriority.TIME_ONLY:
            prices = {other.order.price for other in facing if meets(new, other)}
            if len(prices) > (0 if new.is_quote else 1):
                yield Doubt(readings.OLD_QUOTES)

    def _about_the_halt(self, request: Request, halted: bool) -> Iterator[Doubt]:
        book = self._market.book
        if halted and isinstance(request, NewOrder | MakerQuote):
            yield Doubt(readings.IN_A_HALT, Latitude.VERDICT)
        if self._market.halt.holds_back and not halted:
            entries = list(map(book.interest, book.tickets.values()))
            quotes, orders = ([e for e in entries if e.is_quote is kind] for kind in (True, False))
            pairs = chain(combinations(quotes, 2), product(quotes, orders))
            if sum(meets(*pair) for pair in pairs) > 1:
                yield Doubt(readings.IN_A_HALT)

    def _after_it_trades(self, request: Request, had_fired: bool) -> Iterator[Doubt]:
        market = self._market
        prices = (from_yen(event.price) for event in market.events if isinstance(event, Trade))
        if had_fired and any(halted_until(market.halt.terms, price, 0) for price in prices):
            yield Doubt(readings.IN_A_HALT)
        as_an_order = any(ruled.rule is RULES[counts_as_an_order] for ruled in market.journal)
        if as_an_order and isinstance(request, MakerQuote) and request.id in market.book.tickets:
            yield Doubt(readings.STILL_A_QUOTE, entry=_FROM_THE_NEXT)

    def _needs(self, request: Request) -> Iterator[str]:
        reasons = {event.reason for event in self._market.events if isinstance(event, Rejected)}
        if reasons & _ORDER_CHECKS:
            yield "order_checks"
        match request:
            case View():
                yield "order_views"
            case Cancel(id=id) if id not in self._quote_ids:
                pass
            case Start(halt=None) | MakerQuote():
                pass
            case NewOrder(price=price) if price is not None:
                pass
            case _:
                yield "maker_controls"

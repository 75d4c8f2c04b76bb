"""One market-made issue for one day: commands in, events out."""

from collections.abc import Iterable
from typing import get_args

from yobine_engine import arguments
from yobine_engine.clerk import Check, Clerk
from yobine_engine.maker_book import MakerBook
from yobine_engine.maker_halt import MatchingHalt
from yobine_engine.ticket import Ticket
from yobine_spec import amendments, maker_bounds, maker_conduct, market_making, orders, views
from yobine_spec.errors import BadInput, NotCovered, quoted
from yobine_spec.limits import is_base_price
from yobine_spec.maker_conduct import Licence, Measure, Misconduct
from yobine_spec.market_making import Interest
from yobine_spec.matching import opposite, trade_quantity
from yobine_spec.orders import Order, Side
from yobine_spec.protocol.events import Accepted, Amended, Cancelled, Event, Expired, Trade
from yobine_spec.protocol.makers import Desk, HaltTerms, SeenOrder, SeenQuote
from yobine_spec.protocol.messages import ViewReply
from yobine_spec.registry import Predicate
from yobine_spec.rulebook.model import RuleSet
from yobine_spec.ticks import on_grid
from yobine_spec.units import Yen, as_decimal, from_yen, show_time, to_yen


class MakerMarket(Clerk):
    def __init__(
        self,
        rules: RuleSet,
        *,
        base: Yen,
        lot: int,
        market_makers: Iterable[str],
        time: str | None = None,
        halt: HaltTerms | None = None,
    ) -> None:
        self.rules, self._variants = rules, rules.maker_variants
        arguments.business_day(rules.date)
        self.book = MakerBook(self._variants.priority)
        super().__init__(arguments.trading_unit(lot), self.book.tickets)
        makers = arguments.listed(market_makers, "market_makers")
        self._licences = {arguments.name(m, "a market maker"): Licence.ACTIVE for m in makers}
        if not self._licences:
            raise BadInput("a market-made issue needs its market_makers")
        usual = maker_bounds.usual_halting(self._variants, arguments.tradable_price(rules, base))
        self.halt = MatchingHalt(usual)
        if halt is not None:
            self.halt.terms = self.halt.changed_by(halt)
        self._now = arguments.time_from(0, time)
        self._findings: dict[str, list[Misconduct]] = {}

    @property
    def findings(self) -> dict[str, list[Misconduct]]:
        """What the association has found against each maker today."""
        return {maker: list(acts) for maker, acts in self._findings.items()}

    def order(
        self,
        id: str,
        side: str,
        price: Yen | None,
        qty: int,
        *,
        participant: str,
        time: str | None = None,
    ) -> list[Event]:
        order = self._terms(id, participant, side, price, qty)
        self._advance(time)
        priced = Check(
            "bad_condition", market_making.has_a_limit, not market_making.has_a_limit(order)
        )
        if self._answer(
            Accepted(id), market_making.meets, self._is_new(id), priced, *self._sound(order)
        ):
            self._enter(id, participant, order, is_quote=False)
        return self.events

    def quote(
        self, id: str, side: str, price: Yen, qty: int, *, participant: str, time: str | None = None
    ) -> list[Event]:
        """It replaces that maker's quote on that side, and may keep its id."""
        order = self._terms(id, participant, side, as_decimal(price), qty)
        self._advance(time)
        old = self.book.quotes(order.side).get(participant)
        new = Interest(order, self.book.firm(participant), is_quote=True)
        facing = map(self.book.interest, self.book.quotes(opposite(order.side)).values())
        may_quote, would_cross = maker_conduct.may_quote, market_making.would_cross
        checks = [
            Check("not_a_maker", may_quote, not may_quote(self._licence(participant))),
            *([] if old and old.id == id else [self._is_new(id)]),
            *self._sound(order),
            Check("crossed", would_cross, any(would_cross(new, other) for other in facing)),
        ]
        if self._answer(Accepted(id), may_quote, *checks):
            if old:
                self.book.remove(old)
            self._enter(id, participant, order, is_quote=True)
        return self.events

    def cancel(self, id: str, *, time: str | None = None) -> list[Event]:
        """An order or a quote."""
        arguments.name(id, "an id")
        self._advance(time)
        if self._answer(Cancelled(id), orders.cancel_faults, self._is_open(id)):
            self.book.remove(self.book.tickets[id])
        return self.events

    def amend(
        self, id: str, *, price: Yen | None = None, qty: int | None = None, time: str | None = None
    ) -> list[Event]:
        """An order. A quote is replaced instead."""
        terms = arguments.amendment(id, price, qty)
        if (ticket := self.book.tickets.get(id)) and self.book.interest(ticket).is_quote:
            raise BadInput(f"{quoted(id)} is a quote: send a new one in its place")
        self._advance(time)
        if ticket := self.book.tickets.get(id):
            self._amend(ticket, amendments.amended(ticket.order, *terms, self.book.arrivals))
        else:
            self._answer(Amended(id), amendments.amended, self._is_open(id))
        return self.events

    def clock(self, time: str) -> list[Event]:
        self._advance(time)
        return self.events

    def view(self, participant: str, desk: str = "other", *, time: str | None = None) -> ViewReply:
        """What a terminal shows, after any events that fell due by then."""
        if not self._variants.private_orders:
            raise NotCovered(f"no source says what terminals showed of orders on {self.rules.date}")
        viewer = self.viewer(participant, desk)
        self._advance(time)
        entries = {id: self.book.interest(ticket) for id, ticket in self.book.tickets.items()}
        lines = sorted(entries.items(), key=lambda line: views.line_of(line[1]))
        seen = (
            SeenOrder(shown.side, to_yen(shown.price or 0), shown.qty, id if shown.named else None)
            for id, entry in lines
            if (shown := views.shown_to(viewer, entry))
        )
        quotes = (
            SeenQuote(shown.side, to_yen(shown.price or 0), shown.qty)
            for _, entry in lines
            if (shown := views.shown_to_all(entry))
        )
        return ViewReply(tuple(self.events), tuple(seen), tuple(quotes))

    def viewer(self, participant: str, desk: str) -> views.Viewer:
        if desk not in get_args(Desk):
            raise BadInput(f"desk is {' or '.join(get_args(Desk))}, not {quoted(desk)}")
        is_maker = self._licence(participant) is not Licence.NONE
        return views.Viewer(self.book.firm(participant), is_maker, desk == "market_making")

    def finding(
        self, id: str, participant: str, act: str, *, time: str | None = None
    ) -> list[Event]:
        """Record what the association has found that a maker did."""
        misconduct = arguments.word(Misconduct, act, "act")
        arguments.name(id, "an id")
        licence, rule = self._licence(participant), maker_conduct.can_be_found_against
        self._advance(time)
        if self._allows(id, rule, rule(self._variants, licence)):
            self._findings.setdefault(participant, []).append(misconduct)
        return self.events

    def sanction(
        self, id: str, participant: str, measure: str, *, time: str | None = None
    ) -> list[Event]:
        taken, rule = arguments.word(Measure, measure, "measure"), maker_conduct.after_measure
        arguments.name(id, "an id")
        licence = rule(self._licence(participant), participant in self._findings, taken)
        self._advance(time)
        if self._allows(id, rule, licence is not None) and licence:
            self._licences[participant] = licence
            if not maker_conduct.may_quote(licence):
                self._lapse_quotes_of(participant)
        return self.events

    def change_halt(
        self, id: str, halt: HaltTerms, *, unruly: bool, time: str | None = None
    ) -> list[Event]:
        """`unruly` is the association's finding of a sharp move, or a risk of excessive volume."""
        arguments.name(id, "an id")
        rule, terms = maker_bounds.may_change_the_halt, self.halt.changed_by(halt)
        allowed = rule(self._variants, arguments.flag(unruly, "unruly"))
        self._advance(time)
        if self._allows(id, rule, allowed):
            self.halt.terms = terms
            self._settle()
        return self.events

    def _licence(self, participant: str) -> Licence:
        return self._licences.get(arguments.name(participant, "a participant"), Licence.NONE)

    def _lapse_quotes_of(self, maker: str) -> None:
        for side in Side:
            if quote := self.book.quotes(side).get(maker):
                self.book.remove(quote)
                self._note(maker_conduct.may_quote, Expired(quote.id))

    def _allows(self, id: str, rule: Predicate, allowed: bool) -> bool:
        return self._answer(Accepted(id), rule, Check("not_allowed", rule, not allowed))

    def _terms(self, id: str, participant: str, side: str, price: Yen | None, qty: int) -> Order:
        arguments.name(id, "an id")
        arguments.name(participant, "a participant")
        limit = None if price is None else from_yen(price)
        return Order(
            arguments.word(Side, side, "side"), limit, arguments.whole(qty), self.book.arrivals
        )

    def _sound(self, order: Order) -> tuple[Check, Check]:
        """There is no daily limit to check."""
        off_tick = order.price is not None and not is_base_price(self.rules.ticks, order.price)
        return self._in_whole_lots(order.qty), Check("off_tick", on_grid, off_tick)

    def _amend(self, ticket: Ticket, after: Order) -> None:
        before, rule = ticket.order, amendments.is_increase
        larger = Check("bad_quantity", rule, rule(before, after))
        if not self._answer(Amended(ticket.id), amendments.amended, larger, *self._sound(after)):
            return
        if after.price == before.price:
            self.book.take(ticket, before.qty - after.qty)
        else:
            self.book.remove(ticket)
            self._enter(ticket.id, ticket.participant, after, is_quote=False)

    def _enter(self, id: str, participant: str, order: Order, *, is_quote: bool) -> None:
        self._used.add(id)
        self._match(self.book.add(id, participant, order, is_quote=is_quote))

    def _match(self, ticket: Ticket) -> None:
        while ticket.order.qty and (resting := self.book.first_met_by(ticket)):
            if not self.halt.lets_trade(self._now):
                return
            self._trade(ticket, resting)

    def _trade(self, one: Ticket, other: Ticket) -> None:
        pair = self.book.interest(one), self.book.interest(other)
        price, qty = market_making.price_between(*pair), trade_quantity(one.order, other.order)
        buy, sell = (one, other) if one.order.side is Side.BUY else (other, one)
        two_quotes = market_making.counts_as_an_order(*pair)
        rule = market_making.counts_as_an_order if two_quotes else market_making.price_between
        self._note(rule, Trade(to_yen(price), qty, buy.id, sell.id, show_time(self._now)))
        self.book.take(one, qty)
        self.book.take(other, qty)
        self.halt.after_trade(price, self._now)

    def _advance(self, time: str | None) -> None:
        """The last thing that can raise in a command: after it, the command takes effect."""
        until, self.journal = arguments.time_from(self._now, time), []
        while (due := self.halt.next_resumption(self._now)) is not None and due <= until:
            self._now = due
            self._settle()
        self._now = until

    def _settle(self) -> None:
        self.halt.holds_back = False
        while (pair := self.book.first_pair()) and self.halt.lets_trade(self._now):
            self._trade(*pair)

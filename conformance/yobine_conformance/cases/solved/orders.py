"""Shapes for the capabilities that need no clock: checks, matching and amendments."""

from yobine_conformance.cases.case import Case
from yobine_conformance.cases.solved.desk import MOST_LOTS, Desk, Entry, order_of
from yobine_conformance.cases.solved.shape import Open, Shape, Stage, is_within
from yobine_proofs.claims import assume
from yobine_spec import amendments, limits, matching, orders, priority, ticks
from yobine_spec.limits import in_band
from yobine_spec.matching import after_fill, crosses, opposite, trade_price, trade_quantity
from yobine_spec.orders import NO_FAULTS, Order, Side, Standing
from yobine_spec.protocol.events import Accepted, Trade
from yobine_spec.quotes import edge
from yobine_spec.rulebook.model import RuleSet
from yobine_spec.units import Price, Quantity, to_yen


class Checked(Open, frozen=True):
    side: Side
    price: Price | None
    qty: Quantity
    standing: Standing
    """Of its id."""


def _is_worth_asking(stage: Stage, side: Side, price: Price | None, qty: Quantity | None) -> bool:
    """If the order is taken, it rests with no quote."""
    if qty is not None and not 0 <= qty <= MOST_LOTS * stage.lot:
        return False
    if price is None:
        return True
    is_passive = price <= stage.base if side is Side.BUY else price >= stage.base
    return 0 <= price <= 2 * stage.base and (is_passive or not in_band(stage.band, price))


def checks(stage: Stage, given: Checked) -> object:
    assume(_is_worth_asking(stage, given.side, given.price, given.qty))
    order = Order(given.side, given.price, given.qty, 0)
    faults = orders.order_faults(stage.ticks, stage.band, stage.lot, order, given.standing)
    assume(given.price is not None or faults.bad_quantity)
    return faults == NO_FAULTS


def _write_checks(rules: RuleSet, stage: Stage, given: Checked) -> Case:
    (desk := Desk(rules, stage, given.side, stage.lot)).under_way()
    earlier = None if given.standing is Standing.UNUSED else desk.push(stage.base)
    if earlier and given.standing is Standing.FINISHED:
        desk.cancel(earlier)
    id = desk.push(given.price)
    desk.change_the_last_request(id=earlier or id, qty=given.qty)
    if given.standing is Standing.FINISHED:
        desk.otherwise()
    return desk.case("order_checks")


class Crossing(Open, frozen=True):
    earlier: Entry
    later: Entry
    incoming: Entry


def crossing(stage: Stage, given: Crossing) -> object:
    one, other, incoming = given.earlier, given.later, given.incoming
    entries = one, other, incoming
    assume(all(is_within(stage, stage.calm, e.price) and 0 < e.lots <= MOST_LOTS for e in entries))
    assume(one.price is not None and other.price is not None)
    assume(one.side is other.side and incoming.side is not one.side)
    assume(incoming.price is not None or incoming.lots <= one.lots + other.lots)
    earlier, later, taker = order_of(one, 0), order_of(other, 1), order_of(incoming, 2)
    in_turn = priority.queue_place(earlier) < priority.queue_place(later)
    first, second = (earlier, later) if in_turn else (later, earlier)
    if not crosses(taker, first):
        return 0, 0, 0, False
    qty = trade_quantity(taker, first)
    left = after_fill(taker, qty)
    more = trade_quantity(left, second) if crosses(left, second) else 0
    return trade_price(first), qty, more, in_turn


def _write_crossing(rules: RuleSet, stage: Stage, given: Crossing) -> Case:
    (desk := Desk(rules, stage, lot=stage.lot)).under_way()
    for entry in (given.earlier, given.later, given.incoming):
        desk.enter(entry)
    return desk.case("matching" if given.incoming.price else "market_orders")


class Amendment(Open, frozen=True):
    """To an order at the base, or to one at market before the open."""

    at_market: bool
    side: Side
    lots: int
    price: Price | None
    qty: Quantity | None


def amendment(stage: Stage, given: Amendment) -> object:
    before = Order(given.side, None if given.at_market else stage.base, given.lots * stage.lot, 0)
    assume(0 < given.lots <= MOST_LOTS and not (given.at_market and given.price is not None))
    assume(_is_worth_asking(stage, given.side, given.price, given.qty))
    after = amendments.amended(before, given.price, given.qty, 1)
    assume(after != before and (given.price is None or given.price > 0) and given.qty != 0)
    faults = amendments.amendment_faults(stage.ticks, stage.band, stage.lot, before, after)
    assume(faults != NO_FAULTS or is_within(stage, stage.calm, after.price))
    return after if faults == NO_FAULTS else before


def _write_amendment(rules: RuleSet, stage: Stage, given: Amendment) -> Case:
    desk = Desk(rules, stage, given.side, stage.lot)
    (desk.before_the_open if given.at_market else desk.under_way)()
    first, behind = (
        desk.push(None if given.at_market else stage.base, given.lots),
        desk.push(stage.base),
    )
    desk.amend(first, price=given.price)
    desk.change_the_last_request(qty=given.qty)
    is_sound = is_within(stage, stage.band, given.price)
    if not is_sound or (given.qty or 0) > given.lots * stage.lot:
        desk.otherwise()
    elif given.price == stage.base:
        taker = desk.meet(stage.base)
        buy, sell = (behind, taker) if given.side is Side.BUY else (taker, behind)
        desk.otherwise(Accepted(taker), Trade(to_yen(stage.base), stage.lot, buy, sell))
    else:
        desk.meet(edge(stage.calm, opposite(given.side)), MOST_LOTS + 1)
    if given.at_market:
        desk.open()
        return desk.case("trading_day")
    return desk.case("amend" if is_sound and not (given.qty or 0) % stage.lot else "order_checks")


SHAPES = (
    Shape(checks, _write_checks, (orders, limits.in_band, ticks.on_grid), on_the_grid=False),
    Shape(crossing, _write_crossing, (matching, priority)),
    Shape(amendment, _write_amendment, (amendments,), on_the_grid=False),
)

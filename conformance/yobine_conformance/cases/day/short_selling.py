"""Cases for `short_selling`. Each is seen from the sellers' side, so a tick ahead is a tick down.

A case that meets an auction, a quote or another day goes only to an engine that claims that too.
"""

from collections.abc import Iterator
from functools import partial

from hypothesis import strategies as st

from yobine_conformance.cases.case import Case, below
from yobine_conformance.cases.day.desk import DayDesk, Scenario
from yobine_conformance.cases.day.short_carry_over import OVERNIGHT
from yobine_conformance.cases.day.short_moves import (
    near_the_trigger,
    probe,
    short,
    trades_at,
    up,
    walk,
)
from yobine_conformance.cases.day.short_phases import (
    IN_EACH_PHASE,
)
from yobine_conformance.cases.short_sale import BASES
from yobine_conformance.judging.trial import Script
from yobine_spec.limits import in_band
from yobine_spec.orders import Side
from yobine_spec.rulebook.model import RuleSet
from yobine_spec.short_sales import Short
from yobine_spec.ticks import ceil_to_tick
from yobine_spec.units import SECOND, YEN, to_yen


def any_price_above_the_trigger_until_it_fires(desk: DayDesk) -> None:
    near_the_trigger(desk)
    trades_at(desk, 4, 3)
    for ticks in (3, 2, 1, 0, -1):
        short(desk, up(desk, ticks))


def a_trade_above_the_trigger_restricts_nothing(desk: DayDesk) -> None:
    near_the_trigger(desk)
    trades_at(desk, 1, 4, 3)
    probe(desk, up(desk, 3))


def a_trade_at_the_trigger_restricts(desk: DayDesk) -> None:
    near_the_trigger(desk)
    trades_at(desk, 0)
    probe(desk, up(desk, 0))


def a_recovery_lifts_nothing(desk: DayDesk) -> None:
    near_the_trigger(desk)
    trades_at(desk, -2, 6, 5)
    probe(desk, up(desk, 5))


def a_sweep_through_the_trigger_restricts(desk: DayDesk) -> None:
    near_the_trigger(desk)
    desk.meet(up(desk, 2))
    desk.meet(up(desk, -2))
    desk.push(up(desk, -2), 2)
    trades_at(desk, 4, 3)
    probe(desk, up(desk, 3))


def a_sweep_up_from_the_trigger_restricts(desk: DayDesk) -> None:
    near_the_trigger(desk)
    desk.push(up(desk, 0))
    desk.push(up(desk, 3))
    desk.meet(up(desk, 3), 2)
    probe(desk, up(desk, 3))


def an_order_at_the_trigger_is_no_trade(desk: DayDesk) -> None:
    near_the_trigger(desk)
    desk.meet(up(desk, 0))
    desk.meet(up(desk, 4))
    desk.push(up(desk, 0))
    probe(desk, up(desk, 4))


def under_the_trigger_a_rise_will_do(desk: DayDesk) -> None:
    near_the_trigger(desk)
    trades_at(desk, -4, -3)
    probe(desk, up(desk, -3))


def a_day_that_starts_restricted(desk: DayDesk) -> None:
    near_the_trigger(desk, short_restricted=True)
    trades_at(desk, 7, 6, 6)
    probe(desk, up(desk, 6))


def a_rise_counts_until_the_price_moves(desk: DayDesk) -> None:
    near_the_trigger(desk, short_restricted=True)
    trades_at(desk, 3, *[4] * 12)
    probe(desk, up(desk, 4))


def a_fall_above_the_base_is_a_fall(desk: DayDesk) -> None:
    desk.under_way()
    desk.change_the_last_request(short_restricted=True)
    desk.trade(desk.at(ticks=-4))
    desk.trade(desk.at(ticks=-3))
    probe(desk, desk.at(ticks=-3))


def it_is_the_limit_that_is_tested_and_not_the_fill(desk: DayDesk) -> None:
    near_the_trigger(desk, short_restricted=True)
    trades_at(desk, 4, 3)
    desk.meet(up(desk, 6), 2)
    short(desk, up(desk, 2))
    short(desk, up(desk, 4))


def a_refused_short_neither_rests_nor_trades(desk: DayDesk) -> None:
    near_the_trigger(desk)
    desk.meet(up(desk, 2))
    short(desk, up(desk, 0), 2)
    desk.meet(up(desk, 1))


def a_short_trades_like_any_order(desk: DayDesk) -> None:
    near_the_trigger(desk)
    short(desk, up(desk, 6))
    desk.push(up(desk, 6))
    desk.meet(up(desk, 6))


def no_market_short(desk: DayDesk) -> None:
    near_the_trigger(desk)
    desk.meet(up(desk, 7), 3)
    short(desk, None)


def no_market_short_even_on_a_rise(desk: DayDesk) -> None:
    near_the_trigger(desk, short_restricted=True)
    trades_at(desk, 3, 4)
    desk.meet(up(desk, 7), 3)
    short(desk, None)


def the_flag_decides_and_not_the_size(desk: DayDesk) -> None:
    near_the_trigger(desk, short_restricted=True)
    trades_at(desk, 4, 3)
    for lots in (1, 50, 51):
        short(desk, up(desk, 2), lots)
        desk.push(up(desk, 2), lots)
    short(desk, up(desk, 0), 50, Short.EXEMPT)
    short(desk, up(desk, 0), 80, Short.EXEMPT)


def an_exempt_short_can_be_at_market(desk: DayDesk) -> None:
    near_the_trigger(desk)
    desk.meet(up(desk, 0))
    short(desk, None, flag=Short.EXEMPT)
    trades_at(desk, 4, 3)
    probe(desk, up(desk, 3))


def start_forgets_a_trigger(desk: DayDesk) -> None:
    near_the_trigger(desk)
    trades_at(desk, 0)
    any_price_above_the_trigger_until_it_fires(desk)


def start_forgets_a_restriction(desk: DayDesk) -> None:
    near_the_trigger(desk, short_restricted=True)
    any_price_above_the_trigger_until_it_fires(desk)


def the_last_price_given_to_start_can_be_a_trigger(desk: DayDesk) -> None:
    desk.under_way(last=up(desk, 0))
    trades_at(desk, 5, 4)
    short(desk, up(desk, 3))


def a_recovery_past_the_base_lifts_nothing(desk: DayDesk) -> None:
    near_the_trigger(desk)
    trades_at(desk, -2)
    walk(desk, up(desk, -2), desk.at(ticks=-4))
    probe(desk, desk.at(ticks=-4))


def the_fall_is_measured_from_the_base_and_not_the_high(desk: DayDesk) -> None:
    high = desk.at(-7)
    desk.under_way(last=desk.at(ticks=3, start=high))
    desk.trade(high)
    walk(desk, high, desk.at(ticks=5))
    probe(desk, desk.at(ticks=5))


def a_shorts_own_trade_moves_the_last_price(desk: DayDesk) -> None:
    near_the_trigger(desk, short_restricted=True)
    trades_at(desk, 4, 3)
    desk.meet(up(desk, 7))
    short(desk, up(desk, 4))
    short(desk, up(desk, 6))


def another_market_is_restricted_by_its_own_trigger(desk: DayDesk) -> None:
    near_the_trigger(desk, primary=False)
    trades_at(desk, -2, 6)
    short(desk, up(desk, 5))


def an_unclassified_short_is_refused(desk: DayDesk) -> None:
    near_the_trigger(desk)
    short(desk, up(desk, 7), flag=Short.UNCLASSIFIED)


UNDER_WAY: tuple[Scenario, ...] = (
    any_price_above_the_trigger_until_it_fires,
    a_trade_above_the_trigger_restricts_nothing,
    a_trade_at_the_trigger_restricts,
    a_recovery_lifts_nothing,
    a_sweep_through_the_trigger_restricts,
    a_sweep_up_from_the_trigger_restricts,
    an_order_at_the_trigger_is_no_trade,
    under_the_trigger_a_rise_will_do,
    a_day_that_starts_restricted,
    a_rise_counts_until_the_price_moves,
    a_fall_above_the_base_is_a_fall,
    it_is_the_limit_that_is_tested_and_not_the_fill,
    a_refused_short_neither_rests_nor_trades,
    a_short_trades_like_any_order,
    no_market_short,
    no_market_short_even_on_a_rise,
    the_flag_decides_and_not_the_size,
    an_exempt_short_can_be_at_market,
    start_forgets_a_trigger,
    start_forgets_a_restriction,
    the_last_price_given_to_start_can_be_a_trigger,
    a_recovery_past_the_base_lifts_nothing,
    the_fall_is_measured_from_the_base_and_not_the_high,
    a_shorts_own_trade_moves_the_last_price,
    another_market_is_restricted_by_its_own_trigger,
)


def cases(rules: RuleSet, *, overnight: bool) -> Iterator[Case]:
    scenarios = {"short_selling": UNDER_WAY + IN_EACH_PHASE + OVERNIGHT * overnight}
    for prefix, each in (scenarios | {"short_flags": (an_unclassified_short_is_refused,)}).items():
        for scenario in each:
            scenario(desk := DayDesk(rules, Side.SELL))
            yield Case(f"{prefix}/{scenario.__name__.replace('_', '-')}", tuple(desk.script))
    for name, carried in (("random", False), ("random-restricted", True)):
        yield Case(f"short_selling/{name}", scripts=partial(_random, rules, carried))


def edge_cases(rules: RuleSet) -> Iterator[Case]:
    """The trigger at bases high and low; and the test at 1,000 yen, where a digit is gained."""
    prefix = f"short_selling/{rules.tick_table}"
    for base in sorted({ceil_to_tick(rules.ticks, yen * YEN) for yen in BASES}):
        desk = DayDesk(rules, Side.SELL, base)
        if in_band(desk.band, up(desk, 0)):
            desk.under_way(last=up(desk, 2))
            for ticks in (0, 2, 1):
                short(desk, up(desk, ticks))
            yield Case(f"{prefix}/{to_yen(base)}", tuple(desk.script))
    for name, moves in (("rise", (2, 1)), ("fall", (0, 1)), ("rise-past-it", (1, 0))):
        desk = DayDesk(rules, Side.SELL, 1_000 * YEN)
        desk.under_way()
        desk.change_the_last_request(short_restricted=True)
        for ticks in moves:
            desk.trade(desk.at(ticks=ticks))
        probe(desk, desk.at(ticks=moves[-1]))
        yield Case(f"{prefix}/{name}-at-1000", tuple(desk.script))


def _random(rules: RuleSet, carried: bool, _: object) -> st.SearchStrategy[Script]:
    """Within one step of the trigger. A bid follows each short, so that none is left resting."""

    def script(moves: list[tuple[int, int]]) -> Script:
        near_the_trigger(desk := DayDesk(rules, Side.SELL), short_restricted=carried)
        for what, level in moves:
            desk.now += SECOND
            if what < 2:
                trades_at(desk, level - 1)
                continue
            price = up(desk, level - 1)
            short(desk, price, flag=Short.EXEMPT if what == 2 else Short.REGULATED)
            desk.meet(price)
        return tuple(desk.script)

    return st.lists(st.tuples(below(6), below(7)), min_size=6, max_size=16).map(script)

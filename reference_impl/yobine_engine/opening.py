"""How a day begins: from nothing, already under way, or carried over from the day before."""

from collections.abc import Mapping, Sequence

from yobine_engine import arguments
from yobine_engine.base_price import base_price
from yobine_engine.floor import Floor
from yobine_spec.base_prices import has_no_formula
from yobine_spec.business_days import business_days_after, sessions_on
from yobine_spec.errors import BadInput, DecisionNeeded, NotCovered, quoted
from yobine_spec.limits import Band, in_band
from yobine_spec.next_day import Ending, Streak, next_base, streak_after
from yobine_spec.orders import Side
from yobine_spec.phases import Phase, Session, State, scheduled_phase
from yobine_spec.protocol.questions import AskBasePrice
from yobine_spec.registry import RULES
from yobine_spec.rulebook.model import Rulebook, RuleSet
from yobine_spec.ticks import on_grid
from yobine_spec.units import Price, Time, Yen, from_yen, show_time, to_yen


def sessions_of(rules: RuleSet) -> Sequence[Session]:
    arguments.business_day(rules.date)
    return sessions_on(rules)


def under_way(
    rules: RuleSet, band: Band, sessions: Sequence[Session], time: Time | None, last: Yen
) -> State:
    price = from_yen(last)
    if not (on_grid(rules.ticks, price) and in_band(band, price)):
        raise BadInput(f"last, {quoted(last)}, is not a grid price within the daily limits")
    if time is None or all(scheduled_phase(s, time) is not Phase.OPENING for s in sessions):
        hours = " and ".join(f"{show_time(s.opens)} to {show_time(s.stops)}" for s in sessions)
        raise BadInput(f"last needs a time in continuous trading, which on {rules.date} is {hours}")
    return State(Phase.CONTINUOUS, price, opened=True)


def carried_over(
    rulebook: Rulebook, floor: Floor, endings: Mapping[Side, Ending], streaks: Mapping[Side, Streak]
) -> tuple[RuleSet, dict[Side, Streak]]:
    today = floor.rules
    if not endings:
        raise BadInput("the day is not over: move the clock past its close first")
    rules = rulebook.rules(today.venue, business_days_after(today.date, 1), today.tick_table)
    at_a_limit = any(ending.final == ending.limit for ending in endings.values())
    if today.tick_table == "etf" and (at_a_limit or any(s.widened for s in streaks.values())):
        raise NotCovered("ETFs are widened under a scheme of their own, which is not covered")
    return rules, {s: streak_after(rules.variants, streaks[s], endings[s]) for s in Side}


def base_after(floor: Floor, tomorrow: RuleSet) -> Price:
    """On the next day's grid, which may be a new one."""
    if floor.traded is None and floor.state.quote is None:
        cause = "after a day with no trade and no quote, the exchange sets the base case by case"
        raise DecisionNeeded(cause, "base", RULES[has_no_formula])
    final = to_yen(next_base(floor.state))
    return base_price(tomorrow, AskBasePrice(tomorrow.venue, tomorrow.date, final)).base

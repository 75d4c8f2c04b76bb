"""A shape for the timetable: one order, with any condition, at any time of the day."""

from yobine_conformance.cases.case import Case
from yobine_conformance.cases.solved.desk import Desk
from yobine_conformance.cases.solved.shape import Open, Shape, Stage
from yobine_proofs.claims import assume
from yobine_spec import conditions, orders, phases
from yobine_spec.conditions import Condition
from yobine_spec.orders import NO_FAULTS, Order, Side
from yobine_spec.phases import Phase, Session, State
from yobine_spec.protocol.commands import Halt
from yobine_spec.rulebook.model import RuleSet
from yobine_spec.units import MINUTE, Time, show_time


class Arrival(Open, frozen=True):
    """Of a bid at the base or at market."""

    time: Time
    opened: bool
    """The day's first session has had a trade, at its open."""
    halted: bool
    offered: bool
    """An offer at the base comes just before it."""
    at_market: bool
    condition: Condition | None
    flagged: bool


def _state(stage: Stage, given: Arrival, session: Session) -> State:
    phase, state = phases.scheduled_phase(session, given.time), State(Phase.CLOSED, stage.base)
    if given.opened:
        state = State(Phase.CONTINUOUS, stage.base, opened=True)
    if session != stage.sessions[0]:
        state = phases.on_schedule(state, Phase.PRE_OPEN)
    if not (state.opened and phase is Phase.OPENING):
        state = phases.on_schedule(state, phase)
    return phases.halted(state) if given.halted else state


def arrival(stage: Stage, given: Arrival) -> object:
    first, final, condition = stage.sessions[0], stage.sessions[-1], given.condition
    assume(first.accepts - MINUTE <= given.time <= final.closes + MINUTE)
    assume(not given.opened or given.time >= first.opens)
    assume(not (given.at_market and condition == Condition.FUNARI))  # no source covers that
    session = first if given.time <= first.closes + MINUTE else final
    state = _state(stage, given, session)
    order = Order(Side.BUY, None if given.at_market else stage.base, 1, 0)
    faults = conditions.admission_faults(stage.variants, state, order, condition, given.flagged)
    assume(not (given.halted and faults.closed))
    if faults != NO_FAULTS:
        return False, False, False, False, False, order
    waits = conditions.waits_for_the_close(condition, state.phase is Phase.PRE_CLOSING)
    trades = given.offered and not waits and phases.may_trade(state)
    at_once = trades and phases.matches_continuously(state)
    unseen = given.at_market and conditions.leaves_no_trace(condition, trades)
    lapses = not trades and conditions.lapses_at_the_close(condition, session)
    return True, trades, at_once, unseen, lapses, conditions.at_the_close(order, condition)


def _write_arrival(rules: RuleSet, stage: Stage, given: Arrival) -> Case:
    (desk := Desk(rules, stage)).before_the_open()
    if given.opened:
        desk.trade(stage.base)
    desk.clock(given.time)  # a refusal may be an error, which could not carry what is due
    if given.halted:
        desk.script.append(Halt(show_time(desk.now)))
    if given.offered:
        desk.meet(stage.base)
    desk.push(None if given.at_market else stage.base, condition=given.condition)
    if not given.flagged:
        desk.change_the_last_request(entry=None)
    for session in desk.sessions:
        desk.clock(max(session.closes, desk.now))
    return desk.case("halts" if given.halted else "trading_day")


SHAPES = (Shape(arrival, _write_arrival, (phases, conditions, orders.lacks_entry_flag)),)

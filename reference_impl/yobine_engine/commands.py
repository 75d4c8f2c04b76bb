"""Putting the protocol's commands to whichever engine has been begun."""

from yobine_engine.maker_market import MakerMarket
from yobine_engine.market import Market
from yobine_engine.window import Window
from yobine_spec.errors import BadInput, NotCovered
from yobine_spec.protocol.commands import (
    Amend,
    Apply,
    Cancel,
    Clock,
    Halt,
    NewOrder,
    Resume,
    Withdraw,
)
from yobine_spec.protocol.events import Event, Events
from yobine_spec.protocol.makers import ChangeHalt, Finding, MakerQuote, Sanction, View
from yobine_spec.protocol.messages import Request, ViewReply


def in_a_day(market: Market, command: Request) -> list[Event]:
    match command:
        case NewOrder():
            return market.order(
                *(command.id, command.side, command.price, command.qty),
                time=command.time,
                participant=command.participant,
                entry=command.entry,
                condition=command.condition,
                short=command.short,
            )
        case Halt():
            return market.halt(disclosed=command.disclosed, time=command.time)
        case Resume():
            return market.resume(time=command.time)
    return _in_any(market, command, "an auction day")


def in_a_window(window: Window, command: Request) -> list[Event]:
    match command:
        case Apply():
            terms = command.id, command.participant, command.account, command.qty
            return window.apply(*terms, customer=command.customer, time=command.time)
        case Withdraw():
            return window.withdraw(delisting_risk=command.delisting_risk, time=command.time)
    return _in_any(window, command, "a buyback or distribution")


def among_makers(market: MakerMarket, command: Request) -> Events | ViewReply:
    if isinstance(command, View):
        return market.view(command.participant, command.desk, time=command.time)
    return Events(tuple(_among_makers(market, command)))


def _among_makers(market: MakerMarket, command: Request) -> list[Event]:
    match command:
        case NewOrder(condition=None, short=None):
            terms = command.id, command.side, command.price, command.qty
            return market.order(*terms, participant=command.participant, time=command.time)
        case NewOrder():
            raise NotCovered("conditions and short sales are not covered in a market-made issue")
        case MakerQuote():
            quote = command.id, command.side, command.price, command.qty
            return market.quote(*quote, participant=command.participant, time=command.time)
        case Finding():
            return market.finding(command.id, command.participant, command.act, time=command.time)
        case Sanction(id=id, participant=maker):
            return market.sanction(id, maker, command.measure, time=command.time)
        case ChangeHalt(id=id, halt=halt):
            return market.change_halt(id, halt, unruly=command.unruly, time=command.time)
    return _in_any(market, command, "a market-made issue's day")


def _in_any(engine: Market | MakerMarket | Window, command: Request, what: str) -> list[Event]:
    match command:
        case Clock():
            return engine.clock(command.time)
        case Cancel():
            return engine.cancel(command.id, time=command.time)
        case Amend() if not isinstance(engine, Window):
            return engine.amend(command.id, price=command.price, qty=command.qty, time=command.time)
        case Amend(price=None, qty=int(qty)):
            return engine.amend(command.id, qty=qty, time=command.time)
        case Amend():
            raise BadInput("an application has no price: its amendment gives a qty")
    raise BadInput(f"{command.op} has no place in {what}, which is what was last begun")

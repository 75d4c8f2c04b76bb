"""Picking events of one kind out of a reply."""

from collections import Counter

from msgspec.structs import replace

from yobine_spec.protocol.events import (
    Acknowledgement,
    Event,
    Events,
    Expired,
    NewDay,
    Trade,
)


def trades_in(reply: Events) -> list[Trade]:
    return [replace(event, time=None) for event in reply.events if isinstance(event, Trade)]


def parties_to(*trades: Trade | None) -> set[str]:
    return {id for trade in trades if trade for id in (trade.buy, trade.sell)}


def acknowledgements_in(reply: Events) -> list[Event]:
    """The answer to the command itself. Where it stands in the reply does not matter."""
    return [event for event in reply.events if isinstance(event, Acknowledgement | NewDay)]


def expired_in(reply: Events) -> Counter[str]:
    return Counter(event.id for event in reply.events if isinstance(event, Expired))

"""The engine protocol's requests and replies. Prices here are yen, as on the wire."""

from typing import Final

from msgspec import Struct

from yobine_spec.protocol.commands import Apply, Command, File, NextDay, Start, Withdraw
from yobine_spec.protocol.events import Event, Events
from yobine_spec.protocol.makers import (
    MakerCommand,
    SeenOrder,
    SeenQuote,
)
from yobine_spec.protocol.questions import (
    Answer,
    Question,
)
from yobine_spec.protocol.wire import Operation

PROTOCOL_VERSION: Final = 1


class Hello(Operation, frozen=True, tag="hello"):
    protocol: int


Request = Hello | Question | Start | NextDay | Command | File | Apply | Withdraw | MakerCommand


class Greeting(Struct, frozen=True):
    name: str
    version: str
    capabilities: tuple[str, ...]


class ViewReply(Struct, frozen=True, forbid_unknown_fields=True):
    events: tuple[Event, ...]
    orders: tuple[SeenOrder, ...]
    quotes: tuple[SeenQuote, ...]


class Problem(Struct, frozen=True):
    code: str
    message: str


class ErrorReply(Struct, frozen=True):
    error: Problem


Reply = Greeting | Answer | Events | ViewReply | ErrorReply

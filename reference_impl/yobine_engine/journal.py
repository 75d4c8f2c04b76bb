"""What the engine did, and by which rule."""

from collections.abc import Sequence
from enum import Enum

from msgspec import Struct

from yobine_engine.auction import Survey
from yobine_engine.book import Deal
from yobine_spec.phases import State
from yobine_spec.protocol.events import Event
from yobine_spec.registry import Rule
from yobine_spec.units import Time


class Cause(Enum):
    COMMAND = "command"
    TIMETABLE = "timetable"
    RESTART = "restart"
    """A session opens, or a halt ends."""
    QUOTE_DUE = "quote due"
    CLOSE = "close"


class Entry(Struct, frozen=True, gc=False):
    """One decision. Many, such as to keep waiting, have no events."""

    time: Time
    cause: Cause
    rule: Rule
    before: State
    after: State
    events: Sequence[Event] = ()
    survey: Survey | None = None
    """The book as an itayose saw it."""
    deals: Sequence[Deal] = ()

"""The helper that lets a Python engine speak the protocol."""

import os
import sys
import traceback
from collections.abc import Iterable, Sequence
from pathlib import Path

from msgspec.structs import replace

from yobine_engine.server import serve
from yobine_spec.errors import BadInput, NotCovered, YobineError
from yobine_spec.protocol.capabilities import check_is_a_capability
from yobine_spec.protocol.commands import (
    Amend,
    Apply,
    Cancel,
    Clock,
    File,
    Halt,
    NewOrder,
    NextDay,
    Resume,
    Start,
    Withdraw,
)
from yobine_spec.protocol.events import Event, Events, QuoteCleared, Quoted, Trade
from yobine_spec.protocol.makers import (
    AskConvertibleWidth,
    AskPermitted,
    ChangeHalt,
    Finding,
    MakerQuote,
    PermittedReply,
    Sanction,
    View,
    WidthReply,
)
from yobine_spec.protocol.messages import (
    ErrorReply,
    Greeting,
    Hello,
    Problem,
    Reply,
    Request,
    ViewReply,
)
from yobine_spec.protocol.questions import (
    AllocationReply,
    AskBand,
    AskBasePrice,
    AskBuyback,
    AskDistribution,
    AskEligibility,
    AskItayose,
    AskShortSale,
    AskTick,
    BandReply,
    BaseReply,
    EligibilityReply,
    ItayoseReply,
    Question,
    ShortSaleReply,
    TickReply,
)


class Adapter:
    """Set the three attributes, override the methods that they claim, and call `serve`.

    An adapter only translates. Whatever it repairs is certified as if the engine had done it.
    """

    name: str = "unnamed engine"
    version: str = ""
    capabilities: Sequence[str] = ()

    def tick(self, request: AskTick) -> TickReply:
        raise _not_overridden(request)

    def band(self, request: AskBand) -> BandReply:
        raise _not_overridden(request)

    def itayose(self, request: AskItayose) -> ItayoseReply:
        raise _not_overridden(request)

    def base_price(self, request: AskBasePrice) -> BaseReply:
        raise _not_overridden(request)

    def short_sale(self, request: AskShortSale) -> ShortSaleReply:
        raise _not_overridden(request)

    def buyback(self, request: AskBuyback) -> AllocationReply:
        raise _not_overridden(request)

    def distribution(self, request: AskDistribution) -> AllocationReply:
        raise _not_overridden(request)

    def eligibility(self, request: AskEligibility) -> EligibilityReply:
        raise _not_overridden(request)

    def start(self, request: Start) -> Iterable[Event] | None:
        """Forget everything, and begin a day with an empty book."""
        raise _not_overridden(request)

    def order(self, request: NewOrder) -> Iterable[Event]:
        raise _not_overridden(request)

    def cancel(self, request: Cancel) -> Iterable[Event]:
        raise _not_overridden(request)

    def amend(self, request: Amend) -> Iterable[Event]:
        raise _not_overridden(request)

    def clock(self, request: Clock) -> Iterable[Event]:
        raise _not_overridden(request)

    def halt(self, request: Halt) -> Iterable[Event]:
        raise _not_overridden(request)

    def resume(self, request: Resume) -> Iterable[Event]:
        raise _not_overridden(request)

    def next_day(self, request: NextDay) -> Iterable[Event]:
        raise _not_overridden(request)

    def file(self, request: File) -> Iterable[Event]:
        raise _not_overridden(request)

    def apply(self, request: Apply) -> Iterable[Event]:
        raise _not_overridden(request)

    def withdraw(self, request: Withdraw) -> Iterable[Event]:
        raise _not_overridden(request)

    def maker_quote(self, request: MakerQuote) -> Iterable[Event]:
        raise _not_overridden(request)

    def view(self, request: View) -> ViewReply:
        raise _not_overridden(request)

    def finding(self, request: Finding) -> Iterable[Event]:
        raise _not_overridden(request)

    def sanction(self, request: Sanction) -> Iterable[Event]:
        raise _not_overridden(request)

    def change_halt(self, request: ChangeHalt) -> Iterable[Event]:
        raise _not_overridden(request)

    def permitted(self, request: AskPermitted) -> PermittedReply:
        raise _not_overridden(request)

    def convertible_width(self, request: AskConvertibleWidth) -> WidthReply:
        raise _not_overridden(request)

    def serve(self) -> None:
        """Answer on standard input and output until the input ends."""
        # The certifier only lists a name that it does not know, and a slip would go untested.
        try:
            for name in self.capabilities:
                check_is_a_capability(name)
        except BadInput as error:
            sys.exit(str(error))
        # Whatever the engine prints, from Python or from C, goes to standard error instead.
        with os.fdopen(os.dup(1), "wb") as replies:
            os.dup2(2, 1)
            serve(self._respond, sys.stdin.buffer, replies)

    def _respond(self, request: Request) -> Reply:
        if isinstance(request, Hello):
            return Greeting(self.name, self.version, tuple(self.capabilities))
        if (method := getattr(self, request.op, None)) is None:
            raise _not_overridden(request)
        try:
            if isinstance(request, Question | View):
                answer: Reply = method(request)
                return answer
            events, time = method(request) or (), getattr(request, "time", None)
            return Events(tuple(_timed(event, time) for event in events))
        except YobineError:
            raise
        except Exception as error:
            traceback.print_exc()
            place = traceback.extract_tb(error.__traceback__)[-1]
            where = f"in {place.name}, at {Path(place.filename).name}:{place.lineno}"
            return ErrorReply(Problem("engine_error", f"{type(error).__name__}: {error} ({where})"))


def _timed(event: Event, time: str | None) -> Event:
    untimed = isinstance(event, Trade | Quoted | QuoteCleared) and not event.time
    return replace(event, time=time) if untimed else event


def _not_overridden(request: Request) -> NotCovered:
    return NotCovered(f"this adapter has no {request.op} method")

"""A request with the reply that it should get, and what that reply rests on."""

from collections.abc import Sequence
from decimal import Decimal
from enum import Enum

from msgspec import Struct

from yobine_engine.auction import Survey
from yobine_engine.book import Deal
from yobine_engine.clerk import Ruled
from yobine_engine.journal import Cause, Entry
from yobine_spec import itayose
from yobine_spec.business_days import sessions_on
from yobine_spec.closing import closing_range
from yobine_spec.errors import BadInput
from yobine_spec.limits import Band, in_band
from yobine_spec.phases import State, reference_price
from yobine_spec.protocol.events import Trade
from yobine_spec.protocol.messages import Reply, Request
from yobine_spec.protocol.questions import Application, AskAllocation
from yobine_spec.registry import Rule
from yobine_spec.rulebook.model import RuleSet
from yobine_spec.short_sales import Tape
from yobine_spec.ticks import on_grid
from yobine_spec.units import Price, from_yen
from yobine_spec.variants import ConditionC, MakerPriority

WHOLE_DAY = frozenset({"trading_day", "halts", "next_day"})
SHORTS = frozenset({"short_selling", "short_flags"})


class Latitude(Enum):
    """How far another reading could change a reply."""

    PRICE = "another price that meets the itayose conditions"
    QUEUE = "the same volume, for other orders"
    DEAL = "the same volume, shared otherwise inside a group"
    QUOTE = "a quote as well"
    VERDICT = "refused where we take it, or taken where we refuse it as a short"
    OPEN = "anything possible, from here on"


class Doubt(Struct, frozen=True):
    reading: Rule
    latitude: Latitude = Latitude.OPEN
    entry: int = 0
    """Where in the step's journal it arises."""


class Working(Struct, frozen=True):
    """Behind the answer to an itayose question."""

    survey: Survey
    deals: Sequence[Deal]


class MakerScene(Struct, frozen=True):
    """Around a command in a market-made issue."""

    form: MakerPriority
    gone: frozenset[str]
    """Quotes that it replaces, or that lapse with it."""
    halted: bool
    has_halted: bool
    """Today, or has a span without matching."""
    sees_all: bool
    """It asks for a market-making desk's view."""


class Step(Struct, frozen=True):
    request: Request
    expected: Reply
    needs: frozenset[str] = frozenset()
    """The capabilities that an engine must claim to be sent this."""
    reading: Rule | None = None
    """The reading on ids or amendments without which this reply, or a later one, could differ."""
    doubts: Sequence[Doubt] = ()
    """The same for auctions and quotes."""
    journal: Sequence[Entry] = ()
    states: tuple[State, State] | None = None
    """Before and after a command."""
    working: Working | None = None
    rules: RuleSet | None = None
    band: Band | None = None
    tape: Tape | None = None
    """As an order or amendment found it."""
    rulings: Sequence[Ruled] | None = None
    """In place of a journal, for a buyback, a distribution or a market-made issue."""
    makers: MakerScene | None = None
    executed: AskAllocation | None = None
    """What is allocated in this reply."""
    reorderings: Sequence[Sequence[Application]] = ()
    """Its applications as other readings would have them arrive."""

    def survey_at(self, entry: int) -> Survey | None:
        if self.working:
            return self.working.survey
        return self.journal[entry].survey if entry < len(self.journal) else None

    def allows(self, entry: int, yen: Decimal | None) -> bool:
        """Whether an execution could be at this price, whichever way a tie is broken."""
        seen, price = self.survey_at(entry), exact_or_none(yen)
        if self.journal and price == self.journal[entry].after.last:
            return True
        if seen is None or price is None or self.rules is None:
            return False
        on_the_grid = on_grid(self.rules.ticks, price)
        qualifies = on_the_grid and itayose.qualifies(ConditionC.ONE_SIDE_FILLS, seen.depth, price)
        return qualifies and (self.working is not None or self._is_in_range(entry, price))

    def _is_in_range(self, at: int, price: Price) -> bool:
        entry, rules = self.journal[at], self.rules
        assert entry.survey and rules
        steps = rules.variants.closing_steps if self.ends_the_day(entry) else 1
        tables, centre = (rules.ticks, rules.limits), reference_price(entry.before)
        return in_band(closing_range(*tables, entry.survey.band, steps, centre), price)

    def ends_the_day(self, entry: Entry) -> bool:
        assert self.rules
        return entry.cause is Cause.CLOSE and entry.time == sessions_on(self.rules)[-1].closes

    @property
    def every_state(self) -> list[State]:
        """The one before the command, the one after it, and then each on the way."""
        return [*(self.states or ()), *(entry.after for entry in self.journal)]

    @property
    def pairs_freely(self) -> bool:
        """It has trades in an auction or a deal, where no rule says who trades with whom."""
        auctions = (entry for entry in self.journal if entry.survey or entry.deals)
        return any(isinstance(event, Trade) for entry in auctions for event in entry.events)

    @property
    def is_open_to_doubt(self) -> bool:
        """Whether an engine that reads the sources otherwise may now be in another state."""
        return bool(self.reading) or any(d.latitude is Latitude.OPEN for d in self.doubts)


def exact_or_none(yen: Decimal | None) -> Price | None:
    """An engine's price as ours, unless it is one that no book could hold."""
    try:
        return None if yen is None else from_yen(yen)
    except BadInput:
        return None

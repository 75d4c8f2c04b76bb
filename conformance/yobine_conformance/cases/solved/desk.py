"""What the shapes of a day share: an order with open terms, and a desk to write it on."""

from functools import partial

from yobine_conformance.cases.case import Case, Otherwise
from yobine_conformance.cases.day.desk import DayDesk
from yobine_conformance.cases.ladders import usual_lot
from yobine_conformance.cases.solved.shape import Open, Stage
from yobine_spec.closing import closing_range
from yobine_spec.conditions import Condition
from yobine_spec.orders import Order, Side
from yobine_spec.protocol.events import Event, Events
from yobine_spec.rulebook.model import RuleSet
from yobine_spec.steps import Ranges, immediate_range, sweep_range
from yobine_spec.units import Price

MOST_LOTS = 9


class Entry(Open, frozen=True):
    side: Side
    price: Price | None
    lots: int
    """With none, it is not sent."""


def order_of(entry: Entry, arrival: int = 0) -> Order:
    return Order(entry.side, entry.price, entry.lots, arrival)


def ranges_of(stage: Stage) -> Ranges:
    ticks, limits, band = stage.ticks, stage.limits, stage.band
    return Ranges(
        partial(immediate_range, ticks, limits, band),
        partial(sweep_range, ticks, limits, band),
        partial(closing_range, ticks, limits, band, stage.variants.closing_steps),
    )


class Desk(DayDesk):
    """It trades in single shares where it can, so that one lot is the least quantity there is."""

    def __init__(self, rules: RuleSet, stage: Stage, side: Side = Side.BUY, lot: int = 1) -> None:
        super().__init__(rules, side, stage.base)
        self.lot = usual_lot(rules, lot)
        self._otherwise: Otherwise | None = None

    def enter(self, entry: Entry, condition: Condition | None = None) -> str:
        return self.order(entry.side, entry.price, entry.lots, "", condition) if entry.lots else ""

    def otherwise(self, *events: Event) -> None:
        """The last reply from an engine that reads the sources otherwise: these, or any."""
        self._otherwise = Otherwise(len(self.script) - 1, Events(events) if events else None)

    def case(self, capability: str) -> Case:
        return Case(capability, tuple(self.script), self._otherwise)

"""A shape: a short script with its numbers left open, for the solver to fill in.

Its model says, in the subset that the encoder reads, which rules such a script brings into play.
Its writer turns one input into the script. The model only steers the search: what a case should get
is still the reference engine's reply.
"""

from collections.abc import Callable, Mapping
from dataclasses import dataclass
from functools import cached_property
from inspect import getmodule, signature
from types import FunctionType, ModuleType
from typing import Any

from msgspec import Struct
from msgspec.structs import replace

from yobine_conformance.cases.case import Case
from yobine_conformance.cases.ladders import plain_ladder, usual_lot
from yobine_proofs.call_graph import names_in, within
from yobine_spec.business_days import sessions_on
from yobine_spec.limits import Band, in_band
from yobine_spec.off_auction import Kind
from yobine_spec.phases import Session
from yobine_spec.registry import RULES
from yobine_spec.rulebook.model import RuleSet
from yobine_spec.tables import LimitTable, TickTable
from yobine_spec.ticks import on_grid
from yobine_spec.units import Price, Quantity
from yobine_spec.variants import Terms


class Open(Struct, frozen=True, array_like=True):
    """What a shape leaves to the solver."""


class Stage(Struct, frozen=True):
    """What a day's rules fix."""

    every_tick: TickTable
    every_limit: LimitTable
    ticks: TickTable
    limits: LimitTable
    """These two have only the rows that a day from this base can reach."""
    base: Price
    band: Band
    calm: Band
    """Prices so close together that no quote can arise among them."""
    lot: Quantity
    widens: bool
    variants: Any
    """Of the auction, or of market making."""
    sessions: tuple[Session, ...]
    buyback: Terms | None
    distribution: Terms | None


def stage_for(rules: RuleSet) -> Stage:
    ladder = plain_ladder(rules)
    lower, upper = ladder.band.lower, ladder.band.upper
    ticks = tuple(
        row for row in rules.ticks.rows if row.above <= upper and (row.up_to or upper) >= lower
    )
    limits = tuple(
        r for r in rules.limits.rows if r.at_least <= upper and (r.below or upper) > lower
    )
    return Stage(
        every_tick=rules.ticks,
        every_limit=rules.limits,
        ticks=replace(rules.ticks, rows=ticks),
        limits=replace(rules.limits, rows=limits),
        base=ladder.base,
        band=ladder.band,
        calm=Band(ladder.prices[0], ladder.prices[-1]),
        lot=usual_lot(rules),
        widens=rules.tick_table != "etf",
        variants=rules.forms,
        sessions=sessions_on(rules) if rules.has_auction else (),
        buyback=rules.off_auction.get(Kind.BUYBACK),
        distribution=rules.off_auction.get(Kind.DISTRIBUTION),
    )


def is_within(stage: Stage, prices: Band, price: Price | None) -> bool:
    """A grid price there, or none."""
    return price is None or (in_band(prices, price) and on_grid(stage.ticks, price))


@dataclass(frozen=True, eq=False)
class Shape:
    model: Callable[[Stage, Any], object]
    write: Callable[[RuleSet, Stage, Any], Case]
    """Gives a case whose id is only its capability."""
    about: tuple[ModuleType | Callable[..., object], ...]
    """The functions whose decisions it is to take every way, or their modules."""
    length: int = 0
    """Of the tuples in its input."""
    on_the_grid: bool = True
    """Every price in its input is, near the base."""
    by_row: tuple[Callable[..., object], ...] = ()
    applies: Callable[[RuleSet], bool] = lambda rules: rules.has_auction

    @property
    def name(self) -> str:
        return self.model.__name__.replace("_", "-")

    @property
    def input_type(self) -> Any:
        *_, last = signature(self.model).parameters.values()
        return last.annotation

    @cached_property
    def watched(self) -> Mapping[str, FunctionType]:
        about = (f for f in self._functions if f in self.about or getmodule(f) in self.about)
        return {function.__name__: function for function in about}

    @cached_property
    def names(self) -> frozenset[str]:
        """Every name in the model or in anything that it may call. It can read no other field."""
        return frozenset(name for one in self._functions for name in names_in(one.__code__))

    def rules_behind(self, name: str) -> set[str]:
        """The watched function's own, or else those of the watched ones that rest on it."""
        function = self.watched[name]
        users = (one for one in self.watched.values() if function in within(one))
        return {
            RULES[one].id for one in ([function] if function in RULES else users) if one in RULES
        }

    @property
    def _functions(self) -> list[FunctionType]:
        assert isinstance(self.model, FunctionType)
        return within(self.model)

"""All that is known of one divergence."""

from collections.abc import Collection
from dataclasses import KW_ONLY, dataclass
from functools import cached_property

from msgspec.structs import replace

from yobine_conformance.audit.logs.lead_up import Kept, LeadUp
from yobine_conformance.audit.logs.log_style import LogStyle
from yobine_conformance.audit.logs.reconciling import Comparison
from yobine_conformance.audit.logs.terms import Terms
from yobine_conformance.audit.unknowns import Unknown
from yobine_conformance.expected.steps import Doubt, Step
from yobine_conformance.judging.comparison import Difference, Kind
from yobine_conformance.judging.trial import Mismatch
from yobine_engine.journal import Cause
from yobine_spec.limits import Band
from yobine_spec.phases import matches_continuously
from yobine_spec.protocol.commands import NewOrder
from yobine_spec.protocol.events import Events, Rejected
from yobine_spec.rulebook.model import Rulebook


@dataclass
class DivergenceFacts:
    rulebook: Rulebook
    comparison: Comparison
    lead_up: LeadUp
    terms: Terms
    style: LogStyle
    _: KW_ONLY
    unknown: Unknown | None
    band: Band | None
    """If it is beyond doubt."""
    books_otherwise: bool
    """The log has given a participant's share to other orders of its own than we did."""
    guesses_participants: bool

    @property
    def latest(self) -> Kept:
        assert self.lead_up.latest
        return self.lead_up.latest

    @cached_property
    def step(self) -> Step:
        """The one that diverges."""
        step, seen = self.comparison.step, self.latest.step
        is_plain = all(map(matches_continuously, step.every_state)) and step.states is not None
        is_of_the_day = any(
            entry.deals or entry.cause is not Cause.COMMAND for entry in step.journal
        )
        whole_day = not is_plain or is_of_the_day or self.found.kind is Kind.EXPIRY
        return replace(
            step, doubts=seen.doubts, tape=seen.tape, needs=frozenset(["trading_day"] * whole_day)
        )

    @property
    def found(self) -> Difference:
        assert self.comparison.difference
        return self.comparison.difference

    @property
    def ours(self) -> Events:
        assert isinstance(self.step.expected, Events)
        return self.step.expected

    @property
    def theirs(self) -> Events:
        return self.comparison.received

    @cached_property
    def entered(self) -> dict[str, Kept]:
        """Each order that is named, by the step that last brought it; this one's included."""
        steps = *self.lead_up.history, self.latest
        return {k.step.request.id: k for k in steps if isinstance(k.step.request, NewOrder)}

    @cached_property
    def open_ids(self) -> set[str]:
        return {order.id for order in self.lead_up.book.book}

    def steps_of(self, ids: Collection[str] | None) -> list[Step]:
        """The earlier requests for these orders, or for all that are named."""
        named = self.entered if ids is None else ids
        return [
            k.step for k in self.lead_up.history if getattr(k.step.request, "id", None) in named
        ]

    def mismatch(self, standing: Doubt | None = None) -> Mismatch:
        """As the certifier would have it, of a script with just the steps that matter."""
        start = Step(self.terms.start, Events(()), doubts=[standing] if standing else ())
        earlier = (replace(kept.step, doubts=()) for kept in self.lead_up.history)
        return Mismatch((start, *earlier, self.step), b"", self.theirs, self.found)


def refusal_in(step: Step) -> Rejected | None:
    assert isinstance(step.expected, Events)
    return next((event for event in step.expected.events if isinstance(event, Rejected)), None)

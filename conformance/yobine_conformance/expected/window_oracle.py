"""What a command in a buyback's or distribution's window should get, and what that rests on."""

from collections.abc import Iterator

from yobine_conformance.expected.other_allocations import Arrivals
from yobine_conformance.expected.steps import Doubt, Latitude, Step
from yobine_engine.allocation import under_the_cap
from yobine_engine.window import Window
from yobine_spec import readings
from yobine_spec.protocol.commands import Amend, Apply, File
from yobine_spec.protocol.events import Accepted, Amended, Cancelled, Events
from yobine_spec.protocol.messages import Request
from yobine_spec.protocol.questions import Application


class WindowOracle:
    def __init__(self, window: Window, filing: File) -> None:
        self._window, self._filing = window, filing
        self._open: dict[str, Application] = {}
        self._history: list[tuple[str, Application]] = []
        """What was done, in order: each application as applied, amended, increased or cancelled."""

    def changes_nothing(self, amend: Amend) -> bool:
        return amend.id in self._open and self._open[amend.id].qty == amend.qty

    def step(self, request: Request) -> Step:
        """For the command that the window has just obeyed."""
        window, before = self._window, self._open
        self._open = {one.id: one for one in window.applications}
        for event in window.events:
            match event:
                case Accepted(id) if isinstance(request, Apply):
                    self._history.append(("applied", self._open[id]))
                case Amended(id):
                    larger = self._open[id].qty > before[id].qty
                    self._history.append(("increased" if larger else "amended", self._open[id]))
                case Cancelled(id) if id in before:
                    self._history.append(("cancelled", before[id]))
        executed = window.executed
        return Step(
            request,
            Events(tuple(window.events)),
            needs=frozenset({"window", self._filing.kind}),
            doubts=list(self._doubts(request)),
            rulings=window.journal,
            executed=executed,
            reorderings=list(self._reorderings(executed.applications)) if executed else (),
        )

    def _doubts(self, request: Request) -> Iterator[Doubt]:
        cap, every = self._filing.cap, self._window.applications
        if cap and isinstance(request, Apply | Amend) and request.id in self._open:
            own = self._open[request.id]
            theirs = [a for a in every if a is own or (own.customer and a.customer == own.customer)]
            if under_the_cap(theirs, cap) != theirs or own.qty > cap:
                yield Doubt(readings.OVER_THE_CAP, Latitude.VERDICT)

    def _reorderings(self, ours: Arrivals) -> Iterator[Arrivals]:
        """The order of arrival, if amendments lose their time or cancels leave theirs behind."""
        found = {tuple(ours)}
        for anew in (("applied",), ("applied", "increased"), ("applied", "increased", "amended")):
            times = {one.id: at for at, (what, one) in enumerate(self._history) if what in anew}
            for timed in (times, self._with_cancelled_times(times)):
                if (order := tuple(sorted(ours, key=lambda one: timed[one.id]))) not in found:
                    found.add(order)
                    yield order

    def _with_cancelled_times(self, times: dict[str, int]) -> dict[str, int]:
        cancelled = [one for what, one in self._history if what == "cancelled"]

        def earliest(one: Application) -> int:
            own = (
                c for c in cancelled if (c.participant, c.account) == (one.participant, one.account)
            )
            return min(times[each.id] for each in (one, *own))

        return {one.id: earliest(one) for _, one in self._history}

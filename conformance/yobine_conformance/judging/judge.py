"""Which scripts an engine can fairly be sent, given its claims, and what excuses a reply."""

from collections.abc import Iterable, Iterator, Sequence

from yobine_conformance.cases import Case
from yobine_conformance.certifying.sampling import sample
from yobine_conformance.expected.events import trades_in
from yobine_conformance.expected.oracle import expect
from yobine_conformance.expected.steps import SHORTS, WHOLE_DAY, Step
from yobine_conformance.judging.comparison import same_acknowledgements
from yobine_conformance.judging.excuses import excuse
from yobine_conformance.judging.trial import Mismatch, Script
from yobine_spec.errors import YobineError
from yobine_spec.protocol.events import Events
from yobine_spec.protocol.messages import ErrorReply
from yobine_spec.registry import Rule
from yobine_spec.rulebook.model import Rulebook


class Judge:
    def __init__(self, rulebook: Rulebook, claimed: frozenset[str]) -> None:
        self._rulebook, self._claimed = rulebook, claimed

    def due(self, case: Case) -> list[Step] | None:
        """What its fixed script should get; None if the engine's claims do not call for it."""
        if not {case.capability, *case.needs} <= self._claimed:
            return None
        if case.solved and case.otherwise is None:
            return self.fair(case, case.script)
        steps, allowed = expect(self._rulebook, case.script), _allowed(case, self._claimed)
        return steps if all(step.needs <= allowed for step in steps) else None

    def those_fair(self, case: Case, scripts: Iterable[Script]) -> Iterator[list[Step]]:
        return filter(None, (self.fair(case, script) for script in scripts))

    def fair(self, case: Case, script: Script) -> list[Step] | None:
        """What a made-up script should get, unless this engine could be wrongly accused on it."""
        try:
            steps = expect(self._rulebook, script)
        except YobineError:
            return None
        allowed = _allowed(case, self._claimed)
        return None if any(step.reading or not step.needs <= allowed for step in steps) else steps


def least_claims(case: Case, steps: Sequence[Step]) -> frozenset[str]:
    """With just these, an engine is sent the case."""
    needs = frozenset({case.capability, *case.needs}.union(*(step.needs for step in steps)))
    own = needs & {case.capability, *case.needs, "trading_day"}
    return own | (needs - _allowed(case, own))


def _allowed(case: Case, claimed: frozenset[str]) -> frozenset[str]:
    """A whole day is made of limit and market orders. Other cases never stray into one."""
    if case.capability in SHORTS and "trading_day" not in claimed:
        return claimed | {"matching"}
    if case.capability in WHOLE_DAY | SHORTS:
        return claimed | {"matching", "market_orders"}
    return claimed - WHOLE_DAY


def scripts_of(rulebook: Rulebook, case: Case, seed: int) -> list[Script]:
    return sample(case.scripts(rulebook), f"{seed}/{case.id}") if case.scripts else []


def reading_for(case: Case, found: Mismatch) -> Rule | None:
    """The reading whose alternative would give this reply to a case."""
    return excuse(found) or _taken_otherwise(case, found)


def _taken_otherwise(case: Case, found: Mismatch) -> Rule | None:
    if case.otherwise is None or case.otherwise.step != len(found.steps) - 1:
        return None
    other, received = case.otherwise.reply, found.received
    if not isinstance(received, Events):
        explained = other is None and isinstance(received, ErrorReply)
    elif other:
        explained = trades_in(other) == trades_in(received) and same_acknowledgements(
            other, received
        )
    else:
        explained = bool(received.events) and not trades_in(received)
    return next(step.reading for step in found.steps if step.reading) if explained else None

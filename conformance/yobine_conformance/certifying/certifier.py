"""Running the cases that an engine's claims call for, and confirming what they find."""

import time
from collections.abc import Callable, Iterator, Sequence
from contextlib import closing, contextmanager, suppress
from functools import partial
from itertools import count, groupby

from msgspec.structs import replace

from yobine_conformance.blame.days import condition_at_fault
from yobine_conformance.blame.failures import blame
from yobine_conformance.cases import Case
from yobine_conformance.certifying.certificate import Breakdown, Certificate
from yobine_conformance.certifying.drawing_ahead import Draw, drawn_ahead
from yobine_conformance.certifying.plan import Plan
from yobine_conformance.certifying.record import Failure, Record, by_rule
from yobine_conformance.certifying.verdict import certificate
from yobine_conformance.expected.steps import WHOLE_DAY, Step
from yobine_conformance.judging.excuses import excuse
from yobine_conformance.judging.judge import Judge, reading_for
from yobine_conformance.judging.shrinking import Attempt, shrink
from yobine_conformance.judging.trial import Mismatch, Script, Trial
from yobine_conformance.links.child_process import ChildProcess
from yobine_conformance.links.link import EngineFault, Link
from yobine_conformance.links.replies import read_greeting
from yobine_spec.long_work import Progress
from yobine_spec.protocol.messages import PROTOCOL_VERSION, ErrorReply, Hello, Reply, Request
from yobine_spec.registry import Rule

Connect = Callable[[], Link]
Listener = Callable[[str, Request, Reply | None], None]
"""Told the case, each request and the engine's reply, as the cases are first tried."""
_Runner = Callable[[Sequence[Step]], Mismatch | None]
_Due = tuple[Case, list[Step]]

_UNREPEATABLE = (
    "a script got another reply when it was run again:"
    " the engine keeps state across start, or is not deterministic"
)
# Of each capability.
_MOST_PASSES_REPEATED = 8


def certify(
    plan: Plan,
    progress: Progress | None = None,
    connect: Connect | None = None,
    listener: Listener | None = None,
) -> Certificate:
    reach = plan.remote.connect if plan.remote else partial(ChildProcess, plan.command)
    run = _Run(plan, connect or partial(reach, plan.timeout), progress or (lambda *_: None))
    run.try_cases(listener, draws_ahead=connect is None)
    run.confirm()
    run.repeat_some_passes()
    return certificate(plan, run.record)


class _Run:
    def __init__(self, plan: Plan, connect: Connect, progress: Progress) -> None:
        self._plan, self._connect, self._progress = plan, connect, progress
        self._case: str | None = None
        self._seed = plan.seed
        self._judge = Judge(plan.rulebook, frozenset())
        self._selected: list[_Due] = []
        self.record = Record()

    def try_cases(self, listener: Listener | None, *, draws_ahead: bool) -> None:
        with (
            suppress(EngineFault),
            self._engine() as trial,
            drawn_ahead(self._plan, self._random_cases() if draws_ahead else ()) as draw,
        ):
            trial.listener = listener and (lambda *said: listener(self._case or "", *said))
            due = list(self._due())
            self.record.due = [case for case, _ in due]
            self._selected = [(case, steps) for case, steps in due if self._plan.selects(case.id)]
            for done, (case, steps) in enumerate(self._selected):
                self._progress(case.id, done, len(self._selected))
                self._try(case, steps, trial, draw)
                self.record.finished.append(case)
            self._go_on(trial, draw)

    def confirm(self) -> None:
        """Show each finding again on an engine that has seen nothing else, as a vendor will."""
        for failure, *_ in (group for each in self.record.departures for group in by_rule(each)):
            self._case, self._seed, first = failure.case.id, failure.seed, failure.smallest
            greeted = False
            with suppress(EngineFault), self._engine() as trial:
                greeted = True
                if again := trial.first_mismatch(first.steps):
                    failure.smallest, failure.confirmed = again, True
                if not (again and _is_the_same(first, again)):
                    raise EngineFault("unrepeatable", _UNREPEATABLE)
            if not greeted:  # or a dead engine would cost a timeout for each finding
                return

    def repeat_some_passes(self) -> None:
        """Last first, on a new engine: a pass must not depend on what came before it."""
        departed, self._seed = self.record.departed, self._plan.seed
        passed = [(c, steps) for c, steps in self._selected if steps and c.id not in departed]
        if self.record.error or not passed:
            return
        with suppress(EngineFault), self._engine() as trial:
            for case, steps in reversed(list(_spread(passed))):
                self._case = case.id
                if trial.first_mismatch(steps):
                    raise EngineFault("unrepeatable", _UNREPEATABLE)

    def _go_on(self, trial: Trial, draw: Draw) -> None:
        """Round after round of the random cases, each with the next seed, until time is up."""
        seconds, began = self._plan.thorough, time.monotonic()
        for seed in count(self._plan.seed + 1):
            departed = self.record.departed
            cases = [case for case, _ in self._selected if case.scripts and case.id not in departed]
            for case in cases:
                if (spent := time.monotonic() - began) >= seconds:
                    return
                self._progress(f"seed {seed}: {case.id}", int(spent), int(seconds))
                self._seed = seed
                self._try(case, (), trial, draw)
            if not cases:
                return
            self.record.rounds += 1

    @contextmanager
    def _engine(self) -> Iterator[Trial]:
        """A newly started engine that has said hello. If it breaks down, that is recorded."""
        try:
            link = self._connect()
        except EngineFault as fault:
            self._break_down(fault.code, str(fault))
            raise
        with closing(link):
            trial = Trial(link, self._plan.blind_spots)
            try:
                greeting = read_greeting(trial.ask(Hello(PROTOCOL_VERSION)))
                if self.record.engine is None:
                    self.record.engine = greeting
                    self._judge = Judge(self._plan.rulebook, frozenset(greeting.capabilities))
                yield trial
            except EngineFault as fault:
                self._break_down(fault.code, str(fault), tuple(trial.sent), link.last_words())
                raise

    def _break_down(
        self, code: str, message: str, script: Script = (), stderr: tuple[str, ...] = ()
    ) -> None:
        rerun = self._case and self._plan.rerun(self._case, self._seed)
        self.record.error = self.record.error or Breakdown(
            code, message, self._case, script, stderr, rerun
        )

    def _run_afresh(self, steps: Sequence[Step]) -> Mismatch | None:
        if self._plan.remote:  # we cannot restart it, and it may take one connection at a time
            return None
        with self._engine() as trial:
            return trial.first_mismatch(steps)

    def _random_cases(self) -> list[Case]:
        chosen = (c for c in self._plan.cases if c.scripts and self._plan.selects(c.id))
        return [case for case in chosen if self._judge.due(case) is not None]

    def _due(self) -> Iterator[_Due]:
        """The cases that the engine's claims call for, each with what its script should get."""
        cut_short: set[str] = set()
        for case in filter(self._plan.can_show, self._plan.cases):
            selected = self._plan.selects(case.id)
            if not selected and case.capability in cut_short:
                continue
            if (steps := self._judge.due(case)) is not None:
                cut_short |= set() if selected else {case.capability}
                yield case, steps

    def _try(self, case: Case, steps: Sequence[Step], trial: Trial, draw: Draw) -> None:
        self._case = case.id
        if case.scripts is not None:
            fair = self._judge.those_fair(case, draw(case, self._seed))
            mismatches = map(trial.first_mismatch, fair)
            found = next((one for one in mismatches if one and not excuse(one)), None)
        elif not (found := trial.first_mismatch(steps)):
            self._note_liberties(case, trial)
        elif reading := reading_for(case, found):
            self._list(Failure(case, reading, found, self._seed), counts=self._plan.strict)
            return
        if found:
            trial.check_in_step(found)
            # An engine that may remember across start cannot be trusted to shrink its own failure.
            self._fail(case, found, self._run_afresh if found.restarts else trial.first_mismatch)

    def _note_liberties(self, case: Case, trial: Trial) -> None:
        for kind, liberty in trial.liberties.items():
            first = self.record.liberties.get(kind, liberty)
            self.record.liberties[kind] = replace(first, cases=(*first.cases, case.id))

    def _list(self, failure: Failure, *, counts: bool = True) -> None:
        record, names = self.record, (failure.rule.id, failure.case.id)
        known = any(entry.covers(*names) for entry in self._plan.known)
        listed = record.differences if not counts else record.known if known else record.failures
        listed.append(failure)

    def _fail(self, case: Case, smallest: Mismatch, run: _Runner) -> None:
        attempt: Attempt = partial(self._attempt, case, run)
        if case.capability in {"itayose", *WHOLE_DAY}:
            # The smallest script of all may fit two faults, so it must go on showing the same one.
            attempt = partial(self._if_blamed_on, blame(self._plan.rulebook, smallest), attempt)
        try:
            for smaller in shrink(smallest, attempt):
                smallest = smaller
        finally:  # an engine that dies while its failure is being shrunk has still failed
            rule = condition_at_fault(smallest) or blame(self._plan.rulebook, smallest)
            self._list(Failure(case, rule, smallest, self._seed))

    def _if_blamed_on(self, rule: Rule, attempt: Attempt, script: Script) -> Mismatch | None:
        found = attempt(script)
        return found if found and blame(self._plan.rulebook, found) is rule else None

    def _attempt(self, case: Case, run: _Runner, script: Script) -> Mismatch | None:
        steps = self._judge.fair(case, script)
        found = run(steps) if steps else None
        return None if found is None or excuse(found) else found


def _is_the_same(first: Mismatch, again: Mismatch) -> bool:
    """An error's words may hold a time or an address."""
    errors = isinstance(first.received, ErrorReply) and isinstance(again.received, ErrorReply)
    return len(first.steps) == len(again.steps) and (errors or first.received == again.received)


def _spread(passed: Sequence[_Due]) -> Iterator[_Due]:
    for _, run in groupby(passed, key=lambda due: due[0].capability):
        cases = list(run)
        yield from cases[:: -(-len(cases) // _MOST_PASSES_REPEATED)]

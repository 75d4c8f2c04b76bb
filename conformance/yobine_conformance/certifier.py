"""Running the cases that an engine's claims call for, and confirming what they find."""

from collections.abc import Callable, Iterator, Sequence
from contextlib import closing, contextmanager, suppress
from functools import partial

from yobine_conformance.blame import blame
from yobine_conformance.cases import Case
from yobine_conformance.certificate import Breakdown, Certificate
from yobine_conformance.comparison import same_notices, trades_in
from yobine_conformance.day_blame import condition_at_fault
from yobine_conformance.excuses import excuse
from yobine_conformance.link import ChildProcess, EngineFault, Link
from yobine_conformance.oracle import expect
from yobine_conformance.plan import Plan
from yobine_conformance.replies import read_greeting
from yobine_conformance.sampling import sample
from yobine_conformance.shrinking import Attempt, shrink
from yobine_conformance.steps import SHORTS, WHOLE_DAY, Step
from yobine_conformance.trial import Mismatch, Script, Trial
from yobine_conformance.verdict import Failure, Record, by_rule, certificate
from yobine_spec.errors import YobineError
from yobine_spec.long_work import Progress
from yobine_spec.messages import PROTOCOL_VERSION, ErrorReply, Events, Hello
from yobine_spec.registry import Rule

Connect = Callable[[], Link]
_Runner = Callable[[Sequence[Step]], Mismatch | None]

_UNREPEATABLE = (
    "a wrong reply did not recur in a new process:"
    " the engine keeps state across start, or is not deterministic"
)


def certify(
    plan: Plan, progress: Progress | None = None, connect: Connect | None = None
) -> Certificate:
    run = _Run(plan, connect or partial(ChildProcess, plan.command, plan.timeout))
    run.try_cases(plan.cases, progress)
    run.confirm()
    return certificate(plan, run.record)


class _Run:
    def __init__(self, plan: Plan, connect: Connect) -> None:
        self._plan, self._connect = plan, connect
        self._case: str | None = None
        self._claimed: frozenset[str] = frozenset()
        self.record = Record()

    def try_cases(self, cases: Sequence[Case], progress: Progress | None) -> None:
        with suppress(EngineFault), self._engine() as trial:
            due = list(self._due(cases))
            self.record.due = [case for case, _ in due]
            selected = [(case, steps) for case, steps in due if self._plan.selects(case)]
            for done, (case, steps) in enumerate(selected):
                if progress:
                    progress(case.id, done, len(selected))
                self._case = case.id
                self._try(case, steps, trial)
                self.record.finished.append(case)

    def confirm(self) -> None:
        """Show each finding again on an engine that has seen nothing else, as a vendor will."""
        for failure, *_ in (*by_rule(self.record.failures), *by_rule(self.record.differences)):
            self._case = failure.case.id
            with suppress(EngineFault):
                if again := self._run_afresh(failure.smallest.steps):
                    failure.smallest, failure.confirmed = again, True
                else:
                    self._break_down("unrepeatable", _UNREPEATABLE, failure.smallest.script)

    @contextmanager
    def _engine(self) -> Iterator[Trial]:
        """A newly started engine that has said hello. If it breaks down, that is recorded."""
        try:
            link = self._connect()
        except EngineFault as fault:
            self._break_down(fault.code, str(fault))
            raise
        with closing(link):
            trial = Trial(link)
            try:
                greeting = read_greeting(trial.ask(Hello(PROTOCOL_VERSION)))
                if self.record.engine is None:
                    self.record.engine, self._claimed = greeting, frozenset(greeting.capabilities)
                yield trial
            except EngineFault as fault:
                self._break_down(fault.code, str(fault), tuple(trial.sent), link.last_words())
                raise

    def _break_down(
        self, code: str, message: str, script: Script = (), stderr: tuple[str, ...] = ()
    ) -> None:
        rerun = self._case and self._plan.rerun(self._case)
        self.record.error = self.record.error or Breakdown(
            code, message, self._case, script, stderr, rerun
        )

    def _run_afresh(self, steps: Sequence[Step]) -> Mismatch | None:
        with self._engine() as trial:
            return trial.first_mismatch(steps)

    def _due(self, cases: Sequence[Case]) -> Iterator[tuple[Case, list[Step]]]:
        """The cases that the engine's claims call for, each with what its script should get."""
        cut_short: set[str] = set()
        for case in cases:
            selected = self._plan.selects(case)
            if {case.capability, *case.needs} <= self._claimed and (
                selected or case.capability not in cut_short
            ):
                steps = expect(self._plan.rulebook, case.script)
                if all(step.needs <= self._allowed(case) for step in steps):
                    cut_short |= set() if selected else {case.capability}
                    yield case, steps

    def _allowed(self, case: Case) -> frozenset[str]:
        """A whole day is made of limit and market orders. Other cases never stray into one."""
        if case.capability in SHORTS and "trading_day" not in self._claimed:
            return self._claimed | {"matching"}
        if case.capability in WHOLE_DAY | SHORTS:
            return self._claimed | {"matching", "market_orders"}
        return self._claimed - WHOLE_DAY

    def _try(self, case: Case, steps: Sequence[Step], trial: Trial) -> None:
        if case.scripts is not None:
            scripts = sample(case.scripts(self._plan.rulebook), f"{self._plan.seed}/{case.id}")
            attempts = (self._attempt(case, trial.first_mismatch, script) for script in scripts)
            found = next(filter(None, attempts), None)
        else:
            found = trial.first_mismatch(steps)
            if found and (reading := excuse(found) or _reading_taken_otherwise(case, found)):
                listed = self.record.failures if self._plan.strict else self.record.differences
                listed.append(Failure(case, reading, found))
                return
        if found:
            trial.check_in_step(found)
            # An engine that may remember across start cannot be trusted to shrink its own failure.
            self._fail(case, found, self._run_afresh if found.restarts else trial.first_mismatch)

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
            self.record.failures.append(Failure(case, rule, smallest))

    def _if_blamed_on(self, rule: Rule, attempt: Attempt, script: Script) -> Mismatch | None:
        found = attempt(script)
        return found if found and blame(self._plan.rulebook, found) is rule else None

    def _attempt(self, case: Case, run: _Runner, script: Script) -> Mismatch | None:
        """Run a made-up script, unless it is one on which this engine could be wrongly accused."""
        try:
            steps = expect(self._plan.rulebook, script)
        except YobineError:
            return None
        allowed = self._allowed(case)
        if any(step.reading or not step.needs <= allowed for step in steps):
            return None
        found = run(steps)
        return None if found is None or excuse(found) else found


def _reading_taken_otherwise(case: Case, found: Mismatch) -> Rule | None:
    """The case's reading, if the reply is one that another choice would give."""
    if case.otherwise is None or case.otherwise.step != len(found.steps) - 1:
        return None
    other, received = case.otherwise.reply, found.received
    if not isinstance(received, Events):
        explained = other is None and isinstance(received, ErrorReply)
    elif other:
        explained = trades_in(other) == trades_in(received) and same_notices(other, received)
    else:
        explained = bool(received.events) and not trades_in(received)
    return next(step.reading for step in found.steps if step.reading) if explained else None

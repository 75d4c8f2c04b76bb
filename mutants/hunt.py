"""Putting one mutant to default runs, until one of them fails it."""

import signal
from collections import defaultdict
from collections.abc import Callable, Iterable, Iterator
from contextlib import contextmanager, nullcontext
from dataclasses import dataclass
from functools import cache, cached_property, lru_cache, partial
from itertools import product
from typing import NoReturn

from mutants.equivalence import is_equivalent
from mutants.mutant import CALENDAR_DAYS, Day, Fate, Kind, Mutant, Result
from mutants.suite import Exchange, Suite
from mutants.twin import Engine, Twin
from yobine_conformance.cases import Case
from yobine_conformance.certifying.certificate import Certificate
from yobine_conformance.certifying.certifier import certify
from yobine_conformance.certifying.plan import Plan
from yobine_conformance.links.link import EngineFault

# Of this process's own time, so that a busy machine does not make a mutant look hung.
_SECONDS_PER_REPLY = 3
# The cases that have stopped others of a family are tried first, which only saves time.
_TELLING: defaultdict[str, set[str]] = defaultdict(set)


def hunt(mutant: Mutant) -> Result:
    apart: dict[str, None] = {}
    for tried, (random, day) in enumerate(product((False, True), mutant.days)):
        if tried == 1 and mutant.kind is Kind.CODE and is_equivalent(mutant):
            return Result(mutant.id, mutant.kind, Fate.EQUIVALENT)
        exchanges = _worth_trying(mutant, _suite(day, random))
        with _changed(mutant) as engine:
            for case in _answered_otherwise(engine, exchanges):
                found = _certified(engine, day, case)
                if why := _objection(found):
                    fate = Fate.CAUGHT if found.findings else Fate.CRASHED
                    _TELLING[mutant.family].add(case.id)
                    return Result(mutant.id, mutant.kind, fate, f"{day} {case.id}: {why}")
                apart |= dict.fromkeys(finding.rule.id for finding in found.readings)
                apart |= dict.fromkeys(liberty.kind for liberty in found.liberties)
    fate = Fate.APART if apart else Fate.SURVIVED
    return Result(mutant.id, mutant.kind, fate, ", ".join(apart))


def _objection(found: Certificate) -> str:
    if found.findings:
        return found.findings[0].rule.id
    return found.error.message if found.error else ""


@cache
def _twin() -> Twin:
    return Twin()


@lru_cache(maxsize=2 * len(CALENDAR_DAYS))
def _suite(day: Day, random: bool) -> Suite:
    return Suite(_twin(), day, random=random)


def _worth_trying(mutant: Mutant, suite: Suite) -> Iterable[Exchange]:
    # What the calendar says is remembered from script to script, so its reach cannot be traced.
    if mutant.line is None or mutant.place.endswith(":is_trading_day"):
        return suite.exchanges(first=_TELLING[mutant.family])
    return suite.reaching((mutant.place, mutant.line))


@contextmanager
def _changed(mutant: Mutant) -> Iterator[Callable[[], Engine]]:
    twin = _twin()
    with twin.rewritten(mutant.place, mutant.source) if mutant.place else nullcontext():
        yield partial(twin.engine, mutant.edit and mutant.edit(twin.rulebook))


def _answered_otherwise(
    engine: Callable[[], Engine], exchanges: Iterable[Exchange]
) -> Iterator[Case]:
    """A quick sieve: a case whose replies are ours to the byte would pass."""
    link, last = _InProcess(engine()), None
    for case, requests, replies in exchanges:
        try:
            same = case is last or list(map(link.exchange, requests)) == replies
        except EngineFault:
            same = False
        if not same:
            yield (last := case)


@dataclass(frozen=True, kw_only=True)
class _OneCase(Plan):
    """A default run, without the work of listing the cases that the sieve has passed."""

    case: Case

    @cached_property
    def cases(self) -> list[Case]:
        return [self.case]

    @cached_property
    def cases_by_rule(self) -> dict[str, set[str]]:
        return {}


def _certified(engine: Callable[[], Engine], day: Day, case: Case) -> Certificate:
    return certify(_OneCase(("mutant",), *day, case=case), connect=lambda: _InProcess(engine()))


class _InProcess:
    def __init__(self, engine: Engine) -> None:
        self._engine = engine
        signal.signal(signal.SIGVTALRM, _hung)

    def exchange(self, request: bytes) -> bytes:
        # It rings again, since an error raised inside the garbage collector is ignored.
        signal.setitimer(signal.ITIMER_VIRTUAL, _SECONDS_PER_REPLY, 0.1)
        try:
            return self._engine(request)
        except Exception as error:  # as a process, it would have died
            raise EngineFault("exited", f"{type(error).__name__}: {error}") from None
        finally:
            signal.setitimer(signal.ITIMER_VIRTUAL, 0)

    def last_words(self) -> tuple[str, ...]:
        return ()

    def close(self) -> None:
        pass


def _hung(*_: object) -> NoReturn:
    raise TimeoutError("no reply")

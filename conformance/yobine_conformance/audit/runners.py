"""Where shards run: in local processes, or on a Dask cluster."""

from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from functools import lru_cache, partial
from pathlib import Path
from typing import Any, Protocol

from yobine_conformance.audit.shard import Shard
from yobine_conformance.audit.work import Outcome, run
from yobine_proofs.workers import Workers
from yobine_spec import VERSION
from yobine_spec.errors import NotCovered, YobineError
from yobine_spec.long_work import Progress
from yobine_spec.rulebook.files import rulebook_in
from yobine_spec.rulebook.folder import Folder
from yobine_spec.rulebook.model import Rulebook

_SECONDS_TO_CONNECT = 10
_SECONDS_WITH_NO_WORKER = 30


class Runner(Protocol):
    jobs: int

    def run(self, shards: Sequence[Shard]) -> list[Outcome]:
        """A shard that was lost has an error for its outcome."""


class Local:
    def __init__(self, rulebook: Rulebook, jobs: int | None, progress: Progress | None) -> None:
        self._rulebook, self._workers = rulebook, Workers(jobs, progress)
        self.jobs = self._workers.jobs

    def run(self, shards: Sequence[Shard]) -> list[Outcome]:
        tasks = [self._workers.add(one.name, partial(run, one, self._rulebook)) for one in shards]
        lost = YobineError("the work was not done")
        try:
            self._workers.run()
        except YobineError as error:
            lost = error
        return [getattr(task, "result", lost) for task in tasks]


class Cluster:
    """Its workers need this version of yobine, and each file at the path that it has here."""

    def __init__(
        self, rulebook: Rulebook, client: Any, jobs: int | None, progress: Progress | None
    ) -> None:
        self._files, self._client, self._progress = tuple(rulebook.files.items()), client, progress
        self._is_deserted = False
        self._wait_for_a_worker()
        # Threads share one interpreter, so it is worker processes that count.
        self.jobs = Workers(jobs).jobs if jobs is not None else len(client.nthreads())

    def run(self, shards: Sequence[Shard]) -> list[Outcome]:
        work = partial(_run_on_a_worker, version=VERSION, files=self._files)
        futures = [self._client.submit(partial(work, shard), pure=False) for shard in shards]
        outcomes = []
        for done, (shard, future) in enumerate(zip(shards, futures, strict=True)):
            if self._progress:
                self._progress(shard.name, done, len(shards))
            outcomes.append(self._outcome(future))
        return outcomes

    def _outcome(self, future: Any) -> Outcome:
        """Dask runs a lost worker's shards again elsewhere, a few times."""
        try:
            while not _is_done(future):
                self._wait_for_a_worker()
            outcome: Outcome = future.result()
        except Exception as error:  # whatever a remote process raised, or Dask made of its death
            return YobineError(f"the cluster did not finish the work: {error!s:.300}")
        return outcome

    def _wait_for_a_worker(self) -> None:
        try:
            if not self._is_deserted:
                self._client.wait_for_workers(1, timeout=_SECONDS_WITH_NO_WORKER)
        except OSError:
            self._is_deserted = True
        if self._is_deserted:
            raise YobineError(f"the cluster has had no worker for {_SECONDS_WITH_NO_WORKER} s")


def _is_done(future: Any) -> bool:
    try:
        future.exception(timeout=1)
    except TimeoutError:
        return False
    return True


@contextmanager
def runner_for(
    rulebook: Rulebook, jobs: int | None, scheduler: str | None, progress: Progress | None
) -> Iterator[Runner]:
    if scheduler is None:
        yield Local(rulebook, jobs, progress)
        return
    try:
        from distributed import Client
    except ImportError:
        raise NotCovered(
            "--scheduler needs the dask extra: pip install 'dask[distributed]'"
        ) from None
    try:
        client = Client(scheduler, timeout=_SECONDS_TO_CONNECT, set_as_default=False)  # type: ignore[no-untyped-call]
    except (OSError, ValueError) as error:
        raise YobineError(f"cannot reach the Dask scheduler: {error!s:.200}") from None
    with client:
        yield Cluster(rulebook, client, jobs, progress)


def _run_on_a_worker(shard: Shard, version: str, files: tuple[tuple[str, str], ...]) -> Outcome:
    if version != VERSION:
        return YobineError(f"a worker has yobine {VERSION}, and this is {version}")
    return run(shard, _rulebook_of(files))


@lru_cache(maxsize=2)
def _rulebook_of(files: tuple[tuple[str, str], ...]) -> Rulebook:
    return rulebook_in(Folder(Path("rulebook"), dict(files)))

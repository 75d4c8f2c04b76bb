"""Running independent pieces of work, on several cores where that is asked for."""

import multiprocessing
import os
import signal
from collections.abc import Callable, Generator, Sequence
from concurrent.futures import BrokenExecutor, ProcessPoolExecutor
from contextlib import closing
from threading import Thread
from typing import Any, Generic, TypeVar

from yobine_spec.errors import BadInput, YobineError
from yobine_spec.long_work import Progress

T = TypeVar("T")

_MOST_JOBS = 256
_MOST_BY_DEFAULT = 8


def _cores() -> int:
    cores = len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count()
    return min(cores or 1, _MOST_BY_DEFAULT)


class Task(Generic[T]):
    result: T
    """There once the workers have run."""

    def __init__(self, label: str, work: Callable[[], T]) -> None:
        self.label, self.work = label, work


class Workers:
    """With one job the work is done here. With more it is done in forks of this process."""

    def __init__(self, jobs: int | None = 1, progress: Progress | None = None) -> None:
        """With None, a job for each core."""
        jobs = _cores() if jobs is None else jobs
        if type(jobs) is not int or not 1 <= jobs <= _MOST_JOBS:
            raise BadInput(f"the number of jobs is from 1 to {_MOST_JOBS}")
        self.jobs, self._progress = jobs, progress
        self._tasks: list[Task[Any]] = []

    def add(self, label: str, work: Callable[[], T]) -> Task[T]:
        self._tasks.append(task := Task(label, work))
        return task

    def run(self) -> None:
        tasks, self._tasks = self._tasks, []
        jobs = min(self.jobs, len(tasks))
        with closing(_in_forks(tasks, jobs) if jobs > 1 else (t.work() for t in tasks)) as results:
            for done, task in enumerate(tasks):
                if self._progress:
                    self._progress(task.label, done, len(tasks))
                task.result = next(results)


_inherited: Sequence[Task[Any]] = ()


def _in_forks(tasks: Sequence[Task[Any]], jobs: int) -> Generator[Any, None, None]:
    """A fork has the tasks already, so a claim need not be something that can be pickled."""
    others = set(multiprocessing.active_children())
    with ProcessPoolExecutor(jobs, multiprocessing.get_context("fork"), _begin, (tasks,)) as pool:
        try:
            futures = [pool.submit(_do, number) for number in range(len(tasks))]
            yield from (future.result() for future in futures)
        except BrokenExecutor:
            raise YobineError("a worker process died, so the work is not complete") from None
        finally:  # or an error would wait for all the work behind it
            for worker in set(multiprocessing.active_children()) - others:
                worker.kill()


def _begin(tasks: Sequence[Task[Any]]) -> None:
    global _inherited
    _inherited = tasks
    signal.signal(signal.SIGINT, signal.SIG_IGN)  # the parent hears it too, and ends us
    Thread(target=_end_with_the_parent, daemon=True).start()


def _end_with_the_parent() -> None:
    if parent := multiprocessing.parent_process():
        parent.join()
        os._exit(1)


def _do(number: int) -> object:
    return _inherited[number].work()

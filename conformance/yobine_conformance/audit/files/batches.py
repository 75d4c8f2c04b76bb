"""Putting each issue's lines together.

Flitting among a market's books is several times slower, as each falls out of the processor's
cache between its turns.
"""

from collections import defaultdict, deque
from collections.abc import Callable, Iterable, Iterator, Sequence
from itertools import chain, count, islice
from typing import TypeVar

T = TypeVar("T")
Issues = Callable[[list[T]], list[str | None]]
"""Of each of some lines. None for a line that could be about any issue, or about all."""

_PAGE, _PAGES_TO_A_WINDOW = 1_000, 200


def by_issue(lines: Iterable[T], issues_of: Issues[T], first: int = 1) -> Iterator[tuple[int, T]]:
    """Each with its number. An issue's lines keep their order, and none passes one of no issue."""
    return chain.from_iterable(_batches(iter(lines), issues_of, first))


def _batches(
    lines: Iterator[T], issues_of: Issues[T], first: int
) -> Iterator[Iterable[tuple[int, T]]]:
    while True:
        window: list[T] = []
        batches: dict[str | None, list[int]] = defaultdict(list)
        issue = None
        for page in islice(iter(lambda: list(islice(lines, _PAGE)), []), _PAGES_TO_A_WINDOW):
            issues, places = issues_of(page), count(len(window))
            window += page
            if issue is not None and None not in issues:
                # The loop below, for a page with nothing to hold it up, and twice as quick.
                deque(map(list.append, map(batches.__getitem__, issues), places), maxlen=0)
                issue = issues[-1]
                continue
            for coming, at in zip(issues, places, strict=False):
                if (coming is None) is not (issue is None):
                    yield from _emptied(batches, issue, window, first)
                batches[issue := coming].append(at)
        if not window:
            return
        yield from _emptied(batches, issue, window, first)
        first += len(window)


def _emptied(
    batches: dict[str | None, list[int]], latest: str | None, window: Sequence[T], first: int
) -> Iterator[Iterable[tuple[int, T]]]:
    """The latest line stays last, since the next may be the reply to it."""
    batches[latest] = batches.pop(latest, [])
    for places in batches.values():
        yield zip(map(first.__add__, places), map(window.__getitem__, places), strict=True)
    batches.clear()

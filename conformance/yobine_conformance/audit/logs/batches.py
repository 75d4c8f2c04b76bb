"""Putting each issue's lines together. Flitting among a market's books is three times slower,
as each falls out of the processor's cache between its turns."""

from collections.abc import Iterable, Iterator

from yobine_conformance.audit.logs.records import END, HEADING, UNREADABLE, Record

_WINDOW = 50_000
_OF_THE_WHOLE_FILE = frozenset({HEADING, END, UNREADABLE})


def by_issue(records: Iterable[Record]) -> Iterator[list[Record]]:
    """Each issue's lines keep their order, and none passes a line that is about all of them."""
    batches: dict[str, list[Record]] = {}
    count = 0
    for record in records:
        count += 1
        if count >= _WINDOW or record.op in _OF_THE_WHOLE_FILE:
            yield from batches.values()
            yield [record]
            batches, count = {}, 0
        elif record.issue in batches:
            batches[record.issue].append(record)
        else:
            batches[record.issue] = [record]
    yield from batches.values()

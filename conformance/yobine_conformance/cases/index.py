"""Finding cases by a pattern: an id, its leading parts, or shell-style wildcards."""

import re
from bisect import bisect_left
from collections.abc import Iterable
from fnmatch import fnmatchcase

_WILDCARD = re.compile(r"[*?\[]")


def matches(case: str, pattern: str) -> bool:
    return fnmatchcase(case, pattern) or fnmatchcase(case, f"{pattern.rstrip('/')}/*")


class Index:
    """Hundreds of patterns meet thousands of ids, so each is tried only where its start fits."""

    def __init__(self, ids: Iterable[str]) -> None:
        self._places = {id: place for place, id in enumerate(ids)}
        self._sorted = sorted(self._places)

    def matching(self, pattern: str) -> list[str]:
        """In the order in which the ids were given."""
        stem = _WILDCARD.split(pattern)[0].rstrip("/")
        first, last = (bisect_left(self._sorted, edge) for edge in (stem, f"{stem}\U0010ffff"))
        found = (id for id in self._sorted[first:last] if matches(id, pattern))
        return sorted(found, key=self._places.__getitem__)

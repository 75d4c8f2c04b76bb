"""One process's share of one file."""

from collections.abc import Mapping

from msgspec import Struct

from yobine_conformance.audit.files.layout import Layout
from yobine_conformance.audit.given import Given
from yobine_spec.errors import BadFile


class Shard(Struct, frozen=True):
    """Every shard reads the whole file, and takes its turn at the issues or issue-days in it."""

    name: str
    path: str
    size: int
    layout: Layout
    given: Given
    index: int = 0
    of: int = 1
    plots: Mapping[int, str] | None = None
    """To gather charts instead: the first line of each subject, and its issue."""

    def changed_meanwhile(self) -> BadFile:
        return BadFile(self.name, None, "the file changed while it was being read")

"""A vendor's list of the failures that it knows of, and holding a run to that list."""

import re
from pathlib import Path
from typing import Final, NamedTuple

from yobine_conformance.cases.index import matches
from yobine_conformance.rule_names import RULES_BY_ID
from yobine_spec.errors import BadFile, quoted
from yobine_spec.files.sheets import read_lines

FORMAT: Final = 1
_VERSION = re.compile(r"format\s*=?\s*(\S+)")


class Known(NamedTuple):
    entry: str
    """A rule's id, or a pattern of cases."""
    where: str

    @property
    def is_a_rule(self) -> bool:
        return self.entry in RULES_BY_ID

    def covers(self, rule: str, case: str) -> bool:
        return self.entry == rule if self.is_a_rule else matches(case, self.entry)


def read_known_failures(file: str) -> tuple[Known, ...]:
    """One entry on each line. A file that names no format is of format 1."""
    entries: dict[str, Known] = {}
    for number, line in enumerate(read_lines(Path(file)), start=1):
        entry = line.partition("#")[0].strip()
        if version := _VERSION.fullmatch(entry):
            if version[1] != str(FORMAT):
                raise BadFile(file, number, f"this version of yobine reads format {FORMAT}")
        elif len(entry.split()) > 1:
            raise BadFile(file, number, f"{quoted(entry)} is not one id: put # before a comment")
        elif entry:
            entries.setdefault(entry, Known(entry, f"{file}:{number}"))
    return tuple(entries.values())

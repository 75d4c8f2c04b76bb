"""Changes that no operator makes: the faults of real engines, and choices that are no fault."""

import ast
from collections.abc import Iterator
from pathlib import Path

from msgspec import Struct, toml

from mutants.functions import definition
from mutants.mutant import Kind, Mutant


class _Edit(Struct, frozen=True, forbid_unknown_fields=True):
    place: str
    edits: tuple[tuple[str, str], ...]
    """Old text and new. The old is as `ast.unparse` writes it, whatever the file's layout."""


def mutants() -> Iterator[Mutant]:
    for kind, file in ((Kind.FAULT, "faults.toml"), (Kind.HARMLESS, "harmless.toml")):
        edits = toml.decode(Path(__file__).with_name(file).read_bytes(), type=dict[str, _Edit])
        for name, edit in edits.items():
            source = ast.unparse(definition(edit.place))
            for old, new in edit.edits:
                if source.count(old) != 1:
                    raise ValueError(f"{file}: {name}: {old!r} must occur once in {source}")
                source = source.replace(old, new)
            yield Mutant(name, kind, place=edit.place, source=source, family=name)

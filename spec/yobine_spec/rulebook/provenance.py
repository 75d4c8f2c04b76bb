"""Reading where a table or a dated entry comes from."""

from collections.abc import Callable
from datetime import date

from yobine_spec.errors import BadFile, quoted
from yobine_spec.evidence import Evidence, Source
from yobine_spec.files.text import TomlFile
from yobine_spec.files.validation import Keys
from yobine_spec.rulebook.model import Provenance
from yobine_spec.rulebook.shapes import Graded

Unsourced = Callable[[BadFile], None]
"""Hears of whatever lacks a source. If it does not raise, loading goes on."""

NO_PROVENANCE = Provenance(Evidence.READING, (), None)


def refuse(fault: BadFile) -> None:
    raise fault


def sources_in(file: TomlFile) -> dict[str, Source]:
    sources = {
        id: file.convert(_dated_in_text(entry), Source, id) for id, entry in file.data.items()
    }
    for id, source in sources.items():
        if not (source.publisher.strip() and source.document.strip()):
            raise file.error([id], "a source needs a publisher and a document")
    return sources


def _dated_in_text(entry: object) -> object:
    """A document's date is text, since it may be only a month. A whole one may be unquoted."""
    if isinstance(entry, dict) and type(entry.get("date")) is date:
        return entry | {"date": str(entry["date"])}
    return entry


class Sources:
    def __init__(self, file: TomlFile, unsourced: Unsourced) -> None:
        self._known, self.unsourced = sources_in(file), unsourced

    def behind(self, file: TomlFile, keys: Keys, entry: Graded) -> Provenance:
        if entry.evidence is Evidence.READING and not entry.note:
            self.unsourced(file.error(keys, "a reading needs a note that says what was chosen"))
        if entry.evidence is not Evidence.READING and not entry.cite:
            self.unsourced(file.error(keys, f"{entry.evidence} evidence needs a source to cite"))
        citations = []
        for cite in entry.cite:
            if cite.source in self._known:
                citations.append(self._known[cite.source].clause(cite.clause))
            else:
                cause = f"{quoted(cite.source)} is not in sources.toml"
                self.unsourced(file.error([*keys, "cite"], cause))
        return Provenance(entry.evidence, tuple(citations), entry.note)

"""A log as JSON Lines: the protocol's requests, each followed by its events or by its reply."""

from collections.abc import Iterable, Iterator, Mapping
from decimal import Decimal
from functools import lru_cache
from typing import Annotated, Any

import msgspec

from yobine_conformance.audit.files.batches import by_issue
from yobine_conformance.audit.files.headings import LOG
from yobine_conformance.audit.files.text import Text
from yobine_conformance.audit.logs.records import COMMAND_ERROR, USUAL, Record, unreadable
from yobine_conformance.audit.logs.spelling import OWN, Spelling
from yobine_spec.errors import BadInput, quoted
from yobine_spec.files.sheets import key_of
from yobine_spec.protocol.messages import Hello
from yobine_spec.protocol.questions import Question

_AS_WRITTEN = msgspec.json.Decoder(dict[str, Any], float_hook=Decimal)
_MOST_IGNORED = 30
_QUESTIONS = {kind.__struct_config__.tag for kind in (Hello, *Question.__args__)}
_NAMES = {key_of(other): name for name, others in LOG.items() for other in (name, *others)}


def json_records(
    text: Text, mapping: Mapping[str, str], date_format: str | None
) -> Iterator[Record]:
    other, issue = _OtherLines(mapping, date_format), ""
    record: Record | None
    for line, written in by_issue(text.lines(), _no_issues if mapping else _issues):
        try:
            record = None if mapping else other.decode_the_usual(written)
        except (ValueError, msgspec.DecodeError, RecursionError):
            record = None
        if record:
            op = record.op = record.op or record.event
            is_priced = record.price is not None or op != "order" or not other.ignored
            if op in USUAL and is_priced and (record.time is None or record.time[2] == ":"):
                record.line, issue = line, record.issue
                yield record
                continue
        for record in other.records(line, written, issue):
            issue = record.issue
            yield record


def _no_issues(lines: list[str]) -> list[str | None]:
    return [None] * len(lines)


class _Key(msgspec.Struct, gc=False):
    issue: str | None = None


_KEYS = msgspec.json.Decoder(_Key)


def _issues(lines: list[str]) -> list[str | None]:
    try:
        return [key.issue or None for key in map(_KEYS.decode, lines)]
    except (ValueError, msgspec.DecodeError, RecursionError):
        return [None] if len(lines) == 1 else [key for line in lines for key in _issues([line])]


class _Strict(Record, gc=False, forbid_unknown_fields=True):
    """A field that is not known may be another name for one that is."""

    time: Annotated[str, msgspec.Meta(min_length=8, max_length=15)] | None = None
    more: None = None


class _OtherLines:
    """Those that are not just as `yobine serve` records an order or a trade."""

    def __init__(self, mapping: Mapping[str, str], date_format: str | None) -> None:
        self._spelling = Spelling(date_format)
        names = {key: name for key, name in _NAMES.items() if name not in mapping}
        names |= {key_of(heading): name for name, heading in mapping.items()}
        self._name_of = lru_cache(1_000)(lambda field: names.get(key_of(field[:100])))
        self._has_asked = False
        self.ignored: set[str] = set()
        """Fields that this log has, and that mean nothing here."""
        self.decode_the_usual = msgspec.json.Decoder(_Strict).decode

    def records(self, line: int, written: str, last_issue: str) -> Iterator[Record]:
        if not (written := written.strip().lstrip("\ufeff")) or written.startswith("#"):
            return
        try:
            fields = _AS_WRITTEN.decode(written)
        except (ValueError, msgspec.DecodeError, ArithmeticError, RecursionError) as error:
            yield unreadable(line, f"not a JSON object: {error!s:.100}")
            return
        # A question changes nothing, and nor does the line that answers it.
        is_an_answer, self._has_asked = self._has_asked, str(fields.get("op")) in _QUESTIONS
        if self._has_asked or (is_an_answer and not {"op", "event"} & fields.keys()):
            return
        named = self._named(fields)
        self._ignore(field for field in fields if named and not self._name_of(field))
        issue = _as_cell(named.get("issue", "" if "event" in named else last_issue))
        lacks_a_price = "price" not in map(self._name_of, fields) and len(named) < len(fields)
        if named.get("event") == "order" and lacks_a_price:
            yield unreadable(line, "an order with no price, which is null at market", issue)
        elif "event" in named:
            yield self._record(line, named, issue)
        elif isinstance(events := fields.get("events"), list):
            each = (self._named(event if isinstance(event, dict) else {}) for event in events)
            yield from (self._record(line, event, issue) for event in each)
        elif fields.get("error"):
            yield Record(COMMAND_ERROR, issue, line=line)
        else:
            cause = f"no op or event among {quoted(', '.join(fields), 100)}"
            yield unreadable(line, cause, issue if "issue" in named else None)

    def _ignore(self, fields: Iterable[str]) -> None:
        """So that the next line that has them can be read the quick way."""
        new = {field for field in fields if field.isidentifier()} - {
            *self.ignored,
            *_Strict.__struct_fields__,
        }
        if new and len(self.ignored | new) <= _MOST_IGNORED:
            self.ignored |= new
            names = {f"ignored_{at}": field for at, field in enumerate(self.ignored)}
            extra = [(name, msgspec.Raw, msgspec.Raw()) for name in names]
            wider: Any = msgspec.defstruct("Wider", extra, bases=(_Strict,), rename=names)
            self.decode_the_usual = msgspec.json.Decoder(wider).decode

    def _named(self, fields: Mapping[str, Any]) -> dict[str, Any]:
        # A field under its own name comes last, and so wins over one under another.
        ordered = sorted(fields, key=lambda field: field in ("op", *LOG))
        named = ((self._name_of(field), fields[field]) for field in ordered)
        return {name: value for name, value in named if name and value is not None}

    def _record(self, line: int, fields: Mapping[str, Any], issue: str) -> Record:
        cells = tuple(issue if name == "issue" else _as_cell(fields.get(name, "")) for name in OWN)
        try:
            return self._spelling.record(line, cells, lambda: fields)
        except BadInput as cause:
            return unreadable(line, cause, issue)


def _as_cell(value: object) -> str:
    return "?" if isinstance(value, dict | list) else str(value)

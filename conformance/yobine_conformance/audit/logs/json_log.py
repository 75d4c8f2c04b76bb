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
from yobine_spec.messages import Hello, Question
from yobine_spec.sheets import key_of

_AS_WRITTEN = msgspec.json.Decoder(dict[str, Any], float_hook=Decimal)
_QUESTIONS = {kind.__struct_config__.tag for kind in (Hello, *Question.__args__)}
_NAMES = {key_of(other): name for name, others in LOG.items() for other in (name, *others)}


def json_records(
    text: Text, mapping: Mapping[str, str], date_format: str | None
) -> Iterator[Record]:
    decode, other = msgspec.json.Decoder(_Strict).decode, _OtherLines(mapping, date_format)
    issue = ""
    record: Record | None
    for line, written in by_issue(
        text.lines(), (lambda page: [None] * len(page)) if mapping else _issues
    ):
        try:
            record = decode(written)
        except (ValueError, msgspec.DecodeError, RecursionError):
            record = None
        if record and not mapping:
            record.op, record.line = record.op or record.event, line
            if record.op in USUAL and (record.time is None or record.time[2] == ":"):
                issue = record.issue
                yield record
                continue
        for record in other.records(line, written, issue):
            issue = record.issue
            yield record


class _Key(msgspec.Struct, gc=False):
    issue: str | None = None


_KEYS = msgspec.json.Decoder(_Key)


def _issues(lines: list[str]) -> Iterable[str | None]:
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
        issue = _as_cell(named.get("issue", "" if "event" in named else last_issue))
        if (
            named.get("event") == "order"
            and "price" not in map(self._name_of, fields)
            and len(named) < len(fields)
        ):
            yield unreadable(line, "an order with no price, which is null at market", issue)
        elif "event" in named:
            yield self._record(line, named, issue)
        elif isinstance(events := fields.get("events"), list):
            for event in events:
                yield self._record(
                    line, self._named(event if isinstance(event, dict) else {}), issue
                )
        elif fields.get("error"):
            yield Record(COMMAND_ERROR, issue, line=line)
        else:
            yield unreadable(
                line,
                f"no op or event among {quoted(', '.join(fields), 100)}",
                named.get("issue") and issue,
            )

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
    return (
        value if isinstance(value, str) else "?" if isinstance(value, dict | list) else str(value)
    )

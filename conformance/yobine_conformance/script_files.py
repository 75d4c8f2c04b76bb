"""Reading a script of requests that somebody has written."""

import codecs
from collections.abc import Iterable
from contextlib import suppress
from typing import Any

import msgspec
from msgspec import Struct

from yobine_engine.server import decode
from yobine_spec.errors import BadFile, BadInput, quoted
from yobine_spec.protocol.messages import Request

_Fields = dict[str, msgspec.Raw]


def lines_of(name: str, script: bytes) -> Iterable[tuple[int, bytes]]:
    if script.startswith((codecs.BOM_UTF16_LE, codecs.BOM_UTF16_BE)):  # as PowerShell saves it
        try:
            script = script.decode("utf-16").encode()
        except UnicodeError:
            raise BadFile(name, None, "not valid UTF-16: save the file as UTF-8") from None
    lines = enumerate(script.removeprefix(codecs.BOM_UTF8).splitlines(), start=1)
    return ((number, line) for number, line in lines if line.strip()[:1] not in (b"", b"#"))


def request_in(line: bytes) -> Request:
    request = decode(line)
    _refuse_unknown_fields(_as_written(line), request, request.op)
    return request


def _as_written(line: bytes) -> dict[str, Any]:
    """Only as far as field names go: a value that is never read may be anything."""
    written: dict[str, Any] = msgspec.json.decode(line, type=dict[str, msgspec.Raw])
    for name, raw in written.items():
        with suppress(msgspec.ValidationError):
            written[name] = msgspec.json.decode(raw, type=list[_Fields] | _Fields)
    return written


def _refuse_unknown_fields(written: dict[str, Any], read: Struct, what: str) -> None:
    """An engine ignores them. In a script one is more likely a slip, that would change the day."""
    known = read.__struct_fields__
    for name, value in written.items():
        if name not in (*known, read.__struct_config__.tag_field):
            raise BadInput(f"{what} has no field {quoted(name)}, only {', '.join(known) or 'op'}")
        if isinstance(value, dict) and isinstance(part := getattr(read, name), Struct):
            _refuse_unknown_fields(value, part, name)
        if isinstance(value, list):
            for item, part in zip(value, getattr(read, name), strict=True):
                if isinstance(part, Struct):
                    _refuse_unknown_fields(item, part, f"an item of {name}")

"""The protocol's framing: one JSON line in, exactly one JSON line out."""

import codecs
from collections.abc import Callable
from typing import IO

import msgspec

from yobine_spec.errors import BadInput, NotCovered, YobineError
from yobine_spec.files.validation import fault_in
from yobine_spec.protocol.messages import (
    PROTOCOL_VERSION,
    ErrorReply,
    Hello,
    Problem,
    Reply,
    Request,
)

Responder = Callable[[Request], Reply]

# An itayose question carries a whole book: this holds some 600,000 orders.
MOST_REQUEST_BYTES = 2**26

_DECODER: msgspec.json.Decoder[Request] = msgspec.json.Decoder(Request)


def serve(respond: Responder, requests: IO[bytes], replies: IO[bytes]) -> None:
    """Answer until the input ends. A bad request gets an error reply, and serving goes on."""
    while line := requests.readline(MOST_REQUEST_BYTES + 1):
        rest = line
        while rest and not rest.endswith(b"\n"):
            rest = requests.readline(MOST_REQUEST_BYTES)
        replies.write(answer(respond, line) + b"\n")
        replies.flush()


def answer(respond: Responder, line: bytes) -> bytes:
    try:
        reply = respond(decode(line))
    except YobineError as error:
        reply = ErrorReply(Problem(error.code, str(error)))
    return msgspec.json.encode(reply)


def decode(line: bytes) -> Request:
    if len(line) > MOST_REQUEST_BYTES:
        raise BadInput(f"a request is at most {MOST_REQUEST_BYTES:,} bytes")
    try:
        request = _DECODER.decode(line.removeprefix(codecs.BOM_UTF8))
    except msgspec.ValidationError as error:
        raise _invalid(error) from None
    except (msgspec.DecodeError, ValueError, ArithmeticError, RecursionError) as error:
        raise BadInput(f"not a valid request: {error!s:.200}") from None
    if isinstance(request, Hello) and request.protocol != PROTOCOL_VERSION:
        raise NotCovered(f"this engine speaks protocol {PROTOCOL_VERSION}")
    return request


def _invalid(error: msgspec.ValidationError) -> YobineError:
    keys, cause = fault_in(error, Request)
    where = f"{'.'.join(map(str, keys))}: " if keys else ""
    hint = "; a price is in yen, or null for a market order" if keys[-1:] == ["price"] else ""
    unknown_operation = keys == ["op"] and cause.startswith("Invalid value")
    text = f"not a valid request: {where}{cause:.300}{hint}"
    return NotCovered(text) if unknown_operation else BadInput(text)

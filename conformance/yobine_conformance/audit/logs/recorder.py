"""Writing the trading days that pass between an engine and its user as a log."""

import csv
import io
from collections.abc import Callable
from typing import Any

import msgspec

from yobine_conformance.audit.files.cells import as_a_cell
from yobine_conformance.audit.files.headings import LOG
from yobine_conformance.audit.logs import records
from yobine_engine.server import Responder
from yobine_spec.protocol.commands import Clock, File, Start
from yobine_spec.protocol.makers import View
from yobine_spec.protocol.messages import ErrorReply, Hello, Reply, Request
from yobine_spec.protocol.questions import Question

_NUMBERS = "price", "qty"


class Recorder:
    def __init__(self, write: Callable[[bytes], object], *, as_csv: bool) -> None:
        self._write, self._as_csv = write, as_csv
        self._is_in_a_day = False
        if as_csv:
            write(_row(list(LOG)))
        self._line({"op": records.HEADING, "format": records.FORMAT})

    def note(self, issue: str, request: Request, reply: Reply | None) -> None:
        """Questions, buybacks and whatever gets an error are no part of a day's trading."""
        if isinstance(request, Hello | Question) or isinstance(reply, ErrorReply):
            return
        if isinstance(request, Start | File):
            self._is_in_a_day = isinstance(request, Start)
        if self._is_in_a_day:
            asked = Clock(request.time) if isinstance(request, View) else request
            for message in (asked, *getattr(reply, "events", ())):
                fields = msgspec.to_builtins(message)
                fields.pop("also", None)
                self._line(fields | {"issue": issue} if issue else fields)

    def following(self, respond: Responder) -> Responder:
        def respond_and_note(request: Request) -> Reply:
            self.note("", request, reply := respond(request))
            return reply

        return respond_and_note

    def end(self) -> None:
        self._line({"op": records.END})

    def _line(self, fields: dict[str, Any]) -> None:
        if self._as_csv:
            fields = {"event": fields.get("op"), **fields}
            self._write(_row([_cell(name, fields.get(name)) for name in LOG]))
        else:
            self._write(msgspec.json.encode(fields) + b"\n")


def _cell(name: str, value: object) -> str:
    if value is None or name in _NUMBERS:
        return "" if value is None else str(value)
    # Quoted as JSON, so that the spaces round a name, which a reader trims, cannot join two.
    is_bare = isinstance(value, str) and value == value.strip()
    return as_a_cell(
        value if isinstance(value, str) and is_bare else msgspec.json.encode(value).decode()
    )


def _row(cells: list[str]) -> bytes:
    csv.writer(line := io.StringIO(), lineterminator="\n").writerow(cells)
    return line.getvalue().encode()

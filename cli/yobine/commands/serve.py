"""`yobine serve`."""

import sys
from typing import Annotated

from yobine.commands.options import Record, Rules
from yobine.commands.parameters import Option
from yobine.files.outputs import check_targets
from yobine.files.recording import recording
from yobine.terminal import reader_may_leave
from yobine_engine import server
from yobine_engine.reference import Reference
from yobine_spec.rulebook.files import load_rulebook


def serve(
    rules: Rules = None,
    check: Annotated[
        bool, Option("--check", help="Check the spec's postconditions after every command.")
    ] = False,
    record: Record = None,
) -> None:
    """Run the reference engine on standard input and output."""
    engine = Reference(load_rulebook(rules), check=check)
    check_targets({"--record": record})
    with recording(record) as recorder, reader_may_leave(sys.stdout):
        respond = recorder.following(engine.respond) if recorder else engine.respond
        server.serve(respond, sys.stdin.buffer, sys.stdout.buffer)

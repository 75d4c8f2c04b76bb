"""`yobine replay`."""

from collections.abc import Iterable
from typing import Annotated

from yobine.commands.options import Json, Rules
from yobine.commands.parameters import Argument, Option
from yobine.files.outputs import check_target, deliver, read_input
from yobine_spec.rulebook.files import load_rulebook


def replay(
    file: Annotated[
        str, Argument(metavar="FILE", help="Protocol requests, one on each line; - to read input.")
    ],
    depth: Annotated[int, Option(metavar="N", least=1, help="Prices shown on each side.")] = 10,
    final: Annotated[bool, Option("--final", help="Draw the ladder only at the end.")] = False,
    rules: Rules = None,
    json: Json = None,
) -> None:
    """Run a script on the reference engine: each event with its rule, and the book (板)."""
    from yobine.reports.replay_text import replay_lines
    from yobine_conformance.replay import Played, play, report

    check_target(json, file)
    rulebook = load_rulebook(rules)
    requests: Iterable[Played] = play(rulebook, *read_input(file))
    record = None
    if json is not None:
        record = report(rulebook, requests := list(requests))
    deliver(record, replay_lines(rulebook.digest, requests, depth, every_ladder=not final), json)

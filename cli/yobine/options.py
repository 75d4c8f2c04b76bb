"""Options that several commands share."""

from collections.abc import Sequence
from typing import Annotated

from typer import Option

from yobine_spec.errors import BadInput

STANDARD_STREAM = "-"
HOLDS, FINDING, COULD_NOT_RUN = 0, 1, 2

Venue = Annotated[str, Option(metavar="VENUE", help="tokyo, nagoya, sapporo or fukuoka.")]
Date = Annotated[str, Option(metavar="YYYY-MM-DD", help="The day whose rules apply.")]
TickTable = Annotated[
    str, Option(metavar="KIND", help="The issue's tick table: general, fine or etf.")
]
TickTables = Annotated[
    list[str] | None,
    Option(
        "--tick-table",
        metavar="KIND",
        help="Test on this tick table (general, fine or etf), not on all in force. Repeatable.",
    ),
]
Rules = Annotated[
    str | None, Option(metavar="DIR", help="Use this rulebook in place of the built-in one.")
]
Json = Annotated[
    str | None,
    Option(metavar="[FILE]", help="Also write JSON to FILE; with no FILE, print only JSON."),
]


def prepared(arguments: Sequence[str]) -> list[str]:
    """Give a bare `--json` its value. Typer has no option whose value is optional."""
    words = list(arguments)
    # Without the dashes, `--json ./engine args` would write the certificate over the engine.
    if words[:1] == ["certify"] and not {"--", "--help"} & set(words):
        raise BadInput("certify needs -- COMMAND..., the command that starts the engine")
    ours = words.index("--") if "--" in words else len(words)
    for index in range(ours):
        if words[index] == "--json" and (index + 1 == ours or words[index + 1].startswith("--")):
            words[index] = f"--json={STANDARD_STREAM}"
    return words

"""Options that several commands share."""

from collections.abc import Sequence
from typing import Annotated

from yobine.commands.parameters import Option
from yobine.files.outputs import STANDARD_STREAM
from yobine_spec.errors import BadInput

HOLDS, FINDING, COULD_NOT_RUN = 0, 1, 2
HELP_FLAGS = ["--help", "-h"]

Venue = Annotated[str, Option(metavar="VENUE", help="tokyo, nagoya, sapporo, fukuoka or jasdaq.")]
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
Record = Annotated[
    str | None,
    Option(metavar="FILE", help="Log the trading days for `audit`: .jsonl or .csv, and then .gz."),
]
Timeout = Annotated[
    float, Option(metavar="SECONDS", help="For each obligation; after it, unknown.")
]
Jobs = Annotated[
    int | None, Option(metavar="N", help="Processes to use; by default one a core, up to 8.")
]


def listed(values: Sequence[str] | None) -> tuple[str, ...]:
    """The names given to an option that may be repeated, or take several with commas."""
    return tuple(name.strip() for names in values or () for name in names.split(","))


# Their options are facts of a case, so a second value must not quietly replace the first.
_OF_FACTS = ("allocate", "base", "short-sale", "eligibility", "convertible-width", "audit")
_REPEATABLE = ("--trade", "--acquired", "--disclosed", "--basket", "--column")


def _refuse_repeats(words: Sequence[str]) -> None:
    names = [w.partition("=")[0].replace("--not-", "--") for w in words if w.startswith("--")]
    for name in names:
        if names.count(name) > 1 and name not in _REPEATABLE:
            raise BadInput(f"{name} is given more than once")


def _with_the_address_first(words: list[str]) -> list[str]:
    """With no dashes, `--json ./engine run --tcp 80` would write a certificate over the engine.

    Put first, the address is read as ours, and the words left over are refused as a second engine.
    """
    for index, word in enumerate(words):
        if word.partition("=")[0] in ("--tcp", "--fix"):
            end = index + (1 if "=" in word else 2)
            if end > len(words):
                raise BadInput(f"{word} needs HOST:PORT")
            return [*words[index:end], *words[:index], *words[end:]]
    raise BadInput(
        "certify needs -- COMMAND..., the command that starts the engine, or --tcp or --fix"
    )


def prepared(arguments: Sequence[str]) -> list[str]:
    """Give a bare `--json` its value, and refuse what the parser would misread."""
    words = list(arguments)
    if words[:1] == ["certify"] and not {"--", *HELP_FLAGS} & set(words):
        words[1:] = _with_the_address_first(words[1:])
    if words[:1] and words[0] in _OF_FACTS:
        _refuse_repeats(words)
    ours = words.index("--") if "--" in words else len(words)
    for index in range(ours):
        if words[index] == "--json" and (index + 1 == ours or words[index + 1].startswith("--")):
            words[index] = f"--json={STANDARD_STREAM}"
    return words

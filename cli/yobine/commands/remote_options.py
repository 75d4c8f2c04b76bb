"""The options of `yobine certify` that name an engine at an address."""

import re
from collections.abc import Sequence
from typing import Annotated, Any

from yobine.commands.parameters import Option
from yobine_conformance.links.fix.gateway import Fix
from yobine_conformance.links.remote import Remote
from yobine_conformance.links.tcp import Tcp
from yobine_spec.errors import BadInput, quoted

TcpAddress = Annotated[
    str | None, Option(metavar="HOST:PORT", help="Send the protocol to a running engine.")
]
FixAddress = Annotated[
    str | None, Option(metavar="HOST:PORT", help="Send FIX orders to a running test engine.")
]
Claims = Annotated[
    list[str] | None,
    Option(metavar="CAPABILITY", help="What a FIX engine claims (default matching). Repeatable."),
]
Version = Annotated[str | None, Option(metavar="4.2|4.4", help=f"Default {Fix.version}.")]
Sender = Annotated[
    str | None, Option(metavar="ID", help=f"Our SenderCompID (default {Fix.sender}).")
]
Target = Annotated[
    str | None, Option(metavar="ID", help=f"The engine's comp id (default {Fix.target}).")
]
Symbol = Annotated[
    str | None,
    Option(
        metavar="TEMPLATE",
        help="Each case's symbol, from {n}, {base}, {last}, {lot} and {tick_table}"
        f" (default {Fix.symbol}).",
    ),
]
Tags = Annotated[
    list[str] | None, Option(metavar="TAG=VALUE", help="Add this to every order. Repeatable.")
]
Settle = Annotated[
    float | None,
    Option(metavar="SECONDS", help="For fills that come later than a heartbeat (default 0)."),
]


def chosen(tcp: str | None, fix: str | None, **fix_terms: Any) -> Remote | None:
    """A term that is None was not given."""
    given = {name: value for name, value in fix_terms.items() if value is not None}
    if fix is None:
        if given:
            raise BadInput("--claim and the --fix-... options are only for --fix HOST:PORT")
        return None if tcp is None else Tcp(tcp)
    if tcp is not None:
        raise BadInput("name one engine: --tcp or --fix")
    return Fix(fix, **given)


def tags_in(pairs: Sequence[str]) -> dict[int, str]:
    tags: dict[int, str] = {}
    for pair in pairs:
        if not (found := re.fullmatch(r"([0-9]{1,9})=(.*)", pair)):
            raise BadInput(f"{quoted(pair)} is not TAG=VALUE, as in 1=MYACCOUNT")
        if int(found[1]) in tags:
            raise BadInput(f"tag {found[1]} is given more than once")
        tags[int(found[1])] = found[2]
    return tags

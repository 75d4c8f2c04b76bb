"""The public API's functions for JASDAQ's market-making system."""

from collections.abc import Iterable

import msgspec

from yobine.api.arguments import Day, Folder, in_force
from yobine.api.engines import MakerMarket
from yobine_engine import maker_market, maker_questions
from yobine_spec.errors import BadInput
from yobine_spec.protocol.makers import (
    Act,
    AskConvertibleWidth,
    HaltTerms,
    PermittedReply,
    WidthReply,
)
from yobine_spec.protocol.wire import GENERAL
from yobine_spec.units import Yen, as_decimal, as_decimal_or_none, to_yen

JASDAQ = "jasdaq"


def start_market_making(
    *,
    date: Day,
    base: Yen,
    lot: int,
    market_makers: Iterable[str],
    time: str | None = None,
    halt: HaltTerms | None = None,
    venue: str = JASDAQ,
    rules: Folder = None,
) -> MakerMarket:
    """The reference engine for one market-made issue (マーケットメイク銘柄)."""
    found = in_force(rules, venue, date, GENERAL)
    return maker_market.MakerMarket(
        found, base=base, lot=lot, market_makers=market_makers, time=time, halt=halt
    )


def permitted(
    kind: str, *, date: Day, venue: str = JASDAQ, rules: Folder = None, **facts: object
) -> PermittedReply:
    """Whether the rules allow an act. Its `kind` and facts are named as in the protocol."""
    if floats := [name for name, value in facts.items() if isinstance(value, float)]:
        raise BadInput(f"{floats[0]} is a float: give a string, an int or a Decimal")
    try:
        act: Act = msgspec.convert({"kind": kind, **facts}, Act)
    except msgspec.ValidationError as error:
        raise BadInput(str(error)) from None
    if unknown := facts.keys() - act.__struct_fields__:
        raise BadInput(f"{kind} takes {', '.join(act.__struct_fields__)}, and not {min(unknown)}")
    return PermittedReply(maker_questions.permitted(in_force(rules, venue, date, GENERAL), act)[0])


def convertible_width(
    conversion_price: Yen,
    *,
    date: Day,
    share_width: Yen | None = None,
    share_price: Yen | None = None,
    venue: str = JASDAQ,
    rules: Folder = None,
) -> WidthReply:
    """A convertible's range per 100 of face, from the share's width or else from its price."""
    found = in_force(rules, venue, date, GENERAL)
    conversion = as_decimal(conversion_price)
    given, at = map(as_decimal_or_none, (share_width, share_price))
    ask = AskConvertibleWidth(venue, found.date, conversion, given, at)
    return WidthReply(to_yen(maker_questions.convertible_width(found, ask)))

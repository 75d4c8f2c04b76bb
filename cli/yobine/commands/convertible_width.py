"""The look-up for a convertible bond's range at JASDAQ."""

from typing import Annotated

from yobine.commands.options import Date, Json, Rules, Venue
from yobine.commands.parameters import Argument, Option
from yobine.reports.lookup import Answer, Lookup
from yobine_engine import maker_questions
from yobine_spec import maker_bounds
from yobine_spec.protocol.makers import AskConvertibleWidth
from yobine_spec.protocol.wire import GENERAL
from yobine_spec.registry import RULES
from yobine_spec.units import as_decimal, as_decimal_or_none, show_yen, to_yen


def convertible_width(
    conversion_price: Annotated[
        str, Argument(metavar="PRICE", help="The conversion price (転換価額) in yen.")
    ],
    date: Date,
    share_width: Annotated[
        str | None, Option(metavar="YEN", help="The share's width under annex 1 of the bylaws.")
    ] = None,
    share_price: Annotated[
        str | None, Option(metavar="YEN", help="Or take the width from the rulebook at this price.")
    ] = None,
    venue: Venue = "jasdaq",
    rules: Rules = None,
    json: Json = None,
) -> None:
    """The range (値幅) of a convertible bond at JASDAQ, per 100 yen of face.

    The rule leaves out a bond whose issuer's shares are market-made.
    """
    lookup, conversion = Lookup(rules, venue, date, GENERAL), as_decimal(conversion_price)
    given, at = map(as_decimal_or_none, (share_width, share_price))
    ask = AskConvertibleWidth(venue, lookup.rules.date, conversion, given, at)
    width = maker_questions.convertible_width(lookup.rules, ask)
    share = maker_questions.share_width(lookup.rules, ask)
    working = f"{show_yen(share)} x 100 / {conversion:,}, raised to 0.1, and at least 0.5"
    fields = {"conversion_price": conversion, "share_width": to_yen(share), "width": to_yen(width)}
    answer = Answer(
        "convertible_width",
        f"Conversion price {conversion:,} yen",
        [("width", show_yen(width), working)],
        fields,
        [] if at is None else ["limits"],
        [RULES[maker_bounds.convertible_width]],
    )
    lookup.report(answer, json)

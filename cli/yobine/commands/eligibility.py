"""The look-up for a distribution: every bar that applies, and when the timed ones clear."""

from collections.abc import Iterator, Sequence
from fractions import Fraction
from typing import Annotated

from click.exceptions import Exit

from yobine.api.off_auction import eligibility_question
from yobine.commands.options import FINDING, HOLDS, Date, Json, Rules, Venue
from yobine.commands.parameters import Option
from yobine.reports.lookup import Answer, Lookup, Row
from yobine_engine.eligibility import Bar, reply
from yobine_engine.eligibility import eligibility as bars_of
from yobine_spec import readings
from yobine_spec.bars import Acquired
from yobine_spec.errors import BadInput, quoted
from yobine_spec.protocol.questions import AskEligibility
from yobine_spec.protocol.wire import GENERAL
from yobine_spec.units import parse_shares

_DAY = "YYYY-MM-DD"


def eligibility(
    venue: Venue,
    date: Date,
    abnormal: Annotated[
        bool,
        Option(
            "--abnormal/--not-abnormal",
            help="Whether the exchange finds trading abnormal, or the sale otherwise unfit.",
        ),
    ],
    acquired: Annotated[
        list[str] | None,
        Option(
            metavar="DAY:HOW",
            help=f"When and how the shares were got: {', '.join(Acquired)}. Repeatable.",
        ),
    ] = None,
    previous: Annotated[
        str | None, Option(metavar=_DAY, help="The issue's last distribution.")
    ] = None,
    unsold: Annotated[str, Option(metavar="SHARES", help="What that one left unsold.")] = "0",
    total: Annotated[str | None, Option(metavar="SHARES", help="This one's size.")] = None,
    disclosed: Annotated[
        list[str] | None, Option(metavar=_DAY, help="A material fact's disclosure. Repeatable.")
    ] = None,
    basket: Annotated[
        list[str] | None,
        Option(metavar=_DAY, help="The day of one under the basket clause. Repeatable."),
    ] = None,
    last: Annotated[str | None, Option(metavar="YEN", help="The filing day's final price.")] = None,
    price: Annotated[str | None, Option(metavar="YEN", help="The distribution's price.")] = None,
    rules: Rules = None,
    json: Json = None,
) -> None:
    """Whether an off-auction distribution (立会外分売) may be held on a date. Exit 1 if barred."""
    lookup = Lookup(rules, venue, date, GENERAL)
    disclosures = [
        *((day, False) for day in disclosed or ()),
        *((day, True) for day in basket or ()),
    ]
    history = map(_day_and_how, acquired or ()), disclosures, previous
    sizes = (
        parse_shares(unsold, "--unsold"),
        None if total is None else parse_shares(total, "--total"),
    )
    ask = eligibility_question(lookup.rules, abnormal, *history, *sizes, last, price)
    bars = bars_of(lookup.rules, ask)
    applying = reply(bars).bars
    timed = [day for day in applying.values() if day]
    fields = {"eligible": not applying, "bars": applying, "clear_from": max(timed, default=None)}
    used = [bar.rule for bar in bars] + [readings.COUNTING] * bool(timed)
    rows = [*((bar.name.replace("_", " "), *_finding(ask, bar)) for bar in bars), *_verdict(bars)]
    answer = Answer("eligibility", "A distribution", rows, fields, ["distribution"], used)
    lookup.report(answer, json)
    raise Exit(FINDING if applying else HOLDS)


def _day_and_how(text: str) -> tuple[str, str]:
    day, colon, how = text.partition(":")
    if not colon:
        raise BadInput(
            f"--acquired is DAY:HOW, as in 2024-04-01:market_purchase, not {quoted(text)}"
        )
    return day, how.replace("-", "_")


def _finding(ask: AskEligibility, bar: Bar) -> tuple[str, str]:
    status = "BARRED" if bar.applies else "clear"
    if bar.clears:
        return status, f"clear from {bar.clears}"
    if bar.name == "price" and ask.last and ask.price:
        hundredths = round(10_000 * (1 - Fraction(ask.price) / Fraction(ask.last)))
        percent = f"{abs(hundredths) // 100}.{abs(hundredths) % 100:02}%"
        return (
            status,
            f"{ask.price:,} is {percent} {'above' if hundredths < 0 else 'below'} {ask.last:,}",
        )
    notes = {
        "recent_distribution": "no earlier one was given" * (ask.previous is None),
        "recent_disclosure": "none was given" * (not ask.disclosures),
        "acquisition": "not confirmed: give --acquired" * (not ask.acquisitions),
        "abnormal_trading": "as you gave the exchange's finding",
    }
    return status, notes[bar.name]


def _verdict(bars: Sequence[Bar]) -> Iterator[Row]:
    applying = [bar for bar in bars if bar.applies]
    timed = [bar.clears for bar in applying if bar.clears]
    notes = [f"the timed bars are clear from {max(timed)}"] if timed else []
    notes += ["time does not clear the rest"] if timed and len(timed) < len(applying) else []
    notes += ["the four bars were not yet in force"] if all(b.name == "price" for b in bars) else []
    yield "eligible", "no" if applying else "yes", "; ".join(notes)

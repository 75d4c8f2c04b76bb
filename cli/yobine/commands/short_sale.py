"""The look-up for a short sale: whether the exchange would take it, and why."""

from collections.abc import Iterator
from typing import Annotated

from click.exceptions import Exit

from yobine.api.prices import short_exempt
from yobine.commands.options import FINDING, HOLDS, Date, Json, Rules, TickTable, Venue
from yobine.commands.parameters import Argument, Option
from yobine.reports.lookup import Answer, Lookup, Row
from yobine_engine.short_sale import Working
from yobine_engine.short_sale import short_sale as judged
from yobine_spec import short_sales
from yobine_spec.errors import BadInput
from yobine_spec.protocol.questions import AskShortSale, ShortSaleReply
from yobine_spec.protocol.wire import GENERAL
from yobine_spec.registry import RULES
from yobine_spec.rulebook.model import RuleSet
from yobine_spec.short_sales import Tape
from yobine_spec.units import as_decimal, as_decimal_or_none, show_yen, to_yen
from yobine_spec.variants import PriceTest


def short_sale(
    price: Annotated[str, Argument(metavar="PRICE", help="The order's limit in yen, or market.")],
    venue: Venue,
    date: Date,
    base: Annotated[str | None, Option(metavar="YEN", help="The day's base price.")] = None,
    new_listing: Annotated[
        bool, Option("--new-listing", help="In place of --base: the first trade will be the base.")
    ] = False,
    trade: Annotated[
        list[str] | None, Option(metavar="YEN", help="Today's trades, oldest first. Repeatable.")
    ] = None,
    restricted: Annotated[
        bool, Option("--restricted", help="The primary market had a trigger the day before.")
    ] = False,
    exempt: Annotated[bool, Option("--exempt", help="The order is flagged exempt.")] = False,
    margin_units: Annotated[
        int | None,
        Option(
            metavar="N", help="A margin sale of N units in all, not by a qualified institution."
        ),
    ] = None,
    unclassified: Annotated[
        bool, Option("--unclassified", help="The flag does not say whether it is exempt.")
    ] = False,
    tick_table: TickTable = GENERAL,
    rules: Rules = None,
    json: Json = None,
) -> None:
    """Whether the short-sale price rule (空売り価格規制) allows an order. Exit 1 if not."""
    from yobine_conformance.expected.other_answers import readings_that_matter
    from yobine_conformance.expected.steps import Step

    if (base is None) != new_listing:
        raise BadInput("give --base or --new-listing, and not both")
    lookup = Lookup(rules, venue, date, tick_table)
    small = margin_units is not None and short_exempt(margin_units, on_margin=True)
    limit = None if price.lower() in ("market", "成行") else as_decimal(price)
    day = (
        as_decimal_or_none(base),
        restricted,
        tuple(map(as_decimal, trade or ())),
    )
    flags = tick_table, exempt or small, unclassified
    ask = AskShortSale(venue, lookup.rules.date, *day, limit, *flags)
    working = judged(lookup.rules, ask)
    step = Step(ask, ShortSaleReply(working.allowed), rules=lookup.rules)
    used = [working.rule, RULES[short_sales.is_restricted], *readings_that_matter(step)]
    used += [RULES[short_sales.is_a_small_margin_sale]] if margin_units is not None else []
    subject = f"A short sale at {'market' if limit is None else f'{limit:,} yen'}"
    fields = {"price": limit, "allowed": working.allowed, **_state(lookup.rules, working.tape)}
    rows = list(_rows(lookup.rules, working))
    lookup.report(Answer("short_sale", subject, rows, fields, ["short_sales"], used), json)
    raise Exit(HOLDS if working.allowed else FINDING)


def _state(rules: RuleSet, tape: Tape | None) -> dict[str, object]:
    form = rules.variants.short_sales
    trigger = (
        tape and form is not PriceTest.ALWAYS and short_sales.trigger_price(rules.ticks, tape.base)
    )
    return {
        "restricted": tape is not None and short_sales.is_restricted(form, tape),
        "trigger_price": to_yen(trigger) if trigger else None,
    }


def _rows(rules: RuleSet, working: Working) -> Iterator[Row]:
    tape, state = working.tape, _state(rules, working.tape)
    yield (
        "allowed",
        "yes" if working.allowed else "no",
        f"as {working.short}; see {working.rule.id}",
    )
    if tape is None:
        return
    why = "as always at that date"
    if rules.variants.short_sales is not PriceTest.ALWAYS:
        why = "by a trade today" if tape.triggered else "since yesterday" * tape.carried
        yield "trigger price", f"{state['trigger_price'] or 0:,}", f"base {show_yen(tape.base)}"
    yield "restricted", "yes" if state["restricted"] else "no", why
    if tape.traded:
        yield "last price", show_yen(tape.last), "a rise" if tape.rising else "not a rise"

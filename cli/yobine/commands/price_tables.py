"""The look-up commands: an answer, the working, and the sources."""

from typing import Annotated

import msgspec

from yobine.commands.options import Date, Json, Rules, TickTable, Venue
from yobine.commands.parameters import Argument, Option
from yobine.reports.lookup import Answer, Lookup
from yobine_engine import arguments, questions
from yobine_spec import limits, steps, ticks
from yobine_spec.protocol.wire import GENERAL
from yobine_spec.registry import RULES, Predicate
from yobine_spec.units import Price, from_yen, show_yen, to_yen

AnyPrice = Annotated[str, Argument(metavar="PRICE", help="In yen, such as 2999 or 751.6.")]
Multiple = Annotated[int, Option(metavar="N", help="Multiply the width on this side by N.")]


def tick(
    price: AnyPrice,
    venue: Venue,
    date: Date,
    tick_table: TickTable = GENERAL,
    rules: Rules = None,
    json: Json = None,
) -> None:
    """The tick (呼値の単位) at a price, and whether it is on the grid."""
    lookup = Lookup(rules, venue, date, tick_table)
    table, exact = lookup.rules.ticks, arguments.positive_price(price)
    answer = questions.tick(lookup.rules, price)
    neighbours = filter(None, (ticks.floor_to_tick(table, exact), ticks.ceil_to_tick(table, exact)))
    nearest = "" if answer.on_grid else f"nearest: {' and '.join(map(show_yen, neighbours))}"
    if exact < limits.LOWEST_PRICE:
        nearest = "no order is priced below 1 yen"
    rows = [
        ("tick", f"{answer.tick:,}", ""),
        ("on the grid", "yes" if answer.on_grid else "no", nearest),
    ]
    fields = {"price": to_yen(exact), **msgspec.structs.asdict(answer)}
    used = [RULES[ticks.tick_size], RULES[ticks.on_grid]]
    lookup.report(
        Answer("tick", f"Price {show_yen(exact)} yen", rows, fields, ["ticks"], used), json
    )


def band(
    base: Annotated[str, Argument(metavar="BASE", help="The base price (基準値段) in yen.")],
    venue: Venue,
    date: Date,
    tick_table: TickTable = GENERAL,
    widen_upper: Multiple = 1,
    widen_lower: Multiple = 1,
    rules: Rules = None,
    json: Json = None,
) -> None:
    """The daily price limits (制限値幅) around a base price."""
    lookup = Lookup(rules, venue, date, tick_table)
    answer, exact = questions.band(lookup.rules, base, widen_upper, widen_lower), from_yen(base)
    width = limits.limit_width(lookup.rules.limits, exact)
    upper = _working(exact, "+", width, widen_upper, from_yen(answer.upper))
    lower = _working(exact, "-", width, widen_lower, from_yen(answer.lower))
    rows = [
        ("upper limit", f"{answer.upper:,}", upper),
        ("lower limit", f"{answer.lower:,}", lower),
        ("renewal step", f"{answer.step:,}", ""),
    ]
    if widened := {widen_upper, widen_lower} - {1}:
        other = (
            "" if widened == {lookup.rules.variants.widening} else "; the limits above use yours"
        )
        note = f"the multiple in force for shares{other}"
        rows.append(("widening", f"x {lookup.rules.variants.widening}", note))
    used: list[Predicate] = [limits.limit_width, limits.upper_limit, limits.lower_limit]
    used += [limits.floored] if from_yen(answer.lower) == limits.LOWEST_PRICE else []
    used += [limits.widened_width] if widened else []
    used += [steps.renewal_step]
    fields = {"base": to_yen(exact), "widen_upper": widen_upper, "widen_lower": widen_lower}
    fields |= msgspec.structs.asdict(answer)
    subject = f"Base {show_yen(exact)} yen"
    lookup.report(
        Answer("band", subject, rows, fields, ["limits", "ticks"], [RULES[one] for one in used]),
        json,
    )


def step(price: AnyPrice, venue: Venue, date: Date, rules: Rules = None, json: Json = None) -> None:
    """The quote renewal step (更新値幅) at a price."""
    lookup, exact = Lookup(rules, venue, date, GENERAL), arguments.positive_price(price)
    size = steps.renewal_step(lookup.rules.limits, exact)
    rows = [("renewal step", show_yen(size), "")]
    fields = {"price": to_yen(exact), "step": to_yen(size)}
    used = [RULES[steps.renewal_step]]
    lookup.report(
        Answer("step", f"Price {show_yen(exact)} yen", rows, fields, ["limits"], used), json
    )


def _working(base: Price, sign: str, width: Price, multiple: int, limit: Price) -> str:
    plain = base + width * multiple * (1 if sign == "+" else -1)
    sum = f"{show_yen(base)} {sign} {f'{multiple} x ' if multiple > 1 else ''}{show_yen(width)}"
    if limit == plain:
        return sum
    return f"{sum} = {show_yen(plain)}, raised to the {'tick' if sign == '+' else 'floor'}"

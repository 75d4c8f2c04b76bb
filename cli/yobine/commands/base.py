"""The look-up for a base price, with its arithmetic."""

from collections.abc import Iterator
from typing import Annotated, Any

from yobine.commands.options import Date, Json, Rules, TickTable, Venue
from yobine.commands.parameters import Argument, Option
from yobine.reports.lookup import Answer, Lookup, Row
from yobine_engine import questions
from yobine_engine.base_price import Working, base_price
from yobine_spec.base_prices import Action, Eve, Security, short_sale_base
from yobine_spec.errors import BadInput, DecisionNeeded
from yobine_spec.protocol.questions import AskBasePrice
from yobine_spec.protocol.wire import GENERAL
from yobine_spec.ratios import as_fraction, show_amount
from yobine_spec.registry import RULES
from yobine_spec.rulebook.model import RuleSet
from yobine_spec.ticks import tick_size
from yobine_spec.units import YEN, Price, show_yen, to_yen
from yobine_spec.variants import Annex

_Text = str | None


def _yen(help: str) -> Any:
    return Option(metavar="YEN", help=help)


def _ratio(help: str) -> Any:
    return Option(metavar="RATIO", help=help)


def base(
    venue: Venue,
    date: Date,
    last: Annotated[_Text, Argument(metavar="[LAST]", help="The day before's last price.")] = None,
    quote: Annotated[_Text, _yen("A quote that was left showing (最終気配).")] = None,
    dividend: Annotated[_Text, _yen("This period's cash dividend, once fixed.")] = None,
    previous_dividend: Annotated[_Text, _yen("The last period's, until then.")] = None,
    change_expected: Annotated[
        bool, Option("--change-expected", help="The dividend is expected to change.")
    ] = False,
    confirmed_dividend: Annotated[_Text, _yen("The changed one, from the issuer.")] = None,
    split: Annotated[_Text, _ratio("Two shares for one is 1/2.")] = None,
    allotment: Annotated[_Text, _ratio("New shares for each old one.")] = None,
    payment: Annotated[_Text, _yen("Paid for the allotment, for each OLD share.")] = None,
    warrants: Annotated[_Text, _ratio("Shares that listed warrants give for each old.")] = None,
    exercise_price: Annotated[_Text, _yen("For each NEW share.")] = None,
    consolidation: Annotated[_Text, _ratio("One share for two is 1/2.")] = None,
    security: Annotated[
        str, Option(metavar="KIND", help="share, trust, convertible or bond.")
    ] = Security.SHARE.value,
    occasion: Annotated[
        _Text, Option(metavar="KIND", help="listing, spin_off, or other: an event with no formula.")
    ] = None,
    reference_price: Annotated[_Text, _yen("The JSDA's, for a bond (売買参考統計値).")] = None,
    first_price: Annotated[_Text, _yen("After a listing or spin-off (初値).")] = None,
    decided: Annotated[_Text, _yen("A base that the exchange has set.")] = None,
    tick_table: TickTable = GENERAL,
    rules: Rules = None,
    json: Json = None,
) -> None:
    """The base price (基準値段) for a date: on an ex-date (配当落, 権利落) or any other."""
    given = {
        name: value for name, value in locals().items() if name in AskBasePrice.__struct_fields__
    }
    lookup = Lookup(rules, venue, date, tick_table)
    given["date"] = lookup.rules.date
    ask = AskBasePrice(**given)
    try:
        working = base_price(lookup.rules, ask)
    except DecisionNeeded as needed:
        hint = (
            "; or give LAST"
            if (last, quote, occasion, security) == (None, None, None, "share")
            else ""
        )
        raise BadInput(
            f"{needed.cause}: give it as --{needed.field.replace('_', '-')}{hint}"
        ) from None
    is_bond, on_the_grid = security == Security.BOND, security in (Security.SHARE, Security.TRUST)
    fields = {
        "base": to_yen(working.base),
        "exact": working.exact and str(as_fraction(working.exact) / YEN),
        "short_sale_base": working.short_sale_base and to_yen(working.short_sale_base),
    }
    rows = [*_working(lookup.rules, working), *_limits(lookup.rules, working.base, on_the_grid)]
    used = [*working.rules, *([RULES[short_sale_base]] if working.short_sale_base else [])]
    subjects = ["ticks", "limits"] * on_the_grid + ["bond_base"] * is_bond
    subjects += ["base_annex"] if working.exact else []
    lookup.report(Answer("base", f"A {security}", rows, fields, subjects, used), json)


def _working(rules: RuleSet, working: Working) -> Iterator[Row]:
    note = "as the exchange set it" if working.eve is None else ""
    if working.eve and not working.exact:
        note = f"by {working.rules[0].id} alone: no other price or term counts"
    if working.eve and working.start and working.exact:
        quoted = working.start == working.eve.quote
        yield "final quote" if quoted else "last price", show_yen(working.start), ""
        formula = _formula(rules.variants.base_annex, working.eve, working.start)
        if formula != show_yen(working.start):
            yield "exact value", show_amount(working.exact), formula
        if as_fraction(working.exact) != working.base:
            tick = tick_size(rules.ticks, -(-as_fraction(working.exact) // 1))
            note = f"to the nearest tick of {show_yen(tick)}, a half going up"
    yield "base price", show_yen(working.base), note
    if working.short_sale_base:
        yield "for short sales", show_yen(working.short_sale_base), ""


def _formula(annex: Annex, eve: Eve, start: Price) -> str:
    ratio, payment = as_fraction(eve.ratio), show_amount(eve.payment)
    terms = show_yen(start) + (f" - {show_amount(eve.dividend)}" if eve.dividend.numerator else "")
    if eve.action is Action.PAID_INCREASE or eve.action is Action.WARRANTS:
        scaled = eve.action is Action.WARRANTS and annex is Annex.REVISED
        terms += f" + {payment}{f' x {ratio}' * scaled}"
    grouped = f"({terms})" if " " in terms else terms
    by_action = {
        Action.NONE: terms,
        Action.SPLIT: f"{grouped} x {ratio}",
        Action.CONSOLIDATION: f"{grouped} / ({ratio})",
    }
    return by_action.get(eve.action, f"{grouped} / (1 + {ratio})")


def _limits(rules: RuleSet, base: Price, on_the_grid: bool) -> Iterator[Row]:
    if on_the_grid:
        band = questions.band(rules, to_yen(base))
        yield "upper limit", f"{band.upper:,}", "unless widened"
        yield "lower limit", f"{band.lower:,}", ""

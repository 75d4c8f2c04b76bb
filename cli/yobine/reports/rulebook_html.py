"""The rules in force as one HTML page, which needs no network and runs no script."""

from collections.abc import Iterator, Sequence
from datetime import date
from itertools import groupby
from typing import Any, NamedTuple

from yobine.reports import share_plot
from yobine.reports.language import english
from yobine.reports.message_text import is_shown_in_full, item_texts, reply_texts, request_text
from yobine.reports.pages import environment, without_decorators
from yobine_conformance.account.document import Document
from yobine_conformance.account.entries import PREDICATES
from yobine_conformance.account.examples import Example
from yobine_spec import VERSION
from yobine_spec.protocol.commands import Clock
from yobine_spec.protocol.events import Accepted, Events
from yobine_spec.protocol.wire import GENERAL
from yobine_spec.registry import paragraphs_of
from yobine_spec.rulebook.files import is_builtin
from yobine_spec.rulebook.model import Period, Rulebook, Venue, in_words
from yobine_spec.tables import Table
from yobine_spec.units import show_yen

# For the lists and values whose names in a venue's file would not be understood here.
_LABELS = {
    "limits": "Limit widths and renewal steps",
    "variants.acceptance": "Orders are taken from",
    "variants.pre_closing_minutes": "Minutes of pre-closing",
    "variants.halt_minutes": "Minutes of a halt after the news",
    "variants.entry_flag": "Entry flag required",
    "variants.ioc": "IOC orders",
    "variants.itayose": "Itayose's condition c",
    "variants.simultaneous": "Simultaneous orders are dealt",
    "variants.renewal_minutes": "Minutes between renewals of a special quote",
    "variants.continuous_quote": "Continuous execution quote",
    "variants.closing_steps": "Steps in the day's closing range",
    "variants.stop_allocation": "A stop allocation needs",
    "variants.widening": "Multiple of a widened limit",
    "variants.widening_days": "Stuck days before a widening",
    "variants.short_sales": "The short-sale price test applies",
    "variants.base_annex": "Formulas for a base price",
    "variants.bond_base": "A bond's base",
    "off_auction.buyback": "Applications to a buyback",
    "off_auction.distribution": "Applications to a distribution",
    "market_making.private_orders": "Orders hidden from other firms",
    "market_making.small_orders": "Small orders must enter as agency orders",
    "market_making.prohibitions": "Prohibited acts of makers",
    "market_making.halt_changes": "The halt's terms can be changed",
    "market_making.widths_either_way": "Limit widths can be changed either way",
    "market_making.halt_minutes": "Minutes of a matching halt",
    "market_making.halt_percent": "Percentage move that halts matching",
}
_VALUES = {
    "true": "yes",
    "false": "no",
    "bars": "with bars on holding one",
    "not bars": "with no bars on holding one",
    "other_side_trades": "one side fills, and the other trades a unit",
    "four_passes": "in four passes",
    "unit_for_each": "a unit for each participant",
    "single_order": "for one order's run",
    "multi_order": "for several orders' run too",
    "lasting": "its bound outlasts an early itayose",
    "price_firm_time": "price, then own firm, then time",
}


class Turn(NamedTuple):
    time: str
    op: str
    given: list[str]
    result: list[str]
    is_routine: bool


class Figure(NamedTuple):
    title: str
    periods: list[Period[Any]]
    """The older first."""
    in_force: Period[Any]
    plot: share_plot.Plot


def rulebook_html(document: Document, rulebook: Rulebook) -> str:
    rules = document.rules
    articles = [article for section in document.sections for article in section.articles]
    chapters = groupby(document.sections, key=lambda section: section.term.chapter)
    days = groupby(document.history, key=lambda change: change.date)
    pages = environment()
    pages.globals |= {
        "say": english,
        "frame": share_plot,
        "turns": _turns,
        "in_words": in_words,
        "label": _label,
        "value": _value,
        "remarks": _remarks,
        "without_decorators": without_decorators,
        "yen": show_yen,
    }
    return pages.get_template("rulebook.html").render(
        rules=rules,
        examples_day=document.examples_day,
        chapters=[(title, list(sections)) for title, sections in chapters],
        articles=articles,
        shown={article.rule.id for article in articles},
        days=[(day, list(changes)) for day, changes in days],
        figures=list(_figures(rulebook.venue(rules.venue), rules.date)),
        rulebook=rulebook,
        is_edited=not is_builtin(rulebook.digest),
        version=VERSION,
    )


def _remarks(id: str) -> list[str]:
    """The paragraphs of its predicate's docstring after the statement."""
    return paragraphs_of(PREDICATES[id].__doc__)[1:]


def _label(heading: str) -> str:
    group, _, name = heading.replace(".other.", ".").rpartition(".")
    if group == "ticks":
        return f"Ticks ({name})"
    return _LABELS.get(heading, name.replace("_", " ").capitalize())


def _value(words: str) -> str:
    """A table keeps the name of its file."""
    if "/" in words:
        return words
    return ", ".join(_VALUES.get(part, part.replace("_", " ")) for part in words.split(", "))


def _turns(example: Example) -> Iterator[Turn]:
    is_timed = any(map(is_shown_in_full, example.cases))
    for step in example.steps:
        request, reply = step.request, step.expected
        is_routine = isinstance(reply, Events) and all(type(e) is Accepted for e in reply.events)
        yield Turn(
            (getattr(request, "time", None) or "") * is_timed,
            request.op.replace("_", " "),
            [request_text(request, in_full=is_timed), *item_texts(request)],
            ["nothing"] * isinstance(request, Clock) if reply == Events(()) else reply_texts(reply),
            is_routine,
        )


def _figures(venue: Venue, day: date) -> Iterator[Figure]:
    general = venue.ticks[GENERAL]
    for kind in venue.tick_tables(day):
        # Until it had a table of its own, an issue used the general one.
        earlier = [one for one in general if one.start < venue.ticks[kind][0].start][-1:]
        title = f"The {kind} tick (呼値の単位) as a share of the price"
        yield _figure(title, [*earlier, *venue.ticks[kind]], day)
    if venue.has_auction:
        yield _figure("The limit width (制限値幅) as a share of the base price", venue.limits, day)


def _figure(title: str, periods: Sequence[Period[Any]], day: date) -> Figure:
    """The table in force, against the one before it or, if it is the first, the next."""
    at = max(at for at, period in enumerate(periods) if period.start <= day)
    pair = list(periods[max(at - 1, 0) :][:2])
    tables: list[Table] = [period.value for period in pair]
    plot = share_plot.share_plot(list(map(share_plot.stairs_of, tables)))
    return Figure(title, pair, periods[at], plot)

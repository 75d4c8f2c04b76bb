"""Mutants of the rulebook: each table cell, and each dated entry's value and first day."""

from collections.abc import Iterator, Sequence
from datetime import date, timedelta
from enum import Enum
from functools import partial
from typing import Any

from msgspec import Struct
from msgspec.structs import asdict, replace

from mutants.mutant import DAYS, Day, Kind, Mutant
from mutants.of_code import next_member
from yobine_conformance.cases import rule_sets
from yobine_spec.business_days import begins_or_ends_a_year, business_days_after
from yobine_spec.rulebook.model import Period, Rulebook, Venue, dated_lists
from yobine_spec.tables import LimitTable, TickTable
from yobine_spec.ticks import tick_above, tick_below
from yobine_spec.units import MINUTE, YEN, show_yen

_DAY = timedelta(days=1)
_BOUNDS = {"up_to": "above", "below": "at_least"}


def cells(rulebook: Rulebook) -> Iterator[Mutant]:
    """A bound moves to the next grid price, a tick doubles or halves, and an amount moves a yen."""
    for table, (day, grid) in _where_used(rulebook).items():
        for at, row in enumerate(table.rows):
            for column, value in asdict(row).items():
                for new in _other_cells(grid, column, value):
                    id = f"{table.name}: row {at + 1} {column} {show_yen(value)} -> {show_yen(new)}"
                    edit = partial(_with_a_cell, table.name, at, column, new)
                    yield Mutant(id, Kind.CELL, (day,), edit=edit)


def dated(rulebook: Rulebook) -> Iterator[Mutant]:
    for venue in rulebook.venues.values():
        for heading, periods in dated_lists(venue).items():
            for at, period in enumerate(() if heading.startswith("facts.") else periods):
                for what, days, change in _other_entries(venue, heading, periods, at):
                    id = f"{venue.name} {heading} from {period.start}: {what}"
                    edit = partial(_with_an_entry, venue.name, heading, at, change)
                    where = tuple(Day(venue.name, day) for day in days)
                    yield Mutant(id, Kind.DATED, where, edit=edit, family=heading)


def _where_used(rulebook: Rulebook) -> dict[TickTable | LimitTable, tuple[Day, TickTable]]:
    """A day whose default run has the table, and a grid that goes with it there."""
    used: dict[TickTable | LimitTable, tuple[Day, TickTable]] = {}
    eras = (Day(era.rules.venue, _on_or_after(era.rules.date)) for era in rulebook.eras())
    for day in (*DAYS, *eras):
        for rules in rule_sets(rulebook, *day, ()):
            for table in (rules.ticks, rules.limits) if rules.has_auction else ():
                used.setdefault(table, (day, rules.ticks))
    return used


def _other_cells(grid: TickTable, column: str, value: int | None) -> Sequence[int]:
    if value is None or column in _BOUNDS.values():
        return ()
    if column in _BOUNDS:
        return tick_above(grid, value), tick_below(grid, value)
    return (2 * value, value // 2) if column == "tick" else (value + YEN, value - YEN)


_Change = tuple[str, Any]


def _other_entries(
    venue: Venue, heading: str, periods: Sequence[Period[Any]], at: int
) -> Iterator[tuple[str, list[date], _Change]]:
    period, first = periods[at], _on_or_after(periods[at].start)
    end = periods[at + 1].start if at + 1 < len(periods) else venue.last_day
    if period.start > venue.first_day:
        eve = business_days_after(first, -1)
        # A limit is widened on a day only after those before it.
        before = range(-2, -5, -1) if "widening" in heading else ()
        days = [eve, *(business_days_after(first, count) for count in before)]
        yield "a day late", [first, *days], ("start", first + _DAY)
        yield "a day early", days, ("start", eve)
    span = (first + days * _DAY for days in range((end - first).days))
    year_ends = (day for day in map(_on_or_after, span) if begins_or_ends_a_year(day))
    full_day = business_days_after(first, 1) if begins_or_ends_a_year(first) else first
    days = [next(year_ends) if heading == "variants.half_days" else full_day]
    for what, change in _other_values(period.value):
        yield what, days, change


def _other_values(value: object) -> Iterator[tuple[str, _Change]]:
    if isinstance(value, TickTable | LimitTable):
        return
    if isinstance(value, Struct):
        for field, old in asdict(value).items():
            if isinstance(old, bool):
                yield f"{field} {old} -> {not old}", (field, not old)
            elif old is not None:
                yield f"{field} a minute later", (field, old + MINUTE)
                yield f"{field} a minute earlier", (field, old - MINUTE)
    elif isinstance(value, Enum | bool):
        new = next_member(value) if isinstance(value, Enum) else not value
        yield f"{value} -> {new}", ("value", new)
    elif isinstance(value, int):
        for number in (value + 1, value - 1) if value else (1,):
            yield f"{value} -> {number}", ("value", number)


def _on_or_after(day: date) -> date:
    return business_days_after(day - _DAY, 1)


# What follows edits the twin's rulebook, whose classes are not ours.


def _with_a_cell(name: str, at: int, column: str, value: int, rulebook: Any) -> Any:
    table = {**rulebook.tick_tables, **rulebook.limit_tables}[name]
    rows = list(table.rows)
    rows[at] = replace(rows[at], **{column: value})
    if column in _BOUNDS:
        rows[at + 1] = replace(rows[at + 1], **{_BOUNDS[column]: value})
    edited, venues = replace(table, rows=tuple(rows)), dict(rulebook.venues)
    for venue in rulebook.venues.values():
        for heading, periods in dated_lists(venue).items():
            now = [replace(one, value=edited) if one.value is table else one for one in periods]
            venues[venue.name] = _with_a_list(venues[venue.name], heading, now)
    return replace(rulebook, venues=venues)


def _with_an_entry(name: str, heading: str, at: int, change: _Change, rulebook: Any) -> Any:
    venue, (field, new) = rulebook.venues[name], change
    periods = list(dated_lists(venue)[heading])
    if field == "value":
        new = type(periods[at].value)(new)
    elif field != "start":
        field, new = "value", replace(periods[at].value, **{field: new})
    periods[at] = replace(periods[at], **{field: new})
    return replace(
        rulebook, venues={**rulebook.venues, name: _with_a_list(venue, heading, periods)}
    )


def _with_a_list(venue: Any, heading: str, periods: Sequence[Any]) -> Any:
    group, _, key = heading.replace("market_making", "variants").partition(".")
    return replace(venue, **{group: {**getattr(venue, group), key: periods} if key else periods})

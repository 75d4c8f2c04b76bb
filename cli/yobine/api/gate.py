"""The public API's functions for judging an edit, and for comparing two days or venues."""

import datetime
import os
import re
from collections.abc import Mapping
from pathlib import Path
from typing import TYPE_CHECKING

from yobine.api.arguments import Day, Folder
from yobine_spec.errors import BadInput, quoted
from yobine_spec.long_work import SECONDS_PER_OBLIGATION
from yobine_spec.rulebook.files import load_rulebook
from yobine_spec.rulebook.folder import read_folder
from yobine_spec.rulebook.model import Rulebook
from yobine_spec.units import parse_date

if TYPE_CHECKING:
    from yobine_proofs.gate import results
    from yobine_proofs.workers import Workers

_JAPAN = datetime.timezone(datetime.timedelta(hours=9))


def gate(
    old: os.PathLike[str] | str,
    new: os.PathLike[str] | str,
    *,
    frozen_history: bool = False,
    today: Day | None = None,
    every_era: bool = False,
    timeout: float = SECONDS_PER_OBLIGATION,
) -> "results.GateReport":
    """Judge the edit that turns one rulebook's folder into another."""
    from yobine_proofs.gate import gatekeeper
    from yobine_proofs.gate.edit import Edit
    from yobine_proofs.workers import Workers

    terms = gatekeeper.Terms(day_or_today(today), frozen_history, every_era, timeout)
    edit = Edit(read_folder(Path(old)), read_folder(Path(new)))
    return gatekeeper.gate(edit, terms, Workers(), compare_cases)


def diff(
    old: Day,
    new: Day,
    *,
    venue: str | None = None,
    date: Day | None = None,
    tick_table: str | None = None,
    rules: Folder = None,
) -> "results.DiffReport":
    """What differs between two sides: each a date, venue or tick table, or several with colons."""
    from yobine_proofs.workers import Workers

    shared = {"venue": venue, "date": date, "tick_table": tick_table}
    return diff_with(Workers(), load_rulebook(rules), old, new, shared)


def diff_with(
    workers: "Workers", rulebook: Rulebook, old: Day, new: Day, shared: Mapping[str, Day | None]
) -> "results.DiffReport":
    from yobine_proofs.gate.diff import diff

    was, now = (_side(rulebook, side, shared) for side in (old, new))
    if (was.tick_table is None) != (now.tick_table is None):
        raise BadInput("name a tick table for both sides, or for neither")
    return diff(rulebook, was, now, workers, compare_cases)


def day_or_today(day: Day | None) -> datetime.date:
    return datetime.datetime.now(_JAPAN).date() if day is None else parse_date(day)


def compare_cases(
    old: Rulebook, was: "results.Day", new: Rulebook, now: "results.Day"
) -> "results.CaseChanges":
    """Loads the cases in the worker that needs them, while the others get on with proofs."""
    from yobine_conformance import case_changes

    return case_changes.compare_cases(old, was, new, now)


def _side(rulebook: Rulebook, side: Day, shared: Mapping[str, Day | None]) -> "results.Day":
    from yobine_proofs.gate import results

    kinds = {kind for venue in rulebook.venues.values() for kind in venue.ticks}
    named: dict[str, Day | None] = {}
    for part in side.split(":") if isinstance(side, str) else [str(parse_date(side))]:
        what = "date" if re.match(r"\d", part) else "tick_table" if part in kinds else "venue"
        if named.setdefault(what, part) != part:
            raise BadInput(
                f"{quoted(side)} is not a date, a venue and a tick table, or some of them"
            )
    venue, date, kind = {**shared, **named}.values()
    if venue is not None:
        rulebook.venue(str(venue))
    if venue is None or date is None:
        lacking = "venue" if venue is None else "date"
        raise BadInput(f"{quoted(side)} has no {lacking}: give --{lacking}, or write VENUE:DATE")
    return results.Day(str(venue), parse_date(date), None if kind is None else str(kind))

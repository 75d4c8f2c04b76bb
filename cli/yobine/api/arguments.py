"""What the API's functions share: how a day, a folder and a rule set are named."""

import datetime
import os

from yobine_spec.rulebook.files import load_rulebook
from yobine_spec.rulebook.model import RuleSet
from yobine_spec.units import parse_date

Day = datetime.date | str
Folder = os.PathLike[str] | str | None


def path_of(path: Folder) -> str | None:
    return None if path is None else os.fspath(path)


def in_force(rules: Folder, venue: str, date: Day, tick_table: str) -> RuleSet:
    return load_rulebook(rules).rules(venue, parse_date(date), tick_table)

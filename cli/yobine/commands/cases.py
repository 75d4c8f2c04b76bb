"""`yobine cases`."""

from typing import Annotated

from yobine.commands.options import Date, Json, Rules, TickTables, Venue
from yobine.commands.parameters import Argument
from yobine.files.outputs import check_folder, deliver, write_folder
from yobine.terminal import show
from yobine_spec.rulebook.files import load_rulebook
from yobine_spec.units import parse_date


def list_cases(
    venue: Venue, date: Date, tick_tables: TickTables = None, rules: Rules = None, json: Json = None
) -> None:
    """Print the id of every case for a venue and date."""
    from yobine_conformance.cases import cases_for, rule_sets

    rulebook = load_rulebook(rules)
    sets = rule_sets(rulebook, venue, parse_date(date), tuple(tick_tables or ()))
    ids = [case.id for case in cases_for(rulebook, sets)]
    deliver({"format": 1, "report": "cases", "cases": ids}, ids, json)


def export_cases(
    folder: Annotated[str, Argument(metavar="DIR", help="A new or empty folder.")],
    venue: Venue,
    date: Date,
    tick_tables: TickTables = None,
    rules: Rules = None,
) -> None:
    """Write the fixed cases with their expected replies, and the protocol's JSON Schema."""
    from yobine_conformance.cases import cases_for, rule_sets
    from yobine_conformance.export import MANIFEST, exported_files

    check_folder(folder)
    rulebook = load_rulebook(rules)
    sets = rule_sets(rulebook, venue, parse_date(date), tuple(tick_tables or ()))
    write_folder(folder, exported_files(rulebook, sets, cases_for(rulebook, sets)), last=MANIFEST)
    show([f"Wrote the cases and the schema to {folder}. {MANIFEST} says what is there."])

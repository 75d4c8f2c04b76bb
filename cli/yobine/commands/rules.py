"""`yobine rules`: the account of each rule, and the rulebook as files."""

import sys
from typing import Annotated

from yobine.commands.options import Date, Json, Rules, Venue
from yobine.commands.parameters import Argument, Option
from yobine.files.outputs import (
    STANDARD_STREAM,
    check_target,
    deliver,
    print_bytes,
    save,
    write_folder,
)
from yobine.terminal import show
from yobine_spec.errors import BadInput
from yobine_spec.protocol.wire import GENERAL
from yobine_spec.rulebook.files import load_rulebook
from yobine_spec.units import parse_date

FORMAT = 1

_Notice = Annotated[
    str | None,
    Option(metavar="KEY", help="Print this notice's clauses, such as those of nagoya-2009."),
]
_Clauses = Annotated[bool, Option("--clauses", help="Print the clauses of all five notices.")]
_Venue = Annotated[
    str | None, Option("--venue", metavar="VENUE", help="Only what is in force at this venue.")
]
_Date = Annotated[
    str | None, Option(metavar="YYYY-MM-DD", help="Only what is in force on this day.")
]


def list_rules(
    notice: _Notice = None,
    clauses: _Clauses = False,
    venue: _Venue = None,
    date: _Date = None,
    rules: Rules = None,
    json: Json = None,
) -> None:
    """Print every rule, or every clause of the notices, with what checks it."""
    from yobine.reports.rules_text import list_lines, notice_lines
    from yobine_conformance.account.entries import Account
    from yobine_conformance.account.files import NOTICES

    if clauses and notice is not None:
        raise BadInput("give --notice for one notice or --clauses for all five, and not both")
    check_target(json)
    rulebook, day = load_rulebook(rules), None if date is None else parse_date(date)
    account = Account(rulebook)
    kept = account.ids_in_force(venue, day)
    head = {"format": FORMAT, "rulebook": rulebook.digest, "venue": venue, "date": day}
    if notice is None and not clauses:
        entries = list(map(account.rule, kept))
        report = head | {"report": "rules", "rules": entries}
        deliver(report, list_lines(entries, rulebook.digest), json)
        return
    notices = [account.notice(key) for key in (NOTICES if notice is None else [notice])]
    if venue is not None or day:
        notices = [each.narrowed_to(kept) for each in notices]
    named = {id for each in notices for clause in each.clauses for id in clause.rules}
    entries = list(map(account.rule, sorted(named)))
    report = head | {"report": "clauses", "notices": notices, "rules": entries}
    deliver(report, notice_lines(notices, entries, rulebook.digest), json)


def show_rule(
    id: Annotated[str, Argument(metavar="ID", help="As a finding or `rules list` gives it.")],
    rules: Rules = None,
    json: Json = None,
) -> None:
    """Print one rule: its sources, dates, predicate, clauses, theorems and cases."""
    from yobine.reports.rules_text import rule_lines
    from yobine_conformance.account.entries import Account

    check_target(json)
    rulebook = load_rulebook(rules)
    entry = Account(rulebook).rule(id)
    report = {"format": FORMAT, "report": "rule", "rulebook": rulebook.digest, "rule": entry}
    deliver(report, rule_lines(entry, rulebook.digest), json)


def write_document(
    venue: Venue,
    date: Date,
    output: Annotated[
        str | None,
        Option("--output", "-o", metavar="FILE", help="Write the page here, and do not print it."),
    ] = None,
    rules: Rules = None,
) -> None:
    """Write the rules in force as one HTML page, with examples, plots and a timeline."""
    from yobine.reports.rulebook_html import rulebook_html
    from yobine_conformance.account.document import document

    if output is None and sys.stdout.isatty():
        raise BadInput("the page is for a browser: give --output FILE, or redirect it")
    check_target(output)
    rulebook = load_rulebook(rules)
    in_force = rulebook.rules(venue, parse_date(date), GENERAL)
    page = rulebook_html(document(rulebook, in_force), rulebook).encode()
    if output is None or output == STANDARD_STREAM:
        print_bytes(page)
        return
    save(output, page)
    show([f"Wrote the rules of {venue} on {in_force.date} to {output}."])


def export_rulebook(
    folder: Annotated[str, Argument(metavar="DIR", help="A new or empty folder.")],
    rules: Rules = None,
) -> None:
    """Write the rulebook where it can be edited."""
    write_folder(folder, load_rulebook(rules).files, last="rulebook.toml")
    show([f"Wrote the rulebook to {folder}. Any command uses it with --rules."])

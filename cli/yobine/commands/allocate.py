"""The command that allocates a buyback or distribution from a file of applications."""

import datetime
from collections.abc import Iterator
from typing import Annotated

from yobine.commands.options import Json, Rules
from yobine.commands.parameters import Argument, Option
from yobine.files.outputs import check_target, deliver, read_input
from yobine.reports.lookup import FORMAT, form_lines, rule_lines
from yobine.terminal import count
from yobine_engine import allocation, arguments
from yobine_spec.errors import BadInput
from yobine_spec.off_auction import Kind
from yobine_spec.protocol.questions import asked_allocation
from yobine_spec.protocol.wire import GENERAL
from yobine_spec.rulebook.files import load_rulebook
from yobine_spec.rulebook.model import RuleSet
from yobine_spec.units import parse_date, parse_shares


def allocate(
    file: Annotated[
        str,
        Argument(metavar="FILE", help="CSV with participant, account and qty; - to read input."),
    ],
    size: Annotated[
        str, Option("--total", metavar="SHARES", help="What is bought or sold in all.")
    ],
    unit: Annotated[str, Option("--lot", metavar="SHARES", help="The trading unit.")],
    kind: Annotated[
        str, Option("--kind", metavar="KIND", help="buyback or distribution.")
    ] = Kind.BUYBACK.value,
    most: Annotated[
        str | None,
        Option("--cap", metavar="SHARES", help="A distribution's limit for each customer."),
    ] = None,
    venue: Annotated[
        str | None, Option(metavar="VENUE", help="With --date: check that the method was in force.")
    ] = None,
    date: Annotated[str | None, Option(metavar="YYYY-MM-DD", help="The day of the trade.")] = None,
    rules: Rules = None,
    json: Json = None,
) -> None:
    """Share out an off-auction buyback (立会外買付) or distribution (立会外分売), pass by pass.

    Rows are in the order received, unless there is a column of times.
    """
    from yobine.files.applications import read_applications
    from yobine.reports.allocation import allocation_lines, tier_records, trimmed_by, trimmed_lines
    from yobine_conformance.expected.other_allocations import other_allocations

    check_target(json, file)
    which, in_force = arguments.word(Kind, kind, "--kind"), _in_force(rules, venue, date)
    total, lot = parse_shares(size, "--total"), parse_shares(unit, "--lot")
    cap = None if most is None else parse_shares(most, "--cap")
    allocation.check_offer(which, total, lot, cap)
    terms = in_force.terms_of(which) if in_force else None
    read = read_applications(*read_input(file), lot, terms)
    where = (in_force.venue, in_force.date) if in_force else ("", datetime.date.min)
    ask = asked_allocation(which)(*where, total, lot, read.in_order, cap=cap)
    result = allocation.allocate(ask)
    fills, used = result.fills, result.rules
    readings = [*dict.fromkeys(r for r, other in other_allocations(ask, most=1) if other != fills)]
    trimmed, notes = trimmed_by(cap, read.in_order), read.notes
    if cap and not any(one.customer for one in read.in_order):
        notes = [*notes, "No customer is named, so the cap applies to each row alone"]
    record = {
        "format": FORMAT,
        "report": "allocation",
        "kind": which,
        "venue": venue,
        "date": in_force and in_force.date,
        "total": total,
        "lot": lot,
        "cap": cap,
        "tiers": tier_records(result),
        "fills": fills,
        "trimmed": trimmed,
        "notes": notes,
        "rules": used,
        "readings": readings,
    }

    def lines() -> Iterator[str]:
        limit = f", at most {cap:,} for each customer" if cap else ""
        yield f"A {which} of {count(total, 'share')} in units of {lot:,}{limit}"
        order = "their times" if read.timed else "their rows"
        yield f"{count(len(read.in_order), 'application')}, in the order of {order}"
        yield from notes
        yield from trimmed_lines(trimmed)
        yield from allocation_lines(result, total)
        yield from form_lines([in_force.basis_of(which)] if in_force else [])
        yield from rule_lines(used)
        if readings:
            yield ""
            yield "The shares depend on how the notice is read:"
            yield from (f"  {reading.id}: {reading.statement}" for reading in readings)

    deliver(record, lines(), json)


def _in_force(folder: str | None, venue: str | None, date: str | None) -> RuleSet | None:
    if venue is not None and date is not None:
        return load_rulebook(folder).rules(venue, parse_date(date), GENERAL)
    if (venue, date, folder) != (None, None, None):
        raise BadInput("--venue and --date are given together, and --rules needs both")
    return None

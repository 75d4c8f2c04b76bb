"""The public API's function for auditing files."""

import os
from collections.abc import Iterable, Mapping
from typing import TYPE_CHECKING, TypedDict, Unpack

from yobine.api.arguments import Day, Folder
from yobine_engine import arguments
from yobine_spec.errors import BadInput, quoted
from yobine_spec.long_work import Progress
from yobine_spec.rulebook.files import load_rulebook
from yobine_spec.rulebook.model import Rulebook
from yobine_spec.units import Yen, to_yen

if TYPE_CHECKING:
    from yobine_conformance.audit.auditor import Audit
    from yobine_conformance.audit.given import Given
    from yobine_conformance.audit.report import AuditReport

Files = Iterable[os.PathLike[str] | str] | os.PathLike[str] | str

_MOST_FINDINGS_ALLOWED = 10**9


class Facts(TypedDict, total=False):
    """What the files lack. `given` has the defaults."""

    venue: str | None
    issue: str | None
    date: Day | None
    base: Yen | None
    widen_upper: int
    widen_lower: int
    last: Yen | None
    lot: int | None
    tick_table: str | None
    actions: Folder
    columns: Mapping[str, str | int] | None
    date_format: str | None
    max_findings: int | None


def audit(
    files: Files,
    *,
    rules: Folder = None,
    jobs: int | None = 1,
    scheduler: str | None = None,
    **facts: Unpack[Facts],
) -> "AuditReport":
    """Check order logs, time and sales, and daily prices against the rules of their dates."""
    return run_audit(files, facts, load_rulebook(rules), jobs, scheduler).report


def run_audit(
    files: Files,
    facts: Facts,
    rulebook: Rulebook,
    jobs: int | None,
    scheduler: str | None,
    progress: Progress | None = None,
    *,
    plots: bool = False,
) -> "Audit":
    from yobine_conformance.audit import auditor
    from yobine_conformance.audit.runners import runner_for

    names = [os.fspath(f) for f in ([files] if isinstance(files, str | os.PathLike) else files)]
    if not names:
        raise BadInput("there is no file to audit")
    known = given(rulebook, **facts)
    if len(names) > 1 and (known.base or known.last):
        raise BadInput("a base or a last price is for one file: list the bases in --actions")
    with runner_for(rulebook, jobs, scheduler, progress) as runner:
        return auditor.audit(names, known, rulebook, runner, plots=plots)


def given(
    rulebook: Rulebook,
    *,
    venue: str | None = None,
    issue: str | None = None,
    date: Day | None = None,
    base: Yen | None = None,
    widen_upper: int = 1,
    widen_lower: int = 1,
    last: Yen | None = None,
    lot: int | None = None,
    tick_table: str | None = None,
    actions: Folder = None,
    columns: Mapping[str, str | int] | None = None,
    date_format: str | None = None,
    max_findings: int | None = None,
) -> "Given":
    from yobine_conformance.audit.actions import Actions, check_table, read_actions
    from yobine_conformance.audit.files.moments import parse_day
    from yobine_conformance.audit.given import DEFAULT_VENUE, MOST_FINDINGS, Given

    place = rulebook.venue(venue) if venue is not None else rulebook.venues.get(DEFAULT_VENUE)
    if tick_table is not None or actions is not None:
        check_table(place := place or rulebook.venue(DEFAULT_VENUE), tick_table)
    if base is None and (widen_upper, widen_lower) != (1, 1):
        raise BadInput("a widening goes with a base: give both, or list the widening in --actions")
    return Given(
        venue=venue,
        issue=issue,
        date=None if date is None else parse_day(str(date)),
        base=_price(base),
        widen_upper=arguments.widening(widen_upper),
        widen_lower=arguments.widening(widen_lower),
        last=_price(last),
        lot=None if lot is None else arguments.trading_unit(lot),
        tick_table=tick_table,
        actions=read_actions(os.fspath(actions), place, date_format)
        if actions and place
        else Actions(),
        columns=_columns(columns or {}),
        date_format=date_format,
        most_findings=MOST_FINDINGS if max_findings is None else _most_findings(max_findings),
    )


def _price(yen: Yen | None) -> int | None:
    from yobine_spec.files.amounts import parse_amount

    if yen is None:
        return None
    return arguments.positive_price(to_yen(parse_amount(yen)) if isinstance(yen, str) else yen)


def _most_findings(most: int) -> int:
    return arguments.whole_number(most, _MOST_FINDINGS_ALLOWED, "the most findings is")


def _columns(columns: Mapping[str, str | int]) -> dict[str, str]:
    from yobine_conformance.audit.files.headings import COLUMNS

    if not any(columns.keys() <= known.keys() for known in COLUMNS.values()):
        lists = (
            f"{content.replace('_', ' ')}: {', '.join(known)}" for content, known in COLUMNS.items()
        )
        raise BadInput(
            f"no one kind of file has {quoted(', '.join(columns))}. In {'. In '.join(lists)}"
        )
    return {name: str(heading).strip() for name, heading in columns.items()}

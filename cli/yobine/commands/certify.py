"""`yobine certify`."""

import gc
from typing import Annotated, Literal

from click.exceptions import Exit

from yobine.commands import remote_options as remotes
from yobine.commands.options import (
    COULD_NOT_RUN,
    FINDING,
    HOLDS,
    Date,
    Json,
    Record,
    Rules,
    TickTables,
    Venue,
    listed,
)
from yobine.commands.parameters import Argument, Option
from yobine.files.outputs import check_targets, deliver, save
from yobine.files.recording import recording
from yobine.terminal import exit_on_signals, progress_bar, show
from yobine_spec.long_work import SECONDS_PER_REPLY
from yobine_spec.units import parse_date


def certify(
    venue: Venue,
    date: Date,
    command: Annotated[
        list[str] | None,
        Argument(metavar="[-- COMMAND...]", help="Starts the engine. No shell is used."),
    ] = None,
    seed: Annotated[int, Option(metavar="N", help="Chooses the random sequences.")] = 0,
    case: Annotated[
        list[str] | None,
        Option(metavar="ID", help="Only this case, or those under it, such as amend. Repeatable."),
    ] = None,
    rule: Annotated[
        list[str] | None,
        Option(metavar="ID", help="Only the cases of this rule, or family of rules. Repeatable."),
    ] = None,
    require: Annotated[
        list[str] | None,
        Option(metavar="CAPABILITY", help="Fail unless this is claimed and checked. Repeatable."),
    ] = None,
    known_failures: Annotated[
        str | None, Option(metavar="FILE", help="The rules and cases that are expected to fail.")
    ] = None,
    tick_tables: TickTables = None,
    strict: Annotated[bool, Option("--strict", help="Fail the engine on readings too.")] = False,
    thorough: Annotated[
        float, Option(metavar="SECONDS", help="Then go on with new random cases for so long.")
    ] = 0,
    timeout: Annotated[
        float, Option(metavar="SECONDS", help="For each reply.")
    ] = SECONDS_PER_REPLY,
    rules: Rules = None,
    json: Json = None,
    junit: Annotated[str | None, Option(metavar="FILE", help="Also write JUnit XML.")] = None,
    html: Annotated[str | None, Option(metavar="FILE", help="Also write one HTML page.")] = None,
    lang: Annotated[Literal["en", "ja"], Option(help="The language of that page.")] = "en",
    record: Record = None,
    tcp: remotes.TcpAddress = None,
    fix: remotes.FixAddress = None,
    claim: remotes.Claims = None,
    fix_version: remotes.Version = None,
    fix_sender: remotes.Sender = None,
    fix_target: remotes.Target = None,
    fix_symbol: remotes.Symbol = None,
    fix_tag: remotes.Tags = None,
    fix_settle: remotes.Settle = None,
) -> None:
    """Test an engine against the rules of a venue and date.

    Example: yobine certify --venue tokyo --date 2026-01-05 -- yobine serve
    """
    from yobine.reports.certificate_text import certificate_lines
    from yobine_conformance.certifying import certifier
    from yobine_conformance.certifying.plan import Plan

    targets = {"--json": json, "--junit": junit, "--html": html, "--record": record}
    check_targets(targets, known_failures)
    plan = Plan(
        command=tuple(command or ()),
        venue=venue,
        date=parse_date(date),
        seed=seed,
        strict=strict,
        tick_tables=tuple(tick_tables or ()),
        only=tuple(case or ()),
        timeout=timeout,
        rules=rules,
        only_rules=tuple(rule or ()),
        required=listed(require),
        known_failures=known_failures,
        thorough=thorough,
        remote=remotes.chosen(
            tcp,
            fix,
            capabilities=listed(claim) or None,
            version=fix_version,
            sender=fix_sender,
            target=fix_target,
            symbol=fix_symbol,
            tags=remotes.tags_in(fix_tag) if fix_tag else None,
            settle=fix_settle,
        ),
    )
    # The engine is in its own process group, so we must live long enough to end it.
    exit_on_signals()
    gc.set_threshold(50_000)  # the cases last the whole run, and need not be swept so often
    with progress_bar() as progress, recording(record) as recorder:
        result = certifier.certify(plan, progress, listener=recorder.note if recorder else None)
    deliver(result, certificate_lines(result, plan.rulebook), json)
    if junit is not None:
        from yobine.reports.certificate_junit import certificate_junit

        save(junit, certificate_junit(result, plan.rulebook).encode())
    if html is not None:
        from yobine.reports.certificate_html import certificate_html

        save(html, certificate_html(result, plan.rulebook, lang).encode())
    if result.error:
        show([f"yobine: {result.error.message}"], error=True)
    raise Exit(HOLDS if result.ok else FINDING if result.verdict == "fails" else COULD_NOT_RUN)

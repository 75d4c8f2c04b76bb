"""`yobine prove`."""

from typing import Annotated

from click.exceptions import Exit

from yobine.commands.options import FINDING, HOLDS, Jobs, Json, Rules, Timeout
from yobine.commands.parameters import Option
from yobine.files.outputs import check_folder, check_targets, deliver, save, write_folder
from yobine.terminal import progress_bar
from yobine_spec.long_work import SECONDS_PER_OBLIGATION
from yobine_spec.rulebook.files import load_rulebook


def prove(
    rules: Rules = None,
    claims: Annotated[
        str | None,
        Option(
            metavar="FILE.py", help="Prove the claims in this file, which is run, and not ours."
        ),
    ] = None,
    only: Annotated[
        list[str] | None,
        Option(metavar="TEXT", help="Only claims whose name contains TEXT. Repeatable."),
    ] = None,
    timeout: Timeout = SECONDS_PER_OBLIGATION,
    jobs: Jobs = None,
    cross_check: Annotated[
        bool, Option("--cross-check", help="Have cvc5 confirm each obligation too.")
    ] = False,
    verbose: Annotated[
        bool, Option("--verbose", "-v", help="Show each claim's wording, assumptions and tables.")
    ] = False,
    json: Json = None,
    html: Annotated[
        str | None, Option(metavar="FILE", help="Also write the proofs as one HTML page.")
    ] = None,
    smt2: Annotated[
        str | None,
        Option(metavar="DIR", help="Also write each obligation as SMT-LIB, in a new folder."),
    ] = None,
) -> None:
    """Prove every theorem for every table in force."""
    from yobine.api.proving import INDEX, Proving
    from yobine.reports.proof_text import proof_lines
    from yobine_proofs.workers import Workers

    check_targets({"--json": json, "--html": html}, claims)
    if smt2 is not None:
        check_folder(smt2)
    proving = Proving(rulebook := load_rulebook(rules), claims, only or (), cross_check, timeout)
    with progress_bar() as progress:
        workers = Workers(jobs, progress)
        report = proving.report(workers)
        if smt2 is not None:
            write_folder(smt2, proving.scripts(report, workers), last=INDEX)
    if html is not None:
        from yobine.reports.proof_html import proof_html

        save(html, proof_html(report, proving.claims, rulebook).encode())
    deliver(report, proof_lines(report, verbose=verbose), json)
    raise Exit(HOLDS if report.ok else FINDING)

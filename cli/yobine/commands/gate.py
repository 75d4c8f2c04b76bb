"""`yobine gate` and `yobine diff`."""

import os
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from pathlib import Path
from typing import Annotated

from click.exceptions import Exit

from yobine.commands.options import FINDING, HOLDS, Jobs, Json, Rules, Timeout
from yobine.commands.parameters import Argument, Option
from yobine.files.outputs import STANDARD_STREAM, check_targets, deliver, save
from yobine.terminal import progress_bar, show
from yobine_spec.errors import BadFile, BadInput
from yobine_spec.long_work import SECONDS_PER_OBLIGATION
from yobine_spec.rulebook.files import load_rulebook
from yobine_spec.rulebook.folder import MANIFEST, Folder, read_folder

_Markdown = Annotated[
    str | None, Option(metavar="FILE", help="Also write Markdown, for a pull request.")
]
_Verbose = Annotated[bool, Option("--verbose", "-v", help="List every case that changes.")]


def gate(
    folders: Annotated[
        list[str] | None,
        Argument(metavar="[OLD] [NEW]", help="Two rulebooks; with --base, one or none."),
    ] = None,
    base: Annotated[
        str | None, Option(metavar="GIT_REF", help="Take the old rulebook from this commit.")
    ] = None,
    staged: Annotated[
        bool, Option("--staged", help="With --base: take the new one from git's index.")
    ] = False,
    pre_commit: Annotated[
        bool, Option("--pre-commit", help="Choose the base as the pre-commit framework means it.")
    ] = False,
    frozen_history: Annotated[
        bool, Option("--frozen-history", help="Fail an edit to days already past.")
    ] = False,
    today: Annotated[
        str | None, Option(metavar="YYYY-MM-DD", help="The last day that is past; today in Japan.")
    ] = None,
    every_era: Annotated[
        bool, Option("--every-era", help="Compare the cases in each era touched, not the latest.")
    ] = False,
    timeout: Timeout = SECONDS_PER_OBLIGATION,
    jobs: Jobs = None,
    verbose: _Verbose = False,
    json: Json = None,
    markdown: _Markdown = None,
    github: Annotated[
        bool, Option("--github", help="Also print annotations for GitHub Actions.")
    ] = False,
) -> None:
    """Judge an edit to a rulebook: what it changes, and whether the theorems still hold."""
    from yobine.api.gate import compare_cases, day_or_today
    from yobine.reports import annotations, gate_markdown, gate_text
    from yobine_proofs.gate import gatekeeper
    from yobine_proofs.gate.edit import Edit
    from yobine_proofs.workers import Workers

    check_targets({"--json": json, "--markdown": markdown})
    terms = gatekeeper.Terms(day_or_today(today), frozen_history, every_era, timeout)
    aside = json == STANDARD_STREAM
    with _annotating_bad_files(github, aside):
        old, new = _folders(folders or (), base, staged, pre_commit)
        edit = Edit(old, new)
    with progress_bar() as progress:
        report = gatekeeper.gate(edit, terms, Workers(jobs, progress), compare_cases)
    if markdown is not None:
        save(markdown, gate_markdown.of_a_gate(report).encode())
    deliver(report, gate_text.of_a_gate(report, verbose=verbose), json)
    show(annotations.of_a_gate(report, new.root) if github else (), error=aside)
    raise Exit(HOLDS if report.ok else FINDING)


def diff(
    old: Annotated[
        str,
        Argument(metavar="FROM", help="A date, venue or tick table; or some, as tokyo:2010-01-04."),
    ],
    new: Annotated[str, Argument(metavar="TO", help="Likewise.")],
    venue: Annotated[str | None, Option("--venue", metavar="VENUE", help="For both sides.")] = None,
    date: Annotated[str | None, Option(metavar="YYYY-MM-DD", help="For both sides.")] = None,
    tick_table: Annotated[
        str | None, Option(metavar="KIND", help="For both sides. Without one, all in force.")
    ] = None,
    rules: Rules = None,
    verbose: _Verbose = False,
    json: Json = None,
    markdown: _Markdown = None,
) -> None:
    """Say exactly what differs between two dates, venues or tick tables."""
    from yobine.api.gate import diff_with
    from yobine.reports import gate_markdown, gate_text
    from yobine_proofs.workers import Workers

    check_targets({"--json": json, "--markdown": markdown})
    shared = {"venue": venue, "date": date, "tick_table": tick_table}
    report = diff_with(Workers(None), load_rulebook(rules), old, new, shared)
    if markdown is not None:
        save(markdown, gate_markdown.of_a_diff(report).encode())
    deliver(report, gate_text.of_a_diff(report, verbose=verbose), json)
    raise Exit(HOLDS if report.ok else FINDING)


def _folders(
    names: Sequence[str], base: str | None, staged: bool, pre_commit: bool
) -> tuple[Folder | None, Folder]:
    from yobine.files.git_folders import Repository

    in_git = (base is not None) + pre_commit
    if not in_git and len(names) == 2 and not staged:
        return read_folder(Path(names[0])), read_folder(Path(names[1]))
    if in_git != 1 or len(names) > 1:
        raise BadInput("give two folders, OLD and NEW; or --base GIT_REF, and at most one")
    if pre_commit:
        base, staged = _as_pre_commit_means_it()
    repository = Repository(folder := Path(*names))
    if not names and not (folder / MANIFEST).is_file():
        folder = repository.only_rulebook()
    new = repository.staged(folder) if staged else read_folder(folder)
    return None if base is None else repository.at(base, folder), new


def _as_pre_commit_means_it() -> tuple[str | None, bool]:
    """In CI nothing is staged, so comparing the index with HEAD would pass whatever is there."""
    if base := os.environ.get("PRE_COMMIT_FROM_REF"):
        return base, False
    is_a_commit = "GIT_INDEX_FILE" in os.environ  # which git sets for its hook
    return ("HEAD", True) if is_a_commit else (None, False)


@contextmanager
def _annotating_bad_files(github: bool, aside: bool) -> Iterator[None]:
    from yobine.reports import annotations

    try:
        yield
    except BadFile as fault:
        show([annotations.of_a_bad_file(fault)] if github else (), error=aside)
        raise

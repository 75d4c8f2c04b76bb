"""Auditing files: dividing them into shards, and adding up what those find."""

from collections.abc import Sequence
from contextlib import ExitStack
from itertools import islice
from typing import NamedTuple

from msgspec.structs import replace

from yobine_conformance import protocol_rules
from yobine_conformance.audit.charts import MOST_CHARTS, Chart
from yobine_conformance.audit.given import Given
from yobine_conformance.audit.planning import divided, whole_of
from yobine_conformance.audit.report import AuditReport, Check, FileReport, Result, Verdict
from yobine_conformance.audit.runners import Runner
from yobine_conformance.audit.shard import Shard
from yobine_conformance.audit.tally import Tally
from yobine_conformance.audit.work import Outcome
from yobine_spec.errors import BadFile, YobineError
from yobine_spec.registry import BY_ID, Rule
from yobine_spec.rulebook.model import Rulebook


class Audit(NamedTuple):
    report: AuditReport
    charts: list[list[Chart]]
    """For each file, if they were asked for."""


def audit(
    files: Sequence[str], given: Given, rulebook: Rulebook, runner: Runner, *, plots: bool = False
) -> Audit:
    wholes: dict[int, Shard] = {}
    reports: dict[int, FileReport] = {}
    with ExitStack() as copies:
        for at, file in enumerate(files):
            try:
                wholes[at] = whole_of(file, given, rulebook, copies)
            except YobineError as error:
                reports[at] = _unread(file, error)
        totals = dict(zip(wholes, _totals(list(wholes.values()), runner), strict=True))
        reports |= {at: _file_report(files[at], wholes[at], totals[at]) for at in wholes}
        wanted = {
            at: _to_plot(wholes[at], total, reports[at])
            for at, total in totals.items()
            if plots and isinstance(total, Tally)
        }
        plotted = dict(zip(wanted, runner.run(list(wanted.values())), strict=True))
    charts = [getattr(plotted.get(at), "charts", []) for at in range(len(files))]
    return Audit(_report(rulebook, [reports[at] for at in range(len(files))]), charts)


def _report(rulebook: Rulebook, files: Sequence[FileReport]) -> AuditReport:
    verdict = min((file.verdict for file in files), key=list(Verdict).index)
    ids = dict.fromkeys(found.rule for file in files for found in file.findings if found.rule)
    rules = tuple(map(_rule, ids))
    return AuditReport(rulebook=rulebook.digest, verdict=verdict, files=tuple(files), rules=rules)


def _totals(wholes: Sequence[Shard], runner: Runner) -> list[Outcome]:
    parts = divided(wholes, runner.jobs)
    outcomes = iter(runner.run([shard for shards in parts for shard in shards]))
    return [_sum(list(islice(outcomes, len(shards)))) for shards in parts]


def _sum(outcomes: Sequence[Outcome]) -> Outcome:
    if errors := [outcome for outcome in outcomes if isinstance(outcome, YobineError)]:
        return min(errors, key=lambda error: getattr(error, "line", None) or 0)
    total, *others = (outcome for outcome in outcomes if isinstance(outcome, Tally))
    for other in others:
        if other.fingerprint != total.fingerprint:
            return YobineError("the workers did not all read the same file")
        total.merge(other)
    return total


def _unread(file: str, error: YobineError) -> FileReport:
    cause = str(error) if isinstance(error, BadFile) else f"{file}: {error}"
    return FileReport(file=file, verdict=Verdict.INCOMPLETE, error=cause)


def _file_report(file: str, whole: Shard, total: Outcome) -> FileReport:
    if isinstance(total, YobineError):
        return replace(_unread(file, total), content=whole.layout.content)
    findings, checks = tuple(total.findings()), total.counts()
    error = total.cut_short and f"{whole.name}: cut short: {total.cut_short}"
    made = (counts for check, counts in checks.items() if check is not Check.ISSUE_DAY)
    if not any(counts.conforms or counts.violation for counts in made):
        first = f". Line {findings[0].line}: {findings[0].message}" if findings else ""
        error = error or f"{whole.name}: nothing in it could be checked{first}"
    results = {result for (_, result), count in total.results.items() if count}
    verdict = Verdict.CANNOT_TELL if results or findings else Verdict.CONFORMS
    if error or Result.VIOLATION in results:
        verdict = Verdict.VIOLATION if Result.VIOLATION in results else Verdict.INCOMPLETE
    return FileReport(
        file=file,
        content=whole.layout.content,
        verdict=verdict,
        error=error,
        notes=(*whole.layout.notes, *sorted(total.notes)),
        rows=total.rows,
        skipped=total.results[None, Result.SKIPPED],
        not_covered=total.results[None, Result.NOT_COVERED],
        checks=checks,
        findings=findings,
        unlisted={result: total.unlisted[result] for result in Result if total.unlisted[result]},
    )


def _to_plot(whole: Shard, total: Tally, report: FileReport) -> Shard:
    """Which subjects have findings is known only at the end, so plots take another reading."""
    with_findings = [(found.since, found.issue) for found in report.findings if found.since]
    subjects = dict([*with_findings, *total.subjects])
    return replace(whole, plots=dict(islice(subjects.items(), MOST_CHARTS)))


def _rule(id: str) -> Rule:
    of_the_protocol = (one for one in vars(protocol_rules).values() if isinstance(one, Rule))
    return BY_ID.get(id) or next(rule for rule in of_the_protocol if rule.id == id)

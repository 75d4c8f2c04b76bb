"""The gate's and the diff's reports, for the terminal."""

from collections.abc import Iterable

from yobine.reports import gate_words as words
from yobine.reports.spans import spans_in_words
from yobine.terminal import Line, Lines, rulebook_line
from yobine_proofs.gate.results import CaseChanges, Change, DiffReport, Finding, GateReport

_CASES_SHOWN = 3


def of_a_gate(report: GateReport, *, verbose: bool) -> Lines:
    for change in report.changes:
        yield from _change(change, spans_in_words(change.spans))
    for cases in report.cases:
        yield from _cases(cases, verbose)
    for finding in sorted(report.findings, key=lambda one: one.fails):  # the worst is seen last
        yield from _finding(finding)
    if report.files and not report.changes:
        yield f"Edited: {', '.join(report.files)}"
    yield Line(words.verdict_of(report), "green" if report.ok else "red")
    yield f"{words.reproved_in(report)}; {report.solver}; new rulebook {report.new}"


def of_a_diff(report: DiffReport, *, verbose: bool) -> Lines:
    for change in report.changes:
        yield from _change(change, words.kinds_in_words(change.spans))
    for cases in report.cases:
        yield from _cases(cases, verbose)
    yield words.title_of(report)
    yield f"{report.solver}; {rulebook_line(report.rulebook)}"


def _change(change: Change, where: Iterable[str]) -> Lines:
    yield words.heading_of(change)
    yield from (f"  {line}" for line in where)
    if change.ranges:
        table = words.table_of(change.ranges)
        rows = [table.header, *table.rows]
        widths = [max(map(len, column)) for column in zip(*rows, strict=True)]
        yield from ("    " + "   ".join(map(str.ljust, row, widths)) for row in rows)
    if change.checked is False:
        yield Line("  The solver did not confirm these ranges", "red")
    yield ""


def _cases(cases: CaseChanges, verbose: bool) -> Lines:
    yield words.heading_of_cases(cases)
    for what, ids in words.case_groups(cases).items():
        shown = ids if verbose else ids[:_CASES_SHOWN]
        yield f"  {what}{'' if shown == ids else ', such as'}"
        yield from (f"    {id}" for id in shown)
    yield from (f"  {line}" for line in words.left_out_of(cases))
    yield ""


def _finding(finding: Finding) -> Lines:
    level = "Failure" if finding.fails else "Warning"
    yield Line(f"{level}: {finding.message}", "red" if finding.fails else "yellow")
    if example := finding.counterexample:
        yield f"  smallest counterexample: {example.in_words}"
        yield from (f"    {line}" for line in example.working)
    yield from (f"  at {words.place_in_words(place)}" for place in finding.blame)
    yield from (f"  with {words.place_in_words(place)}" for place in finding.also_read)
    yield from (f"  {line}" for line in spans_in_words(finding.spans))
    yield ""

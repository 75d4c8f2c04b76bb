"""An audit, for the terminal."""

from collections.abc import Iterator, Mapping
from textwrap import wrap

from yobine.reports import audit_words as words
from yobine.reports.ladder import rung_lines
from yobine.terminal import Line, Lines, Tone, count, rulebook_line
from yobine_conformance.audit.report import (
    AuditReport,
    Divergence,
    FileReport,
    Finding,
    Result,
    Verdict,
)
from yobine_spec.registry import Rule

_MOST_OF_A_RESULT = 10
_WIDTH = 100
_TONES: Mapping[str, Tone] = {
    Verdict.VIOLATION: "red",
    Verdict.INCOMPLETE: "red",
    Verdict.CANNOT_TELL: "yellow",
    Verdict.CONFORMS: "green",
}


def audit_lines(report: AuditReport) -> Lines:
    rules = {rule.id: rule for rule in report.rules}
    for file in report.files:
        yield from _file_lines(file, rules)
        yield ""
    yield rulebook_line(report.rulebook)
    yield Line(words.headline(report), _TONES[report.verdict])


def _file_lines(file: FileReport, rules: Mapping[str, Rule]) -> Lines:
    yield f"{file.file}: {words.extent(file)}"
    yield from (f"  {note}" for note in file.notes)
    if file.checks:
        yield f"  {'':15}{'conforms':>13}{'violation':>13}{'cannot tell':>13}"
    for check, counts in file.checks.items():
        figures = counts.conforms, counts.violation, counts.cannot_tell
        yield f"  {words.CHECKS[check]:15}" + "".join(f"{figure:13,}" for figure in figures)
    for result in Result:
        shown = [one for one in file.findings if one.result is result][:_MOST_OF_A_RESULT]
        for finding in shown:
            yield from _finding_lines(finding, rules)
        if more := words.listed(file, result) - len(shown):
            kept = "--max-findings keeps them" if result in file.unlisted else "--csv lists them"
            yield f"  {words.RESULTS[result]}: {more:,} more; {kept}"
    if file.error:
        yield Line(f"  Incomplete: {file.error}", "red")


def _finding_lines(finding: Finding, rules: Mapping[str, Rule]) -> Lines:
    where = f"  {words.RESULTS[finding.result]}, line {finding.line}"
    if finding.result is Result.SKIPPED:
        yield f"{where}: {finding.message}"
        return
    yield Line(f"{where}: {words.place(finding)}", _TONES.get(finding.result))
    yield from _paragraph(f"{finding.message}.")
    if breadth := words.breadth(finding):
        yield from _paragraph(f"{breadth}.")
    if finding.missing:
        yield from _paragraph(f"Missing: {finding.missing.removesuffix('.')}.")
    elif rule := rules.get(finding.rule or ""):
        yield from _paragraph(f"Breaks {rule.id} ({rule.evidence}): {rule.statement}")
        yield from (f"      {source}" for source in rule.sources)
    if finding.divergence and finding.result is Result.VIOLATION:
        yield from (f"    {line}" for line in _divergence_lines(finding.divergence))


def _divergence_lines(divergence: Divergence) -> Iterator[str]:
    for label, texts in words.sides_of(divergence):
        yield from (f"{label * (at == 0):10}{text}" for at, text in enumerate(texts))
    yield "The book before it:"
    yield from (f"  {line}" for line in rung_lines(words.book_rungs(divergence)))
    if divergence.orders_left_out:
        yield f"  and {count(divergence.orders_left_out, 'order')} further back"


def _paragraph(text: str) -> list[str]:
    options = {"break_long_words": False, "break_on_hyphens": False, "replace_whitespace": False}
    return [f"    {line}" for line in wrap(text, _WIDTH - 4, **options)]  # type: ignore[arg-type]

"""The gate's and the diff's reports as Markdown, for a pull request."""

import re
from collections.abc import Iterable, Iterator

from yobine.reports import gate_words as words
from yobine.reports.spans import spans_in_words
from yobine.terminal import as_text
from yobine_proofs.gate.results import CaseChanges, Change, DiffReport, Finding, GateReport

# GitHub takes a comment of 65,536 characters at most. The JSON report has every case.
_CASES_SHOWN = 20
_MOST_CHARACTERS = 60_000

_MARKUP = re.compile(r"[\\`*\[\]<>|~#&$!]|(?<![^\W_])_|_(?![^\W_])")
# What GitHub makes a mention, an issue number, an emoji or a link of, escaped or not.
_LINKED = re.compile(r"(@|#|:(?=//|[\w+-]+:)|(?<=www)\.)", re.IGNORECASE)


def of_a_gate(report: GateReport) -> str:
    blocks = [f"## yobine gate: {words.verdict_of(report)}", f"{words.reproved_in(report)}."]
    for fails, heading in ((True, "Failures"), (False, "Warnings")):
        if found := [one for one in report.findings if one.fails is fails]:
            blocks += [f"### {heading}", *(block for one in found for block in _finding(one))]
    blocks += ["### What changes"] if report.changes else []
    for change in report.changes:
        blocks += _change(change, spans_in_words(change.spans))
    blocks += (block for cases in report.cases for block in _cases(cases))
    edited = f"Edited: {_text(', '.join(report.files) or 'nothing')}."
    return _page(blocks, f"{edited} {report.solver}; new rulebook `{report.new}`.")


def of_a_diff(report: DiffReport) -> str:
    blocks = [f"## {_text(words.title_of(report))}"]
    for change in report.changes:
        blocks += _change(change, words.kinds_in_words(change.spans))
    blocks += (block for cases in report.cases for block in _cases(cases))
    return _page(blocks, f"{report.solver}; rulebook `{report.rulebook}`.")


def _page(blocks: Iterable[str], footer: str) -> str:
    page = ""
    for block in filter(None, blocks):
        if len(page) + len(block) > _MOST_CHARACTERS:
            return f"{page}**Cut short here.** The JSON report has the rest.\n"
        page += f"{block}\n\n"
    return f"{page}{footer}\n"


def _finding(finding: Finding) -> Iterator[str]:
    yield f"**{_text(finding.message)}**"
    yield _list(
        [
            *words.counterexample_of(finding),
            *(f"At {words.place_in_words(place)}" for place in finding.blame),
            *(f"With {words.place_in_words(place)}" for place in finding.also_read),
            *spans_in_words(finding.spans),
        ]
    )


def _change(change: Change, where: Iterable[str]) -> Iterator[str]:
    yield f"**{_text(words.heading_of(change))}**"
    yield _list(where)
    if change.ranges:
        header, rows = words.table_of(change.ranges)
        lines = (map(_text, row) for row in (header, ["---"] * len(header), *rows))
        yield "\n".join(f"| {' | '.join(cells)} |" for cells in lines)
    if change.checked is False:
        yield "**The solver did not confirm these ranges.**"


def _cases(cases: CaseChanges) -> Iterator[str]:
    yield f"**{_text(words.heading_of_cases(cases))}**"
    for what, ids in words.case_groups(cases).items():
        more = [f"and {len(ids) - _CASES_SHOWN:,} more"] if len(ids) > _CASES_SHOWN else []
        listed = _list([*ids[:_CASES_SHOWN], *more])
        yield f"<details><summary>{what}</summary>\n\n{listed}\n\n</details>"
    yield from map(_text, words.left_out_of(cases))


def _list(items: Iterable[str]) -> str:
    return "\n".join(f"- {_text(item)}" for item in items)


def _text(text: str) -> str:
    escaped = _MARKUP.sub(r"\\\g<0>", as_text(text).replace(" -> ", " → "))
    return _LINKED.sub(r"\1<!---->", escaped)

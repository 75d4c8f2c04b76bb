"""The gate's findings as workflow commands, which GitHub Actions shows beside the lines."""

import os
from collections.abc import Iterator
from pathlib import Path

from yobine.reports import gate_words as words
from yobine.reports.spans import spans_in_words
from yobine_proofs.gate.results import GateReport
from yobine_spec.errors import BadFile


def of_a_gate(report: GateReport, root: Path) -> Iterator[str]:
    """Failures come first, since GitHub shows only the first few of each level."""
    for finding in report.findings:
        lines = [finding.message, *words.counterexample_of(finding), *spans_in_words(finding.spans)]
        level, title = "error" if finding.fails else "warning", finding.theorem or finding.code
        if not finding.blame:
            yield _command(level, title, lines)
        for place in finding.blame:
            yield _command(level, title, lines, root / place.file, place.line)
    for change in report.changes:
        rows = words.table_of(change.ranges).rows if change.ranges else ()
        lines = [words.heading_of(change), *("; ".join(row) for row in rows)]
        for place in change.places[:1]:
            yield _command("notice", change.subject, lines, root / place.file, place.line)


def of_a_bad_file(fault: BadFile) -> str:
    return _command("error", "bad input", [fault.cause], Path(fault.path), fault.line)


def _command(
    level: str, title: str, lines: list[str], file: Path | None = None, line: int | None = None
) -> str:
    path = file and os.path.relpath(file, os.environ.get("GITHUB_WORKSPACE") or os.curdir)
    given = {"file": path, "line": line, "title": f"yobine {title}"}
    properties = ",".join(f"{key}={_property(str(one))}" for key, one in given.items() if one)
    return f"::{level} {properties}::{_data(chr(10).join(lines))}"


def _data(text: str) -> str:
    return text.replace("%", "%25").replace("\r", "%0D").replace("\n", "%0A")


def _property(text: str) -> str:
    return _data(text).replace(":", "%3A").replace(",", "%2C")

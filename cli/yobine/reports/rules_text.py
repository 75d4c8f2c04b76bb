"""The account, for the terminal."""

import shlex
from collections.abc import Iterable, Iterator, Mapping, Sequence

from yobine.terminal import cited, count, rulebook_line
from yobine_conformance.account.entries import Cases, ClauseEntry, Notice, RuleEntry
from yobine_conformance.account.in_force import InForce


def list_lines(entries: Sequence[RuleEntry], digest: str) -> Iterator[str]:
    wide = max((len(entry.id) for entry in entries), default=0)
    yield f"{'Rule':<{wide}}  Evidence  Theorems  Cases  Statement"
    for entry in entries:
        counts = f"{len(entry.theorems):>8}  {_case_count(entry):>5}"
        yield f"{entry.id:<{wide}}  {entry.evidence:<8}  {counts}  {entry.statement}"
    proved = sum(bool(entry.theorems) for entry in entries)
    tested = sum(bool(_case_count(entry)) for entry in entries)
    yield ""
    yield f"{count(len(entries), 'rule')}: {proved} with a theorem, {tested} with a case"
    yield rulebook_line(digest)


def notice_lines(
    notices: Sequence[Notice], entries: Iterable[RuleEntry], digest: str
) -> Iterator[str]:
    by_id = {entry.id: entry for entry in entries}
    for notice in notices:
        yield f"{notice.key}: {notice.source.clause(None)}"
        for clause in notice.clauses:
            yield ""
            yield from _clause(clause, by_id)
        yield ""
    clauses = [clause for notice in notices for clause in notice.clauses]
    ruled = sum(bool(clause.rules) for clause in clauses)
    unruled = len(clauses) - ruled
    yield f"{count(len(clauses), 'clause')}: {ruled} with rules, {unruled} with only a reason"
    yield rulebook_line(digest)


def rule_lines(entry: RuleEntry, digest: str) -> Iterator[str]:
    yield f"{entry.id} ({entry.evidence}): {entry.statement}"
    sections: dict[str, Iterable[str]] = {
        "Sources": cited(entry.sources, ""),
        "In force": (line for venue in entry.in_force for line in _in_force(venue)),
        "Predicate": (entry.predicate or "").splitlines(),
        "Clauses": (f"{it.notice}, {it.at}: {it.says}" for it in entry.clauses),
        "Theorems": (f"{it.name} ({it.reach}): {it.statement}" for it in entry.theorems),
        "Cases": map(_cases, entry.cases),
    }
    for heading, lines in sections.items():
        yield from ("", heading)
        yield from (f"  {line}" for line in list(lines) or ["none"])
    yield from ("", rulebook_line(digest))


def _clause(clause: ClauseEntry, by_id: Mapping[str, RuleEntry]) -> Iterator[str]:
    yield f"{clause.at}: {clause.says}"
    for entry in (by_id[id] for id in clause.rules):
        yield f"  rule {entry.id} ({entry.evidence})"
        yield from (f"    theorem {theorem.name}" for theorem in entry.theorems)
        yield from (f"    {_cases(cases)}" for cases in entry.cases)
    for fact in clause.facts:
        yield f"  fact {fact.name}, at {fact.venue} from {fact.since}: {fact.says}"
    if clause.unchecked:
        extent = "in part not checked" if clause.rules else "not checked"
        yield f"  {extent} ({clause.unchecked}): {clause.why}"


def _in_force(at: InForce) -> Iterator[str]:
    yield f"{at.venue:<8} {', '.join(f'{s.first_day} to {s.last_day}' for s in at.spans)}"
    for heading, entries in at.lists.items():
        for basis in entries:
            yield f"  {heading} from {basis.since} ({basis.provenance.evidence}): {basis.value}"


def _cases(cases: Cases) -> str:
    """In the words that `yobine certify` takes."""
    words = ["--venue", cases.venue, "--date", str(cases.date)]
    words += [word for pattern in cases.patterns for word in ("--case", pattern)]
    return f"{count(len(cases.ids), 'case')}: {shlex.join(words)}"


def _case_count(entry: RuleEntry) -> int:
    return sum(len(cases.ids) for cases in entry.cases)

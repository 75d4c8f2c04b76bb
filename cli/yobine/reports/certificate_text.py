"""A certificate, for the terminal."""

from collections.abc import Iterable, Iterator, Sequence
from textwrap import wrap

from yobine.reports.case_ladder import case_ladder
from yobine.reports.exhibit import Sent, both_replies, cut, script_rows
from yobine.reports.ladder import rung_lines
from yobine.reports.language import english
from yobine.terminal import Line, Lines, Tone, as_text, cited, count, rulebook_line
from yobine_conformance.certifying.certificate import (
    Breakdown,
    CapabilityResult,
    Certificate,
    Finding,
    Liberty,
    Objection,
    Status,
    Verdict,
)
from yobine_spec.rulebook.model import Rulebook

_TONES: dict[str, Tone] = {Status.PASSED: "green", Status.FAILED: "red"}
_FREEDOMS = {"pairing": "who meets whom in an auction", "reason": "which valid reason it gives"}
_WIDTH = 100


def certificate_lines(certificate: Certificate, rulebook: Rulebook) -> Lines:
    """The verdict is first, and also last, since the end is what stays on the screen."""
    yield verdict_line(certificate)
    yield from scope_lines(certificate)
    yield from _paragraph(_capabilities(certificate.capabilities))
    for finding in certificate.findings:
        yield from _paragraph(finding_lines(finding, rulebook))
    for finding in certificate.known:
        yield from _paragraph(_known(finding))
    for finding in certificate.readings:
        yield from _paragraph(reading_lines(finding, rulebook))
    yield from _paragraph(map(_liberty, certificate.liberties))
    yield from _paragraph(map(objection_line, certificate.objections))
    if certificate.error:
        yield from _paragraph(breakdown_lines(certificate.error))
    yield from _paragraph([verdict_line(certificate)])


def plain(lines: Iterable[Line | str]) -> str:
    """For another program to show: no colour, and no control characters but the line ends."""
    return "\n".join(as_text(one if isinstance(one, str) else one.text).rstrip() for one in lines)


def verdict_line(certificate: Certificate) -> Line:
    match certificate.verdict:
        case Verdict.FAILS:
            causes = [*_ids(certificate.findings), *map(_cause, certificate.objections)]
            stopped = "; the run was also cut short" if certificate.error else ""
            return Line(f"FAILS on {', '.join(dict.fromkeys(causes))}{stopped}", "red")
        case Verdict.INCOMPLETE:
            return Line("NOT CERTIFIED: the run could not be completed", "red")
        case Verdict.KNOWN_FAILURES:
            rules = ", ".join(_ids(certificate.known))
            return Line(f"NOT CERTIFIED: it fails, as was known, on {rules}", "yellow")
        case Verdict.PARTIAL:
            return Line("The selected cases pass. Only a run of every case certifies.", "yellow")
    passed = _having(Status.PASSED, certificate.capabilities)
    unchecked = _having(Status.NOT_CHECKED, certificate.capabilities)
    scope = f"for {', '.join(certificate.tick_tables)} ticks"
    caveat = f"; claimed but not checked: {unchecked}" if unchecked else ""
    return Line(f"CONFORMS in {passed} ({scope}){caveat}", "green")


def scope_lines(certificate: Certificate) -> Lines:
    engine = certificate.engine
    name = f"{engine.name} {engine.version}".strip() if engine else "An engine that did not answer"
    at = f" at {certificate.address}" if certificate.address else ""
    yield f"{cut(name)}{at}, against the rules of {certificate.venue} on {certificate.date}"
    rounds = f", and {count(certificate.rounds - 1, 'further round')}" * (certificate.rounds > 1)
    seed = f"seed {certificate.seed}{rounds}{'; readings count' * certificate.strict}"
    yield f"tick tables: {', '.join(certificate.tick_tables)}; {seed}"
    yield rulebook_line(certificate.rulebook)
    if certificate.selected:
        yield f"selected: {cut(', '.join(certificate.selected))}"
    if certificate.required:
        yield f"required: {', '.join(certificate.required)}"
    for basis in certificate.assumed:
        yield f"assumed: {basis.subject} {basis.value} from {basis.since}. {basis.provenance.note}"


def finding_lines(finding: Finding, rulebook: Rulebook) -> Lines:
    return _departure(finding, rulebook, "Breaks", "red")


def reading_lines(finding: Finding, rulebook: Rulebook) -> Lines:
    return _departure(finding, rulebook, "Differs, without failing, on", "yellow")


def objection_line(objection: Objection) -> Line:
    lead = "Required, but" if objection.code == "required" else "Known failures:"
    return Line(f"{lead} {objection.message}", "red")


def breakdown_lines(error: Breakdown) -> Lines:
    yield Line(f"Stopped ({error.code}): {error.message}", "red")
    if error.case:
        yield f"  case {error.case}:"
        yield from _script(script_rows(error.script, (), error.case, english))
    if error.stderr:
        yield "  the engine's standard error ends:"
        yield from (f"    | {cut(line.expandtabs(4))}" for line in error.stderr)
    if error.rerun:
        yield f"  rerun: {error.rerun}"


def _paragraph(lines: Iterable[Line | str]) -> list[Line | str]:
    return ["", *body] if (body := list(lines)) else []


def _ids(findings: Sequence[Finding]) -> list[str]:
    return [finding.rule.id for finding in findings]


def _cause(objection: Objection) -> str:
    is_required = objection.code == "required"
    return f"--require {objection.subject}" if is_required else "its list of known failures"


def _having(status: Status, results: Sequence[CapabilityResult]) -> str:
    return ", ".join(cut(one.name) for one in results if one.status is status)


def _capabilities(results: Sequence[CapabilityResult]) -> Lines:
    yield from (_capability(one) for one in results if one.status is not Status.NOT_CLAIMED)
    unclaimed = _having(Status.NOT_CLAIMED, results)
    yield from wrap(unclaimed, _WIDTH, initial_indent="  not claimed: ", subsequent_indent="    ")


def _capability(result: CapabilityResult) -> Line:
    failed = f"{result.cases_failed:,} of " if result.cases_failed else ""
    cases = f"{failed}{count(result.cases_run, 'case')}" * bool(result.cases_run)
    detail = "; ".join(filter(None, (cases, result.note)))
    status = result.status.replace("_", " ")
    return Line(f"  {cut(result.name):<14} {status:<12} {detail}", _TONES.get(result.status))


def _departure(finding: Finding, rulebook: Rulebook, verb: str, tone: Tone) -> Lines:
    rule = finding.rule
    yield Line(f"{verb} {rule.id} ({rule.evidence}): {rule.statement}", tone)
    yield from cited(rule.sources, "  ")
    others = f", the smallest of {len(finding.cases):,}" if len(finding.cases) > 1 else ""
    yield f"  case {finding.case}{others}:"
    yield from _script(script_rows(finding.script, finding.agreed, finding.case, english))
    rungs = case_ladder(finding, rulebook, english)
    if any(lot.role != "arriving" for rung in rungs for lot in (*rung.sell, *rung.buy)):
        yield from _labelled("book", rung_lines(rungs))
    for label, reply in zip(("expected", "received"), both_replies(finding, english), strict=True):
        yield from _labelled(label, (said.text for said in reply))
    yield f"  rerun: {finding.rerun}"


def _known(finding: Finding) -> Lines:
    rule, cases = finding.rule, count(len(finding.cases), "case")
    yield Line(f"Breaks {rule.id}, as was known, in {cases}: {rule.statement}", "yellow")
    yield f"  rerun: {finding.rerun}"


def _liberty(liberty: Liberty) -> str:
    where = f"{count(len(liberty.cases), 'case')}, such as {liberty.cases[0]}"
    return f"Differs, as it may, in {_FREEDOMS[liberty.kind]}: {where}"


def _labelled(label: str, texts: Iterable[str]) -> Iterator[str]:
    return (f"  {'' if index else label:<9} {text}" for index, text in enumerate(texts))


def _script(rows: Iterable[Sent]) -> Iterator[str]:
    for row in rows:
        time = "" if row.time is None else f"{row.time:<16}"
        outcome = f"  -> {cut('; '.join(row.events))}" if row.events else ""
        yield f"    {time}{row.op:<7} {row.text}{outcome}"
        yield from (f"{'':<12}{text}" for text in row.items)

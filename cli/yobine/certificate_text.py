"""A certificate, for the terminal."""

from collections.abc import Sequence
from itertools import zip_longest

from yobine.message_text import event_text, item_texts, reply_texts, request_text
from yobine.terminal import Line, Lines, Tone, cited, count, rulebook_line
from yobine_conformance.certificate import (
    Breakdown,
    CapabilityResult,
    Certificate,
    Finding,
    Status,
    Verdict,
)
from yobine_conformance.replies import Malformed, shaped_reply
from yobine_conformance.steps import WHOLE_DAY
from yobine_spec.messages import (
    Accepted,
    Amended,
    Cancelled,
    Events,
    Reply,
    Request,
)

_TONES: dict[str, Tone] = {Status.PASSED: "green", Status.FAILED: "red"}
_MOST_CHARACTERS = 400
_MOST_EVENTS = 50
_SHOWN_IN_FULL = {
    *WHOLE_DAY,
    "short_selling",
    "window",
    "market_making",
    "order_views",
    "maker_controls",
}


def certificate_lines(certificate: Certificate) -> Lines:
    engine = certificate.engine
    name = f"{engine.name} {engine.version}".strip() if engine else "An engine that did not answer"
    yield f"{_cut(name)}, against the rules of {certificate.venue} on {certificate.date}"
    strict = "; readings count" if certificate.strict else ""
    yield f"tick tables: {', '.join(certificate.tick_tables)}; seed {certificate.seed}{strict}"
    yield rulebook_line(certificate.rulebook)
    for basis in certificate.assumed:
        yield f"assumed: {basis.subject} {basis.value} from {basis.since}. {basis.provenance.note}"
    yield ""
    yield from map(_capability, certificate.capabilities)
    for finding in certificate.findings:
        yield from _finding(finding, "Breaks", "red")
    for finding in certificate.readings:
        yield from _finding(finding, "Differs, without failing, on", "yellow")
    if certificate.error:
        yield from _breakdown(certificate.error)
    yield ""
    yield _verdict(certificate)


def _capability(result: CapabilityResult) -> Line:
    failed = f"{result.cases_failed:,} of " if result.cases_failed else ""
    detail = result.note or (f"{failed}{count(result.cases_run, 'case')}" * bool(result.cases_run))
    status = result.status.replace("_", " ")
    return Line(f"  {_cut(result.name):<14} {status:<12} {detail}", _TONES.get(result.status))


def _verdict(certificate: Certificate) -> Line:
    if certificate.verdict is Verdict.FAILS:
        return Line(f"FAILS on {', '.join(f.rule.id for f in certificate.findings)}", "red")
    if certificate.verdict is Verdict.INCOMPLETE:
        return Line("NOT CERTIFIED: the run could not be completed", "red")
    if certificate.verdict is Verdict.PARTIAL:
        return Line("The selected cases pass. Only a run of every case certifies.", "yellow")
    passed, unchecked = (
        ", ".join(_cut(one.name) for one in certificate.capabilities if one.status is status)
        for status in (Status.PASSED, Status.NOT_CHECKED)
    )
    scope = f"for {', '.join(certificate.tick_tables)} ticks"
    caveat = f"; claimed but not checked: {unchecked}" if unchecked else ""
    return Line(f"CONFORMS in {passed} ({scope}){caveat}", "green")


def _finding(finding: Finding, verb: str, tone: Tone) -> Lines:
    rule, line = finding.rule, bytes(finding.received)
    yield ""
    yield Line(f"{verb} {rule.id} ({rule.evidence}): {rule.statement}", tone)
    yield from cited(rule.sources, "  ")
    others = f", the smallest of {len(finding.cases):,}" if len(finding.cases) > 1 else ""
    yield f"  case {finding.case}{others}:"
    yield from _script(finding.script, finding.agreed, finding.case)
    yield from _labelled("expected", reply_texts(finding.expected))
    try:
        yield from _labelled("received", reply_texts(shaped_reply(line, like=finding.expected)))
    except Malformed as cause:
        yield from _labelled("received", [line.decode(), f"which is malformed: {cause}"])
    yield f"  rerun: {finding.rerun}"


def _breakdown(error: Breakdown) -> Lines:
    yield ""
    yield Line(f"Stopped ({error.code}): {error.message}", "red")
    if error.case:
        yield f"  case {error.case}:"
        yield from _script(error.script, (), error.case)
    if error.stderr:
        yield "  the engine's standard error ends:"
        yield from (f"    | {_cut(line)}" for line in error.stderr)
    if error.rerun:
        yield f"  rerun: {error.rerun}"


def _labelled(label: str, texts: Sequence[str]) -> Lines:
    for index, text in enumerate(texts[:_MOST_EVENTS]):
        yield f"  {'' if index else label:<9} {_cut(text)}"
    if len(texts) > _MOST_EVENTS:
        yield f"{'':<12}and {len(texts) - _MOST_EVENTS:,} more"


def _cut(text: str) -> str:
    return text if len(text) <= _MOST_CHARACTERS else f"{text[:_MOST_CHARACTERS]}..."


def _script(script: Sequence[Request], replies: Sequence[Reply], case: str) -> Lines:
    """The requests, each with any events that the reader needs to follow the book."""
    in_full = case.partition("/")[0] in _SHOWN_IN_FULL
    for request, reply in zip_longest(script, replies):
        events = reply.events if isinstance(reply, Events) else ()
        notable = [e for e in events if not isinstance(e, Accepted | Cancelled | Amended)]
        outcome = f"  -> {_cut('; '.join(map(event_text, notable)))}" if notable else ""
        time = f"{getattr(request, 'time', None) or '':<16}" if in_full else ""
        yield f"    {time}{request.op:<7} {request_text(request, in_full=in_full)}{outcome}"
        yield from (f"{'':<12}{text}" for text in item_texts(request))

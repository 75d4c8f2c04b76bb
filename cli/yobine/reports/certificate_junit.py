"""A certificate as JUnit XML: one test for each rule, so that one fault is one failure."""

from collections.abc import Iterator, Sequence
from typing import Literal, NamedTuple
from xml.etree import ElementTree as ET

from yobine.reports.certificate_text import (
    breakdown_lines,
    finding_lines,
    objection_line,
    plain,
    reading_lines,
    scope_lines,
    verdict_line,
)
from yobine.reports.exhibit import cut
from yobine.terminal import as_text, count
from yobine_conformance.certifying.certificate import (
    CapabilityResult,
    Certificate,
    Finding,
    RuleResult,
    Standing,
    Status,
    Verdict,
)
from yobine_spec.rulebook.model import Rulebook

_Kind = Literal["failure", "error", "skipped"]
_TOTALS: dict[str, _Kind] = {"failures": "failure", "errors": "error", "skipped": "skipped"}


class _Test(NamedTuple):
    group: str
    name: str
    kind: _Kind | None = None
    """None for a pass."""
    code: str = ""
    message: str = ""
    text: str = ""


def certificate_junit(certificate: Certificate, rulebook: Rulebook) -> str:
    """The rulebook is the run's, which the books of its failures are drawn by."""
    tests = [
        *_of_the_run(certificate),
        *map(_of_a_capability, certificate.capabilities),
        *(_of_a_rule(result, certificate, rulebook) for result in certificate.rules),
    ]
    totals = {total: sum(test.kind == kind for test in tests) for total, kind in _TOTALS.items()}
    # Some readers need a time, and a certificate has none: a seed repeats it exactly.
    totals |= {"tests": len(tests), "time": 0}
    name = f"yobine.{certificate.venue}.{certificate.date}"
    root = _element(None, "testsuites", name="yobine", **totals)
    suite = _element(root, "testsuite", name=name, **totals)
    properties = _element(suite, "properties")
    for key, value in _properties(certificate).items():
        _element(properties, "property", name=key, value=value)
    for test in tests:
        _add(suite, f"{name}.{test.group}", test)
    summary = plain([verdict_line(certificate), *scope_lines(certificate)])
    _element(suite, "system-out").text = summary
    ET.indent(root)
    return f'<?xml version="1.0" encoding="UTF-8"?>\n{ET.tostring(root, encoding="unicode")}\n'


def _properties(certificate: Certificate) -> dict[str, object]:
    engine = certificate.engine
    scope = "verdict", "venue", "date", "rulebook", "seed", "yobine"
    named = {"engine": cut(f"{engine.name} {engine.version}".strip()) if engine else ""}
    return named | {field: getattr(certificate, field) for field in scope}


def _of_the_run(certificate: Certificate) -> Iterator[_Test]:
    """A failing verdict is counted under its causes, and is not a failure of its own."""
    if error := certificate.error:
        text = plain(breakdown_lines(error))
        yield _Test("run", "verdict", "error", error.code, error.message, text)
    elif certificate.verdict is Verdict.CONFORMS:
        yield _Test("run", "verdict")
    else:
        kind: _Kind = "error" if certificate.verdict is Verdict.INCOMPLETE else "skipped"
        yield _Test("run", "verdict", kind, certificate.verdict, verdict_line(certificate).text)
    for one in certificate.objections:
        text = plain([objection_line(one)])
        yield _Test("run", f"{one.code} {one.subject}", "failure", one.code, one.message, text)


def _of_a_capability(result: CapabilityResult) -> _Test:
    run = count(result.cases_run, "case")
    why = {
        Status.FAILED: f"{result.cases_failed:,} of {run} failed: they are counted by rule",
        Status.PARTIAL: f"checked only in part, in {run}",
        Status.NOT_CHECKED: f"not checked: {result.note}",
        Status.NOT_CLAIMED: "not claimed",
    }
    if result.status is Status.PASSED:
        return _Test("capabilities", result.name, text=result.note or "")
    return _Test("capabilities", cut(result.name), "skipped", message=why[result.status])


def _of_a_rule(result: RuleResult, certificate: Certificate, rulebook: Rulebook) -> _Test:
    rule, test = result.rule, _Test("rules", result.rule.id)
    if result.status is Standing.PASSED:
        return test
    departures: list[tuple[Sequence[Finding], _Kind, str]] = [
        (certificate.findings, "failure", "Breaks"),
        (certificate.known, "skipped", "Known to break"),
        (certificate.readings, "skipped", "Differs on the reading"),
    ]
    for findings, kind, lead in departures:
        for found in (one for one in findings if one.rule.id == rule.id):
            lines = reading_lines if found in certificate.readings else finding_lines
            message, text = f"{lead} {rule.id}: {rule.statement}", plain(lines(found, rulebook))
            return _Test("rules", rule.id, kind, rule.id, message, text)
    part = f"tested only in part: {count(result.cases_passed, 'case')} passed and none failed"
    part += f"; {result.cases - result.cases_passed:,} more did not run, or did not count"
    return test._replace(kind="skipped", message=part if result.cases_passed else "not tested")


def _add(suite: ET.Element, classname: str, test: _Test) -> None:
    case = _element(suite, "testcase", classname=classname, name=test.name, time=0)
    if test.kind in ("failure", "error"):
        _element(case, test.kind, type=test.code, message=test.message).text = test.text
        return
    if test.kind:  # a skip has no type or text in the usual schemas
        _element(case, test.kind, message=test.message)
    if test.text:
        _element(case, "system-out").text = test.text


def _element(parent: ET.Element | None, tag: str, **attributes: object) -> ET.Element:
    """XML cannot hold most control characters even as entities, so they are spelt out."""
    spelt = {name: as_text(str(value)) for name, value in attributes.items()}
    return ET.Element(tag, spelt) if parent is None else ET.SubElement(parent, tag, spelt)

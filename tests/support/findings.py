"""Looking at an audit's report of one file."""


def violations(report):
    return [(one.line, one.rule) for one in report.findings if one.result == "violation"]


def untold(report):
    return [one for one in report.findings if one.result == "cannot_tell"]


def skipped(report):
    return [one.line for one in report.findings if one.result == "skipped"]


def counts(report, check):
    found = report.checks[check]
    return found.conforms, found.violation, found.cannot_tell

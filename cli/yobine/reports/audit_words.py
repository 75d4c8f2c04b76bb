"""The words that an audit's text and its page share."""

from collections import defaultdict
from collections.abc import Iterator
from decimal import Decimal

from yobine.reports.case_ladder import Lot, Rung
from yobine.reports.message_text import event_text, quote_name, request_text
from yobine.terminal import count
from yobine_conformance.audit.report import (
    AuditReport,
    Check,
    Content,
    Divergence,
    FileReport,
    Finding,
    Result,
    Verdict,
)
from yobine_spec.orders import Side

CONTENTS = {
    Content.DAILY_PRICES: "daily prices",
    Content.TIME_AND_SALES: "time and sales",
    Content.ORDER_LOG: "order log",
}
CHECKS = {
    Check.BUSINESS_DAY: "business days",
    Check.HOURS: "trading hours",
    Check.TICK: "tick",
    Check.LOT: "lot",
    Check.BAND: "price band",
    Check.FLAGS: "limit flags",
    Check.STEP: "step",
    Check.REPLAY: "events replayed",
    Check.ISSUE_DAY: "issue-days",
}
RESULTS = {
    Result.VIOLATION: "Violation",
    Result.CANNOT_TELL: "Cannot tell",
    Result.NOT_COVERED: "Not covered",
    Result.SKIPPED: "Skipped",
}


def headline(report: AuditReport) -> str:
    if report.verdict is Verdict.VIOLATION:
        violations = sum(listed(file, Result.VIOLATION) for file in report.files)
        unfinished = any(file.error for file in report.files)
        return count(violations, "violation") + ", and the audit is not complete" * unfinished
    return {
        Verdict.INCOMPLETE: "Incomplete: not every file could be checked to its end",
        Verdict.CANNOT_TELL: "No violation found, but some of it cannot be told from these files",
        Verdict.CONFORMS: "Conforms, in every check listed",
    }[report.verdict]


def listed(file: FileReport, result: Result) -> int:
    """With those that there was no room for."""
    return sum(one.result is result for one in file.findings) + file.unlisted.get(result, 0)


def extent(file: FileReport) -> str:
    if file.content is None:
        return "not read"
    unit = "event" if file.content is Content.ORDER_LOG else "row"
    left_out = (file.not_covered, "not covered"), (file.skipped, "skipped")
    parts = [count(file.rows, unit)] * bool(file.rows) + [
        f"{n:,} {why}" for n, why in left_out if n
    ]
    return ", ".join([CONTENTS[file.content], *parts])


def place(finding: Finding) -> str:
    """Its issue and moment."""
    parts = finding.issue, finding.date, finding.time
    return " ".join(str(part) for part in parts if part)


def breadth(finding: Finding) -> str:
    """For one that is said once."""
    last = f", the last at line {finding.last_line}" if finding.last_line else ""
    return f"Said once for {count(finding.rows, 'row')}{last}" if finding.rows > 1 else ""


def sides_of(divergence: Divergence) -> Iterator[tuple[str, list[str]]]:
    request = divergence.request
    yield (
        "request",
        [
            f"{request.op} {request_text(request, in_full=True)}".strip()
            + f" (line {divergence.request_line})"
        ],
    )
    for label, events in (("expected", divergence.expected), ("logged", divergence.logged)):
        yield label, [event_text(event) for event in events] or ["nothing"]


def book_rungs(divergence: Divergence) -> list[Rung]:
    """Market orders, then the highest price first."""
    book = divergence.book
    rungs: dict[Decimal | None, Rung] = defaultdict(Rung)
    for order in book.book:
        side = rungs[order.price].sell if order.side is Side.SELL else rungs[order.price].buy
        side.append(Lot(f"{order.id}: {order.qty:,} {order.condition or ''}".strip(), "resting"))
    if centre := book.last or book.base:
        rungs[centre].marks.append("last" if book.last else "base")
    if book.quote:
        rungs[book.quote.price].marks.append(quote_name(book.quote))
    for price, rung in rungs.items():
        rung.price = "market" if price is None else f"{price:,}"
    return [rungs[p] for p in sorted(rungs, key=lambda p: (p is None, p or 0), reverse=True)]

"""The gate's and the diff's results in words, for the terminal, Markdown and annotations alike."""

from collections.abc import Iterable, Sequence
from decimal import Decimal
from typing import NamedTuple

from yobine.terminal import count
from yobine_proofs.gate.results import (
    COVERAGE,
    LIMITS,
    ROUNDING,
    TICKS,
    CaseChanges,
    Change,
    DiffReport,
    Finding,
    GateReport,
    LimitRange,
    Place,
    Prices,
    Range,
    RoundingRange,
    TickRange,
)
from yobine_proofs.results import Outcome, Span

_HEADERS = {
    TickRange: ("Prices, in yen", "Tick", "No longer valid", "Newly valid"),
    LimitRange: ("Base prices, in yen", "Width", "Step"),
    RoundingRange: ("Some base prices, in yen", "Rounded up to", "The first one's limit"),
}


class Table(NamedTuple):
    header: Sequence[str]
    rows: list[Sequence[str]]


def verdict_of(report: GateReport) -> str:
    failures = sum(finding.fails for finding in report.findings)
    warnings = len(report.findings) - failures
    if report.verdict == "equivalent":
        return f"EQUIVALENT: {'no rule changes' if report.files else 'no file differs'}"
    counts = [
        *([count(failures, "failure")] if failures else []),
        count(len(report.changes), "change"),
        *([count(warnings, "warning")] if warnings else []),
    ]
    first = "" if report.old else "; with no old rulebook, all of it is new"
    return f"{'PASSED' if report.ok else 'FAILED'}: {', '.join(counts)}{first}"


def title_of(report: DiffReport) -> str:
    found = count(len(report.changes), "difference") if report.changes else "no difference"
    return f"From {report.old} to {report.new}: {found}"


def reproved_in(report: GateReport) -> str:
    obligations = [one for theorem in report.theorems for one in theorem.obligations]
    if not obligations:
        return "No theorem is touched"
    proved = sum(one.outcome is Outcome.PROVED for one in obligations)
    touched = count(len(report.theorems), "theorem")
    return f"{touched} touched: {proved:,} of {count(len(obligations), 'obligation')} proved"


def heading_of(change: Change) -> str:
    subject, old, new = change.subject, change.old, change.new
    if subject == COVERAGE:
        return "Days newly covered" if new else "Days no longer covered"
    if subject == ROUNDING:
        return f"Upper limits that move by rounding alone: {new}"
    name = subject.capitalize() if subject in (TICKS, LIMITS) else subject
    unused = "" if change.spans or not new else ", which no venue uses"
    edited = f"{new}, edited" if old == new else f"{old or '(absent)'} -> {new or '(absent)'}"
    return f"{name}: {edited}{unused}"


def kinds_in_words(spans: Iterable[Span]) -> list[str]:
    kinds = [span.tick_table for span in spans if span.tick_table]
    return [f"For the tick table {' and '.join(kinds)}"] if kinds else []


def place_in_words(place: Place) -> str:
    return f"{place} ({place.row})" if place.row else str(place)


def counterexample_of(finding: Finding) -> list[str]:
    example = finding.counterexample
    return [f"Smallest counterexample: {example.in_words}", *example.working] if example else []


def table_of(ranges: Sequence[Range]) -> Table:
    rows = list(map(_cells, ranges))
    return Table(_HEADERS[type(ranges[0])], rows)


def case_groups(cases: CaseChanges) -> dict[str, tuple[str, ...]]:
    groups = {
        "get other replies": cases.other_replies,
        "ask something else": cases.other_requests,
        "are added": cases.added,
        "are removed": cases.removed,
    }
    return {f"{len(ids):,} {what}": ids for what, ids in groups.items() if ids}


def heading_of_cases(cases: CaseChanges) -> str:
    where = f"{cases.new}" if cases.old == cases.new else f"{cases.new}, against {cases.old}"
    if cases.error:
        return f"Cases for {where}: not compared, since {cases.error}"
    changed = sum(map(len, case_groups(cases).values()))
    return f"Cases for {where}: {changed:,} of {cases.compared:,} change"


def left_out_of(cases: CaseChanges) -> list[str]:
    shapes = ", ".join(cases.solved_afresh)
    return [f"Left out: the solver's cases for {shapes}, which are found afresh"] if shapes else []


def _cells(one: Range) -> Sequence[str]:
    if isinstance(one, TickRange):
        prices = _between("over", one.above, "up to", one.up_to)
        tick = _moved(one.old_tick, one.new_tick, "finer", "coarser")
        return prices, tick, _prices(one.no_longer_valid), _prices(one.newly_valid)
    if isinstance(one, LimitRange):
        return (
            _between("from", one.at_least, "below", one.below),
            _moved(one.old_width, one.new_width, "narrower", "wider"),
            _moved(one.old_step, one.new_step, "smaller", "larger"),
        )
    return (
        _run(one.first_base, one.last_base),
        f"{one.old_tick:,} -> {one.new_tick:,}",
        _moved(one.old_upper, one.new_upper, "narrower", "wider"),
    )


def _between(lower: str, start: Decimal, upper: str, end: Decimal | None) -> str:
    bounds = (f"{word} {price:,}" for word, price in ((lower, start), (upper, end)) if price)
    return ", ".join(bounds) or "all"


def _moved(old: Decimal, new: Decimal, down: str, up: str) -> str:
    return (
        f"{old:,}, the same" if old == new else f"{old:,} -> {new:,}, {down if new < old else up}"
    )


def _prices(prices: Prices | None) -> str:
    if prices is None:
        return "none"
    run = _run(prices.first, prices.last)
    return run if prices.count in (None, 1) else f"{prices.count:,} prices, {run}"


def _run(first: Decimal, last: Decimal | None) -> str:
    if last is None:
        return f"{first:,} on, without end"
    return f"{first:,}" if first == last else f"{first:,} to {last:,}"

"""A FIX log, read in the order of the exchange's reports, since that is the order of its book."""

import datetime
from collections.abc import Iterator, Mapping
from operator import itemgetter

from yobine_conformance.audit.files.batches import by_issue
from yobine_conformance.audit.files.text import Text
from yobine_conformance.audit.logs.fix_messages import Fields, fields_of, in_japan, whole_number
from yobine_conformance.audit.logs.fix_orders import FILLS, Orders
from yobine_conformance.audit.logs.fix_sessions import Sequences
from yobine_conformance.audit.logs.records import RESTAMPED, UNREADABLE, Record, unreadable
from yobine_spec.errors import BadInput, quoted

_NEW, _REPORT = "D", "8"
_REQUESTS, _REFUSALS = (_NEW, "F", "G"), ("9", "3", "j")
# The session's own messages, status requests, news and market data.
_OF_NO_ORDER = frozenset("01245AHBVWXY")
_NO_NEWS = "6", "A", "E", "I"
_REASONS = {"13": "bad_quantity", "16": "outside_limits", "18": "off_tick"}
_ANSWERS = {"cancel": "cancelled", "amend": "amended"}
# FIX 4.2 says with ExecTransType what 4.4 says with ExecType.
_TRANSACTIONS = {"1": "H", "2": "G", "3": "I"}
_MOST_WAITING = 100_000


def fix_records(text: Text, mapping: Mapping[str, str], sequences: Sequences) -> Iterator[Record]:
    def issues(records: list[Record]) -> list[str | None]:
        return [None if record.op == UNREADABLE else record.issue for record in records]

    return map(itemgetter(1), by_issue(_FixLog(mapping).records(text, sequences), issues))


class _Issue:
    def __init__(self, date: datetime.date, firm_tag: str) -> None:
        """For one day, which is as long as an order lasts."""
        self.date, self.time, self.orders = date, "", Orders(firm_tag)
        self.half_traded: list[Record] = []


class _FixLog:
    def __init__(self, mapping: Mapping[str, str]) -> None:
        self._issue_tag, self._firm_tag = (
            mapping.get("issue", "55"),
            mapping.get("participant", "1"),
        )
        self._asked: dict[str, tuple[int, Fields]] = {}
        """Requests that have had no answer yet, with their lines."""
        self._issues: dict[str, _Issue] = {}

    def records(self, text: Text, sequences: Sequences) -> Iterator[Record]:
        for line, written in enumerate(text.lines(), start=1):
            try:
                if (fields := fields_of(written)) and not sequences.is_repeated(line, fields):
                    yield from self._read(line, fields)
            except BadInput as cause:
                yield unreadable(line, cause)
        for issue in self._issues.values():
            yield from issue.half_traded
        for line, fields in self._asked.values():
            yield unreadable(line, "a request that the log does not answer", self._name(fields))

    def _name(self, fields: Fields) -> str:
        return fields.get(self._issue_tag) or fields.get("48", "")

    def _read(self, line: int, fields: Fields) -> list[Record]:
        kind = fields.get("35", "")
        if kind == _REPORT:
            news = _TRANSACTIONS.get(fields.get("20", "")) or fields.get("150", "")
            return [] if news in _NO_NEWS else self._report(line, fields, news)
        if kind in _REQUESTS:
            if len(self._asked) >= _MOST_WAITING:
                raise BadInput("too many requests with no execution report")
            self._asked[f"{fields.get('49', '')}/{fields.get('11', '')}"] = line, fields
        elif kind in _REFUSALS:
            self._asked.pop(f"{fields.get('56', '')}/{fields.get('11') or fields.get('379')}", None)
        elif kind not in _OF_NO_ORDER:
            return [
                unreadable(line, f"MsgType {quoted(kind)} is not read", self._name(fields) or None)
            ]
        return []

    def _report(self, line: int, report: Fields, news: str) -> list[Record]:
        date, time = in_japan(report.get("60") or report.get("52", ""))
        asked_at, asked = self._asked.pop(
            f"{report.get('56', '')}/{report.get('11', '')}", (line, {})
        )
        fields = asked | report if asked else report
        name, left_over = self._name(fields), []
        if (issue := self._issues.get(name)) is None or issue.date != date:
            left_over = issue.half_traded if issue else []
            issue = self._issues[name] = _Issue(date, self._firm_tag)
        records = _lines(issue.orders, fields, news, asked.get("35"))
        for record in records:
            record.issue, record.date, record.time, record.line = name, date, time, line
        if records and records[0].op in ("order", *_ANSWERS):
            records[0].line = asked_at
            records[:0] = _restamped(issue, records[0])
        return left_over + _in_order(issue, records) if records else left_over


def _lines(orders: Orders, fields: Fields, news: str, asked: str | None) -> list[Record]:
    if news == "8" and asked not in (None, _NEW):
        return []
    records: list[Record] = []
    order = None if news in ("0", "8") else orders.named_in(fields)
    # An order that trades at once may go without a report of its acceptance.
    if news in ("0", "8") or (asked == _NEW and not order):
        order, entry = orders.enter(fields, is_taken=news != "8")
        reason = _REASONS.get(fields.get("103", "")) if news == "8" else None
        records += (
            entry,
            Record("rejected" if news == "8" else "accepted", id=order.id, reason=reason),
        )
    if news not in ("0", "8"):
        records.append(
            change := orders.change(order, fields, news, is_asked=asked not in (None, _NEW))
        )
        if change.op in _ANSWERS:
            records.append(Record(_ANSWERS[change.op], id=change.id))
        if order and news in FILLS and whole_number(fields.get("14", "0")) > order.filled:
            order.filled = whole_number(fields["14"])
            records.insert(-1, unreadable(0, "CumQty shows a fill that is not in the log", ""))
    return records


def _restamped(issue: _Issue, request: Record) -> list[Record]:
    """Reports from several gateways may be stamped a moment out of step."""
    time = request.time or ""
    request.time = issue.time = max(time, issue.time)
    if time == issue.time:
        return []
    return [
        Record(RESTAMPED, request.issue, request.date, time, reason=issue.time, line=request.line)
    ]


def _in_order(issue: _Issue, records: list[Record]) -> list[Record]:
    """An order that trades at once may be first heard of after the fill of the one that it met."""
    waiting, issue.half_traded = issue.half_traded, []
    if records[-1].op != "fill":
        return waiting + records
    *entry, fill = records
    waiting.append(fill)
    if waiting[0].side == fill.side and len(waiting) < _MOST_WAITING:
        issue.half_traded, waiting = waiting, []
    return entry + waiting

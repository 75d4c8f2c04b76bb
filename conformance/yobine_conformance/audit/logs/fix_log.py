"""A FIX log, read in the order of the exchange's reports, since that is the order of its book."""

import datetime
from collections.abc import Iterator, Mapping
from functools import lru_cache
from operator import itemgetter
from typing import Any

from msgspec import Struct

from yobine_conformance.audit.files.batches import by_issue
from yobine_conformance.audit.files.text import Text
from yobine_conformance.audit.logs.fix_messages import Fields, Stamps, fields_of
from yobine_conformance.audit.logs.records import UNREADABLE, Record, unreadable
from yobine_spec.errors import BadInput, quoted

_NEW, _CANCEL, _REPLACE, _REPORT, _CANCEL_REJECT = "D", "F", "G", "8", "9"
_SIDES: Mapping[str, tuple[Any, str | None]] = {
    "1": ("buy", None),
    "2": ("sell", None),
    "5": ("sell", "regulated"),
    "6": ("sell", "exempt"),
}
_BY_TYPE = {"1": None, "2": None, "5": "on_close", "B": "on_close", "I": "funari"}
_BY_TIME_IN_FORCE = {"0": None, "2": "on_open", "3": "ioc", "7": "on_close"}
_AT_MARKET = "1", "5"
_FILLS, _NO_NEWS = ("1", "2", "F"), ("6", "A", "E", "I")
_REASONS = {"13": "bad_quantity", "16": "outside_limits", "18": "off_tick"}
_ANSWERS = {"cancel": "cancelled", "amend": "amended"}
_MOST_UNANSWERED = 100_000


class _Order(Struct, gc=False):
    id: str
    name: str
    """Its session and its latest ClOrdID."""
    open: int
    filled: int
    price: str | None


def fix_records(text: Text, mapping: Mapping[str, str]) -> Iterator[Record]:
    def issues(records: list[Record]) -> list[str | None]:
        return [None if record.op == UNREADABLE else record.issue for record in records]

    return map(itemgetter(1), by_issue(_FixLog(text, mapping).records(), issues))


class _FixLog:
    def __init__(self, text: Text, mapping: Mapping[str, str]) -> None:
        self._text, self._stamps = text, Stamps()
        self._issue_tag, self._firm_tag = (
            mapping.get("issue", "55"),
            mapping.get("participant", "1"),
        )
        self._asked: dict[str, tuple[int, Fields]] = {}
        """Requests that have had no answer yet, with their lines."""
        self._open: dict[str, _Order] = {}
        self._half_traded: dict[str, list[Record]] = {}
        self._date: datetime.date | None = None
        self._sequence: dict[tuple[str, str], int] = {}

    def records(self) -> Iterator[Record]:
        for line, written in enumerate(self._text.lines(), start=1):
            try:
                if (fields := fields_of(written)) and not self._is_resent(fields):
                    yield from self._read(line, fields)
            except BadInput as cause:
                yield unreadable(line, cause)
        for fills in self._half_traded.values():
            yield from fills
        for line, fields in self._asked.values():
            yield unreadable(line, "a request that the log does not answer", self._issue(fields))

    def _is_resent(self, fields: Fields) -> bool:
        route, number = (fields.get("49", ""), fields.get("56", "")), _whole(fields.get("34", "0"))
        if fields.get("43") == "Y" and number <= self._sequence.get(route, 0):
            return True
        self._sequence[route] = number
        return False

    def _issue(self, fields: Fields) -> str:
        return fields.get(self._issue_tag) or fields.get("48", "")

    def _read(self, line: int, fields: Fields) -> list[Record]:
        kind = fields.get("35")
        if kind in (_NEW, _CANCEL, _REPLACE):
            if len(self._asked) >= _MOST_UNANSWERED:
                raise BadInput("too many requests with no execution report")
            self._asked[f"{fields.get('49', '')}/{fields.get('11', '')}"] = line, fields
        elif kind in (_CANCEL_REJECT, "3", "j"):
            self._asked.pop(f"{fields.get('56', '')}/{fields.get('11') or fields.get('379')}", None)
        elif kind == _REPORT and (news := _news(fields)) not in _NO_NEWS:
            return self._report(line, fields, news)
        return []

    def _report(self, line: int, report: Fields, news: str) -> list[Record]:
        session = report.get("56", "")
        name = f"{session}/{report.get('11', '')}"
        asked_at, asked = self._asked.pop(name, (line, {}))
        fields = asked | report
        date, time = self._stamps.read(report.get("60") or report.get("52", ""))
        if date != self._date:
            self._date, self._open = date, {}  # an order lasts one day
        issue, records = self._issue(fields), []
        order = self._open.get(name) or self._open.get(f"{session}/{fields.get('41', '')}")
        if news in ("0", "8") or (not order and asked.get("35") == _NEW):
            if news == "8" and asked.get("35", _NEW) != _NEW:
                return []
            order, entered = self._enter(name, fields, is_taken=news != "8")
            entered.issue, entered.date, entered.time, entered.line = issue, date, time, asked_at
            answer = "rejected" if news == "8" else "accepted"
            reason = _REASONS.get(report.get("103", "")) if news == "8" else None
            records = [entered, Record(answer, issue, date, time, name, reason=reason, line=line)]
        if news not in ("0", "8"):
            record = self._change(order, name, fields, news, is_asked="41" in fields or bool(asked))
            is_a_request = record.op in _ANSWERS
            record.issue, record.date, record.time = issue, date, time
            record.line = asked_at if is_a_request else line
            records.append(record)
            if is_a_request:
                records.append(Record(_ANSWERS[record.op], issue, date, time, record.id, line=line))
        return self._in_order(issue, records)

    def _in_order(self, issue: str, records: list[Record]) -> list[Record]:
        """An order that trades at once may be first heard of after the fill of the one it met."""
        waiting = self._half_traded.pop(issue, [])
        if records[-1].op != "fill":
            return waiting + records
        *entry, fill = records
        waiting.append(fill)
        if waiting[0].side == fill.side and len(waiting) < _MOST_UNANSWERED:
            self._half_traded[issue], waiting = waiting, []
        return entry + waiting

    def _enter(self, name: str, fields: Fields, *, is_taken: bool) -> tuple[_Order, Record]:
        side, short = _coded(_SIDES, fields, "54", "")
        kind = fields.get("40", "2" if "44" in fields else "")
        condition = _coded(_BY_TYPE, fields, "40", kind) or _coded(
            _BY_TIME_IN_FORCE, fields, "59", "0"
        )
        price = None if kind in _AT_MARKET else _needed(fields, "44")
        order = _Order(name, name, _whole(_needed(fields, "38")), 0, price)
        if is_taken:
            self._open[name] = order
        firm = fields.get("56" if self._firm_tag == "49" else self._firm_tag) or fields.get("56")
        terms = side, price, order.open, firm, None, condition, short
        return order, Record("order", "", None, None, name, *terms)

    def _change(
        self, order: _Order | None, name: str, fields: Fields, news: str, *, is_asked: bool
    ) -> Record:
        order = order or _Order(name, name, 0, 0, None)
        if news in _FILLS:
            qty, (side, _) = _whole(_needed(fields, "32")), _coded(_SIDES, fields, "54", "")
            record = Record("fill", id=order.id, side=side, price=_needed(fields, "31"), qty=qty)
            order.open, order.filled = order.open - qty, order.filled + qty
        elif news == "5":
            # FIX counts what has been filled in an order's quantity, and the protocol does not.
            qty, price = _whole(_needed(fields, "38")) - order.filled, fields.get("44", order.price)
            record = Record("amend", id=order.id, price=price, qty=qty)
            self._open.pop(order.name, None)
            order.name, order.open, order.price, self._open[name] = name, qty, price, order
        elif news in ("3", "4", "C"):
            record = Record("cancel" if news == "4" and is_asked else "expired", id=order.id)
            order.open = 0
        else:
            raise BadInput(f"ExecType {quoted(news)}, such as a corrected trade, is not covered")
        if order.open <= 0:
            self._open.pop(order.name, None)
        return record


def _news(report: Fields) -> str:
    """FIX 4.2 says with ExecTransType what 4.4 says with ExecType."""
    return {"1": "H", "2": "G", "3": "I"}.get(report.get("20", ""), report.get("150", ""))


def _needed(fields: Fields, tag: str) -> str:
    if not fields.get(tag):
        raise BadInput(f"tag {tag} is missing")
    return fields[tag]


def _coded(meanings: Mapping[str, Any], fields: Fields, tag: str, default: str) -> Any:
    if (code := fields.get(tag, default)) not in meanings:
        raise BadInput(f"tag {tag} is one of {', '.join(meanings)} here, not {quoted(code)}")
    return meanings[code]


@lru_cache(maxsize=4_096)
def _whole(text: str) -> int:
    digits, _, fraction = text.partition(".")
    if not (digits.isascii() and digits.isdigit() and len(digits) < 19) or fraction.strip("0"):
        raise BadInput(f"{quoted(text)} is not a whole number")
    return int(digits)

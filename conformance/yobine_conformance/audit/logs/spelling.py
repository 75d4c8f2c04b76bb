"""Making a record of fields as other systems spell them."""

from collections.abc import Callable, Mapping
from functools import partial
from typing import Any

import msgspec

from yobine_conformance.audit.files.cells import flag_in, is_blank, price_in, shares_in
from yobine_conformance.audit.files.moments import Clock, Moment
from yobine_conformance.audit.logs import records
from yobine_conformance.audit.logs.records import Record
from yobine_engine.memo import Memo
from yobine_spec.errors import BadInput, quoted
from yobine_spec.files.amounts import plain
from yobine_spec.units import show_time, to_yen

_KINDS = {
    **{kind: kind for kind in (*records.COMMANDS, *records.EVENTS)},
    **{kind: kind for kind in (records.HEADING, records.END, records.START, records.NEXT_DAY)},
    **dict.fromkeys(("new", "new_order", "add", "新規", "注文", "発注"), "order"),
    **dict.fromkeys(("delete", "取消"), "cancel"),
    **dict.fromkeys(("modify", "replace", "訂正", "変更"), "amend"),
    **dict.fromkeys(("execution", "executed", "match", "約定"), "trade"),
    "canceled": "cancelled",
    "受付": "accepted",
    "失効": "expired",
    "reject": "rejected",
}
_WORDS: Mapping[str, Mapping[str, str]] = {
    "event": _KINDS,
    "side": {
        **dict.fromkeys(("buy", "b", "bid", "買", "買い", "買付"), "buy"),
        **dict.fromkeys(("sell", "s", "ask", "offer", "売", "売り", "売付"), "sell"),
    },
    "entry": {"automatic": "automatic", "manual": "manual", "自動": "automatic", "手動": "manual"},
    "condition": {
        **{name: name for name in ("on_open", "on_close", "funari", "ioc")},
        "寄付": "on_open",
        "寄り": "on_open",
        "引け": "on_close",
        "不成": "funari",
    },
    "short": {name: name for name in ("regulated", "exempt", "unclassified")},
}
_NONE = frozenset({"day", "なし", "false", "no", "0"})
_AT_MARKET = frozenset({"market", "mkt", "成行"})
_PRICES = "base", "last", "lower", "upper"
_NUMBERS = "lot", "widen_upper", "widen_lower", "format"
_FLAGS = "short_restricted", "primary", "disclosed", "primary_triggered", "unruly"
_NO_MOMENT = Moment(None)
_BARE = frozenset({"accepted", "cancelled", "amended", "expired"})
_NESTED = "market_makers", "halt"
OWN = *_WORDS, "issue", "date", "time", "id", "price", "qty", "participant", "buy", "sell", "reason"
"""The cells that `Spelling.record` takes, in order."""


def _word(column: str, cell: str) -> Any:
    word = plain(cell).casefold()
    if word in _WORDS[column]:
        return _WORDS[column][word]
    if column != "event" and (
        is_blank(word) or (word in _NONE and column in ("condition", "short"))
    ):
        return None
    known = ", ".join(dict.fromkeys(_WORDS[column].values()))
    raise BadInput(f"{column} is one of {known}; not {quoted(cell)}")


def _price(cell: str) -> str | None:
    if is_blank(cell) or plain(cell).casefold() in _AT_MARKET:
        return None
    return str(to_yen(price_in(cell)))


def _qty(cell: str) -> int | None:
    if is_blank(cell):
        return None
    return -shares_in(cell[1:], "qty") if cell.startswith("-") else shares_in(cell, "qty")


class Spelling:
    def __init__(self, date_format: str | None) -> None:
        self._clock = Clock(date_format)
        self._dates = Memo(partial(self._clock.read, time_cell=""))
        self._prices, self._quantities = Memo(_price), Memo(_qty)
        self._words: Memo[tuple[str, ...], tuple[Any, ...]] = Memo(
            lambda cells: tuple(map(_word, _WORDS, cells))
        )

    def record(
        self, line: int, cells: tuple[str, ...], more: Callable[[], Mapping[str, Any]]
    ) -> Record:
        """`more` gives every field by name, for the kinds that have rarer ones."""
        kind, side, entry, condition, short = self._words[cells[:5]]
        _, _, _, _, _, issue, day, time, id, price, qty, participant, buy, sell, reason = cells
        if kind in _BARE and not (day or time):
            return Record(kind, issue, None, None, id or None, line=line)
        date, clock, _ = self._dates[day] if day else _NO_MOMENT
        is_as_in_the_protocol = (
            len(time) in (8, 15) and time[2] == time[5] == ":" and time[-1] <= "9"
        )
        if not is_as_in_the_protocol and (time or clock is not None):
            date, clock, _ = self._clock.read(day, time)
            time = "" if clock is None else show_time(clock)
        return Record(
            kind,
            issue,
            date,
            time or None,
            id or None,
            side,
            self._prices[price],
            self._quantities[qty],
            participant or None,
            entry,
            condition,
            short,
            buy or None,
            sell or None,
            reason or None,
            "",
            line,
            None if kind in records.USUAL else _rarer_fields(more()),
        )


def _rarer_fields(fields: Mapping[str, Any]) -> dict[str, Any]:
    readers: dict[str, Callable[[str], object]] = {
        **dict.fromkeys(_PRICES, _price),
        **{name: partial(shares_in, what=name) for name in _NUMBERS},
        **{name: partial(flag_in, what=name) for name in _FLAGS},
        **dict.fromkeys(_NESTED, _json),
    }
    rarer = {name: value for name, value in fields.items() if name not in OWN and value != ""}
    read = {n: readers.get(n, str.strip)(v) if isinstance(v, str) else v for n, v in rarer.items()}
    return {name: value for name, value in read.items() if value is not None}


def _json(cell: str) -> object:
    try:
        return msgspec.json.decode(cell)
    except (msgspec.DecodeError, RecursionError):
        raise BadInput(f"{quoted(cell)} is not JSON") from None

"""The quick comparison, which settles nearly every request: the log has just our events."""

from collections.abc import Sequence
from decimal import Decimal

from yobine_conformance.audit.logs.records import Record
from yobine_conformance.audit.memo import Memo
from yobine_spec.errors import BadInput
from yobine_spec.protocol.events import (
    Accepted,
    Amended,
    Cancelled,
    Event,
    Expired,
    Rejected,
    Trade,
)
from yobine_spec.units import as_decimal

_ANSWERS = {
    kind: kind.__struct_config__.tag for kind in (Accepted, Amended, Cancelled, Expired, Rejected)
}
_NOTHING = Record()


def yen_or_none(written: str | int | None) -> Decimal | None:
    try:
        return None if written is None else as_decimal(written)
    except BadInput:
        return None


_YEN = Memo(yen_or_none)


def agrees(ours: Sequence[Event], logged: Sequence[Record], unlogged: set[str]) -> bool:
    """`unlogged` are the answers that this log may leave out. One that it gives is struck off."""
    at, count = 0, len(logged)
    for event in ours:
        record = logged[at] if at < count else _NOTHING
        if type(event) is Trade:
            if not (
                record.buy == event.buy
                and record.sell == event.sell
                and record.qty == event.qty
                and _YEN[record.price] == event.price
                and record.op == "trade"
                and (record.time == event.time or _is_on_time(record.time, event.time))
            ):
                return False
        elif record.op == (answer := _ANSWERS.get(type(event))) and record.id == event.id:  # type: ignore[union-attr,arg-type]
            if answer == "accepted" and answer in unlogged:
                unlogged.remove(answer)
        elif answer in unlogged:
            continue
        else:
            return False
        at += 1
    return at == count


def _is_on_time(logged: str | None, due: str | None) -> bool:
    """To the second. A trade is stamped a moment after its order."""
    return logged is None or due is None or logged[:8] == due[:8]


def paired(logged: Sequence[Record], ours: Sequence[Event]) -> list[Record]:
    """With each side's fills matched off in turn as trades. One with no match is with nobody."""
    buyers = {event.buy for event in ours if type(event) is Trade}
    result: list[Record] = []
    waiting: list[Record] = []
    """Trades that so far have only one side, the same for all."""
    for record in logged:
        if record.op != "fill" and not (record.op == "trade" and record.id and not record.buy):
            result.append(record)
            continue
        buys, left = record.side == "buy" if record.side else record.id in buyers, record.qty or 0
        while left > 0 and waiting and bool(waiting[0].buy) != buys:
            if _YEN[(half := waiting[0]).price] != _YEN[record.price]:
                break
            qty = min(left, half.qty or 0)
            parties = (record.id, half.sell) if buys else (half.buy, record.id)
            result.append(_trade(record, qty, *parties))
            left, half.qty = left - qty, (half.qty or 0) - qty
            del waiting[: not half.qty]
        if left > 0 or left == (record.qty or 0):
            waiting.append(_trade(record, left, *((record.id, "") if buys else ("", record.id))))
    return sorted([*result, *waiting], key=lambda one: one.line) if waiting else result


def _trade(fill: Record, qty: int, buy: str | None, sell: str | None) -> Record:
    return Record(
        "trade", time=fill.time, price=fill.price, qty=qty, buy=buy, sell=sell, line=fill.line
    )

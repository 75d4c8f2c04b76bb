"""Making trades of a log's fills, each of which has only one side."""

from collections.abc import Sequence

from yobine_conformance.audit.logs.records import YEN_OF, Record
from yobine_spec.protocol.events import Event, Trade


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
            if YEN_OF[(half := waiting[0]).price] != YEN_OF[record.price]:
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

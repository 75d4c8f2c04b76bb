"""The quick comparison, which settles nearly every request: the log has just our events."""

from collections.abc import Sequence

from yobine_conformance.audit.logs.records import YEN_OF, Record
from yobine_spec.protocol.events import (
    Accepted,
    Amended,
    Cancelled,
    Event,
    Expired,
    Rejected,
    Trade,
)

_ANSWERS = {
    kind: kind.__struct_config__.tag for kind in (Accepted, Amended, Cancelled, Expired, Rejected)
}
_NOTHING = Record()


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
                and YEN_OF[record.price] == event.price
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

"""Events in words, for a finding's message."""

from collections import Counter
from collections.abc import Sequence

from yobine_spec.protocol.events import Event, NewDay, Quoted, Rejected, Trade

_MOST_PARTS = 4


def contrast(logged: str, due: str) -> str:
    return f"The log has {logged}, where the rules give {due}"


def in_full(events: Sequence[Event]) -> str:
    return _listed(list(map(said, events))) or "nothing"


def by_price(events: Sequence[Event]) -> str:
    totals: Counter[str] = Counter()
    for trade in (event for event in events if isinstance(event, Trade)):
        totals[f"{trade.price:,}"] += trade.qty
    quotes = [said(event) for event in events if isinstance(event, Quoted)]
    return (
        _listed([*(f"{qty:,} traded at {yen}" for yen, qty in totals.items()), *quotes])
        or "no trade"
    )


def said(event: Event | None) -> str:
    match event:
        case None:
            return "no trade"
        case Trade(price, qty, buy, sell):
            parties = f"buy {buy or 'nobody'}, sell {sell or 'nobody'}"
            return f"a trade of {qty:,} at {price:,} ({parties})"
        case Quoted(kind, side, price):
            return f"a {kind} {side} quote at {price:,}"
        case Rejected(id, reason):
            return f"{id} rejected ({reason})"
        case NewDay(date, base, lower, upper):
            return f"{date} with a base of {base:,} and limits of {lower:,} and {upper:,}"
    return f"{getattr(event, 'id', '')} {event.event}".strip()


def _listed(parts: Sequence[str]) -> str:
    return " and ".join(parts[:_MOST_PARTS]) + " and more" * (len(parts) > _MOST_PARTS)

"""What the stamps in a log show: trades at the wrong time, and where the file may be cut."""

from collections.abc import Iterator, Sequence

from yobine_conformance.audit.logs.records import START, Record
from yobine_conformance.audit.prices.hours import close_at, is_in_session
from yobine_spec.business_days import sessions_on
from yobine_spec.errors import BadInput
from yobine_spec.protocol.events import Event, Trade
from yobine_spec.rulebook.model import RuleSet
from yobine_spec.units import MINUTE, SECOND, parse_time


def mistimed(
    rules: RuleSet, ours: Sequence[Event], logged: Sequence[Record]
) -> Iterator[tuple[Record, bool]]:
    """The first trade not stamped when one was due, and whether nothing could trade then."""
    due = {parse_time(event.time) for event in ours if isinstance(event, Trade) and event.time}
    for trade in (record for record in logged if record.op == "trade" and record.time):
        time = parse_time(trade.time or "")
        if all(abs(time - at) > SECOND for at in due):
            sessions = sessions_on(rules)
            yield trade, not (is_in_session(sessions, time) or close_at(sessions, time, MINUTE))
            return


def could_be_cut_at(request: Record, last: Record | None) -> bool:
    """The file ends so soon after a request that its events may have been still to come."""
    if last is None or last.issue == request.issue:
        return last is not None
    if last.date and request.date and last.date != request.date:
        return False
    try:
        return abs(parse_time(last.time or "") - parse_time(request.time or "")) <= SECOND
    except BadInput:
        return last.op != START


def goes_past_the_day(rules: RuleSet, last: Record | None) -> bool:
    """Of the file's last line; None if the log is known to be whole."""
    if last is None or (last.date and last.date > rules.date):
        return True
    try:
        return (
            last.date == rules.date and parse_time(last.time or "") >= sessions_on(rules)[-1].closes
        )
    except BadInput:
        return False

"""What a file can lack, for want of which a finding is not held against the exchange."""

from typing import NamedTuple

from yobine_spec.registry import Rule


class Unknown(NamedTuple):
    why: str
    missing: str


_IN_STEP = "each request's events, straight after it"
_THE_END = "the rest of the log, or an end line to say that it is whole"

LATE_START = Unknown(
    "The log has no start line, and does not begin before the open",
    "the book before the log began: give --last if it was empty",
)
BEGINS_CLOSED = Unknown(
    "The log has no start line, and begins outside the hours",
    "the day from before its open, in Japan time; for FIX, in UTC",
)
GAP = Unknown("A FIX session's sequence numbers have a gap", "the messages in that gap")
RESTAMPED = Unknown("Requests are stamped out of the order of their reports", "one clock's stamps")
MISTIMED = Unknown(
    "Trades are stamped over a second from when the rules give them", "the exchange's own stamps"
)
MAY_BE_CUT = Unknown("The log stops here", _THE_END)
NO_END = Unknown("The log stops before the close, and has no end line", _THE_END)
OUT_OF_STEP = Unknown("A request is not followed by one answer of its own", _IN_STEP)
INCONSISTENT = Unknown("The log is not consistent with itself", _IN_STEP)
TURNED_AWAY = Unknown(
    "Requests get an error, or are rejected for no reason that is a rule of trading",
    "the reason, as one of the protocol's",
)
UNANSWERED = Unknown(
    "Requests that had to be refused have no answer, and are taken as refused",
    "the accepted, amended and rejected lines",
)
UNASKED = Unknown(
    "Orders leave the book with no request or rule to say why",
    "the cancel requests, and the time of each expiry",
)
UNTIMED = Unknown("It has no time, and may belong to a later auction", "each event's time")
MAY_BE_RESTRICTED = Unknown(
    "The day may have begun restricted", "short_restricted, on the start line or in --actions"
)
NO_PARTICIPANTS = Unknown(
    "A deal goes by participant (取引参加者), which is not known",
    "each order's participant; for FIX, its tag, as in --column participant=49",
)
UNRECORDED_MAKERS = Unknown(
    "A market-made day's halts and controls may not all be in the log",
    "a log of the protocol's own requests and replies, as --record writes",
)


def unread(line: int) -> Unknown:
    return Unknown(f"Line {line} could not be read", "that line, whole")


def out_of_order(line: int) -> Unknown:
    return Unknown(f"Line {line} shows that the log is out of order", _IN_STEP)


def unplayable(cause: object) -> Unknown:
    return Unknown(f"The replay stops here: {cause}", "a log that the rules can be run on")


def no_terms(cause: object) -> Unknown:
    missing = "a start line with the day's terms, or --base and --lot, or those in --actions"
    return Unknown(f"Not replayed: {cause}", missing)


def stranger(id: str) -> Unknown:
    why = f"Order {id} is not in the log" if id else "The log has only one side of it"
    return Unknown(why, "every participant's orders and fills")


def another_table(kind: str) -> Unknown:
    missing = f"the issue's tick table: give --tick-table {kind} if it was on that"
    return Unknown(f"The prices look to be on the {kind} table", missing)


def reading(rule: Rule) -> Unknown:
    why = f"The sources are silent here, and {rule.id} is only our reading"
    return Unknown(why, f"the exchange's own rule, in place of: {rule.statement}")

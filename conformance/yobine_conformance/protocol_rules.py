"""What the protocol itself asks of an engine, for naming in findings."""

from yobine_spec.evidence import Evidence
from yobine_spec.registry import Rule
from yobine_spec.sources import PROTOCOL

REPLY = Rule(
    "protocol.reply",
    "A reply has the documented fields, one acknowledgement, and each trade's own buy and sell id.",
    Evidence.STATED,
    (PROTOCOL.clause("Replies"),),
)
ANSWER = Rule(
    "protocol.answer",
    "A valid request, in a capability that the engine claims, gets an answer and not an error.",
    Evidence.STATED,
    (PROTOCOL.clause("Replies"),),
)
START = Rule(
    "protocol.start",
    "start and file forget every order, application and id that came before them.",
    Evidence.STATED,
    (PROTOCOL.clause("A trading day"),),
)
REJECTION = Rule(
    "protocol.rejection",
    "A rejected command changes nothing.",
    Evidence.STATED,
    (PROTOCOL.clause("A trading day"),),
)
REPLACEMENT = Rule(
    "protocol.maker_quote",
    "A maker's quote replaces that maker's last one on that side, and no other.",
    Evidence.STATED,
    (PROTOCOL.clause("Market making"),),
)
CLEARING = Rule(
    "protocol.quote_cleared",
    "quote_cleared is sent when a quote goes, and not while it stands.",
    Evidence.STATED,
    (PROTOCOL.clause("A trading day"),),
)

"""Where a right reply is not the same as ours, because the rules leave an engine free."""

from yobine_conformance.certifying.certificate import Freedom
from yobine_conformance.expected.events import acknowledgements_in, trades_in
from yobine_conformance.expected.steps import Step
from yobine_spec.protocol.events import Events, Rejected
from yobine_spec.protocol.messages import Reply
from yobine_spec.protocol.questions import ItayoseReply


def freedom_used(step: Step, received: Reply | None) -> Freedom | None:
    """For a reply that has been found right."""
    ours = step.expected
    if isinstance(ours, ItayoseReply):
        return None if ours == received else "pairing"
    if not (isinstance(ours, Events) and isinstance(received, Events)):
        return None
    if step.pairs_freely and trades_in(ours) != trades_in(received):
        return "pairing"
    if any(isinstance(event, Rejected) for event in ours.events):
        match acknowledgements_in(ours), acknowledgements_in(received):
            case [Rejected(reason=first)], [Rejected(reason=given)] if given != first:
                return "reason"
    return None

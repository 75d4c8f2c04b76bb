"""Where a right reply is not the same as ours, because the rules leave an engine free."""

from yobine_conformance.certificate import Freedom
from yobine_conformance.comparison import notices_in, trades_in
from yobine_conformance.steps import Step
from yobine_spec.messages import Events, ItayoseReply, Rejected, Reply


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
        match notices_in(ours), notices_in(received):
            case [Rejected(reason=first)], [Rejected(reason=given)] if given != first:
                return "reason"
    return None

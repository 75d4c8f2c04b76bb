"""What a log keeps and what it leaves out, which is learnt as it is read."""

from collections.abc import Sequence

from yobine_conformance.audit.logs.records import Record
from yobine_spec.protocol.commands import EntryFlag


class LogStyle:
    def __init__(self, *, is_recorded: bool) -> None:
        self.is_recorded = self.shows_quotes = is_recorded
        self.entry: EntryFlag | None = None if is_recorded else "automatic"
        """For an order that is logged without one."""
        self.unlogged = set() if is_recorded else {"accepted", "amended", "cancelled", "expired"}
        """The events that it has not been seen to keep, and need not have."""
        self.unlogged_of_a_cancel = set() if is_recorded else {"cancelled", "rejected"}

    @property
    def shows_answers(self) -> bool:
        return "accepted" not in self.unlogged

    def learn_from(self, logged: Sequence[Record]) -> None:
        kinds = {record.op for record in logged}
        self.shows_quotes |= "quote" in kinds
        self.unlogged -= kinds & {"accepted"}

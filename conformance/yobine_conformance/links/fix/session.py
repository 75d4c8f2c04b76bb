"""The initiator's side of a FIX session: logon, sequence numbers, heartbeats and logout."""

import datetime
from collections.abc import Iterator
from contextlib import suppress

from yobine_conformance.links.connection import Connection
from yobine_conformance.links.fix.codec import Codec, shown
from yobine_conformance.links.fix.tags import Message, MsgType, Tag
from yobine_conformance.links.link import (
    MOST_REPLY_BYTES,
    SECONDS_TO_PART,
    Deadline,
    EngineFault,
    flood,
)
from yobine_spec.errors import quoted

# We are silent while cases are being made, which on a loaded machine can take over 30 seconds.
_HEARTBEAT_SECONDS = "60"
_LOGON_HINT = "check the version and both comp ids, and that the session is not in use"


def timestamp() -> str:
    return datetime.datetime.now(datetime.UTC).strftime("%Y%m%d-%H:%M:%S.%f")[:-3]


def text_of(message: Message) -> str:
    return quoted(message[Tag.TEXT], 200) if message.get(Tag.TEXT) else "it gave no text"


class Session:
    def __init__(self, connection: Connection, codec: Codec, sender: str, target: str) -> None:
        self._connection, self._codec = connection, codec
        self._comp_ids: Message = {Tag.SENDER_COMP_ID: sender, Tag.TARGET_COMP_ID: target}
        self._sent = self._received = self._reply_bytes = 0
        self._is_logged_on = False

    def log_on(self, deadline: Deadline) -> None:
        terms: Message = {
            Tag.ENCRYPT_METHOD: "0",
            Tag.HEART_BT_INT: _HEARTBEAT_SECONDS,
            Tag.RESET_SEQ_NUM_FLAG: "Y",
        }
        self.send(MsgType.LOGON, terms, deadline)
        reply = self._next(deadline)
        if reply[Tag.MSG_TYPE] != MsgType.LOGON:
            raise EngineFault("logon_refused", f"the engine refused the logon: {text_of(reply)}")
        self._is_logged_on = True
        self._is_new(reply)

    def begin_reply(self) -> None:
        self._reply_bytes = 0

    def send(self, kind: MsgType, fields: Message, deadline: Deadline) -> None:
        self._sent += 1
        header: Message = {Tag.MSG_TYPE: kind, **self._comp_ids, Tag.MSG_SEQ_NUM: str(self._sent)}
        message = {**header, Tag.SENDING_TIME: timestamp(), **fields}
        self._connection.send(self._codec.encode(message), deadline)

    def up_to_a_barrier(self, deadline: Deadline) -> Iterator[Message]:
        """All that the engine sends before it answers a test request that is sent now."""
        mark = f"barrier{self._sent}"
        self.send(MsgType.TEST_REQUEST, {Tag.TEST_REQ_ID: mark}, deadline)
        while True:
            message = self.receive(deadline)
            if (message[Tag.MSG_TYPE], message.get(Tag.TEST_REQ_ID)) == (MsgType.HEARTBEAT, mark):
                return
            yield message

    def receive(self, deadline: Deadline) -> Message:
        """The next message, once the session has done its own part about it."""
        while not self._is_new(message := self._next(deadline)):
            pass
        match message[Tag.MSG_TYPE]:
            case MsgType.TEST_REQUEST:
                echo: Message = {Tag.TEST_REQ_ID: message.get(Tag.TEST_REQ_ID, "")}
                self.send(MsgType.HEARTBEAT, echo, deadline)
            case MsgType.LOGOUT:
                raise EngineFault("disconnected", f"the engine logged out: {text_of(message)}")
            case MsgType.RESEND_REQUEST | MsgType.SEQUENCE_RESET | MsgType.LOGON:
                raise _out_of_sequence("the engine asked to resend or to reset")
        return message

    @property
    def half_a_message(self) -> str | None:
        return shown(self._codec.unread) if self._codec.unread else None

    def close(self) -> None:
        try:
            if self._is_logged_on:
                self._log_out(Deadline(SECONDS_TO_PART))
        finally:
            self._connection.close()

    def _log_out(self, deadline: Deadline) -> None:
        with suppress(EngineFault, TimeoutError):
            self.send(MsgType.LOGOUT, {}, deadline)
            while self._next(deadline)[Tag.MSG_TYPE] != MsgType.LOGOUT:
                pass

    def _next(self, deadline: Deadline) -> Message:
        while (message := self._codec.take()) is None:
            if not (data := self._connection.receive(deadline)):
                raise self._hung_up()
            self._reply_bytes += len(data)
            if self._reply_bytes > MOST_REPLY_BYTES:
                raise flood()
            self._codec.add(data)
        return message

    def _is_new(self, message: Message) -> bool:
        """A gap is never papered over: the message that is missing could be a fill."""
        number, due = message[Tag.MSG_SEQ_NUM].lstrip("0"), str(self._received + 1)
        if number == due:
            self._received += 1
            return True
        is_earlier = number.isdecimal() and (len(number), number) < (len(due), due)
        if is_earlier and message.get(Tag.POSS_DUP_FLAG) == "Y":
            return False
        raise _out_of_sequence(f"the engine sent MsgSeqNum {quoted(number)} when {due} was due")

    def _hung_up(self) -> EngineFault:
        if half := self.half_a_message:
            return EngineFault("disconnected", f"the engine hung up after half a message: {half}")
        if not self._is_logged_on:
            return EngineFault("logon_refused", f"the engine hung up on the logon: {_LOGON_HINT}")
        return EngineFault("disconnected", "the engine hung up without replying")


def _out_of_sequence(what: str) -> EngineFault:
    return EngineFault("out_of_sequence", f"{what}: both sides start from 1 at each logon")

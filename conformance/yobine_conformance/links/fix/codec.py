"""FIX messages to and from bytes."""

import re
from types import ModuleType

from yobine_conformance.links.fix.tags import Message, Tag
from yobine_conformance.links.link import MOST_REPLY_BYTES, EngineFault, excerpt, flood
from yobine_spec.errors import NotCovered

_LENGTH = re.compile(rb"([0-9]{1,10})\x01")
_LENGTH_SO_FAR = re.compile(rb"[0-9]{0,10}")
_TRAILER_BYTES = len(b"10=000\x01")


def load_simplefix() -> ModuleType:
    try:
        import simplefix
    except ImportError:
        raise NotCovered("FIX needs the fix extra: pip install simplefix") from None
    module: ModuleType = simplefix
    return module


def shown(data: bytes) -> str:
    return excerpt(data.replace(b"\x01", b"|"), 200)


class Codec:
    """simplefix checks no length or checksum and skips what it cannot read, so we cut frames."""

    def __init__(self, version: str) -> None:
        self._simplefix, self._begin_string = load_simplefix(), f"FIX.{version}"
        self._opening = f"8={self._begin_string}\x019=".encode()
        self._parser = self._simplefix.FixParser(allow_empty_values=True)
        self.unread = b""

    def encode(self, fields: Message) -> bytes:
        message = self._simplefix.FixMessage()
        for tag, value in {Tag.BEGIN_STRING: self._begin_string, **fields}.items():
            message.append_pair(int(tag), value.encode())
        return bytes(message.encode())

    def add(self, data: bytes) -> None:
        self.unread += data

    def take(self) -> Message | None:
        """The next message, once it is whole."""
        size = self._frame_size()
        if size is None or len(self.unread) < size:
            return None
        frame, self.unread = self.unread[:size], self.unread[size:]
        body, trailer = frame[:-_TRAILER_BYTES], frame[-_TRAILER_BYTES:]
        if trailer != b"10=%03d\x01" % (sum(body) % 256):
            raise _garbage("a message with a wrong BodyLength or CheckSum", frame)
        return self._decode(frame)

    def _frame_size(self) -> int | None:
        start = len(self._opening)
        if self._opening.startswith(self.unread[:start]):
            if length := _LENGTH.match(self.unread, start):
                if int(length[1]) > MOST_REPLY_BYTES:
                    raise flood()
                return length.end() + int(length[1]) + _TRAILER_BYTES
            if _LENGTH_SO_FAR.fullmatch(self.unread[start:]):
                return None
        raise _garbage(f"something that is not {self._begin_string}", self.unread)

    def _decode(self, frame: bytes) -> Message:
        self._parser.append_buffer(frame)
        try:
            parsed = self._parser.get_message()
        except (self._simplefix.errors.ParsingError, ValueError):
            parsed = None
        if parsed is None or self._parser.get_buffer():
            raise _garbage("a message that is not all tag=value", frame)
        message = {int(tag): value.decode(errors="replace") for tag, value in parsed.pairs}
        if not (message.get(Tag.MSG_TYPE) and Tag.MSG_SEQ_NUM in message):
            raise _garbage("a message with no MsgType or MsgSeqNum", frame)
        return message


def _garbage(what: str, data: bytes) -> EngineFault:
    return EngineFault("garbage", f"the engine sent {what}: {shown(data)}")

"""An engine that speaks the protocol's JSON lines on a socket."""

from dataclasses import dataclass

from yobine_conformance.links.connection import Connection, host_and_port
from yobine_conformance.links.link import Deadline, EngineFault, Lines, Link
from yobine_conformance.links.remote import NO_BLIND_SPOTS, BlindSpots


@dataclass(frozen=True)
class Tcp:
    """An engine that listens at `HOST:PORT`. It is sent `hello` on each connection."""

    endpoint: str

    def __post_init__(self) -> None:
        host_and_port(self.endpoint)

    @property
    def address(self) -> str:
        return f"tcp://{self.endpoint}"

    @property
    def words(self) -> tuple[str, ...]:
        return "--tcp", self.endpoint

    @property
    def blind_spots(self) -> BlindSpots:
        return NO_BLIND_SPOTS

    def connect(self, timeout: float) -> Link:
        return _TcpLink(Connection(self.endpoint, timeout), timeout)


class _TcpLink:
    def __init__(self, connection: Connection, timeout: float) -> None:
        self._connection, self._timeout, self._lines = connection, timeout, Lines()

    def exchange(self, request: bytes) -> bytes:
        self._lines.check_is_spent()
        deadline = Deadline(self._timeout)
        try:
            self._connection.send(request + b"\n", deadline)
            while (line := self._lines.take()) is None:
                if not (data := self._connection.receive(deadline)):
                    raise EngineFault("disconnected", f"the engine hung up {self._lines.how_far}")
                self._lines.add(data)
        except TimeoutError:
            raise deadline.missed(self._lines.why_late) from None
        return line

    def last_words(self) -> tuple[str, ...]:
        return ()

    def close(self) -> None:
        self._connection.close()

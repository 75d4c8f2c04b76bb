"""A TCP connection to an engine, on which nothing waits past a deadline."""

import re
import socket
from contextlib import suppress

from yobine_conformance.links.link import CHUNK_BYTES, SECONDS_TO_PART, Deadline, EngineFault
from yobine_spec.errors import BadInput, quoted

_ADDRESS = re.compile(r"(?:\[([0-9a-f:.]+)\]|([\w.-]+)):([0-9]{1,5})", re.ASCII | re.IGNORECASE)


def host_and_port(address: str) -> tuple[str, int]:
    found = _ADDRESS.fullmatch(str(address))
    if not (found and 0 < int(found[3]) < 2**16):
        raise BadInput(f"{quoted(address)} is not HOST:PORT, as in 127.0.0.1:9000 or [::1]:9000")
    return found[1] or found[2], int(found[3])


class Connection:
    def __init__(self, address: str, timeout: float) -> None:
        try:
            self._socket = socket.create_connection(host_and_port(address), timeout)
        except (OSError, UnicodeError) as error:
            cause = getattr(error, "strerror", None) or error
            raise EngineFault("unreachable", f"cannot connect to {address}: {cause}") from None
        self._socket.setsockopt(socket.IPPROTO_TCP, socket.TCP_NODELAY, True)

    def send(self, data: bytes, deadline: Deadline) -> None:
        """If the engine has gone, the next read says so, after whatever it sent on its way out."""
        self._socket.settimeout(deadline.left())
        try:
            self._socket.sendall(data)
        except TimeoutError:
            raise
        except OSError:
            return

    def receive(self, deadline: Deadline) -> bytes:
        """Some bytes, or none once the engine has gone."""
        self._socket.settimeout(deadline.left())
        try:
            self._acknowledge_at_once()
            return self._socket.recv(CHUNK_BYTES)
        except TimeoutError:
            raise
        except OSError:
            return b""

    def close(self) -> None:
        """Wait for the engine to hang up too, since it may allow one connection at a time."""
        deadline = Deadline(SECONDS_TO_PART)
        with self._socket, suppress(OSError):
            self._socket.shutdown(socket.SHUT_WR)
            while self.receive(deadline):
                pass

    def _acknowledge_at_once(self) -> None:
        """Or an engine that leaves Nagle's algorithm on stalls for 40 ms in most replies."""
        if option := getattr(socket, "TCP_QUICKACK", None):
            self._socket.setsockopt(socket.IPPROTO_TCP, option, True)

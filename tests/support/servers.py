"""Engines on loopback. Each takes one connection at a time, as a simple real one does."""

import socketserver
import threading
from contextlib import contextmanager, suppress


@contextmanager
def listening(talk):
    """Yields HOST:PORT. Each connection is given to `talk(reader, send)`."""

    class Handler(socketserver.StreamRequestHandler):
        disable_nagle_algorithm = True

        def handle(self):
            with suppress(ConnectionError):
                talk(self.rfile, self.wfile.write)

    with socketserver.TCPServer(("127.0.0.1", 0), Handler) as server:
        thread = threading.Thread(target=server.serve_forever, args=[0.01])
        thread.start()
        try:
            yield f"127.0.0.1:{server.server_address[1]}"
        finally:
            server.shutdown()
            thread.join()


def in_lines(engine):
    def talk(reader, send):
        for line in reader:
            send(engine.answer(line).encode() + b"\n")

    return talk

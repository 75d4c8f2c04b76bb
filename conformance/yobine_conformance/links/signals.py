"""Putting off the signals that end a run, over steps that must not be parted."""

import signal
import threading
from collections.abc import Iterator
from contextlib import ExitStack, contextmanager

_ENDINGS = signal.SIGINT, signal.SIGTERM, signal.SIGHUP


@contextmanager
def signals_put_off() -> Iterator[None]:
    """By swapping handlers, since a child would inherit a blocked signal and never hear it."""
    heard: list[int] = []
    # Handlers run on the main thread alone, so no other can be cut short by one.
    is_main = threading.current_thread() is threading.main_thread()
    try:
        with ExitStack() as restoring:
            for ending in _ENDINGS:
                if is_main and callable(usual := signal.getsignal(ending)):
                    restoring.callback(signal.signal, ending, usual)
                    signal.signal(ending, lambda number, _: heard.append(number))
            yield
    finally:
        for number in heard:
            signal.raise_signal(number)

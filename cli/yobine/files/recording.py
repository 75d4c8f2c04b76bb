"""`--record`: a log of what an engine did, for `yobine audit`."""

import zlib
from collections.abc import Iterator
from contextlib import contextmanager
from typing import TYPE_CHECKING

from yobine.files.outputs import written
from yobine.terminal import exit_on_signals

if TYPE_CHECKING:
    from yobine_conformance.audit.logs.recorder import Recorder

_GZIP = 16 + zlib.MAX_WBITS


@contextmanager
def recording(file: str | None) -> Iterator["Recorder | None"]:
    """A run that is interrupted keeps its log so far, without the line that says it is whole."""
    if file is None:
        yield None
        return
    from yobine_conformance.audit.logs.recorder import Recorder

    exit_on_signals()
    name, stopped = file.casefold(), None
    packer = zlib.compressobj(wbits=_GZIP) if name.endswith(".gz") else None
    with written(file) as write:
        is_csv = name.removesuffix(".gz").endswith(".csv")
        recorder = Recorder(
            lambda data: write(packer.compress(data) if packer else data), as_csv=is_csv
        )
        try:
            yield recorder
            recorder.end()
        except (KeyboardInterrupt, SystemExit) as interruption:
            stopped = interruption
        write(packer.flush() if packer else b"")
    if stopped:
        raise stopped

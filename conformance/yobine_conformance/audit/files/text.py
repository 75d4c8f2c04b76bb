"""A file's lines, whatever its size, encoding or compression."""

import codecs
import gzip
import io
import zlib
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from itertools import chain
from pathlib import Path

from yobine_spec.errors import BadFile
from yobine_spec.files.text import WORKBOOKS, possible_encodings

_GZIP = b"\x1f\x8b"
_CHUNK_BYTES = 2**18
_LONGEST_LINE = 2**26


class Text:
    def __init__(self, name: str, path: str) -> None:
        self.name, self._path = name, Path(path)
        self.size = self.fingerprint = 0
        """Of what has been read to the end."""
        self.unended: int | None = None
        """The last line, if it has no line end. It is known by the time that line is given."""
        self.cut_short: str | None = None
        self.encoding = self._encoding()

    def lines(self) -> Iterator[str]:
        return chain.from_iterable(self._batches())

    def _batches(self) -> Iterator[list[str]]:
        # A stray byte spoils one cell, and two different ones never read the same.
        characters = codecs.getincrementaldecoder(self.encoding)("backslashreplace")
        decoder, rest = io.IncrementalNewlineDecoder(characters, translate=True), ""
        count = self.fingerprint = 0
        for chunk in chain(self._chunks(), [b""]):
            self.fingerprint = zlib.crc32(chunk, self.fingerprint)
            *lines, rest = (rest + decoder.decode(chunk, final=not chunk)).split("\n")
            count += len(lines)
            yield lines
            if len(rest) > _LONGEST_LINE:
                cause = f"a line has at most {_LONGEST_LINE:,} characters"
                raise BadFile(self.name, count + 1, cause)
        if rest.strip(" \t\x1a") and not self.cut_short:
            self.unended = count + 1
            yield [rest]

    def _chunks(self) -> Iterator[bytes]:
        with self._opened() as file:
            try:
                while chunk := file.read1(_CHUNK_BYTES):
                    yield chunk
            except EOFError:
                self.cut_short = "the gzip data stops before its end"

    @contextmanager
    def _opened(self) -> Iterator[io.BufferedReader | gzip.GzipFile]:
        try:
            with self._path.open("rb") as file:
                yield gzip.GzipFile(fileobj=file) if file.peek(2).startswith(_GZIP) else file
                self.size = file.tell()
        except (gzip.BadGzipFile, zlib.error) as error:
            raise BadFile(self.name, None, f"the gzip data is damaged: {error}") from None
        except OSError as error:
            raise BadFile(self.name, None, error.strerror) from None

    def _encoding(self) -> str:
        head = b""
        for chunk in self._chunks():
            if len(head := head + chunk) >= _CHUNK_BYTES:
                break
        if head.startswith(WORKBOOKS):
            raise BadFile(
                self.name, None, "a workbook or a zip archive: save it as CSV, or unzip it"
            )
        candidates = possible_encodings(head)
        for encoding in candidates:
            with suppress(UnicodeError):
                # A crash can leave zeros at the end of a file that is text up to there.
                if "\0" not in codecs.getincrementaldecoder(encoding)().decode(head).rstrip("\0"):
                    return encoding
        if (text := head.decode(candidates[0], "replace")).count("\ufffd") * 100 < len(text) and (
            text.count("\0") * 100 < len(text)
        ):
            return candidates[0]
        raise BadFile(self.name, 1, "not text in UTF-8, UTF-16 or CP932: save it as UTF-8")

"""Reading files as text and TOML, with errors that name the file and line."""

import codecs
import re
import tomllib
from contextlib import suppress
from os import PathLike
from pathlib import Path
from typing import Any, TypeVar

import msgspec

from yobine_spec.errors import BadFile
from yobine_spec.files.validation import Keys, fault_in

T = TypeVar("T")

MOST_BYTES = 1_000_000
WORKBOOKS = (b"PK\x03\x04", b"\xd0\xcf\x11\xe0")

# tomllib takes time that grows as the square of a dotted key's parts.
_MOST_POINTS = 100
# To find the lines of all the faults in one file. Those after that are named by their keys alone.
_MOST_CHARACTERS_PARSED = 4_000_000
_LONGEST_VALUE = 20


def read_bytes(path: Path) -> bytes:
    try:
        if path.exists() and not path.is_file():
            raise BadFile(path, None, "not a regular file")
        with path.open("rb") as file:
            data = file.read(MOST_BYTES + 1)
    except OSError as error:
        raise BadFile(path, None, error.strerror) from None
    if len(data) > MOST_BYTES:
        raise BadFile(path, None, f"larger than {MOST_BYTES:,} bytes")
    return data


def decoded(path: PathLike[str] | str, data: bytes) -> tuple[str, str]:
    """The text, and the encoding that it was in: UTF-8, UTF-16 or CP932."""
    if data.startswith(WORKBOOKS):
        raise BadFile(path, None, "a workbook: save the sheet as CSV")
    encodings = possible_encodings(data)
    for encoding in encodings:
        with suppress(UnicodeDecodeError):
            if "\0" not in (text := data.decode(encoding)):
                return text, encoding
    readable = re.split("[\0\ufffd]", data.decode(encodings[0], "replace"), maxsplit=1)[0]
    cause = "not text in UTF-8, UTF-16 or CP932: save it as UTF-8"
    raise BadFile(path, readable.count("\n") + 1, cause)


def possible_encodings(data: bytes) -> list[str]:
    if data.startswith(codecs.BOM_UTF8):
        return ["utf-8-sig"]
    if data.startswith((codecs.BOM_UTF16_LE, codecs.BOM_UTF16_BE)):
        return ["utf-16"]
    # With no mark, UTF-16 shows in the zero byte beside each line's end.
    for encoding in ("utf-16-le", "utf-16-be") if b"\0" in data else ():
        if 2 * data.decode(encoding, "replace").count("\n") > data.count(b"\n"):
            return [encoding]
    return ["utf-8", "cp932"]


class TomlFile:
    def __init__(self, path: Path, text: str | None = None) -> None:
        self.path = path
        text = decoded(path, read_bytes(path))[0] if text is None else text
        self._lines, self._parsed = text.split("\n"), 0
        for number, line in enumerate(self._lines, start=1):
            if line.count(".") > _MOST_POINTS:
                raise BadFile(path, number, f"a line has at most {_MOST_POINTS} full stops")
        try:
            self.data = tomllib.loads(text)
        except (ValueError, RecursionError) as error:
            place = re.search(r"at line (\d+)", str(error))
            raise BadFile(path, place and int(place[1]), f"not valid TOML: {error}") from None

    def convert(self, value: object, shape: type[T], *keys: str | int) -> T:
        """The value found under `keys`, checked against its declared shape."""
        try:
            return msgspec.convert(value, shape)
        except msgspec.ValidationError as error:
            inner, cause = fault_in(error, shape)
            inner += re.findall(r"unknown field `(.*)`", cause)
            raise self.error([*keys, *inner], cause) from None

    def error(self, keys: Keys, cause: str) -> BadFile:
        where = "".join(f"[{key + 1}]" if isinstance(key, int) else f".{key}" for key in keys)
        return BadFile(self.path, self.line_of(keys), f"{where[1:]}: {cause}" if keys else cause)

    def line_of(self, keys: Keys) -> int | None:
        """The line that completes the deepest of the keys that the file has.

        tomllib keeps no positions, so this finds the shortest start of the file that holds the key.
        """
        depth, lacking, holding = _depth(self.data, keys), 0, len(self._lines)
        left = range(1, holding)
        while depth and left and self._parsed < _MOST_CHARACTERS_PARSED:
            # A start that ends inside a value says nothing, so the next shorter one is tried.
            for count in reversed(left[: len(left) // 2 + 1][-_LONGEST_VALUE:]):
                self._parsed += len(text := "\n".join(self._lines[:count]) + "\n")
                with suppress(tomllib.TOMLDecodeError):
                    if _depth(tomllib.loads(text), keys) == depth:
                        holding = count
                    break
            lacking = lacking if holding == count else left[len(left) // 2]
            left = range(lacking + 1, holding)
        return holding if depth and not left else None


def _depth(data: Any, keys: Keys) -> int:
    """How many of the keys lead somewhere in parsed TOML."""
    for depth, key in enumerate(keys):
        try:
            data = data[key]
        except (LookupError, TypeError):
            return depth
    return len(keys)

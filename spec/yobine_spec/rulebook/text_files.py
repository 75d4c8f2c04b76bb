"""Reading a rulebook's files as text and TOML, with errors that name the file and line."""

import codecs
import re
import tomllib
from pathlib import Path
from typing import Any, TypeVar

import msgspec

from yobine_spec.errors import BadFile, BadInput
from yobine_spec.validation import Keys, fault_in

T = TypeVar("T")

MOST_BYTES = 1_000_000
# Finding the line of a fault parses the file once for each line.
_MOST_LINES_SEARCHED = 1_000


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


def read_text(path: Path) -> str:
    data = read_bytes(path).removeprefix(codecs.BOM_UTF8)
    try:
        return data.decode()
    except UnicodeDecodeError as error:
        line = data.count(b"\n", 0, error.start) + 1
        raise BadFile(path, line, "not UTF-8: save the file as UTF-8") from None


class TomlFile:
    def __init__(self, path: Path) -> None:
        self.path = path
        self._text = read_text(path)
        try:
            self.data = tomllib.loads(self._text)
        except (ValueError, RecursionError) as error:
            line = re.search(r"at line (\d+)", str(error))
            raise BadFile(path, line and int(line[1]), f"not valid TOML: {error}") from None

    def convert(self, value: object, shape: type[T], *keys: str | int) -> T:
        """The value found under `keys`, checked against its declared shape."""
        try:
            return msgspec.convert(value, shape)
        except msgspec.ValidationError as error:
            inner, cause = fault_in(error, shape)
            inner += re.findall(r"unknown field `(.*)`", cause)
            raise self.error([*keys, *inner], cause) from None

    def error(self, keys: Keys, cause: str) -> BadInput:
        where = "".join(f"[{key + 1}]" if isinstance(key, int) else f".{key}" for key in keys)
        return BadFile(self.path, self._line_of(keys), f"{where[1:]}: {cause}" if keys else cause)

    def _line_of(self, keys: Keys) -> int | None:
        """The line that completes the deepest of the keys that the file has.

        tomllib keeps no positions, so this finds the shortest start of the file that holds the key.
        """
        depth = _depth(self.data, keys)
        lines = self._text.split("\n")
        if depth == 0 or len(lines) > _MOST_LINES_SEARCHED:
            return None
        for count in range(1, len(lines) + 1):
            try:
                if _depth(tomllib.loads("\n".join(lines[:count]) + "\n"), keys) == depth:
                    return count
            except tomllib.TOMLDecodeError:
                continue
        return None


def _depth(data: Any, keys: Keys) -> int:
    """How many of the keys lead somewhere in parsed TOML."""
    for depth, key in enumerate(keys):
        try:
            data = data[key]
        except (LookupError, TypeError):
            return depth
    return len(keys)

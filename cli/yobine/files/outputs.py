"""Reading a command's input, and writing files and folders whole or not at all."""

import os
import shutil
import sys
from collections.abc import Callable, Iterable, Iterator, Mapping
from contextlib import ExitStack, contextmanager, suppress
from pathlib import Path
from tempfile import TemporaryDirectory
from typing import IO

import msgspec

from yobine.terminal import Line, reader_may_leave, show
from yobine_spec.errors import BadFile, BadInput

STANDARD_STREAM = "-"


def read_input(file: str) -> tuple[str, bytes]:
    """Its name for messages, and its content."""
    if file == STANDARD_STREAM:
        return "standard input", sys.stdin.buffer.read()
    try:
        return file, Path(file).read_bytes()
    except OSError as error:
        raise BadFile(file, None, error.strerror) from None


def check_target(json: str | None, *inputs: str | None) -> None:
    """Find out now, not after the long work, that its report could not be saved."""
    if json is None or json == STANDARD_STREAM:
        return
    with _errors_name(json):
        if Path(json).is_dir():
            raise BadFile(json, None, "is a folder, not a file")
        read = (Path(file).resolve() for file in inputs if file)
        if Path(json).is_file() and Path(json).resolve() in read:
            raise BadFile(json, None, "is the input, and is not overwritten")
        if not _is_stream(Path(json)):
            with _staged(Path(json).resolve()):
                pass


def check_targets(targets: Mapping[str, str | None], *inputs: str | None) -> None:
    """For several reports, by their options. Only JSON can go to standard output."""
    taken: dict[Path, str] = {}
    for option, file in targets.items():
        if file == STANDARD_STREAM and option != "--json":
            raise BadInput(f"{option} takes the name of a file")
        check_target(file, *inputs)
        if file is not None and (first := taken.setdefault(Path(file).resolve(), option)) != option:
            raise BadFile(file, None, f"is given to both {first} and {option}")


def as_json(report: object) -> bytes:
    return msgspec.json.format(msgspec.json.encode(report)) + b"\n"


def save(file: str, data: bytes) -> None:
    with written(file) as write:
        write(data)


@contextmanager
def written(file: str) -> Iterator[Callable[[bytes], None]]:
    """For a file that is written bit by bit. It takes its name only once the block has ended."""

    def write(data: bytes) -> None:
        with _errors_name(file):
            stream.write(data)

    with ExitStack() as stack:
        with _errors_name(file):
            path = target = Path(file)
            if not _is_stream(path):
                path = stack.enter_context(_staged(target := path.resolve()))
            stream = path.open("wb")
            stack.callback(_close, stream)
        yield write
        with _errors_name(file):
            stream.flush()
            if path != target:
                os.fsync(stream.fileno())
                if target.exists():
                    shutil.copymode(target, path)
                path.replace(target)


def print_bytes(data: bytes) -> None:
    with reader_may_leave(sys.stdout):
        sys.stdout.buffer.write(data)


def deliver(report: object, lines: Iterable[Line | str], json: str | None) -> None:
    """A result as text, as JSON in place of the text, or as text with JSON in a file."""
    if json is not None:
        data = as_json(report)
        if json == STANDARD_STREAM:
            print_bytes(data)
            return
        save(json, data)
    show(lines)


def check_folder(folder: str) -> None:
    with _errors_name(folder):
        target = Path(folder).resolve()
        if target.exists() and (not target.is_dir() or any(target.iterdir())):
            raise BadFile(folder, None, "is not an empty folder, and nothing in it is overwritten")


def write_folder(folder: str, files: Mapping[str, str], *, last: str) -> None:
    check_folder(folder)
    with _errors_name(folder):
        target = Path(folder).resolve()
        target.parent.mkdir(parents=True, exist_ok=True)
        with _staged(target) as stage:
            for name, text in files.items():
                (stage / name).parent.mkdir(parents=True, exist_ok=True)
                (stage / name).write_bytes(text.encode())
            if not target.exists():
                stage.rename(target)
                return
            # The folder may be somebody's working directory, so it is filled, not replaced. The
            # manifest goes last: without it, what is there does not load.
            for part in sorted(stage.iterdir(), key=lambda part: part.name == last):
                shutil.move(part, target)


def _close(stream: IO[bytes]) -> None:
    with suppress(OSError):  # a write that failed has been reported, and would fail again
        stream.close()


def _is_stream(path: Path) -> bool:
    """A pipe or a device, which is written to and must never be replaced."""
    return path.exists() and not path.is_file() and not path.is_dir()


@contextmanager
def _staged(target: Path) -> Iterator[Path]:
    """A free path on the target's file system, removed with whatever is left at it."""
    with TemporaryDirectory(prefix=".yobine-", dir=target.parent) as scratch:
        yield Path(scratch, "new")


@contextmanager
def _errors_name(path: str) -> Iterator[None]:
    try:
        yield
    except OSError as error:
        raise BadFile(path, None, f"cannot be written: {error.strerror}") from None

"""Writing to the terminal: colour and progress there, plain text in a pipe."""

import os
import signal
import sys
from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from typing import Literal, NamedTuple, TextIO

import click

from yobine_spec.evidence import Citation
from yobine_spec.long_work import Progress
from yobine_spec.rulebook.files import is_builtin

Tone = Literal["green", "red", "yellow"]


class Line(NamedTuple):
    text: str
    tone: Tone | None = None


Lines = Iterator[Line | str]


def as_text(text: str) -> str:
    """Escape control characters, so that no engine or file can steer the terminal."""
    if text.isprintable():
        return text
    return "".join(c if c.isprintable() else c.encode("unicode_escape").decode() for c in text)


def show(lines: Iterable[Line | str], *, error: bool = False) -> None:
    stream = sys.stderr if error else sys.stdout
    coloured = stream.isatty() and not os.environ.get("NO_COLOR")
    with reader_may_leave(stream):
        for line in lines:
            text, tone = Line(line) if isinstance(line, str) else line
            text = as_text(text).rstrip()
            print(click.style(text, fg=tone) if tone and coloured else text, file=stream)


@contextmanager
def reader_may_leave(stream: TextIO) -> Iterator[None]:
    """Piping into `head` is no error, and must not change what the exit status says."""
    try:
        yield
        stream.flush()
    except BrokenPipeError:
        discard(stream)


def discard(stream: TextIO) -> None:
    """Stop writing to a stream that has failed, or the flush at exit fails once more."""
    os.dup2(os.open(os.devnull, os.O_WRONLY), stream.fileno())


def exit_on_signals() -> None:
    """So that being told to stop unwinds the program, as an interrupt does."""
    for ending in (signal.SIGTERM, signal.SIGHUP):
        signal.signal(ending, lambda number, _: sys.exit(128 + number))


def rulebook_line(digest: str) -> str:
    return f"{'built-in' if is_builtin(digest) else 'edited'} rulebook {digest}"


def count(number: int, thing: str) -> str:
    plural = f"{thing}es" if thing.endswith("s") else f"{thing}s"
    return f"{number:,} {thing if number == 1 else plural}"


def cited(sources: Iterable[Citation], indent: str) -> Iterator[str]:
    for source in sources:
        yield f"{indent}{source}"
        if source.url:
            yield f"{indent}  {source.url}"


@contextmanager
def progress_bar() -> Iterator[Progress | None]:
    if not sys.stderr.isatty():
        yield None
        return
    from rich import console, progress

    label = progress.TextColumn("{task.description}", markup=False)
    columns = progress.BarColumn(), progress.MofNCompleteColumn(), label
    with progress.Progress(*columns, console=console.Console(stderr=True), transient=True) as bar:
        task = bar.add_task("", total=None)
        yield lambda what, done, total: bar.update(
            task, description=as_text(what), completed=done, total=total
        )

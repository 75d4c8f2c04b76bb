"""Making shards of files."""

import shutil
import sys
from collections.abc import Iterator, Sequence
from contextlib import ExitStack, nullcontext
from pathlib import Path
from tempfile import TemporaryDirectory

from msgspec.structs import replace

from yobine_conformance.audit.files.layout import Form, Layout, layout_of
from yobine_conformance.audit.files.text import Text
from yobine_conformance.audit.given import Given
from yobine_conformance.audit.report import Content
from yobine_conformance.audit.shard import Shard
from yobine_spec.errors import BadFile
from yobine_spec.rulebook.model import Rulebook

_STANDARD_INPUT = "-"
# Under this, starting a process costs more than it saves.
_BYTES_TO_A_SHARD = 2**17


def whole_of(file: str, given: Given, rulebook: Rulebook, copies: ExitStack) -> Shard:
    name = "standard input" if file == _STANDARD_INPUT else file
    text = Text(name, path := _readable_again(file, name, copies))
    layout = layout_of(text, given.columns)
    has_no_auction = given.venue is not None and not rulebook.venue(given.venue).has_auction
    if has_no_auction and layout.content is not Content.ORDER_LOG:
        cause = f"at {given.venue} only market making is covered, and so only order logs"
        raise BadFile(name, None, cause)
    layout = replace(layout, notes=tuple(_notes(text, layout, given)))
    return Shard(name, path, Path(path).stat().st_size, layout, given)


def divided(wholes: Sequence[Shard], jobs: int) -> list[list[Shard]]:
    """A file gets its share of the jobs by size, and no more: each of its shards reads it all."""
    in_all, parts = max(sum(whole.size for whole in wholes), 1), []
    for whole in wholes:
        layout = whole.layout
        is_of_one_issue = layout.content is not Content.ORDER_LOG and "issue" not in layout.columns
        share = min(-(-jobs * whole.size // in_all), whole.size // _BYTES_TO_A_SHARD)
        count = 1 if is_of_one_issue else max(share, 1)
        parts.append([replace(whole, index=at, of=count) for at in range(count)])
    return parts


def _readable_again(file: str, name: str, copies: ExitStack) -> str:
    """A file is read more than once, so a pipe is copied first."""
    is_input = file == _STANDARD_INPUT
    try:
        if not (is_input or Path(file).is_fifo()):
            return str(Path(file).absolute())
        copy = Path(copies.enter_context(TemporaryDirectory(prefix="yobine-")), "copy")
        source = nullcontext(sys.stdin.buffer) if is_input else Path(file).open("rb")  # noqa: SIM115
        with source as pipe, copy.open("wb") as target:
            shutil.copyfileobj(pipe, target)
    except OSError as error:
        raise BadFile(name, None, error.strerror) from None
    return str(copy)


def _notes(text: Text, layout: Layout, given: Given) -> Iterator[str]:
    if text.encoding == "cp932":
        yield "Read as CP932 (Shift_JIS), since it is not UTF-8"
    yield from layout.notes
    if given.date and ("date" in layout.columns or layout.form is Form.FIX):
        yield "Where the file has its own dates, --date is not used"
    if layout.content is Content.TIME_AND_SALES and "qty" not in layout.columns:
        yield "There is no column of quantities, so lots are not checked"
    if layout.content is Content.DAILY_PRICES and not {"high", "low"} <= layout.columns.keys():
        yield "There is no high or no low, so other prices and limit flags are not checked"

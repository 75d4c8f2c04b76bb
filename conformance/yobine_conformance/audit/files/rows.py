"""A table's rows, as cells."""

from collections.abc import Callable, Iterator
from functools import partial
from itertools import islice, repeat
from operator import itemgetter

from yobine_conformance.audit.files.batches import by_issue
from yobine_conformance.audit.files.layout import Layout, cells_of
from yobine_conformance.audit.files.text import Text
from yobine_conformance.audit.report import Content
from yobine_spec.errors import BadInput
from yobine_spec.files.amounts import plain

Unreadable = Callable[[int, object], None]
"""Told the line and the cause."""

Rows = Iterator[tuple[int, list[str]]]

MAY_BE_CUT = "the file has no last line end, so its last cell may be cut off"


def numbered_rows(text: Text, layout: Layout) -> Iterator[tuple[int, str]]:
    """As they are written, with each issue's together."""
    rows, first = islice(text.lines(), layout.above, None), layout.above + 1
    if "issue" not in layout.columns:
        return enumerate(rows, first)
    return by_issue(rows, partial(_issues, layout), first)


def _issues(layout: Layout, rows: list[str]) -> list[str | None]:
    at, separator = layout.columns["issue"], repeat(layout.separator)
    if set(map(str.count, rows, separator)) != {layout.width - 1} or '"' in "".join(rows):
        return [_issue(layout, row) for row in rows]
    cells = map(itemgetter(at), map(str.split, rows, separator, repeat(at + 1)))
    return [issue or None for issue in map(str.strip, cells)]


def _issue(layout: Layout, row: str) -> str | None:
    ragged = layout.content is Content.ORDER_LOG
    try:
        cells = evened(cells_of(row, layout.separator), layout.width, ragged=ragged)
    except BadInput:
        return None
    return cells[layout.columns["issue"]].strip() or None if cells else None


def rows_of(
    text: Text, layout: Layout, unreadable: Unreadable, unended: Callable[[int], None]
) -> Rows:
    """Each with its line, and with as many cells as the header.

    `unended` is told of a last row that is sound as far as it is read, in a file that may be cut.
    """
    separator, width = layout.separator, layout.width
    before: list[str] = []
    for line, written in numbered_rows(text, layout):
        cells = written.split(separator)
        if len(cells) != width or '"' in written or line == text.unended:
            try:
                if not (cells := evened(cells_of(written, separator), width)):
                    continue
                if line == text.unended and not _is_whole(layout, written, cells, before):
                    _check_its_end_is_not_needed(layout)
                    unended(line)
            except BadInput as cause:
                unreadable(line, cause)
                continue
        yield line, (before := cells)


def is_no_row(cells: list[str], layout: Layout) -> bool:
    """For one that could not be read: it is empty, or the header again where files were joined."""
    written = tuple(plain(cell).lstrip("\ufeff") for cell in cells)
    return not any(written) or written == layout.header


def evened(cells: list[str], width: int, *, ragged: bool = False) -> list[str]:
    """Empty for a row with nothing in it. A `ragged` row may stop early."""
    if not any(cell.strip() for cell in cells):
        return []
    if any(cell.strip() for cell in cells[width:]) or (len(cells) < width and not ragged):
        hint = ": quote a number such as 1,000" if len(cells) > width else ""
        raise BadInput(f"{len(cells)} of the table's {width} cells{hint}")
    return cells[:width] + [""] * (width - len(cells))


def _last_column(layout: Layout) -> str | None:
    return next((name for name, at in layout.columns.items() if at == layout.width - 1), None)


def _is_whole(layout: Layout, written: str, cells: list[str], before: list[str]) -> bool:
    """A closing quotation mark shows it, and so does a date or time as long as the one above."""
    is_as_long = bool(before) and len(cells[-1]) >= len(before[-1])
    return written.endswith('"') or (_last_column(layout) in ("date", "time") and is_as_long)


def _check_its_end_is_not_needed(layout: Layout) -> None:
    """A close that has lost a digit no longer lies between the low and the high."""
    is_bounded = {"high", "low"} <= layout.columns.keys()
    if _last_column(layout) not in (
        None,
        "volume",
        "upper_flag",
        "lower_flag",
        *["close"] * is_bounded,
    ):
        raise BadInput(MAY_BE_CUT)

"""A table's rows, as cells."""

from collections.abc import Callable, Iterator
from itertools import islice

from yobine_conformance.audit.files.layout import Layout, cells_of
from yobine_conformance.audit.files.text import Text
from yobine_spec.amounts import plain
from yobine_spec.errors import BadInput

Unreadable = Callable[[int, object], None]
"""Told the line and the cause."""

Rows = Iterator[tuple[int, list[str]]]

MAY_BE_CUT = "the file has no last line end, and this row's last cell is short: it may be cut off"


def rows_of(text: Text, layout: Layout, unreadable: Unreadable, *, ragged: bool = False) -> Rows:
    """Each with its line, and with as many cells as the header. A `ragged` row may stop early."""
    separator, width = layout.separator, layout.width
    before: list[str] = []
    for line, written in enumerate(islice(text.lines(), layout.above, None), layout.above + 1):
        cells = written.split(separator)
        if len(cells) != width or '"' in written or line == text.unended:
            try:
                cells = _evened(cells_of(written, separator), width, ragged=ragged)
            except BadInput as cause:
                unreadable(line, cause)
                continue
            if not cells:
                continue
            if line == text.unended and not ragged and _may_be_cut(written, cells, before):
                unreadable(line, MAY_BE_CUT)
                continue
        yield line, (before := cells)


def is_no_row(cells: list[str], layout: Layout) -> bool:
    """For one that could not be read: it is empty, or the header again where files were joined."""
    written = tuple(plain(cell).lstrip("\ufeff") for cell in cells)
    return not any(written) or written == layout.header


def _evened(cells: list[str], width: int, *, ragged: bool) -> list[str]:
    if not any(cell.strip() for cell in cells):
        return []
    if any(cell.strip() for cell in cells[width:]) or (len(cells) < width and not ragged):
        hint = ": quote a number such as 1,000" if len(cells) > width else ""
        raise BadInput(f"{len(cells)} of the table's {width} cells{hint}")
    return cells[:width] + [""] * (width - len(cells))


def _may_be_cut(written: str, cells: list[str], before: list[str]) -> bool:
    return bool(before) and not written.endswith('"') and len(cells[-1]) < len(before[-1])

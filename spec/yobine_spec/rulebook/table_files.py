"""A price table as a CSV file."""

from collections.abc import Iterator, Mapping, Sequence
from itertools import groupby
from pathlib import Path
from typing import Final, Literal, NamedTuple

from yobine_spec.errors import BadFile, BadInput, quoted
from yobine_spec.files.amounts import check_unit, parse_amount
from yobine_spec.files.sheets import Sheet, sheet_in
from yobine_spec.tables import LimitRow, LimitTable, TickRow, TickTable
from yobine_spec.units import Price, show_yen, to_yen

Kind = Literal["ticks", "limits"]

MOST_ROWS: Final = 200
HEADERS: Final[Mapping[Kind, tuple[str, ...]]] = {
    "ticks": ("up_to", "tick"),
    "limits": ("below", "width", "step"),
}
HEADINGS: Final = {
    "tick": ("tick size", "呼値の単位", "呼値単位", "呼値", "呼値の刻み", "刻み"),
    "width": ("limit width", "制限値幅", "呼値の制限値幅", "値幅制限"),
    "step": ("renewal step", "更新値幅", "気配の更新値幅"),
}
PRICE_HEADINGS: Final = ("price", "値段", "株価", "価格", "値段の水準", "基準値段", "上限")
_BOUND_WORDS = {"up_to": ("以下", "≤", "≦", "<="), "below": ("未満", "<")}

REMARKS: Final = ("note", "notes", "comment", "comments", "remarks", "備考", "注", "メモ")
_NUMBERING = ("番号", "項番")


class WrittenRow(NamedTuple):
    line: int
    start: Price
    """A row starts where the one before it ends."""
    end: Price | None
    values: tuple[Price, ...]


def kind_of(name: str) -> Kind:
    return "ticks" if name.startswith("ticks/") else "limits"


def tick_table(name: str, rows: Sequence[WrittenRow]) -> TickTable:
    return TickTable(name, tuple(TickRow(r.start, r.end, *r.values) for r in merged(rows)))


def limit_table(name: str, rows: Sequence[WrittenRow]) -> LimitTable:
    return LimitTable(name, tuple(LimitRow(r.start, r.end, *r.values) for r in merged(rows)))


def merged(rows: Sequence[WrittenRow]) -> Iterator[WrittenRow]:
    """Equal neighbours as one row, so that where a row is split can matter to nothing."""
    for _, equal in groupby(rows, key=lambda row: row.values):
        run = list(equal)
        yield run[0]._replace(end=run[-1].end)


def as_csv(kind: Kind, rows: Sequence[WrittenRow]) -> str:
    cells = ((row.end, *row.values) for row in rows)
    lines = (",".join("" if one is None else str(to_yen(one)) for one in row) for row in cells)
    return "\n".join([",".join(HEADERS[kind]), *lines, ""])


def written_rows(path: Path, text: str, kind: Kind) -> list[WrittenRow]:
    header = HEADERS[kind]
    columns = {column: _headings(column) for column in header}
    extras = {"note": REMARKS, "no": _NUMBERING}
    sheet = sheet_in(str(path), text, columns | extras, header, most_rows=MOST_ROWS)
    _check_the_frame(path, sheet)
    rows: list[WrittenRow] = []
    for line, cells in sheet.rows:
        start, is_last = (rows[-1].end or 0) if rows else 0, line == sheet.rows[-1][0]
        try:
            if _is_an_amount(cells.get("note", "")):
                raise BadInput("the note is only a number: quote an amount such as 1,500")
            end = _bound(header[0], cells.get(header[0]), start, is_last=is_last)
            values = tuple(amount(column, cells.get(column)) for column in header[1:])
        except BadInput as error:
            raise BadFile(path, line, error) from None
        rows.append(WrittenRow(line, start, end, values))
    return rows


def _headings(column: str) -> list[str]:
    words = _BOUND_WORDS.get(column, ())
    bounds = [f"{price}{side}" for price in PRICE_HEADINGS for side in ("", column, *words)]
    names = [column, *([*words, *bounds] if words else HEADINGS[column])]
    return [f"{name}{unit}" for name in names for unit in ("", "円", "yen", "JPY")]


def _check_the_frame(path: Path, sheet: Sheet) -> None:
    """Nothing that bears on the table may be passed over, or an edit could silently do nothing."""
    for line, cells in sheet.titles:
        check_unit(path, line, " ".join(cells))
        if sum(map(_is_an_amount, filter(None, cells))) > 1:
            raise BadFile(path, line, "a row of the table above its header")
    if sheet.ignored:
        cause = (
            f"the column {quoted(sheet.ignored[0])} is not the table's: remove it, or head it note"
        )
        raise BadFile(path, sheet.header_line, cause)
    if sheet.strays:
        raise BadFile(path, sheet.strays[0], "a cell in a column that has no heading")
    if not sheet.rows:
        raise BadFile(path, sheet.header_line, "no rows under the header")


def _is_an_amount(cell: str) -> bool:
    try:
        parse_amount(cell.strip('"'))
    except BadInput:
        return False
    return True


def _bound(column: str, cell: str | None, start: Price, *, is_last: bool) -> Price | None:
    if cell and cell.endswith(("以下", "未満", "超", "以上")):
        raise BadInput(
            f"{column}: {quoted(cell)} is as a notice prints it: use `yobine rules import`"
        )
    if is_last:
        if cell:
            raise BadInput(f"{column} must be empty in the last row, or higher prices have no row")
        return None
    if not cell:
        raise BadInput(f"{column} is empty, which only the last row's may be")
    end = amount(column, cell)
    if end <= start:
        raise BadInput(f"{column} {show_yen(end)} is not above the last row's {show_yen(start)}")
    return end


def amount(column: str, cell: str | None) -> Price:
    if not cell:
        raise BadInput(f"{column} is empty")
    try:
        price = parse_amount(cell)
    except BadInput as error:
        raise BadInput(f"{column}: {error}") from None
    if price <= 0:
        raise BadInput(f"{column}: {quoted(cell)} is not above zero")
    return price

"""A book drawn as a price ladder (板): offers on the left, bids on the right."""

from collections.abc import Iterable, Iterator, Sequence
from decimal import Decimal
from itertools import groupby

from yobine.reports.case_ladder import Lot, Rung
from yobine.reports.message_text import quote_name
from yobine.terminal import count
from yobine_conformance.replay import Board, Level

Row = tuple[str, str, str, str]
_ROLES = {"arriving": " (new)", "leaving": " (old)"}


def ladder_lines(board: Board, depth: int) -> Iterator[str]:
    yield from _aligned(board.phase.replace("_", "-"), _rows(board, depth))
    if board.for_the_close:
        yield f"and {count(board.for_the_close, 'on-close order')} waiting"


def rung_lines(rungs: Iterable[Rung]) -> Iterator[str]:
    """A failing case's book, order by order. The replies are left to the lines that follow."""
    of_the_book = (rung for rung in rungs if rung.has_orders or rung.marks)
    rows = ((_lots(r.sell), r.price, _lots(r.buy), ", ".join(r.marks)) for r in of_the_book)
    return _aligned("", rows)


def _aligned(title: str, body: Iterable[Row]) -> Iterator[str]:
    rows = [("sell", "price", "buy", title), *body]
    widths = [max(len(row[column]) for row in rows) for column in range(3)]
    for *cells, mark in rows:
        yield " | ".join(c.rjust(w) for c, w in zip(cells, widths, strict=True)) + f"   {mark}"


def _lots(lots: Iterable[Lot]) -> str:
    return ", ".join(f"{lot.text}{_ROLES.get(lot.role, '')}" for lot in lots)


def _rows(board: Board, depth: int) -> Iterator[Row]:
    offers, bids = ({one.price: one.qty for one in side} for side in (board.offers, board.bids))
    marks = {board.last: ["last" if board.has_traded else "base"]}
    if board.quote:
        marks.setdefault(board.quote.price, []).append(quote_name(board.quote))
    shown = {*marks, *_best(board.offers, depth), *_best(board.bids, depth)}
    if None in offers or None in bids:
        yield _cell(offers.get(None)), "market", _cell(bids.get(None)), ""
    prices = sorted({*shown, *filter(None, offers), *filter(None, bids)}, reverse=True)
    for is_shown, run in groupby(prices, key=shown.__contains__):
        if is_shown:
            for price in run:
                mark = ", ".join(marks.get(price, ()))
                yield _cell(offers.get(price)), f"{price:,}", _cell(bids.get(price)), mark
        else:
            hidden = list(run)
            sell, buy = (sum(side.get(price, 0) for price in hidden) for side in (offers, bids))
            yield _cell(sell), "...", _cell(buy), count(len(hidden), "more price")


def _best(levels: Sequence[Level], depth: int) -> list[Decimal]:
    return [level.price for level in levels if level.price is not None][:depth]


def _cell(qty: int | None) -> str:
    return f"{qty:,}" if qty else ""

"""The two rulebooks of an edit, and the lines of the new one's files at which things stand."""

from collections.abc import Iterator, Sequence
from datetime import timedelta
from functools import cache
from pathlib import Path

from yobine_proofs.gate.results import Place
from yobine_proofs.results import Span
from yobine_spec.errors import BadFile
from yobine_spec.files.validation import Keys
from yobine_spec.rulebook.files import rows_in, rulebook_in
from yobine_spec.rulebook.folder import MANIFEST, Folder
from yobine_spec.rulebook.model import Rulebook, dated_lists
from yobine_spec.rulebook.table_files import HEADERS, WrittenRow, kind_of
from yobine_spec.rulebook.venue_files import keys_of_ticks
from yobine_spec.units import Price, show_yen

_DAY = timedelta(days=1)
_NOTHING = Rulebook({}, {}, {}, {}, {})


class Edit:
    def __init__(self, old: Folder | None, new: Folder) -> None:
        self._old, self._new = old or Folder(Path(), {}), new
        self.unsourced: list[BadFile] = []
        # An edit may be the one that gives the old rulebook the sources that it lacked.
        self.old = rulebook_in(old, lambda _: None) if old else _NOTHING
        self.new = rulebook_in(new, self.unsourced.append)
        self._toml, self._rows = cache(new.toml), cache(self._read_rows)
        self._line_of = cache(lambda file, *keys: self._toml(file).line_of(keys))

    @property
    def files(self) -> tuple[str, ...]:
        old, new = self._old.texts, self._new.texts
        return tuple(
            name
            for name in sorted({*old, *new})
            if name not in old
            or name not in new
            or old[name].splitlines() != new[name].splitlines()
        )

    def place_of(self, fault: BadFile) -> Place:
        return Place(Path(fault.path).relative_to(self._new.root).as_posix(), fault.line)

    def listing_of(self, table: str) -> Place:
        return self._place(MANIFEST, ["tables", table])

    def entry_for(self, span: Span, heading: str) -> Place:
        """The entry that makes the difference in a span: in force then, or else the one put off."""
        file, venue = f"venues/{span.venue}.toml", self.new.venues.get(span.venue)
        if venue is None:
            return Place(file)
        if not heading:
            return self._place(
                file, ["first_day" if span.first_day <= venue.first_day else "last_day"]
            )
        group, _, name = heading.partition(".")
        keys = keys_of_ticks(name) if group == "ticks" else list(filter(None, (group, name)))
        starts = [period.start for period in dated_lists(venue).get(heading, ())]
        at = sum(start <= span.first_day for start in starts) - 1
        is_put_off = at < 0 or (starts[at] < span.first_day and span.last_day + _DAY in starts)
        return self._place(file, [*keys, at + 1, "from"] if is_put_off else [*keys, at, "use"])

    def row_at(self, table: str, price: Price) -> Place:
        rows = self._rows(table)[1]
        return _place_of_row(table, rows[_holding(table, rows, price)])

    def edited_rows(self, table: str) -> list[Place]:
        """Or, where a row was only taken out, the one that has its prices now."""
        old, new = self._rows(table)
        return [_place_of_row(table, row) for row in _reworded(old, new) or _regrown(old, new)]

    def edited_rows_behind(self, table: str, prices: Sequence[Price]) -> Iterator[Place]:
        """Those that give one of these prices other values than it had."""
        old, new = self._rows(table)
        reworded = _reworded(old, new)
        for price in prices:
            at = _holding(table, new, price)
            if not old or old[_holding(table, old, price)].values != new[at].values:
                is_by_its_bound = at and new[at] not in reworded and new[at - 1] in reworded
                yield _place_of_row(table, new[at - 1 if is_by_its_bound else at])

    def new_edges_at(self, table: str, prices: Sequence[Price]) -> Iterator[Place]:
        old, new = self._rows(table)
        ending = (row for row in _reworded(old, new) if row.end in prices)
        return (_place_of_row(table, row) for row in ending)

    def _read_rows(self, table: str) -> tuple[list[WrittenRow], list[WrittenRow]]:
        was = rows_in(self._old, table) if table in self.old.tables else []
        return was, rows_in(self._new, table)

    def _place(self, file: str, keys: Keys) -> Place:
        return Place(file, self._line_of(file, *keys))


def _holding(table: str, rows: Sequence[WrittenRow], price: Price) -> int:
    """The row's number, from 0. A tick row includes its upper bound, and a limit row does not."""
    reach = price if kind_of(table) == "ticks" else price + 1
    return next(at for at, row in enumerate(rows) if row.end is None or reach <= row.end)


def _reworded(old: Sequence[WrittenRow], new: Sequence[WrittenRow]) -> list[WrittenRow]:
    known = {(row.end, row.values) for row in old}
    return [row for row in new if (row.end, row.values) not in known]


def _regrown(old: Sequence[WrittenRow], new: Sequence[WrittenRow]) -> list[WrittenRow]:
    known = {(row.start, row.end) for row in old}
    return [row for row in new if (row.start, row.end) not in known]


def _place_of_row(table: str, row: WrittenRow) -> Place:
    bound, *columns = HEADERS[kind_of(table)]
    cells = [f"{name} {show_yen(value)}" for name, value in zip(columns, row.values, strict=True)]
    upper = f"{bound.replace('_', ' ')} {show_yen(row.end)}" if row.end else "the last row"
    return Place(table, row.line, f"{upper}: {', '.join(cells)}")

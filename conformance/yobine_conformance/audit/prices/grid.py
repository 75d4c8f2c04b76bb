"""The tick check, for a subject that may be on another table or have adjusted prices."""

from yobine_conformance.audit.days import Day, Tables
from yobine_conformance.audit.prices.subject import Place, Subject
from yobine_conformance.audit.prices.suspects import Suspects
from yobine_conformance.audit.report import Check
from yobine_conformance.audit.tally import Tally
from yobine_conformance.audit.unknowns import another_table
from yobine_spec.files.amounts import plain
from yobine_spec.ticks import on_grid, tick_size
from yobine_spec.units import show_yen

ADJUSTED = "Many prices are on no tick table, so they look adjusted, as for a split"
UNADJUSTED = "the prices as they traded, unadjusted"


class GridCheck:
    def __init__(self, subject: Subject, tally: Tally) -> None:
        self._subject = subject
        self._on_another = Suspects(tally, Check.TICK)
        self._on_none = Suspects(tally, Check.TICK)
        self._other = ""

    def repeats(self, tables: Tables, line: int) -> bool:
        """Count a price that is off the table expected, if that has been put down to the file."""
        suspects = self._on_another if tables else self._on_none
        if is_told := suspects.are_excused and suspects.count > 0:
            suspects.add_like_the_first(line)
        return is_told

    def off(
        self, row: int, day: Day, table: str | None, tables: Tables, cell: str, at: Place
    ) -> None:
        """For a price that is not on the table expected. `tables` are those that hold the row."""
        if self.repeats(tables, at[0]):
            return
        suspects = self._on_another if tables else self._on_none
        if tables:
            self._other = self._other or day.grids.kinds(tables)[0]
            # Which table an issue is on is announced issue by issue, so it has to be given.
            suspects.are_excused |= table is None
        price, rules = at[3] or 0, day.rules(table)
        tick = f"where the tick is {show_yen(tick_size(rules.ticks, price))}"
        others = "" if tables else ", and no table in force holds it"
        message = f"{plain(cell):.40} is off the {rules.tick_table} table, {tick}{others}"
        suspects.add(self._subject.finding(Check.TICK, on_grid, at, message))
        suspects.note_row(row)

    def looks_adjusted(self, rows: int) -> bool:
        return self._on_none.are_common(rows)

    def finish(self, rows: int) -> None:
        if self.looks_adjusted(rows):
            self._on_none.take_in(self._on_another)
            self._on_none.excuse(ADJUSTED, UNADJUSTED)
            return
        self._on_none.accuse()
        if self._on_another.are_common(rows):
            self._on_another.excuse(*another_table(self._other))
        else:
            self._on_another.accuse()

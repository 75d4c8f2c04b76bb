"""The list of what price files do not show: corporate actions, bases, widenings, tables, lots."""

import datetime
import re
from collections.abc import Mapping, Sequence
from contextlib import suppress
from decimal import Decimal
from pathlib import Path

from msgspec import Struct

from yobine_conformance.audit.files.cells import flag_in, shares_in
from yobine_conformance.audit.files.headings import BASE, CODE, DATE
from yobine_conformance.audit.files.moments import parse_day
from yobine_engine import arguments
from yobine_engine.base_price import base_price
from yobine_spec.errors import BadFile, BadInput, DecisionNeeded, YobineError, quoted
from yobine_spec.files.amounts import parse_amount
from yobine_spec.files.sheets import read_sheet
from yobine_spec.protocol.questions import AskBasePrice
from yobine_spec.protocol.wire import GENERAL
from yobine_spec.rulebook.model import RuleSet, Venue
from yobine_spec.units import YEN, Price, as_decimal, to_yen

_RATIOS = {"split": ("分割",), "allotment": ("割当",), "consolidation": ("併合",)}
_AMOUNTS = {"dividend": ("配当", "配当金"), "payment": ("払込金額",)}
_COLUMNS = {
    "date": (*DATE, "ex date", "権利落日", "権利落ち日"),
    "issue": CODE,
    "base": BASE,
    **_RATIOS,
    **_AMOUNTS,
    "lot": ("売買単位",),
    **dict.fromkeys(("widen_upper", "widen_lower", "tick_table", "short_restricted"), ()),
}
# One issue is 7203 at the exchange, 72030 in J-Quants and 7203.T at Yahoo.
_CODE = re.compile(r"(\d[0-9A-Z]\d[0-9A-Z])(?:0|\.[A-Z]{1,2})?")
_ANY_PRICE = 1_000 * YEN


class Action(Struct, frozen=True):
    """What is known of one issue on one day."""

    base: Price | None = None
    widen_upper: int = 1
    widen_lower: int = 1
    short_restricted: bool | None = None
    ratios: dict[str, str] = {}
    amounts: dict[str, Decimal] = {}
    lot: int | None = None
    tick_table: str | None = None
    """This and the lot hold from the day on."""

    @property
    def widening(self) -> tuple[int, int]:
        return self.widen_upper, self.widen_lower

    def base_after(self, rules: RuleSet, final: Price) -> Price | None:
        """From the day before's last price or quote. None where the exchange sets it."""
        if not (self.ratios or self.amounts):
            return final
        terms: dict[str, object] = {**self.ratios, **self.amounts}
        ask = AskBasePrice(rules.venue, rules.date, to_yen(final), **terms)  # type: ignore[arg-type]
        with suppress(DecisionNeeded):
            return base_price(rules, ask).base
        return None


NO_ACTION = Action()
Diary = dict[datetime.date, Action]
"""One issue's rows. `Actions.of` gives them in order of date."""


class Actions(Struct, frozen=True):
    by_issue: dict[str, Diary] = {}
    """Rows that name no issue are under the empty name, and are for any."""

    def of(self, issue: str) -> Diary:
        diary = self.by_issue.get("", {}) | self.by_issue.get(code_of(issue), {})
        return dict(sorted(diary.items()))


def code_of(issue: str) -> str:
    found = _CODE.fullmatch(issue := issue.strip().upper())
    return found[1] if found else issue


def lists_corporate_actions(diary: Diary) -> bool:
    """Such a list is taken to hold all of the issue's."""
    return any(action.ratios or action.amounts for action in diary.values())


def standing(diary: Diary, day: datetime.date) -> tuple[str | None, int | None]:
    """The tick table and the lot last given on or before a day."""
    earlier = [action for date, action in reversed(diary.items()) if date <= day]
    tables, lots = (a.tick_table for a in earlier), (a.lot for a in earlier)
    return next(filter(None, tables), None), next(filter(None, lots), None)


def read_actions(file: str, venue: Venue, date_format: str | None) -> Actions:
    try:
        sheet = read_sheet(file, Path(file).read_bytes(), _COLUMNS, ("date",))
    except OSError as error:
        raise BadFile(file, None, error.strerror) from None
    _check_headings(file, sheet.header_line, sheet.ignored)
    by_issue: dict[str, Diary] = {}
    for line, cells in sheet.rows:
        try:
            day, action = parse_day(cells.get("date", ""), date_format), _action(cells)
            _check(venue, day, action)
            diary = by_issue.setdefault(code_of(cells.get("issue", "")), {})
            if diary.setdefault(day, action) is not action:
                raise BadInput(f"a second row for {day}: put all of a day's terms in one")
        except YobineError as cause:
            raise BadFile(file, line, cause) from None
    return Actions(by_issue)


def _check_headings(file: str, line: int, ignored: Sequence[str]) -> None:
    """A split under a misspelt heading would turn into an accusation."""
    remarks = "note", "notes", "name", "source", "備考", "銘柄名"
    if unknown := [heading for heading in ignored if heading.casefold() not in remarks]:
        known = ", ".join([*_COLUMNS, "note"])
        raise BadFile(file, line, f"no column is called {quoted(unknown[0])}: there are {known}")


def _action(cells: Mapping[str, str]) -> Action:
    upper, lower = (shares_in(cells.get(n, "1"), n) for n in ("widen_upper", "widen_lower"))
    return Action(
        base=parse_amount(cells["base"]) if "base" in cells else None,
        widen_upper=upper,
        widen_lower=lower,
        short_restricted=flag_in(cells.get("short_restricted", ""), "short_restricted"),
        ratios={name: cells[name] for name in _RATIOS if name in cells},
        amounts={n: as_decimal(cells[n].removesuffix("円")) for n in _AMOUNTS if n in cells},
        lot=arguments.trading_unit(shares_in(cells["lot"], "lot")) if "lot" in cells else None,
        tick_table=cells.get("tick_table"),
    )


def _check(venue: Venue, day: datetime.date, action: Action) -> None:
    check_table(venue, action.tick_table)
    if not venue.covers(day) or not venue.has_auction:
        return
    rules = venue.rules(day, GENERAL)
    if action != Action(lot=action.lot, tick_table=action.tick_table):
        arguments.business_day(day)
    base = _ANY_PRICE if action.base is None else arguments.positive_price(to_yen(action.base))
    arguments.band_around(rules, base, *action.widening)
    action.base_after(rules, _ANY_PRICE)


def check_table(venue: Venue, kind: str | None) -> None:
    if kind is not None and kind not in venue.ticks:
        known = ", ".join(venue.ticks)
        raise BadInput(f"{venue.name} has no tick table called {quoted(kind)}: it has {known}")

"""Reading applications to a buyback or distribution from CSV."""

import re
from typing import NamedTuple

from yobine_engine.allocation import check_applications
from yobine_spec.allocation import Account
from yobine_spec.errors import BadFile, BadInput, quoted
from yobine_spec.files.sheets import read_sheet
from yobine_spec.off_auction import takes_applications
from yobine_spec.protocol.questions import Application
from yobine_spec.units import Quantity, Time, parse_shares, parse_time, show_time
from yobine_spec.variants import Terms

_COLUMNS = {
    "participant": ("firm", "取引参加者", "取引参加者名", "参加者", "会員", "証券会社"),
    "account": ("区分", "自己委託区分", "委託自己区分", "委託・自己", "自己・委託"),
    "qty": (
        "quantity",
        "shares",
        "数量",
        "申込数量",
        "株数",
        "申込株数",
        "数量(株)",
        "申込数量(株)",
    ),
    "id": ("番号", "受付番号"),
    "customer": ("顧客", "顧客名", "顧客ID", "顧客番号", "顧客コード"),
    "time": ("時刻", "受付時刻", "申込時刻", "時間", "受付時間", "申込時間"),
}
_REQUIRED = ("participant", "account", "qty")
_ACCOUNTS = {"委託": Account.CUSTOMER, "自己": Account.PROPRIETARY, **{a.value: a for a in Account}}
_TOTALS = ("total", "sum", "subtotal", "計", "合計", "小計", "総計")
_SHORT_TIME = re.compile(r"(\d?\d)[:時](\d\d)(?:[:分]([\d.]+)秒?|分)?(?: ?AM)?", re.ASCII)


class Applications(NamedTuple):
    in_order: tuple[Application, ...]
    timed: bool
    """Their order is by a column of times, and not just by their rows."""
    notes: list[str]


def read_applications(name: str, data: bytes, lot: Quantity, terms: Terms | None) -> Applications:
    sheet = read_sheet(name, data, _COLUMNS, _REQUIRED)
    for line, above in sheet.titles:
        if any(cell.casefold() in _ACCOUNTS for cell in above):
            raise BadFile(name, line, "an application above the header")
    spellings: dict[str, str] = {}
    timed = any("time" in cells for _, cells in sheet.rows)
    read: list[tuple[Time, Application]] = []
    for line, cells in sheet.rows:
        try:
            _check_name(_cell(cells, "participant"), spellings)
            read.append((_time(cells, terms) if timed else 0, _application(line, cells)))
        except BadInput as cause:
            raise BadFile(name, line, cause) from None
    if not read:
        raise BadFile(name, None, "no applications under the header")
    listed = [application for _, application in read]
    check_applications(listed, lot, lambda at, cause: BadFile(name, sheet.rows[at][0], cause))
    read.sort(key=lambda one: one[0])
    return Applications(tuple(application for _, application in read), timed, sheet.notes)


def _check_name(participant: str, spellings: dict[str, str]) -> None:
    """One firm under two names would get two first units, and twice the cap."""
    plain = "".join(participant.casefold().split())
    if plain in _TOTALS:
        raise BadInput(f"{quoted(participant)} is a total and no participant: remove the row")
    if (first := spellings.setdefault(plain, participant)) != participant:
        raise BadInput(f"{quoted(participant)} and {quoted(first)} differ only in case or spacing")


def _application(line: int, cells: dict[str, str]) -> Application:
    participant, account, qty = (_cell(cells, column) for column in _REQUIRED)
    if account.casefold() not in _ACCOUNTS:
        raise BadInput(f"account is customer (委託) or proprietary (自己), not {quoted(account)}")
    terms = _ACCOUNTS[account.casefold()], parse_shares(qty, "qty")
    return Application(cells.get("id", f"line {line}"), participant, *terms, cells.get("customer"))


def _time(cells: dict[str, str], terms: Terms | None) -> Time:
    text = _cell(cells, "time")
    if short := _SHORT_TIME.fullmatch(text):  # as a spreadsheet shows it
        text = f"{short[1]:0>2}:{short[2]}:{short[3] or '00'}"
    time = parse_time(text)
    if terms and not takes_applications(terms, time):
        hours = f"from {show_time(terms.opens)} until {show_time(terms.closes)}"
        raise BadInput(f"{text} is outside the window: applications are taken {hours}")
    return time


def _cell(cells: dict[str, str], column: str) -> str:
    if column not in cells:
        raise BadInput(f"{column} is empty")
    return cells[column]

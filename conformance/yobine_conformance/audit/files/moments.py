"""Dates and times as files write them: 2026/2/12, 20260212, 令和8年2月12日, R8.2.12, 9時3分."""

import datetime
import re
from contextlib import suppress
from functools import lru_cache, partial
from typing import NamedTuple

from yobine_spec.errors import BadInput, quoted
from yobine_spec.files.amounts import plain
from yobine_spec.units import MINUTE, SECOND, Time

# Each era by its first day.
_ERAS = {
    **dict.fromkeys(("令和", "令", "R"), datetime.date(2019, 5, 1)),
    **dict.fromkeys(("平成", "平", "H"), datetime.date(1989, 1, 8)),
    **dict.fromkeys(("昭和", "昭", "S"), datetime.date(1926, 12, 25)),
}
_KANJI_DIGITS = str.maketrans("〇一二三四五六七八九", "0123456789")
_TENS = re.compile(r"(\d?)十(\d?)")
_YEAR = rf"(?:(?P<era>{'|'.join(_ERAS)})\.? ?(?P<of_era>\d\d?|元)|(?P<year>\d{{4}}))"
_DATE = re.compile(
    rf"{_YEAR} ?[-/.年] ?(?P<month>\d\d?) ?[-/.月] ?(?P<day>\d\d?)(?!\d) ?日?"
    r"(?: ?\([^()]{1,9}\)| ?[月火水木金土日]曜日?)?",
    re.ASCII,
)
_PACKED_DATE = re.compile(r"(?P<year>(?:19|20)\d\d)(?P<month>\d\d)(?P<day>\d\d)(?!\d)", re.ASCII)
_NAMED_MONTHS = "%d-%b-%Y", "%d %b %Y", "%b %d, %Y", "%B %d, %Y", "%d %B %Y"
_TIME = re.compile(
    r"(?P<before>午前|午後)? ?(?P<hour>\d\d?)[:時](?P<minute>\d\d?)"
    r"(?:[:分](?P<second>\d\d?)(?:[.,](?P<fraction>\d{1,12}))?秒?|分)?"
    r" ?(?P<after>AM|PM)? ?(?P<zone>Z|UTC|JST|[-+]\d\d:?\d\d)?",
    re.ASCII,
)
_ZONE = re.compile(r"[-+ZUzu]")
_PACKED_TIME = re.compile(r"([012]?\d)([0-5]\d)(?:([0-5]\d)(?:\.?(\d{3}|\d{6}))?)?", re.ASCII)
_DAY, _JAPAN = 24 * 60 * MINUTE, 9 * 60 * MINUTE
_YEARS = range(1900, 2200)


class Moment(NamedTuple):
    """In Japan time."""

    date: datetime.date | None
    time: Time | None = None
    grain: Time = SECOND
    """How much later than it is written the time may have been."""


def parse_day(cell: str, form: str | None = None) -> datetime.date:
    if (date := parse_moment(cell, form).date) is None:
        raise _not_a_date(cell)
    return date


def parse_moment(cell: str, form: str | None = None) -> Moment:
    """A date, a time, or both. `form` is for a date that could be read two ways."""
    text = plain(cell[:80]).upper()
    date, rest = _date_and_rest(text, form)
    if date and date.year not in _YEARS:
        raise _not_a_date(cell)
    if date and not rest:
        return Moment(date)
    if packed := _PACKED_TIME.fullmatch(rest):
        rest = ":".join(filter(None, packed.groups()[:3])) + (f".{packed[4]}" if packed[4] else "")
    if not (clock := _TIME.fullmatch(rest)):
        raise _not_a_time(cell) if date or ":" in text[:3] else _not_a_date(cell)
    days, time = divmod(_since_midnight(cell, clock) + _to_japan(clock["zone"]), _DAY)
    grain = SECOND // 10 ** min(len(clock["fraction"] or ""), 6) if clock["second"] else MINUTE
    return Moment(date and date + datetime.timedelta(days), time, grain)


def _date_and_rest(text: str, form: str | None) -> tuple[datetime.date | None, str]:
    figures = _TENS.sub(lambda m: f"{m[1] or 1}{m[2] or 0}", text.translate(_KANJI_DIGITS))
    if not form and (found := _DATE.match(figures) or _PACKED_DATE.match(figures)):
        return _date(text, found.groupdict()), figures[found.end() :].lstrip(" T-_")
    for written in (
        [form] if form else _NAMED_MONTHS if re.search("[A-Z]{3} |-[A-Z]{3}", text) else ()
    ):
        for date, _, rest in ((text, "", ""), text.partition(" ")):
            with suppress(ValueError, re.error):
                return datetime.datetime.strptime(date, written).date(), rest
    return _date_and_rest(text, None) if form else (None, text)


def _date(text: str, parts: dict[str, str]) -> datetime.date:
    began = _ERAS.get(parts.get("era") or "")
    year = began.year - 1 + int(parts["of_era"].replace("元", "1")) if began else int(parts["year"])
    try:
        date = datetime.date(year, int(parts["month"]), int(parts["day"]))
    except ValueError as error:
        raise BadInput(f"{quoted(text)} is not a date: {error}") from None
    # Papers printed before an era ended go on counting in it, so only its start is checked.
    if began and date < began:
        raise BadInput(f"{quoted(text)} is not a date: that era began on {began}")
    return date


def _since_midnight(cell: str, clock: re.Match[str]) -> Time:
    hour, minute, second = (int(clock[part] or 0) for part in ("hour", "minute", "second"))
    if (half := clock["before"] or clock["after"]) and hour <= 12:
        hour = hour % 12 + 12 * (half in ("午後", "PM"))
    if hour > 23 or minute > 59 or second > 59:
        raise _not_a_time(cell)
    fraction = int((clock["fraction"] or "")[:6].ljust(6, "0"))
    return (hour * 60 + minute) * MINUTE + second * SECOND + fraction


def _to_japan(zone: str | None) -> Time:
    if zone is None or zone == "JST":
        return 0
    ahead = 0 if zone in ("Z", "UTC") else (int(zone[1:3]) * 60 + int(zone[-2:])) * MINUTE
    return _JAPAN + (ahead if zone[0] == "-" else -ahead)


def _not_a_date(cell: str) -> BadInput:
    hint = "put the year first, as in 2026-02-12 or 令和8年2月12日, or give --date-format"
    return BadInput(f"{quoted(cell)} is not a date or time that can be read: {hint}")


def _not_a_time(cell: str) -> BadInput:
    return BadInput(f"{quoted(cell)} is not a time: write HH:MM:SS")


class Clock:
    """Reads a date cell and a time cell together. The usual forms are read the quick way."""

    def __init__(self, form: str | None) -> None:
        self._moment = lru_cache(maxsize=100_000)(partial(parse_moment, form=form))

    def read(self, date_cell: str, time_cell: str) -> Moment:
        whole, point, fraction = (time_cell or date_cell).rpartition(".")
        # The part before a fraction of a second recurs, where the whole does not.
        if point and whole[-3:-2] == ":" and fraction.isdigit() and fraction.isascii():
            date, time, _ = self.read(*((date_cell, whole) if time_cell else (whole, "")))
            grain = SECOND // 10 ** len(fraction := fraction[:6])
            return Moment(date, (time or 0) + int(fraction) * grain, grain)
        if not (date_cell.strip() and time_cell.strip()):
            return self._moment(time_cell.strip() or date_cell)
        day, clock = self._moment(date_cell), self._moment(time_cell)
        if day.date is None:
            raise _not_a_date(date_cell)
        if clock.date is None and _ZONE.search(time_cell):  # which may put it on another day
            return self._moment(f"{day.date} {time_cell}")
        return Moment(clock.date or day.date, clock.time, clock.grain)

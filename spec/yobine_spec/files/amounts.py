"""Amounts of yen as notices and spreadsheets write them: 2,000円, ３万, 1億5,000万円, 50銭."""

import re
from os import PathLike
from unicodedata import normalize

from yobine_spec.errors import BadFile, BadInput, quoted
from yobine_spec.units import YEN, Price, from_yen

_FIGURE = r"\d[\d,]*+(?:\.\d++)?+"
AMOUNT = rf"[¥\\]?{_FIGURE}(?:\s*[億万千百]+(?:{_FIGURE})?)*+(?:\s*円(?:\d\d?銭)?|\s*銭|\s*yen)?"
"""Finds one in a line of text. `parse_amount` says whether it is well formed."""

_LONGEST = 40
# Shift_JIS has the yen sign where ASCII has the backslash.
_MARKED = re.compile(r"(?:[¥\\]|JPY)? ?(.*?) ?(?:円|yen|JPY)?", re.IGNORECASE | re.DOTALL)
_SEN = re.compile(r"(?:(.+)円)?([1-9]\d?) ?銭")
_PLACES = ({"億": 10**8, "万": 10**4}, {"千": 1_000, "百": 100})
# 1.000 is one yen here and a thousand on a Continental keyboard.
_EITHER_WAY = re.compile(r"[1-9]\d{0,2}\.\d{3}")
_BETWEEN_FOOTNOTES = re.compile(r"[^²³¹⁰-₉①-⓿]+")
_DECLARED_UNIT = re.compile(r"(?:単位|\bunits?) ?[:=] ?+(?!円|yen|JPY|¥)[^ )]+", re.IGNORECASE)
_OTHER_UNIT = re.compile(
    r"(?<![\d.,億万千百])(?:[億万千百]{1,2}円|銭|%|\bsen\b|\bbps?\b)|['’]000|\([\d,]{1,9}000 ?円"
    r"|\b(?:thousands?|millions?)\b",
    re.IGNORECASE,
)


def check_unit(
    path: PathLike[str] | str, line: int | None, text: str, *, is_a_heading: bool = True
) -> None:
    """Under 単位：千円, every figure would be read as a thousandth of itself."""
    if unit := (is_a_heading and _OTHER_UNIT.search(text)) or _DECLARED_UNIT.search(text):
        raise BadFile(path, line, f"the unit is {quoted(unit[0])}: give the table in yen")


def plain(text: str) -> str:
    """With full-width letters and digits made plain. A footnote's ¹ or ① does not become a 1."""
    return _BETWEEN_FOOTNOTES.sub(lambda run: normalize("NFKC", run[0]), text).strip()


def parse_amount(cell: str) -> Price:
    """The exact amount, or an error."""
    text = plain(cell)
    if len(text) > _LONGEST:
        raise BadInput(f"{quoted(cell)} is too long for a price")
    if sen := _SEN.fullmatch(text):
        return _in_places(sen[1] or "0", _PLACES) + int(sen[2])
    marked = _MARKED.fullmatch(text)
    return _in_places(marked[1] if marked else text, _PLACES)


def _in_places(text: str, places: tuple[dict[str, int], ...]) -> Price:
    if not places:
        if _EITHER_WAY.fullmatch(text.strip()):
            raise BadInput(f"{quoted(text)} could be a fraction or thousands: write 1.5 or 1500")
        return from_yen(text)
    total, rest, bound = 0, text, None
    for mark, size in places[0].items():
        count, found, after = rest.partition(mark)
        if found:
            total += _part(text, count, places[1:], size, bound)
            rest, bound = after, size * YEN
    return total + _part(text, rest, places[1:], 1, bound) if rest or bound is None else total


def _part(
    whole: str, count: str, places: tuple[dict[str, int], ...], size: int, bound: Price | None
) -> Price:
    part = _in_places(count, places) * size if count else None
    if part is None or (bound is not None and not 0 < part < bound):
        raise BadInput(f"{quoted(whole)} is not a price: write yen as in 2999, 751.6 or 3万5,000")
    return part

"""What the lines above a printed table call its columns."""

import re
from collections.abc import Sequence
from itertools import dropwhile
from typing import NamedTuple

from yobine_spec.errors import quoted
from yobine_spec.files.amounts import AMOUNT
from yobine_spec.files.printed.lines import Line
from yobine_spec.files.sheets import key_of
from yobine_spec.rulebook.table_files import HEADERS, HEADINGS, PRICE_HEADINGS, REMARKS, Kind

Edition = str
"""`old`, `new`, or whatever else tells one set of columns from the others, if there are any."""

_EDITIONS = {
    "old": ("現行", "変更前", "改正前", "旧", "current", "before"),
    "new": ("改正案", "変更後", "改正後", "改正", "新", "proposed", "after"),
}
_LOWER: dict[Kind, tuple[str, ...]] = {"ticks": ("超", "over"), "limits": ("以上", "from")}
_UPPER: dict[Kind, tuple[str, ...]] = {"ticks": ("以下", "up to"), "limits": ("未満", "below")}
_WORDS = [
    *PRICE_HEADINGS,
    *(w for t in (_EDITIONS, HEADINGS, _UPPER) for ws in t.values() for w in ws),
]
# A notice spaces a short heading out, as in 現 行.
_SPACED = re.compile(
    "|".join(" ?".join(map(re.escape, w.replace(" ", ""))) for w in sorted(_WORDS, key=len)[::-1]),
    re.IGNORECASE,
)
_UNIT = re.compile(r" ?\((?:円|yen|jpy)\)", re.IGNORECASE)
_SPELLINGS = [
    (w.replace(" ", ""), name) for name, words in HEADINGS.items() for w in (name, *words)
]
_QUANTITIES = [
    (re.compile(r"\W?".join(map(re.escape, word)), re.IGNORECASE), name)
    for word, name in sorted(_SPELLINGS, key=lambda one: -len(one[0]))
]
_AN_AMOUNT = re.compile(AMOUNT)
_OF_PRICES = re.compile("|".join(PRICE_HEADINGS))


class Bare(NamedTuple):
    """The header says 以下 or 未満, and leaves the rows as bare figures."""

    kind: Kind
    bounds: int
    """How many columns they have: the upper one's, and perhaps the lower one's before it."""
    columns: int


def bare_under(line: Line) -> Bare | None:
    labels = _labels(line)
    if any(map(_AN_AMOUNT.fullmatch, labels)):  # the end of a row that has been wrapped
        return None
    for kind, words in _UPPER.items():
        bounds = 2 if labels and _says(labels[0], _LOWER[kind]) else 1
        if len(labels) > bounds and _says(labels[bounds - 1], words):
            return Bare(kind, bounds, len(labels) - bounds)
    return None


def has_remarks(line: Line) -> bool:
    return line.is_divided and key_of(line.cells[-1]) in REMARKS


def is_a_header(line: Line) -> bool:
    return bool(bare_under(line)) or any(
        key_of(label) in PRICE_HEADINGS or _is_known(label) for label in _labels(line)
    )


def columns_by_edition(
    above: Sequence[Line], kind: Kind, count: int, first_row: Line
) -> dict[Edition, list[int]]:
    """The positions of each edition's columns, in the order of the table's file."""
    _check_kind(above, kind, first_row)
    editions: dict[Edition, dict[str, int]] = {}
    for position, name in enumerate(_names(above, count, first_row)):
        quantity, edition = _meaning(name)
        if quantity is None and kind == "limits":
            raise above[-1].error(f"{quoted(name)} is neither 制限値幅 nor 更新値幅")
        if editions.setdefault(edition, {}).setdefault(quantity or "tick", position) != position:
            raise above[-1].error(f"two columns are headed {quoted(name)}")
    wanted = HEADERS[kind][1:]
    for edition, found in editions.items():
        if found.keys() != set(wanted):
            of, there = f" for {quoted(edition)}" if edition else "", " and ".join(found)
            raise above[-1].error(f"the columns{of} are {there}, and not {' and '.join(wanted)}")
    return {edition: [found[name] for name in wanted] for edition, found in editions.items()}


def edition_called(label: str) -> Edition:
    known = (name for name, words in _EDITIONS.items() if key_of(label) in (name, *words))
    return next(known, label.strip(" ()_-:"))


def _check_kind(above: Sequence[Line], kind: Kind, first_row: Line) -> None:
    text = "".join(key_of(line.text) for line in above)
    of_limits = any(word in text for word in ("値幅", "width"))
    if kind == "ticks" and of_limits and not any(w in text for w in ("呼値の単位", "tick")):
        raise first_row.error("the heading is of limits, whose rows run 以上 to 未満, not to 以下")
    if kind == "limits" and not of_limits:
        cause = "rows that run to 未満 are of limits, but no heading says 制限値幅 and 更新値幅"
        raise first_row.error(cause)


def _names(above: Sequence[Line], count: int, first_row: Line) -> list[str]:
    """Each column's label, after that of its group if the labels alone repeat."""
    header = above[-1] if above else None
    labels = _over_the_values(header, count, first_row) if header else None
    if labels is None:
        has_several = header and is_a_header(header) and len(_of_values(header)) > 1
        if count == 1 and not has_several:
            return [""]
        cause = "the headings on the line above do not match this row's values"
        raise first_row.error(f"{cause}, of which it has {count}")
    if (size := len(set(labels))) == count or len(above) < 2:
        return labels
    # The line above those may begin with the heading of the prices.
    groups, times = _labels(above[-2]), count // size
    if labels == labels[:size] * times and len(groups) in (times, times + 1):
        return [f"{group} {label}" for group in groups[-times:] for label in labels[:size]]
    if len(groups) in (count, count + 1):
        return list(map(" ".join, zip(groups[-count:], labels, strict=True)))
    return labels


def _over_the_values(header: Line, count: int, row: Line) -> list[str] | None:
    """By position, unless merged cells have put the two lines out of step."""
    labels = _labels(header)
    if header.is_divided and row.is_divided:
        by_place = dict(zip(header.places, labels, strict=False))
        if set(places := row.places[-count:]) <= by_place.keys():
            return [by_place[place] for place in places]
        if header.width == row.width:
            return None
    last, rest = labels[-count:], labels[:-count]
    is_plain = all(map(_is_known, last)) and not any(map(_is_known, rest))
    return (
        last if len(last) == count and (is_plain or (rest and last == _of_values(header))) else None
    )


def _labels(line: Line) -> list[str]:
    """Without that of the remarks."""
    text = [_UNIT.sub("", cell) for cell in line.cells]
    if line.is_divided:
        return text[:-1] if has_remarks(line) else text
    return _SPACED.sub(lambda word: word[0].replace(" ", ""), text[0]).split()


def _of_values(line: Line) -> list[str]:
    """Without the headings of the prices."""
    labels = _labels(line)[bare.bounds if (bare := bare_under(line)) else 0 :]
    return list(dropwhile(lambda label: _OF_PRICES.search(key_of(label)), labels))


def _says(label: str, words: Sequence[str]) -> bool:
    return key_of(label) in {
        key_of(price + word) for price in ("", *PRICE_HEADINGS) for word in words
    }


def _is_known(label: str) -> bool:
    quantity, edition = _meaning(label)
    return edition in _EDITIONS or (quantity is not None and not edition)


def _meaning(name: str) -> tuple[str | None, Edition]:
    """The quantity that a column's headings name, and what else they say."""
    for spelling, quantity in _QUANTITIES:
        rest, found = spelling.subn("", name, count=1)
        if found:
            return quantity, edition_called(rest)
    return None, edition_called(name)

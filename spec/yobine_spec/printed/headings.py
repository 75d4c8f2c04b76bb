"""What the lines above a printed table call its columns."""

import re
from collections.abc import Sequence

from yobine_spec.errors import quoted
from yobine_spec.printed.lines import Line
from yobine_spec.rulebook.table_files import HEADERS, HEADINGS, PRICE_HEADINGS, REMARKS, Kind
from yobine_spec.sheets import key_of

Edition = str
"""`old`, `new`, or whatever else tells one set of columns from the others, if there are any."""

_EDITIONS = {
    "old": ("現行", "変更前", "改正前", "旧", "current", "before"),
    "new": ("改正案", "変更後", "改正後", "改正", "新", "proposed", "after"),
}
_BOUNDS: dict[Kind, tuple[str, ...]] = {"ticks": ("以下", "up to"), "limits": ("未満", "below")}
_WORDS = [
    *PRICE_HEADINGS,
    *(w for t in (_EDITIONS, HEADINGS, _BOUNDS) for ws in t.values() for w in ws),
]
# A notice spaces a short heading out, as in 現 行.
_SPACED = re.compile(
    "|".join(" ?".join(map(re.escape, w.replace(" ", ""))) for w in sorted(_WORDS, key=len)[::-1]),
    re.IGNORECASE,
)
_UNIT = re.compile(r" ?\((?:円|yen|jpy)\)", re.IGNORECASE)


def labels_in(line: Line) -> list[str]:
    text = [_UNIT.sub("", cell) for cell in line.cells]
    if line.is_divided:
        return text
    return _SPACED.sub(lambda word: word[0].replace(" ", ""), text[0]).split()


def kind_of_bound_in(line: Line) -> Kind | None:
    """Where the header says 以下 or 未満, and leaves the rows as bare figures."""
    labels = labels_in(line)
    first = key_of(labels[0]) if len(labels) > 1 else ""
    for kind, words in _BOUNDS.items():
        if first in {key_of(f"{price}{word}") for price in ("", *PRICE_HEADINGS) for word in words}:
            return kind
    return None


def has_remarks(line: Line) -> bool:
    return line.is_divided and key_of(line.cells[-1]) in REMARKS


def columns_by_edition(
    above: Sequence[Line], kind: Kind, count: int, first_row: Line
) -> dict[Edition, list[int]]:
    """The positions of each edition's columns, in the order of the table's file."""
    _check_kind(above, kind, first_row)
    names = _names(above, count, first_row)
    editions: dict[Edition, dict[str, int]] = {}
    for position, parts in enumerate(names):
        quantity, edition = _meaning(parts)
        if quantity is None and kind == "limits":
            raise above[-1].error(f"{quoted(' '.join(parts))} is neither 制限値幅 nor 更新値幅")
        if editions.setdefault(edition, {}).setdefault(quantity or "tick", position) != position:
            raise above[-1].error(f"two columns are headed {quoted(' '.join(parts))}")
    wanted = HEADERS[kind][1:]
    for edition, found in editions.items():
        if found.keys() != set(wanted):
            of = f" for {quoted(edition)}" if edition else ""
            cause = (
                f"the columns{of} are {' and '.join(found)}, where {' and '.join(wanted)} is needed"
            )
            raise above[-1].error(cause)
    return {edition: [found[name] for name in wanted] for edition, found in editions.items()}


def _check_kind(above: Sequence[Line], kind: Kind, first_row: Line) -> None:
    text = "".join(key_of(line.text) for line in above)
    of_limits = any(word in text for word in ("値幅", "width"))
    if kind == "ticks" and of_limits and not any(w in text for w in ("呼値の単位", "tick")):
        raise first_row.error("the heading is of limits, whose rows run 以上 to 未満, not to 以下")
    if kind == "limits" and not of_limits:
        cause = "rows that run to 未満 are of limits, but no heading says 制限値幅 and 更新値幅"
        raise first_row.error(cause)


def _names(above: Sequence[Line], count: int, first_row: Line) -> list[tuple[str, ...]]:
    """Each column's label, after that of its group if the labels alone repeat."""
    labels = _of_values(above[-1]) if above else []
    if count == 1:
        return [tuple(labels if len(labels) == 1 and _meaning(labels)[0] else ())]
    if len(labels) != count:
        cause = f"{count} columns of values need {count} headings on the line above them"
        raise first_row.error(f"{cause}, which has {len(labels)}")
    size = len(set(labels))
    groups = _of_values(above[-2]) if size < count and len(above) > 1 else []
    if labels == labels[:size] * len(groups):
        return [(group, label) for group in groups for label in labels[:size]]
    if len(groups) == count:
        return list(zip(groups, labels, strict=True))
    return [(label,) for label in labels]


def _of_values(line: Line) -> list[str]:
    """Without the headings of the prices."""
    labels = labels_in(line)
    of_prices = {key_of(w) for w in (*PRICE_HEADINGS, "以下", "未満", "超", "以上", "値段の範囲")}
    labels = labels[:-1] if has_remarks(line) else labels
    del labels[: 1 if kind_of_bound_in(line) else 0]
    while labels and key_of(labels[0]) in of_prices:
        del labels[0]
    return labels


def _meaning(parts: Sequence[str]) -> tuple[str | None, Edition]:
    """The quantity that a column's headings name, and what else they say."""
    text = " ".join(parts)
    spellings = [(word, name) for name, words in HEADINGS.items() for word in (name, *words)]
    for word, name in sorted(spellings, key=lambda one: -len(one[0])):
        spaced = r"\W*".join(map(re.escape, word.replace(" ", "")))
        rest, found = re.subn(spaced, "", text, count=1, flags=re.IGNORECASE)
        if found:
            return name, edition_called(rest)
    return None, edition_called(text)


def edition_called(label: str) -> Edition:
    known = (name for name, words in _EDITIONS.items() if key_of(label) in (name, *words))
    return next(known, label.strip(" ()_-:"))

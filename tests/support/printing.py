"""The annexes of 2009 laid out as the two notices, and people who copy them, lay them out."""

from support.printed_tables import ANNEX_1, ANNEX_2

TICK_HEADER = [["株 価", "現 行", "改正案"]]
LIMIT_HEADER = [
    ["価 格", "制限値幅", "", "更新値幅", ""],
    ["", "現 行", "改正案", "現 行", "改正案"],
]


def in_yen(number):
    return f"{number:,}円"


def in_myriads(number):
    oku, man, rest = number // 10**8, number // 10**4 % 10**4, number % 10**4
    parts = ((oku, "億"), (man, "万"), (rest, ""))
    return "".join(f"{count:,}{mark}" for count, mark in parts if count) + "円"


def in_full_width(number):
    return "".join(chr(ord(c) + 0xFEE0) for c in f"{number:,}") + "　円"


def ranges(annex, ditto, yen):
    """Each as five pieces: a price and its word, the tilde, and a price and its word."""
    lower, upper = ("超", "以下") if annex is ANNEX_1 else ("以上", "未満")
    for at, (end, *_) in enumerate(annex):
        start = [yen(annex[at - 1][0]), lower if at == 1 else ditto] if at else ["", ""]
        yield [*start, *(["～", yen(end), ditto if at else upper] if end else ["", "", ""])]


def printed(annex, *, ditto="〃", yen=in_yen, pieces=False, mark="<u>{}</u>"):
    """Rows of cells, with the header. A value that changes is marked."""
    rows = []
    for bounds, (_, *values) in zip(ranges(annex, ditto, yen), annex, strict=True):
        cells = [
            mark.format(yen(value)) if at % 2 and value != values[at - 1] else yen(value)
            for at, value in enumerate(values)
        ]
        rows.append([*(bounds if pieces else [" ".join(bounds)]), *cells])
    header = TICK_HEADER if annex is ANNEX_1 else LIMIT_HEADER
    return [*([first, *[""] * 4 * pieces, *rest] for first, *rest in header), *rows]


def tabbed(rows):
    return "".join("\t".join(row) + "\n" for row in rows)


def as_nagoya():
    ticks, limits = printed(ANNEX_1, ditto="//"), printed(ANNEX_2, ditto='"')
    prose = "## 見直しについて\n\n項 目\t内 容\n1. 売買制度の簡素化\t別紙 1 参照。\n\n以 上\n\n"
    return (
        f"{prose}## ○株券の呼値の単位\n\n{tabbed(ticks)}\n○制限値幅及び更新値幅\n\n{tabbed(limits)}"
    )


def as_sapporo():
    """Each piece has a cell, the top of a table is a cell to the left, and a ditto mark is lost."""
    ticks = printed(ANNEX_1, ditto='"', pieces=True)
    limits = printed(ANNEX_2, ditto='"', pieces=True, mark="<b>{}</b>")
    ticks[-1][1], limits[2][:5] = "", ["", "100 円", "未満", "", ""]
    for row in limits[:3]:
        row.append(row.pop(3))
    return f"## 呼値の単位\n\n{tabbed(ticks)}\n## 制限値幅及び更新値幅\n\n{tabbed(limits)}"

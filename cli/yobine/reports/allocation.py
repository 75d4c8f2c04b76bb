"""An allocation pass by pass, as text and as JSON."""

from collections.abc import Iterator, Sequence
from fractions import Fraction

from rich.cells import cell_len

from yobine.terminal import as_text, count
from yobine_engine.allocation import Allocation, Share, Tier, under_the_cap
from yobine_spec.allocation import Account
from yobine_spec.protocol.questions import Application

_TITLES = {Account.CUSTOMER: "Customers (委託)", Account.PROPRIETARY: "Firms' own accounts (自己)"}
_TRIMMED = ("id", "participant", "customer", "applied", "kept")
_COLUMNS = {
    "participant": "participant",
    "asked": "asked",
    "counted": "counts as",
    "first_unit": "1: first unit",
    "pro_rata": "2: pro rata",
    "cut": "cut (units)",
    "last_unit": "3: last unit",
    "qty": "gets",
}


def tier_records(allocation: Allocation) -> list[dict[str, object]]:
    return [
        {
            "account": tier.account,
            "available": tier.available * allocation.lot,
            "ratio": _ratio(tier),
            "participants": [_passes(tier, share, allocation.lot) for share in tier.shares],
        }
        for tier in allocation.tiers
    ]


def trimmed_by(cap: int | None, applications: Sequence[Application]) -> list[dict[str, object]]:
    kept = {one.id: one.qty for one in under_the_cap(applications, cap)} if cap else None
    return [
        dict(
            zip(_TRIMMED, (a.id, a.participant, a.customer, a.qty, kept.get(a.id, 0)), strict=True)
        )
        for a in applications
        if kept is not None and kept.get(a.id) != a.qty
    ]


def trimmed_lines(trimmed: Sequence[dict[str, object]]) -> Iterator[str]:
    if trimmed:
        yield ""
        yield "Cut to the customer's cap, before anything below"
        rows = (["" if cell is None else cell for cell in row.values()] for row in trimmed)
        yield from _table([_TRIMMED, *rows])


def allocation_lines(allocation: Allocation, total: int) -> Iterator[str]:
    tiers = [tier for tier in allocation.tiers if tier.shares]
    for tier in tiers:
        ratio = f"; pro rata at {_ratio(tier)}" if 0 < tier.pool.units < tier.pool.rests else ""
        yield ""
        available = count(tier.available * allocation.lot, "share")
        yield f"{_TITLES[tier.account]}: {available} available{ratio}"
        rows = (_passes(tier, share, allocation.lot).values() for share in tier.shares)
        yield from _table([list(_COLUMNS.values()), *map(list, rows)])
    fills = allocation.fills
    if len(tiers) > 1:
        yield ""
        yield "Both tiers together"
        yield from _table([["participant", "gets"], *map(list, fills.items())])
    given = sum(fills.values())
    yield ""
    yield f"Allocated {given:,} of {count(total, 'share')}" + (
        f"; {total - given:,} left over" if given < total else ""
    )


def _ratio(tier: Tier) -> str | None:
    return f"{tier.pool.units}/{tier.pool.rests}" if tier.pool.rests else None


def _passes(tier: Tier, share: Share, lot: int) -> dict[str, object]:
    before = share.asked, share.counted, share.first_unit, share.pro_rata
    cut = str(Fraction(share.cut, tier.pool.rests or 1))
    cells = (*(units * lot for units in before), cut, share.last_unit * lot, share.units * lot)
    return dict(zip(_COLUMNS, (share.participant, *cells), strict=True))


def _table(rows: Sequence[Sequence[object]]) -> Iterator[str]:
    texts = [[f"{c:,}" if isinstance(c, int) else as_text(str(c)) for c in row] for row in rows]
    widths = [max(map(cell_len, column)) for column in zip(*texts, strict=True)]
    for name, *numbers in texts:
        padded = (
            " " * (width - cell_len(text)) + text
            for text, width in zip(numbers, widths[1:], strict=True)
        )
        yield f"  {name}{' ' * (widths[0] - cell_len(name))}  {'  '.join(padded)}"

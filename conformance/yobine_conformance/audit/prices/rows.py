"""What is read alike from a row of daily prices and from one of time and sales."""

from collections.abc import Callable
from typing import TypeVar

from yobine_conformance.audit.days import Grids, Tables
from yobine_conformance.audit.files.cells import TooFine, price_in
from yobine_conformance.audit.files.rows import is_no_row
from yobine_conformance.audit.job import Job
from yobine_engine.memo import MOST_REMEMBERED
from yobine_spec.errors import BadInput, quoted
from yobine_spec.files.amounts import plain
from yobine_spec.units import Price

T = TypeVar("T")


def issue_of_row(
    job: Job, issues: dict[str, T | None], line: int, cells: list[str], begin: Callable[[str], T]
) -> T | None:
    """Its entry in `issues`, begun if it is new. None for another shard's, or for no row at all."""
    if is_no_row(cells, job.layout):
        return None
    at = job.layout.columns.get("issue")
    if (issue := "" if at is None else plain(cells[at])) not in issues:
        if issues:
            job.check_base_is_for_one(line, "issue")
        issues[issue] = begin(issue) if job.takes(issue) else None
    return issues[issue]


def read_price(grids: Grids, cell: str, separator: str) -> tuple[Price, Tables]:
    if known := grids.prices.get(cell):
        return known
    try:
        price = price_in(cell, points_may_group=separator == ";")
    except TooFine as error:
        return error.nearest, 0
    if price <= 0:
        raise BadInput(f"a price is above zero, not {quoted(cell)}")
    if len(grids.prices) > MOST_REMEMBERED:
        grids.prices.clear()
    return grids.prices.setdefault(cell, (price, grids.holding(price)))

"""Laying out a plot of prices inside their band. Every coordinate is a whole number."""

import datetime
from collections.abc import Iterator, Mapping, Sequence
from decimal import Context, Decimal
from functools import cache
from itertools import groupby, pairwise
from typing import NamedTuple

from yobine_conformance.audit.charts import Chart, Point
from yobine_conformance.audit.report import Finding
from yobine_conformance.expected.steps import exact_or_none
from yobine_spec.errors import BadInput
from yobine_spec.limits import Band
from yobine_spec.units import SECOND, Price, parse_time, show_time, show_yen

WIDTH, HEIGHT = 900, 300
LEFT, RIGHT, TOP, BOTTOM = 70, 885, 14, 270

_MOST_MARKS = 200
_DAYS_ROUND_A_FINDING, _MOST_CLOSE_UPS = 12, 4
# Beyond this, the lowest prices would be a flat line on an even scale.
_WIDEST_EVEN_RATIO = 4
_ROUGH = Context(prec=9)


class Mark(NamedTuple):
    x: int
    y: int
    finding: Finding


class Plot(NamedTuple):
    title: str
    bands: list[str]
    """The outline of each run of days with a band."""
    bars: str
    bar_width: int
    marks: list[Mark]
    x_ticks: list[tuple[int, str]]
    y_ticks: list[tuple[int, str]]
    is_logarithmic: bool


def plots_of(chart: Chart, findings: Sequence[Finding]) -> Iterator[Plot]:
    """The whole of a chart and, where that is long, the days round its first findings."""
    own = (one for one in findings if one.since == chart.since and one.price)
    marked = [
        (at, price, one)
        for one in own
        if (at := _position(chart, one)) is not None
        and (price := exact_or_none(one.price))
        and price > 0
    ]
    points = {
        at: point._replace(band=point.band or chart.band)
        for at, point in sorted(chart.points.items())
    }
    if not points:
        return
    title = f"{chart.issue} {chart.date or ''}".strip()
    yield _Layout(points, marked[:_MOST_MARKS], is_of_days=not chart.date).plot(title)
    days = list(points)
    if chart.date or len(days) <= 8 * _DAYS_ROUND_A_FINDING:
        return
    shown: set[int] = set()
    for at, _, finding in marked:
        if at not in shown and len(shown) < _MOST_CLOSE_UPS * 2 * _DAYS_ROUND_A_FINDING:
            index = min(range(len(days)), key=lambda index: abs(days[index] - at))
            near = days[max(index - _DAYS_ROUND_A_FINDING, 0) : index + _DAYS_ROUND_A_FINDING + 1]
            shown.update((*near, at))
            inside = [mark for mark in marked if near[0] <= mark[0] <= near[-1]]
            layout = _Layout({day: points[day] for day in near}, inside, is_of_days=True)
            yield layout.plot(f"{title} around {finding.date}".strip())


def _position(chart: Chart, finding: Finding) -> int | None:
    if not chart.date:
        return finding.date.toordinal() if finding.date else None
    try:
        return parse_time(finding.time or "") // SECOND
    except BadInput:
        return None


class _Layout:
    def __init__(
        self,
        points: Mapping[int, Point],
        marked: Sequence[tuple[int, Price, Finding]],
        *,
        is_of_days: bool,
    ) -> None:
        self._points, self._marked, self._is_of_days = points, marked, is_of_days
        places = [*points, *(at for at, _, _ in marked)]
        margin = 1 if is_of_days else 60
        self._first, self._last = min(places) - margin, max(places) + margin
        prices = [price for _, price, _ in marked]
        for low, high, band in points.values():
            prices += [low, high, *((band.lower, band.upper) if band else ())]
        room = (max(prices) - min(prices)) // 25 + 1
        self._low, self._high = (
            max(min(prices) - room, min(prices) * 9 // 10, 1),
            max(prices) + room,
        )
        self._is_logarithmic = self._high > _WIDEST_EVEN_RATIO * self._low
        self._y = cache(self._height_of)

    def plot(self, title: str) -> Plot:
        columns = self._columns()
        bars = "".join(
            f"M{x} {self._y(p.high) - 1}V{self._y(p.low) + 1}" for x, p in columns.items()
        )
        marks = [Mark(self._x(at), self._y(price), finding) for at, price, finding in self._marked]
        gap = min((b - a for a, b in pairwise(columns)), default=20)
        ticks = (
            list(self._x_ticks()),
            [(self._y(price), show_yen(price)) for price in self._y_ticks()],
        )
        return Plot(
            title,
            list(self._bands(columns, gap)),
            bars,
            min(max(gap // 3, 1), 6),
            marks,
            *ticks,
            self._is_logarithmic,
        )

    def _x(self, at: int) -> int:
        return LEFT + (at - self._first) * (RIGHT - LEFT) // (self._last - self._first)

    def _height_of(self, price: Price) -> int:
        low, at, high = (
            _ROUGH.ln(Decimal(one)) if self._is_logarithmic else Decimal(one)
            for one in (self._low, price, self._high)
        )
        return BOTTOM - round((at - low) * (BOTTOM - TOP) / (high - low))

    def _columns(self) -> dict[int, Point]:
        """Points that fall on one column are drawn as one, that takes in them all."""
        columns = {}
        for x, run in groupby(self._points.items(), key=lambda item: self._x(item[0])):
            points = [point for _, point in run]
            bands = [point.band for point in points if point.band]
            band = bands and Band(min(b.lower for b in bands), max(b.upper for b in bands))
            columns[x] = Point(
                min(p.low for p in points), max(p.high for p in points), band or None
            )
        return columns

    def _bands(self, columns: Mapping[int, Point], gap: int) -> Iterator[str]:
        xs = list(columns)
        edges = [
            max(xs[0] - gap // 2, LEFT),
            *((a + b + 1) // 2 for a, b in pairwise(xs)),
            min(xs[-1] + gap // 2 + 1, RIGHT),
        ]
        if not self._is_of_days:
            edges[0], edges[-1] = LEFT, RIGHT
        steps = zip(edges, edges[1:], (point.band for point in columns.values()), strict=False)
        for has_a_band, run in groupby(steps, key=lambda step: step[2] is not None):
            if has_a_band:
                spans = [(left, right, band) for left, right, band in run if band]
                top = [f"{x},{self._y(band.upper)}" for *ends, band in spans for x in ends]
                bottom = [f"{x},{self._y(band.lower)}" for *ends, band in spans for x in ends]
                yield " ".join([*top, *reversed(bottom)])

    def _x_ticks(self) -> Iterator[tuple[int, str]]:
        span = self._last - self._first
        if self._is_of_days:
            for at in range(self._first + span // 12 + 1, self._last, span // 6 + 1):
                yield self._x(at), str(datetime.date.fromordinal(at))
            return
        step = next(step for step in (60, 300, 900, 1_800, 3_600, 10_800) if span <= 10 * step)
        for at in range(-(-max(self._first, 0) // step) * step, self._last, step):
            yield self._x(at), show_time(at * SECOND)[:5]

    def _y_ticks(self) -> list[Price]:
        rounds = [digit * 10**power for power in range(18) for digit in (1, 2, 5)]
        if self._is_logarithmic:
            inside = [price for price in rounds if self._low <= price <= self._high]
            return inside[:: len(inside) // 9 + 1]
        step = next(step for step in rounds if self._high - self._low <= 7 * step)
        return list(range(-(-self._low // step) * step, self._high + 1, step))

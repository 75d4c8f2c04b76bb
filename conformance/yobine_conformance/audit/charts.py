"""Prices and their band, gathered for a plot."""

import datetime
from typing import NamedTuple

from yobine_spec.limits import Band
from yobine_spec.units import SECOND, Price, Time

MOST_CHARTS = 8
"""For each file."""

_SECONDS_TO_A_POINT = 10


class Point(NamedTuple):
    low: Price
    high: Price
    band: Band | None


class Chart:
    def __init__(self, since: int, issue: str, date: datetime.date | None = None) -> None:
        """With a date, it is of one day's trades. Without, of an issue's daily prices."""
        self.since, self.issue, self.date = since, issue, date
        self.points: dict[int, Point] = {}
        """By the second of the day, or by the date's ordinal."""
        self.band: Band | None = None
        """Of the one day."""

    def add_day(self, date: datetime.date, low: Price, high: Price, band: Band | None) -> None:
        self.points[date.toordinal()] = Point(low, high, band)

    def add_trade(self, time: Time, price: Price) -> None:
        at = time // SECOND // _SECONDS_TO_A_POINT * _SECONDS_TO_A_POINT
        low, high, _ = self.points.get(at, (price, price, None))
        self.points[at] = Point(min(low, price), max(high, price), None)

"""Seeded arguments for any function of the spec, from the types of its parameters.

Nothing is shrunk, and with Hypothesis the drawing would take as long as the test.
"""

from collections.abc import Callable
from random import Random
from typing import Annotated, get_args, get_origin

from msgspec import Struct

from yobine_proofs.encoder.unbounded import Tabulated
from yobine_proofs.encoder.unknowns import hints_of, without_none
from yobine_spec.units import MINUTE, YEN, Slope


def arguments_for(hints, edges, count):
    """Up to so many sets of arguments by name, no two the same."""
    chance, found = Random(0), {}
    for _ in range(3 * count):
        values = _Values(chance, edges)
        arguments = {name: values.of(hint) for name, hint in hints.items()}
        found.setdefault(repr(arguments), arguments)
        if len(found) == count:
            break
    return list(found.values())


class _Values:
    """Those of one call. Rules turn on ties and near misses, so its integers often recur."""

    def __init__(self, chance, edges):
        self._chance, self._edges, self._integers = chance, edges, []
        self._small, self._recurring = chance.choice([0.1, 0.4, 0.9]), chance.choice([0.1, 0.5])

    def of(self, hint):
        if without_none(hint) is not hint:
            return None if self._chance.random() < 0.3 else self.of(without_none(hint))
        if slopes := [mark for mark in get_args(hint) if isinstance(mark, Slope)]:
            return self._curve(falling=slopes == [Slope.FALLING])
        if get_origin(hint) is Callable:
            return Tabulated({point: self.of(get_args(hint)[1]) for point in self._points()})
        if get_origin(hint) is Annotated:
            return self.of(get_args(hint)[0])
        if issubclass(hint, Struct):
            return hint(**{name: self.of(field) for name, field in hints_of(hint).items()})
        if hint is int:
            return self._integer()
        return self._chance.choice([False, True] if hint is bool else list(hint))

    def _curve(self, falling):
        points = self._points()
        totals = sorted((self._chance.randint(0, 5) for _ in points), reverse=falling)
        return Tabulated(dict(zip(points, totals, strict=True)))

    def _points(self):
        return sorted({self._integer() for _ in range(self._chance.randint(1, 4))})

    def _integer(self):
        chance = self._chance
        if self._integers and chance.random() < self._recurring:
            return chance.choice(self._integers) + chance.choice([0, 0, 0, -1, 1])
        self._integers.append(
            chance.randint(-2, 5) if chance.random() < self._small else self._large()
        )
        return self._integers[-1]

    def _large(self):
        chance = self._chance
        price, any_size = chance.randint(1, 6_000) * YEN, 10 ** chance.randint(1, 10)
        edge = chance.choice([*self._edges, MINUTE])
        return chance.choice([price, chance.randint(1, any_size), edge])

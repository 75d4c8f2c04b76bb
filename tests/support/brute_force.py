"""What a pair of tables does, found by walking its grid. It shares no code with the product.

A table is a list of rows `(bound, *values)` in hundredths of a yen, whose last bound is None.
"""

from bisect import bisect_left, bisect_right
from itertools import count, pairwise, takewhile

YEN = 100


class Tables:
    def __init__(self, ticks, limits, horizon):
        self.ticks, self.limits = ticks, limits
        self._tick_bounds = [row[0] for row in ticks[:-1]]
        self._limit_bounds = [row[0] for row in limits[:-1]]
        self.bounds = self._tick_bounds + self._limit_bounds
        self.grid = [
            price
            for (low, high), (_, tick) in zip(
                pairwise([0, *self._tick_bounds, horizon]), ticks, strict=True
            )
            for price in range(low - low % tick + tick, high + 1, tick)
        ]
        self.bases = [price for price in self.grid if price >= YEN]

    def tick(self, price):
        return self.ticks[bisect_left(self._tick_bounds, price)][1]

    def width_and_step(self, price):
        return self.limits[bisect_right(self._limit_bounds, price)][1:]

    def upper(self, base):
        reach = base + self.width_and_step(base)[0]
        return reach + -reach % self.tick(reach)

    def lowers(self, base):
        """Widened by every multiple, down to the floor."""
        falling = count(base - (width := self.width_and_step(base)[0]), -width)
        return [*takewhile(lambda price: price > YEN, falling), YEN]

    def has_a_band_on_the_grid(self, base):
        return not any(
            price % self.tick(price) for price in (self.lowers(base)[0], self.upper(base))
        )

    def faults(self):
        """By theorem, with the lowest price at which it fails."""
        prices = points_of(self)
        ticks = [self.tick(price) for price in prices]
        widths, steps = zip(*map(self.width_and_step, prices), strict=True)
        tick_edges = [b for b in self._tick_bounds if self.tick(b) != self.tick(b + 1)]
        limit_edges = [
            b for b in self._limit_bounds if self.width_and_step(b - 1) != self.width_and_step(b)
        ]
        failing = {
            "tick_never_shrinks": before_a_fall(prices, ticks),
            "width_never_shrinks": before_a_fall(prices, widths),
            "step_never_shrinks": before_a_fall(prices, steps),
            "tick_edges_lie_on_both_grids": filter(self._is_off_a_grid, tick_edges),
            "limit_edges_lie_on_both_grids": filter(self._is_off_a_grid, limit_edges),
            "two_steps_fit_in_the_width": (
                price for price, w, step in zip(prices, widths, steps, strict=True) if 2 * step > w
            ),
            "step_is_at_least_one_tick": (
                price
                for price, tick, step in zip(prices, ticks, steps, strict=True)
                if step < tick or step < 1 + -(price + 1) % self.tick(price + 1)
            ),
            "lower_limit_is_on_the_grid": (
                base for base in self.bases if any(p % self.tick(p) for p in self.lowers(base))
            ),
        }
        lowest = {name: next(iter(found), None) for name, found in failing.items()}
        return {name: price for name, price in lowest.items() if price is not None}

    def _is_off_a_grid(self, edge):
        return edge % self.tick(edge) or edge % self.tick(edge + 1)


def before_a_fall(prices, values):
    least, found = values[-1], []
    for price, value in zip(reversed(prices), reversed(values), strict=True):
        found += [price] if value > least else []
        least = min(least, value)
    return reversed(found)


def points_of(*sides):
    """Every grid price and bound, with the hundredth on each side of a bound."""
    near = (bound + off for side in sides for bound in side.bounds for off in (-1, 0, 1))
    return sorted({1, *near, *(price for side in sides for price in side.grid)} - {0})

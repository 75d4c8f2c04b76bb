"""Microseconds for each event, as the book grows from 100,000 resting orders to 1,000,000."""

import statistics
import time
from collections.abc import Callable, Sequence
from random import Random

from flow import BASE, LOT, market_under_way

import yobine

SIZES, BATCH, ROUNDS = (100_000, 1_000_000), 2_000, 15


def microseconds(act: Callable[[str], list[yobine.Event]], ids: Sequence[str], last: str) -> float:
    start = time.perf_counter()
    replies = [act(id)[-1] for id in ids]
    elapsed = time.perf_counter() - start
    assert {reply.event for reply in replies} == {last}
    return elapsed / len(ids) * 1e6


class DeepBook:
    """Bids of one unit each, all in one queue. A round leaves as many as it found."""

    def __init__(self, size: int) -> None:
        self._market, self._random, self._count = market_under_way(), Random(0), 0
        # The fills of every round together do not reach the later half.
        self._deep = self._fresh(size)
        for id in self._deep:
            self._rest(id)
        del self._deep[: size // 2]

    def one_round(self) -> dict[str, float]:
        self._random.shuffle(self._deep)
        leaving, arriving = self._deep[-BATCH:], self._fresh(2 * BATCH)
        self._deep[-BATCH:] = arriving[:BATCH]
        return {
            "an order that rests": microseconds(self._rest, arriving, "accepted"),
            "a cancel deep in a queue": microseconds(self._market.cancel, leaving, "cancelled"),
            "an order that trades": microseconds(self._sell, self._fresh(BATCH), "trade"),
        }

    def _fresh(self, count: int) -> list[str]:
        self._count += count
        return [str(number) for number in range(self._count - count, self._count)]

    def _rest(self, id: str) -> list[yobine.Event]:
        return self._market.order(id, "buy", BASE, LOT)

    def _sell(self, id: str) -> list[yobine.Event]:
        return self._market.order(id, "sell", None, LOT)


def main() -> None:
    small, large = SIZES
    print(f"Microseconds an event, with {small:,} and {large:,} orders resting")
    books = list(map(DeepBook, SIZES))
    # Turn about, so that load on the host falls on both alike.
    rounds = [[book.one_round() for book in books] for _ in range(ROUNDS)]
    for event in rounds[0][0]:
        few, many = (statistics.median(each[at][event] for each in rounds) for at in (0, 1))
        print(f"  {event:<38} {few:6.1f} {many:6.1f}   {many / few:.2f} times")


if __name__ == "__main__":
    main()

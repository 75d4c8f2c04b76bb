"""How long a buyback with many applications takes to allocate, and that units cost nothing."""

import time
from functools import partial
from random import Random

from timing import report

import yobine

APPLICATIONS, RUNS, LOT = 100_000, 5, 100

Applications = list[tuple[str, str, str, int]]


def applications(participants: int, scale: int = 1) -> Applications:
    """One in five is on a firm's own account."""
    random = Random(0)
    return [
        (
            f"a{number}",
            f"P{number % participants}",
            "proprietary" if random.random() < 0.2 else "customer",
            random.randint(1, 50) * LOT * scale,
        )
        for number in range(APPLICATIONS)
    ]


def seconds(book: Applications) -> float:
    """From the tuples to the fills, every check included. Half of what is offered is bought."""
    total = sum(qty for *_, qty in book) // (2 * LOT) * LOT
    start = time.perf_counter()
    reply = yobine.buyback(book, venue="nagoya", date="2026-01-05", total=total, lot=LOT)
    elapsed = time.perf_counter() - start
    assert sum(reply.fills.values()) == total
    return elapsed


def main() -> None:
    print(f"A buyback with {APPLICATIONS:,} applications")
    books = {
        "from 100 participants": applications(100),
        "each from its own participant": applications(APPLICATIONS),
        "the same, a million times the units": applications(APPLICATIONS, 1_000_000),
    }
    for name, book in books.items():
        report(name, partial(seconds, book), runs=RUNS, most=1)


if __name__ == "__main__":
    main()

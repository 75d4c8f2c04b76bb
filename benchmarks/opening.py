"""How long the reference engine takes to open a large book, and that units cost nothing."""

import time
from collections.abc import Callable
from functools import partial
from random import Random

from timing import report

import yobine

ORDERS, PARTICIPANTS, RUNS = 100_000, 100, 5

Book = list[tuple[str, str, int | None, int, str]]


def spread_book(scale: int = 1) -> Book:
    """Bids around 1,001 and offers around 999, with one order in twenty at market."""
    random, book = Random(0), []
    for number in range(ORDERS):
        side, centre = random.choice([("buy", 1_001), ("sell", 999)])
        price = None if random.random() < 0.05 else round(random.gauss(centre, 5))
        firm = f"P{random.randrange(PARTICIPANTS)}"
        book.append((f"o{number}", side, price, random.randint(1, 10) * 100 * scale, firm))
    return book


def one_price_book(scale: int = 1) -> Book:
    """The deal's worst case: every bid is in one group, which fills by about half."""
    return [
        (id, "sell" if number % 3 == 0 else "buy", 1_000, qty, firm)
        for number, (id, _, _, qty, firm) in enumerate(spread_book(scale))
    ]


def opening(book: Book) -> float:
    """From the last order of the pre-open to the last trade of the open."""
    market = yobine.start_day(
        venue="tokyo", date="2026-01-05", base=1_000, lot=100, time="08:00:00"
    )
    for id, side, price, qty, firm in book:
        market.order(id, side, price, qty, participant=firm)
    start = time.perf_counter()
    trades = market.clock("09:00:00")
    seconds = time.perf_counter() - start
    assert len(trades) > ORDERS // 4
    return seconds


def question(book: Book) -> float:
    """The `itayose` question, which also checks every order and builds the book."""
    start = time.perf_counter()
    reply = yobine.itayose(book, venue="tokyo", date="2026-01-05", reference=1_000, lot=100)
    seconds = time.perf_counter() - start
    assert len(reply.fills) > ORDERS // 4
    return seconds


def main() -> None:
    print(f"An auction of {ORDERS:,} orders from {PARTICIPANTS} participants")
    runs: dict[str, Callable[[], float]] = {
        "open, spread over prices": partial(opening, spread_book()),
        "open, all at one price": partial(opening, one_price_book()),
        "the same, a million times the units": partial(opening, one_price_book(1_000_000)),
        "itayose question, spread": partial(question, spread_book()),
    }
    for name, run in runs.items():
        report(name, run, runs=RUNS, most=1)


if __name__ == "__main__":
    main()

"""Cases for `buyback` and `distribution`."""

from collections.abc import Iterator, Sequence
from functools import partial

from hypothesis import strategies as st

from yobine_conformance.cases.case import Case, below
from yobine_conformance.cases.ladders import usual_lot
from yobine_conformance.judging.trial import Script
from yobine_spec.allocation import Account
from yobine_spec.off_auction import Kind
from yobine_spec.protocol.questions import Application, asked_allocation
from yobine_spec.rulebook.model import RuleSet

Line = tuple[str, Account, int]
"""A participant, an account, and units."""

_MANY = 1_000_000


def lines(text: str) -> list[Line]:
    """As in "B3 a4": a participant and its units. A small letter applies on its own account."""
    return [
        (
            word[0].upper(),
            Account.PROPRIETARY if word.islower() else Account.CUSTOMER,
            int(word[1:]),
        )
        for word in text.split()
    ]


# A total and its applications. Neither the alphabet nor its reverse is ever the order of arrival.
_BOOKS: dict[str, tuple[int, str]] = {
    "no-applications": (5, ""),
    "fewer-than-the-total": (20, "B3 C5 a4 A1"),
    "just-the-total": (9, "B3 C5 A1"),
    "one-participant": (4, "A9"),
    "a-total-of-one-unit": (1, "A3"),
    "a-total-of-one-unit-among-several": (1, "B1 C1 A1"),
    "everybody-asks-one-unit": (3, "B1 C1 A1"),
    "the-least-cut-there-can-be": (4, "B2 C2 A2"),
    "largest-first": (4, "E1 B2 F1 C4 A3 D2"),
    "equals-go-by-arrival": (2, "B2 C2 A2 D2"),
    "equals-go-by-the-earliest-application": (2, "B1 A2 C2 B1"),
    "applications-are-totalled": (3, "B2 C2 D2 A1 A1 A1"),
    "one-unit-each-before-pro-rata": (12, "B12 C12 A1 D1"),
    "one-unit-each-and-no-more": (3, "B3 C1 A2"),
    "pro-rata-is-on-what-is-left": (10, "B2 C9 A10 D2"),
    "pro-rata-that-comes-out-even": (9, "B3 C7 A5"),
    "pro-rata-rounds-down": (8, "B4 C4 A4"),
    "largest-cut-first": (11, "B10 C8 A4 D6"),
    "a-small-participant-can-have-the-largest-cut": (6, "C4 A4 B2"),
    "a-larger-total-can-shrink-a-share": (7, "C4 A4 B2"),
    "equal-cuts-go-by-the-record": (7, "B6 C6 A6"),
    "equal-cuts-go-by-the-record-and-not-by-size": (9, "B2 C8 A4 D1"),
    "equal-cuts-where-the-larger-came-first": (9, "C8 B2 A4 D1"),
    "equal-cuts-that-rounded-arithmetic-tells-apart": (17, "B2 C17 A5"),
    "equal-cuts-that-rounded-arithmetic-tells-apart-in-reverse": (17, "B5 C17 A2"),
    "capped-at-the-total": (10, "B10 A90"),
    "capped-once-totalled": (10, "B10 A10 A10 A10"),
    "capped-before-the-first-unit": (6, "B6 A7 C6"),
    "customers-first": (5, "a9 B3 C4"),
    "customers-first-even-for-one-unit-each": (4, "a4 c4 B4"),
    "firms-share-what-customers-leave": (10, "b4 C3 a6 d5"),
    "firms-get-one-unit-each": (6, "b1 C4 a2 d1"),
    "firms-alone": (7, "b4 c6 a3"),
    "a-participant-in-both-tiers": (9, "a2 B3 A2 c4"),
    "reading-capped-participants-tie": (2, "B3 C4 A9"),
    "reading-the-second-tiers-cap": (10, "C4 b10 a6"),
    "reading-the-record": (5, "B2 A4 B2"),
    "many-units": (7 * _MANY + 3, f"B{3 * _MANY + 1} C{5 * _MANY} A{2 * _MANY + 7} D3"),
    "more-shares-than-32-bits-hold": (10 * _MANY, " ".join(f"{p}{10 * _MANY}" for p in "BCADE")),
    "cuts-that-differ-by-under-a-share": (112, "B11 C50 A112"),
    **{f"cuts-that-differ-by-one-in-{n}": (2 * n, f"B{n + 1} A{n}") for n in (101, 10**4, _MANY)},
    "firms-are-capped-too": (3, "b3 a9"),
    "firms-are-capped-after-customers": (10, "C1 b9 a90"),
    "reading-a-cap-in-each-tier": (8, "B3 b8 a8"),
    "reading-arrival-in-each-tier": (2, "A1 b1 a1"),
}
# So many participants, each asking so many units of a total. A long sort may not be stable.
_EQUALS = (("first-units", 40, 1, 13), ("last-units", 40, 2, 53), ("one-each", 300, 1, 300))
_OTHER_LOTS = {"largest-cut-first": (1, 1_000), "pro-rata-rounds-down": (1, 1_000)}


def cases(rules: RuleSet) -> Iterator[Case]:
    for kind in map(Kind, rules.off_auction):
        for name, (total, text) in _BOOKS.items():
            yield Case(f"{kind}/{name}", _ask(rules, kind, total, lines(text)))
            for lot in _OTHER_LOTS.get(name, ()):
                yield Case(f"{kind}/{name}/lot-{lot}", _ask(rules, kind, total, lines(text), lot))
        crowd = [(f"P{firm * 37 % 101}", Account.CUSTOMER, 1 + firm * 7 % 11) for firm in range(90)]
        for name, total in (("too-few-for-all", 41), ("pro-rata", 277)):
            yield Case(f"{kind}/many-participants/{name}", _ask(rules, kind, total, crowd))
        for name, count, units, total in _EQUALS:
            equals = [(f"P{firm * 37 % 307}", Account.CUSTOMER, units) for firm in range(count)]
            yield Case(f"{kind}/many-equals/{name}", _ask(rules, kind, total, equals))
        for name, totals, firms in (("small", 8, 4), ("large", 60, 6), ("customers", 30, 0)):
            yield Case(
                f"{kind}/random-{name}", scripts=partial(_random, rules, kind, totals, firms)
            )


def _random(
    rules: RuleSet, kind: Kind, totals: int, firms_in_ten: int, _: object
) -> st.SearchStrategy[Script]:
    def line(who: int, units: int) -> Line:
        participant, tier = divmod(who, 10)
        own = tier < firms_in_ten
        return "ABCDEFG"[participant], Account.PROPRIETARY if own else Account.CUSTOMER, units + 1

    books = st.lists(st.builds(line, below(70), below(12)), min_size=4, max_size=12)
    return st.builds(
        lambda less, book: _ask(rules, kind, totals - less, book), below(totals), books
    )


def _ask(rules: RuleSet, kind: Kind, total: int, book: Sequence[Line], lot: int = 100) -> Script:
    lot = usual_lot(rules, lot)
    # Ids run against the order of arrival, so that sorting by them shows.
    applications = tuple(
        Application(f"n{999 - number}", participant, account, units * lot)
        for number, (participant, account, units) in enumerate(book)
    )
    return (
        asked_allocation(kind)(
            rules.venue, rules.date, total * lot, lot, applications, rules.tick_table
        ),
    )

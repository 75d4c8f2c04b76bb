"""Buybacks and distributions. Each figure is worked by hand from Nagoya's notice of 2011-05-25."""

from datetime import date

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import yobine
from support.naive_off_auction import NaiveVenue
from yobine import Accepted, Allocated, Amended, BadInput, Cancelled, NotCovered, Rejected

NAGOYA = {"venue": "nagoya", "date": "2026-02-02"}


def applied(text):
    """ "B3 a4": a participant and its units. A small letter applies on its own account."""
    return [
        (
            str(n),
            word[0].upper(),
            "proprietary" if word.islower() else "customer",
            int(word[1:]) * 100,
        )
        for n, word in enumerate(text.split())
    ]


@pytest.mark.parametrize("allocate", [yobine.buyback, yobine.distribution])
@pytest.mark.parametrize(
    ("total", "applications", "shares"),
    [
        (6, "A2 B4 C4", "A2 B2 C2"),
        (7, "A2 B4 C4", "A1 B3 C3"),
        (1, "A5", "A1"),
        (1, "B1 A1", "B1"),
        (5, "", ""),
        (20, "B3 a4 A1", "B3 A5"),
        # One each leaves 7 for rests of 9, 7, 3 and 5: 2 15/24, 2 1/24, 21/24 and 1 11/24.
        (11, "B10 C8 A4 D6", "B4 C3 A2 D2"),
        (3, "E1 B2 C4 A3 D2", "C1 A1 B1"),
        (2, "B1 A2 C2 B1", "B1 A1"),
        # Both count as 10, so each has half.
        (10, "B10 A90", "B5 A5"),
        # Rests of 1, 7 and 3 share 5: cuts of 5/11, 2/11 and 4/11.
        (8, "B2 C8 A4", "B2 C4 A2"),
        # Rests of 1 and 3 share 2: both cuts are a half, and the smaller was recorded first.
        (4, "B2 A4", "B2 A2"),
        (4, "A4 B2", "A3 B1"),
        (5, "a9 B3 C4", "B2 C3"),
        # The firms share 6, and count as 10 and 6: rests of 9 and 5 share 4.
        (10, "C4 b30 a6", "C4 B4 A2"),
    ],
)
def test_allocation(allocate, total, applications, shares):
    fills = allocate(applied(applications), **NAGOYA, total=total * 100, lot=100).fills
    assert fills == {participant: qty for _, participant, _, qty in applied(shares)}


@settings(max_examples=400)
@given(
    st.lists(st.tuples(st.sampled_from("ABCDEFabc"), st.integers(1, 12) | st.integers(1, 10**12))),
    st.integers(1, 40) | st.integers(1, 10**12),
)
def test_the_passes_as_the_engine_joins_them_agree_with_plain_fractions(lines, units):
    applications = applied(" ".join(f"{who}{qty}" for who, qty in lines))
    fills = yobine.buyback(applications, **NAGOYA, total=units * 100, lot=100).fills
    names = "id", "participant", "account", "qty"
    request = {"total": units * 100, "lot": 100}
    request["applications"] = [dict(zip(names, one, strict=True)) for one in applications]
    assert fills == +NaiveVenue().buyback(request)["fills"]
    assert sum(fills.values()) == min(units * 100, sum(qty for *_, qty in applications))


def test_the_cap_is_for_each_customer_across_participants():
    applications = [
        ("1", "A", "customer", 200, "x"),
        ("2", "B", "customer", 200, "x"),
        ("3", "C", "customer", 900),
        ("4", "C", "customer", 100),
        ("5", "D", "proprietary", 900),
    ]
    fills = yobine.distribution(applications, **NAGOYA, total=5_000, lot=100, cap=300).fills
    assert fills == {"A": 200, "B": 100, "C": 400, "D": 900}


@pytest.mark.parametrize(
    ("applications", "terms", "error", "cause"),
    [
        ([("1", "A", "customer", 150)], {}, BadInput, "application 1: 150 is not"),
        ([("1", "A", "customer", 100)] * 2, {}, BadInput, "application 2: an earlier"),
        ([("1", "A", "agency", 100)], {}, BadInput, "customer or proprietary"),
        ([("1", "A", 100)], {}, BadInput, "an application is"),
        ([], {"total": 0}, BadInput, "the total"),
        ([], {"date": "2011-06-30"}, NotCovered, "buybacks at nagoya on 2011-06-30"),
        ([], {"venue": "sapporo"}, NotCovered, "buybacks at sapporo"),
    ],
)
def test_what_cannot_be_allocated_says_why(applications, terms, error, cause):
    with pytest.raises(error, match=cause):
        yobine.buyback(applications, **NAGOYA | {"total": 500, "lot": 100} | terms)


def window(kind="buyback", **terms):
    offer = {"total": 500, "lot": 100, "last": 600, "price": 600}
    return yobine.open_window(kind, **NAGOYA | offer | terms)


def test_a_window_from_its_opening_to_its_allocation():
    filed = window()
    assert filed.apply("a", "A", "customer", 100, time="08:19:59.999999")[0].reason == "closed"
    assert filed.apply("a", "A", "customer", 100, time="08:20:00") == [Accepted("a")]
    assert filed.apply("b", "B", "customer", 900) == [Accepted("b")]
    assert filed.apply("c", "C", "proprietary", 900) == [Accepted("c")]
    assert filed.amend("a", qty=150) == [Rejected("a", "bad_quantity")]
    assert filed.amend("a", qty=300, time="08:44:59.999999") == [Amended("a")]
    assert filed.cancel("b") == [Cancelled("b")]
    assert filed.cancel("a", time="08:45:00") == [
        *(Allocated("A", 300, 600), Allocated("C", 200, 600)),
        Rejected("a", "closed", ("unknown_order",)),
    ]
    assert filed.clock("09:00:00") == []


def test_a_filing_is_withdrawn_only_on_a_delisting_risk():
    filed = window()
    filed.apply("a", "A", "customer", 100, time="08:30:00")
    assert filed.withdraw(delisting_risk=False) == [Rejected("filing", "not_allowed")]
    assert filed.withdraw(delisting_risk=True) == [Cancelled("filing")]
    assert filed.clock("08:45:00") == []


def test_before_july_2011_an_application_to_a_distribution_stood():
    filed = window("distribution", date="2011-06-30")
    filed.apply("a", "A", "customer", 100, time="08:30:00")
    assert filed.cancel("a") == [Rejected("a", "not_allowed")]
    refusal = Rejected("a", "closed", ("not_allowed", "unknown_order"))
    assert filed.cancel("a", time="08:45:00")[-1] == refusal


@pytest.mark.parametrize(
    ("call", "error", "cause"),
    [
        (lambda: window(price=599), BadInput, "previous day's final price"),
        (lambda: window("distribution", price=539), BadInput, "10% below"),
        (lambda: window(cap=100), BadInput, "only a distribution"),
        (lambda: window(date="2026-02-01"), BadInput, "not a business day"),
        (lambda: window(venue="tokyo").cancel("a"), NotCovered, "no source"),
        (lambda: window("distribution").withdraw(delisting_risk=True), NotCovered, "no source"),
    ],
)
def test_what_a_window_cannot_do_says_why(call, error, cause):
    with pytest.raises(error, match=cause):
        call()


def bars(**facts):
    clear = {"abnormal": False, "acquisitions": [("2020-01-06", "other")]}
    found = yobine.eligibility(**NAGOYA | clear | facts).bars
    return {name: day and str(day) for name, day in found.items()}


@pytest.mark.parametrize(
    ("facts", "expected"),
    [
        ({}, {}),
        # Four weeks from Monday 5 January end with Monday 2 February.
        ({"previous": "2026-01-05"}, {"recent_distribution": "2026-02-03"}),
        ({"previous": "2026-01-05", "date": "2026-02-03"}, {}),
        # These end on the 10th; the 11th is a holiday.
        ({"previous": "2026-01-13"}, {"recent_distribution": "2026-02-12"}),
        ({"previous": "2026-01-13", "unsold": 500, "total": 500}, {}),
        (
            {"previous": "2026-01-13", "unsold": 500, "total": 600},
            {"recent_distribution": "2026-02-12"},
        ),
        # Ten business days after Monday 19 January end with 2 February.
        ({"disclosures": [("2026-01-19", False)]}, {"recent_disclosure": "2026-02-03"}),
        ({"disclosures": [("2026-01-16", False), ("2026-01-30", True)]}, {}),
        (
            {"disclosures": [("2026-01-30", False), ("2026-01-20", False)]},
            {"recent_disclosure": "2026-02-17"},
        ),
        ({"acquisitions": []}, {"acquisition": None}),
        ({"acquisitions": [("2026-01-30", "market_purchase")]}, {}),
        ({"acquisitions": [("2025-02-02", "other")]}, {"acquisition": "2026-02-03"}),
        ({"acquisitions": [("2025-02-01", "other")]}, {}),
        (
            {"acquisitions": [("2023-02-28", "other")], "date": "2024-02-29"},
            {"acquisition": "2024-03-01"},
        ),
        ({"last": 600, "price": 540}, {}),
        ({"last": 600, "price": 601}, {"price": None}),
        (
            {"previous": "2026-01-05", "disclosures": [("2026-01-20", False)]}
            | {"acquisitions": [], "abnormal": True},
            {"recent_distribution": "2026-02-03", "recent_disclosure": "2026-02-04"}
            | {"acquisition": None, "abnormal_trading": None},
        ),
        (
            {"date": "2011-06-30", "previous": "2011-06-29", "acquisitions": [], "abnormal": True},
            {},
        ),
    ],
)
def test_every_bar_that_applies_and_when_it_clears(facts, expected):
    assert bars(**facts) == expected


@pytest.mark.parametrize(
    ("facts", "error", "cause"),
    [
        ({"previous": "2026-02-03"}, BadInput, "after the day"),
        ({"acquisitions": None}, BadInput, "acquisitions is a list"),
        ({"unsold": 100}, BadInput, "previous distribution"),
        ({"price": 500}, BadInput, "given together"),
        ({"abnormal": None}, BadInput, "True or False"),
        ({"acquisitions": [("2026-01-05", "gift")]}, BadInput, "public_offering or"),
        ({"venue": "tokyo"}, NotCovered, "distributions at tokyo"),
    ],
)
def test_what_cannot_be_judged_says_why(facts, error, cause):
    with pytest.raises(error, match=cause):
        bars(**facts)


def test_what_the_notice_abolished_is_dated(rulebook):
    def facts(day):
        return {fact.subject for fact in rulebook.rules("nagoya", day, "general").facts}

    assert facts(date(2011, 7, 1)) - facts(date(2011, 6, 30)) == {
        *("buyback_solicitation", "buyback_handling_fee", "negotiation"),
        *("buyback_minimum", "off_auction_system"),
    }

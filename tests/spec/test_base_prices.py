"""Base prices. Each figure is worked by hand from Sapporo's notice of 2013-10-09."""

from decimal import Decimal
from fractions import Fraction

import pytest
from hypothesis import given
from hypothesis import strategies as st

import yobine
from support.naive_prices import NaivePrices
from yobine import BadInput, DecisionNeeded

BEFORE, AFTER = "2013-11-01", "2013-11-05"
WARRANTS = {"warrants": "1/2", "exercise_price": 300}


def base(last=None, date=AFTER, venue="sapporo", **terms):
    return yobine.base_price(last, venue=venue, date=date, **terms).base


@pytest.mark.parametrize(
    ("terms", "plain", "ex_dividend"),
    [
        ({}, 1200, 1170),
        ({"split": "1/3"}, 400, 390),
        ({"allotment": "0.2"}, 1000, 975),
        ({"allotment": "1/2", "payment": 150}, 900, 880),
        (WARRANTS, 900, 880),
        ({"consolidation": "1/2"}, 2400, 2340),
    ],
)
def test_each_formula_with_and_without_a_dividend_of_30(terms, plain, ex_dividend):
    for security in ("share", "trust"):
        assert base(1200, security=security, **terms) == plain
        assert base(1200, security=security, dividend=30, **terms) == ex_dividend


@pytest.mark.parametrize(
    ("last", "terms", "rounded"),
    [
        (1249, {"split": "1/2"}, "625"),
        (1251, {"split": "1/2"}, "626"),
        (1000, {"split": "1/3"}, "333"),
        (2000, {"split": "1/3"}, "667"),
        (645, {"split": "0.7"}, "452"),  # 451.5, which a float puts just under
        (1000, {"dividend": "0.500001"}, "999"),
        (1000, {"allotment": "1/3", "payment": "2/3"}, "751"),
        (3010, {"dividend": "7.5"}, "3005"),
        (3010, {"dividend": "7.51"}, "3000"),
        (3010, {"dividend": "10.6"}, "2999"),
        (1501, {"consolidation": "1/2"}, "3000"),
        (1, {"split": "1/2"}, "1"),
        (
            1001,
            {"split": "1/4", "venue": "tokyo", "date": "2020-01-06", "tick_table": "fine"},
            "250.3",
        ),
    ],
)
def test_rounding_is_to_the_tick_at_the_value_and_a_half_goes_up(last, terms, rounded):
    assert base(last, **terms) == Decimal(rounded)


@pytest.mark.parametrize(
    ("known", "dividend"),
    [
        ({"previous_dividend": 8}, 8),
        ({"previous_dividend": 8, "confirmed_dividend": 30}, 30),
        ({"previous_dividend": 8, "confirmed_dividend": 0}, 0),
        ({"previous_dividend": 8, "confirmed_dividend": 30, "dividend": 20}, 20),
        ({"previous_dividend": 8, "change_expected": True, "dividend": 0}, 0),
    ],
)
def test_which_dividend_applies(known, dividend):
    assert base(1200, **known) == 1200 - dividend


@pytest.mark.parametrize(
    ("terms", "before", "after"),
    [
        ({"quote": 1300}, 1300, 1300),
        ({"quote": 1300, "dividend": 20}, 1180, 1280),
        ({"quote": 1300, "split": "1/2"}, 600, 650),
        (WARRANTS, 1000, 900),
        ({"security": "bond", "last": "99.85", "reference_price": "100.12"}, "99.85", "100.12"),
        ({"security": "convertible", "last": "104.35", "quote": "105.55"}, "105.55", "105.55"),
        ({"occasion": "listing", "last": None, "first_price": 1550}, 1550, 1550),
        ({"occasion": "spin_off", "first_price": 910}, 910, 910),
        ({"occasion": "other", "decided": 1170}, 1170, 1170),
    ],
)
def test_either_side_of_the_amendment(terms, before, after):
    bases = [base(**{"last": 1200} | terms, date=day) for day in (BEFORE, AFTER)]
    assert bases == [Decimal(before), Decimal(after)]


@pytest.mark.parametrize(
    ("terms", "field"),
    [
        ({"last": None}, "decided"),
        ({"occasion": "other"}, "decided"),
        ({"split": "1/2", "allotment": 1}, "decided"),
        ({"dividend": 1200}, "decided"),
        ({"last": 1, "split": "1/3"}, "decided"),
        ({"security": "trust", "consolidation": "1/2", "date": BEFORE}, "decided"),
        ({"security": "trust", "occasion": "listing", "first_price": 1000}, "decided"),
        ({"last": None, "quote": 1300, "dividend": 5, "date": BEFORE}, "decided"),
        ({"security": "bond"}, "decided"),
        ({"security": "bond", "last": None, "reference_price": 100, "date": BEFORE}, "decided"),
        ({"security": "convertible", "occasion": "other"}, "decided"),
        ({"security": "convertible", "occasion": "listing", "first_price": 100}, "decided"),
        ({"occasion": "spin_off"}, "first_price"),
        ({"previous_dividend": 8, "change_expected": True}, "confirmed_dividend"),
    ],
)
def test_what_the_exchange_decides_is_asked_for(terms, field):
    with pytest.raises(DecisionNeeded, match=f"give it as {field}$"):
        base(**{"last": 1200} | terms)


@pytest.mark.parametrize(
    ("terms", "cause"),
    [
        ({"split": 2}, "two shares for one is 1/2"),
        ({"consolidation": "0"}, "above 0"),
        ({"split": "1/0"}, "divides by zero"),
        ({"split": "1:2"}, "not a number"),
        ({"split": 0.5}, "float"),
        ({"dividend": "-1"}, "not a number"),
        ({"dividend": Decimal("1e999999")}, "not a number"),
        ({"payment": 100}, "needs an allotment"),
        ({"warrants": 1}, "given together"),
        ({"security": "bond", "dividend": 1}, "no formula"),
        ({"security": "option"}, "share or trust"),
        ({"occasion": "merger"}, "listing or spin_off"),
        ({"reference_price": 100}, "only a bond"),
        ({"first_price": 100}, "occasion"),
        ({"decided": 3001}, "off the general tick grid"),
        ({"consolidation": "1/999999999999999999"}, "too large"),
    ],
)
def test_bad_terms_say_what_is_wrong(terms, cause):
    with pytest.raises(BadInput, match=cause):
        base(1200, **terms)


RATIOS = st.fractions(Fraction(1, 30), 1, max_denominator=30).map(str)
YEN = st.decimals(0, 400, places=3).map(str)


@given(
    st.integers(1, 10**7),
    YEN,
    st.one_of(
        *(
            st.fixed_dictionaries({name: RATIOS})
            for name in ("split", "allotment", "consolidation")
        ),
        st.fixed_dictionaries({"allotment": RATIOS, "payment": YEN}),
        st.fixed_dictionaries({"warrants": RATIOS, "exercise_price": YEN}),
    ),
    st.sampled_from(["general", "fine"]),
)
def test_agrees_with_plain_fractions(last, dividend, terms, tick_table):
    ask = {"venue": "tokyo", "date": "2020-01-06", "tick_table": tick_table, "dividend": dividend}
    expected = NaivePrices().base_or_none({"last": last} | ask | terms)
    try:
        assert base(last, **ask, **terms) == expected
    except DecisionNeeded:
        assert expected is None


def test_a_new_tick_table_takes_the_base_onto_its_grid():
    """On 2015-09-24 the fine tick from 3,000 to 5,000 yen went from 0.5 to 1."""
    day = {"venue": "tokyo", "date": "2015-09-18", "tick_table": "fine", "lot": 100}
    market = yobine.start_day(**day, base=3000, time="10:00:00", last="3000.5")
    market.clock("16:00:00")
    assert (market.next_day().base, market.next_day(base=1500).limits) == (3001, (1100, 1900))

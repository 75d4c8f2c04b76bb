"""Cases for `base_price`, and for `special_bases`, which asks the same question of odder days."""

from collections.abc import Iterator
from decimal import Decimal
from functools import partial
from itertools import islice
from typing import Any

from hypothesis import strategies as st

from yobine_conformance.cases.case import Case, below
from yobine_conformance.cases.probes import any_price, around
from yobine_conformance.judging.trial import Script
from yobine_engine.base_price import base_price
from yobine_spec.base_prices import Security, exact_value
from yobine_spec.protocol.questions import AskBasePrice
from yobine_spec.rulebook.model import RuleSet
from yobine_spec.ticks import ceil_to_tick, tick_above, tick_size
from yobine_spec.units import YEN, Price, to_yen

_Terms = dict[str, Any]

_RIGHTS: dict[str, _Terms] = {
    "nothing": {},
    "split-2-for-1": {"split": "1/2"},
    "split-3-for-1": {"split": "1/3"},
    "split-6-for-1": {"split": "1/6"},
    "split-6-for-5": {"split": "5/6"},
    "split-10-for-7": {"split": "0.7"},
    "split-100-for-1": {"split": "0.01"},
    "free-allotment-of-1": {"allotment": "1"},
    "free-allotment-of-a-fifth": {"allotment": "0.2"},
    "free-allotment-of-a-third": {"allotment": "1/3"},
    "paid-increase-of-1": {"allotment": "1", "payment": Decimal(585)},
    "paid-increase-of-a-fifth": {"allotment": "0.2", "payment": Decimal("80.4")},
    "paid-increase-of-3": {"allotment": "3", "payment": Decimal(150)},
    "consolidation-1-for-2": {"consolidation": "1/2"},
    "consolidation-2-for-3": {"consolidation": "2/3"},
    "consolidation-1-for-10": {"consolidation": "0.1"},
}
_DIVIDENDS: dict[str, _Terms] = {
    "": {},
    "-ex-dividend": {"dividend": Decimal(12)},
    "-ex-odd-dividend": {"dividend": Decimal("7.3")},
}
_TIES_EACH, _PRICES_SEARCHED = 3, 120

_QUOTE, _DIVIDEND = {"quote": Decimal(1300)}, {"dividend": Decimal(20)}
_WARRANTS = {"warrants": "0.5", "exercise_price": Decimal(300)}
_BOND = {"security": Security.BOND, "last": Decimal("99.85")}
_CONVERTIBLE = {"security": Security.CONVERTIBLE, "last": Decimal("104.35")}
_SPECIAL: dict[str, _Terms] = {
    "quote/above": _QUOTE,
    "quote/below": {"quote": Decimal(1100)},
    "quote/with-no-trade": _QUOTE | {"last": None},
    "quote/last-periods-dividend": _QUOTE | {"previous_dividend": Decimal(8)},
    "warrants/for-half-a-share": _WARRANTS,
    "warrants/for-two-shares": _WARRANTS | {"warrants": "2"},
    "warrants/ex-dividend": _WARRANTS | _DIVIDEND,
    "dividend/fixed": _DIVIDEND | {"previous_dividend": Decimal(8)},
    "dividend/fixed-after-a-forecast": _DIVIDEND
    | {"change_expected": True, "confirmed_dividend": Decimal(30)},
    "dividend/last-periods": {"previous_dividend": Decimal(8)},
    "dividend/confirmed": {
        "previous_dividend": Decimal(8),
        "change_expected": True,
        "confirmed_dividend": Decimal(30),
    },
    "dividend/not-yet-confirmed": {"previous_dividend": Decimal(8), "change_expected": True},
    "dividend/fixed-at-nothing": {"dividend": Decimal(0), "previous_dividend": Decimal(8)},
    "dividend/confirmed-as-nothing": {
        "previous_dividend": Decimal(8),
        "change_expected": True,
        "confirmed_dividend": Decimal(0),
    },
    "warrants/a-tie": {"last": Decimal(1201), "warrants": "1", "exercise_price": Decimal(100)},
    "trust/quote": _QUOTE | {"security": Security.TRUST},
    "convertible/last-price": _CONVERTIBLE,
    "convertible/quote": _CONVERTIBLE | {"quote": Decimal("105.55")},
    "convertible/new-terms": _CONVERTIBLE | {"occasion": "other"},
    "convertible/listing": _CONVERTIBLE | {"occasion": "listing", "last": None},
    "bond/both-prices": _BOND | {"reference_price": Decimal("100.12")},
    "bond/no-reference-price": _BOND,
    "bond/quote": _BOND | {"reference_price": Decimal("100.12"), "quote": Decimal("99.5")},
    "bond/no-trade": _BOND | {"reference_price": Decimal("100.12"), "last": None},
    "first-price/listing": {"occasion": "listing", "last": None, "first_price": Decimal(1550)},
    "first-price/spin-off": {"occasion": "spin_off", "first_price": Decimal(910)},
    **{
        f"first-price/not-for-a-{kind}": {
            "security": kind,
            "occasion": "listing",
            "first_price": Decimal(100),
        }
        for kind in (Security.TRUST, Security.CONVERTIBLE)
    },
    "first-price/still-to-come": {"occasion": "spin_off"},
    "decided/no-price": {"last": None},
    "decided/no-formula": {"occasion": "other"},
    "decided/for-a-bond": _BOND | {"reference_price": Decimal(100), "decided": Decimal(99)},
    "decided/for-a-convertible": _CONVERTIBLE | {"decided": Decimal(99)},
    "decided/given": {"occasion": "other", "decided": Decimal(1170)},
    "decided/in-place-of-the-last-price": {"decided": Decimal(1170)},
}
_EVENTS: dict[str, _Terms] = {
    "ex-dividend": _DIVIDEND,
    "split": {"split": "1/3"},
    "free-allotment": {"allotment": "1"},
    "paid-increase": {"allotment": "1", "payment": Decimal(500)},
    "warrants": _WARRANTS,
    "consolidation": {"consolidation": "1/2"},
}
_WITH_EACH_EVENT: dict[str, _Terms] = {
    "quote": _QUOTE,
    "trust": {"security": Security.TRUST},
    "dividend/last-periods": {"previous_dividend": Decimal(8)},
}
# A last price in yen, and terms that go wrong if anything is rounded or shortened on the way.
_FINE_POINTS: dict[str, tuple[int, _Terms]] = {
    "just-under-a-half": (130, {"allotment": "0.07"}),
    "barely-under-a-half": (1_831, {"allotment": "0.0371"}),
    "a-seventh": (100, {"allotment": "1/7"}),
    "five-thirds": (100, {"allotment": "5/3"}),
    "two-for-five": (101, {"consolidation": "2/5"}),
    "a-payment-in-sen": (506, {"allotment": "0.1", "payment": Decimal("50.05")}),
    "a-very-high-base": (30_000_000, {"consolidation": "1/10"}),
}


def plain_cases(rules: RuleSet) -> Iterator[Case]:
    for right, terms in _RIGHTS.items():
        for suffix, dividend in _DIVIDENDS.items():
            for yen in (836, 1_501):
                last = ceil_to_tick(rules.ticks, yen * YEN)
                yield Case(f"base_price/{right}{suffix}/{yen}", _ask(rules, last, terms | dividend))
    for name, (yen, terms) in _FINE_POINTS.items():
        yield Case(f"base_price/{name}", _ask(rules, ceil_to_tick(rules.ticks, yen * YEN), terms))
    combined = {
        f"{n}/{e}": _WITH_EACH_EVENT[n] | _EVENTS[e] for n in _WITH_EACH_EVENT for e in _EVENTS
    }
    for name, terms in (_SPECIAL | combined).items():
        yield Case(f"special_bases/{name}", _ask(rules, 1_200 * YEN, terms))


def edge_cases(rules: RuleSet) -> Iterator[Case]:
    prefix, ticks = f"base_price/{rules.tick_table}", rules.ticks
    for right, terms in _RIGHTS.items():
        for last in islice(_ties(rules, terms), _TIES_EACH):
            yield Case(f"{prefix}/tie/{right}/{to_yen(last)}", _ask(rules, last, terms))
    for edge in ticks.edges:
        # A dividend that lands just either side of the edge, in each quarter of the tick there.
        last = ceil_to_tick(ticks, edge + 2 * tick_size(ticks, edge + 1))
        for side, tick in ((-1, tick_size(ticks, edge)), (1, tick_size(ticks, edge + 1))):
            for tenths in (4, 5, 6, 15):
                value = edge + side * tick * tenths // 10
                script = _ask(rules, last, {"dividend": to_yen(last - value)})
                yield Case(f"{prefix}/to-{to_yen(value)}", script)
        for last in sorted(around(ticks, edge)):
            for right in ("split-3-for-1", "consolidation-2-for-3"):
                yield Case(f"{prefix}/{right}/{to_yen(last)}", _ask(rules, last, _RIGHTS[right]))
    yield Case(f"{prefix}/random", scripts=partial(_random, rules))


def _ties(rules: RuleSet, terms: _Terms) -> Iterator[Price]:
    """Last prices that give just half a tick. A float is often a hair under that."""
    last = ceil_to_tick(rules.ticks, 640 * YEN)
    eve = base_price(rules, _question(rules, last, terms)).eve
    assert eve
    for _ in range(_PRICES_SEARCHED):
        exact = exact_value(rules.variants.base_annex, eve, last)
        tick = tick_size(rules.ticks, exact.numerator // exact.denominator) * exact.denominator
        if 2 * (exact.numerator % tick) == tick:
            yield last
        last = tick_above(rules.ticks, last)


def _random(rules: RuleSet, _: object) -> st.SearchStrategy[Script]:
    def script(price: Price, right: str, dividend: int) -> Script:
        last = ceil_to_tick(rules.ticks, price)
        paid = {"dividend": to_yen(last * dividend // 1_000)} if dividend % 3 else {}
        return _ask(rules, last, _RIGHTS[right] | paid)

    return st.builds(script, any_price(), st.sampled_from(list(_RIGHTS)), below(60))


def _question(rules: RuleSet, last: Price, terms: _Terms) -> AskBasePrice:
    fields: _Terms = {"last": to_yen(last), "tick_table": rules.tick_table} | terms
    return AskBasePrice(rules.venue, rules.date, **fields)


def _ask(rules: RuleSet, last: Price, terms: _Terms) -> Script:
    return (_question(rules, last, terms),)

"""A program written against a release keeps working: no line may leave the .txt files here."""

import inspect

import pytest

import yobine
from promises.surface import SURFACES, pinned


@pytest.mark.parametrize("name", SURFACES)
def test_nothing_promised_has_gone_and_nothing_is_promised_by_accident(name):
    facts = set(SURFACES[name]())
    assert sorted(pinned(name) - facts) == [], "this breaks programs that rely on these"
    assert sorted(facts - pinned(name)) == [], "if these are meant for good, run `make pin`"


DAY = {"venue": "nagoya", "date": "2026-01-05", "lot": 100}
ENGINES = {
    "Market": lambda: yobine.start_day(base=500, **DAY),
    "Window": lambda: yobine.open_window("buyback", total=100, last=500, price=500, **DAY),
    "MakerMarket": lambda: yobine.start_market_making(
        date="2003-05-06", base=500, lot=1, market_makers=["A"]
    ),
}


@pytest.mark.parametrize("name", ENGINES)
def test_an_engine_has_just_the_signatures_of_its_interface(name):
    interface, engine = getattr(yobine, name), ENGINES[name]()
    assert isinstance(engine, interface)
    for own, method in inspect.getmembers(interface, inspect.isfunction):
        if not own.startswith("_"):
            real = inspect.signature(getattr(type(engine), own))
            assert real.parameters == inspect.signature(method).parameters

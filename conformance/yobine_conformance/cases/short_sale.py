"""Cases for `short_sale`, and for `short_flags`, which adds new listings and bare flags."""

from collections.abc import Iterator, Sequence
from functools import partial
from itertools import product

from hypothesis import strategies as st
from msgspec.structs import replace

from yobine_conformance.cases.case import Case, below
from yobine_conformance.cases.probes import ticks_away
from yobine_conformance.judging.trial import Script
from yobine_spec.limits import daily_band, in_band
from yobine_spec.orders import Side
from yobine_spec.protocol.questions import AskShortSale
from yobine_spec.rulebook.model import RuleSet
from yobine_spec.short_sales import trigger_price
from yobine_spec.ticks import ceil_to_tick, tick_above
from yobine_spec.units import YEN, Price, to_yen

# Trades, in ticks from the base ("b") or from the trigger price ("t").
_TAPES = {
    "no-trade": "",
    "at-the-base": "b0",
    "opened-higher": "b2",
    "opened-lower": "b-2",
    "rise": "b-4 b-3",
    "fall": "b4 b3",
    "rise-and-then-level": "b-4 b-3 b-3 b-3",
    "fall-and-then-level": "b4 b3 b3 b3",
    "rise-back-to-the-base": "b1 b-1 b0",
    "fall-after-a-rise": "b0 b3 b2",
    "just-above-the-trigger": "b0 t3 t2",
    "a-tick-above-the-trigger": "t2 t1 t4 t3",
    "opened-at-the-trigger": "t0",
    "fall-to-the-trigger": "b0 t0",
    "through-the-trigger": "t2 t-3",
    "rise-under-the-trigger": "t-4 t-3",
    "recovered-from-the-trigger": "t0 t5 t4",
    "recovered-to-the-base": "b0 t-1 b3 b2",
    "recovered-and-rising": "t0 b2 b3",
    "a-tenth-below-the-high-only": "b50 b-20",
    "a-tenth-up": "b70 b65",
    "a-rise-long-ago": "b-4" + " b-3" * 70,
    "a-trigger-long-ago": "t-2" + " t6 t5" * 40,
}
_ON_EACH_TABLE = ("rise", "fall", "opened-lower")
_BASE = 600 * YEN
# In yen. A tenth of some is off the grid, and nine tenths of some is not exact in a float.
BASES = (
    *(10, 11, 12, 70, 110, 130, 289, 605, 609, 1_010, 1_110, 2_220, 3_005, 3_330, 3_335, 5_550),
    *(33_350, 1_110_000, 16_700_000, 23_500_000, 90_000_000),
)


def plain_cases(rules: RuleSet) -> Iterator[Case]:
    base = ceil_to_tick(rules.ticks, _BASE)
    for (name, tape), carried in product(_TAPES.items(), (False, True)):
        trades = _trades(rules, base, tape)
        prefix = f"short_sale/{name}{'-restricted' * carried}"
        for where, price in _prices(rules, base, trades).items():
            yield Case(f"{prefix}/{where}", (_ask(rules, base, carried, trades, price),))
        for where, price in (("market", None), ("low", _trades(rules, base, "t-5")[0])):
            ask = replace(_ask(rules, base, carried, trades, price), exempt=True)
            yield Case(f"{prefix}/exempt-{where}", (ask,))
    yield from _flag_cases(rules, base)


def edge_cases(rules: RuleSet) -> Iterator[Case]:
    prefix = f"short_sale/{rules.tick_table}"
    for base in sorted({ceil_to_tick(rules.ticks, yen * YEN) for yen in BASES}):
        trigger = trigger_price(rules.ticks, base)
        above = tick_above(rules.ticks, trigger)
        asks = {
            "at-the-trigger": ([], trigger),
            "above-the-trigger": ([], above),
            "well-above-the-trigger": ([], tick_above(rules.ticks, above)),
            "after-a-trade-at-the-trigger": ([trigger, base], above),
            "after-a-trade-above-the-trigger": ([above, base], tick_above(rules.ticks, above)),
        }
        if in_band(daily_band(rules.ticks, rules.limits, base), trigger):
            for name, (trades, price) in asks.items():
                script = (_ask(rules, base, False, trades, price),)
                yield Case(f"{prefix}/{to_yen(base)}/{name}", script)
    usual = ceil_to_tick(rules.ticks, _BASE)
    for name in _ON_EACH_TABLE:
        trades = _trades(rules, usual, _TAPES[name])
        for where, limit in _prices(rules, usual, trades).items():
            yield Case(f"{prefix}/{name}/{where}", (_ask(rules, usual, True, trades, limit),))
    yield Case(f"{prefix}/random", scripts=partial(_random, rules))


def _flag_cases(rules: RuleSet, base: Price) -> Iterator[Case]:
    first, low, high, dip, over, peak = _trades(rules, base, "b0 t0 b5 t20 t2 b90")
    listing = replace(_ask(rules, base, False, [], high), base=None, unclassified=True)
    priced = replace(listing, trades=(to_yen(first),))
    asks = {
        "unclassified": replace(listing, base=to_yen(base)),
        "unclassified-before-a-first-price": listing,
        "unclassified-after-a-first-price": priced,
        "regulated-before-a-first-price": replace(listing, unclassified=False, price=None),
        "above-the-first-price": replace(priced, unclassified=False),
        "a-tenth-below-the-first-price": replace(priced, unclassified=False, price=to_yen(low)),
        **{
            f"the-first-price-stays-the-base-after-a-{move}": replace(
                priced,
                unclassified=False,
                trades=(to_yen(first), to_yen(then)),
                price=to_yen(price),
            )
            for move, then, price in (("fall", dip, low), ("rise", peak, over))
        },
    }
    yield from (Case(f"short_flags/{name}", (ask,)) for name, ask in asks.items())


def _trades(rules: RuleSet, base: Price, tape: str) -> list[Price]:
    starts = {"b": base, "t": trigger_price(rules.ticks, base)}
    return [ticks_away(rules.ticks, starts[w[0]], Side.BUY, int(w[1:])) for w in tape.split()]


def _prices(rules: RuleSet, base: Price, trades: Sequence[Price]) -> dict[str, Price | None]:
    last = trades[-1] if trades else base
    below_it, above_it = (ticks_away(rules.ticks, last, Side.BUY, count) for count in (-1, 1))
    trigger, higher = _trades(rules, base, "t0 t1")
    by_the_last = {"below-the-last": below_it, "at-the-last": last, "above-the-last": above_it}
    return {**by_the_last, "at-the-trigger": trigger, "above-the-trigger": higher, "market": None}


def _random(rules: RuleSet, _: object) -> st.SearchStrategy[Script]:
    def script(tens: int, carried: int, draws: list[int]) -> Script:
        base = ceil_to_tick(rules.ticks, (50 + tens) * 10 * YEN)
        words = (f"{'ttb'[draw // 7]}{draw % 7 - 2}" for draw in draws)
        *trades, price = _trades(rules, base, " ".join(words))
        return (_ask(rules, base, carried == 0, trades, price),)

    return st.builds(script, below(20), below(4), st.lists(below(21), min_size=2, max_size=7))


def _ask(
    rules: RuleSet, base: Price, carried: bool, trades: Sequence[Price], price: Price | None
) -> AskShortSale:
    tape, yen = tuple(map(to_yen, trades)), None if price is None else to_yen(price)
    return AskShortSale(rules.venue, rules.date, to_yen(base), carried, tape, yen, rules.tick_table)

"""What an engine can claim, in the order in which it is tested."""

from typing import Final, NamedTuple

from yobine_spec.errors import BadInput, quoted


class Capability(NamedTuple):
    title: str
    rests_on: tuple[str, ...] = ()
    """Dated lists, besides the tables. One that no capability names is `trading_day`'s."""
    is_timed: bool = False
    """In its cases it matters when a request came, and from whom."""


CAPABILITIES: Final = {
    "tick": Capability("Tick sizes"),
    "band": Capability("Daily limits and renewal steps"),
    "itayose": Capability("The call auction", ("itayose", "simultaneous")),
    "matching": Capability("Continuous matching of limit orders"),
    "market_orders": Capability("Market orders"),
    "amend": Capability("Amendments"),
    "order_checks": Capability("Refusal of bad orders"),
    "trading_day": Capability("The whole trading day", ("itayose", "simultaneous"), is_timed=True),
    "halts": Capability("Trading halts", ("halt_minutes",), is_timed=True),
    "next_day": Capability("The next day's base and limits", is_timed=True),
    "base_price": Capability("Base prices on ex-dates", ("base_annex",)),
    "special_bases": Capability("Other base prices", ("base_annex", "bond_base")),
    "short_sale": Capability("The short-sale price test", ("short_sales",)),
    "short_selling": Capability("Short sales in a trading day", ("short_sales",), is_timed=True),
    "short_flags": Capability("Unclassified shorts and new listings", ("short_sales",)),
    "buyback": Capability("Off-auction buybacks", ("buyback",)),
    "distribution": Capability("Off-auction distributions", ("distribution",)),
    "window": Capability("The window for applications", is_timed=True),
    "eligibility": Capability("Bars to a distribution", ("distribution",)),
    "market_making": Capability("Market making", ("priority",), is_timed=True),
    "order_views": Capability("What each terminal shows", is_timed=True),
    "maker_controls": Capability(
        "Measures on makers, and matching halts", ("prohibitions", "halt_changes"), is_timed=True
    ),
    "maker_rules": Capability("Other rules of JASDAQ", ("small_orders", "widths_either_way")),
}


def check_is_a_capability(name: str) -> None:
    if name not in CAPABILITIES:
        known = ", ".join(CAPABILITIES)
        raise BadInput(f"no capability is called {quoted(name)}: there are {known}")

"""Cases for `maker_rules`: each act on both sides of its rule, and a convertible's width."""

import datetime
from collections.abc import Iterator
from decimal import Decimal
from itertools import product

from yobine_conformance.cases.case import Case
from yobine_spec.maker_conduct import Route
from yobine_spec.protocol.makers import (
    Act,
    AskConvertibleWidth,
    AskPermitted,
    BuyingOwnShares,
    ChangingWidth,
    Qualifying,
    Reporting,
    Routing,
    Withdrawing,
)
from yobine_spec.rulebook.model import RuleSet

_EITHER = False, True
_SHARE_WIDTH_AND_CONVERSION_PRICE = {
    "exact": ("10", "500"),
    "exact-but-not-in-binary": ("70", "2500"),
    "just-over-a-tick": ("10", "499.9"),
    "just-under-a-tick": ("10", "500.1"),
    "a-fraction-of-a-yen-decides": ("10", "476.2"),
    "over-half-a-tick": ("10", "600"),
    "under-the-least": ("5", "2000"),
    "at-the-least": ("5", "1000"),
    "just-over-the-least": ("5", "999"),
    "dear-shares": ("50000", "1234567"),
}


def cases(rules: RuleSet) -> Iterator[Case]:
    where = rules.venue, rules.date
    for name, acts in _acts(rules.date).items():
        yield Case(f"maker_rules/{name}", tuple(AskPermitted(*where, act) for act in acts))
    for name, (width, price) in _SHARE_WIDTH_AND_CONVERSION_PRICE.items():
        ask = AskConvertibleWidth(*where, Decimal(price), Decimal(width))
        yield Case(f"maker_rules/convertible-width/{name}", (ask,))


def _acts(day: datetime.date) -> dict[str, list[Act]]:
    orders = product((1, 2, 3), _EITHER, Route)
    excepted = Routing(1, limit=True, route=Route.PRINCIPAL, excepted=True)
    changes = product(_EITHER, (Decimal(80), Decimal(150)))
    return {
        "qualification": [Qualifying(*facts) for facts in product(_EITHER, repeat=2)],
        "withdrawal": [Withdrawing(*facts) for facts in product(_EITHER, repeat=3)],
        "small-orders": [*(Routing(*order) for order in orders), excepted],
        "own-shares": [BuyingOwnShares(route) for route in Route],
        "same-day": [Reporting(day, day + datetime.timedelta(days)) for days in (0, 1, 28, 30, 31)],
        "width-changes": [ChangingWidth(unruly, Decimal(100), new) for unruly, new in changes],
    }

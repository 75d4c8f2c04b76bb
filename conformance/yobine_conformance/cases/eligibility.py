"""Cases for `eligibility`: each bar alone, on both sides of its end, and all together."""

import datetime
from collections.abc import Iterator
from decimal import Decimal
from typing import Any

from msgspec.structs import replace

from yobine_conformance.cases.case import Case
from yobine_spec.bars import Acquired
from yobine_spec.business_days import business_days_after
from yobine_spec.off_auction import Kind
from yobine_spec.protocol.questions import Acquisition, AskEligibility, Disclosure
from yobine_spec.rulebook.model import RuleSet


def cases(rules: RuleSet) -> Iterator[Case]:
    terms = rules.off_auction.get(Kind.DISTRIBUTION)
    if terms is None or terms.bars is None:
        return
    held = (Acquisition(_days_before(rules.date, 800), Acquired.OTHER),)
    clear = AskEligibility(rules.venue, rules.date, abnormal=False, acquisitions=held)
    for name, facts in _situations(rules.date):
        yield Case(f"eligibility/{name}", (replace(clear, **facts),))


def _situations(day: datetime.date) -> Iterator[tuple[str, dict[str, Any]]]:
    def disclosed(ago: int, basket: bool = False) -> Disclosure:
        return Disclosure(business_days_after(day, -ago), basket)

    def acquired(ago: int, how: Acquired = Acquired.OTHER) -> Acquisition:
        return Acquisition(_days_before(day, ago), how)

    yield "no-bar", {}
    for ago in (1, 2, 3, 14, 27, 28, 29, 30):
        yield f"previous/{ago}-days-ago", {"previous": _days_before(day, ago)}
    for name, total in (("less", 400), ("all", 500), ("more", 600)):
        facts = {"previous": _days_before(day, 7), "unsold": 500, "total": total}
        yield f"previous/{name}-of-what-was-unsold", facts
    for ago in (0, 1, 5, 8, 9, 10, 11, 12):
        yield f"disclosure/{ago}-business-days-ago", {"disclosures": (disclosed(ago),)}
    yield "disclosure/basket-clause", {"disclosures": (disclosed(1, basket=True),)}
    several = disclosed(6), disclosed(2), disclosed(1, basket=True), disclosed(8), disclosed(20)
    yield "disclosure/the-latest-material-one", {"disclosures": several}
    yield "acquisition/not-confirmed", {"acquisitions": ()}
    for how in Acquired:
        yield f"acquisition/{how.replace('_', '-')}", {"acquisitions": (acquired(30, how),)}
    for ago in (200, 363, 365, 368):
        yield f"acquisition/{ago}-days-ago", {"acquisitions": (acquired(ago),)}
    mixed = (
        acquired(9, Acquired.MARKET_PURCHASE),
        acquired(200),
        acquired(90),
        acquired(300),
        acquired(700),
    )
    yield "acquisition/part-of-the-shares", {"acquisitions": mixed}
    yield "abnormal-trading", {"abnormal": True}
    for price, last in ((539, 600), (540, 600), (600, 600), (601, 600), (188, 209), (189, 209)):
        yield f"price/{price}-from-{last}", {"last": Decimal(last), "price": Decimal(price)}
    timed = {"previous": _days_before(day, 9), "disclosures": (disclosed(2),)}
    every = timed | {"acquisitions": (acquired(60),), "abnormal": True}
    yield "every-bar", every
    yield "every-bar-but-for-a-remainder", every | {"unsold": 500, "total": 500}


def _days_before(day: datetime.date, days: int) -> datetime.date:
    return day - datetime.timedelta(days=days)

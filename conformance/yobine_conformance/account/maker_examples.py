"""Examples in a market-made issue of rules on orders, whose own cases are for an auction."""

import datetime
from decimal import Decimal

from yobine_conformance.judging.trial import Script
from yobine_spec.orders import Side
from yobine_spec.protocol.commands import Amend, Cancel, NewOrder, Start
from yobine_spec.protocol.makers import MakerQuote

_NOW, _PRICE, _LOT = "10:00:00", Decimal(600), 100


def _bid(id: str, qty: int = 200, price: Decimal = _PRICE) -> NewOrder:
    return NewOrder(_NOW, id, Side.BUY, price, qty, id.upper(), "manual")


def _offer(qty: int) -> MakerQuote:
    return MakerQuote(_NOW, "q", "MAKER", Side.SELL, _PRICE, qty)


_SCRIPTS: dict[str, Script] = {
    "orders.id": (_bid("a"), _bid("a"), Cancel(_NOW, "b")),
    "orders.id_reuse": (_bid("a"), Cancel(_NOW, "a"), _bid("a")),
    "orders.lot": (_bid("a", 150), _bid("b")),
    "orders.cancel": (_bid("a"), Cancel(_NOW, "a"), _offer(200)),
    "matching.quantity": (_bid("a"), _offer(300)),
    "matching.remainder": (_offer(300), _bid("a"), _bid("b")),
    "amend.terms": (_bid("a"), Amend(_NOW, "a", qty=100), _offer(300)),
    "amend.priority": (_bid("a"), _bid("b"), Amend(_NOW, "a", qty=100), _offer(100)),
    "amend.reprice": (_bid("a", 200, _PRICE - 1), _bid("b"), Amend(_NOW, "a", _PRICE), _offer(100)),
    "amend.same_price": (_bid("a"), _bid("b"), Amend(_NOW, "a", _PRICE, 100), _offer(100)),
    "amend.increase": (_bid("a"), Amend(_NOW, "a", qty=300)),
    "amend.checks": (_bid("a"), Amend(_NOW, "a", _PRICE + Decimal("0.5"))),
}


def among_makers(rule: str, venue: str, day: datetime.date) -> Script:
    """Empty for a rule that has no such example."""
    start = Start(venue, day, _PRICE, _LOT, market_makers=("MAKER",))
    return (start, *_SCRIPTS[rule]) if rule in _SCRIPTS else ()

"""The orders that a FIX log has open, and its reports on them as the protocol's lines."""

from collections.abc import Mapping
from typing import Any

from msgspec import Struct

from yobine_conformance.audit.logs.fix_messages import Fields, whole_number
from yobine_conformance.audit.logs.records import Record
from yobine_spec.errors import BadInput, quoted

FILLS = "1", "2", "F"

_SIDES: Mapping[str, tuple[Any, str | None]] = {
    "1": ("buy", None),
    "2": ("sell", None),
    "5": ("sell", "regulated"),
    "6": ("sell", "exempt"),
}
_BY_TYPE = {"1": None, "2": None, "5": "on_close", "B": "on_close", "I": "funari"}
_BY_TIME_IN_FORCE = {"0": None, "1": None, "2": "on_open", "3": "ioc", "7": "on_close"}
_AT_MARKET = "1", "5"


class Order(Struct, gc=False):
    id: str
    names: tuple[str, ...] = ()
    open: int = 0
    filled: int = 0
    price: str | None = None


class Orders:
    """A report names its order by OrderID, by ClOrdID, or by the ClOrdID that it had before."""

    def __init__(self, firm_tag: str) -> None:
        self._firm_tag = "56" if firm_tag == "49" else firm_tag
        self._open: dict[str, Order | None] = {}
        """None under a name that two orders have had at once."""
        self._twins = 0

    def named_in(self, fields: Fields) -> Order | None:
        session, known = fields.get("56", ""), self._open.get
        by_id = known(f"{session}#{fields['37']}") if "37" in fields else None
        return (
            by_id
            or known(f"{session}/{fields.get('11')}")
            or known(f"{session}/{fields.get('41')}")
        )

    def enter(self, fields: Fields, *, is_taken: bool) -> tuple[Order, Record]:
        side, short = _coded(_SIDES, fields, "54", "")
        kind = fields.get("40", "2" if "44" in fields else "")
        condition = _coded(_BY_TYPE, fields, "40", kind) or _coded(
            _BY_TIME_IN_FORCE, fields, "59", "0"
        )
        price = None if kind in _AT_MARKET else _needed(fields, "44")
        if not (names := _names(fields)):
            raise BadInput("tag 11 is missing")
        id = names[0]
        if id in self._open:  # two firms on one drop copy may choose the same ClOrdID
            self._twins += 1
            id = f"{id}~{self._twins}"
        order = Order(id, (), whole_number(_needed(fields, "38")), 0, price)
        if is_taken:
            self._name(order, names)
        firm = fields.get(self._firm_tag) or fields.get("56")
        terms = side, price, order.open, firm, None, condition, short
        return order, Record("order", "", None, None, id, *terms)

    def change(self, order: Order | None, fields: Fields, news: str, *, is_asked: bool) -> Record:
        order = order or Order(next(iter(_names(fields)), "?"))
        if news in FILLS:
            qty, (side, _) = whole_number(_needed(fields, "32")), _coded(_SIDES, fields, "54", "")
            record = Record("fill", id=order.id, side=side, price=_needed(fields, "31"), qty=qty)
            order.open, order.filled = order.open - qty, order.filled + qty
        elif news == "5":
            # FIX counts what has been filled in an order's quantity, and the protocol does not.
            order.open = whole_number(_needed(fields, "38")) - order.filled
            order.price = fields.get("44", order.price)
            self._name(order, tuple(name for name in _names(fields) if name not in order.names))
            record = Record("amend", id=order.id, price=order.price, qty=order.open)
        elif news in ("3", "4", "C"):
            is_a_cancel = news == "4" and (is_asked or _has_a_new_name(order, fields))
            record, order.open = Record("cancel" if is_a_cancel else "expired", id=order.id), 0
        else:
            raise BadInput(f"ExecType {quoted(news)}, such as a corrected trade, is not covered")
        for name in order.names if order.open <= 0 else ():
            if self._open.get(name) is order:
                del self._open[name]
        return record

    def _name(self, order: Order, names: tuple[str, ...]) -> None:
        order.names += names
        for name in names:
            self._open[name] = None if name in self._open else order


def _names(fields: Fields) -> tuple[str, ...]:
    session, own, given = fields.get("56", ""), fields.get("11"), fields.get("37")
    if given and given != "NONE":
        return (f"{session}/{own}", f"{session}#{given}") if own else (f"{session}#{given}",)
    return (f"{session}/{own}",) if own else ()


def _has_a_new_name(order: Order, fields: Fields) -> bool:
    """A cancel request has a ClOrdID of its own. An order that lapses is reported under its old."""
    if not order.names:
        return fields.get("41", fields.get("11")) != fields.get("11")
    return "11" in fields and f"{fields.get('56', '')}/{fields['11']}" not in order.names


def _needed(fields: Fields, tag: str) -> str:
    if not fields.get(tag):
        raise BadInput(f"tag {tag} is missing")
    return fields[tag]


def _coded(meanings: Mapping[str, Any], fields: Fields, tag: str, default: str) -> Any:
    if (code := fields.get(tag, default)) not in meanings:
        raise BadInput(f"tag {tag} is one of {', '.join(meanings)} here, not {quoted(code)}")
    return meanings[code]

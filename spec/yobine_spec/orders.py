"""Orders (呼値), and which of them the exchange accepts."""

from enum import Enum, StrEnum

from msgspec import Struct

from yobine_spec.evidence import Evidence
from yobine_spec.limits import Band, in_band
from yobine_spec.registry import rule
from yobine_spec.sources import NAGOYA_2009, PROTOCOL, SAPPORO_2009, TSE_GUIDE
from yobine_spec.tables import TickTable
from yobine_spec.ticks import on_grid
from yobine_spec.units import Price, Quantity
from yobine_spec.variants import Variants


class Side(StrEnum):
    BUY = "buy"
    SELL = "sell"


# A book holds very many of these, and none can be part of a cycle.
class Order(Struct, frozen=True, gc=False):
    side: Side
    price: Price | None
    """None for a market order (成行)."""
    qty: Quantity
    """What is still open."""
    arrival: int
    """Its number in the exchange's record. No two orders share one."""


class Standing(Enum):
    """What the day has seen of an order id."""

    UNUSED = "unused"
    OPEN = "open"
    FINISHED = "finished"


class Faults(Struct, frozen=True):
    """Every ground for refusing a request. Each field is named as the protocol's reason."""

    closed: bool = False
    missing_entry: bool = False
    bad_condition: bool = False
    unknown_order: bool = False
    duplicate_id: bool = False
    bad_quantity: bool = False
    outside_limits: bool = False
    off_tick: bool = False
    missing_short_class: bool = False
    short_sale: bool = False


NO_FAULTS = Faults()


@rule("orders.limits", TSE_GUIDE.clause("Q7"))
def within_limits(band: Band, price: Price | None) -> bool:
    """An order may be priced at either daily limit or between them, and nowhere else."""
    return price is None or in_band(band, price)


@rule("orders.lot", TSE_GUIDE.clause("Q9"))
def in_whole_lots(lot: Quantity, qty: Quantity) -> bool:
    """A quantity is a positive whole number of trading units (売買単位)."""
    return qty > 0 and qty % lot == 0


@rule("orders.entry", NAGOYA_2009.clause("II.3(1)"), SAPPORO_2009.clause("II.3(1)"))
def lacks_entry_flag(variants: Variants, flagged: bool) -> bool:
    """From 2010, every order says whether it was entered automatically or by hand (注文属性)."""
    return variants.entry_flag and not flagged


@rule("orders.id", PROTOCOL.clause("Order ids"))
def is_open(standing: Standing) -> bool:
    """An open order's id is its alone, and only an open order can be cancelled or amended."""
    return standing is Standing.OPEN


@rule("orders.id_reuse", evidence=Evidence.READING)
def is_spent(standing: Standing) -> bool:
    """The id of a filled or cancelled order stays used all day; a rejected order uses none."""
    return standing is Standing.FINISHED


def order_faults(
    ticks: TickTable, band: Band, lot: Quantity, order: Order, standing: Standing
) -> Faults:
    return Faults(
        duplicate_id=is_open(standing) or is_spent(standing),
        bad_quantity=not in_whole_lots(lot, order.qty),
        outside_limits=not within_limits(band, order.price),
        off_tick=order.price is not None and not on_grid(ticks, order.price),
    )


@rule("orders.cancel", PROTOCOL.clause("A trading day"))
def cancel_faults(standing: Standing) -> Faults:
    """Any open order can be cancelled, and it trades no more."""
    return Faults(unknown_order=not is_open(standing))

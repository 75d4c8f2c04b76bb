"""Special quotes (特別気配) and continuous execution quotes (連続約定気配)."""

from enum import StrEnum

from msgspec import Struct

from yobine_spec.evidence import Evidence
from yobine_spec.itayose import Outlook
from yobine_spec.limits import Band, clamped
from yobine_spec.orders import Side
from yobine_spec.registry import rule
from yobine_spec.sources import KABU_2011, NAGOYA_2009, RAKUTEN_2019, SAPPORO_2009, TSE_GUIDE
from yobine_spec.steps import Anchor
from yobine_spec.units import MINUTE, Price, Time
from yobine_spec.variants import ContinuousQuote, Variants


class QuoteKind(StrEnum):
    SPECIAL = "special"
    CONTINUOUS = "continuous"


class Quote(Struct, frozen=True):
    kind: QuoteKind
    side: Side
    price: Price
    due: Time
    """When it is next looked at."""


def side_beyond(allowed: Band, price: Price) -> Side:
    """The side that would carry the price out of a range."""
    return Side.BUY if price > allowed.upper else Side.SELL


def edge(allowed: Band, side: Side) -> Price:
    """The end of a range toward which the side presses."""
    return allowed.upper if side is Side.BUY else allowed.lower


@rule("quotes.interval", TSE_GUIDE.clause("Q19"), KABU_2011.clause(None))
def next_renewal(variants: Variants, time: Time) -> Time:
    """A special quote is renewed every 3 minutes; before 2011-05-09, every 5."""
    return time + variants.renewal_minutes * MINUTE


@rule("quotes.special", TSE_GUIDE.clause("Q18, Q19 and Q21"))
def special_quote(variants: Variants, immediate: Band, side: Side, time: Time) -> Quote:
    """A price more than one step away does not trade: a special quote shows, one step toward it."""
    return Quote(QuoteKind.SPECIAL, side, edge(immediate, side), next_renewal(variants, time))


@rule("quotes.renewal", TSE_GUIDE.clause("Q19 to Q22"))
def renewed(variants: Variants, quote: Quote, immediate: Band, price: Price, time: Time) -> Quote:
    """A renewal moves a quote a step toward the price that causes it, and never past that price."""
    moved = clamped(immediate, price) if lies_beyond(quote, price) else quote.price
    return Quote(QuoteKind.SPECIAL, quote.side, moved, next_renewal(variants, time))


@rule("quotes.waiting", TSE_GUIDE.clause("Q20 and Q23"))
def lies_beyond(quote: Quote, price: Price) -> bool:
    """A book that clears at a quote trades at once. One that clears beyond it waits to be due."""
    return price > quote.price if quote.side is Side.BUY else price < quote.price


@rule("quotes.last_minutes", KABU_2011.clause(None), evidence=Evidence.OBSERVED)
def is_held_to_the_close(variants: Variants, quote: Quote, time: Time, close: Time) -> bool:
    """A special quote is not renewed in a session's last 3 minutes.

    That is one interval. Where the interval was 5 minutes, to take it as 5 is a reading.
    """
    return quote.kind is QuoteKind.SPECIAL and next_renewal(variants, time) >= close


@rule("quotes.withdrawn", evidence=Evidence.READING)
def has_lost_its_cause(quote: Quote, outlook: Outlook) -> bool:
    """A quote with no order left at its price is withdrawn, and the last price counts again.

    It stays on a book that the old condition c bars, which would otherwise be crossed unannounced.
    """
    backing = outlook.demand if quote.side is Side.BUY else outlook.supply
    return backing == 0 and not outlook.barred


@rule(
    "quotes.continuous",
    NAGOYA_2009.clause("II.2(3)"),
    SAPPORO_2009.clause("II.2(3)"),
    TSE_GUIDE.clause("Q23 and Q24"),
)
def continuous_quote(bound: Band, side: Side, time: Time) -> Quote:
    """From 2010 an order stops at twice the step, under a quote that lasts one minute.

    After that the book trades if it clears within a step of the quote, or a special quote shows.
    """
    return Quote(QuoteKind.CONTINUOUS, side, edge(bound, side), time + MINUTE)


@rule("quotes.multi_order", TSE_GUIDE.clause("Q23 and Q24"))
def run_bound(trigger: ContinuousQuote, from_start: Band, from_anchor: Band) -> Band:
    """From 2015, the trades of several orders within a minute stop at twice the step too."""
    if trigger is ContinuousQuote.SINGLE_ORDER:
        return from_start
    return Band(max(from_start.lower, from_anchor.lower), min(from_start.upper, from_anchor.upper))


@rule("quotes.lasting", TSE_GUIDE.clause("Q23"), RAKUTEN_2019.clause(None))
def anchor_after_itayose(
    trigger: ContinuousQuote, quote: Quote | None, anchor: Anchor | None
) -> Anchor | None:
    """From 2019, an itayose that ends a continuous execution quote early does not lift its bound.

    Any other itayose does. One at the end of the quote's minute finds the anchor lapsed already.
    """
    under_its_quote = quote is not None and quote.kind is QuoteKind.CONTINUOUS
    return anchor if trigger is ContinuousQuote.LASTING and under_its_quote else None

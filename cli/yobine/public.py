"""The public API: every name that `yobine` exports."""

from yobine.api.auction import band, business_day, itayose, prove, start_day, tick
from yobine.api.audit import audit
from yobine.api.certify import certify
from yobine.api.engines import MakerMarket, Market, Window
from yobine.api.gate import diff, gate
from yobine.api.makers import convertible_width, permitted, start_market_making
from yobine.api.off_auction import buyback, distribution, eligibility, open_window
from yobine.api.prices import base_price, short_exempt, short_sale
from yobine_conformance.adapter import Adapter
from yobine_conformance.links.fix.gateway import Fix
from yobine_conformance.links.tcp import Tcp
from yobine_spec import VERSION as __version__  # noqa: N811
from yobine_spec.errors import BadInput, DecisionNeeded, NotCovered, YobineError
from yobine_spec.protocol.events import (
    Accepted,
    Allocated,
    Amended,
    Cancelled,
    Event,
    Expired,
    NewDay,
    QuoteCleared,
    Quoted,
    Rejected,
    Trade,
)
from yobine_spec.protocol.makers import (
    HaltTerms,
    PermittedReply,
    SeenOrder,
    SeenQuote,
    WidthReply,
)
from yobine_spec.protocol.messages import ViewReply
from yobine_spec.protocol.questions import (
    AllocationReply,
    BandReply,
    BaseReply,
    EligibilityReply,
    ItayoseReply,
    ShortSaleReply,
    TickReply,
)

__all__ = [
    "Accepted",
    "Adapter",
    "Allocated",
    "AllocationReply",
    "Amended",
    "BadInput",
    "BandReply",
    "BaseReply",
    "Cancelled",
    "DecisionNeeded",
    "EligibilityReply",
    "Event",
    "Expired",
    "Fix",
    "HaltTerms",
    "ItayoseReply",
    "MakerMarket",
    "Market",
    "NewDay",
    "NotCovered",
    "PermittedReply",
    "QuoteCleared",
    "Quoted",
    "Rejected",
    "SeenOrder",
    "SeenQuote",
    "ShortSaleReply",
    "Tcp",
    "TickReply",
    "Trade",
    "ViewReply",
    "WidthReply",
    "Window",
    "YobineError",
    "__version__",
    "audit",
    "band",
    "base_price",
    "business_day",
    "buyback",
    "certify",
    "convertible_width",
    "diff",
    "distribution",
    "eligibility",
    "gate",
    "itayose",
    "open_window",
    "permitted",
    "prove",
    "short_exempt",
    "short_sale",
    "start_day",
    "start_market_making",
    "tick",
]

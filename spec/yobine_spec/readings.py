"""Readings that no one predicate holds. Each names a situation on which sources are silent."""

from yobine_spec.registry import reading

OLDEST_FIRST = reading(
    "simultaneous.oldest_first",
    "A participant's share of a deal goes to its oldest order first.",
)
NEAR_SIDE = reading(
    "quotes.near_side",
    "A book that turns back from a quote trades at once within a step of it; further back,"
    " a special quote shows on the other side.",
)
BOTH_BOUNDS = reading(
    "quotes.both_bounds",
    "A move that breaks both the step and twice the step brings a special quote.",
)
ANCHORING = reading(
    "quotes.anchoring",
    "A bound holds for 60 seconds from its anchor, both ways. The price that one order starts"
    " from is an anchor only once that order is stopped.",
)
IDLE = reading(
    "quotes.idle",
    "A quote that cannot move stays, as a special quote, and is still due only every interval.",
)
HELD = reading(
    "quotes.held",
    "In every era, no special quote falls due from one interval before a close, even to trade."
    " Nor does any quote in pre-closing.",
)
CARRIED = reading(
    "quotes.carried",
    "A quote stands through lunch or a halt, and is due when trading restarts. At a close, a"
    " continuous execution quote counts as a special one does.",
)
CLOSING_GROUP = reading(
    "closing.group",
    "Orders for the close queue as they do in pre-closing at every close, even one with no open.",
)
LIMIT_IN_RANGE = reading(
    "closing.limit_in_range",
    "In every era, half days included, stop allocation needs only a limit in the closing range.",
)
HALTED_CLOSE = reading(
    "halts.over_a_close",
    "An issue halted at a close has no auction, and its orders for that close lapse.",
)
BETWEEN_SESSIONS = reading(
    "hours.between_sessions",
    "Cancels and amendments keep the hours of orders, which at every venue are Tokyo's.",
)
UNTIMELY = reading(
    "conditions.untimely",
    "An IOC order is refused while a first price is awaited and in pre-closing; an on-open order,"
    " for a restart.",
)
IOC_BRINGS_NO_QUOTE = reading(
    "conditions.ioc_no_quote",
    "An IOC order that is stopped by the step or by twice the step brings on no quote.",
)
EARLY_STUCK_DAYS = reading(
    "next_day.early_days",
    "Before 2020-08-03 too, a day that traded only at its close can be stuck; and days before"
    " that date count under the later rule.",
)
OTHER_ROUNDING = reading(
    "base.other_rounding",
    "A base is rounded to the nearest tick, a half going up, even where that is not a power of"
    " ten, and under the old annex, which had no note on rounding.",
)
CONSOLIDATED_QUOTE = reading(
    "base.consolidation_quote",
    "A consolidation starts from a quote that was left showing, as any other day does.",
)
BOND_QUOTE = reading(
    "base.bond_quote",
    "A bond's last price, which was its base before 2013-11-05, is that of a trade.",
)
TWO_RIGHTS = reading(
    "base.two_rights",
    "Two rights on one day have no formula, so the exchange sets the base.",
)
UNDER_A_YEN = reading(
    "base.under_a_yen",
    "Where a formula gives less than 1 yen, the exchange sets the base.",
)
EXACT_TRIGGER = reading(
    "short.exact_trigger",
    "The trigger is compared exactly, and is not rounded up to a tick.",
)
EARLIER_PRICE = reading(
    "short.earlier_price",
    "Until the day has had two prices, the base stands in for the earlier one.",
)
ONE_SESSION = reading(
    "short.reopening",
    "A rise to the last price still counts before the afternoon's open, and in a halt.",
)
TRADES_ONLY = reading(
    "short.quotes",
    "The price test looks only at trades, and not at quotes.",
)
CHECKED_ON_ARRIVAL = reading(
    "short.on_arrival",
    "A short is tested when it arrives or gets a new price. A resting one survives the trigger.",
)
UNTESTED_LISTING = reading(
    "short.new_listing",
    "Before a new listing's first price, no short is refused for its price.",
)
SECOND_TIER = reading(
    "allocation.second_tier",
    "The second tier shares what customers leave, and is still capped at the whole quantity."
    " A participant in both tiers counts in each apart.",
)
CAPPED_TIE = reading(
    "allocation.capped_tie",
    "Participants that are capped tie with each other.",
)
RECORD_ORDER = reading(
    "allocation.record_order",
    "The record's order is that of each participant's earliest application in the tier.",
)
DISTRIBUTION_TIERS = reading(
    "distribution.tiers",
    "A distribution has a buyback's two tiers as well as its three passes.",
)
OVER_THE_CAP = reading(
    "distribution.over_cap",
    "An application that takes a customer over the cap is accepted, and counts up to the cap."
    " A customer is the same one through every participant.",
)
KEEPS_ITS_TIME = reading(
    "window.time_kept",
    "An amended application keeps its time, and a cancelled one no longer counts as the earliest.",
)
COUNTING = reading(
    "bars.counting",
    "A bar's period starts the day after its event, and the bar holds through its last day.",
)
OLD_QUOTES = reading(
    "makers.old_quotes",
    "Before 2003-05-06 time alone also ranked quotes at different prices, and quotes that met"
    " traded in their turn with the orders.",
)
IN_A_HALT = reading(
    "makers.in_a_halt",
    "A halt takes orders and quotes; at its end they meet by priority, bids' quotes first. A bound"
    " that has caused a halt causes no other.",
)
STILL_A_QUOTE = reading(
    "makers.still_a_quote",
    "What is left of a quote that has traded as an order stays a quote.",
)
MAKER_AMENDMENTS = reading(
    "makers.amendments",
    "An order in a market-made issue is amended as at the exchanges.",
)

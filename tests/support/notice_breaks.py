"""For each theorem on bases, short sales and allocations: a function, and text to swap in it."""

from yobine_spec import allocation, bars, base_prices, ex_dates, off_auction, short_sales

_BY_THEOREM = {
    "an_ex_date_leaves_a_holder_no_richer_or_poorer": [
        (ex_dates.ex_dividend, "minus(", "plus("),
        (ex_dates.ex_split, "times(value, ratio)", "value"),
        (ex_dates.ex_free_allotment, "Ratio(1)", "Ratio(2)"),
        (ex_dates.ex_paid_increase, "value, payment)", "value, times(payment, new_shares))"),
        (ex_dates.ex_warrants, "is Annex.REVISED", "is Annex.OLD"),
        (ex_dates.after_consolidation, "over(", "times("),
    ],
    "a_computed_base_is_on_the_grid": [
        (base_prices.nearest_tick, "* tick\n", "* tick + 1\n"),
        (base_prices.nearest_tick, "base >= LOWEST_PRICE", "base >= 0"),
    ],
    "a_base_is_within_half_a_tick_of_its_exact_value": [
        (base_prices.nearest_tick, "(halves + tick)", "halves"),
        (base_prices.nearest_tick, "(halves + tick)", "(halves + tick - 1)"),
    ],
    "a_higher_last_price_never_gives_a_lower_value": [
        (ex_dates.ex_dividend, "Ratio(price), dividend", "dividend, Ratio(price)"),
    ],
    "a_higher_value_never_gives_a_lower_base": [
        (base_prices.nearest_tick, "(halves + tick)", "(halves + tick * (halves % 2))"),
    ],
    "the_short_sale_base_is_the_base_of_the_limits": [
        (base_prices.bond_base, "is BondBase.REFERENCE_PRICE", "is BondBase.LAST_PRICE"),
        (base_prices.lacks_the_formula, " and annex is Annex.OLD", ""),
        (base_prices.ignores_the_quote, "annex is Annex.OLD and ", ""),
        (base_prices.short_sale_base, "final_price(eve.last, eve.quote)", "eve.last"),
    ],
    "an_ordinary_day_leaves_the_final_price_as_it_is": [
        (base_prices.final_price, "last if quote is None else quote", "last"),
        (base_prices.ignores_the_quote, " and goes_ex", ""),
    ],
    "no_base_is_made_up": [
        (base_prices.has_no_formula, "action is Action.OTHER or ", ""),
        (base_prices.awaits_its_first_price, " or eve.action is Action.SPIN_OFF", ""),
        (base_prices.convertible_base, " if eve.action is Action.NONE else None", ""),
    ],
    "no_short_is_taken_at_the_trigger_price_before_the_trigger": [
        (short_sales.is_a_trigger, "<= 9", "< 9"),
        (short_sales.stays_above_the_trigger, "base, price)", "base, price + 1)"),
        (short_sales.could_trade_at_any_price, " or condition == Condition.FUNARI", ""),
    ],
    "no_short_is_taken_on_a_downtick_after_the_trigger": [
        (short_sales.passes_the_price_test, " and tape.rising", ""),
        (short_sales.after_trade, " or (price == tape.last and tape.rising)", ""),
        (short_sales.before_the_open, "rising=False", "rising=True"),
        (short_sales.is_restricted, " or tape.carried", ""),
        (short_sales.may_sell_short, "        return False", "        return tape.triggered"),
    ],
    "a_trigger_never_lifts_within_the_day": [(short_sales.after_trade, "tape.triggered or ", "")],
    "with_no_trigger_any_higher_price_is_taken": [
        (short_sales.is_restricted, "is PriceTest.ALWAYS", "is PriceTest.AFTER_A_TRIGGER"),
    ],
    "only_the_primary_markets_trigger_carries_over_and_for_one_day": [
        (
            short_sales.restricts_the_next_day,
            "tape.triggered if",
            "tape.triggered or tape.carried if",
        ),
        (short_sales.restricts_the_next_day, "else primary_triggered", "else tape.triggered"),
    ],
    "the_trigger_price_divides_the_grid": [(short_sales.trigger_price, "9 * base", "8 * base")],
    "only_an_exemption_gets_a_short_past_the_test": [
        (short_sales.is_regulated, "== Short.REGULATED", "is not None"),
        (short_sales.lacks_its_class, "and not", "and"),
    ],
    "splitting_a_sale_gains_no_exemption": [
        (short_sales.is_a_small_margin_sale, "units + other_units", "units"),
        (short_sales.is_a_small_margin_sale, " and not qualified", ""),
    ],
    "an_allocation_sums_to_the_total": [
        (allocation.available_to, "total - given_to_customers", "total"),
        (allocation.last_unit, "spare > 0", "spare > 1"),
        (allocation.pool_after, "min(available, asked)", "available"),
    ],
    "no_firm_is_filled_while_a_customer_is_not": [
        (allocation.available_to, "is Account.CUSTOMER else", "is Account.PROPRIETARY else 0 *"),
        (allocation.capped, "asked, total)", "asked, max(total - 1, 1))"),
    ],
    "nobody_gets_more_than_it_asked": [
        (allocation.last_unit, "cut > 0 and ", ""),
        (allocation.capped, "min(asked, total)", "asked"),
    ],
    "every_share_is_in_whole_units": [
        (allocation.in_shares, "units * lot", "units * lot + 1"),
        (off_auction.is_a_total, "in_whole_lots(lot, total)", "total > 0"),
    ],
    "everyone_in_a_tier_gets_a_unit_if_there_are_enough": [
        (allocation.first_unit, "spare > 0", "spare > 1"),
    ],
    "pro_rata_never_divides_by_zero": [(allocation.pro_rata, "pool.rests == 0", "pool.rests < 0")],
    "a_share_is_within_a_unit_of_its_proportion": [
        (allocation.pro_rata, "// pool.rests,", "// pool.rests + 1,"),
    ],
    "both_orders_of_an_allocation_are_strict": [
        (allocation.size_rank, "-units,", "units,"),
        (allocation.size_rank, ", first_arrival\n", ", -first_arrival\n"),
        (allocation.cut_rank, "-cut, recorded", "-cut, 0"),
    ],
    "nothing_changes_once_an_allocation_is_made": [
        (off_auction.takes_applications, "time < terms", "time <= terms"),
        (off_auction.may_withdraw, "time < terms.closes", "time < terms.opens"),
        (off_auction.is_executed, "time >= terms", "time > terms"),
        (off_auction.may_change, " and takes_applications(terms, time)", ""),
    ],
    "a_distributions_prices_run_down_from_a_buybacks": [
        (off_auction.is_a_distribution_price, "9 * final", "8 * final"),
        (off_auction.is_a_buyback_price, "price == final", "price <= final"),
    ],
    "splitting_an_application_gets_no_customer_past_the_cap": [
        (off_auction.within_the_cap, "cap - counted", "cap"),
    ],
    "a_timed_bar_ends_and_never_comes_back": [
        (bars.follows_a_distribution, "<= FOUR_WEEKS", "== FOUR_WEEKS"),
        (bars.follows_a_disclosure, "<= QUIET", ">= QUIET"),
        (bars.follows_a_disclosure, "and not basket", "and basket"),
        (bars.has_doubtful_origin, "within_a_year and ", ""),
    ],
    "an_unsold_remainder_lets_nothing_more_through": [
        (bars.follows_a_distribution, "total > unsold", "unsold == 0"),
        (bars.follows_a_distribution, "total > unsold", "total >= unsold"),
    ],
}
BREAKS_OF_NOTICES = [(name, *change) for name, each in _BY_THEOREM.items() for change in each]

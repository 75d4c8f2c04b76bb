"""For each theorem on market making: a function, and text to swap in it."""

from yobine_spec import maker_bounds, maker_conduct, market_making, views

_BY_THEOREM = {
    "makers_priority_is_a_strict_total_order_for_each_counterparty": [
        (market_making.maker_place, "resting.order.arrival", "0"),
        (market_making.place_by_time, "resting.order.arrival", "resting.firm"),
    ],
    "own_firm_priority_never_gives_a_worse_price": [
        (
            market_making.maker_place,
            "price, firm_rank(resting, counterparty)",
            "firm_rank(resting, counterparty), price",
        ),
        (market_making.kind_rank, "1 if resting.is_quote else 0", "0 if resting.is_quote else 1"),
    ],
    "at_one_price_only_the_own_firm_or_an_order_overtakes": [
        (market_making.firm_rank, "==", "!="),
        (market_making.kind_rank, "1 if", "0 if"),
    ],
    "no_order_trades_through_its_limit_or_with_an_order": [
        (market_making.meets, "price) and accepts", "price) or accepts"),
        (market_making.meets, "== resting.is_quote", "and resting.is_quote"),
        (market_making.price_between, "if resting.is_quote", "if True"),
    ],
    "no_two_quotes_are_left_locked_or_crossed": [
        (market_making.would_cross, " and not counts_as_an_order(quote, other)", ""),
        (market_making.counts_as_an_order, " and same_price", ""),
    ],
    "other_firms_orders_do_not_show_to_a_non_maker": [
        (views.shown_to, "viewer.is_maker and viewer.makes_markets", "viewer.makes_markets"),
        (views.shown_to, "entry.firm == viewer.firm", "entry.firm <= viewer.firm"),
        (views.shown_to, "entry.order.qty", "entry.order.arrival"),
    ],
    "who_sent_an_order_does_not_show_to_a_market_making_desk": [
        (views.seen_by_the_desk, "named=False", "named=entry.firm == 0"),
        (views.shown_to, "viewer.makes_markets:", "entry.firm != viewer.firm:"),
        (views.line_of, "return 0 if", "return entry.firm if"),
    ],
    "a_disqualified_maker_never_quotes_again": [
        (maker_conduct.after_measure, "is Licence.SUSPENDED else", "is not Licence.ACTIVE else"),
        (maker_conduct.may_quote, "is Licence.ACTIVE", "is not Licence.SUSPENDED"),
    ],
    "a_maker_quotes_until_a_finding_and_a_measure_stop_it": [
        (maker_conduct.after_measure, " or not found_against", ""),
        (maker_conduct.may_quote, "is Licence.ACTIVE", "is not Licence.NONE"),
    ],
    "a_convertibles_width_is_the_least_allowed_that_covers_the_formula": [
        (maker_bounds.convertible_width, "-(-share_width", "(share_width"),
        (maker_bounds.convertible_width, "LEAST_CONVERTIBLE_WIDTH)", "0)"),
        (maker_bounds.convertible_width, "ticks * CONV", "(ticks + 1) * CONV"),
    ],
    "a_halt_stops_matching_for_its_time_and_then_ends": [
        (maker_bounds.halted_until, "price < terms", "price <= terms"),
        (maker_bounds.resumes_at, "max(", "min("),
    ],
    "no_width_could_be_widened_before_2003_and_any_change_then_still_can_be_made": [
        (maker_bounds.may_change_a_width, "new_width < width", "new_width != width"),
        (maker_bounds.may_change_a_width, "variants.widths_either_way or ", ""),
    ],
}
BREAKS_OF_MAKERS = [(name, *change) for name, each in _BY_THEOREM.items() for change in each]

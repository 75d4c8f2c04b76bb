"""The window for applications, and a distribution's price and cap."""

from yobine_proofs.claims import assume, invariant, theorem
from yobine_spec.off_auction import (
    is_a_buyback_price,
    is_a_distribution_price,
    is_executed,
    may_change,
    may_withdraw,
    takes_applications,
    within_the_cap,
)
from yobine_spec.units import Price, Quantity, Time
from yobine_spec.variants import Terms


@theorem(takes_applications, may_change, may_withdraw, is_executed, reach="any hours and times")
def nothing_changes_once_an_allocation_is_made(terms: Terms, made: Time, later: Time) -> bool:
    """Up to that instant an application can be made, changed or undone; from it, nothing can."""
    assume(is_executed(terms, made) and not is_executed(terms, made - 1))
    assume(terms.opens < terms.closes and made - 1 <= later)
    applies, changes = takes_applications(terms, later), may_change(True, terms, later)
    return applies == changes == may_withdraw(True, terms, later) == (later < made)


@theorem(is_a_distribution_price, is_a_buyback_price)
def a_distributions_prices_run_down_from_a_buybacks(
    final: Price, bought: Price, sold: Price, between: Price
) -> bool:
    """None is higher, every price between is one too, and no discount is over a tenth."""
    assume(final > 0 and is_a_buyback_price(final, bought) and is_a_distribution_price(final, sold))
    no_gap = is_a_distribution_price(final, between) or not sold <= between <= bought
    return no_gap and 0 <= 10 * (bought - sold) <= final


@theorem(within_the_cap, reach="any number of applications")
def splitting_an_application_gets_no_customer_past_the_cap(
    cap: Quantity, quantities: tuple[Quantity, ...]
) -> bool:
    """What counts of a customer's applications is their sum or the cap, whichever is less."""
    assume(cap >= 1)
    asked, counted = 0, 0
    for qty in quantities:
        invariant(counted == min(asked, cap))
        assume(qty >= 1)
        asked, counted = asked + qty, counted + within_the_cap(cap, counted, qty)
    return counted == min(asked, cap)

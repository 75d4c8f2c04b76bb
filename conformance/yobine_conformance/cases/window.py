"""Cases for `window`: a filing, its applications, and their allocation as the window closes."""

from collections.abc import Callable, Iterator
from functools import partial

from hypothesis import strategies as st

from yobine_conformance.cases.case import Case, below
from yobine_conformance.cases.window_desk import WindowDesk
from yobine_conformance.judging.trial import Script
from yobine_spec.off_auction import Kind
from yobine_spec.rulebook.model import RuleSet
from yobine_spec.units import MINUTE, SECOND


def applications_are_taken_only_in_the_window(desk: WindowDesk) -> None:
    desk.file(10)
    opens, closes = desk.terms.opens, desk.terms.closes
    for desk.now, text in ((opens - 1, "A1"), (opens, "B1"), (closes - 1, "C1"), (closes, "D1")):
        desk.apply(text)


def the_allocation_comes_once_as_the_window_closes(desk: WindowDesk) -> None:
    desk.file(11)
    desk.apply("B10 C8 a3 A4 D6")
    for late in (-1, 0, MINUTE):
        desk.clock(desk.terms.closes + late)


def a_late_clock_still_brings_the_allocation(desk: WindowDesk) -> None:
    desk.file(9)
    desk.apply("a2 B3 A2 c4")
    desk.clock(desk.terms.closes + 60 * MINUTE)


def equals_go_by_arrival(desk: WindowDesk) -> None:
    desk.file(2)
    desk.apply("B2 C2 A2 D2")
    desk.close()


def one_unit_is_enough_to_file(desk: WindowDesk) -> None:
    desk.file(1)
    desk.apply("B1")
    desk.close()


def bad_applications_are_refused_and_get_nothing(desk: WindowDesk) -> None:
    desk.file(10)
    desk.apply("A1", odd=1)
    desk.apply("C2", id=desk.apply("B1"))
    desk.close()


def a_new_filing_forgets_the_last(desk: WindowDesk) -> None:
    for text in ("A2", "B1"):
        desk.file(10)
        desk.apply(text, id="n1")
    desk.close()


def a_filing_is_at_a_proper_price(desk: WindowDesk) -> None:
    desk.file(5, price=600)


def a_filing_a_tenth_below_the_last_price(desk: WindowDesk) -> None:
    desk.file(5, price=540)


def a_filing_further_below_is_refused(desk: WindowDesk) -> None:
    desk.file(5, price=539)


def a_tenth_is_not_rounded(desk: WindowDesk) -> None:
    desk.file(5, price=188, last=209)


def the_lot_is_that_of_the_filing(desk: WindowDesk) -> None:
    desk.lot = 1_000
    desk.file(3)
    desk.apply("A0", odd=100)
    desk.apply("B2 C3")
    desk.close()


def a_filing_above_the_last_price_is_refused(desk: WindowDesk) -> None:
    desk.file(5, price=601)


def an_application_can_be_reduced_or_increased(desk: WindowDesk) -> None:
    desk.file(20)
    desk.amend(desk.apply("B5"), 2)
    desk.amend(twice := desk.apply("a1"), 4)
    desk.amend(twice, 6)
    desk.close()


def a_cancelled_application_gets_nothing(desk: WindowDesk) -> None:
    desk.file(5)
    desk.cancel(desk.apply("B4 A5"))
    desk.apply("c3")
    desk.close()


def changes_are_taken_until_the_window_closes(desk: WindowDesk) -> None:
    desk.file(20)
    ids = [desk.apply(text) for text in ("A2", "B2", "C2", "D2")]
    desk.now = desk.terms.closes - 1
    desk.amend(ids[0], 1)
    desk.cancel(ids[1])
    desk.now = desk.terms.closes
    desk.amend(ids[2], 1)
    desk.cancel(ids[3])


def a_bad_change_is_refused_and_changes_nothing(desk: WindowDesk) -> None:
    desk.file(20)
    desk.amend(desk.apply("A3"), 1, odd=50)
    desk.cancel("nothing")
    desk.close()


def an_amended_application_keeps_its_time(desk: WindowDesk) -> None:
    desk.file(1)
    first = desk.apply("B2")
    desk.apply("A1")
    desk.amend(first, 1)
    desk.close()


def an_increased_application_keeps_its_time(desk: WindowDesk) -> None:
    desk.file(1)
    first = desk.apply("B1")
    desk.apply("A1")
    desk.amend(first, 2)
    desk.close()


def an_amendment_gets_no_customer_past_the_cap(desk: WindowDesk) -> None:
    desk.file(20, cap=3)
    desk.amend(desk.apply("B1"), 5)
    desk.amend(desk.apply("A2 A1", "x"), 2)
    desk.close()


def a_cancel_frees_its_part_of_the_cap(desk: WindowDesk) -> None:
    desk.file(20, cap=3)
    desk.cancel(desk.apply("A3", "x"))
    desk.apply("A3", "x")
    desk.close()


def a_withdrawn_filing_allocates_nothing(desk: WindowDesk) -> None:
    desk.file(5)
    desk.apply("A2")
    desk.now = desk.terms.closes - 1
    desk.withdraw()
    desk.apply("B2")
    desk.close()


def a_filing_can_be_withdrawn_before_the_window_opens(desk: WindowDesk) -> None:
    desk.file(5)
    desk.now = desk.terms.opens - 30 * MINUTE
    desk.withdraw()


def a_withdrawal_needs_a_risk_of_delisting(desk: WindowDesk) -> None:
    desk.file(5)
    desk.apply("A2")
    desk.withdraw(delisting_risk=False)
    desk.close()


def a_withdrawal_comes_too_late_at_the_close(desk: WindowDesk) -> None:
    desk.file(5)
    desk.apply("A2")
    desk.now = desk.terms.closes
    desk.withdraw()


def the_cap_is_for_each_customer_and_not_each_participant(desk: WindowDesk) -> None:
    desk.file(20, cap=3)
    desk.apply("A3", "x")
    desk.apply("A3", "y")
    desk.apply("A2 A2")
    desk.close()


def no_customer_gets_more_than_the_cap(desk: WindowDesk) -> None:
    desk.file(20, cap=3)
    desk.apply("A5")
    desk.close()


def a_customers_applications_count_together(desk: WindowDesk) -> None:
    desk.file(20, cap=3)
    desk.apply("A2 A2", "x")
    desk.close()


_Scenario = Callable[[WindowDesk], None]
_ALWAYS: tuple[_Scenario, ...] = (
    applications_are_taken_only_in_the_window,
    the_allocation_comes_once_as_the_window_closes,
    a_late_clock_still_brings_the_allocation,
    equals_go_by_arrival,
    bad_applications_are_refused_and_get_nothing,
    a_new_filing_forgets_the_last,
    a_filing_is_at_a_proper_price,
    a_filing_a_tenth_below_the_last_price,
    a_filing_further_below_is_refused,
    a_tenth_is_not_rounded,
    the_lot_is_that_of_the_filing,
    a_filing_above_the_last_price_is_refused,
)
_CHANGES: tuple[_Scenario, ...] = (
    an_application_can_be_reduced_or_increased,
    a_cancelled_application_gets_nothing,
    changes_are_taken_until_the_window_closes,
    a_bad_change_is_refused_and_changes_nothing,
    an_amended_application_keeps_its_time,
    an_increased_application_keeps_its_time,
)
_CAPPED_CHANGES = an_amendment_gets_no_customer_past_the_cap, a_cancel_frees_its_part_of_the_cap
_WITHDRAWALS: tuple[_Scenario, ...] = (
    a_withdrawn_filing_allocates_nothing,
    a_filing_can_be_withdrawn_before_the_window_opens,
    a_withdrawal_needs_a_risk_of_delisting,
    a_withdrawal_comes_too_late_at_the_close,
)
_OF_ONE_KIND: dict[Kind, tuple[_Scenario, ...]] = {
    Kind.BUYBACK: (one_unit_is_enough_to_file,),
    Kind.DISTRIBUTION: (
        the_cap_is_for_each_customer_and_not_each_participant,
        no_customer_gets_more_than_the_cap,
        a_customers_applications_count_together,
    ),
}


def cases(rules: RuleSet) -> Iterator[Case]:
    for name, terms in rules.off_auction.items():
        kind = Kind(name)
        changes: tuple[_Scenario, ...] = () if terms.amendable is None else _CHANGES
        changes += _CAPPED_CHANGES if terms.amendable and kind is Kind.DISTRIBUTION else ()
        withdrawals = () if terms.withdrawable is None else _WITHDRAWALS
        for scenario in (*_ALWAYS, *_OF_ONE_KIND[kind], *changes, *withdrawals):
            scenario(desk := WindowDesk(rules, kind))
            yield Case(f"window/{kind}/{scenario.__name__.replace('_', '-')}", tuple(desk.script))
        scripts = partial(_random, rules, kind)
        yield Case(f"window/{kind}/random", scripts=scripts, needs=frozenset({kind}))


def _random(rules: RuleSet, kind: Kind, _: object) -> st.SearchStrategy[Script]:
    def script(total: int, moves: list[tuple[int, int]]) -> Script:
        desk, sizes = WindowDesk(rules, kind), dict[str, int]()
        desk.file(total + 2)
        for what, size in moves:
            desk.now += SECOND
            id = list(sizes)[size % len(sizes)] if sizes and desk.terms.amendable else None
            if id and what == 10:
                desk.cancel(id)
                del sizes[id]
            elif id and what > 10:
                sizes[id] = 1 + (sizes[id] + size % 7) % 9
                desk.amend(id, sizes[id])
            else:
                sizes[desk.apply(f"{'ABCDEFGabc'[what % 10]}{size + 1}")] = size + 1
        desk.close()
        return tuple(desk.script)

    return st.builds(
        script, below(30), st.lists(st.tuples(below(14), below(9)), min_size=5, max_size=16)
    )

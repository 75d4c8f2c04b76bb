"""Shapes for buybacks and distributions: the allocation, the window, and the bars."""

from datetime import timedelta
from functools import partial

from yobine_conformance.cases.case import Case
from yobine_conformance.cases.solved.desk import MOST_LOTS
from yobine_conformance.cases.solved.shape import Open, Shape, Stage
from yobine_conformance.cases.window_desk import WindowDesk
from yobine_engine.window import PRICE_RULES
from yobine_proofs.claims import assume
from yobine_spec import allocation, bars, off_auction
from yobine_spec.allocation import Account, capped, cut_rank, first_unit, last_unit, pro_rata
from yobine_spec.bars import Acquired
from yobine_spec.business_days import business_days_after
from yobine_spec.off_auction import Kind
from yobine_spec.protocol.questions import (
    Acquisition,
    Application,
    AskEligibility,
    Disclosure,
    asked_allocation,
)
from yobine_spec.rulebook.model import RuleSet
from yobine_spec.units import MINUTE, YEN, Time
from yobine_spec.variants import Terms


class Tier(Open, frozen=True):
    """Three participants, largest first. On their own account, they follow a customer's unit."""

    total: int
    account: Account
    asked: tuple[int, ...]


def shares(stage: Stage, given: Tier) -> object:
    total, asked = given.total, given.asked
    assume(0 < total <= MOST_LOTS and MOST_LOTS >= asked[0] >= asked[1] >= asked[2] > 0)
    spare = allocation.available_to(given.account, total, 1)
    one, two, three = capped(asked[0], total), capped(asked[1], total), capped(asked[2], total)
    firsts = first_unit(spare), first_unit(spare - 1), first_unit(spare - 2)
    pool = allocation.pool_after(spare, one + two + three, sum(firsts))
    parts = (
        pro_rata(pool, one - firsts[0]),
        pro_rata(pool, two - firsts[1]),
        pro_rata(pool, three - firsts[2]),
    )
    left = pool.units - sum(part[0] for part in parts)
    given_to = partial(_in_all, firsts, parts, left)
    return given_to(0), given_to(1), given_to(2)


def _in_all(firsts: tuple[int, ...], parts: tuple[tuple[int, int], ...], left: int, at: int) -> int:
    units, cut = parts[at]
    ahead = sum(cut_rank(parts[other][1], other) < cut_rank(cut, at) for other in (0, 1, 2))
    return firsts[at] + units + last_unit(cut, left - ahead)


def _write_shares(kind: Kind, rules: RuleSet, stage: Stage, given: Tier) -> Case:
    lines = [(name, given.account, units) for name, units in zip("BCA", given.asked, strict=True)]
    lines += [("D", Account.CUSTOMER, 1)] if given.account is Account.PROPRIETARY else []
    every = (Application(n.lower(), n, account, units * stage.lot) for n, account, units in lines)
    offer = rules.venue, rules.date, given.total * stage.lot, stage.lot
    return Case(kind.value, (asked_allocation(kind)(*offer, tuple(every)),))


class Window(Open, frozen=True):
    """A filing, an application, and then its cancel or the filing's withdrawal."""

    last: int
    price: int
    """Both in yen."""
    cap: int
    units: int
    applied: Time
    changed: Time
    withdraws: bool
    delisting_risk: bool


def _in_the_window(terms: Terms, given: Window) -> bool:
    in_order = terms.opens - MINUTE <= given.applied <= given.changed <= terms.closes + MINUTE
    sizes = 0 < given.cap <= MOST_LOTS and 0 < given.units <= MOST_LOTS
    # Over the cap and out of hours, a refusal could be for either.
    one_fault = given.units <= given.cap or terms.opens <= given.applied < terms.closes
    return (
        in_order and sizes and one_fault and 100 <= given.last <= 1000 and 50 <= given.price <= 2000
    )


def _replies(terms: Terms, given: Window) -> object:
    takes = off_auction.takes_applications(terms, given.applied)
    if given.withdraws:
        allowed = terms.withdrawable is not None and terms.withdrawable
        done = allowed and off_auction.may_withdraw(given.delisting_risk, terms, given.changed)
    else:
        allowed = terms.amendable is not None and terms.amendable
        done = takes and off_auction.may_change(allowed, terms, given.changed)
    return takes, done, takes and off_auction.is_executed(terms, given.changed)


def buyback(stage: Stage, given: Window) -> object:
    assume(stage.buyback is not None and _in_the_window(stage.buyback, given))
    if stage.buyback is None or not off_auction.is_a_buyback_price(given.last, given.price):
        return None
    return _replies(stage.buyback, given)


def distribution(stage: Stage, given: Window) -> object:
    terms = stage.distribution
    assume(terms is not None and _in_the_window(terms, given))
    if terms is None or not off_auction.is_a_distribution_price(
        given.last * YEN, given.price * YEN
    ):
        return None
    stands = off_auction.takes_applications(terms, given.applied) and given.changed >= terms.closes
    counts = off_auction.within_the_cap(given.cap, 0, given.units) if stands else 0
    return _replies(terms, given), counts


def _write_window(kind: Kind, rules: RuleSet, _: Stage, given: Window) -> Case:
    desk = WindowDesk(rules, kind)
    desk.file(MOST_LOTS, given.price, given.cap if kind is Kind.DISTRIBUTION else None, given.last)
    if not PRICE_RULES[kind](given.last, given.price):
        return Case("window", tuple(desk.script))  # if the reply is an error, nothing may follow
    desk.now = given.applied
    id = desk.apply(f"A{given.units}")
    desk.clock(given.changed)
    if given.withdraws and desk.terms.withdrawable is not None:
        desk.withdraw(given.delisting_risk)
    elif not given.withdraws and desk.terms.amendable is not None:
        desk.cancel(id)
    desk.clock(max(desk.now, desk.terms.closes))
    return Case("window", tuple(desk.script))


class Past(Open, frozen=True):
    days_since_a_distribution: int
    total: int
    unsold: int
    business_days_since_a_disclosure: int
    basket: bool
    how: Acquired | None
    within_a_year: bool
    abnormal: bool


def barred(stage: Stage, given: Past) -> object:
    days, quiet = given.days_since_a_distribution, given.business_days_since_a_disclosure
    assume(0 < days <= 60 and 0 <= quiet <= 30)
    assume(0 < given.total <= MOST_LOTS and 0 <= given.unsold <= MOST_LOTS)
    found = (
        bars.follows_a_distribution(days, given.total, given.unsold),
        bars.follows_a_disclosure(quiet, given.basket),
        bars.has_doubtful_origin(given.how, given.within_a_year),
        bars.is_found_unfit(given.abnormal),
    )
    assume(sum(found) <= 1)  # so that a failure points to one bar
    return found


def _write_bars(rules: RuleSet, stage: Stage, given: Past) -> Case:
    acquired = rules.date - timedelta(days=200 if given.within_a_year else 500)
    disclosed = business_days_after(rules.date, -given.business_days_since_a_disclosure)
    ask = AskEligibility(
        *(rules.venue, rules.date, given.abnormal),
        acquisitions=(Acquisition(acquired, given.how),) if given.how else (),
        disclosures=(Disclosure(disclosed, given.basket),),
        previous=rules.date - timedelta(days=given.days_since_a_distribution),
        unsold=given.unsold * stage.lot,
        total=given.total * stage.lot,
    )
    return Case("eligibility", (ask,))


def _covers(kind: Kind, rules: RuleSet) -> bool:
    return kind in rules.off_auction


def _has_bars(rules: RuleSet) -> bool:
    return _covers(Kind.DISTRIBUTION, rules) and rules.terms_of(Kind.DISTRIBUTION).bars is not None


SHAPES = (
    *(
        Shape(shares, partial(_write_shares, k), (allocation,), 3, applies=partial(_covers, k))
        for k in Kind
    ),
    *(
        Shape(model, partial(_write_window, k), (off_auction,), applies=partial(_covers, k))
        for model, k in ((buyback, Kind.BUYBACK), (distribution, Kind.DISTRIBUTION))
    ),
    Shape(barred, _write_bars, (bars,), applies=_has_bars),
)

"""The public API's functions for the auction market. Z3 and Hypothesis load only when needed."""

import datetime
import os
from collections.abc import Iterable, Sequence
from functools import cache, lru_cache, partial
from typing import TYPE_CHECKING, TypeAlias, TypedDict, Unpack

from yobine_engine import questions
from yobine_engine.arguments import listed, word
from yobine_engine.market import Market
from yobine_spec.business_days import business_day_at
from yobine_spec.errors import BadInput, quoted
from yobine_spec.long_work import SECONDS_PER_OBLIGATION, SECONDS_PER_REPLY
from yobine_spec.messages import GENERAL, BandReply, CallOrder, ItayoseReply, TickReply
from yobine_spec.orders import Side
from yobine_spec.rulebook.files import load_rulebook
from yobine_spec.rulebook.model import RuleSet
from yobine_spec.units import Yen, as_decimal, parse_date

if TYPE_CHECKING:
    from yobine_conformance.certificate import Certificate
    from yobine_conformance.plan import Plan
    from yobine_conformance.remote import Remote
    from yobine_proofs.results import ProofReport

Day = datetime.date | str
Folder = os.PathLike[str] | str | None
Names = Iterable[str] | str
Terms = tuple[str, str, Yen | None, int, str]
Engine: TypeAlias = "Sequence[str | os.PathLike[str]] | Remote"


class Options(TypedDict, total=False):
    """Of a run of the certifier. `plan_for` has their defaults."""

    seed: int
    strict: bool
    rules: Folder
    tick_tables: Names
    cases: Names
    only_rules: Names
    require: Names
    known_failures: Folder
    thorough: float
    timeout: float


def tick(
    price: Yen, *, venue: str, date: Day, tick_table: str = GENERAL, rules: Folder = None
) -> TickReply:
    """The tick at a price, and whether the price is on the grid."""
    return questions.tick(in_force(rules, venue, date, tick_table), price)


def band(
    base: Yen,
    *,
    venue: str,
    date: Day,
    tick_table: str = GENERAL,
    widen_upper: int = 1,
    widen_lower: int = 1,
    rules: Folder = None,
) -> BandReply:
    """The daily limits around a base price, and the renewal step at it."""
    found = in_force(rules, venue, date, tick_table)
    return questions.band(found, base, widen_upper, widen_lower)


def start_day(
    *,
    venue: str,
    date: Day,
    base: Yen,
    lot: int,
    time: str | None = None,
    last: Yen | None = None,
    tick_table: str = GENERAL,
    widen_upper: int = 1,
    widen_lower: int = 1,
    short_restricted: bool = False,
    primary: bool = True,
    rules: Folder = None,
    check: bool = False,
) -> Market:
    """The reference engine for one issue. Given `time` and `last`, trading is under way."""
    rulebook = load_rulebook(rules)
    return Market(
        rulebook,
        rulebook.rules(venue, parse_date(date), tick_table),
        base=base,
        lot=lot,
        time=time,
        last=last,
        widen_upper=widen_upper,
        widen_lower=widen_lower,
        short_restricted=short_restricted,
        primary=primary,
        check=check,
    )


def itayose(
    orders: Iterable[Terms],
    *,
    venue: str,
    date: Day,
    reference: Yen,
    lot: int,
    tick_table: str = GENERAL,
    rules: Folder = None,
) -> ItayoseReply:
    """One auction of simultaneous orders, each `(id, side, price, qty, participant)`."""
    side_of, yen = cache(partial(word, Side, what="side")), lru_cache(typed=True)(as_decimal)
    book = (
        CallOrder(id, side_of(side), None if price is None else yen(price), qty, firm)
        for id, side, price, qty, firm in map(_five_terms, listed(orders, "orders"))
    )
    return questions.itayose(in_force(rules, venue, date, tick_table), reference, lot, book)[0]


def business_day(date: Day, *, venue: str, after: int = 0, rules: Folder = None) -> datetime.date:
    """The business day so many after a date, or before it. With 0: that date, or the next one."""
    return business_day_at(load_rulebook(rules).venue(venue), parse_date(date), after)


def prove(
    *, rules: Folder = None, claims: Folder = None, cross_check: bool = False
) -> "ProofReport":
    """Prove every theorem, or the claims in a file, for every table and pairing in a rulebook."""
    from yobine.proving import Proving
    from yobine_proofs.workers import Workers

    rulebook = load_rulebook(rules)
    return Proving(rulebook, _path(claims), (), cross_check, SECONDS_PER_OBLIGATION).report(
        Workers()
    )


def certify(command: Engine, *, venue: str, date: Day, **options: Unpack[Options]) -> "Certificate":
    """Test the engine that a command starts, or one at an address."""
    from yobine_conformance import certifier

    return certifier.certify(plan_for(command, venue=venue, date=date, **options))


def plan_for(
    command: Engine,
    *,
    venue: str,
    date: Day,
    seed: int = 0,
    strict: bool = False,
    rules: Folder = None,
    tick_tables: Names = (),
    cases: Names = (),
    only_rules: Names = (),
    require: Names = (),
    known_failures: Folder = None,
    thorough: float = 0,
    timeout: float = SECONDS_PER_REPLY,
) -> "Plan":
    from yobine_conformance.plan import Plan
    from yobine_conformance.remote import Remote

    if isinstance(command, str):
        raise BadInput("the command is a list of arguments: no shell is used to split it")
    return Plan(
        command=() if isinstance(command, Remote) else tuple(os.fspath(w) for w in command),
        remote=command if isinstance(command, Remote) else None,
        venue=venue,
        date=parse_date(date),
        seed=seed,
        strict=strict,
        rules=_path(rules),
        tick_tables=_names(tick_tables),
        only=_names(cases),
        only_rules=_names(only_rules),
        required=_names(require),
        known_failures=_path(known_failures),
        thorough=thorough,
        timeout=timeout,
    )


def _path(path: Folder) -> str | None:
    return None if path is None else os.fspath(path)


def _names(names: Names) -> tuple[str, ...]:
    return (names,) if isinstance(names, str) else tuple(names)


def _five_terms(order: Terms) -> Terms:
    if not (isinstance(order, tuple | list) and len(order) == 5):
        raise BadInput(f"an order is (id, side, price, qty, participant), not {quoted(order)}")
    return order


def in_force(rules: Folder, venue: str, date: Day, tick_table: str) -> RuleSet:
    return load_rulebook(rules).rules(venue, parse_date(date), tick_table)

"""The public API's functions for buybacks and distributions."""

from collections.abc import Iterable
from functools import cache, partial
from typing import Any

from yobine.api.arguments import Day, Folder, in_force
from yobine.api.engines import Window
from yobine_engine import arguments, window
from yobine_engine import eligibility as bars
from yobine_engine.allocation import allocate
from yobine_spec.allocation import Account
from yobine_spec.bars import Acquired
from yobine_spec.errors import BadInput, quoted
from yobine_spec.off_auction import Kind
from yobine_spec.protocol.commands import File
from yobine_spec.protocol.events import Rejected
from yobine_spec.protocol.questions import (
    Acquisition,
    AllocationReply,
    Application,
    AskEligibility,
    Disclosure,
    EligibilityReply,
    asked_allocation,
)
from yobine_spec.protocol.wire import GENERAL
from yobine_spec.rulebook.model import RuleSet
from yobine_spec.units import Yen, as_decimal, as_decimal_or_none, parse_date

Applied = Application | tuple[str, str, str, int] | tuple[str, str, str, int, str | None]

_APPLICATION = "an application is (id, participant, account, qty)"
_ROWS = tuple, list

_account = cache(partial(arguments.word, Account, what="account"))


def buyback(
    applications: Iterable[Applied],
    *,
    venue: str,
    date: Day,
    total: int,
    lot: int,
    rules: Folder = None,
) -> AllocationReply:
    """Each participant's share. An application is `(id, participant, account, qty)`."""
    found = in_force(rules, venue, date, GENERAL)
    return _allocated(found, Kind.BUYBACK, applications, total, lot, None)


def distribution(
    applications: Iterable[Applied],
    *,
    venue: str,
    date: Day,
    total: int,
    lot: int,
    cap: int | None = None,
    rules: Folder = None,
) -> AllocationReply:
    """As `buyback`, with a cap for each customer. An application may name one as a fifth item."""
    found = in_force(rules, venue, date, GENERAL)
    return _allocated(found, Kind.DISTRIBUTION, applications, total, lot, cap)


def open_window(
    kind: str,
    *,
    venue: str,
    date: Day,
    total: int,
    lot: int,
    last: Yen,
    price: Yen,
    cap: int | None = None,
    rules: Folder = None,
) -> Window:
    """File a buyback or distribution with the reference engine, which then takes applications."""
    found, which = in_force(rules, venue, date, GENERAL), arguments.word(Kind, kind, "kind")
    prices = as_decimal(last), as_decimal(price)
    opened = window.Window(
        found, File("filing", which, venue, found.date, total, lot, *prices, cap)
    )
    if isinstance((filed := opened.journal[0]).event, Rejected):
        raise BadInput(
            f"{price} cannot be the price when the last is {last}. {filed.rule.statement}"
        )
    return opened


def eligibility(
    *,
    venue: str,
    date: Day,
    abnormal: bool,
    acquisitions: Iterable[tuple[Day, str]],
    disclosures: Iterable[tuple[Day, bool]] = (),
    previous: Day | None = None,
    unsold: int = 0,
    total: int | None = None,
    last: Yen | None = None,
    price: Yen | None = None,
    rules: Folder = None,
) -> EligibilityReply:
    """The bars that apply. An acquisition is `(date, how)`, and a disclosure `(date, basket)`."""
    found, history = in_force(rules, venue, date, GENERAL), (acquisitions, disclosures, previous)
    ask = eligibility_question(found, abnormal, *history, unsold, total, last, price)
    return bars.reply(bars.eligibility(found, ask))


def eligibility_question(
    rules: RuleSet,
    abnormal: bool,
    acquisitions: Iterable[tuple[Day, str]],
    disclosures: Iterable[tuple[Day, bool]],
    previous: Day | None,
    unsold: int,
    total: int | None,
    last: Yen | None,
    price: Yen | None,
) -> AskEligibility:
    acquired = tuple(
        Acquisition(parse_date(day), arguments.word(Acquired, how, "how shares were acquired"))
        for day, how in (
            _items(one, "an acquisition is (date, how)", 2)
            for one in arguments.listed(acquisitions, "acquisitions")
        )
    )
    disclosed = tuple(
        Disclosure(parse_date(day), arguments.flag(basket, "basket"))
        for day, basket in (
            _items(one, "a disclosure is (date, basket)", 2)
            for one in arguments.listed(disclosures, "disclosures")
        )
    )
    earlier = None if previous is None else parse_date(previous), unsold, total
    final, sold_at = map(as_decimal_or_none, (last, price))
    return AskEligibility(
        rules.venue, rules.date, abnormal, acquired, disclosed, *earlier, final, sold_at
    )


def _allocated(
    rules: RuleSet, kind: Kind, applied: Iterable[Applied], total: int, lot: int, cap: int | None
) -> AllocationReply:
    rules.terms_of(kind)
    applications = tuple(map(_application, arguments.listed(applied, "applications")))
    ask = asked_allocation(kind)(rules.venue, rules.date, total, lot, applications, cap=cap)
    return AllocationReply(allocate(ask).fills)


def _application(one: Applied) -> Application:
    if isinstance(one, Application):  # as an adapter is given it
        return one
    items = _items(one, _APPLICATION, 4, 5)
    return Application(items[0], items[1], _account(str(items[2])), *items[3:])


def _items(given: object, shape: str, *lengths: int) -> Any:
    if not (isinstance(given, _ROWS) and len(given) in lengths):
        raise BadInput(f"{shape}, not {quoted(given)}")
    return given

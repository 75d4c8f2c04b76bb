"""Whether a distribution may take place on a day: each bar, and when time clears it."""

import datetime
from collections.abc import Callable, Iterator, Sequence
from functools import partial
from typing import NamedTuple

from yobine_engine import arguments
from yobine_spec import bars
from yobine_spec.business_days import business_days_after, business_days_between
from yobine_spec.errors import BadInput, NotCovered
from yobine_spec.off_auction import Kind, is_a_distribution_price
from yobine_spec.protocol.questions import Acquisition, AskEligibility, Disclosure, EligibilityReply
from yobine_spec.registry import RULES, Predicate, Rule
from yobine_spec.rulebook.model import RuleSet

RULE_OF_BAR: dict[str, Predicate] = {
    "recent_distribution": bars.follows_a_distribution,
    "recent_disclosure": bars.follows_a_disclosure,
    "acquisition": bars.has_doubtful_origin,
    "abnormal_trading": bars.is_found_unfit,
    "price": is_a_distribution_price,
}
# Far past the end of any period that is counted in business days.
_LONG_AGO = 50

_DAY = datetime.timedelta(days=1)
_EARLIEST_YEAR = 1900

_Cause = tuple[datetime.date, Callable[[datetime.date], bool]]
"""An event's day, and whether it bars a distribution on another."""


class Bar(NamedTuple):
    name: str
    rule: Rule
    applies: bool
    last_day: datetime.date | None = None
    """Of the period that bars or barred it."""

    @property
    def clears(self) -> datetime.date | None:
        """The first business day without it, if it applies and time alone ends it."""
        return business_days_after(self.last_day, 1) if self.applies and self.last_day else None


def eligibility(rules: RuleSet, ask: AskEligibility) -> list[Bar]:
    """Every bar that is in force and was put to the test, whether it applies or not."""
    in_force = rules.terms_of(Kind.DISTRIBUTION).bars
    if in_force is None:
        raise NotCovered(
            f"the rulebook has no source for the bars at {rules.venue} on {rules.date}"
        )
    arguments.business_day(rules.date)
    _check(ask)
    found = list(_bars(ask)) if in_force else []
    if ask.last is not None and ask.price is not None:
        prices = map(arguments.positive_price, (ask.last, ask.price))
        found.append(_bar("price", not is_a_distribution_price(*prices)))
    return found


def reply(found: list[Bar]) -> EligibilityReply:
    return EligibilityReply({bar.name: bar.clears for bar in found if bar.applies})


def _check(ask: AskEligibility) -> None:
    arguments.flag(ask.abnormal, "abnormal")
    dates = ask.previous, *(d.date for d in ask.disclosures), *(a.date for a in ask.acquisitions)
    if later := next((day for day in dates if day and day > ask.date), None):
        raise BadInput(f"{later} is after the day of the distribution, {ask.date}")
    if early := next((day for day in dates if day and day.year < _EARLIEST_YEAR), None):
        raise BadInput(f"{early} is too long ago: write the year in full, and not by its era")
    if (ask.last is None) != (ask.price is None):
        raise BadInput("the price and the last price that it is measured from are given together")
    if arguments.whole(ask.unsold) < 0:
        raise BadInput("what was left unsold cannot be negative")
    if ask.total is not None and arguments.whole(ask.total) <= 0:
        raise BadInput("the total must be above zero")
    if ask.unsold and (ask.previous is None or ask.total is None):
        raise BadInput("shares left unsold need the previous distribution's date, and the total")


def _bars(ask: AskEligibility) -> Iterator[Bar]:
    earlier = [(day, partial(_follows_a_distribution, ask, day)) for day in [ask.previous] if day]
    disclosed = [(one.date, partial(_follows_a_disclosure, one)) for one in ask.disclosures]
    acquired = [(one.date, partial(_is_doubtful, one)) for one in ask.acquisitions]
    yield _timed("recent_distribution", ask.date, earlier)
    yield _timed("recent_disclosure", ask.date, disclosed)
    if acquired:
        yield _timed("acquisition", ask.date, acquired)
    else:
        yield _bar("acquisition", bars.has_doubtful_origin(None, within_a_year=True))
    yield _bar("abnormal_trading", bars.is_found_unfit(ask.abnormal))


def _bar(name: str, applies: bool, last_day: datetime.date | None = None) -> Bar:
    return Bar(name, RULES[RULE_OF_BAR[name]], applies, last_day)


def _timed(name: str, today: datetime.date, causes: Sequence[_Cause]) -> Bar:
    """Each cause ends, and none comes back: the theorems on the bars show both."""
    last_day = None
    for start, applies in causes:
        day = max(start, last_day or start)
        while applies(day):
            last_day, day = day, day + _DAY
    return _bar(name, last_day is not None and last_day >= today, last_day)


def _follows_a_distribution(
    ask: AskEligibility, previous: datetime.date, day: datetime.date
) -> bool:
    # With no total given nothing was left unsold, and any total is more than that.
    return bars.follows_a_distribution((day - previous).days, ask.total or 1, ask.unsold)


def _follows_a_disclosure(disclosure: Disclosure, day: datetime.date) -> bool:
    since = business_days_between(disclosure.date, day, _LONG_AGO)
    return bars.follows_a_disclosure(since, disclosure.basket)


def _is_doubtful(acquisition: Acquisition, day: datetime.date) -> bool:
    return bars.has_doubtful_origin(acquisition.how, day < _a_year_on(acquisition.date))


def _a_year_on(day: datetime.date) -> datetime.date:
    """The first day after the year that starts the day after this one."""
    start = day + _DAY
    return start.replace(year=start.year + 1, day=1) + (start.day - 1) * _DAY

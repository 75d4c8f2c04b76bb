"""The calendar's rules on real dates, with national holidays from the jpholiday library."""

from datetime import date, timedelta
from functools import lru_cache

from yobine_spec.calendar import afternoon, is_half_day, is_trading_day, morning
from yobine_spec.errors import BadInput, quoted
from yobine_spec.phases import Session
from yobine_spec.rulebook.model import RuleSet, Venue


@lru_cache(maxsize=16_384)
def is_business_day(day: date) -> bool:
    import jpholiday  # not needed to answer hello or a look-up

    return is_trading_day(day.month, day.day, day.isoweekday(), jpholiday.is_holiday(day))


def business_days_after(day: date, count: int) -> date:
    """The business day that is `count` of them later, or earlier if `count` is negative."""
    step = timedelta(days=1 if count > 0 else -1)
    for _ in range(abs(count)):
        day += step
        while not is_business_day(day):
            day += step
    return day


def business_days_between(start: date, end: date, most: int) -> int:
    """Those after the start, up to the end and with it; counted no further than `most`."""
    count = 0
    while end > start and count < most:
        count += is_business_day(end)
        end -= timedelta(days=1)
    return count


def business_day_at(venue: Venue, day: date, after: int) -> date:
    """As `business_days_after`, within the days covered. With 0, a holiday gives the next one."""
    venue.check_covers(day)
    if type(after) is not int:
        raise BadInput(f"a number of business days is an int, not {quoted(after)}")
    if abs(after) > (venue.last_day - venue.first_day).days:
        raise BadInput(f"{quoted(after)} business days are more than the rulebook spans")
    found = business_days_after(day, after or (0 if is_business_day(day) else 1))
    venue.check_covers(found)
    return found


def begins_or_ends_a_year(day: date) -> bool:
    return business_days_after(day, -1).year != business_days_after(day, 1).year


def sessions_on(rules: RuleSet) -> tuple[Session, ...]:
    """Empty on a day that the venue is closed."""
    if not is_business_day(rules.date):
        return ()
    if is_half_day(rules.variants, begins_or_ends_a_year(rules.date)):
        return (morning(rules.variants, half_day=True),)
    return morning(rules.variants, half_day=False), afternoon(rules.variants)

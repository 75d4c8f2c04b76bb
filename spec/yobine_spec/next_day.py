"""What a day hands on to the next: the base price (基準値段), and widening (制限値幅の拡大)."""

from msgspec import Struct

from yobine_spec.limits import Band
from yobine_spec.phases import State, reference_price
from yobine_spec.registry import rule
from yobine_spec.sources import NAGOYA_WIDENING, SAPPORO_2013, TSE_2022, TSE_GUIDE
from yobine_spec.units import Price
from yobine_spec.variants import Variants


class Ending(Struct, frozen=True):
    """How a day went, seen from one of its two limits."""

    limit: Price
    final: Price
    """The closing price, or the quote left standing."""
    traded: Band | None
    """The day's low and high."""
    traded_before_the_close: bool
    left_over: bool
    """Orders pressing on the limit were left unfilled."""


class Streak(Struct, frozen=True):
    """One side's way toward widening, as a day begins."""

    days: int = 0
    widened: bool = False


@rule("next_day.base", TSE_GUIDE.clause("Q8"), SAPPORO_2013.clause("業務規程, art. 16(1)(1)"))
def next_base(state: State) -> Price:
    """The next day's base is the last price, or the quote if one stood at the close.

    After a day with neither, the exchange sets it.
    """
    return reference_price(state)


@rule("next_day.stuck", NAGOYA_WIDENING.clause("拡大の条件"), TSE_2022.clause("(1) and (2)"))
def was_stuck(ending: Ending) -> bool:
    """A day is stuck if it ends at a limit with orders left, and no trade before its close."""
    return ending.final == ending.limit and ending.left_over and not ending.traded_before_the_close


@rule("next_day.widening", NAGOYA_WIDENING.clause(None), TSE_2022.clause("note 1"))
def streak_after(variants: Variants, streak: Streak, ending: Ending) -> Streak:
    """Two stuck days in a row (before 2020-08-03, three) widen a limit until a trade elsewhere.

    The variants are those of the day to come.
    """
    if streak.widened:
        stays = ending.traded is None or ending.traded == Band(ending.limit, ending.limit)
        return streak if stays else Streak()
    days = streak.days + 1 if was_stuck(ending) else 0
    return Streak(days, days >= variants.widening_days)


def multiple(variants: Variants, streak: Streak) -> int:
    return variants.widening if streak.widened else 1

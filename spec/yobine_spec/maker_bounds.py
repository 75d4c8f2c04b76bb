"""JASDAQ's bounds on price moves: the matching halt, limit widths, and a convertible's range."""

from typing import Final

from msgspec import Struct

from yobine_spec.evidence import Evidence
from yobine_spec.limits import Band
from yobine_spec.registry import rule
from yobine_spec.sources import JSDA_2003, SEESAA_MAKERS
from yobine_spec.units import MINUTE, YEN, Price, Time
from yobine_spec.variants import MakerVariants

CONVERTIBLE_TICK: Final = YEN // 10
LEAST_CONVERTIBLE_WIDTH: Final = YEN // 2


class Halting(Struct, frozen=True):
    """The terms of the matching halt (約定締結処理の一時停止). The notice does not give them."""

    bounds: Band
    minutes: int
    quiet_from: Time = 0
    quiet_until: Time = 0
    """A span with no matching (約定締結処理を行わない時間); none if the two are equal."""


def usual_halting(variants: MakerVariants, base: Price) -> Halting:
    reach = -(-base * variants.halt_percent // 100)
    return Halting(Band(base - reach, base + reach), variants.halt_minutes)


@rule("makers.halt", SEESAA_MAKERS.clause(None), evidence=Evidence.OBSERVED)
def halted_until(terms: Halting, price: Price, time: Time) -> Time | None:
    """A trade at or beyond either bound stops matching for a set time."""
    inside = terms.bounds.lower < price < terms.bounds.upper
    return None if inside else time + terms.minutes * MINUTE


def resumes_at(terms: Halting, halt_ends: Time, time: Time) -> Time:
    """The first moment from `time` on at which matching runs."""
    then = max(halt_ends, time)
    return terms.quiet_until if terms.quiet_from <= then < terms.quiet_until else then


@rule("makers.halt_changes", JSDA_2003.clause("規則, art. 36-2(5); 細則, art. 16-2(3)"))
def may_change_the_halt(variants: MakerVariants, found_unruly: bool) -> bool:
    """From 2003-05-06 the association can change the halt's times and bounds in an unruly market.

    That is one in which it finds a sharp move in price, or a risk of excessive volume.
    """
    return variants.halt_changes and found_unruly


@rule("jasdaq.width_changes", JSDA_2003.clause("細則, annex 3, 2"))
def may_change_a_width(
    variants: MakerVariants, found_unruly: bool, width: Price, new_width: Price
) -> bool:
    """It can then change limit widths either way, for all issues or some. Before, only narrow."""
    return found_unruly and (variants.widths_either_way or new_width < width)


@rule("jasdaq.convertible_width", JSDA_2003.clause("細則, art. 2(1)"))
def convertible_width(share_width: Price, conversion_price: Price) -> Price:
    """A convertible's range is the share's times 100 over the conversion price, per 100 of face.

    It is raised to a multiple of 0.10 yen, and is at least 0.50. The clause leaves out a bond whose
    issuer's shares are market-made.
    """
    ticks = -(-share_width * 100 * YEN // (conversion_price * CONVERTIBLE_TICK))
    return max(ticks * CONVERTIBLE_TICK, LEAST_CONVERTIBLE_WIDTH)

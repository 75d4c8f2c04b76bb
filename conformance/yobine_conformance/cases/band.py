"""Cases for `band`: every edge of the limit table, and every base whose limit meets a tick edge."""

from collections.abc import Iterator

from hypothesis import strategies as st

from yobine_conformance.cases.case import Case
from yobine_conformance.cases.probes import any_price, around, far_above
from yobine_conformance.judging.trial import Script
from yobine_spec.limits import LOWEST_PRICE, in_limit_row, is_base_price
from yobine_spec.protocol.questions import AskBand
from yobine_spec.rulebook.model import RuleSet
from yobine_spec.ticks import ceil_to_tick
from yobine_spec.units import Price, to_yen


def cases(rules: RuleSet) -> Iterator[Case]:
    # ETFs are widened under a scheme of their own, which is not covered.
    wide = rules.variants.widening
    widenings = [(1, 1)] if rules.tick_table == "etf" else [(1, 1), (wide, 1), (1, wide)]
    for upper, lower in widenings:
        side = "-upper-widened" if upper > 1 else "-lower-widened" if lower > 1 else ""
        for base in telling_bases(rules, upper, lower):
            id = f"band/{rules.tick_table}/{to_yen(base)}{side}"
            yield Case(id, _ask(rules, base, (upper, lower)))
    bases = any_price().map(lambda price: ceil_to_tick(rules.ticks, price))
    scripts = st.builds(_ask, st.just(rules), bases, st.sampled_from(widenings))
    yield Case(f"band/{rules.tick_table}/random", scripts=lambda _: scripts)


def telling_bases(rules: RuleSet, widen_upper: int = 1, widen_lower: int = 1) -> list[Price]:
    """Bases at the edges of the limit table, and where a limit reaches a new tick or the floor."""
    ticks, limits = rules.ticks, rules.limits
    centres = {LOWEST_PRICE, *limits.edges}
    for row in limits.rows:
        reaching = [edge - row.width * widen_upper for edge in ticks.edges]
        reaching.append(LOWEST_PRICE + row.width * widen_lower)
        centres |= {base for base in reaching if base > 0 and in_limit_row(row, base)}
    bases = far_above(ticks, limits.edges).union(*(around(ticks, centre) for centre in centres))
    return sorted(base for base in bases if is_base_price(ticks, base))


def _ask(rules: RuleSet, base: Price, widening: tuple[int, int]) -> Script:
    return (AskBand(rules.venue, rules.date, to_yen(base), rules.tick_table, *widening),)

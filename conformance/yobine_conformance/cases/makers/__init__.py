"""Cases for JASDAQ's market-making system."""

from collections.abc import Iterator

from yobine_conformance.cases.case import Case
from yobine_conformance.cases.makers import controls, halts, matching, questions, sequences, views
from yobine_conformance.cases.makers.desk import both_sides
from yobine_spec.rulebook.model import RuleSet


def cases(rules: RuleSet) -> Iterator[Case]:
    variants = rules.maker_variants
    yield from both_sides("market_making", rules, matching.SCENARIOS)
    yield from sequences.cases(rules)
    if variants.private_orders:
        yield from both_sides("order_views", rules, views.SCENARIOS)
    yield from both_sides("maker_controls", rules, controls.scenarios(variants))
    yield from both_sides("maker_controls", rules, halts.scenarios(variants))
    yield from questions.cases(rules)

"""Making cases, random scripts and expected replies once, for all the engines that meet them."""

from dataclasses import replace
from functools import cache, lru_cache

from msgspec import json

from yobine_conformance.cases import cases_for
from yobine_conformance.certifying import plan
from yobine_conformance.certifying.sampling import sample
from yobine_conformance.expected.oracle import expect
from yobine_conformance.judging import judge
from yobine_spec.rulebook.files import load_rulebook


class SharedScripts:
    """Scripts follow from the rules, so this is only for tests that leave the rules alone."""

    def __init__(self):
        self.cases, self.sample = {}, cache(sample)

    def install(self, monkeypatch):
        monkeypatch.setattr(plan, "cases_for", self.cases_for)
        monkeypatch.setattr(judge, "sample", self.sample)
        monkeypatch.setattr(judge, "expect", shared_expect)

    def cases_for(self, rulebook, rule_sets):
        key = rulebook.digest, *((one.venue, one.date, one.tick_table) for one in rule_sets)
        if key not in self.cases:
            self.cases[key] = [
                with_one_strategy(c, rulebook) for c in cases_for(rulebook, rule_sets)
            ]
        return self.cases[key]


def shared_expect(rulebook, script):
    if rulebook is load_rulebook():
        return list(_built_in_replies(script, json.encode(script)))
    return expect(rulebook, script)


@lru_cache(8_000)
def _built_in_replies(script, as_written):
    """500 and 500.0 are equal, and yet an engine must be sent each as it is written."""
    return expect(load_rulebook(), script)


def with_one_strategy(case, rulebook):
    """Draws are remembered by their strategy, which a case would otherwise make anew each time."""
    if case.scripts is None:
        return case
    strategy = cache(lambda: case.scripts(rulebook))
    return replace(case, scripts=lambda _: strategy())

"""Every rule has a source and a check, and every clause a rule or a reason."""

import sys
from datetime import date
from functools import cache

import pytest
from msgspec.structs import replace

from support.mutation import mutated
from yobine_conformance.account.case_finder import CaseFinder
from yobine_conformance.account.entries import PREDICATES, Account
from yobine_conformance.account.files import (
    NOTICES,
    CaseLink,
    Clause,
    Ties,
    read_clauses,
    read_ties,
)
from yobine_conformance.account.in_force import holds, in_force, value_on
from yobine_conformance.expected.oracle import expect
from yobine_conformance.expected.other_answers import readings_that_matter
from yobine_proofs.theorems import CLAIMS
from yobine_spec import base_prices
from yobine_spec.base_prices import Action, Eve
from yobine_spec.business_days import is_business_day
from yobine_spec.errors import BadInput
from yobine_spec.evidence import Evidence
from yobine_spec.ratios import Ratio
from yobine_spec.registry import BY_ID, RULES
from yobine_spec.rulebook.files import BUILTIN, load_rulebook, read_sources
from yobine_spec.rulebook.model import dated_lists
from yobine_spec.units import YEN
from yobine_spec.variants import Annex, BondBase

RULEBOOK = load_rulebook()
TIES = read_ties()
FINDER = CaseFinder(RULEBOOK)
CLAUSES = {notice: read_clauses(notice) for notice in NOTICES}
CODES = {predicate.__code__: rule.id for predicate, rule in RULES.items()}


def unsourced(rules):
    return [rule.id for rule in rules if not rule.sources and rule.evidence is not Evidence.READING]


def test_every_rule_but_a_reading_has_a_source():
    assert unsourced(BY_ID.values()) == []
    assert unsourced([replace(BY_ID["limits.upper"], sources=())]) == ["limits.upper"]


def unchecked(ties, ids):
    entries = map(Account(RULEBOOK, ties).rule, ids)
    return [it.id for it in entries if not (it.theorems or any(found.ids for found in it.cases))]


def test_every_rule_has_a_theorem_or_a_case():
    assert TIES.keys() == BY_ID.keys()
    assert unchecked(TIES, BY_ID) == []


@pytest.mark.parametrize("cases", [(), (CaseLink("nagoya", date(2010, 1, 4), ("no/such",)),)])
def test_a_rule_with_neither_is_found(cases):
    assert unchecked({"orders.entry": Ties(cases=cases)}, ["orders.entry"]) == ["orders.entry"]


def called_by(script):
    called = set()
    is_business_day.cache_clear()
    before = sys.gettrace()
    sys.settrace(lambda frame, *_: called.add(frame.f_code))
    try:
        steps = expect(RULEBOOK, script)
    finally:
        sys.settrace(before)
    return steps, {CODES[code] for code in called & CODES.keys()}


def brought_into_play(script):
    """A reading counts only where the certifier would excuse its alternative."""
    steps, called = called_by(script)
    found = {id for id in called if BY_ID[id].evidence is not Evidence.READING}
    for step in steps:
        doubted = (doubt.reading for doubt in step.doubts)
        found |= {rule.id for rule in (step.reading, *doubted, *readings_that_matter(step)) if rule}
    return found


def idle_links(id, ties):
    for link in ties.cases:
        if not holds(ties, RULEBOOK.venue(link.venue), link.date):
            yield f"{id} is not in force at {link.venue} on {link.date}"
        for pattern in link.patterns:
            cases = FINDER.matching(link.venue, link.date, [pattern])
            if not cases:
                yield f"{id}: {pattern} matches no case"
            idle = (case for case in cases if id not in brought_into_play(case.script))
            yield from (f"{id} plays no part in {case.id}" for case in idle)


def test_every_linked_case_brings_its_rule_into_play():
    assert [fault for id, ties in TIES.items() for fault in idle_links(id, ties)] == []


@pytest.mark.parametrize(
    ("id", "day", "pattern", "fault"),
    [
        ("orders.entry", date(2010, 1, 4), "no/such", "matches no case"),
        ("orders.entry", date(2009, 6, 1), "matching/earlier-first/bids", "is not in force"),
        ("base.split", date(2010, 1, 4), "base_price/nothing/836", "plays no part"),
        # This calls the predicate, but only one price qualifies.
        ("itayose.nearest", date(2010, 1, 4), "itayose/equal-prices/up", "plays no part"),
    ],
)
def test_an_idle_link_is_found(id, day, pattern, fault):
    ties = replace(TIES[id], cases=(CaseLink("nagoya", day, (pattern,)),))
    (found,) = idle_links(id, ties)
    assert fault in found


# For each reading that a theorem relies on: the spec without it, and a day that then refutes it.
WITHOUT_THE_READING = {
    "base.under_a_yen": (
        (base_prices.nearest_tick, "base if base >= LOWEST_PRICE else None", "base"),
        Eve(YEN, action=Action.SPLIT, ratio=Ratio(1, 3)),
    ),
    "base.two_rights": (
        (base_prices.has_no_formula, "action is Action.OTHER or ", ""),
        Eve(500 * YEN, action=Action.OTHER),
    ),
}


@pytest.mark.parametrize("id", [id for id, ties in TIES.items() if ties.relied_on_by])
def test_a_theorem_that_relies_on_a_reading_fails_without_it(id, tmp_path):
    assert id not in PREDICATES, "name the predicate in @theorem"
    change, eve = WITHOUT_THE_READING[id]
    ticks = RULEBOOK.tick_tables["ticks/general-2010.csv"]
    arguments = ticks, Annex.REVISED, BondBase.REFERENCE_PRICE, eve
    for name in TIES[id].relied_on_by:
        (claim,) = (claim for claim in CLAIMS if claim.name == name)
        assert claim.check(*arguments)
        with mutated(*change, tmp_path):
            assert not claim.check(*arguments)


def values_taken(key):
    starts = (
        (venue, period.start)
        for venue in RULEBOOK.venues.values()
        for heading, periods in dated_lists(venue).items()
        if f"{key}.".startswith(f"{heading}.")
        for period in periods
    )
    return [value_on(venue, day, key) for venue, day in starts]


def unknown_terms(ties):
    unknown = [key for key in (*ties.when, *ties.unless, *ties.varies) if not values_taken(key)]
    for key, values in ties.when.items():
        unknown += [] if values == "any" else [v for v in values if v not in values_taken(key)]
    return unknown


def test_dates_rest_on_lists_and_values_that_the_rulebook_has():
    assert [term for ties in TIES.values() for term in unknown_terms(ties)] == []
    assert [id for id, ties in TIES.items() if not in_force(RULEBOOK, ties)] == []
    misspelt = Ties(when={"variants.simultaneous": ("by_lot",)}, varies=("variants.hour",))
    assert unknown_terms(misspelt) == ["variants.hour", "by_lot"]


def spans(rulebook, id):
    return {
        at.venue: [f"{span.first_day} {span.last_day}" for span in at.spans]
        for at in in_force(rulebook, TIES[id])
    }


@pytest.mark.parametrize(
    ("id", "venue", "days"),
    [
        ("orders.entry", "nagoya", ["2010-01-04 2027-02-28"]),
        ("quotes.continuous", "nagoya", ["2010-01-04 2027-02-28"]),
        ("itayose.one_unit", "nagoya", ["2003-01-06 2010-01-03"]),
        ("short.trigger", "sapporo", ["2013-11-05 2027-02-28"]),
        ("base.ex_date_price", "sapporo", ["2003-01-06 2013-11-04"]),
        ("window.withdrawal", "nagoya", ["2011-07-01 2027-02-28"]),
        ("bars.acquisition", "nagoya", ["2011-07-01 2027-02-28"]),
        ("window.hours", "nagoya", ["2003-01-06 2027-02-28"]),
        ("closing.pre_closing", "tokyo", ["2024-11-05 2027-02-28"]),
        ("makers.time_only", "jasdaq", ["2003-01-06 2003-05-05"]),
        ("makers.own_firm", "jasdaq", ["2003-05-06 2008-03-21"]),
        ("window.withdrawal", "tokyo", None),
        ("makers.meet", "tokyo", None),
        ("itayose.price", "jasdaq", None),
    ],
)
def test_dates_in_force_are_those_of_the_notices(id, venue, days):
    assert spans(RULEBOOK, id).get(venue) == days


def test_a_rule_that_lapses_and_returns_has_two_spans(edit):
    entry = '[[variants.entry_flag]]\nfrom = {}\nuse = {}\nevidence = "reading"\nnote = "A test."\n'
    gap = entry.format("2015-01-05", "false") + entry.format("2016-01-04", "true")
    folder = edit("venues/nagoya.toml", "[[variants.ioc]]", f"{gap}[[variants.ioc]]")
    days = spans(load_rulebook(folder), "orders.entry")["nagoya"]
    assert days == ["2010-01-04 2015-01-04", "2016-01-04 2027-02-28"]


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ("", "has rules, or the reason"),
        ('facts = ["negotiation"]', "has rules, or the reason"),
        ('unchecked = "wording"', "given together"),
        ('unchecked = "wording"\nwhy = " "', "why"),
        ('unchecked = "dull"\nwhy = "It is."', "dull"),
        ('rule = ["ticks.size"]', "rule"),
        ('rules = ["a"]\n[[clause]]\nat = "I"\nsays = "Again."\nrules = ["a"]', "listed twice"),
    ],
)
def test_a_clause_with_neither_a_rule_nor_a_reason_does_not_load(tmp_path, text, cause):
    (tmp_path / "notices").mkdir()
    file = tmp_path / "notices" / "nagoya-2009.toml"
    file.write_text(f'format = 1\n[[clause]]\nat = "I"\nsays = "Something."\n{text}\n')
    with pytest.raises(BadInput, match=rf"nagoya-2009\.toml:\d+: .*{cause}"):
        read_clauses("nagoya-2009", tmp_path)


def test_a_later_format_is_named_as_such(tmp_path):
    (tmp_path / "rules.toml").write_text("format = 2\n")
    with pytest.raises(BadInput, match="reads format = 1"):
        read_ties(tmp_path)


def unknown_names(clauses):
    facts = {name for venue in RULEBOOK.venues.values() for name in venue.facts}
    rules = [id for clause in clauses for id in clause.rules if id not in BY_ID]
    return rules + [name for clause in clauses for name in clause.facts if name not in facts]


@pytest.mark.parametrize("notice", NOTICES)
def test_clauses_name_rules_and_facts_that_exist(notice):
    assert CLAUSES[notice]
    assert unknown_names(CLAUSES[notice]) == []


def test_an_unknown_rule_or_fact_is_found():
    clause = Clause("I", "Something.", ("ticks.size", "ticks.colour"), ("negotiation", "weather"))
    assert unknown_names([clause]) == ["ticks.colour", "weather"]


@cache
def citing(notice):
    document = read_sources(BUILTIN)[notice].clause(None)
    return {
        rule.id
        for rule in BY_ID.values()
        if document in (replace(source, clause=None) for source in rule.sources)
    }


def left_out(notice, clauses):
    return citing(notice) - {id for clause in clauses for id in clause.rules}


@pytest.mark.parametrize("notice", NOTICES)
def test_a_rule_that_cites_a_notice_is_under_one_of_its_clauses(notice):
    assert left_out(notice, CLAUSES[notice]) == set()


def test_a_rule_that_is_under_no_clause_is_found():
    rest = [clause for clause in CLAUSES["nagoya-2009"] if "orders.entry" not in clause.rules]
    assert "orders.entry" in left_out("nagoya-2009", rest)

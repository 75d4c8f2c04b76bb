"""The rules in force at one venue on one day, in the order in which a reader would take them."""

from collections.abc import Iterator
from datetime import date
from typing import NamedTuple

from yobine_conformance.account.entries import Account, RuleEntry
from yobine_conformance.account.examples import Example, Examples
from yobine_conformance.account.files import Term, read_terms, read_ties
from yobine_conformance.account.history import Change, history
from yobine_conformance.account.in_force import headings_of
from yobine_spec.rulebook.model import Period, Rulebook, RuleSet, begun, dated_lists


class Article(NamedTuple):
    rule: RuleEntry
    forms: dict[str, Period[object]]
    """The entry then in force of each dated list that it depends on, by the list's heading."""
    example: Example | None


class Section(NamedTuple):
    term: Term
    articles: list[Article]


class Document(NamedTuple):
    rules: RuleSet
    sections: list[Section]
    history: list[Change]
    examples_day: date


def document(rulebook: Rulebook, rules: RuleSet) -> Document:
    ties, venue = read_ties(), rulebook.venue(rules.venue)
    account, examples = Account(rulebook, ties), Examples(rulebook, rules)
    in_force = account.ids_in_force(rules.venue, rules.date)
    forms = begun(rules.date, dated_lists(venue))

    def articles(term: Term) -> Iterator[Article]:
        for id in (id for id in term.rules if id in in_force):
            own = {name: forms[name] for name in headings_of(ties[id]) if name in forms}
            yield Article(account.rule(id, with_cases=False), own, examples.of(id, ties[id]))

    sections = (Section(term, list(articles(term))) for term in read_terms())
    kept = [section for section in sections if section.articles]
    return Document(rules, kept, history(venue, ties), examples.day)

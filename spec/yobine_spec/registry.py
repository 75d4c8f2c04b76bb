"""The `@rule` mark, which gives a predicate an id, its sources and a grade of evidence."""

from collections.abc import Callable
from typing import TypeVar

from msgspec import Struct

from yobine_spec.evidence import Citation, Evidence

Predicate = Callable[..., object]
P = TypeVar("P", bound=Predicate)


class Rule(Struct, frozen=True):
    id: str
    statement: str
    evidence: Evidence
    sources: tuple[Citation, ...]


RULES: dict[Predicate, Rule] = {}
BY_ID: dict[str, Rule] = {}


def rule(id: str, *sources: Citation, evidence: Evidence = Evidence.STATED) -> Callable[[P], P]:
    """Register a predicate and hand it back untouched, so that calling it costs nothing extra."""
    if not sources and evidence is not Evidence.READING:
        raise TypeError(f"rule {id} needs a source, or the grade of a reading")

    def register(predicate: P) -> P:
        RULES[predicate] = _named(Rule(id, statement_of(predicate), evidence, sources))
        return predicate

    return register


def reading(id: str, statement: str) -> Rule:
    """Name a choice that is spread over several predicates, and has none of its own."""
    return _named(Rule(id, statement, Evidence.READING, ()))


def _named(new: Rule) -> Rule:
    if new.id in BY_ID:
        raise TypeError(f"rule {new.id} is defined twice")
    BY_ID[new.id] = new
    return new


def statement_of(function: Predicate) -> str:
    """The first paragraph of the docstring: what reports quote."""
    return paragraphs_of(function.__doc__)[0]


def paragraphs_of(docstring: str | None) -> list[str]:
    return [" ".join(paragraph.split()) for paragraph in (docstring or "").split("\n\n")]

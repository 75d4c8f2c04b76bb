"""How a claim about the rules is written: `@theorem`, `@witness`, `@lemma` and `assume`.

A claim is a function that returns whether it holds. A parameter annotated as a table takes each
table in force; every other parameter ranges over its whole type. That includes functions of a
price, and tuples of any length, which a claim walks with a loop that begins with `invariant`.
"""

from collections.abc import Callable
from dataclasses import dataclass
from typing import Annotated, Literal, TypeVar

from yobine_spec.registry import RULES, Predicate, statement_of
from yobine_spec.variants import Variants

Kind = Literal["theorem", "witness"]
Check = Callable[..., bool]
During = Callable[[Variants], bool]
F = TypeVar("F", bound=Callable[..., object])
Widest = Annotated[int, "the rulebook's"]
"""A parameter of this type takes the greatest multiple by which any venue widens a limit."""

LEMMAS: set[Callable[..., object]] = set()


class AssumptionNotMet(Exception):
    """The claim says nothing about these arguments."""


def assume(condition: bool) -> None:
    if not condition:
        raise AssumptionNotMet


def invariant(condition: bool) -> None:
    """Holds before every turn of a loop, and after the last. It is proved by induction."""
    if not condition:
        raise AssertionError("the loop's invariant does not hold")


def lemma(function: F) -> F:
    """Lets several claims share a loop: like them, it may use `assume` and `invariant`.

    It is called as the whole right side of an assignment, and is proved afresh in each claim.
    """
    LEMMAS.add(function)
    return function


@dataclass(frozen=True)
class Claim:
    kind: Kind
    check: Check
    about: tuple[Predicate, ...]
    reach: str
    during: During | None = None
    """Keeps the claim to the tables that were in force along with such variants."""

    @property
    def name(self) -> str:
        return self.check.__name__

    @property
    def statement(self) -> str:
        return statement_of(self.check)

    @property
    def rules(self) -> tuple[str, ...]:
        return tuple(RULES[predicate].id for predicate in self.about)


def theorem(*about: Predicate, reach: str = "every price") -> Callable[[Check], Claim]:
    """A claim about these rules that must be proved."""
    return lambda check: Claim("theorem", check, about, reach)


def witness(
    *about: Predicate, reach: str = "every price", during: During | None = None
) -> Callable[[Check], Claim]:
    """A tempting claim that is false, and must stay refuted."""
    return lambda check: Claim("witness", check, about, reach, during)

"""How a claim about the rules is written: `@theorem`, `@witness`, `@lemma` and `assume`.

A claim is a function that returns whether it holds. A parameter annotated as a table takes each
table in force; every other parameter ranges over its whole type. That includes functions of a
price, and tuples of any length, which a claim walks with a loop that begins with `invariant`.
"""

from collections.abc import Callable
from dataclasses import dataclass
from types import FunctionType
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
        return tuple(RULES[predicate].id for predicate in self.about if predicate in RULES)


MADE: list[Claim] = []
"""Every claim so far, so that none in a user's file is lost behind another of its name."""


@dataclass(frozen=True)
class Mark:
    kind: Kind
    about: tuple[Predicate, ...]
    reach: str
    during: During | None = None

    def __call__(self, check: Check) -> Claim:
        if not all(isinstance(one, FunctionType) for one in (check, *self.about)):
            raise TypeError(
                f"@{self.kind} marks a function, and takes the functions that it is about"
            )
        if hasattr(check, "__wrapped__"):  # the wrapper would be proved, under the other's name
            raise TypeError(f"@{self.kind} must be a claim's only decorator")
        MADE.append(Claim(self.kind, check, self.about, self.reach, self.during))
        return MADE[-1]


def theorem(*about: Predicate, reach: str = "every price") -> Mark:
    """A claim about these rules that must be proved."""
    return Mark("theorem", about, reach)


def witness(*about: Predicate, reach: str = "every price", during: During | None = None) -> Mark:
    """A tempting claim that is false, and must stay refuted."""
    return Mark("witness", about, reach, during)

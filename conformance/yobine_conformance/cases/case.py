"""One conformance case: a fixed script, or a space of scripts to search."""

from collections.abc import Callable
from dataclasses import dataclass

from hypothesis import strategies as st

from yobine_conformance.judging.trial import Script
from yobine_spec.protocol.events import Events
from yobine_spec.rulebook.model import Rulebook


@dataclass(frozen=True)
class Otherwise:
    """In a case about a reading, how an engine that made another choice shows it."""

    step: int
    reply: Events | None
    """None where sources leave the reply wide open: any that makes no trade will do."""


@dataclass(frozen=True)
class Case:
    id: str
    """The capability, then the rest of a path. It does not change between runs."""
    script: Script = ()
    otherwise: Otherwise | None = None
    scripts: Callable[[Rulebook], st.SearchStrategy[Script]] | None = None
    needs: frozenset[str] = frozenset()
    """What a search needs claimed beside its own capability. A fixed script shows its needs."""
    rules: frozenset[str] = frozenset()
    """The ids of those that it was made to test. For a named case, the account has them."""
    solved: bool = False
    """The solver made it, so it may stray past the rulebook's last day or into a reading."""

    @property
    def capability(self) -> str:
        return self.id.partition("/")[0]


def below(count: int) -> st.SearchStrategy[int]:
    """A whole number from 0 to `count` - 1, for a count of at most 100.

    Hypothesis favours constants of 100 and up that it finds in whatever modules are loaded. Drawing
    only smaller numbers is what makes a seed mean the same however yobine was installed or started.
    """
    assert 0 < count <= 100
    return st.integers(0, count - 1)

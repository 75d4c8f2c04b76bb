"""The tables, and pairings of tables, that a rulebook gives a claim."""

from collections.abc import Sequence
from dataclasses import dataclass

from yobine_proofs.claims import Claim, Widest
from yobine_proofs.problem import Given
from yobine_proofs.results import Span
from yobine_proofs.signatures import parameters_of, table_parameters_of
from yobine_proofs.spans import joined
from yobine_spec.rulebook.model import Rulebook
from yobine_spec.tables import Table


@dataclass(frozen=True)
class Choice:
    given: Given
    in_force: list[Span]

    @property
    def tables(self) -> list[Table]:
        return [value for value in self.given.values() if isinstance(value, Table)]


class Choices:
    def __init__(self, rulebook: Rulebook) -> None:
        self._eras = sorted(rulebook.eras(), key=lambda era: era.rules.date)
        self._tables = rulebook.tables.values()
        auctions = (era.rules for era in self._eras if era.rules.has_auction)
        self._widest = max((rules.variants.widening for rules in auctions), default=1)

    def of(self, claim: Claim) -> Sequence[Choice]:
        """Each distinct way to fill the claim's table parameters, with when it was in force."""
        wanted = table_parameters_of(claim.check)
        fixed = {
            n: self._widest for n, hint in parameters_of(claim.check).items() if hint == Widest
        }
        if not wanted:
            return [Choice(fixed, [])]
        choices: dict[tuple[str, ...], Choice] = {}

        def choice_of(*tables: Table) -> Choice:
            by_type = {type(table): table for table in tables}
            chosen = {name: by_type[hint] for name, hint in wanted.items()}
            names = tuple(table.name for table in chosen.values())
            return choices.setdefault(names, Choice({**chosen, **fixed}, []))

        for era in self._eras:
            use = Span(era.rules.venue, era.rules.tick_table, era.rules.date, era.last_day)
            if claim.during is None or (era.rules.has_auction and claim.during(era.rules.variants)):
                choice_of(era.rules.ticks, era.rules.limits).in_force.append(use)
        # A table that no venue uses yet still answers to the claims about tables of its kind alone.
        for table in self._tables:
            if set(wanted.values()) == {type(table)}:
                choice_of(table)
        return [
            Choice(one.given, sorted(joined(one.in_force), key=lambda span: span.first_day))
            for one in choices.values()
        ]

"""One claim with some of its arguments given, as conditions for a solver."""

from collections.abc import Mapping

from yobine_proofs.claims import Check
from yobine_proofs.encoder.functions import encode
from yobine_proofs.encoder.logic import Condition, Term, all_of, any_of, negated
from yobine_proofs.encoder.unknowns import Unknowns, concrete
from yobine_proofs.encoder.values import as_condition
from yobine_proofs.replay import Replay, replay
from yobine_proofs.search import Model, stretches
from yobine_proofs.signatures import parameters_of
from yobine_spec.tables import LimitRow, Table, TickRow
from yobine_spec.units import Price

Given = Mapping[str, object]
"""Arguments by name: always the tables, and any others that are not to range over their type."""

# Measured on the built-in tables. With no cut, the few claims that are hard for the solver take
# three times as long; with one at every edge, the easy ones do.
_ROWS_IN_A_STRETCH = 6


class Problem:
    def __init__(self, check: Check, given: Given, unknowns: Unknowns) -> None:
        self._check, self._parameters, self.unknowns = check, parameters_of(check), unknowns
        self._arguments = {
            name: given[name] if name in given else unknowns.declare(name, hint)
            for name, hint in self._parameters.items()
        }
        self._encoding = encode(check, self._arguments)
        self.facts = self._encoding.facts
        self.is_inductive = unknowns.any_length

    @property
    def is_met(self) -> Condition:
        """The arguments meet the claim's assumptions."""
        return self._encoding.returns

    @property
    def fails(self) -> Condition:
        encoding = self._encoding
        holds = encoding.returns is False or as_condition(encoding.value)
        return any_of(all_of(encoding.returns, negated(holds)), encoding.goes_wrong)

    @property
    def cases(self) -> list[Condition]:
        """Between them they cover every value of the arguments."""
        prices = [self._arguments[name] for name, hint in self._parameters.items() if hint == Price]
        if not prices or not self._is_looked_up(prices[0]):
            return [True]
        tables = (one for one in self._arguments.values() if isinstance(one, Table))
        edges = sorted({edge for table in tables for edge in table.edges})
        return stretches(prices[0], edges[_ROWS_IN_A_STRETCH - 1 :: _ROWS_IN_A_STRETCH])

    def hazard_in(self, model: Model) -> str | None:
        return next((one.what for one in self._encoding.hazards if concrete(one.when, model)), None)

    def replay(self, model: Model) -> Replay:
        arguments = {name: concrete(value, model) for name, value in self._arguments.items()}
        length = self.unknowns.length if self.unknowns.has_tuples else None
        return replay(self._check, arguments, length)

    def _is_looked_up(self, price: Term) -> bool:
        """Cutting any other price narrows no look-up, so each piece repeats the same work."""
        for call in self._encoding.calls:
            given = call.arguments.values()
            if any(one is price for one in given) and {TickRow, LimitRow} & set(map(type, given)):
                return True
        return False

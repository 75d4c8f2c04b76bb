"""A look-up's answer with its sources, as text and as JSON."""

from collections.abc import Iterable, Iterator, Mapping, Sequence
from typing import NamedTuple

from yobine.files.outputs import deliver
from yobine.terminal import cited
from yobine_spec.registry import Rule
from yobine_spec.rulebook.files import is_builtin, load_rulebook
from yobine_spec.rulebook.model import Basis, Provenance
from yobine_spec.units import parse_date

FORMAT = 1

Row = tuple[str, str, str]


class Answer(NamedTuple):
    kind: str
    subject: str
    rows: Sequence[Row]
    """For the terminal: a name, a value and the working."""
    fields: Mapping[str, object]
    """The same for JSON."""
    dated: Sequence[str]
    """The tables and forms of rules that it used."""
    rules: Sequence[Rule]


class Lookup:
    def __init__(self, folder: str | None, venue: str, date: str, tick_table: str) -> None:
        self._rulebook = load_rulebook(folder)
        self.rules = self._rulebook.rules(venue, parse_date(date), tick_table)

    def report(self, answer: Answer, json: str | None) -> None:
        dated = list(map(self.rules.basis_of, answer.dated))
        tables = [basis for basis in dated if basis.value in self._rulebook.provenance]
        forms = [basis for basis in dated if basis not in tables]
        deliver(self._record(answer, tables, forms), self._lines(answer, tables, forms), json)

    def _record(
        self, answer: Answer, used: Sequence[Basis], forms: Sequence[Basis]
    ) -> dict[str, object]:
        tables = [
            {
                "table": basis.value,
                "values": self._rulebook.provenance[basis.value],
                "since": basis.since,
                "start": basis.provenance,
            }
            for basis in used
        ]
        return {
            "format": FORMAT,
            "report": answer.kind,
            "venue": self.rules.venue,
            "date": self.rules.date,
            "tick_table": self.rules.tick_table,
            **answer.fields,
            "rulebook": self._rulebook.digest,
            "tables": tables,
            "forms": forms,
            "rules": answer.rules,
        }

    def _lines(
        self, answer: Answer, used: Sequence[Basis], forms: Sequence[Basis]
    ) -> Iterator[str]:
        yield f"{answer.subject} at {self.rules.venue} on {self.rules.date}"
        if not is_builtin(self._rulebook.digest):
            yield "From an edited rulebook: its values may not be those of the sources below."
        wide = max(len(value) for _, value, _ in answer.rows)
        long = max(13, *(len(name) for name, _, _ in answer.rows))
        yield from (
            f"  {name:<{long}} {value:>{wide}}   {note}" for name, value, note in answer.rows
        )
        for basis in used:
            yield ""
            yield from graded(basis.value, self._rulebook.provenance[basis.value], "")
            yield from graded(f"in force from {basis.since}", basis.provenance, "  ")
        yield from form_lines(forms)
        yield from rule_lines(answer.rules)


def form_lines(forms: Iterable[Basis]) -> Iterator[str]:
    for basis in forms:
        yield ""
        yield from graded(
            f"{basis.subject} {basis.value}, from {basis.since}", basis.provenance, ""
        )


def rule_lines(rules: Iterable[Rule]) -> Iterator[str]:
    yield ""
    for rule in rules:
        yield f"{rule.id} ({rule.evidence}): {rule.statement}"
        yield from (f"  {source}" for source in rule.sources[:1])


def graded(what: str, provenance: Provenance, indent: str) -> Iterator[str]:
    note = f": {provenance.note}" if provenance.note else ""
    yield f"{indent}{what} ({provenance.evidence}){note}"
    yield from cited(provenance.sources, f"{indent}  ")

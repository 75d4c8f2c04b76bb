"""Obligations as SMT-LIB 2.6 scripts, which any solver can check."""

import re
from collections.abc import Iterator, Sequence
from textwrap import wrap
from typing import Literal, NamedTuple

import z3

from yobine_proofs.choices import Choice, Choices
from yobine_proofs.claims import Claim
from yobine_proofs.encoder import terms
from yobine_proofs.encoder.logic import Condition
from yobine_proofs.encoder.unknowns import Unknowns
from yobine_proofs.obligations import EXAMPLE_LENGTH
from yobine_proofs.problem import Problem
from yobine_proofs.results import Obligation, Outcome, ProofReport
from yobine_spec.rulebook.model import Rulebook

Answer = Literal["sat", "unsat", "unknown"]
Asks = Literal["fails", "met"]

_QUESTIONS = {
    "fails": "Do any arguments meet the assumptions and make the claim false, or make it raise?",
    "met": "Do any arguments meet the assumptions? If none did, the claim would say nothing.",
}
_ANSWERS: dict[Outcome, dict[Asks, Answer]] = {
    Outcome.PROVED: {"fails": "unsat", "met": "sat"},
    Outcome.VACUOUS: {"fails": "unsat", "met": "unsat"},
    Outcome.REFUTED: {"fails": "sat"},
    Outcome.UNKNOWN: {"fails": "unknown"},
}
_PREAMBLE = re.compile(r"^(;|\(set-).*\n", re.MULTILINE)
_DECLARED = re.compile(r"^\(declare-fun (\|[^|]*\||\S+) ", re.MULTILINE)
_SYMBOL = re.compile(r"\|[^|]*\||[^\s()]+")
_TOKEN = re.compile(rf"[()]|{_SYMBOL.pattern}")
_PRODUCT_OF_NUMERALS = re.compile(r"\(\* (\d+) (\d+)\)")
_NUMERAL = "0"


class Question(NamedTuple):
    claim: Claim
    choice: Choice
    obligation: Obligation
    asks: Asks
    answer: Answer
    """Z3's."""

    @property
    def file(self) -> str:
        tables = (name.removesuffix(".csv").replace("/", "-") for name in self.obligation.tables)
        return f"{self.claim.name}/{'+'.join(tables) or 'all'}.{self.asks}.smt2"


def questions(
    rulebook: Rulebook, claims: Sequence[Claim], report: ProofReport
) -> Iterator[Question]:
    """What was put to Z3 for each obligation in a report."""
    choices = Choices(rulebook)
    for claim, result in zip(claims, report.claims, strict=True):
        for choice, obligation in zip(choices.of(claim), result.obligations, strict=True):
            for asks, answer in _ANSWERS[obligation.outcome].items():
                yield Question(claim, choice, obligation, asks, answer)


def script(question: Question) -> str:
    claim, choice, obligation, asks, answer = question
    shown = obligation.counterexample
    length = EXAMPLE_LENGTH if asks == "met" else shown.length if shown else None
    problem = Problem(claim.check, choice.given, Unknowns(length=length, prefix="_"))
    asked = problem.fails if asks == "fails" else problem.is_met
    notes = [
        f"{claim.kind} {claim.name}",
        claim.statement,
        f"Tables: {', '.join(obligation.tables) or 'none'}. Prices are in hundredths of a yen.",
        _QUESTIONS[asks],
        *(
            ["It is by induction: a loop's start, any one turn, and its end."]
            * problem.is_inductive
        ),
    ]
    comments = (f"; {line}\n" for note in notes for line in wrap(note, 100))
    logic, body = _body([*problem.unknowns.domain, *problem.facts, asked])
    head = f"(set-info :smt-lib-version 2.6)\n(set-logic {logic})\n(set-info :status {answer})\n"
    return f"{''.join(comments)}{head}{body}"


def _body(conditions: Sequence[Condition]) -> tuple[str, str]:
    """As the encoder made them, so that a recheck does not rest on Z3's simplifier."""
    # Z3 names shared terms by their numbers, which in a new context are short.
    whole = terms.conjunction(True, *conditions).translate(context := z3.Context())
    text = z3.Z3_benchmark_to_smtlib_string(context.ref(), "", "", "", "", 0, None, whole.ast)
    text = _PRODUCT_OF_NUMERALS.sub(lambda of: str(int(of[1]) * int(of[2])), text)
    return _logic(text), _renamed(_PREAMBLE.sub("", text))


def _logic(text: str) -> str:
    """cvc5 settles in a moment as QF_LIA what it cannot settle at all as QF_NIA.

    Z3's own command refuses in QF_LIA any product without a numeral, so this goes by form alone.
    """
    numerals, unclosed = set[str](), list[list[str]]([[]])
    for token in _TOKEN.findall(text):
        if token == "(":
            unclosed.append([])
            continue
        if token == ")":
            match unclosed.pop():
                case ["*", left, right] if _NUMERAL not in (left, right):
                    return "QF_NIA"
                case ["div" | "mod", _, divisor] if divisor != _NUMERAL:
                    return "QF_NIA"
                case [name, value] if value == _NUMERAL:  # its negative, or a name that a let binds
                    numerals |= {name} if name.startswith("?") else set()
                    token = _NUMERAL if name == "-" else token
        unclosed[-1].append(_NUMERAL if token.isdigit() or token in numerals else token)
    return "QF_LIA"


def _renamed(text: str) -> str:
    """To plain ASCII, which every solver reads."""
    names = {name: f"v{at}.{_plain(name)}" for at, name in enumerate(_DECLARED.findall(text))}
    return _SYMBOL.sub(lambda symbol: names.get(symbol[0], symbol[0]), text)


def _plain(name: str) -> str:
    return "_".join(re.findall(r"[A-Za-z][A-Za-z0-9_.]*", name))

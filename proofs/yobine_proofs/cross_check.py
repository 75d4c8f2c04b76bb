"""Having a second solver, cvc5, answer the very scripts that `--smt2` writes."""

import re
from collections.abc import Sequence
from functools import partial
from typing import Any

from msgspec.structs import replace

from yobine_proofs.claims import Claim
from yobine_proofs.prover import result_of
from yobine_proofs.results import CrossCheck, Obligation, Outcome, ProofReport
from yobine_proofs.smtlib import Question, questions, script
from yobine_proofs.workers import Workers
from yobine_spec.errors import YobineError, quoted
from yobine_spec.rulebook.model import Rulebook

_STATUS = re.compile(r"^\(set-info :status \w+\)$", re.MULTILINE)


def second_solver() -> Any:
    try:
        import cvc5
    except ImportError:
        raise YobineError("a cross-check needs cvc5: install the `cvc5` extra") from None
    return cvc5


def cross_checked(
    rulebook: Rulebook,
    claims: Sequence[Claim],
    report: ProofReport,
    seconds: float,
    workers: Workers,
) -> ProofReport:
    """That assumptions can be met is not asked again: Python has run an example of that."""
    asked = [one for one in questions(rulebook, claims, report) if one.asks == "fails"]
    tasks = [workers.add(one.file, partial(_checked, one, seconds)) for one in asked]
    workers.run()
    checked = (task.result for task in tasks)
    results = tuple(
        result_of(claim, [next(checked) for _ in result.obligations])
        for claim, result in zip(claims, report.claims, strict=True)
    )
    obligations = (one for result in results for one in result.obligations)
    agreed = all(one.cross_check is not CrossCheck.CONTRADICTED for one in obligations)
    name = f"cvc5 {second_solver().__version__}"
    return replace(report, ok=report.ok and agreed, claims=results, second_solver=name)


def _checked(question: Question, seconds: float) -> Obligation:
    obligation = question.obligation
    if question.answer == "unknown":
        return obligation
    answer = answer_to(script(question), seconds)
    if answer == question.answer:
        return replace(obligation, cross_check=CrossCheck.CONFIRMED)
    if answer not in ("sat", "unsat"):
        return replace(
            obligation,
            reason=f"cvc5 says {quoted(answer, 200)}",
            cross_check=CrossCheck.UNCONFIRMED,
        )
    reason = f"Z3 says {question.answer}, and cvc5 {answer}"
    return replace(
        obligation, outcome=Outcome.UNKNOWN, reason=reason, cross_check=CrossCheck.CONTRADICTED
    )


def answer_to(text: str, seconds: float) -> str:
    """Everything that cvc5 prints, so that an answer that comes with an error is none."""
    cvc5 = second_solver()
    solver = cvc5.Solver(cvc5.TermManager())
    solver.setOption("tlimit-per", str(max(int(seconds * 1000), 1)))
    parser, said = cvc5.InputParser(solver), ""
    # It is not told what Z3 said.
    parser.setStringInput(cvc5.InputLanguage.SMT_LIB_2_6, _STATUS.sub("", text), "obligation")
    try:
        while not (command := parser.nextCommand()).isNull():
            said += command.invoke(solver, parser.getSymbolManager())
    except RuntimeError as error:
        return f"error: {error}"
    return said.strip()

"""One run of the prover, as the command and the API ask for it."""

from collections.abc import Sequence
from functools import partial

from msgspec.structs import replace

from yobine.files.outputs import as_json
from yobine_proofs import cross_check, prover, smtlib
from yobine_proofs.claim_files import load_claims
from yobine_proofs.results import ProofReport
from yobine_proofs.theorems import CLAIMS
from yobine_proofs.workers import Workers
from yobine_spec.rulebook.model import Rulebook

INDEX = "index.json"
INDEX_FORMAT = 1


class Proving:
    def __init__(
        self, rulebook: Rulebook, file: str | None, only: Sequence[str], twice: bool, seconds: float
    ) -> None:
        self._rulebook, self._file, self._twice, self._seconds = rulebook, file, twice, seconds
        if twice:
            cross_check.second_solver()  # its absence must show before the long work
        self.claims = prover.select(only, CLAIMS if file is None else load_claims(file))

    def report(self, workers: Workers) -> ProofReport:
        report = prover.prove(self._rulebook, self.claims, self._seconds, workers)
        report = replace(report, claims_file=self._file)
        if not self._twice:
            return report
        return cross_check.cross_checked(
            self._rulebook, self.claims, report, self._seconds, workers
        )

    def scripts(self, report: ProofReport, workers: Workers) -> dict[str, str]:
        """The text of each, and of their index, by its path."""
        asked = list(smtlib.questions(self._rulebook, self.claims, report))
        tasks = {one.file: workers.add(one.file, partial(smtlib.script, one)) for one in asked}
        workers.run()
        index = {
            "format": INDEX_FORMAT,
            "report": "smt2",
            "rulebook": report.rulebook,
            "solver": report.solver,
            "scripts": [
                {
                    "file": one.file,
                    "claim": one.claim.name,
                    "kind": one.claim.kind,
                    "tables": one.obligation.tables,
                    "asks": one.asks,
                    "answer": one.answer,
                }
                for one in asked
            ],
        }
        return {file: task.result for file, task in tasks.items()} | {
            INDEX: as_json(index).decode()
        }

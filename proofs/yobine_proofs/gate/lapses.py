"""Theorems that hold only under some forms of the rules, and that an edit leaves behind."""

import time
from collections.abc import Iterator
from contextlib import suppress
from functools import cache, partial

from yobine_proofs.claims import Claim
from yobine_proofs.encoder.unknowns import Unknowns
from yobine_proofs.gate.differences import Differences, Occurrence, spans_of
from yobine_proofs.gate.edit import Edit
from yobine_proofs.gate.results import Code, Finding
from yobine_proofs.gate.touched import THEOREMS
from yobine_proofs.obligations import EXAMPLE_LENGTH
from yobine_proofs.problem import Problem
from yobine_proofs.search import Search, Undecided
from yobine_proofs.signatures import assumptions_of
from yobine_spec.variants import Variants


def lapses(edit: Edit, differences: Differences, seconds: float) -> Iterator[Finding]:
    applies = cache(partial(_applies, seconds=seconds))
    for difference, occurrences in differences.items():
        for claim in (claim for claim in THEOREMS if _assumes(claim, difference.subject)):
            lapsed = [
                one
                for one in occurrences
                if (forms := _forms(one))
                and not applies(claim, forms[1])
                and applies(claim, forms[0])
            ]
            if spans := spans_of(lapsed):
                message = f"{claim.name} no longer applies, with {difference.subject} as it is now"
                blame = tuple(edit.entry_for(span, difference.subject) for span in spans)
                yield Finding(Code.LAPSED, False, message, blame, spans, claim.name)


def _assumes(claim: Claim, subject: str) -> bool:
    return subject.startswith("variants.") and any(
        subject in a for a in assumptions_of(claim.check)
    )


def _forms(occurrence: Occurrence) -> tuple[Variants, ...] | None:
    sides = occurrence.comparison.old, occurrence.comparison.new
    forms = (side.venue.variants_on(side.day) for side in sides if side)
    of_an_auction = tuple(form for form in forms if isinstance(form, Variants))
    return of_an_auction if len(of_an_auction) == 2 else None


def _applies(claim: Claim, variants: Variants, seconds: float) -> bool:
    """Something meets its assumptions under these forms, or the solver cannot rule that out."""
    unknowns = Unknowns(length=EXAMPLE_LENGTH, fixed={Variants: variants})
    problem = Problem(claim.check, {}, unknowns)
    with suppress(Undecided):
        search = Search(unknowns, problem.facts, [True], time.monotonic() + seconds)
        return search.find(problem.is_met) is not None
    return True

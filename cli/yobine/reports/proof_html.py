"""A proof report as one HTML page, which needs no network and runs no script."""

import inspect
import re
from collections.abc import Sequence
from types import FunctionType

from yobine.reports.pages import environment, without_decorators
from yobine.reports.spans import spans_in_words
from yobine_conformance.account.files import read_ties
from yobine_proofs.call_graph import within
from yobine_proofs.claims import Claim
from yobine_proofs.results import CrossCheck, ProofReport
from yobine_proofs.signatures import assumptions_of
from yobine_spec import VERSION
from yobine_spec.registry import BY_ID, RULES, Predicate, statement_of
from yobine_spec.rulebook.files import is_builtin
from yobine_spec.rulebook.model import Rulebook

_NOT_THE_CLAIMS = ("yobine_spec.", "yobine_proofs.claims")


def proof_html(report: ProofReport, claims: Sequence[Claim], rulebook: Rulebook) -> str:
    about = dict.fromkeys(one for claim in claims for one in claim.about if one in RULES)
    obligations = [one for claim in report.claims for one in claim.obligations]
    tables = {name for one in obligations for name in one.tables}
    page = environment().get_template("proofs.html")
    return page.render(
        report=report,
        version=VERSION,
        is_edited=not is_builtin(report.rulebook),
        theorems=[claim for claim in report.claims if claim.kind == "theorem"],
        witnesses=[claim for claim in report.claims if claim.kind == "witness"],
        obligations=obligations,
        confirmed=sum(one.cross_check is CrossCheck.CONFIRMED for one in obligations),
        text_of={claim.name: _with_its_helpers(claim) for claim in claims},
        terms_of={claim.name: _terms_assumed(claim) for claim in claims},
        rules={RULES[one].id: (RULES[one], _lines_of(one)) for one in about},
        unproved=_without_a_theorem(claims) if report.complete else [],
        tables={name: one for name, one in rulebook.provenance.items() if name in tables},
        spans_in_words=spans_in_words,
    )


def _with_its_helpers(claim: Claim) -> list[str]:
    """All of a claim that is not the spec, so that no assumption hides behind a name."""
    own = (f for f in _called_by(claim) if not f.__module__.startswith(_NOT_THE_CLAIMS))
    return [line for function in own for line in ("", *_lines_of(function))][1:]


def _terms_assumed(claim: Claim) -> dict[str, str]:
    """What the functions that its assumptions name mean, where they say."""
    named = set(re.findall(r"(\w+)\(", " ".join(assumptions_of(claim.check))))
    return {
        f.__name__: statement_of(f) for f in _called_by(claim) if f.__name__ in named and f.__doc__
    }


def _called_by(claim: Claim) -> list[FunctionType]:
    """With its own function first."""
    assert isinstance(claim.check, FunctionType)
    return within(claim.check)


def _lines_of(function: Predicate) -> list[str]:
    return without_decorators(inspect.getsource(function.__code__))


def _without_a_theorem(claims: Sequence[Claim]) -> list[str]:
    proved = {id for claim in claims if claim.kind == "theorem" for id in claim.rules}
    relied_on = {id for id, ties in read_ties().items() if ties.relied_on_by}
    return sorted(BY_ID.keys() - proved - relied_on)

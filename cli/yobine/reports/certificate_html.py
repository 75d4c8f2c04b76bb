"""A certificate as one HTML page, which needs no network and runs no script."""

import shlex
from collections.abc import Iterable
from functools import partial
from itertools import groupby

from yobine.reports.case_ladder import case_ladder
from yobine.reports.exhibit import both_replies, cut, script_rows
from yobine.reports.language import SPEAKERS, Language
from yobine.reports.pages import environment
from yobine_conformance.certifying.certificate import (
    CapabilityResult,
    Certificate,
    ClauseResult,
    RuleResult,
    Standing,
)
from yobine_spec.evidence import Source
from yobine_spec.protocol.capabilities import CAPABILITIES
from yobine_spec.rulebook.files import is_builtin
from yobine_spec.rulebook.model import Rulebook

_WORST_FIRST = list(Standing)


def certificate_html(certificate: Certificate, rulebook: Rulebook, lang: Language = "en") -> str:
    say, pages = SPEAKERS[lang], environment()
    in_force = rulebook.venue(certificate.venue).tick_tables(certificate.date)
    pages.globals |= {
        "say": say,
        "capabilities": CAPABILITIES,
        "cut": cut,
        "both_replies": partial(both_replies, say=say),
        "script_rows": partial(script_rows, say=say),
        "case_ladder": partial(case_ladder, rulebook=rulebook, say=say),
    }
    return pages.get_template("page.html").render(
        c=certificate,
        lang=lang,
        command=shlex.join(certificate.command),
        is_edited=not is_builtin(certificate.rulebook),
        tables_left_out=[kind for kind in in_force if kind not in certificate.tick_tables],
        note_on=partial(_note_on, certificate),
        rules=sorted(certificate.rules, key=_worst_first),
        notices=_by_notice(certificate.clauses),
    )


def _note_on(certificate: Certificate, result: CapabilityResult) -> str:
    """Without the venue and date: the page has said them, and a translation's key cannot."""
    return (result.note or "").removesuffix(f" at {certificate.venue} on {certificate.date}")


def _worst_first(result: RuleResult) -> int:
    return _WORST_FIRST.index(result.status)


def _by_notice(clauses: Iterable[ClauseResult]) -> list[tuple[Source, list[ClauseResult]]]:
    return [(notice, list(own)) for notice, own in groupby(clauses, lambda one: one.notice)]

"""A proof report, for the terminal."""

from yobine.reports.spans import spans_in_words
from yobine.terminal import Line, Lines, Tone, count, rulebook_line
from yobine_proofs.results import ClaimResult, CrossCheck, Obligation, Outcome, ProofReport


def proof_lines(report: ProofReport, *, verbose: bool) -> Lines:
    groups = {
        kind: [claim for claim in report.claims if claim.kind == kind]
        for kind in ("theorem", "witness")
    }
    for heading, claims in zip(
        ("Theorems", "Witnesses (false claims)"), groups.values(), strict=True
    ):
        if claims:
            yield heading
            for claim in claims:
                yield from _claim(claim, verbose)
            yield ""
    yield from _cross_check(report) if report.second_solver else ()
    theorems, witnesses = (
        f"{sum(claim.ok for claim in claims)} of {count(len(claims), kind)}"
        for kind, claims in groups.items()
    )
    obligations = count(sum(len(claim.obligations) for claim in report.claims), "obligation")
    scope = f"for {report.claims_file}" if report.claims_file else "for those selected"
    verdict = "FAILED" if not report.ok else "OK" if report.complete else f"OK, {scope}"
    summary = f"{verdict}: {theorems} proved, {witnesses} refuted ({obligations})"
    yield Line(summary, "green" if report.ok else "red")
    yield f"{report.solver}; {rulebook_line(report.rulebook)}"


def _cross_check(report: ProofReport) -> Lines:
    asked = [(claim, one) for claim in report.claims for one in claim.obligations]
    left = [(claim, one) for claim, one in asked if one.cross_check is not CrossCheck.CONFIRMED]
    confirmed = f"{len(asked) - len(left):,} of {count(len(asked), 'obligation')}"
    but = ", and not for these:" if left else ""
    yield f"{report.second_solver} gives Z3's answer for {confirmed}{but}"
    for claim, one in left:
        tables = f" for {' with '.join(one.tables)}" if one.tables else ""
        tone: Tone = "red" if one.cross_check is CrossCheck.CONTRADICTED else "yellow"
        yield Line(
            f"  {one.cross_check or 'not asked':<12} {claim.name}{tables}: {one.reason}", tone
        )
    yield ""


def _claim(claim: ClaimResult, verbose: bool) -> Lines:
    outcome = str(claim.outcome) if claim.ok else claim.outcome.upper()
    reach = f"  ({claim.reach})" if claim.outcome is Outcome.PROVED else ""
    yield Line(f"  {outcome:<8} {claim.name}{reach}", "green" if claim.ok else "red")
    if verbose or not claim.ok or claim.kind == "witness":
        yield f"           {claim.statement}"
    if claim.kind == "witness" and not claim.ok:
        yield "           A witness must stay refuted for at least one choice of tables."
    if verbose or not claim.ok:
        yield f"           rules:   {', '.join(claim.rules) or 'none named'}"
        yield f"           assumes: {'; '.join(claim.assumptions) or 'nothing'}"
    if verbose or claim.kind == "theorem" or not claim.ok:
        for obligation in claim.obligations:
            if verbose or obligation.outcome is not Outcome.PROVED:
                yield from _obligation(obligation)
    else:
        yield from _distinct_counterexamples(claim)


def _obligation(obligation: Obligation) -> Lines:
    tables = " with ".join(obligation.tables) or "all tables"
    reason = f": {obligation.reason}" if obligation.reason else ""
    yield f"           {obligation.outcome} for {tables}{reason}"
    yield from (f"             {line}" for line in spans_in_words(obligation.in_force))
    if example := obligation.counterexample:
        yield f"             smallest counterexample: {example.in_words}"
        yield from (f"               {line}" for line in example.working)


def _distinct_counterexamples(claim: ClaimResult) -> Lines:
    shown = set()
    for obligation in claim.obligations:
        if (example := obligation.counterexample) and not obligation.tables:
            yield from (f"           {name} = {value}" for name, value in example.arguments.items())
        elif example and example.calls not in shown:
            shown.add(example.calls)
            working = ", ".join(call for call in example.calls if not call.endswith("= true"))
            yield f"           {obligation.tables[0]}: {working}"

"""The fixed cases as files, for an engine that is tested where yobine does not run."""

from collections.abc import Iterator, Sequence
from itertools import groupby

from msgspec import Struct, json

from yobine_conformance.cases import Case
from yobine_conformance.expected.other_answers import readings_that_matter
from yobine_conformance.expected.steps import Latitude, Step
from yobine_conformance.judging.judge import Judge, least_claims
from yobine_conformance.schema import reply_schema, request_schema
from yobine_spec import VERSION
from yobine_spec.protocol.capabilities import CAPABILITIES
from yobine_spec.protocol.messages import PROTOCOL_VERSION, Reply, Request
from yobine_spec.rulebook.model import Rulebook, RuleSet

FORMAT = 1
MANIFEST = "manifest.json"


class ExportedStep(Struct, frozen=True, omit_defaults=True):
    request: Request
    expected: Reply
    readings: tuple[str, ...] = ()
    """Under the alternative to any of these, a right engine may reply as that one would."""
    any_pairing: bool = False


class Exported(Struct, frozen=True):
    id: str
    needs: list[str]
    steps: list[ExportedStep]


def exported_files(
    rulebook: Rulebook, rule_sets: Sequence[RuleSet], cases: Sequence[Case]
) -> dict[str, str]:
    """The text of each, by its path."""
    files, counts = {}, {}
    for capability, group in groupby(_exported(rulebook, cases), key=_capability):
        lines = [json.encode(case).decode() + "\n" for case in group]
        files[f"cases/{capability}.jsonl"], counts[capability] = "".join(lines), len(lines)
    manifest = {
        "format": FORMAT,
        "report": "case_export",
        "yobine": VERSION,
        "protocol": PROTOCOL_VERSION,
        "venue": rule_sets[0].venue,
        "date": rule_sets[0].date,
        "tick_tables": [rules.tick_table for rules in rule_sets],
        "rulebook": rulebook.digest,
        "cases": counts,
    }
    return files | {
        "schema/request.json": _indented(request_schema()),
        "schema/reply.json": _indented(reply_schema()),
        MANIFEST: _indented(manifest),
    }


def _indented(value: object) -> str:
    return json.format(json.encode(value)).decode() + "\n"


def _capability(case: Exported) -> str:
    return case.id.partition("/")[0]


def _exported(rulebook: Rulebook, cases: Sequence[Case]) -> Iterator[Exported]:
    judge = Judge(rulebook, frozenset(CAPABILITIES))
    for case in cases:
        if steps := judge.due(case):
            needs = sorted(least_claims(case, steps), key=list(CAPABILITIES).index)
            yield Exported(case.id, needs, list(_exported_steps(steps)))


def _exported_steps(steps: Sequence[Step]) -> Iterator[ExportedStep]:
    lasting: set[str] = set()
    for step in steps:
        lasting |= {step.reading.id} if step.reading else set()
        lasting |= {doubt.reading.id for doubt in step.doubts if doubt.latitude is Latitude.OPEN}
        here = [*(doubt.reading for doubt in step.doubts), *readings_that_matter(step)]
        readings = tuple(sorted(lasting | {rule.id for rule in here}))
        yield ExportedStep(step.request, step.expected, readings, step.pairs_freely)

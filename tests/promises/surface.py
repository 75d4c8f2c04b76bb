"""All that programs can rely on, one fact on each line. Run it to add new facts to the pins."""

import contextlib
import enum
import inspect
import io
import json
import shutil
import tempfile
from collections.abc import Mapping
from pathlib import Path
from types import UnionType
from typing import Annotated, Literal, Union, get_args, get_origin

import click
from msgspec import NODEFAULT
from msgspec.structs import fields

import yobine
import yobine.claims
import yobine.protocol
from yobine import command, pytest_plugin
from yobine.api import audit, certify
from yobine_conformance.account.entries import Notice, RuleEntry
from yobine_conformance.audit.report import AuditReport
from yobine_conformance.certifying.certificate import Certificate
from yobine_conformance.export import Exported
from yobine_conformance.replay import Replay
from yobine_conformance.rule_names import RULES_BY_ID
from yobine_proofs.gate.results import DiffReport, GateReport
from yobine_proofs.results import ProofReport
from yobine_spec.protocol.capabilities import CAPABILITIES
from yobine_spec.protocol.events import Event
from yobine_spec.protocol.messages import Reply, Request

HERE = Path(__file__).parent
EXAMPLES = HERE.parents[1] / "examples"

_MESSAGES = *get_args(Request), *get_args(Reply), *get_args(Event)


def api():
    for module in (yobine, yobine.protocol, yobine.claims):
        for name in module.__all__:
            yield from _member(f"{module.__name__}.{name}", getattr(module, name))
    yield from _member("yobine.pytest_plugin.suite", pytest_plugin.suite)


# Functions that pass their keywords on.
_PASSED_TO = {"options": certify.plan_for, "facts": audit.given}


def _member(name, thing):
    bases = getattr(thing, "__mro__", ())[1:]
    errors = [base.__name__ for base in bases if issubclass(base, yobine.YobineError)]
    yield name + "".join(f" is a {base}" for base in errors[:1])
    if isinstance(thing, enum.EnumType):
        yield from (f"{name}.{one.name}" for one in thing)
    elif inspect.isclass(thing):
        yield from _class(name, thing)
    elif inspect.isfunction(thing):
        yield from _parameters(name, thing)


def _class(name, kind):
    if hasattr(kind, "__struct_fields__") or kind in (yobine.Tcp, yobine.Fix):
        yield from _parameters(name, kind)
    elif not issubclass(kind, Exception):
        for own, member in vars(kind).items():
            yield from _member(f"{name}.{own}", member) if not own.startswith("_") else ()


def _parameters(name, function):
    given = [one for one in inspect.signature(function).parameters.values() if one.name != "self"]
    for place, one in enumerate(given):
        if (
            one.kind is one.VAR_KEYWORD
            and one.name in _PASSED_TO
            and function is not yobine.permitted
        ):
            passed = (line for line in _parameters(name, _PASSED_TO[one.name]) if "=" in line)
            yield from passed
            continue
        at = {one.KEYWORD_ONLY: "keyword", one.VAR_KEYWORD: "keywords"}.get(one.kind, place)
        yield f"{name}({at}: {one.name}{'' if one.default is one.empty else f'={one.default!r}'})"


def flags():
    top = command.command_for([])
    for name in command.SUBCOMMANDS:
        own = top
        for word in name.split():
            own = own.commands[word]
        yield name
        places = [one for one in own.params if isinstance(one, click.Argument)]
        for one in own.params:
            written = [f"argument {places.index(one)}"] if one in places else one.opts
            takes = "repeated " * (one.multiple or one.nargs < 0) + one.type.name
            default = "required" if one.required else f"by default {one.default}"
            for flag in (*written, *one.secondary_opts):
                yield f"{name} {flag}: {takes}, {default}"


def protocol():
    yield from (f"capability {name}" for name in CAPABILITIES)
    yield from (f"rule {id}" for id in RULES_BY_ID)
    for kind in _MESSAGES:
        yield from _fields("" if kind.__struct_config__.tag else kind.__name__, kind)


def reports():
    for name, kind in _RECORDED.items():
        yield from _fields(name, kind)
    with tempfile.TemporaryDirectory() as folder, contextlib.chdir(folder):
        shutil.copytree(EXAMPLES, "examples", ignore=shutil.ignore_patterns("node_modules"))
        for words in _PRINTED:
            report = json.loads(_printed(f"{words} --json"))
            yield from _keys(f"{report['report']} {report['format']}", report)
        for words, file in _WRITTEN.items():
            _printed(words)
            report = json.loads(Path(file).read_text("utf-8"))
            yield from _keys(f"{report['report']} {report['format']}", report)
        _printed("audit examples/log.csv --jobs 1 --csv audit.csv")
        header = Path("audit.csv").read_text("utf-8-sig").splitlines()[0].split(",")
        yield from (f"audit CSV column {place}: {name}" for place, name in enumerate(header))


_RECORDED = {
    "certificate": Certificate,
    "proof": ProofReport,
    "gate": GateReport,
    "diff": DiffReport,
    "audit": AuditReport,
    "replay": Replay,
    "exported case": Exported,
    "rule": RuleEntry,
    "notice": Notice,
}
_AT = "--venue nagoya --date 2026-01-05"
_AT_JASDAQ = "--venue jasdaq --date 2003-05-06"
# Reports that have no record type.
_PRINTED = (
    *(f"{words} {_AT}" for words in ("tick 1", "band 1", "step 1", "day", "base 100 --split 1/2")),
    f"short-sale 90 --base 100 {_AT}",
    f"eligibility --not-abnormal --previous 2025-12-19 {_AT}",
    "convertible-width 600 --share-width 10 --date 2003-05-06",
    "allocate examples/buyback.csv --total 1100 --lot 100",
    f"cases list {_AT_JASDAQ}",
    "rules show short.base",
    "rules list --venue jasdaq --date 2003-05-02 --notice nagoya-2011",
)
_WRITTEN = {
    f"cases export cases {_AT_JASDAQ}": "cases/manifest.json",
    "prove --only tick_never --jobs 1 --smt2 smt": "smt/index.json",
}
# Their keys are names from the input.
_KEYED = ("fills", "cases", "lists", "bars")


def _printed(words):
    with contextlib.redirect_stdout(io.TextIOWrapper(io.BytesIO(), "utf-8")) as output:
        command.run(words.split())
    output.flush()
    return output.buffer.getvalue()


def _keys(path, value):
    if isinstance(value, list):
        yield from (line for item in value for line in _keys(path, item))
    elif isinstance(value, dict):
        for key, item in value.items():
            yield f"{path}.{key}"
            yield from () if key in _KEYED else _keys(f"{path}.{key}", item)


def _fields(path, record):
    """By their paths in the JSON, so that a record of ours can be renamed or moved."""
    config = record.__struct_config__
    if config.tag:
        path += f"[{config.tag_field} {config.tag}]"
        yield path
    yield from [f"{path}.ok in Python"] * isinstance(getattr(record, "ok", None), property)
    for field in fields(record):
        own = f"{path}.{field.encode_name}"
        # The version that wrote a report is the one default that may change.
        if field.default is not NODEFAULT and field.name != "yobine":
            yield f"{own} is by default {field.default}"
        yield from _forms(own, field.type)


def _forms(path, kind):
    """Each on its own line, so that a new one takes none away."""
    origin, parts = get_origin(kind), [part for part in get_args(kind) if part is not ...]
    if origin is Literal or isinstance(kind, enum.EnumType):
        yield from (f"{path}: {value!r}" for value in parts or [one.value for one in kind])
    elif origin in (Union, UnionType, Annotated):
        for part in parts[:1] if origin is Annotated else parts:
            yield from _forms(path, part)
    elif origin:
        mark, items = ("{}", parts[1:]) if issubclass(origin, Mapping) else ("[]", parts)
        yield from (line for item in items for line in _forms(path + mark, item))
    elif kind in _MESSAGES:
        yield f"{path}: a message of the protocol"
    else:
        is_a_record = hasattr(kind, "__struct_fields__")
        yield from _fields(path, kind) if is_a_record else [f"{path}: {kind.__name__}"]


SURFACES = {"api": api, "flags": flags, "protocol": protocol, "reports": reports}


def pinned(name):
    return set((HERE / f"{name}.txt").read_text("utf-8").splitlines())


if __name__ == "__main__":
    for name, facts in SURFACES.items():
        lines = sorted(pinned(name) | set(facts()))
        (HERE / f"{name}.txt").write_text("".join(f"{line}\n" for line in lines), "utf-8")

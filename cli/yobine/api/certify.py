"""Certifying an engine."""

import os
from collections.abc import Iterable, Sequence
from typing import TYPE_CHECKING, TypeAlias, TypedDict, Unpack

from yobine.api.arguments import Day, Folder, path_of
from yobine_spec.errors import BadInput
from yobine_spec.long_work import SECONDS_PER_REPLY
from yobine_spec.units import parse_date

if TYPE_CHECKING:
    from yobine_conformance.certifying.certificate import Certificate
    from yobine_conformance.certifying.plan import Plan
    from yobine_conformance.links.remote import Remote

Names = Iterable[str] | str
Engine: TypeAlias = "Sequence[str | os.PathLike[str]] | Remote"


class Options(TypedDict, total=False):
    """Of a run of the certifier. `plan_for` has their defaults."""

    seed: int
    strict: bool
    rules: Folder
    tick_tables: Names
    cases: Names
    only_rules: Names
    require: Names
    known_failures: Folder
    thorough: float
    timeout: float


def certify(command: Engine, *, venue: str, date: Day, **options: Unpack[Options]) -> "Certificate":
    """Test the engine that a command starts, or one at an address."""
    from yobine_conformance.certifying import certifier

    return certifier.certify(plan_for(command, venue=venue, date=date, **options))


def plan_for(
    command: Engine,
    *,
    venue: str,
    date: Day,
    seed: int = 0,
    strict: bool = False,
    rules: Folder = None,
    tick_tables: Names = (),
    cases: Names = (),
    only_rules: Names = (),
    require: Names = (),
    known_failures: Folder = None,
    thorough: float = 0,
    timeout: float = SECONDS_PER_REPLY,
) -> "Plan":
    from yobine_conformance.certifying.plan import Plan
    from yobine_conformance.links.remote import Remote

    if isinstance(command, str):
        raise BadInput("the command is a list of arguments: no shell is used to split it")
    return Plan(
        command=() if isinstance(command, Remote) else tuple(os.fspath(w) for w in command),
        remote=command if isinstance(command, Remote) else None,
        venue=venue,
        date=parse_date(date),
        seed=seed,
        strict=strict,
        rules=path_of(rules),
        tick_tables=_names(tick_tables),
        only=_names(cases),
        only_rules=_names(only_rules),
        required=_names(require),
        known_failures=path_of(known_failures),
        thorough=thorough,
        timeout=timeout,
    )


def _names(names: Names) -> tuple[str, ...]:
    return (names,) if isinstance(names, str) else tuple(names)

"""Asking Z3 whether a mutant gives what the spec does, wherever the spec gives anything."""

import inspect
import time
from collections.abc import Iterator, Mapping
from functools import cache
from pathlib import Path
from tempfile import TemporaryDirectory
from types import CodeType, FunctionType

import yobine_engine
import yobine_spec
from mutants.functions import code_of, function_at, places, running
from mutants.mutant import Mutant
from yobine_proofs.call_graph import names_in
from yobine_proofs.encoder.functions import encode
from yobine_proofs.encoder.logic import all_of, negated
from yobine_proofs.encoder.source import OutsideSubset, Unsupported
from yobine_proofs.encoder.unknowns import Unknowns, hints_of
from yobine_proofs.search import Search, Undecided
from yobine_spec.rulebook.files import load_rulebook
from yobine_spec.tables import LimitTable, TickTable

_SECONDS = 30

_Change = tuple[FunctionType, CodeType]


def is_equivalent(mutant: Mutant) -> bool:
    """False also where the solver cannot say. Tables are those in force together anywhere."""
    function = function_at(mutant.place)
    with TemporaryDirectory() as folder:  # the encoder reads a function's text from its file
        (file := Path(folder, "mutant.py")).write_text(mutant.source, encoding="utf-8")
        return _hides(function, (function, code_of(mutant.source, str(file))))


def _hides(function: FunctionType, change: _Change) -> bool:
    """The change does not show in this function's result, or in that of anything that uses it."""
    try:
        if all(_agree(function, change, tables) for tables in _tables_for(function)):
            return True
    except (OutsideSubset, Unsupported, Undecided):
        pass
    name = function.__name__
    callers = [one for one in map(function_at, places()) if name in names_in(one.__code__)]
    if not callers or name in _names_used_elsewhere():
        return False
    return all(_hides(caller, change) for caller in callers)


def _nested(code: CodeType) -> Iterator[CodeType]:
    yield code
    for inner in code.co_consts:
        yield from _nested(inner) if isinstance(inner, CodeType) else ()


@cache
def _names_used_elsewhere() -> set[str]:
    """By the engine anywhere, or by a function of the spec that is not mutated."""
    ours = {(f.__code__.co_filename, f.__name__) for f in map(function_at, places())}
    names: set[str] = set()
    for package in (yobine_spec, yobine_engine):
        for file in Path(inspect.getfile(package)).parent.rglob("*.py"):
            module, *inner = _nested(compile(file.read_bytes(), file, "exec"))
            for code in (module, *inner) if package is yobine_engine else inner:
                if (str(file), code.co_qualname.partition(".")[0]) not in ours:
                    names.update(code.co_names)
    return names


def _tables_for(function: FunctionType) -> Iterator[dict[str, object]]:
    hints = hints_of(function)
    names = [name for name, hint in hints.items() if hint in (TickTable, LimitTable)]
    eras = ({TickTable: e.rules.ticks, LimitTable: e.rules.limits} for e in load_rulebook().eras())
    for tables in dict.fromkeys(tuple(era[hints[name]] for name in names) for era in eras):
        yield dict(zip(names, tables, strict=True))


def _agree(function: FunctionType, change: _Change, tables: Mapping[str, object]) -> bool:
    unknowns, hints = Unknowns(), hints_of(function)
    arguments = {
        name: tables[name] if name in tables else unknowns.declare(name, hints[name])
        for name in inspect.signature(function).parameters
    }
    ours = encode(function, arguments)
    with running(*change):
        theirs = encode(function, arguments)
    differs = theirs.departs_from(ours)
    search = Search(unknowns, (*ours.facts, *theirs.facts), [True], time.monotonic() + _SECONDS)
    return search.find(all_of(negated(ours.goes_wrong), differs)) is None

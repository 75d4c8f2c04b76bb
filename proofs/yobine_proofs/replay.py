"""Running a claim as plain Python on the solver's answer, so that nothing is shown on trust."""

import sys
from collections.abc import Mapping
from dataclasses import dataclass
from enum import Enum
from types import FrameType
from typing import Annotated, Any, get_args, get_origin

from msgspec import Struct

from yobine_proofs.claims import AssumptionNotMet, Check, assume, invariant
from yobine_proofs.encoder.unbounded import Tabulated
from yobine_proofs.encoder.unknowns import hints_of, is_any_length, without_none
from yobine_proofs.results import Example, LookUp
from yobine_spec.limits import limit_row
from yobine_spec.tables import Table
from yobine_spec.ticks import tick_size
from yobine_spec.units import Unit, show_time, show_yen, to_yen


@dataclass(frozen=True)
class Replay:
    holds: bool | None
    """None when an assumption was not met. A claim that raises does not hold."""
    example: Example


def replay(check: Check, arguments: Mapping[str, object], length: int | None = None) -> Replay:
    calls, holds, error = _CallLog(check), None, None
    # A profiler that is running cannot always be put back, so then the working is left out.
    observed = sys.getprofile() is None
    if observed:
        sys.setprofile(calls.observe)
    try:
        holds = check(**arguments)
    except AssumptionNotMet:
        pass
    except Exception as raised:
        holds, error = False, f"{type(raised).__name__}: {raised}"
    finally:
        if observed:
            sys.setprofile(None)
    shown = _shown(arguments, hints_of(check))
    return Replay(holds, Example(shown, tuple(calls.lines), error, length, tuple(calls.looked_up)))


class _CallLog:
    """The calls that a claim makes directly: they are the working behind its answer."""

    def __init__(self, check: Check) -> None:
        self._claim = check.__code__
        self._arguments: dict[str, object] = {}
        self.lines: list[str] = []
        self.looked_up: dict[LookUp, None] = {}

    def observe(self, frame: FrameType, event: str, result: object) -> None:
        if event == "call" and frame.f_code in (tick_size.__code__, limit_row.__code__):
            table, price = (frame.f_locals[name] for name in frame.f_code.co_varnames[:2])
            self.looked_up[LookUp(table.name, to_yen(price))] = None
        if not frame.f_back or frame.f_back.f_code is not self._claim:
            return
        function = frame.f_globals.get(frame.f_code.co_name)
        if function in (None, assume, invariant):
            return
        if event == "call":
            self._arguments = dict(frame.f_locals)
        elif event == "return" and result is not None:  # a call that raised reports None
            try:
                hints = hints_of(function)
            except NameError:  # an error here would pass for one in the claim
                hints = {}
            arguments = "; ".join(_shown(self._arguments, hints).values())
            line = f"{frame.f_code.co_name}({arguments}) = {show(result, hints.get('return'))}"
            if line not in self.lines:
                self.lines.append(line)


def _shown(arguments: Mapping[str, object], hints: Mapping[str, Any]) -> dict[str, str]:
    return {
        name: show(value, hints.get(name))
        for name, value in arguments.items()
        if not isinstance(value, Table)
    }


def show(value: object, hint: Any) -> str:
    if isinstance(value, Struct):
        fields = {name: getattr(value, name) for name in value.__struct_fields__}
        shown = _shown(fields, hints_of(type(value)))
        return "{" + "; ".join(f"{name} {text}" for name, text in shown.items()) + "}"
    if isinstance(value, Tabulated):
        gives = get_args(get_args(hint)[0] if get_origin(hint) is Annotated else hint)[-1]
        points = (f"{show_yen(at)}: {show(value(at), gives)}" for at in sorted(value.values))
        return f"[{'; '.join(points)}]"
    if isinstance(value, tuple):
        item = get_args(hint)[0] if is_any_length(hint) else None
        return f"[{'; '.join(show(part, item) for part in value)}]"
    if isinstance(value, Enum):
        return str(value.value)
    units = get_args(without_none(hint))
    if type(value) is int and Unit.PRICE in units:
        return f"{show_yen(value)} yen"
    if type(value) is int and Unit.QUANTITY in units:
        return f"{value:,} shares"
    if type(value) is int and Unit.TIME in units and value >= 0:
        return show_time(value)
    return str(value).lower()

"""A second copy of the spec and the engine, which can be changed while the suite's stays whole."""

import importlib
import sys
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from functools import partial
from types import FunctionType, ModuleType
from typing import Any

from mutants.functions import code_of, function_at, running

Engine = Callable[[bytes], bytes]

_PACKAGES = ("yobine_spec", "yobine_engine")


def _take_modules() -> dict[str, ModuleType]:
    names = [name for name in sys.modules if name.partition(".")[0] in _PACKAGES]
    return {name: sys.modules.pop(name) for name in names}


class Twin:
    def __init__(self) -> None:
        ours = _take_modules()
        try:
            for name in ("yobine_engine.server", "yobine_engine.reference"):
                importlib.import_module(name)
            self.rulebook = importlib.import_module("yobine_spec.rulebook.files").load_rulebook()
        finally:
            self.modules = _take_modules()
            sys.modules.update(ours)

    def engine(self, rulebook: Any = None) -> Engine:
        reference = self.modules["yobine_engine.reference"].Reference(rulebook or self.rulebook)
        return partial(self.modules["yobine_engine.server"].answer, reference.respond)

    def function_at(self, place: str) -> FunctionType:
        return function_at(place, self.modules.__getitem__)

    @contextmanager
    def rewritten(self, place: str, source: str) -> Iterator[None]:
        """With the function at `module:name` running this text."""
        self._forget(place)
        try:
            with running(self.function_at(place), code_of(source)):
                yield
        finally:
            self._forget(place)

    def _forget(self, place: str) -> None:
        if place.endswith(("is_trading_day", "is_business_day")):
            self.modules["yobine_spec.business_days"].is_business_day.cache_clear()

"""The trading rules of Japan's stock exchanges as a formal, executable specification.

The public API is what this module exports, with `yobine.protocol`, `yobine.claims` and
`yobine.pytest_plugin.suite`. Every other module, and the `yobine_*` packages, are internal.
"""

from importlib import import_module
from typing import TYPE_CHECKING

# The names are in public.py, and load on first use: pytest imports this package for its plugin in
# every run, whether or not that run has any use for yobine.
if TYPE_CHECKING:
    from yobine.public import *  # noqa: F403
else:

    def __getattr__(name):
        public = import_module("yobine.public")
        if name != "__all__" and name not in public.__all__:
            raise AttributeError(f"module 'yobine' has no attribute {name!r}")
        globals()[name] = getattr(public, name)
        return globals()[name]

    def __dir__():
        return sorted({*globals(), *__getattr__("__all__")})

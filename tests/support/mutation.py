"""Breaking one rule on purpose, in its source text, for the length of a test."""

import inspect
from contextlib import contextmanager
from pathlib import Path
from types import CodeType

from mutants.functions import running


@contextmanager
def mutated(function, old, new, folder):
    """Both Python and the encoder then see the change: the code points at the changed file."""
    source = inspect.getsource(function)
    assert source.count(old) == 1, f"{old!r} must occur once in {function.__name__}"
    module = Path(inspect.getfile(function))
    text = module.read_text(encoding="utf-8").replace(source, source.replace(old, new))
    (folder / module.name).write_text(text, encoding="utf-8")
    compiled = compile(text, str(folder / module.name), "exec").co_consts
    name = function.__code__.co_name
    code = next(one for one in compiled if isinstance(one, CodeType) and one.co_name == name)
    with running(function, code):
        yield

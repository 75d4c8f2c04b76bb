"""Loading a user's own claims. Unlike a rulebook, the file is a program, and is run."""

import io
import linecache
import sys
import traceback
from importlib.util import decode_source
from pathlib import Path
from types import ModuleType

from yobine_proofs.claims import MADE, Claim, Mark
from yobine_proofs.theorems import CLAIMS
from yobine_spec.errors import BadFile, quoted
from yobine_spec.files.text import read_bytes

_MODULE = "yobine_user_claims"


def load_claims(file: str) -> list[Claim]:
    made_before, module = len(MADE), _run(file)
    for name, value in vars(module).items():
        if isinstance(value, Mark):
            line = value.about[0].__code__.co_firstlineno if value.about else None
            raise BadFile(
                file, line, f"{name} is not a claim: write @{value.kind}(...), with brackets"
            )
    claims: dict[str, Claim] = {}
    imported = (value for value in vars(module).values() if isinstance(value, Claim))
    for claim in (claim for claim in (*MADE[made_before:], *imported) if claim not in CLAIMS):
        if claims.setdefault(claim.name, claim) is not claim:
            code = claim.check.__code__
            raise BadFile(
                code.co_filename, code.co_firstlineno, f"two claims are called {claim.name}"
            )
    if not claims:
        raise BadFile(file, None, "no claims: mark a function with @theorem() or @witness()")
    return list(claims.values())


def _run(file: str) -> ModuleType:
    source = read_bytes(Path(file))
    module = sys.modules[_MODULE] = ModuleType(_MODULE)  # where its records' types are looked up
    module.__file__ = file
    try:
        code = compile(source, file, "exec", dont_inherit=True)
        # The encoder reads the source again, and must get what was run, even if the file changes.
        lines = io.StringIO(decode_source(source)).readlines()
        linecache.cache[file] = len(source), None, lines, file
        exec(code, vars(module))
    except SyntaxError as error:
        raise BadFile(error.filename or file, error.lineno, error.msg) from None
    except (Exception, SystemExit) as error:  # an exit with status 0 would pass for a proof
        frames = traceback.extract_tb(error.__traceback__)
        line = next((one.lineno for one in reversed(frames) if one.filename == file), None)
        raise BadFile(file, line, f"{type(error).__name__}: {quoted(error, 200)}") from None
    return module

"""Errors that are the input's doing. The command shows them without a traceback and exits 2."""

from os import PathLike

from yobine_spec.registry import Rule


class YobineError(Exception):
    """Something could not be done; the message says why."""

    code = "error"


class BadInput(YobineError):
    """A value, request or file is malformed."""

    code = "bad_input"


class BadFile(BadInput):
    """A fault at a place in a file."""

    def __init__(self, path: PathLike[str] | str, line: int | None, cause: object) -> None:
        self.path, self.line, self.cause = str(path), line, str(cause)
        super().__init__(self.path, self.line, self.cause)

    def __str__(self) -> str:
        where = f"{self.path}:{self.line}" if self.line else self.path
        return f"{where}: {self.cause}"


class DecisionNeeded(BadInput):
    """A value that only the exchange or the issuer can give, and that is never guessed."""

    code = "decision_needed"

    def __init__(self, cause: str, field: str, rule: Rule) -> None:
        super().__init__(cause, field, rule)
        self.cause, self.field, self.rule = cause, field, rule

    def __str__(self) -> str:
        return f"{self.cause}: give it as {self.field}"


class NotCovered(YobineError):
    """The input is well formed, but the model says nothing about it."""

    code = "not_covered"


def quoted(value: object, most: int = 60) -> str:
    """Outside text for a message: escaped, and short however long it was."""
    text = str(value)
    return repr(text if len(text) <= most else text[:most] + "...")

"""What the HTML pages share: templates in which outside text stays text."""

import ast
from textwrap import dedent

import jinja2
from markupsafe import Markup

from yobine.reports.language import FOLDER
from yobine.terminal import as_text


def environment() -> jinja2.Environment:
    return jinja2.Environment(
        loader=jinja2.FileSystemLoader(FOLDER / "templates"),
        autoescape=True,
        undefined=jinja2.StrictUndefined,
        finalize=_visible,
        trim_blocks=True,
        lstrip_blocks=True,
        keep_trailing_newline=True,
    )


def without_decorators(source: str, *, docstring: bool = True) -> list[str]:
    """A function's lines, less what a page gives in words."""
    lines, function = dedent(source).splitlines(), ast.parse(dedent(source)).body[0]
    if not isinstance(function, ast.FunctionDef):
        return lines
    first = function.body[0]
    if not docstring and ast.get_docstring(function):
        del lines[first.lineno - 1 : first.end_lineno]
    return lines[function.lineno - 1 :]


def _visible(value: object) -> object:
    """Escaping leaves control characters alone, and one of those can reverse a line of text."""
    is_outside = isinstance(value, str) and not isinstance(value, Markup)
    return as_text(str(value).expandtabs(4)) if is_outside else value

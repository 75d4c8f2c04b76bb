"""A subcommand is a function whose annotations say how each parameter is written.

Typer does this too, but loads pydantic to do it, which doubles the time that a look-up takes.
"""

from collections.abc import Callable
from inspect import Parameter, getdoc, signature
from types import NoneType, UnionType
from typing import Any, Literal, get_args, get_origin

import click


class Option:
    """With no names, it is named after its parameter."""

    def __init__(
        self, *names: str, help: str, metavar: str | None = None, least: int | None = None
    ) -> None:
        self.names, self.help, self.metavar, self.least = names, help, metavar, least


class Argument:
    def __init__(self, *, metavar: str, help: str) -> None:
        self.metavar, self.help = metavar, help


class Subcommand(click.Command):
    def __init__(self, name: str, function: Callable[..., None], **settings: Any) -> None:
        parameters = signature(function).parameters.values()
        super().__init__(
            name,
            context_settings=settings,
            callback=lambda **given: function(**{k: _plain(v) for k, v in given.items()}),
            params=list(map(_parameter, parameters)),
            help=getdoc(function),
        )
        marks = (get_args(one.annotation)[1] for one in parameters)
        self._arguments = [(one.metavar, one.help) for one in marks if isinstance(one, Argument)]

    def format_options(self, ctx: click.Context, formatter: click.HelpFormatter) -> None:
        if self._arguments:
            with formatter.section("Arguments"):
                formatter.write_dl(self._arguments)
        super().format_options(ctx, formatter)


def _plain(value: object) -> object:
    return (list(value) or None) if isinstance(value, tuple) else value


def _parameter(parameter: Parameter) -> click.Parameter:
    kind, mark = get_args(parameter.annotation)
    if isinstance(kind, UnionType):
        (kind,) = set(get_args(kind)) - {NoneType}
    is_many, name = get_origin(kind) is list, parameter.name
    terms: dict[str, Any] = {"metavar": mark.metavar, "required": True}
    if parameter.default is not Parameter.empty:
        terms |= {"required": False, "default": parameter.default}
    if isinstance(mark, Argument):
        return click.Argument([name], nargs=-1 if is_many else 1, **terms)
    if kind is bool:
        terms["is_flag"] = True
    else:
        terms |= {"type": _type(str if is_many else kind, mark), "show_default": True}
    names = mark.names or [f"--{name.replace('_', '-')}"]
    return click.Option([*names, name], help=mark.help, multiple=is_many, **terms)


def _type(kind: Any, mark: Option) -> Any:
    if get_origin(kind) is Literal:
        return click.Choice(get_args(kind))
    return kind if mark.least is None else click.IntRange(min=mark.least)

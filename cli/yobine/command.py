"""The `yobine` command. Only the subcommand that is asked for is loaded, to keep start-up short."""

import io
import sys
import traceback
from collections.abc import Sequence
from importlib import import_module
from typing import Annotated, NoReturn

from typer import Exit, Option, Typer

from yobine.commands.options import COULD_NOT_RUN, prepared
from yobine.terminal import discard, show
from yobine_spec import VERSION
from yobine_spec.errors import YobineError

# Each one's function, in the package `commands`.
SUBCOMMANDS = {
    "prove": "prove.prove",
    "certify": "certify.certify",
    "serve": "serve.serve",
    "replay": "replay.replay",
    "audit": "audit.audit",
    "gate": "gate.gate",
    "diff": "gate.diff",
    "allocate": "allocate.allocate",
    "tick": "price_tables.tick",
    "band": "price_tables.band",
    "step": "price_tables.step",
    "day": "day.day",
    "base": "base.base",
    "short-sale": "short_sale.short_sale",
    "eligibility": "eligibility.eligibility",
    "convertible-width": "convertible_width.convertible_width",
    "rules list": "rules.list_rules",
    "rules show": "rules.show_rule",
    "rules html": "rules.write_document",
    "rules export": "rules.export_rulebook",
    "rules import": "import_table.import_table",
    "cases list": "cases.list_cases",
    "cases export": "cases.export_cases",
}
_GROUPS = {
    "rules": "Work with the rules and the rulebook.",
    "cases": "Work with the conformance cases.",
}


def _print_version(asked: bool) -> None:
    if asked:
        show([f"yobine {VERSION}"])
        raise Exit


def _yobine(
    version: Annotated[
        bool, Option("--version", callback=_print_version, is_eager=True, help="Print the version.")
    ] = False,
) -> None:
    """The trading rules of Japan's stock exchanges: proved, run, and put to other engines.

    Exit status: 0, everything checked holds; 1, a finding; 2, could not run.
    """


def app_for(words: Sequence[str]) -> Typer:
    """With every subcommand, unless the words name one."""
    app = Typer(
        callback=_yobine,
        no_args_is_help=True,
        add_completion=False,
        pretty_exceptions_enable=False,
        rich_markup_mode=None,
        context_settings={"help_option_names": ["--help", "-h"]},
    )
    groups = {"": app}
    named = [name for name in SUBCOMMANDS if name.split() in (words[:1], words[:2])]
    for name in named or SUBCOMMANDS:
        group, _, own = name.rpartition(" ")
        if group not in groups:
            groups[group] = Typer(no_args_is_help=True, help=_GROUPS[group])
            app.add_typer(groups[group], name=group)
        module, _, function = SUBCOMMANDS[name].partition(".")
        # What follows the engine's command is the engine's.
        settings = {"allow_interspersed_args": name != "certify"}
        register = groups[group].command(own, context_settings=settings)
        register(getattr(import_module(f"yobine.commands.{module}"), function))
    return app


def main() -> NoReturn:
    if isinstance(sys.stdout, io.TextIOWrapper):
        sys.stdout.reconfigure(errors="backslashreplace")  # sources are cited in Japanese
    try:
        words = prepared(sys.argv[1:])
        app_for(words)(words, prog_name="yobine")
    except YobineError as error:
        show([f"yobine: {error}"], error=True)
    except OSError as error:
        show([f"yobine: {error}"], error=True)
        discard(sys.stdout)
    except Exception:
        traceback.print_exc()  # our own fault, which must not exit 1 and pass for a finding
    sys.exit(COULD_NOT_RUN)

"""The `yobine` command. Only the subcommand that is asked for is loaded, to keep start-up short."""

import io
import sys
import traceback
from collections.abc import Sequence
from importlib import import_module
from typing import NoReturn

import click
from click.exceptions import Exit

from yobine.commands.options import COULD_NOT_RUN, HELP_FLAGS, HOLDS, prepared
from yobine.commands.parameters import Subcommand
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
_HELP = """The trading rules of Japan's stock exchanges: proved, run, and put to other engines.

Exit status: 0, everything checked holds; 1, a finding; 2, could not run.
"""
_INTERRUPTED = 130


class _Group(click.Group):
    def list_commands(self, ctx: click.Context) -> list[str]:
        """In the order above, and not the alphabet's."""
        return list(self.commands)


def command_for(words: Sequence[str]) -> click.Group:
    """With every subcommand, unless the words name one."""
    top = _Group("yobine", help=_HELP, context_settings={"help_option_names": HELP_FLAGS})
    click.version_option(VERSION, message="yobine %(version)s", help="Print the version.")(top)
    groups = {"": top}
    named = [name for name in SUBCOMMANDS if name.split() in (words[:1], words[:2])]
    for name in named or SUBCOMMANDS:
        group, _, own = name.rpartition(" ")
        if group not in groups:
            groups[group] = _Group(group, help=_GROUPS[group])
            top.add_command(groups[group])
        module, _, function = SUBCOMMANDS[name].partition(".")
        called = getattr(import_module(f"yobine.commands.{module}"), function)
        # What follows the engine's command is the engine's.
        groups[group].add_command(
            Subcommand(own, called, allow_interspersed_args=name != "certify")
        )
    return top


def run(arguments: Sequence[str]) -> int:
    """Not by click's own `main`, which exits 1 on an interrupt: that would pass for a finding."""
    words = prepared(arguments)
    command = command_for(words)
    try:
        with command.make_context("yobine", words) as context:
            command.invoke(context)
    except Exit as ending:
        return ending.exit_code
    except click.ClickException as error:
        error.show(usage := io.StringIO())
        show(usage.getvalue().splitlines(), error=True)
        return COULD_NOT_RUN
    return HOLDS


def main() -> NoReturn:
    if isinstance(sys.stdout, io.TextIOWrapper):
        sys.stdout.reconfigure(errors="backslashreplace")  # sources are cited in Japanese
    try:
        sys.exit(run(sys.argv[1:]))
    except KeyboardInterrupt:
        sys.exit(_INTERRUPTED)
    except YobineError as error:
        show([f"yobine: {error}"], error=True)
    except OSError as error:
        show([f"yobine: {error}"], error=True)
        discard(sys.stdout)
    except Exception:
        traceback.print_exc()  # our own fault, which must not exit 1 and pass for a finding
    sys.exit(COULD_NOT_RUN)

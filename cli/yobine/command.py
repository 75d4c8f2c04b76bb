"""The `yobine` command. Each subcommand imports what it alone needs, to keep start-up short."""

import io
import sys
import traceback
from collections.abc import Iterable
from typing import Annotated, NoReturn

import typer
from typer import Argument, Exit, Option

from yobine import (
    allocate_command,
    audit_command,
    base_lookup,
    cases_command,
    certify_command,
    convertible_lookup,
    day_lookup,
    eligibility_lookup,
    gate_command,
    import_command,
    lookups,
    prove_command,
    rules_command,
    short_lookup,
)
from yobine.options import (
    COULD_NOT_RUN,
    Json,
    Record,
    Rules,
    prepared,
)
from yobine.outputs import check_target, check_targets, deliver, read_input, write_folder
from yobine.recording import recording
from yobine.terminal import discard, reader_may_leave, show
from yobine_engine import server
from yobine_engine.reference import Reference
from yobine_spec import VERSION
from yobine_spec.errors import YobineError
from yobine_spec.rulebook.files import load_rulebook

app = typer.Typer(
    no_args_is_help=True,
    add_completion=False,
    pretty_exceptions_enable=False,
    rich_markup_mode=None,
)
rules_app = typer.Typer(no_args_is_help=True, help="Work with the rules and the rulebook.")
cases_app = typer.Typer(no_args_is_help=True, help="Work with the conformance cases.")


def _print_version(asked: bool) -> None:
    if asked:
        show([f"yobine {VERSION}"])
        raise Exit


@app.callback()
def _yobine(
    version: Annotated[
        bool, Option("--version", callback=_print_version, is_eager=True, help="Print the version.")
    ] = False,
) -> None:
    """The trading rules of Japan's stock exchanges: proved, run, and put to other engines.

    Exit status: 0, everything checked holds; 1, a finding; 2, could not run.
    """


app.command()(prove_command.prove)
app.command(context_settings={"allow_interspersed_args": False})(certify_command.certify)


@app.command()
def serve(
    rules: Rules = None,
    check: Annotated[
        bool, Option("--check", help="Check the spec's postconditions after every command.")
    ] = False,
    record: Record = None,
) -> None:
    """Run the reference engine on standard input and output."""
    engine = Reference(load_rulebook(rules), check=check)
    check_targets({"--record": record}, not_over=None)
    with recording(record) as recorder, reader_may_leave(sys.stdout):
        respond = recorder.following(engine.respond) if recorder else engine.respond
        server.serve(respond, sys.stdin.buffer, sys.stdout.buffer)


@app.command()
def replay(
    file: Annotated[
        str, Argument(metavar="FILE", help="Protocol requests, one on each line; - to read input.")
    ],
    depth: Annotated[int, Option(metavar="N", min=1, help="Prices shown on each side.")] = 10,
    final: Annotated[bool, Option("--final", help="Draw the ladder only at the end.")] = False,
    rules: Rules = None,
    json: Json = None,
) -> None:
    """Run a script on the reference engine: each event with its rule, and the book (板)."""
    from yobine.replay_text import replay_lines
    from yobine_conformance.replay import Played, play, report

    check_target(json, not_over=file)
    rulebook = load_rulebook(rules)
    requests: Iterable[Played] = play(rulebook, *read_input(file))
    record = None
    if json is not None:
        record = report(rulebook, requests := list(requests))
    deliver(record, replay_lines(rulebook.digest, requests, depth, every_ladder=not final), json)


@rules_app.command()
def export(
    folder: Annotated[str, Argument(metavar="DIR", help="A new or empty folder.")],
    rules: Rules = None,
) -> None:
    """Write the rulebook where it can be edited."""
    write_folder(folder, load_rulebook(rules).files, last="rulebook.toml")
    show([f"Wrote the rulebook to {folder}. Any command uses it with --rules."])


cases_app.command("list")(cases_command.list_cases)
cases_app.command("export")(cases_command.export_cases)
rules_app.command("import")(import_command.import_table)
rules_app.command("list")(rules_command.list_rules)
rules_app.command("show")(rules_command.show_rule)
app.command()(audit_command.audit)
app.command()(gate_command.gate)
app.command()(gate_command.diff)
app.command()(allocate_command.allocate)
for lookup in (
    *(lookups.tick, lookups.band, lookups.step, day_lookup.day),
    *(base_lookup.base, short_lookup.short_sale, eligibility_lookup.eligibility),
    convertible_lookup.convertible_width,
):
    app.command()(lookup)
app.add_typer(rules_app, name="rules")
app.add_typer(cases_app, name="cases")


def main() -> NoReturn:
    if isinstance(sys.stdout, io.TextIOWrapper):
        sys.stdout.reconfigure(errors="backslashreplace")  # sources are cited in Japanese
    try:
        app(prepared(sys.argv[1:]), prog_name="yobine")
    except YobineError as error:
        show([f"yobine: {error}"], error=True)
    except OSError as error:
        show([f"yobine: {error}"], error=True)
        discard(sys.stdout)
    except Exception:
        traceback.print_exc()  # our own fault, which must not exit 1 and pass for a finding
    sys.exit(COULD_NOT_RUN)

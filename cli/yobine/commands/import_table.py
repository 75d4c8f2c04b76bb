"""`yobine rules import`: a table as a notice prints it, turned into a rulebook's CSV."""

from pathlib import Path
from typing import Annotated

from yobine.commands.parameters import Argument, Option
from yobine.files.outputs import STANDARD_STREAM, check_target, save
from yobine.terminal import count, show
from yobine_spec.errors import BadFile
from yobine_spec.files.text import read_bytes
from yobine_spec.rulebook.table_files import HEADERS, as_csv


def import_table(
    file: Annotated[
        str, Argument(metavar="FILE", help="Text, Markdown, CSV or xlsx; a whole notice will do.")
    ],
    table: Annotated[
        str | None,
        Option(metavar="WHICH", help="ticks, limits, or a number, if the file has several."),
    ] = None,
    column: Annotated[
        str | None,
        Option(metavar="NAME", help="old (現行), new (改正案), or the heading of another."),
    ] = None,
    output: Annotated[
        str | None,
        Option("--output", "-o", metavar="FILE", help="Write the CSV here, and do not print it."),
    ] = None,
    replace: Annotated[bool, Option("--replace", help="The output may exist already.")] = False,
) -> None:
    """Turn a table as a notice prints it into a rulebook's CSV."""
    from yobine_spec.files.printed.tables import chosen, tables_in

    check_target(output, file)
    folder = Path(output).absolute().parent.name if output else None
    wanted = folder if folder in HEADERS else None
    kind, rows = chosen(file, tables_in(file, read_bytes(Path(file))), table or wanted, column)
    text = as_csv(kind, rows)
    if output is None or output == STANDARD_STREAM:
        show(text.splitlines())
        return
    if wanted not in (None, kind):
        raise BadFile(output, None, f"a table of {kind} does not go under {wanted}")
    if Path(output).is_file() and not replace:
        raise BadFile(output, None, "exists already: add --replace to write over it")
    save(output, text.encode())
    show([f"Wrote {count(len(rows), 'row')} of {kind} to {output}. rulebook.toml must list it."])

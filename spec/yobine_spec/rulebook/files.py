"""Loading a rulebook from its folder of TOML and CSV files. Loading runs no code."""

import re
from functools import cache
from os import PathLike
from pathlib import Path

from yobine_spec.errors import BadFile
from yobine_spec.evidence import Source
from yobine_spec.files.text import TomlFile
from yobine_spec.rulebook.folder import MANIFEST, SOURCES, Folder, read_folder
from yobine_spec.rulebook.model import Provenance, Rulebook
from yobine_spec.rulebook.provenance import NO_PROVENANCE, Sources, Unsourced, refuse, sources_in
from yobine_spec.rulebook.shapes import NAME, Graded, Manifest
from yobine_spec.rulebook.table_files import (
    WrittenRow,
    kind_of,
    limit_table,
    tick_table,
    written_rows,
)
from yobine_spec.rulebook.venue_files import VenueReader

FORMAT = 1
BUILTIN = Path(__file__).with_name("builtin")

_TABLE_NAME = re.compile(rf"(ticks|limits)/{NAME}\.csv")
_VENUE_NAME = re.compile(rf"venues/({NAME})\.toml")


def load_rulebook(folder: PathLike[str] | str | None = None) -> Rulebook:
    """The rulebook in a folder, or the built-in one."""
    return _builtin() if folder is None else rulebook_in(read_folder(Path(folder)))


def is_builtin(digest: str) -> bool:
    return digest == _builtin().digest


@cache
def _builtin() -> Rulebook:
    return rulebook_in(read_folder(BUILTIN))


def read_sources(folder: Path) -> dict[str, Source]:
    return sources_in(TomlFile(folder / SOURCES))


def rows_in(folder: Folder, table: str) -> list[WrittenRow]:
    return written_rows(folder.root / table, folder.text(table), kind_of(table))


def rulebook_in(folder: Folder, unsourced: Unsourced = refuse) -> Rulebook:
    manifest = folder.toml(MANIFEST)
    # Checked before the shape, so that a later format is named as such and not as unknown keys.
    if manifest.data.get("format") != FORMAT:
        raise manifest.error(["format"], f"this version of yobine reads format = {FORMAT}")
    sources = Sources(folder.toml(SOURCES), unsourced)
    tables = _listed_tables(manifest, sources)
    for name in folder.under("ticks", "limits"):
        if name not in tables:
            cause = "not listed, with its sources, in rulebook.toml"
            unsourced(BadFile(folder.root / name, None, cause))
            tables |= {name: NO_PROVENANCE} if _TABLE_NAME.fullmatch(name) else {}
    ticks = {n: tick_table(n, rows_in(folder, n)) for n in tables if kind_of(n) == "ticks"}
    limits = {n: limit_table(n, rows_in(folder, n)) for n in tables if n not in ticks}
    venues = {
        _venue_name(folder, name): VenueReader(folder.toml(name), sources).read(ticks, limits)
        for name in folder.under("venues")
    }
    if not venues:
        raise BadFile(folder.root / "venues", None, "no venue files")
    return Rulebook(venues, ticks, limits, tables, folder.texts)


def _listed_tables(manifest: TomlFile, sources: Sources) -> dict[str, Provenance]:
    tables = {}
    for name, entry in manifest.convert(manifest.data, Manifest).tables.items():
        keys = ["tables", name]
        if not _TABLE_NAME.fullmatch(name):
            raise manifest.error(keys, "a table is named ticks/NAME.csv or limits/NAME.csv")
        if isinstance(entry, dict) and entry.keys() <= {"note"}:
            sources.unsourced(manifest.error(keys, "a table needs evidence and a source to cite"))
            tables[name] = NO_PROVENANCE
        else:
            tables[name] = sources.behind(manifest, keys, manifest.convert(entry, Graded, *keys))
    return tables


def _venue_name(folder: Folder, file: str) -> str:
    if not (named := _VENUE_NAME.fullmatch(file)):
        raise BadFile(folder.root / file, None, "a venue's name is letters, digits, . and -")
    return named[1]

"""Loading a rulebook from its folder of TOML and CSV files. Loading runs no code."""

import re
from collections.abc import Callable, Mapping, Sequence
from functools import cache
from itertools import pairwise
from os import PathLike
from pathlib import Path
from typing import TypeVar

from msgspec.structs import asdict

from yobine_spec.errors import BadFile, quoted
from yobine_spec.evidence import Evidence, Source
from yobine_spec.rulebook.model import Period, Provenance, Rulebook, Venue
from yobine_spec.rulebook.shapes import (
    Entry,
    Graded,
    Manifest,
    VenueFile,
    WrittenAcceptance,
    WrittenHours,
    WrittenWindow,
)
from yobine_spec.rulebook.table_files import read_limit_table, read_tick_table
from yobine_spec.rulebook.text_files import TomlFile, read_text
from yobine_spec.tables import LimitTable, TickTable
from yobine_spec.units import MINUTE, parse_time, show_time
from yobine_spec.validation import Keys
from yobine_spec.variants import Acceptance, Hours, Terms, Variants

T = TypeVar("T")
V = TypeVar("V")

FORMAT = 1
BUILTIN = Path(__file__).with_name("builtin")

_TABLE_NAME = re.compile(r"(ticks|limits)/\w[\w.-]*\.csv")


def load_rulebook(folder: PathLike[str] | str | None = None) -> Rulebook:
    """The rulebook in a folder, or the built-in one."""
    return _builtin() if folder is None else _load(Path(folder))


def is_builtin(digest: str) -> bool:
    return digest == _builtin().digest


@cache
def _builtin() -> Rulebook:
    return _load(BUILTIN)


def read_sources(folder: Path) -> dict[str, Source]:
    file = TomlFile(folder / "sources.toml")
    sources = {id: file.convert(entry, Source, id) for id, entry in file.data.items()}
    for id, source in sources.items():
        if not (source.publisher.strip() and source.document.strip()):
            raise file.error([id], "a source needs a publisher and a document")
    return sources


def _load(folder: Path) -> Rulebook:
    manifest = _open_manifest(folder)
    sources = read_sources(folder)
    tables = _listed_tables(manifest, sources)
    for path in sorted([*folder.glob("ticks/*.csv"), *folder.glob("limits/*.csv")]):
        if path.relative_to(folder).as_posix() not in tables and not _is_litter(path):
            raise BadFile(path, None, "not listed, with its sources, in rulebook.toml")
    ticks = {name: read_tick_table(folder, name) for name in tables if name.startswith("ticks/")}
    limits = {name: read_limit_table(folder, name) for name in tables if name not in ticks}
    paths = [path for path in sorted(folder.glob("venues/*.toml")) if not _is_litter(path)]
    if not paths:
        raise BadFile(folder / "venues", None, "no venue files")
    venues = {path.stem: _VenueReader(path, sources).read(ticks, limits) for path in paths}
    names = ["rulebook.toml", "sources.toml", *tables, *(f"venues/{path.name}" for path in paths)]
    return Rulebook(venues, ticks, limits, tables, {n: read_text(folder / n) for n in names})


def _is_litter(path: Path) -> bool:
    """The lock and metadata files that spreadsheets and file managers leave beside the real one."""
    return path.name.startswith((".", "~$"))


def _open_manifest(folder: Path) -> TomlFile:
    path = folder / "rulebook.toml"
    if not path.is_file():
        cause = "no rulebook.toml here; `yobine rules export DIR` writes a rulebook to start from"
        raise BadFile(folder, None, cause)
    manifest = TomlFile(path)
    # Checked before the shape, so that a later format is named as such and not as unknown keys.
    if manifest.data.get("format") != FORMAT:
        raise manifest.error(["format"], f"this version of yobine reads format = {FORMAT}")
    return manifest


def _listed_tables(manifest: TomlFile, sources: Mapping[str, Source]) -> dict[str, Provenance]:
    tables = {}
    for name, entry in manifest.convert(manifest.data, Manifest).tables.items():
        keys = ["tables", name]
        if not _TABLE_NAME.fullmatch(name):
            raise manifest.error(keys, "a table is named ticks/NAME.csv or limits/NAME.csv")
        tables[name] = _provenance(manifest, keys, manifest.convert(entry, Graded, *keys), sources)
    return tables


def _provenance(
    file: TomlFile, keys: Keys, entry: Graded, sources: Mapping[str, Source]
) -> Provenance:
    if entry.evidence is Evidence.READING and not entry.note:
        raise file.error(keys, "a reading needs a note that says what was chosen")
    if entry.evidence is not Evidence.READING and not entry.cite:
        raise file.error(keys, f"{entry.evidence} evidence needs a source to cite")
    for cite in entry.cite:
        if cite.source not in sources:
            raise file.error([*keys, "cite"], f"{quoted(cite.source)} is not in sources.toml")
    citations = tuple(sources[cite.source].clause(cite.clause) for cite in entry.cite)
    return Provenance(entry.evidence, citations, entry.note)


class _VenueReader:
    def __init__(self, path: Path, sources: Mapping[str, Source]) -> None:
        self._file = TomlFile(path)
        self._sources = sources
        self._venue = self._file.convert(self._file.data, VenueFile)

    def read(self, ticks: Mapping[str, TickTable], limits: Mapping[str, LimitTable]) -> Venue:
        venue = self._venue
        if venue.last_day < venue.first_day:
            raise self._file.error(["last_day"], "is before first_day")
        lists, heading = (
            venue.variants or venue.market_making,
            "variants" if venue.variants else "market_making",
        )
        if lists is None or (venue.variants and venue.market_making):
            raise self._file.error(
                [], "a venue has either variants, for an auction, or market_making"
            )
        kinds = {"general": self._whole(["ticks", "general"], venue.ticks.general, ticks.get)}
        for kind, entries in (("fine", venue.ticks.fine), ("etf", venue.ticks.etf)):
            if entries:
                kinds[kind] = self._periods(["ticks", kind], entries, ticks.get)
        read = Venue(
            name=self._file.path.stem,
            first_day=venue.first_day,
            last_day=venue.last_day,
            ticks=kinds,
            limits=self._whole(["limits"], venue.limits, limits.get),
            variants={
                name: self._whole([heading, name], entries, _variant)
                for name, entries in asdict(lists).items()
            },
            has_auction=venue.variants is not None,
            off_auction={
                name: self._periods(["off_auction", name], entries, _terms)
                for name, entries in asdict(venue.off_auction).items()
            },
            facts={
                name: self._periods(["facts", name], entries, str)
                for name, entries in venue.facts.items()
            },
        )
        if read.has_auction:
            self._check_hours(read)
        return read

    def _check_hours(self, venue: Venue) -> None:
        for name in ("hours", "acceptance", "pre_closing_minutes"):
            for index, period in enumerate(venue.variants[name]):
                variants = venue.variants_on(period.start)
                if isinstance(variants, Variants) and (clash := _times_out_of_order(variants)):
                    cause = f"on {period.start}, {clash}"
                    raise self._file.error(["variants", name, index, "use"], cause)

    def _whole(
        self, keys: Keys, entries: Sequence[Entry[T]], resolve: Callable[[T], V | None]
    ) -> list[Period[V]]:
        """Periods that leave no covered day out."""
        if not entries or entries[0].start != self._venue.first_day:
            cause = f"the first entry must start on first_day, {self._venue.first_day}"
            raise self._file.error([*keys, 0, "from"], cause)
        return self._periods(keys, entries, resolve)

    def _periods(
        self, keys: Keys, entries: Sequence[Entry[T]], resolve: Callable[[T], V | None]
    ) -> list[Period[V]]:
        periods: list[Period[V]] = []
        for index, entry in enumerate(entries):
            here = [*keys, index]
            if not self._venue.first_day <= entry.start <= self._venue.last_day:
                raise self._file.error([*here, "from"], "is outside first_day to last_day")
            if periods and entry.start <= periods[-1].start:
                raise self._file.error([*here, "from"], "is not after the entry before it")
            value = resolve(entry.use)
            if value is None:
                cause = f"{quoted(entry.use)} is not among the {keys[0]} tables in rulebook.toml"
                raise self._file.error([*here, "use"], cause)
            provenance = _provenance(self._file, here, entry, self._sources)
            periods.append(Period(entry.start, value, provenance))
        return periods


def _variant(written: object) -> object:
    if isinstance(written, WrittenHours):
        return Hours(*map(parse_time, (*written.morning, *written.afternoon)))
    if isinstance(written, WrittenAcceptance):
        return Acceptance(parse_time(written.morning), parse_time(written.afternoon))
    return written


def _terms(written: WrittenWindow) -> Terms:
    terms = asdict(written)
    return Terms(parse_time(terms.pop("opens")), parse_time(terms.pop("closes")), **terms)


def _times_out_of_order(variants: Variants) -> str | None:
    hours, acceptance = variants.hours, variants.acceptance
    trading_ends = max(hours.afternoon_close - variants.pre_closing_minutes * MINUTE, 0)
    times = {
        "the morning's acceptance": acceptance.morning,
        "the morning's open": hours.morning_open,
        "the morning's close": hours.morning_close,
        "the afternoon's acceptance": acceptance.afternoon,
        "the afternoon's open": hours.afternoon_open,
        "the end of continuous trading": trading_ends,
    }
    for (early, first), (late, second) in pairwise(times.items()):
        if first >= second:
            return f"{early} ({show_time(first)}) is not before {late} ({show_time(second)})"
    return None

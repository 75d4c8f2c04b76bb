"""Reading a venue's file: which table and which form of each rule it used, from when."""

from collections.abc import Callable, Mapping, Sequence
from datetime import date
from itertools import pairwise
from typing import TypeVar

from msgspec.structs import asdict, fields

from yobine_spec.errors import quoted
from yobine_spec.evidence import Evidence
from yobine_spec.files.text import TomlFile
from yobine_spec.files.validation import Keys
from yobine_spec.rulebook.model import Period, Provenance, Venue
from yobine_spec.rulebook.provenance import Sources
from yobine_spec.rulebook.shapes import (
    USUAL_KINDS,
    Entry,
    VenueFile,
    WrittenAcceptance,
    WrittenHours,
    WrittenWindow,
)
from yobine_spec.tables import LimitTable, TickTable
from yobine_spec.units import MINUTE, parse_time, show_time
from yobine_spec.variants import Acceptance, Hours, MakerVariants, Terms, Variants

T = TypeVar("T")
V = TypeVar("V")


MOST_ENTRIES = 100
# Well clear of where adding days to a date overflows.
_EARLIEST, _LATEST = date(1900, 1, 1), date(2999, 12, 31)
_NOT_LISTED = Provenance(Evidence.READING, (), "The venue has no such list, so the old form holds.")


def keys_of_ticks(kind: str) -> list[str]:
    return ["ticks", kind] if kind in USUAL_KINDS else ["ticks", "other", kind]


class VenueReader:
    def __init__(self, file: TomlFile, sources: Sources) -> None:
        self._file, self._sources = file, sources
        self._venue = self._file.convert(self._file.data, VenueFile)

    def read(self, ticks: Mapping[str, TickTable], limits: Mapping[str, LimitTable]) -> Venue:
        venue = self._venue
        if venue.last_day < venue.first_day:
            raise self._file.error(["last_day"], "is before first_day")
        if not (venue.first_day >= _EARLIEST and venue.last_day <= _LATEST):
            raise self._file.error(
                ["last_day"], f"a venue's days are from {_EARLIEST} to {_LATEST}"
            )
        if (venue.variants is None) == (venue.market_making is None):
            cause = "a venue has either variants, for an auction, or market_making"
            raise self._file.error([], cause)
        read = Venue(
            name=self._file.path.stem,
            first_day=venue.first_day,
            last_day=venue.last_day,
            ticks=self._kinds(ticks),
            limits=self._whole(["limits"], venue.limits, limits.get),
            variants=self._variants(),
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

    def _variants(self) -> dict[str, list[Period[object]]]:
        heading = "market_making" if self._venue.variants is None else "variants"
        lists, read = asdict(getattr(self._venue, heading)), {}
        for form in fields(MakerVariants if self._venue.variants is None else Variants):
            if lists[form.name] or form.required:
                read[form.name] = self._whole([heading, form.name], lists[form.name], _variant)
            else:
                read[form.name] = [Period(self._venue.first_day, form.default, _NOT_LISTED)]
        return read

    def _kinds(self, ticks: Mapping[str, TickTable]) -> dict[str, list[Period[TickTable]]]:
        lists = self._venue.ticks
        kinds = {"general": self._whole(["ticks", "general"], lists.general, ticks.get)}
        for kind, entries in {"fine": lists.fine, "etf": lists.etf, **lists.other}.items():
            if entries:
                kinds[kind] = self._periods(keys_of_ticks(kind), entries, ticks.get)
        return kinds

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
        if len(entries) > MOST_ENTRIES:
            raise self._file.error(
                [*keys, MOST_ENTRIES], f"a list has at most {MOST_ENTRIES} entries"
            )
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
            provenance = self._sources.behind(self._file, here, entry)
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

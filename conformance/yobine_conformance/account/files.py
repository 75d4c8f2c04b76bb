"""The account's data: what ties each rule to cases and dates, and the clauses of each notice."""

import datetime
from enum import StrEnum
from pathlib import Path
from typing import Annotated, Literal, TypeVar

from msgspec import Meta, Struct

from yobine_spec.errors import BadInput, quoted
from yobine_spec.files.text import TomlFile

T = TypeVar("T")

FORMAT = 1
FOLDER = Path(__file__).parent
NOTICES = ("jsda-2003", "nagoya-2009", "sapporo-2009", "nagoya-2011", "sapporo-2013")

Values = tuple[bool | int | str, ...] | Literal["any"]
_Text = Annotated[str, Meta(pattern=r"\S")]


class _Strict(Struct, frozen=True, forbid_unknown_fields=True):
    """A misspelt key is an error, so that an edit cannot silently do nothing."""


class CaseLink(_Strict, frozen=True):
    venue: str
    date: datetime.date
    patterns: Annotated[tuple[_Text, ...], Meta(min_length=1)]


class Ties(_Strict, frozen=True):
    venues: Literal["all", "auction", "market_making"] = "all"
    when: dict[str, Values] = {}
    """In force while any of these dated lists has one of these values."""
    unless: dict[str, Values] = {}
    varies: tuple[str, ...] = ()
    """Dated lists that change the rule's form, and not whether it holds."""
    cases: tuple[CaseLink, ...] = ()
    relied_on_by: tuple[str, ...] = ()
    """Theorems, for a reading that has no predicate for `@theorem` to name."""
    example: tuple[str, ...] = ()
    """The cases that show it best, if the first of its cases does not."""


class Term(_Strict, frozen=True):
    chapter: _Text
    japanese: _Text
    english: _Text
    rules: tuple[str, ...]


class Unchecked(StrEnum):
    RENUMBERING = "renumbering"
    WORDING = "wording"
    DISCRETION = "discretion"
    COMMENCEMENT = "commencement"
    OUTSIDE = "outside"
    UNAVAILABLE = "unavailable"


class Clause(_Strict, frozen=True):
    at: _Text
    says: _Text
    rules: tuple[str, ...] = ()
    facts: tuple[str, ...] = ()
    unchecked: Unchecked | None = None
    why: _Text | None = None

    def __post_init__(self) -> None:
        if (self.unchecked is None) != (self.why is None):
            raise ValueError("unchecked and why are given together")
        if not self.rules and self.unchecked is None:
            raise ValueError("a clause has rules, or the reason why nothing can be checked")


class _TiesFile(_Strict, frozen=True):
    format: int
    rules: dict[str, Ties]


class _NoticeFile(_Strict, frozen=True):
    format: int
    clause: tuple[Clause, ...]


class _TermsFile(_Strict, frozen=True):
    format: int
    term: tuple[Term, ...]


def read_terms() -> tuple[Term, ...]:
    return _read(TomlFile(FOLDER / "terms.toml"), _TermsFile).term


def read_ties(folder: Path = FOLDER) -> dict[str, Ties]:
    return _read(TomlFile(folder / "rules.toml"), _TiesFile).rules


def read_clauses(notice: str, folder: Path = FOLDER) -> tuple[Clause, ...]:
    if notice not in NOTICES:
        raise BadInput(f"no notice is called {quoted(notice)}: there are {', '.join(NOTICES)}")
    file = TomlFile(folder / "notices" / f"{notice}.toml")
    clauses = _read(file, _NoticeFile).clause
    places = [clause.at for clause in clauses]
    for index, place in enumerate(places):
        if place in places[:index]:
            raise file.error(["clause", index, "at"], f"{quoted(place)} is listed twice")
    return clauses


def _read(file: TomlFile, shape: type[T]) -> T:
    if file.data.get("format") != FORMAT:
        raise file.error(["format"], f"this version of yobine reads format = {FORMAT}")
    return file.convert(file.data, shape)

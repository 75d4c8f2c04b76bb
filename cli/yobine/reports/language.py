"""A report's words in English or Japanese. The English is the key to its translation."""

import tomllib
from functools import cache
from pathlib import Path
from typing import Literal, Protocol

Language = Literal["en", "ja"]
FOLDER = Path(__file__).parent


class Say(Protocol):
    def __call__(self, text: str, /, **values: object) -> str: ...


def english(text: str, /, **values: object) -> str:
    return text.format(**values) if values else text


def japanese(text: str, /, **values: object) -> str:
    """What has no translation, such as a note in an edited rulebook, stays in English."""
    return english(_translations().get(text, text), **values)


SPEAKERS: dict[Language, Say] = {"en": english, "ja": japanese}


@cache
def _translations() -> dict[str, str]:
    tables = (tomllib.loads(file.read_text("utf-8")) for file in FOLDER.glob("ja/*.toml"))
    return {text: translation for table in tables for text, translation in table.items()}

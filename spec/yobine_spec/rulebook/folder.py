"""The files that make up a rulebook, read once, from a folder or from anywhere else."""

import re
from collections.abc import Callable, Iterable, Mapping
from pathlib import Path
from typing import NamedTuple

from yobine_spec.errors import BadFile
from yobine_spec.files.text import TomlFile, decoded, read_bytes

MANIFEST, SOURCES = "rulebook.toml", "sources.toml"
MOST_FILES = 250
MOST_BYTES_IN_ALL = 4_000_000

# Not the lock and metadata files that spreadsheets and file managers leave beside the real one.
_PART = re.compile(r"(ticks|limits)/(?!\.|~\$)[^/]*\.csv|venues/(?!\.|~\$)[^/]*\.toml")


class Folder(NamedTuple):
    root: Path
    """Only for messages."""
    texts: Mapping[str, str]
    """By path in the folder."""

    def text(self, name: str) -> str:
        if name not in self.texts:
            raise BadFile(self.root / name, None, "No such file")
        return self.texts[name]

    def toml(self, name: str) -> TomlFile:
        return TomlFile(self.root / name, self.text(name))

    def under(self, *folders: str) -> list[str]:
        return [name for name in self.texts if name.rpartition("/")[0] in folders]


def is_a_part(name: str) -> bool:
    return name in (MANIFEST, SOURCES) or bool(_PART.fullmatch(name))


def read_folder(root: Path) -> Folder:
    if not (root / MANIFEST).is_file():
        return gather(root, (), lambda _: b"")
    paths = [
        *root.glob("*.toml"),
        *(p for f in ("ticks", "limits", "venues") for p in root.glob(f"{f}/*")),
    ]
    names = (path.relative_to(root).as_posix() for path in paths)
    return gather(root, names, lambda name: read_bytes(root / name))


def gather(root: Path, names: Iterable[str], read: Callable[[str], bytes]) -> Folder:
    parts = sorted(filter(is_a_part, names))
    if MANIFEST not in parts:
        cause = "no rulebook.toml here; `yobine rules export DIR` writes a rulebook to start from"
        raise BadFile(root, None, cause)
    if len(parts) > MOST_FILES:
        raise BadFile(root, None, f"a rulebook has at most {MOST_FILES} files")
    texts, size = {}, 0
    for name in parts:
        if (size := size + len(data := read(name))) > MOST_BYTES_IN_ALL:
            raise BadFile(root, None, f"a rulebook has at most {MOST_BYTES_IN_ALL:,} bytes in all")
        texts[name] = decoded(root / name, data)[0]
    return Folder(root, texts)

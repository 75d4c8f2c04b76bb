"""A rulebook as a commit or the index has it. Nothing is checked out, and no filter is run."""

import os
import subprocess
from collections.abc import Sequence
from pathlib import Path

from yobine_spec.errors import BadFile, BadInput, quoted
from yobine_spec.files.text import MOST_BYTES
from yobine_spec.rulebook.folder import MANIFEST, Folder, gather

_LINK = "120000"


class Repository:
    def __init__(self, inside: Path) -> None:
        if not inside.is_dir():
            raise BadFile(inside, None, "no such folder")
        # A hook is given these for the top folder, and they would mislead git in any other.
        self._env = {k: v for k, v in os.environ.items() if k not in ("GIT_DIR", "GIT_WORK_TREE")}
        self._top = inside
        self._top = Path(self._text("rev-parse", "--show-toplevel").removesuffix("\n"))

    def only_rulebook(self) -> Path:
        listed = self._text("ls-files", "-z", "--cached", "--others", "--exclude-standard")
        found = sorted({p.parent for p in map(Path, listed.split("\0")) if p.name == MANIFEST})
        if len(found) != 1:
            there = ", ".join(map(quoted, found)) or "none"
            raise BadInput(f"name the rulebook's folder: this repository has {there}")
        return Path(os.path.relpath(self._top / found[0]))

    def at(self, ref: str, folder: Path) -> Folder | None:
        """None if the commit had no such rulebook, or there is no commit yet."""
        commit = self._run(
            "rev-parse", "--verify", "--quiet", "--end-of-options", f"{ref}^{{commit}}"
        )
        if commit.returncode and ref == "HEAD" and not self._text("rev-list", "-n1", "--all"):
            return None
        if commit.returncode:
            raise BadInput(f"git knows no commit {quoted(ref)}: in a shallow clone, fetch it first")
        tree = "ls-tree", "-r", "-z", commit.stdout.decode().strip()
        there = [Path(n).parent for n, _ in self._entries(".", *tree) if Path(n).name == MANIFEST]
        if (inside := self._as_it_was(self._inside(folder), there)) is None:
            return None
        blobs = {name: (mode, id) for name, (mode, _, id) in self._entries(inside, *tree)}
        return self._gathered(Path(f"{ref}:{inside}"), blobs)

    def _as_it_was(self, inside: str, there: Sequence[Path]) -> str | None:
        """A folder that was moved keeps its history, or moving it would get any edit through."""
        if Path(inside) in there:
            return inside
        tracked = self._text("ls-files", "-z").split("\0")
        kept = {
            Path(n).parent for n in tracked if Path(n).name == MANIFEST and (self._top / n).exists()
        }
        if len(gone := [folder for folder in there if folder not in kept]) > 1:
            raise BadInput(f"{inside} is new, and several rulebooks have gone: gate it against one")
        return gone[0].as_posix() if gone else None

    def staged(self, folder: Path) -> Folder:
        entries = self._entries(self._inside(folder), "ls-files", "--stage", "-z")
        if unmerged := next((name for name, (_, _, stage) in entries if stage != "0"), None):
            raise BadFile(folder / unmerged, None, "has a conflict that is not resolved")
        return self._gathered(folder, {name: (mode, id) for name, (mode, id, _) in entries})

    def _inside(self, folder: Path) -> str:
        return folder.resolve().relative_to(self._top.resolve()).as_posix()

    def _entries(self, inside: str, *command: str) -> list[tuple[str, list[str]]]:
        """Each file's path in the folder, and the words that git puts before it."""
        lines = filter(None, self._text(*command, "--", inside).split("\0"))
        parted = (line.partition("\t") for line in lines)
        return [(path.removeprefix(f"{inside}/"), words.split()) for words, _, path in parted]

    def _gathered(self, root: Path, blobs: dict[str, tuple[str, str]]) -> Folder:
        def read(name: str) -> bytes:
            mode, id = blobs[name]
            if mode == _LINK:
                raise BadFile(root / name, None, "a link, which git does not follow")
            with self._start("cat-file", "blob", id) as git:
                assert git.stdout is not None
                if len(data := git.stdout.read(MOST_BYTES + 1)) > MOST_BYTES:
                    raise BadFile(root / name, None, f"larger than {MOST_BYTES:,} bytes")
                if git.wait():
                    raise BadFile(root / name, None, "git cannot read it")
            return data

        return gather(root, blobs, read)

    def _text(self, *arguments: str) -> str:
        if (done := self._run(*arguments)).returncode:
            raise BadFile(self._top, None, f"git: {done.stderr.decode(errors='replace').strip()}")
        return os.fsdecode(done.stdout)

    def _run(self, *arguments: str) -> subprocess.CompletedProcess[bytes]:
        with self._start(*arguments) as git:
            output = git.communicate()
        return subprocess.CompletedProcess(arguments, git.returncode, *output)

    def _start(self, *arguments: str) -> subprocess.Popen[bytes]:
        command, pipe = ["git", "--literal-pathspecs", *arguments], subprocess.PIPE
        try:
            return subprocess.Popen(command, cwd=self._top, env=self._env, stdout=pipe, stderr=pipe)
        except FileNotFoundError:
            raise BadInput("--base needs git, which is not installed") from None
